// Policies from R's plain lists. R/policy*.R builds and checks them.
#ifndef HALIBUT_R_POLICY_H
#define HALIBUT_R_POLICY_H

#include <memory>

#include "management/loop.h"
#include "r_model.h"

namespace halibut {

// What a policy is read for. It registers its values in `channels`.
struct PolicyContext {
  const Ensemble& ensemble;
  double max_f;
  Channels& channels;
};

std::unique_ptr<Policy> read_policy(const Rcpp::List& spec, const PolicyContext& context);

// `monitoring` is complete but for its assessment.
AssessmentMethod read_assessment(const Rcpp::List& spec, const Monitoring& monitoring,
                                 const PolicyContext& context);

// Has the policy call a rule in R after each year's assessment.
void consult_in_r(LoopPolicy& policy, const Rcpp::Function& consult);

inline ErrorSource read_error(const Rcpp::List& spec) {
  return {read_variation(spec), field<double>(spec, "bias"), field<std::size_t>(spec, "lag")};
}

}  // namespace halibut

#endif  // HALIBUT_R_POLICY_H
