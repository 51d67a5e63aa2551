# The assessment step of a policy (src/r_assessor.cpp).

check_assessment <- function(assessment) {
  if (is.null(assessment)) return(NULL)
  check_class(assessment, "halibut_simulated_assessment", "simulated_assessment")
}

assessment_spec <- function(policy, spec) error_spec(policy$error$assessment)
