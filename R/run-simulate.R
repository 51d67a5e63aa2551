# Simulating policies: from the arguments of a run to its results and warnings.

#' Project a stock under harvest policies
#'
#' Simulates many random futures (replicates) of a stock; [operating_model()] describes each year.
#'
#' @section Limits:
#' The fishing rates of an area's fleets are found together, so that each fleet takes its limit to
#' within one part in a billion.
#'
#' A limit can be more than the stock will yield. The fleet then fishes at `max_f` and takes less.
#' [catch_series()] marks such years as `capped`, and the run gives one warning.
#'
#' Under the timings `"start"` and `"mid"`, the highest harvest rate is `1 - exp(-max_f)`, and all
#' fleets together take no more than that share of any one sex and age. A rate that the policy fixes
#' is lowered only if it would take more fish than there are.
#'
#' @section Random numbers:
#' Draws are keyed by seed, replicate, process and year, so a replicate meets the same world under
#' every policy. On one kind of processor its results are identical whatever `nsim`, the threads,
#' the workers or the other policies. Among processors they agree to about 1e-9. A simulated
#' assessment that fits badly can magnify that over the years, up to the tolerance of its fits.
#'
#' A rule written in R may draw its own random numbers. They are set by `seed`, are the same on any
#' workers, and leave R's generator as it was. They do depend on `nsim`, and such a run is shared
#' among workers only in blocks of 5,000 replicates.
#'
#' @section Large runs:
#' Long runs show progress and stop on Ctrl-C. When a [future::plan()] is set, blocks of replicates
#' run on its workers, which need this package installed. A worker that dies is an error. Ctrl-C
#' stops the workers too, though one on another machine may finish its block first.
#'
#' | Option | Meaning | Default |
#' |---|---|---|
#' | `halibut.memory_limit_gb` | Results larger than this are refused at once | 4 |
#' | `halibut.threads` | The default of `threads` | the cores allowed |
#' | `halibut.blocks` | Blocks to send to workers | one a worker, or 100 on a scheduler |
#' | `halibut.kernel` | `"avx512"`, `"avx2"` or `"portable"` | the fastest that can run |
#'
#' @param object A model from [operating_model()], an ensemble from [model_ensemble()], or several
#'   of either from [states_of_nature()].
#' @param nsim The number of replicates.
#' @param seed A whole number. `NULL` draws one from R's generator, so [set.seed()] works too.
#' @param years A number of years, or two or more consecutive calendar years. A number counts on
#'   from the end of the model's past, or else from 1.
#' @param policy A policy, or a named list of them: see [policy_iphc()], [policy_fixed_f()],
#'   [policy_abm()], [policy_control_rule()], [policy_ccc()] and [policy_custom()].
#' @param threads Threads over replicates. The default is the cores that this R session is allowed
#'   by [parallelly::availableCores()] and [RcppParallel::setThreadOptions()], which on a worker is
#'   usually one. A forked process always uses one.
#' @param keep What to store: yearly `"series"`, those and numbers at `"ages"`, or only each
#'   replicate's `"summary"` for [performance()].
#' @param max_f The highest fishing rate that a fleet uses to take a limit.
#' @param summary_years The consecutive years that summaries cover by default; with
#'   `keep = "summary"`, the only ones they can. The default is all.
#' @param ... Unused.
#' @param thresholds,spr_limit The levels that [performance()] compares spawning biomass and the
#'   spawning potential ratio with by default. With `keep = "summary"` it can use only these, and
#'   the thresholds 0.3 and 0.2.
#' @return A `halibut_run`, for [stock_series()], [performance()], `summary()` and `autoplot()`. It
#'   records its `seed`, `models`, `policies` and `package_version`.
#' @examples
#' policies <- list(
#'   rate = policy_fixed_f(data.frame(fleet = "directed", f = 0.2)),
#'   quota = policy_fixed_catch(data.frame(fleet = "directed", area = c("bsai", "other"),
#'                                         catch = c(2, 20)))
#' )
#' run <- simulate(iphc_model(), nsim = 100, seed = 1, years = 20, policy = policies)
#' run
#' stock_series(run)
#' @export
simulate.halibut_model <- function(object, nsim = 1, seed = NULL, years = 50, policy,
                                   threads = NULL, keep = c("series", "summary", "ages"),
                                   max_f = 3, summary_years = NULL, ..., thresholds = c(0.3, 0.2),
                                   spr_limit = 0.35) {
  check_dots_empty(...)
  states <- check_states(object, "object")
  models <- states$models
  years <- check_years(years, models)
  run <- list(
    models = models, states = states$table, policies = check_policies(policy), years = years,
    nsim = check_count(nsim), keep = check_choice(keep, c("series", "summary", "ages")),
    max_f = check_number(max_f, above = 0, max = largest_rate),
    summary_years = years[check_window(summary_years, years, "summary_years")],
    thresholds = check_thresholds(thresholds), spr_limit = check_spr_limit(spr_limit)
  )
  if (!is.null(threads)) threads <- check_count(threads)
  scenarios <- plan_scenarios(run)
  on_workers <- has_workers()
  check_run_size(run, scenarios, copies = 1 + on_workers)
  check_summary_size(run, scenarios, copies = 1 + on_workers)
  run$seed <- check_seed(seed)
  note_unused_members(models[[1]], run$nsim)

  request <- list(seed = run$seed, max_f = run$max_f, keep = run$keep, threads = threads,
                  window = match(run$summary_years, years), first_replicate = 1,
                  replicates = run$nsim, thresholds = summary_thresholds(run),
                  spr_limit = run$spr_limit)
  progress <- start_job("Simulating", as.double(run$nsim) * length(years) * length(scenarios))
  results <- if (on_workers) {
    run_on_workers(scenarios, request, run$policies, progress)
  } else {
    run_block(scenarios, request, progress)
  }
  finish_run(run, scenarios, results)
}

