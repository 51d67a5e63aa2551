# The time series methods of forecast_harvest(), and the choice among them.

years_to_compare <- 3

years_needed <- c(naive = 1, average_2 = 2, average_3 = 3, average_4 = 4, average_5 = 5,
                  trend_3 = 3, trend_4 = 4, trend_5 = 5, trend_6 = 6, single_exponential = 3,
                  double_exponential = 4)

# Each competing method's forecast for every year of one subarea, and for the year after, as
# `past`; and the `errors` of choosing among them.
try_methods <- function(series, methods) {
  size <- nrow(series)
  needed <- years_needed[methods]
  if (min(needed) > size) {
    abort("{.arg history} has {size} year{?s} for {.val {series$subarea[1]}}, but {.arg methods}
           need at least {min(needed)}. Add {.val naive}.")
  }
  competing <- needed <= size - years_to_compare
  needed <- if (any(competing)) needed[competing] else needed[which.min(needed)]
  observed <- c(series$observed, NA)
  compared <- seq_along(observed) > max(needed) & !is.na(observed)
  forecasts <- vapply(names(needed), one_step_forecasts, observed, series$observed)
  msd <- colMeans((forecasts - observed)[compared, , drop = FALSE]^2)
  best <- best_method(msd, series$observed)
  each <- function(values) rep(unname(values), each = size + 1)
  past <- tibble::new_tibble(list(
    subarea = rep(series$subarea[1], length(forecasts)), method = each(names(needed)),
    year = rep(c(series$year, series$year[size] + 1), length(needed)),
    observed = rep(observed, length(needed)), forecast = as.vector(forecasts),
    compared = rep(compared, length(needed)), msd = each(replace(msd, is.nan(msd), NA)),
    chosen = each(seq_along(needed) == best)
  ))
  errors <- errors_of_choosing(forecasts, series$observed, needed)
  list(past = past, errors = next_error(errors, series$observed, length(needed) > 1))
}

# Student's t for the next error, from the past ones. With weights w that sum to 1, they are worth
# n = 1 / sum(w^2) errors (Kish 1965), and the prediction interval is
#   mean +- t(n - 1) s sqrt(1 + 1 / n),  where s^2 = sum(w (error - mean)^2) n / (n - 1).
# Errors that are all alike give no s, so they are taken about 0, as those of a single method are.
next_error <- function(errors, observed, chosen) {
  count <- length(errors)
  if (!chosen || diff(range(errors)) <= 1e-10 * mean(observed)) {
    return(list(mean = 0, standard_error = if (count > 0) sqrt(mean(errors^2)) else NA_real_,
                freedom = count, residuals = errors))
  }
  weights <- proportions(length(observed) - rev(seq_len(count)))
  worth <- 1 / sum(weights^2)
  centre <- sum(weights * errors)
  residuals <- sqrt(weights) * (errors - centre)
  list(mean = centre, standard_error = sqrt(sum(residuals^2) * (worth + 1) / (worth - 1)),
       freedom = worth - 1, residuals = residuals)
}

# The first method with the lowest mean squared deviation. Differences within rounding are ties.
best_method <- function(msd, observed) c(which(msd <= min(msd) + 1e-20 * mean(observed)^2), 1)[1]

# Each year's error under the method that had done best before that year. No year helps to choose
# the method that forecasts it, so these errors include the cost of choosing.
errors_of_choosing <- function(forecasts, observed, needed) {
  errors <- observed - forecasts[seq_along(observed), , drop = FALSE]
  vapply(which(seq_along(observed) > min(needed)), function(year) {
    tested <- which(needed < year - 1)
    if (length(tested) == 0) return(errors[year, which.min(needed)])
    before <- seq(max(needed[tested]) + 1, year - 1)
    errors[year, tested[best_method(colMeans(errors[before, tested, drop = FALSE]^2), observed)]]
  }, 0)
}

# Element t is the forecast of year t from the years before it.
one_step_forecasts <- function(method, observed) {
  span <- years_needed[[method]]
  from_window <- function(weights) {
    c(rep(NA, span - 1), stats::embed(observed, span) %*% rev(weights))
  }
  centred <- seq_len(span) - (span + 1) / 2
  ahead <- switch(sub("_[0-9]$", "", method),
    naive = observed,
    average = from_window(rep(1 / span, span)),
    trend = from_window(1 / span + centred * (span + 1) / 2 / sum(centred^2)),
    single_exponential = smooth_exponentially(observed, FALSE),
    double_exponential = smooth_exponentially(observed, TRUE)
  )
  c(NA, replace(pmax(ahead, 0), seq_len(span - 1), NA))
}

# Element t is the forecast made in year t, with the constants that had done best up to then. All
# constants on a grid run side by side:
#   level = forecast + alpha error,  trend = trend + alpha beta error.
smooth_exponentially <- function(observed, trending) {
  steps <- seq(1, 0.02, by = -0.02)
  beta <- rep(if (trending) c(0, rev(steps)) else 0, each = length(steps))
  alpha <- rep_len(steps, length(beta))
  start <- 1 + trending
  level <- observed[start]
  trend <- observed[start] - observed[1]
  squares <- 0
  ahead <- rep(NA_real_, length(observed))
  for (year in seq_along(observed)[-seq_len(start)]) {
    error <- observed[year] - level - trend
    squares <- squares + error^2
    level <- level + trend + alpha * error
    trend <- trend + alpha * beta * error
    ahead[year] <- (level + trend)[which.min(squares)]
  }
  ahead
}
