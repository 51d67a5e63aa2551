// What simulated assessors are told of the true stock's past, which real ones would have to guess.
#ifndef HALIBUT_ASSESSMENT_BRIEFING_H
#define HALIBUT_ASSESSMENT_BRIEFING_H

#include "assessment/sampling.h"
#include "dynamics/model.h"

namespace halibut::assessment {

inline CatchEquation true_equation(const Model& truth) {
  return truth.timing == Timing::kContinuous ? CatchEquation::kBaranov : CatchEquation::kPope;
}

// The simplest kind of first year that holds the true one.
Design::Initial true_start(const Model& truth);

// Every replicate shares one past, whose recruits need not have the mean that the fit assumes. That
// alone would bias the unfished level. This is the mean of the past deviations at which data
// without error return the true level. It is found for assessors who are right in all else, so that
// it hides no mistake of theirs. Of `design` it takes only the sources' timing, units and weight of
// priors, and a `sigma` if the truth has none.
double true_mean_deviation(const Design& design, const SamplingPlan& plan, const Model& truth);

}  // namespace halibut::assessment

#endif  // HALIBUT_ASSESSMENT_BRIEFING_H
