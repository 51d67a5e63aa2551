// Policies from R's plain lists. R/policy*.R builds and checks them.
#ifndef HALIBUT_R_POLICY_H
#define HALIBUT_R_POLICY_H

#include <Rcpp/Lightest>

#include "management/external_policy.h"
#include "simulation/projection.h"

namespace halibut {

// Null for a rule written in R. The policy keeps references to `model` and `settings`.
std::unique_ptr<Policy> read_policy(const Rcpp::List& spec, const Model& model,
                                    const Settings& settings);
ExternalPolicy read_external_policy(const Rcpp::List& spec, const Model& model);

}  // namespace halibut

#endif  // HALIBUT_R_POLICY_H
