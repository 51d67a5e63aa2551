#' Project charter yield under management measures
#'
#' Projects next season's harvest, mean weight, yield and forced releases for each option of a
#' measure, subarea by subarea, by the methods of Meyer (2012). Weights are net lb.
#'
#' # Measures together
#'
#' A list of measures gives every combination of their options. Size limits change only mean weight
#' and the other measures only the number of fish, and their effects multiply. No measure changes
#' demand. A limit on the second fish applies within any limit on all fish, and a one-fish bag
#' leaves no second fish.
#'
#' # Releases
#'
#' Where a share `p` of the reference fish is illegal, anglers release `harvest * p / (1 - p)` to
#' keep the same harvest. Fish released by choice are not counted. If the reference year had a size
#' limit, releases are those beyond the ones it forced.
#'
#' # Uncertainty
#'
#' Each bootstrap draw resamples the fish of each port, and multiplies each harvest by a lognormal
#' error with mean 1 that matches `harvest_se`. All options see the same draws, whatever `threads`.
#' The intervals cover sampling and forecast error, not the methods' assumptions.
#'
#' @param lengths Fish sampled in the reference year, as from [read_lengths()]: `subarea`,
#'   `length_cm` and optionally `count` (fish measured, not expanded to the harvest) and `port`.
#'   Names match whatever their case and spacing. Fish filed under a port are counted for its
#'   subarea by [subarea_of_port()], if that has none under its own name. Without `subarea`, the
#'   one sample serves every subarea.
#'
#'   `NULL` takes `mean_weight_lb` (and `mean_weight_lb_se`) from `harvest`, which serves for
#'   measures on the number of fish and for equation 4. The latter's releases are then `NA`.
#' @param harvest The forecast under today's rules, as from [forecast_harvest()]: `subarea` and
#'   `harvest` in fish. Optional columns are the shares `second_fish`, `crew` and `later_trips`,
#'   and, for the bootstrap, `harvest_se` and `error_correlation` (between subareas).
#' @param measure A measure, such as [reverse_slot()] or [no_crew_harvest()], or a list of measures
#'   that apply together.
#' @param release_mortality The share of released fish that die.
#' @param releases `"pooled"` takes `p` over the whole area, as published. `"subarea"` takes it in
#'   each subarea, which follows better from the assumptions and gives more releases.
#' @param ports Weights for ports as strata: `subarea`, `port` and logbook `harvest`. The ports of a
#'   subarea that is not listed are pooled.
#' @param borrow Subareas that use another's sample, as `c("Haines/Skagway" = "Juneau")`.
#' @param reference_rule The size limit under which `lengths` were sampled, as a measure. An option
#'   that allows sizes which it forbade brings a warning. `NULL` looks in the lengths for the sharp
#'   edge that a maximum or a slot leaves; `status_quo()` says that there was no limit.
#' @param draws The number of bootstrap draws; 0 for none.
#' @param level The coverage of the interval.
#' @param seed A whole number, or `NULL` to draw one from R's generator.
#' @param threads Threads for the bootstrap. `NULL` means the option `halibut.threads`, or else
#'   every core.
#' @param by_subarea Whether to give a row for each option and subarea, without a bootstrap.
#' @return A `halibut_projection`: a tibble with a row for each option. It has the `option`'s label,
#'   its limits under their argument names, `harvest`, `mean_weight_lb`, `yield_lb`, `released`
#'   (fish), `release_mortality_lb` and the kind of `measure`. With [max_size()] in the list, the
#'   second fish's limit is `second_max_in`. [closed_days()] adds the `closed_share` of the harvest,
#'   and a bootstrap adds `yield_lb_se`, `yield_lower_lb` and `yield_upper_lb`.
#' @seealso [best_measures()] to choose, [autoplot.halibut_projection()] and [charter_table()] to
#'   show, [project_lengths()] for the sizes kept and released, and `vignette("charter-yield")`.
#' @inherit max_size references
#' @examples
#' lengths <- meyer_lengths()
#' harvest <- meyer_harvest()
#' project_charter(lengths, harvest, reverse_slot(44:45, c(64, 68)))
#'
#' harvest$harvest_se <- 0.1 * harvest$harvest
#' project_charter(lengths, harvest, max_size(47:49), draws = 500, seed = 1)
#' @export
project_charter <- function(lengths, harvest, measure = status_quo(), release_mortality = 0.06,
                            releases = c("pooled", "subarea"), ports = NULL, borrow = NULL,
                            reference_rule = NULL, draws = 0, level = 0.95, seed = NULL,
                            threads = NULL, by_subarea = FALSE) {
  release_mortality <- check_number(release_mortality, min = 0, max = 1)
  draws <- check_count(draws, min = 0)
  level <- check_number(level, above = 0, below = 1)
  threads <- check_threads(threads)
  if (draws > 0 || !is.null(seed)) seed <- check_seed(seed)
  if (check_flag(by_subarea) && draws > 0) {
    abort("The bootstrap is of the whole area: give {.arg draws} or {.arg by_subarea}, not both.")
  }
  season <- charter_season(lengths, harvest, measure, releases, ports, borrow, reference_rule)
  values <- project_season(season)
  note_raised_yield(season, values$yield)
  options <- as.list(season$options)
  if (by_subarea) {
    options <- lapply(options, rep, each = nrow(season$forecast))
    options <- append(options, list(subarea = rep(season$forecast$subarea, ncol(values$yield))), 1)
  }
  values <- lapply(values, if (by_subarea) as.vector else colSums)
  columns <- c(options[names(options) != "measure"], list(
    harvest = values$harvest,
    mean_weight_lb = ifelse(values$harvest > 0, values$yield / values$harvest, NA_real_),
    yield_lb = values$yield, released = values$released,
    release_mortality_lb = release_mortality * values$released_weight
  ))
  drawn <- if (draws > 0) bootstrap_season(season, draws, seed, level, threads)
  projection <- tibble::new_tibble(c(columns, drawn$columns, options["measure"]),
                                   nrow = length(values$yield), class = "halibut_projection")
  if (draws > 0) {
    attr(projection, "draws") <- list(
      options = draw_keys(projection), level = level, yield = drawn$yield,
      released_weight = drawn$released_weight, release_mortality = release_mortality
    )
  }
  projection
}

