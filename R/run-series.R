# The series of a run as tables.

#' The yearly results of a run
#'
#' Long tables with a row for each `policy`, `replicate` and `year`, and for each `state` in a run
#' of [states_of_nature()]. A run of a [model_ensemble()] also gives each replicate's `member`.
#' Numbers and biomass are at the start of the year, and spawning biomass is at spawning time.
#'
#' * `stock_series()`: by `area`, the females' `spawning_biomass`, the `biomass` of all fish, and
#'   the `recruits` at the first age, after any movement at that age.
#' * `catch_series()`: by `area` and `fleet`, the `limit` (`NA` without one), the dead `catch`, the
#'   part `landed`, the `fishing_mortality` (a harvest rate under timings `"start"` and `"mid"`),
#'   and `capped`, which is `TRUE` if the fleet could not take its full limit or rate.
#' * `status_series()`: over all areas, `spawning_biomass`, the static `unfished` level, and the
#'   `dynamic_unfished` level: that of a stock that starts unfished, is never fished, and meets the
#'   same recruitment and weights. Also the total `catch`, the females' part `female_catch`, and
#'   `spr`, the spawning potential ratio that the year's fishing rates would leave if they lasted.
#' * `management_series()`: what a policy saw and did, as a `variable` and its `value`. `area` and
#'   `fleet` are `NA` where it is for all.
#' * `numbers_at_age()`: `numbers` by `area`, `sex` and `age`. It needs `keep = "ages"`.
#'
#' | `variable` | Meaning |
#' |---|---|
#' | `estimated_spawning_biomass` | The assessment's estimate |
#' | `setline_index`, `setline_coastwide`, `trawl_index` | The standardised indices, as observed |
#' | `assessment_converged` | 1 if a [simulated_assessment()] converged |
#' | `tcey` | The area's limit on all removals but bycatch under 26 inches (TCEY) |
#' | `catch_limit`, `ofl` | The total limit and overfishing level of [policy_control_rule()] |
#' | `abc` | Its acceptable biological catch (ABC), after `buffer` and `catch_buffer` |
#' | `true_ofl` | The overfishing level that an assessment without error would have given |
#' | `below_trigger` | 1 if the estimate was below the trigger or threshold; `NA` without one |
#' | `near_ceiling` | 1 if the intended catch was at least 90% of the catch ceiling |
#' | `at_floor`, `at_ceiling` | 1 if a bycatch (PSC) limit was at its lowest or highest |
#' | `limit_binds`, `effort_forgone` | 1 if that limit cut fishing short; the share of effort lost |
#'
#' @param run A run from [simulate()][simulate.halibut_model].
#' @return A tibble.
#' @examples
#' run <- simulate(iphc_model(), nsim = 2, seed = 1, years = 5, policy = policy_iphc(),
#'                 keep = "ages")
#' stock_series(run)
#' catch_series(run)
#' status_series(run)
#' management_series(run)
#' numbers_at_age(run)
#' @export
stock_series <- function(run) {
  series_table(run, function(result) key_grid(list(area = result$areas)), function(result) {
    channel_columns(result, c("spawning_biomass", "biomass", "recruits"))
  })
}

#' @rdname stock_series
#' @export
catch_series <- function(run) {
  keys <- function(result) key_grid(list(fleet = result$fleets, area = result$areas))
  series_table(run, keys, function(result) {
    values <- channel_columns(result, c("limit", "catch", "landed", "fishing_mortality", "capped"))
    values$limit <- nan_as_na(values$limit)
    values$capped <- values$capped == 1
    values
  })
}

#' @rdname stock_series
#' @export
status_series <- function(run) {
  series_table(run, function(result) key_grid(list()), function(result) {
    names <- c("spawning_biomass", "unfished", "dynamic_unfished", "catch", "female_catch", "spr")
    lapply(rlang::set_names(names), run_values, result = result)
  })
}

#' @rdname stock_series
#' @export
management_series <- function(run) {
  keys <- function(result) rev(channel_keys(result, management_channels(result)))
  series_table(run, keys, function(result) {
    list(value = nan_as_na(c(run_values(result, management_channels(result), each = TRUE))))
  })
}

#' @rdname stock_series
#' @export
numbers_at_age <- function(run) {
  keys <- function(result) {
    key_grid(list(age = result$ages, sex = result$sexes, area = result$areas))
  }
  series_table(run, keys, function(result) list(numbers = as.vector(result$numbers)), "ages")
}

channel_columns <- function(result, names) {
  lapply(rlang::set_names(names), function(name) c(run_values(result, name, each = TRUE)))
}

# `keys` gives the rows of one replicate-year, with the fastest varying column first.
series_table <- function(run, keys, values, needs = "series") {
  run <- check_run(run)
  if (!run$keep %in% c(needs, "ages")) {
    abort(c("This run was made with {.code keep = \"{run$keep}\"}, so it does not hold these.",
            i = "Simulate again with {.code keep = \"{needs}\"} and {.code seed = {run$seed}}."))
  }
  steps <- as.double(run$nsim) * length(run$years)
  rows <- steps * sum(vapply(run$results, function(result) nrow(keys(result)), 0))
  check_memory(80 * rows, "Use performance(), or fewer replicates or years.")
  table <- by_scenario(run, function(result) {
    within <- keys(result)
    size <- nrow(within)
    c(list(replicate = rep(seq_len(run$nsim), each = size * length(run$years)),
           year = rep(rep(run$years, each = size), run$nsim)),
      lapply(rev(within), rep, times = steps), values(result))
  })
  members <- run_members(run)
  if (is.null(members)) return(table)
  tibble::add_column(table, member = members[table$replicate], .after = "replicate")
}
