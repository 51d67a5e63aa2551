// Assessments from R's plain lists. R/policy-assessment.R builds and checks them.
#include "management/error_assessor.h"
#include "r_policy.h"

namespace halibut {

AssessmentMethod read_assessment(const Rcpp::List& spec, const Monitoring& monitoring,
                                 const PolicyContext& /*context*/) {
  return {[source = read_error(spec), fleet = monitoring.directed_fleet,
           areas = monitoring.shape.areas] {
            return std::make_unique<ErrorAssessor>(source, fleet, areas);
          },
          nullptr};
}

}  // namespace halibut
