# The assessment step of a policy (src/r_assessor.cpp).

check_assessment <- function(assessment) {
  if (is.null(assessment)) return(NULL)
  remake(simulated_assessment,
         check_class(assessment, "halibut_simulated_assessment", "simulated_assessment"))
}

# `monitoring` is complete but for its assessment.
assessment_spec <- function(policy, monitoring, spec) {
  if (is.null(policy[["assessment"]])) {
    return(c(kind = "error", error_spec(policy$error$assessment)))
  }
  rule <- if (is.list(policy[["tcey"]])) policy$tcey else policy
  simulated_spec(policy$assessment, monitoring, spec, identical(rule[["unfished"]], "dynamic"))
}

# The count is of the years that the run kept.
warn_if_fits_failed <- function(run) {
  years <- if (run$keep == "summary") diff(run$summary_years) + 1 else length(run$years)
  failed <- vapply(run$results, function(result) {
    row <- result$fields$name == "assessment_failed"
    if (!any(row)) return(0)
    if (run$keep != "summary") return(sum(result$series[row, ]))
    round(years * sum(result$measures[, result$measure_labels$name == "assessment_failed"]))
  }, 0)
  if (all(failed == 0)) return(invisible())
  warn(c("{sum(failed)} simulated assessment{?s} failed, so the advice of the year before stood.",
         i = "Most often for
              {describe_keys(vctrs::vec_slice(run_scenarios(run), which.max(failed)))}:
              in {max(failed)} of {format_number(as.double(run$nsim) * years, 10)}
              replicate-years.",
         i = "See {.field assessment_converged} in {.fn management_series}, or
              {.field assessment_failed} in {.fn performance}."),
       class = "halibut_assessment_failed")
}
