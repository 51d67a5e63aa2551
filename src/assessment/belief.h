// An assessment's stock as a model of one area, on which rules solve for catches.
#ifndef HALIBUT_ASSESSMENT_BELIEF_H
#define HALIBUT_ASSESSMENT_BELIEF_H

#include <cstddef>
#include <vector>

#include "assessment/pooling.h"
#include "assessment/status.h"
#include "management/assessor.h"

namespace halibut::assessment {

class Belief {
 public:
  enum Role : std::size_t { kThisYear, kBenchmark };

  // `known` is the assessors' model.
  Belief(const Design& design, const Model& known);

  void set_period(Role role, const YearSchedule& schedule, const Status& status);
  // How the fleets share the fishing is the managers' choice, and no estimate. So the rates are
  // those of the true model, averaged over its areas.
  void set_relative_rates(const Model& managed, const std::vector<AreaView>& truth);
  BelievedStock stock(const Status& status) const;

 private:
  const Design& design_;
  Model model_;
};

}  // namespace halibut::assessment

#endif  // HALIBUT_ASSESSMENT_BELIEF_H
