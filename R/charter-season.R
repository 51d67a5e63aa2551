# A season of the charter fishery: checked, paired with its samples, projected and bootstrapped.

# `notes` are the cautions that stay with the projection.
charter_season <- function(lengths, harvest, measure, releases, ports, borrow, reference_rule,
                           logbook = NULL) {
  check_given(lengths, "lengths")
  releases <- check_choice(releases, c("pooled", "subarea"))
  measures <- check_measures(measure)
  sampled <- !is.null(lengths)
  if (sampled) lengths <- check_lengths(lengths, !is.null(ports))
  harvest <- check_harvest(harvest, if (!sampled) "mean_weight_lb")
  note_unusable(harvest, sampled, list(ports = ports, borrow = borrow,
                                       reference_rule = reference_rule))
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
  reference <- if (sampled) reference_limit(samples$strata, reference_rule)
  check_reference(reference, limits, options$option)

  left <- if (is.null(logbook)) {
    apply_shares(measures, combined$chosen, harvest)
  } else {
    apply_to_logbook(logbook, measures, combined$chosen, harvest)
  }
  if (!is.null(left$closed)) {
    options$closed_share <- colSums(left$closed * harvest$harvest) / sum(harvest$harvest)
  }
  if (is.null(measures$max_size)) names(options)[names(options) == "second_max_in"] <- "max_in"
  list(options = options, forecast = harvest, sampled = sampled, reference = reference,
       strata = core_strata(samples, harvest$harvest, sampled, reference),
       subareas = list(sample = samples$sample, recent_sample = samples$sample,
                       recent_second_share = numeric(nrow(harvest))),
       limits = limits, harvest = as.vector(left$harvest), second_share = as.vector(left$second),
       weighing = weighing(charter_curve), pool_releases = releases == "pooled",
       notes = c(note_cut_releases(reference, limits), left$notes))
}

note_unusable <- function(harvest, sampled, about_samples) {
  given <- names(Filter(Negate(is.null), about_samples))
  if (!sampled && length(given) > 0) inform("Ignored {.arg {given}}, as {.arg lengths} is NULL.")
  if (sampled && "mean_weight_lb" %in% names(harvest)) {
    inform(c("Mean weights come from {.arg lengths}, so {.arg harvest$mean_weight_lb} is not used.",
             i = "To use that column, give {.code lengths = NULL}."))
  }
}

# What a fish counts for in the core: the value of `curve` within a range of lengths, or else 0.
weighing <- function(curve, from_in = -Inf, to_in = Inf) {
  list(coefficient = curve[1], exponent = curve[2], from_in = from_in, to_in = to_in)
}

# Adds where the bootstrap may put an unseen large fish. The area gets one on average, most likely
# at the ports that add most to the variance: those with the most harvest for each fish measured.
# Under a slot, the `rule` of the sample, it comes from above the slot.
core_strata <- function(samples, harvest, sampled, rule) {
  strata <- as.list(samples$strata)
  first <- !duplicated(strata$stratum)
  represented <- rowsum(harvest, samples$sample)[strata$sample] * strata$share
  leverage <- (represented / pmax(rowsum(strata$count, strata$stratum)[strata$stratum], 1))^2
  strata$unseen_chance <- sampled * leverage / max(sum(leverage[first]), .Machine$double.xmin)
  upper_in <- if (!is.null(rule) && is.finite(rule$upper)) rule$upper else 0
  strata$unseen_from_cm <- rep(min(upper_in * cm_per_unit[["in"]], plausible_cm[2]), length(first))
  vctrs::new_data_frame(strata[c("sample", "stratum", "share", "length_cm", "count",
                                 "unseen_chance", "unseen_from_cm")])
}

