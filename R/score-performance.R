# Scoring the policies of a run.

#' How policies perform
#'
#' Scores each policy of a run on the state of the stock, the catches and the risks. Every measure
#' is worked out for each replicate (one simulated future) over `years`. The result gives its mean,
#' median and quantiles over the replicates, and is the same whatever the run's `keep`.
#'
#' `area` and `fleet` are `NA` where a measure is for all of them. A measure that does not apply to
#' a policy has no row: a static bycatch limit has no floor, for example. A value is `NA` if it is
#' undefined in any replicate or year, such as the catch limit of a policy that fishes at a fixed
#' rate.
#'
#' @section Groups of areas:
#' A group has the rows that an area has, with its name in `area`, so leave them out if you add up
#' the areas. Each is worked out from the group's yearly totals. So a fleet is closed only in years
#' when it is closed in all the group's areas, and its variation is that of their summed catch. A
#' bycatch limit cuts fishing short if it does so in any of them, and `effort_forgone` is the unmet
#' share of their summed demand.
#'
#' With more than three areas, the printed table gives the whole coast, each group, and each area's
#' directed catch. It adds an area's closures, and the effects of its bycatch limits, if they reach
#' 1%.
#'
#' @section Standard errors:
#' Standard errors measure only the noise from a limited number of replicates, and are `NA` for one
#' replicate. If an event occurred in no replicate, its risk and standard error are both 0, but the
#' true risk may be as high as `3 / nsim`. All policies and states use the same random numbers, so
#' judge a difference by `difference_se`, which is usually much smaller than `se`.
#' For an ensemble, see the note on standard errors in [decision_table()].
#'
#' The worst year's risk is the highest of many noisy estimates. Where the risk is level over many
#' years it comes out too high, often by two or three standard errors, and `below_30` is the better
#' estimate of it.
#'
#' @param run A run from [simulate()][simulate.halibut_model].
#' @param years Consecutive years to cover, so as to leave out a burn-in. The default is the run's
#'   `summary_years`.
#' @param baseline The name of the policy, or with `compare = "state"` of the state, that the others
#'   are compared with. The default is the first.
#' @param directed The name of the directed fleet. The default is that of the first policy to have
#'   one, or else the model's main fleet; see [operating_model()].
#' @param psc The names of the bycatch fleets. The default is those in any policy's `bycatch`, and
#'   those whose names start with `psc` or `bycatch`.
#' @param thresholds Levels of spawning biomass, as shares of the unfished level. If left out, they
#'   are those given to [simulate()][simulate.halibut_model].
#' @param compare Whether differences are between each `"policy"` and the baseline within a state,
#'   or between each `"state"` and the baseline under the same policy.
#' @param quantiles The probabilities of the quantiles to give beside the median, or `NULL` for
#'   none.
#' @param spr_limit The SPR below which fishing counts as too intense. If left out, it is the one
#'   given to [simulate()][simulate.halibut_model].
#' @param by_year If `TRUE`, the result is instead the chance of having rebuilt to each of
#'   `thresholds` by each of `years`. A replicate counts from the first of `years` in which it is at
#'   or above the threshold, even if it falls below again.
#' @param groups A named list of areas to score together, such as
#'   `list(bsai = c("4A", "4B", "4CDE"))`. Groups may overlap. The run must have kept its series.
#' @return A `halibut_performance`: a tibble with a row for each `policy`, `state` (if the run has
#'   states), `measure`, `area` and `fleet`, and these columns:
#'
#'   * `value`, the mean over replicates, and its Monte Carlo standard error `se`.
#'   * `difference`, the mean paired difference from the baseline, and its `difference_se`.
#'   * `median`, and a column for each quantile, such as `q05` for 0.05 and `q975` for 0.975. These
#'     describe the replicates' own values, such as their mean catches, and not single years.
#'
#'   It prints the main measures side by side; `tibble::as_tibble()` shows the rows.
#'
#'   With `by_year = TRUE` it is a `halibut_rebuilding`: a tibble with a row for each `policy`,
#'   `state`, `measure` (such as `rebuilt_30` and `dynamic_rebuilt_30`) and `year`. It has the
#'   columns `value`, `se`, `difference` and `difference_se`, and `autoplot()` draws it.
#' @seealso [performance_table()] and [write_report()] to present it, [tune_policy()] to reach a
#'   target, and [autoplot.halibut_performance()] and [plot_tradeoff()] to draw it.
#' @examples
#' policies <- list(static = policy_iphc(), halved = policy_iphc(psc = psc_static(scale = 0.5)))
#' run <- simulate(iphc_model(), nsim = 100, seed = 1, years = 30, policy = policies)
#' performance(run, thresholds = 0.35)
#' autoplot(performance(run, thresholds = 0.45, by_year = TRUE))
#'
#' # What does dropping the 32-inch (81.3 cm) size limit do to landings, at the same SPR?
#' limits <- list(kept = iphc_model()$fleets, dropped = iphc_model(size_limit = 0)$fleets)
#' run <- simulate(states_of_nature(iphc_model(), fleets = limits), nsim = 50, seed = 1, years = 30,
#'                 policy = policy_iphc())
#' scores <- tibble::as_tibble(performance(run, compare = "state"))
#' subset(scores, measure %in% c("directed_landed", "directed_discards") & is.na(area),
#'        c(state, measure, value, difference, difference_se))
#' @export
performance <- function(run, years = NULL, baseline = NULL, directed = NULL, psc = NULL,
                        thresholds = c(0.3, 0.2), compare = c("policy", "state"),
                        quantiles = c(0.05, 0.95), spr_limit = 0.35, by_year = FALSE,
                        groups = NULL) {
  run <- check_run(run)
  by_year <- check_flag(by_year)
  thresholds <- check_thresholds(if (missing(thresholds)) run$thresholds else thresholds)
  spr_limit <- check_spr_limit(if (missing(spr_limit)) run$spr_limit else spr_limit)
  compare <- check_choice(compare, c("policy", "state"))
  check_either(by_year, if (!missing(quantiles)) quantiles, "by_year", "quantiles")
  check_either(by_year, groups, "by_year", "groups")
  groups <- check_groups(groups, run)
  quantiles <- if (by_year) double() else check_quantiles(quantiles)
  scenarios <- run_scenarios(run)
  if (is.null(scenarios[[compare]])) {
    abort(c("{.arg compare} is {.val state}, but the run has no states.",
            i = "Simulate the models to compare together, with {.fn states_of_nature}."))
  }
  compared <- unique(scenarios[[compare]])
  baseline <- check_choice(check_string(baseline %||% compared[1], "baseline"), compared,
                           "baseline")
  roles <- lapply(run$results, function(result) {
    fleet_roles(run$policies, result, directed, psc)
  })
  measures_of <- function(index) {
    measures <- scenario_measures(run, run$results[[index]], roles[[index]], years, thresholds,
                                  spr_limit, groups)
    if (by_year) rebuilt_by_year(measures, years %||% run$summary_years) else measures
  }
  references <- vctrs::vec_match(replace(scenarios, compare, baseline), scenarios)
  parts <- vector("list", length(references))
  for (base in unique(references)) {
    reference <- measures_of(base)
    for (index in which(references == base)) {
      measures <- if (index == base) reference else measures_of(index)
      gains <- if (compare == "policy") {
        yield_gains(measures, reference, differs_in_bycatch_alone(
          run$policies[[scenarios$policy[index]]], run$policies[[baseline]], roles[[index]]$psc
        ))
      }
      scores <- vctrs::vec_rbind(score_scenario(measures, reference, quantiles), gains)
      scores <- without_absent_fisheries(scores, run, index, roles[[index]]$directed, groups)
      parts[[index]] <- vctrs::vec_slice(scores, order(measure_kind(scores$measure)))
    }
  }

  keys <- vctrs::vec_rep_each(scenarios, vapply(parts, nrow, 0L))
  about <- list(nsim = run$nsim, years = as.integer(range(years %||% run$summary_years)),
                policies = names(run$policies), baseline = baseline, roles = roles[[1]],
                units = model_units(run$models[[1]]), compare = compare, groups = groups,
                unfished = leading_unfished(run))
  tibble::new_tibble(c(keys, vctrs::vec_rbind(!!!parts)), nrow = nrow(keys),
                     class = if (by_year) "halibut_rebuilding" else "halibut_performance",
                     about = about)
}