# The descriptions are copied, since the cache keeps the scenarios.
finish_run <- function(run, scenarios, results) {
  run$results <- Map(c, rlang::duplicate(lapply(scenarios, `[[`, "description")), results)
  run$package_version <- unname(getNamespaceVersion("halibut"))
  run$format_version <- run_format
  class(run) <- "halibut_run"
  warn_if_capped(run)
  warn_if_fits_failed(run)
  run
}

#' @rdname simulate.halibut_model
#' @export
simulate.halibut_states <- simulate.halibut_model

#' @rdname simulate.halibut_model
#' @export
simulate.halibut_ensemble <- simulate.halibut_model

check_years <- function(years, models = list()) {
  ends <- unique(lapply(models, function(model) utils::tail(past_years(leading_model(model)), 1)))
  if (length(ends) > 1) abort("The states' pasts must all end in the same year.")
  end <- unlist(ends)
  if (length(years) == 1) {
    count <- check_count(years, max = most_years)
    if (isTRUE(end > 1000 & count > end)) {
      abort(c("{.arg years} is {count}, and a single value is a number of years.",
              i = "To run up to that year, give {.code years = {count - end}}."))
    }
    return((end %||% 0L) + seq_len(count))
  }
  if (length(years) > most_years) abort("{.arg years} must hold at most 100,000 years.")
  years <- check_consecutive(years, "years")
  if (isTRUE(years[1] != end + 1)) {
    abort(c("{.arg years} start in {years[1]}, but the model's past ends in {end}.",
            i = "Start in {end + 1}, or give a number of years. {.fn replay} gives the past."))
  }
  years
}

check_consecutive <- function(years, name) {
  years <- check_numbers(years, name, min = -1e9, max = 1e9, whole = TRUE)
  gap <- which(diff(years) != 1)
  if (length(gap) > 0) {
    abort("{.arg {name}} must be consecutive, but {years[gap[1] + 1]} follows {years[gap[1]]}.")
  }
  as.integer(years)
}

# The positions in `years` of the first and last of `window`.
check_window <- function(window, years, name) {
  if (is.null(window)) return(c(1L, length(years)))
  positions <- match(range(check_consecutive(window, name)), years)
  if (anyNA(positions)) {
    abort("{.arg {name}} must lie within the run's years, {min(years)} to {max(years)}.")
  }
  positions
}

# Plain text, since formatting a cli message takes as long as 400 replicates.
warn_if_capped <- function(run) {
  capped <- capped_years(run)
  if (is.null(capped)) return(invisible())
  worst <- capped[which.max(capped$years), ]
  message <- paste0(
    "Some limits or rates could not be met; those fleets took what they could, at up to `max_f` = ",
    run$max_f, ".\nMost often for ", describe_keys(worst[names(worst) != "years"]), ": in ",
    format_number(worst$years, 10), " of ",
    format_number(as.double(run$nsim) * length(run$years), 10),
    " replicate-years.\nThe `capped` column of catch_series() marks each."
  )
  warning(warningCondition(message, class = c("halibut_capped", "halibut_warning")))
}

# The count is of the years that the run kept.
warn_if_fits_failed <- function(run) {
  kept <- if (run$keep == "summary") run$summary_years else range(run$years)
  since_start <- seq(kept[1], kept[2]) - run$years[1]
  every <- vapply(run$policies, function(policy) as.double(policy[["every"]] %||% 1), 0)
  due <- rep_len(colSums(outer(since_start, every, "%%") == 0), length(run$results))
  failed <- unlist(Map(function(result, due) {
    if (!has_channel(result, "assessment_failed")) return(0)
    if (run$keep != "summary") return(sum(run_values(result, "assessment_failed"), na.rm = TRUE))
    shares <- result$measures[, result$measure_labels$name == "assessment_failed"]
    round(due * sum(shares, na.rm = TRUE))
  }, run$results, due))
  if (all(failed == 0)) return(invisible())
  worst <- which.max(failed) # nolint: object_usage_linter.
  warn(c("{sum(failed)} simulated assessment{?s} failed, so the advice of the year before stood.",
         i = "Most often for {describe_keys(vctrs::vec_slice(run_scenarios(run), worst))}:
              {failed[worst]} of {format_number(run$nsim * due[worst], 10)}.",
         i = "See {.field assessment_converged} in {.fn management_series}, or
              {.field assessment_failed} in {.fn performance}."),
       class = "halibut_assessment_failed")
}

check_run_size <- function(run, scenarios, copies) {
  years <- length(run$years)
  per_replicate <- vapply(scenarios, function(scenario) {
    described <- scenario$description
    cells <- length(described$sexes) * length(described$ages) * length(described$areas)
    switch(run$keep, summary = length(described$measure_labels$name),
           series = years * length(described$fields$name),
           ages = years * (length(described$fields$name) + cells))
  }, 0)
  remedy <- "Use fewer replicates or policies."
  if (run$keep != "summary") remedy <- "Use keep = \"summary\", or fewer replicates or years."
  check_memory(8 * copies * run$nsim * sum(per_replicate), remedy)
  if (run$keep != "summary" && as.double(run$nsim) * years > .Machine$integer.max) {
    abort(c("A run cannot store more than 2^31 replicate-years.", i = "{remedy}"))
  }
}
