#' How policies perform
#'
#' Scores each policy of a run: every measure is worked out for each replicate over `years`, and
#' then averaged over replicates. The result is the same whatever the run's `keep`.
#'
#' @section Measures:
#' `area` and `fleet` are `NA` where a measure is for all of them. "Years" are shares of years.
#'
#' | `measure` | Meaning |
#' |---|---|
#' | `spawning_biomass` | Its mean; also by area |
#' | `relative_biomass` | The same as a share of the static unfished level |
#' | `final_relative_biomass`, `lowest_relative_biomass` | That share in the last and worst year |
#' | `below_30`, `below_20` | Years below 30% and 20% of the static unfished level |
#' | `ever_below_30`, `ever_below_20` | The risk of being below in at least one year |
#' | `dynamic_relative_biomass` | As a share of the dynamic unfished level of [status_series()] |
#' | `dynamic_below_30`, `dynamic_below_20` | Years below 30% and 20% of that level |
#' | `directed_catch`, `directed_variation` | The directed fleet's dead catch and its variation |
#' | `psc_limit`, `psc_use` | The bycatch (PSC) fleets' limits and dead catch, added up |
#' | `at_floor`, `at_ceiling` | Years that a PSC rule gave its lowest and highest limit |
#' | `limit_binds`, `effort_forgone` | Years a PSC limit bound, and the effort lost in a mean year |
#' | `yield_gain` | Directed catch gained per unit of PSC given up, against the `baseline` |
#' | `tcey`, `below_trigger`, `near_ceiling` | Means of these in [management_series()] |
#' | `assessment_failed` | Years in which a [simulated_assessment()] failed |
#' | `limit`, `catch`, `landed`, `catch_variation` | By area and fleet, as in [catch_series()] |
#' | `catch_sd`, `female_share` | The total catch's standard deviation over years, and female part |
#'
#' Variation is the average annual variation: `sum(abs(diff(catch))) / sum(catch[-1])`. It is 0 with
#' no catch, and 1 with a catch in the first year alone. Effort forgone rests on the assumption in
#' [halibut_bycatch()]. A policy has no rows for what it lacks, such as the floor of a static limit.
#' A value is `NA` if it is undefined in any replicate or year, as a limit is under a fixed rate.
#'
#' `yield_gain` is the mean rise in directed catch over the mean fall in the PSC use of all areas,
#' so its areas add up to the total. It measures the effect of bycatch only between policies that
#' differ in nothing else. It is `NA` unless PSC use differs by more than two standard errors.
#'
#' @section Standard errors:
#' They measure only the noise of a finite `nsim`, and are `NA` for one replicate. A risk that no
#' replicate met has an error of 0, but may be as high as `3 / nsim`. Policies meet the same random
#' numbers, so compare two by `difference_se`, which is usually much smaller than `se`.
#'
#' @param run A run from [simulate()][simulate.halibut_model].
#' @param years Consecutive years to cover, so as to leave out a burn-in. The default is the run's
#'   `summary_years`.
#' @param baseline The name of the policy that the others are compared with, within each state. The
#'   default is the first.
#' @param directed The name of the directed fleet. The default is that of the first policy to have
#'   one, or else the model's main fleet; see [operating_model()].
#' @param psc The names of the bycatch fleets. The default is those in any policy's `bycatch`, and
#'   those whose names start with `psc` or `bycatch`.
#' @return A `halibut_performance`: a tibble with a row for each `policy`, `state` (if the run has
#'   states), `measure`, `area` and `fleet`. It holds the `value` and its Monte Carlo standard error
#'   `se`, and the paired `difference` from the baseline with its `difference_se`. It prints the
#'   main measures side by side; `tibble::as_tibble()` shows the rows.
#' @seealso [autoplot.halibut_performance()] and [plot_tradeoff()] to draw it, [tune_policy()] to
#'   reach a target.
#' @examples
#' policies <- list(static = policy_abm(), halved = policy_abm(psc = psc_static(scale = 0.5)))
#' run <- simulate(halibut_model(), nsim = 100, seed = 1, years = 30, policy = policies)
#' scores <- performance(run)
#' scores
#' tibble::as_tibble(subset(scores, measure == "directed_catch"))
#' @export
performance <- function(run, years = NULL, baseline = NULL, directed = NULL, psc = NULL) {
  run <- check_run(run)
  policies <- names(run$policies)
  baseline <- check_choice(check_string(baseline %||% policies[1], "baseline"), policies,
                           "baseline")
  roles <- lapply(run$results, function(result) {
    fleet_roles(run$policies, result, directed, psc)
  })
  measures_of <- function(index) scenario_measures(run, run$results[[index]], roles[[index]], years)
  # Policies vary fastest, so each column is a state.
  scenarios <- matrix(seq_along(run$results), length(policies))
  parts <- unlist(lapply(seq_len(ncol(scenarios)), function(state) {
    reference <- measures_of(scenarios[match(baseline, policies), state])
    lapply(scenarios[, state], function(index) score_scenario(measures_of(index), reference))
  }), recursive = FALSE)

  keys <- vctrs::vec_rep_each(run_scenarios(run), vapply(parts, nrow, 0L))
  about <- list(nsim = run$nsim, years = as.integer(range(years %||% run$summary_years)),
                policies = policies, baseline = baseline, roles = roles[[1]],
                units = model_units(run$models[[1]]))
  tibble::new_tibble(c(keys, vctrs::vec_rbind(!!!parts)), nrow = nrow(keys),
                     class = "halibut_performance", about = about)
}

score_columns <- c("value", "se", "difference", "difference_se")

score_scenario <- function(measures, reference) {
  twins <- vctrs::vec_match(measures$keys, reference$keys)
  scores <- vapply(seq_along(twins), function(row) {
    values <- measures$values(row)
    c(mean_and_error(values), mean_and_error(values - reference$values(twins[row])))
  }, double(4))
  scores <- vctrs::vec_rbind(score_rows(measures$keys, scores), yield_gains(measures, reference))
  vctrs::vec_slice(scores, order(match(scores$measure, measure_catalogue()$measure)))
}

score_rows <- function(keys, scores) {
  keys[score_columns] <- lapply(seq_along(score_columns), function(row) scores[row, ])
  keys
}

# A ratio of paired means, r = mean(gained) / mean(given up). To first order its standard error is
# that of mean(gained - r * given up), over |mean(given up)|. The policies of a state share their
# fleets and areas, but not their rows.
yield_gains <- function(measures, reference) {
  change <- function(row) {
    twin <- vctrs::vec_match(vctrs::vec_slice(measures$keys, row), reference$keys)
    measures$values(row) - reference$values(twin)
  }
  use <- which(measures$keys$measure == "psc_use" & is.na(measures$keys$area))
  if (length(use) == 0) return(NULL)
  given_up <- -change(use)
  saving <- mean_and_error(given_up)
  # Catches are solved to 1e-9, so a smaller saving than this is rounding.
  noise <- max(2 * saving[2], 1e-7 * mean(measures$values(use)), na.rm = TRUE)

  rows <- which(measures$keys$measure == "directed_catch")
  scores <- vapply(rows, function(row) {
    if (abs(saving[1]) <= noise) return(rep(NA_real_, 4))
    gained <- change(row)
    ratio <- mean(gained) / saving[1]
    c(ratio, mean_and_error(gained - ratio * given_up)[2] / abs(saving[1]), NA, NA)
  }, double(4))
  keys <- vctrs::vec_slice(measures$keys, rows)
  keys$measure <- "yield_gain"
  score_rows(keys, scores)
}
