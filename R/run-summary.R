#' Summarise a run
#'
#' The main results of each policy, as means over replicates and years. [performance()] gives every
#' measure, with standard errors.
#'
#' @param object A run from [simulate()][simulate.halibut_model].
#' @param years Consecutive years to cover, so as to leave out a burn-in. The default is the run's
#'   `summary_years`.
#' @param ... Unused.
#' @return A tibble with a row for each `policy` and `state`, and these columns:
#'
#'   * `spawning_biomass`, in the model's unit of spawning output if it has one, and otherwise in
#'     its unit of biomass.
#'   * `relative_biomass`: spawning biomass as a share of the static unfished level.
#'   * `below_30`: the share of years in which it is below 30% of that level.
#'   * `catch`: the dead catch of all fleets. Each fleet also has a `catch_` column.
#' @examples
#' run <- simulate(halibut_model(), nsim = 100, seed = 1, policy = policy_abm())
#' summary(run, years = 21:50)
#' @export
summary.halibut_run <- function(object, years = NULL, ...) {
  check_dots_empty(...)
  run <- check_run(object, "object")
  by_scenario(run, function(result) {
    means <- main_means(run, result, years)
    names <- ifelse(is.na(means$fleet), means$measure, paste(means$measure, means$fleet, sep = "_"))
    stats::setNames(as.list(means$value), names)
  })
}

main_means <- function(run, result, years = NULL) {
  measures <- scenario_measures(run, result, roles = NULL, years, thresholds = 0.3)
  shown <- c("spawning_biomass", "relative_biomass", "below_30", "catch")
  rows <- which(is.na(measures$keys$area) & measures$keys$measure %in% shown)
  means <- vctrs::vec_slice(measures$keys, rows)
  means$value <- vapply(rows, function(row) nan_as_na(mean(measures$values(row))), 0)
  means
}

#' @export
print.halibut_run <- function(x, ...) {
  run <- check_run(x, "x")
  cat("<halibut_run> ", format_number(run$nsim, 10), " replicate", if (run$nsim > 1) "s",
      ", years ", min(run$years), " to ", max(run$years), ", seed ",
      format(run$seed, scientific = FALSE), "\n",
      "Means over years ", run$summary_years[1], " to ", run$summary_years[2], "\n", sep = "")
  hidden <- length(run$results) - print_main_means(run)
  if (hidden > 0) {
    cat("... and", format_number(hidden, 10), "more policies or states: see summary().\n")
  }
  capped <- capped_years(run)
  if (!is.null(capped)) {
    count <- sum(capped$years)
    cat("A fleet could not take its limit or rate ", format_number(count, 10),
        if (count == 1) " time" else " times", ": see `capped` in catch_series().\n", sep = "")
  }
  invisible(x)
}

# A line for each measure and state, and a column for each policy. Counts the results shown.
print_main_means <- function(run) {
  scenarios <- tibble::as_tibble(run_scenarios(run))
  policies <- utils::head(names(run$policies), 12)
  states <- utils::head(run$states$state, 6)
  # Policies vary fastest.
  shown <- which(scenarios$policy %in% policies)[seq_len(length(policies) * max(1, length(states)))]
  means <- lapply(run$results[shown], main_means, run = run)
  means <- vctrs::vec_cbind(vctrs::vec_rep_each(scenarios[shown, ], vapply(means, nrow, 0L)),
                            vctrs::vec_rbind(!!!means))
  if (length(unique(means$fleet)) == 2) means <- means[is.na(means$fleet), ]  # one fleet takes all
  lines <- table_lines(means)
  print_wide(measure_titles(lines, run$models[[1]]), if (!is.null(states)) state_label(lines$state),
             rbind(policies),
             format_lines(score_matrix(means, lines, policies, "value"), is_share(lines$measure)))
  length(shown)
}