# Matrices by subarea (rows) and option (columns).
project_season <- function(season) {
  results <- call_core(core_charter_project(season))
  subareas <- season$forecast$subarea
  row <- function(name) matrix(results[name, ], length(subareas))
  unscalable <- !is.finite(row("recent_scale")[, 1])
  if (any(unscalable)) {
    abort(c("{.arg lengths} has no fish in {.val {subareas[unscalable]}} that is legal under
             {.arg recent_rule}.", i = "Check the rule, or use {.arg borrow}."))
  }
  barren <- row("has_legal_fish") == 0
  if (any(barren)) {
    barren[, -which.max(colSums(barren) > 0)] <- FALSE
    abort(c("The sample for {.val {subareas[rowSums(barren) > 0]}} has no legal fish under the
             option {.val {season$options$option[colSums(barren) > 0]}}.",
            i = "Drop that option, or use another subarea's sample with {.arg borrow}."))
  }
  unknown <- !is.finite(row("released"))
  if (!season$sampled) {
    unknown[] <- season$second_share > 0
  } else if (any(unknown)) {
    warn("No fish sampled in {.val {subareas[rowSums(unknown) > 0]}} is legal as a second fish under
          {.val {season$options$option[colSums(unknown) > 0]}}, so releases are NA there.")
  }
  list(harvest = matrix(season$harvest, length(subareas)), yield = row("yield"),
       released = replace(row("released"), unknown, NA),
       released_weight = replace(row("released_weight"), unknown, NA),
       recent_scale = row("recent_scale"))
}

# Equation 4 puts every second fish at the limit, so a high limit makes them heavier than they were.
note_raised_yield <- function(season, yield) {
  if (!any(season$second_share > 0)) return(invisible())
  season$second_share[] <- 0
  without <- matrix(call_core(core_charter_project(season))["yield", ], nrow(yield))
  raised <- season$options$option[colSums(yield) > colSums(without) * (1 + 1e-9)]
  if (length(raised) > 0) {
    inform(c("The limit on the second fish projects more yield than no such limit, in
              {length(raised)} option{?s} from {.val {raised[1]}}.",
             i = "The method puts every second fish at the limit. {.code method = \"hybrid\"} does
                  not."))
  }
}

# The bootstrap of a charter season.

# With fewer fish than this in a sample, intervals cover less than they state.
fewest_fish <- 30

# Ports with shares W and n fish are worth 1 / sum(W^2 / n) fish of one sample.
too_few_fish <- function(strata) {
  fish <- rowsum(strata$count, strata$stratum)[match(strata$stratum, sort(unique(strata$stratum)))]
  worth <- 1 / rowsum(strata$share^2 * strata$count / fish^2, strata$sample)
  as.vector(round(worth) < fewest_fish)
}

bootstrap_season <- function(season, draws, seed, level, threads) {
  check_count(draws, min = 2)
  check_memory(16 * draws * (nrow(season$options) + threads), "Ask for fewer `draws`.")
  strata <- season$strata
  if (sum(strata$count) > 1e7) {
    abort("The counts of fish sum to {format_number(sum(strata$count))}, too many to resample. Give
           the fish measured, not expanded to the harvest.")
  }
  forecast <- season$forecast
  means <- sample_means(strata)[season$subareas$sample, ]
  few <- season$sampled & too_few_fish(strata)[season$subareas$sample]
  if (any(few)) {
    warn(c("{.arg lengths} has under {fewest_fish} fish for {.val {forecast$subarea[few]}}, allowing
            for the weights of ports, so the intervals and risks are too small.",
           i = "Use another subarea's sample with {.arg borrow}."))
  }
  yield <- forecast$harvest * means$mean_weight_lb
  season$harvest_error <- forecast_error(forecast, "harvest", yield)
  season$weight_error <- forecast_error(if (season$sampled) forecast["subarea"] else forecast,
                                        "mean_weight_lb", yield)
  drawn <- call_core(core_charter_bootstrap(season, draws, seed, level, threads))
  lost <- 1 - drawn$usable / draws
  if (any(lost > 0.01)) {
    warn(c("Up to {round(100 * max(lost))}% of the draws left a subarea with no legal fish, under
            {.val {season$options$option[lost > 0.01]}}.",
           i = "They are left out, so those intervals are too narrow."))
  }
  drawn$columns <- list(yield_lb_se = drawn$standard_error, yield_lower_lb = drawn$lower,
                        yield_upper_lb = drawn$upper)
  drawn
}

# The errors of the column `value`, as the core takes them. `yield` weighs the subareas.
forecast_error <- function(forecast, value, yield) {
  relative <- function(suffix) {
    share <- harvest_column(forecast, paste0(value, suffix)) / (forecast[[value]] %||% 1)
    pmin(pmax(share, -1e6), 1e6)
  }
  cv <- relative("_se")
  correlation <- harvest_column(forecast, correlation_column(value))
  # Forecasts stored by version 0.1.0 have only `years_compared`.
  stored <- !any(c("harvest_df", "mean_weight_lb_df") %in% names(forecast))
  column <- intersect(if (stored) "years_compared" else paste0(value, "_df"), names(forecast))[1]
  error <- list(kind = "lognormal", degrees_of_freedom = 0, cv = cv, correlation = correlation,
                mean = relative("_mean_error"))
  if (is.na(column) || all(cv == 0)) return(error)
  freedom <- check_column(forecast, column, "harvest", min = 1, infinite = TRUE)
  error$kind <- "student"
  error$degrees_of_freedom <- min(total_freedom(cv * yield, correlation, freedom), 1e6)
  error
}

# Satterthwaite's (1946) degrees of freedom for the variance of a total, V = C + sum(u), where C is
# the part common to the subareas and u are their own parts. Independent subareas of equal size pool
# their degrees of freedom, and subareas that move together have only those of one.
total_freedom <- function(error, correlation, freedom) {
  if (max(error) == 0) return(min(freedom))
  error <- error / max(error)
  common <- sum(sqrt(correlation) * error)^2
  own <- (1 - correlation) * error^2
  crossed <- if (sum(own) > 0) 2 * common * sum(own^2) / sum(own) else 0
  typical <- 1 / stats::weighted.mean(1 / freedom, error^2)
  typical * (common + sum(own))^2 / (common^2 + crossed + sum(own^2))
}
