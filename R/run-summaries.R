# The summaries of a run's replicates (src/simulation/summary.h), as stored or from its series.

default_thresholds <- c(0.3, 0.2)
default_spr_limit <- 0.35

check_thresholds <- function(thresholds) {
  thresholds <- unname(check_numbers(thresholds, "thresholds", min = 1e-4))
  if (max(thresholds) > 2) {
    abort(c("{.arg thresholds} holds {max(thresholds)}, but they are shares of the unfished level,
             up to 2.", i = "For 30% of unfished, give 0.3."))
  }
  if (length(thresholds) > 100) abort("{.arg thresholds} must hold at most 100 values.")
  distinct_levels(thresholds)
}

distinct_levels <- function(thresholds) thresholds[!duplicated(threshold_percent(thresholds))]

check_spr_limit <- function(spr_limit) check_number(spr_limit, "spr_limit", min = 1e-4, max = 1)

# "30" for 0.3 and "12.5" for 0.125, as in the measure `below_30`.
threshold_percent <- function(thresholds) sprintf("%.6g", 100 * thresholds)

# summary() reports the default thresholds, so every run keeps those too.
summary_thresholds <- function(run) distinct_levels(c(run$thresholds, default_thresholds))

# One result's `measures`, with a row for each replicate and a column for each of `measure_labels`,
# and its years `below` each of `thresholds`. Also the number of `years` and the `spr_limit`.
result_summaries <- function(run, result, years = NULL, thresholds = run$thresholds,
                             spr_limit = run$spr_limit) {
  stored <- match(run$summary_years, run$years)
  request <- list(window = if (is.null(years)) stored else check_window(years, run$years, "years"),
                  thresholds = thresholds, spr_limit = spr_limit)
  if (run$keep == "summary") {
    check_summary_holds(run, request, stored)
    request$thresholds <- summary_thresholds(run)
  } else {
    result <- call_core(core_summarise(result, length(run$years), request))
  }
  list(measures = result[["measures"]], measure_labels = result[["measure_labels"]],
       below = result[["below"]], thresholds = request$thresholds, spr_limit = spr_limit,
       years = diff(request$window) + 1)
}

replicate_measures <- function(run, result) result_summaries(run, result)$measures

check_summary_holds <- function(run, request, stored) {
  if (!identical(request$window, stored)) {
    abort(c("This run kept only a summary of years {run$summary_years[1]} to
             {run$summary_years[2]}.",
            i = "Simulate again with those years as {.arg summary_years}, or keep the series."))
  }
  held <- list(thresholds = summary_thresholds(run), spr_limit = run$spr_limit)
  for (name in names(held)) {
    asked <- request[[name]]
    absent <- asked[!threshold_percent(asked) %in% threshold_percent(held[[name]])]
    if (length(absent) == 0) next
    abort(c("{.arg {name}} asks for {absent}, but this run kept only a summary, made with
             {held[[name]]}.",
            i = "Simulate again with {.code {name} = {deparse1(asked)}} and
                 {.code seed = {format(run$seed, scientific = FALSE)}}, or keep the series."))
  }
}

# Beside its measures, a summary keeps a bit for each year and threshold, static and dynamic.
check_summary_size <- function(run, scenarios, copies) {
  if (run$keep != "summary") return(invisible())
  below <- 2 * length(summary_thresholds(run)) * ceiling((diff(run$summary_years) + 1) / 8)
  measures <- vapply(scenarios, function(each) length(each$description$measure_labels$name), 0)
  check_memory(copies * run$nsim * sum(8 * measures + below),
               "Use fewer replicates, policies, thresholds or `summary_years`.")
}
