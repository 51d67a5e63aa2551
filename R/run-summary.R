# One result's measures (src/simulation/summary.cpp): a row for each replicate, and a column for
# each of its `measure_labels`.
replicate_measures <- function(run, result, years = NULL) {
  stored <- match(run$summary_years, run$years)
  window <- if (is.null(years)) stored else check_window(years, run$years, "years")
  if (run$keep != "summary") {
    return(call_core(core_summarise(result, length(run$years), window))$measures)
  }
  if (!identical(window, stored)) {
    abort(c("This run kept only a summary of years {run$summary_years[1]} to
             {run$summary_years[2]}.",
            i = "Simulate again with those years as {.arg summary_years}, or keep the series."))
  }
  result$measures
}

#' Summarise a run
#'
#' The main results of each policy, as means over replicates and years. [performance()] gives every
#' measure, with standard errors.
#'
#' @param object A run from [simulate()][simulate.halibut_model].
#' @param years Consecutive years to cover, so as to leave out a burn-in. The default is the run's
#'   `summary_years`.
#' @param ... Unused.
#' @return A tibble with a row for each `policy` (and `state`): `spawning_biomass`, the same as a
#'   share of the static unfished level (`relative_biomass`), the share of years below 30% of that
#'   level (`below_30`), the total dead `catch`, and a `catch_` column for each fleet.
#' @examples
#' run <- simulate(halibut_model(), nsim = 100, seed = 1, policy = policy_abm())
#' summary(run, years = 21:50)
#' @export
summary.halibut_run <- function(object, years = NULL, ...) {
  check_dots_empty(...)
  run <- check_run(object, "object")
  by_scenario(run, function(result) {
    labels <- label_table(result$measure_labels, result, "measure")
    means <- nan_as_na(colMeans(replicate_measures(run, result, years)))
    names(means) <- ifelse(is.na(labels$fleet), labels$measure,
                           paste(labels$measure, labels$fleet, sep = "_"))
    shown <- c("spawning_biomass", "relative_biomass", "below_30", "catch")
    as.list(means[is.na(labels$area) & labels$measure %in% shown])
  })
}

#' @export
print.halibut_run <- function(x, ...) {
  run <- check_run(x, "x")
  cat("<halibut_run> ", format_number(run$nsim, 10), " replicate", if (run$nsim > 1) "s",
      ", years ", min(run$years), " to ", max(run$years), ", seed ",
      format(run$seed, scientific = FALSE), "\n",
      "Means over years ", run$summary_years[1], " to ", run$summary_years[2],
      unit_label(run$models[[1]], format = "; biomass and catch in %s"), "\n", sep = "")
  table <- as.data.frame(summary(run))
  print(utils::head(table, 20), digits = 3, row.names = FALSE)
  if (nrow(table) > 20) cat("... and", nrow(table) - 20, "more; see summary().\n")
  capped <- capped_years(run)
  if (!is.null(capped)) {
    cat("A fleet was capped short of its limit or rate", format_number(sum(capped$years), 10),
        "times; see catch_series().\n")
  }
  invisible(x)
}