# A checked season, with what the core needs.
charter_season <- function(lengths, harvest, measure, releases, ports, borrow, reference_rule) {
  check_given(lengths, "lengths")
  releases <- check_choice(releases, c("pooled", "subarea"))
  measures <- check_measures(measure)
  sampled <- !is.null(lengths)
  if (sampled) lengths <- check_lengths(lengths, !is.null(ports))
  harvest <- check_harvest(harvest, if (!sampled) "mean_weight_lb")
  count <- prod(vapply(measures, count_options, 0))
  check_memory(count * (1000 + 300 * nrow(harvest)), "Give the measures fewer limits.")
  combined <- combine_measures(measures)
  options <- combined$table
  limits <- size_limits(measures, options)
  samples <- if (sampled) {
    match_samples(lengths, harvest$subarea, ports, borrow)
  } else {
    mean_weight_samples(harvest, measures)
  }
  if (sampled) check_reference(samples$strata, limits, options$option, reference_rule)

  removed <- Map(function(one, chosen) removed_shares(one, harvest)[, chosen, drop = FALSE],
                 measures, combined$chosen)
  removed <- Filter(Negate(is.null), removed)
  if (!is.null(removed$closed_days)) {
    options$closed_share <- colSums(removed$closed_days * harvest$harvest) / sum(harvest$harvest)
  }
  if (is.null(measures$max_size)) names(options)[names(options) == "second_max_in"] <- "max_in"
  none <- numeric(nrow(harvest))
  limits_second <- !is.null(measures$second_fish_max_size) && is.null(measures$one_fish_bag)
  second <- if (limits_second) harvest_share(harvest, "second_fish", "second_fish_max_size")
  shares <- matrix(as.double(unlist(removed)), length(removed), count * nrow(harvest), byrow = TRUE)
  list(options = options, forecast = harvest, sampled = sampled, strata = samples$strata,
       subareas = list(sample = samples$sample, second_share = second %||% none,
                       harvest_cv = none, weight_cv = none, correlation = none),
       limits = limits, harvest = core_harvest_left(rep(harvest$harvest, count), shares),
       weighing = c(charter_curve, -Inf, Inf), pool_releases = releases == "pooled")
}

