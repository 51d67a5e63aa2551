run_format <- 1L

#' Project a stock under harvest policies
#'
#' Runs replicates of a model through the year described in [operating_model()].
#'
#' @section Limits:
#' The fleets of an area are solved together, so that each takes its limit to a relative 1e-9. A
#' limit that cannot be taken gives the catch at `max_f`, is marked `capped` in [catch_series()],
#' and raises one warning for the run. Under timings `"start"` and `"mid"` the cap is a harvest rate
#' of `1 - exp(-max_f)`, which also bounds what all fleets take from any one sex and age; fixed
#' rates alone are capped only where they would take more fish than there are.
#'
#' @section Random numbers:
#' Draws are keyed by seed, replicate, process and year, so a replicate meets the same world under
#' every policy. On one kind of processor its results are identical whatever `nsim`, the threads,
#' the workers or the other policies. Among processors they agree to about 1e-9.
#'
#' @section Large runs:
#' Long runs show progress and stop on Ctrl-C. When a [future::plan()] is set, blocks of replicates
#' run on its workers, which need this package installed. A worker that dies is an error.
#'
#' | Option | Meaning | Default |
#' |---|---|---|
#' | `halibut.memory_limit_gb` | Results larger than this are refused at once | 4 |
#' | `halibut.threads` | The default of `threads` | every core |
#' | `halibut.blocks` | Blocks to send to workers | one a worker, or 100 on a scheduler |
#' | `halibut.kernel` | `"avx512"`, `"avx2"` or `"portable"` | the fastest that can run |
#'
#' @param object A model from [operating_model()], or several from [states_of_nature()].
#' @param nsim The number of replicates.
#' @param seed A whole number. `NULL` draws one from R's generator, so [set.seed()] works too.
#' @param years A number of years, counted from 1, or two or more consecutive calendar years.
#' @param policy A policy, or a named list of them: see [policy_fixed_f()], [policy_abm()],
#'   [policy_ccc()] and [policy_custom()].
#' @param threads Threads over replicates. The default is every core, or on a worker the cores that
#'   it was given.
#' @param keep What to store: yearly `"series"`, those and numbers at `"ages"`, or only each
#'   replicate's `"summary"` for [performance()].
#' @param max_f The highest fishing rate that a fleet uses to take a limit.
#' @param summary_years The consecutive years that summaries cover by default; with
#'   `keep = "summary"`, the only ones they can. The default is all.
#' @param ... Unused.
#' @return A `halibut_run`, for [stock_series()], [performance()], `summary()` and `autoplot()`. It
#'   records its `seed`, `models`, `policies` and `package_version`.
#' @examples
#' policies <- list(
#'   rate = policy_fixed_f(data.frame(fleet = "directed", f = 0.2)),
#'   quota = policy_fixed_catch(data.frame(fleet = "directed", area = c("bsai", "other"),
#'                                         catch = c(5, 30)))
#' )
#' run <- simulate(halibut_model(), nsim = 100, seed = 1, years = 2019:2048, policy = policies)
#' run
#' stock_series(run)
#' @export
simulate.halibut_model <- function(object, nsim = 1, seed = NULL, years = 50, policy,
                                   threads = NULL, keep = c("series", "summary", "ages"),
                                   max_f = 3, summary_years = NULL, ...) {
  check_dots_empty(...)
  has_states <- inherits(object, "halibut_states")
  years <- check_years(years)
  run <- list(
    models = if (has_states) object$models else list(object),
    states = if (has_states) object$table, policies = check_policies(policy), years = years,
    nsim = check_count(nsim), keep = check_choice(keep, c("series", "summary", "ages")),
    max_f = check_number(max_f, above = 0, max = largest_rate),
    summary_years = years[check_window(summary_years, years, "summary_years")]
  )
  if (!is.null(threads)) threads <- check_count(threads)
  scenarios <- plan_scenarios(run)
  on_workers <- has_workers()
  check_run_size(run, scenarios, copies = 1 + on_workers)
  run$seed <- check_seed(seed)

  request <- list(seed = run$seed, max_f = run$max_f, keep = run$keep, threads = threads,
                  window = match(run$summary_years, years), first_replicate = 1,
                  replicates = run$nsim)
  progress <- progress_reporter(as.double(run$nsim) * length(years) * length(scenarios))
  results <- if (on_workers) {
    run_on_workers(scenarios, request, run$policies, progress)
  } else {
    run_block(scenarios, request, progress)
  }
  run$results <- Map(function(scenario, result) c(scenario$description, result), scenarios, results)
  run$package_version <- unname(getNamespaceVersion("halibut"))
  run$format_version <- run_format
  class(run) <- "halibut_run"
  warn_if_capped(run)
  run
}

#' @rdname simulate.halibut_model
#' @export
simulate.halibut_states <- simulate.halibut_model

most_years <- 1e5

check_years <- function(years) {
  if (length(years) == 1) return(seq_len(check_count(years, max = most_years)))
  if (length(years) > most_years) abort("{.arg years} must hold at most 100,000 years.")
  check_consecutive(years, "years")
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

# A scenario is one policy in one state. Policies vary fastest.
plan_scenarios <- function(run) {
  if (!is.list(run$models) || length(run$models) == 0) abort("{.arg object} holds no model.")
  unlist(lapply(unname(run$models), function(model) {
    spec <- spec_for_years(model_spec(model), model, run$years)
    lapply(unname(run$policies), function(policy) {
      policy <- policy_spec(policy, spec, run$years)
      list(model = spec, policy = policy,
           description = c(spec[c("areas", "fleets", "ages")],
                           call_core(core_describe_run(spec, policy))))
    })
  }), recursive = FALSE)
}

check_run_size <- function(run, scenarios, copies) {
  years <- length(run$years)
  per_replicate <- vapply(scenarios, function(scenario) {
    described <- scenario$description
    cells <- 2 * length(described$ages) * length(described$areas)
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

# Every scenario, for the replicates of one request.
run_block <- function(scenarios, request, progress = function(done) NULL) {
  request$threads <- check_threads(request$threads)
  lapply(scenarios, function(scenario) {
    call_core(core_simulate(scenario$model, scenario$policy, request, progress))
  })
}

# The bar is made only once a run has proved long, since making it takes longer than a short run.
progress_reporter <- function(total, frame = parent.frame()) {
  force(frame)
  started <- proc.time()[["elapsed"]]
  done <- 0
  bar <- NULL
  function(more) {
    done <<- done + more
    if (is.null(bar) && proc.time()[["elapsed"]] - started > 0.5) {
      bar <<- cli::cli_progress_bar("Simulating", total = 1000, auto_terminate = FALSE,
                                    .envir = frame)
    }
    if (!is.null(bar)) cli::cli_progress_update(set = min(1000, 1000 * done / total), id = bar)
  }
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

# Counts of replicate-years by scenario, area and fleet; NULL if nothing was capped.
capped_years <- function(run) {
  if (all(unlist(lapply(run$results, `[[`, "capped")) == 0)) return(NULL)
  counts <- by_scenario(run, function(result) {
    c(rev(key_grid(list(fleet = result$fleets, area = result$areas))), list(years = result$capped))
  })
  counts[counts$years > 0, ]
}