# The chance of having rebuilt by each year, as a set of measures. See R/score-replicates.R.
rebuilt_by_year <- function(measures, years) {
  rows <- grep("years_to_rebuild_", measures$keys$measure, fixed = TRUE)
  if (length(rows) == 0) {
    abort("This run's summary is from a release that did not keep the years of rebuilding, which
           {.arg by_year} needs. Simulate it again.")
  }
  keys <- key_grid(list(year = seq.int(min(years), max(years)), row = rows))
  keys$measure <- sub("years_to_rebuild", "rebuilt", measures$keys$measure[keys$row], fixed = TRUE)
  list(keys = keys[c("measure", "year")], replicates = measures$replicates, values = function(row) {
    as.double(measures$values(keys$row[row]) <= keys$year[row] - min(years))
  })
}

# From each replicate's values to the columns of performance().

score_columns <- c("value", "se", "difference", "difference_se")

# The probabilities of the median and of `quantiles`, named by their columns.
check_quantiles <- function(quantiles) {
  quantiles <- check_numbers(quantiles %||% double(), "quantiles", min = 1e-6, max = 1 - 1e-6,
                             allow_empty = TRUE)
  if (length(quantiles) > 100) abort("{.arg quantiles} must hold at most 100 values.")
  names(quantiles) <- sub("0[.]([0-9]{2,}?)0*$", "q\\1", sprintf("%.6f", quantiles), perl = TRUE)
  c(median = 0.5, quantiles[!duplicated(names(quantiles))])
}

score_scenario <- function(measures, reference, quantiles) {
  twins <- vctrs::vec_match(measures$keys, reference$keys)
  is_baseline <- identical(measures$values, reference$values)
  is_spread <- describe_measures(measures$keys$measure)$has_quantiles
  scores <- vapply(seq_along(twins), function(row) {
    free_copies(measures)
    values <- measures$values(row)
    level <- mean_and_error(values)
    c(level, if (is_baseline) 0 * level else mean_and_error(values - reference$values(twins[row])),
      if (is_spread[row]) core_row_quantiles(rbind(values), quantiles) else NA * quantiles)
  }, double(4 + length(quantiles)), USE.NAMES = FALSE)
  score_rows(measures$keys, scores, c(score_columns, names(quantiles)))
}

score_rows <- function(keys, scores, columns = score_columns) {
  keys[columns] <- lapply(seq_along(columns), function(row) scores[row, ])
  keys
}

# A ratio of paired means, r = mean(gained) / mean(given up). To first order its standard error is
# that of mean(gained - r * given up), over |mean(given up)|. The policies of a state share their
# fleets and areas, but not their rows.
yield_gains <- function(measures, reference, is_due_to_bycatch) {
  change <- function(row) {
    twin <- vctrs::vec_match(vctrs::vec_slice(measures$keys, row), reference$keys)
    measures$values(row) - reference$values(twin)
  }
  use <- which(measures$keys$measure == "psc_use" & is.na(measures$keys$area))
  if (length(use) == 0) return(NULL)
  free_copies(measures)
  given_up <- -change(use)
  saving <- mean_and_error(given_up)
  # Catches are solved to 1e-9, so a smaller saving than this is rounding.
  noise <- max(2 * saving[2], 1e-7 * mean(measures$values(use)), na.rm = TRUE)

  rows <- which(measures$keys$measure == "directed_catch")
  scores <- vapply(rows, function(row) {
    if (!is_due_to_bycatch || abs(saving[1]) <= noise) return(rep(NA_real_, 4))
    free_copies(measures)
    gained <- change(row)
    ratio <- mean(gained) / saving[1]
    c(ratio, mean_and_error(gained - ratio * given_up)[2] / abs(saving[1]), NA, NA)
  }, double(4))
  keys <- vctrs::vec_slice(measures$keys, rows)
  keys$measure <- "yield_gain"
  score_rows(keys, scores)
}

# Only then can a change in the directed catch be put down to bycatch. The share that is deducted is
# a rule for the directed limit, and so are `globals`, unless only `psc` is written in R.
differs_in_bycatch_alone <- function(policy, baseline, psc) {
  deducted <- lapply(list(policy, baseline), function(policy) {
    rows <- policy[["bycatch"]]
    stats::setNames(as.double(rows$deducted), paste(rows$fleet, rows[["area"]]))
  })
  shared <- intersect(names(deducted[[1]]), names(deducted[[2]]))
  rest <- lapply(list(policy, baseline), function(policy) {
    parts <- unclass(check_policy(policy))
    parts[c("psc", "psc_area", "bycatch")] <- NULL
    table <- kind_of(policy)$table
    if (!is.null(table)) {
      parts[[table]] <- vctrs::vec_sort(parts[[table]][!parts[[table]]$fleet %in% psc, ])
    }
    if (!holds_function(parts[names(parts) != "globals"])) parts$globals <- NULL
    fingerprint(parts)
  })
  rest[[1]] == rest[[2]] && identical(deducted[[1]][shared], deducted[[2]][shared])
}
