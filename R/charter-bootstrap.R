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
  weight <- means$mean_weight_lb
  season$harvest_error <- forecast_error(forecast, "harvest", weight)
  weights <- if (season$sampled) data.frame(mean_weight_lb = weight) else forecast
  season$weight_error <- forecast_error(weights, "mean_weight_lb", forecast$harvest,
                                        unit = weights$mean_weight_lb)
  progress <- start_job("Resampling the season", 2)
  drawn <- call_core(core_charter_bootstrap(season, draws, seed, level, threads, progress))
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

# The column `value` and its errors, in multiples of `unit`, as the core takes them. A subarea's
# yield is its value times `multiplier`.
forecast_error <- function(forecast, value, multiplier, unit = 1) {
  amount <- function(suffix) harvest_column(forecast, paste0(value, suffix))
  standard_error <- amount("_se")
  correlation <- harvest_column(forecast, correlation_column(value))
  # Older stored forecasts have only `years_compared`.
  stored <- !any(c("harvest_df", "mean_weight_lb_df") %in% names(forecast))
  column <- intersect(if (stored) "years_compared" else paste0(value, "_df"), names(forecast))[1]
  error <- list(kind = "lognormal", degrees_of_freedom = 0, forecast = amount("") / unit,
                standard_error = standard_error / unit, correlation = correlation,
                mean = amount("_mean_error") / unit)
  if (is.na(column) || all(standard_error == 0)) return(error)
  freedom <- check_column(forecast, column, "harvest", min = 1, infinite = TRUE)
  error$kind <- "student"
  total <- total_freedom(standard_error * multiplier, correlation, freedom)
  error$degrees_of_freedom <- min(total, 1e6)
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

# A subarea forecast at 0 adds nothing to a yield, but adds to its error. `work(uncertain)` takes in
# such subareas if `uncertain`. One with no recent harvest may well lack a sample or a logbook, and
# the rest is then still worth having.
with_uncertain_subareas <- function(harvest, work) {
  rlang::try_fetch(work(TRUE), halibut_error = function(error) {
    rows <- tryCatch(without_notices(check_harvest(harvest, uncertain = TRUE)),
                     halibut_error = function(error) NULL)
    idle <- rows$harvest == 0
    if (!any(idle) || all(idle)) return(rlang::zap())
    result <- work(FALSE)
    warn("The error of {.val {rows$subarea[idle]}}, forecast at 0, is left out, so the uncertainty
          is too small.", parent = error)
    result
  })
}