# Matrices by subarea (rows) and option (columns).
project_season <- function(season) {
  results <- call_core(core_charter_project(season))
  subareas <- season$forecast$subarea
  row <- function(number) matrix(results[number, ], length(subareas))
  barren <- row(4) == 0
  if (any(barren)) {
    barren[, -which.max(colSums(barren) > 0)] <- FALSE
    abort(c("The sample for {.val {subareas[rowSums(barren) > 0]}} has no legal fish under the
             option {.val {season$options$option[colSums(barren) > 0]}}.",
            i = "Drop that option, or use another subarea's sample with {.arg borrow}."))
  }
  unknown <- !is.finite(row(2))
  if (!season$sampled) {
    unknown[] <- season$subareas$second_share > 0
  } else if (any(unknown)) {
    warn("No fish sampled in {.val {subareas[rowSums(unknown) > 0]}} is legal as a second fish under
          {.val {season$options$option[colSums(unknown) > 0]}}, so releases are NA there.")
  }
  list(harvest = matrix(season$harvest, length(subareas)), yield = row(1),
       released = replace(row(2), unknown, NA), released_weight = replace(row(3), unknown, NA))
}

# Equation 4 puts every second fish at the limit, so a high limit makes them heavier than they were.
note_raised_yield <- function(season, yield) {
  if (!any(season$subareas$second_share > 0)) return(invisible())
  season$subareas$second_share[] <- 0
  without <- matrix(call_core(core_charter_project(season))[1, ], nrow(yield))
  raised <- season$options$option[colSums(yield) > colSums(without) * (1 + 1e-9)]
  if (length(raised) > 0) {
    inform(c("The limit on the second fish projects more yield than no such limit, in
              {length(raised)} option{?s} from {.val {raised[1]}}.",
             i = "The method puts every second fish at the limit. {.code method = \"hybrid\"} does
                  not."))
  }
}

bootstrap_season <- function(season, draws, seed, level, threads) {
  check_count(draws, min = 2)
  check_memory(16 * draws * (nrow(season$options) + threads), "Ask for fewer `draws`.")
  if (sum(season$strata$count) > 1e7) {
    abort("{.arg lengths$count} sums to {format_number(sum(season$strata$count))}, too many to
           resample. Give the fish measured, not expanded to the harvest.")
  }
  forecast <- season$forecast
  season$subareas$harvest_cv <- pmin(harvest_column(forecast, "harvest_se") / forecast$harvest, 1e6)
  season$subareas$correlation <- harvest_column(forecast, "error_correlation")
  if (!season$sampled) {
    season$subareas$weight_cv <- harvest_column(forecast, "mean_weight_lb_se") /
      forecast$mean_weight_lb
  }
  drawn <- call_core(core_charter_bootstrap(season, draws, seed, level, threads))
  lost <- 1 - drawn$spreads[4, ] / draws
  if (any(lost > 0.01)) {
    warn(c("Up to {round(100 * max(lost))}% of the draws left a subarea with no legal fish, under
            {.val {season$options$option[lost > 0.01]}}.",
           i = "They are left out, so those intervals are too narrow."))
  }
  drawn$columns <- list(yield_lb_se = drawn$spreads[1, ], yield_lower_lb = drawn$spreads[2, ],
                        yield_upper_lb = drawn$spreads[3, ])
  drawn
}

# What ties a row to its draws, after rows were dropped, sorted or joined to another projection's.
draw_keys <- function(projection) {
  keys <- c("option", "yield_lb", "release_mortality_lb", "yield_lb_se")
  vctrs::new_data_frame(as.list(projection)[keys], n = nrow(projection))
}

#' @importFrom tibble tbl_sum
#' @export
tbl_sum.halibut_projection <- function(x, ...) {
  level <- attr(x, "draws")$level
  c("Charter projection" = paste(nrow(x), if (nrow(x) == 1) "row" else "rows"),
    Units = "fish, net lb and inches",
    Interval = if (!is.null(level)) paste0(100 * level, "%, by bootstrap"))
}
