# Forecasts of next season's harvest.

#' Forecast next season's harvest or mean weight
#'
#' Runs simple time series methods back over each subarea's history, and forecasts with the one
#' whose one-step-ahead forecasts had the lowest mean squared deviation (Meyer 2012, section 3.1).
#'
#' | Method | Forecast | Years needed |
#' |---|---|---|
#' | `naive` | The last value | 1 |
#' | `average_2` to `average_5` | The mean of so many years | 2 to 5 |
#' | `trend_3` to `trend_6` | A straight line through so many years | 3 to 6 |
#' | `single_exponential` | A smoothed level | 3 |
#' | `double_exponential` | Holt's smoothed level and trend | 4 |
#'
#' Every past forecast uses only the years before it, even to choose its smoothing constants. None
#' is below zero. The methods are compared on the same years, and a tie goes to the one higher in
#' the table. A method competes only if it leaves three years for the comparison; when none does,
#' the one that needs the fewest years is used, with a warning.
#'
#' # Uncertainty
#'
#' The best of many methods is partly lucky, so its own deviation understates its error. The whole
#' choice is therefore repeated in each past year: the method that had done best until then
#' forecasts that year. The interval is Student's prediction interval for one more such error.
#'
#' Forecasts tend to lag behind a harvest that grows or falls, so the interval is centred on the
#' forecast plus the mean past error, and the standard error allows for estimating that mean. The
#' forecast itself is not adjusted. Each error is weighted by the years of history behind it,
#' because the later forecasts are more like the present one. `vignette("charter-yield")` reports a
#' simulation study of the intervals.
#'
#' Where only one method competes, it is taken to be unbiased. The standard error is then the root
#' mean square of its errors, with a degree of freedom for each.
#'
#' @param history `subarea`, `year` and the column named by `value`. All subareas end in one year.
#' @param value The column to forecast, such as `"mean_weight_lb"`.
#' @param methods The methods to compare; `NULL` means all.
#' @param level The coverage of the interval.
#' @param gaps What to do about a year that is absent or `NA`: `"refuse"`, or use only the
#'   `"latest"` unbroken run of years.
#' @param forecast,object A result of `forecast_harvest()`.
#' @param ... Not used.
#' @return A `halibut_forecast`: a tibble with `subarea`, `year`, the forecast under the name in
#'   `value`, its standard error (that name with `_se`), `lower`, `upper`, `method`, its mean
#'   squared deviation `msd`, and `years_compared`. Then come the mean correlation of past errors
#'   between subareas, which is at least 0 (`error_correlation` for `harvest`, or else the name with
#'   `_correlation`), the degrees of freedom (the name with `_df`), and the mean of observed less
#'   forecast (the name with `_mean_error`). A forecast of `harvest` can go straight to
#'   [project_charter()]; keep all its columns.
#'
#'   `past_forecasts()` gives a tibble with `subarea`, `method`, `year`, `observed`, `forecast`,
#'   whether the year was `compared`, and the method's `msd`. `autoplot()` draws them: by default,
#'   the naive and the chosen method.
#' @inherit max_size references
#' @examples
#' history <- read_series(system.file("extdata", "example_history.csv", package = "halibut"))
#' forecast <- forecast_harvest(history)
#' forecast
#' autoplot(forecast)
#' forecast_harvest(history, "mean_weight_lb", methods = c("naive", "average_3"))
#' @export
forecast_harvest <- function(history, value = "harvest", methods = NULL, level = 0.95,
                             gaps = c("refuse", "latest")) {
  value <- check_string(value)
  if (value %in% c("subarea", "year", "lower", "upper", "method", "msd", "years_compared")) {
    abort("{.arg value} cannot be {.val {value}}: name the column to forecast.")
  }
  methods <- check_methods(methods)
  level <- check_level(level)
  series <- check_history(history, value, check_choice(gaps, c("refuse", "latest")))
  tried <- lapply(series, try_methods, methods)
  past <- vctrs::vec_rbind(!!!lapply(tried, `[[`, "past"))
  ahead <- past[past$chosen & is.na(past$observed), ]
  years <- tabulate(match(past$subarea[past$chosen & past$compared], ahead$subarea), nrow(ahead))
  if (any(years < years_to_compare)) {
    warn("The history of {.val {ahead$subarea[years < years_to_compare]}} is too short to compare
          methods, so its standard error is rough or NA.")
  }
  errors <- lapply(tried, `[[`, "errors")
  part <- function(name) vapply(errors, `[[`, 0, name)
  standard_error <- part("standard_error")
  centre <- ahead$forecast + part("mean")
  reach <- stats::qt((1 + level) / 2, pmax(part("freedom"), 1)) * standard_error
  result <- rlang::list2(
    subarea = ahead$subarea, year = ahead$year,
    !!!stats::setNames(list(ahead$forecast, standard_error), paste0(value, c("", "_se"))),
    lower = pmax(centre - reach, 0), upper = pmax(centre + reach, 0),
    method = ahead$method, msd = ahead$msd, years_compared = years
  )
  correlation <- error_correlation(lapply(errors, `[[`, "residuals"))
  result[[correlation_column(value)]] <- rep(correlation, nrow(ahead))
  result[[paste0(value, "_df")]] <- part("freedom")
  result[[paste0(value, "_mean_error")]] <- part("mean")
  tibble::new_tibble(result, past = past, value = value, level = level, class = "halibut_forecast")
}

#' @rdname forecast_harvest
#' @export
past_forecasts <- function(forecast) {
  check_class(forecast, "halibut_forecast", "forecast_harvest")
  past <- attr(forecast, "past")
  if (is.null(past) || !"subarea" %in% names(forecast)) {
    abort("{.arg forecast} has lost its history or its subareas. Use it with all its columns.")
  }
  past[past$subarea %in% forecast$subarea & !is.na(past$forecast), names(past) != "chosen"]
}

check_methods <- function(methods) {
  if (is.null(methods)) return(names(years_needed))
  if (!is.character(methods) || length(methods) == 0) {
    abort("{.arg methods} must be some of {.val {names(years_needed)}}, not {describe(methods)}.")
  }
  intersect(names(years_needed), vapply(methods, check_choice, "", names(years_needed), "methods"))
}

# A table for each subarea, of unbroken years in order.
check_history <- function(history, value, gaps) {
  rows <- with_subarea(check_table(history, c("year", value), "subarea"))
  rows <- data.frame(
    subarea = one_spelling(check_labels(rows, "subarea", "history")),
    year = check_column(rows, "year", "history", min = 0, max = 9999, whole = TRUE),
    observed = check_column(rows, value, "history", min = 0, max = 1e12, allow_na = TRUE)
  )
  check_unique(rows, c("subarea", "year"), "history")
  rows <- rows[order(label_key(rows$subarea), rows$year, method = "radix"), ]
  last <- max(rows$year)
  lapply(unname(split(rows, in_order(rows$subarea))), function(own) {
    known <- own$year[!is.na(own$observed)]
    absent <- setdiff(seq(min(known, last), last), known)
    if (last %in% absent) {
      abort("{.arg history} is missing {last}, its last year, for {.val {own$subarea[1]}}. Add an
             estimate, or forecast that subarea apart.")
    }
    if (length(absent) > 0 && gaps == "refuse") {
      abort(c("{.arg history} is missing {toString(absent, 40)} for {.val {own$subarea[1]}}.",
              i = "Fill the gap, or use the years since with {.code gaps = \"latest\"}."))
    }
    own[own$year > max(absent, min(known) - 1), ]
  })
}

correlation_column <- function(value) {
  ifelse(value == "harvest", "error_correlation", paste0(value, "_correlation"))
}

# From errors scaled to a mean square of 1, the mean product over pairs of subareas in one year.
# Every subarea's errors end in the same year.
error_correlation <- function(errors) {
  size <- vapply(errors, function(own) sqrt(mean(own^2)), 0)
  varies <- which(size > 0)
  if (length(varies) == 0) return(0)
  scaled <- unlist(Map(`/`, errors[varies], size[varies]))
  years_ago <- unlist(lapply(errors[varies], function(own) rev(seq_along(own))))
  sums <- rowsum(cbind(1, scaled, scaled^2), years_ago)
  pairs <- sum(sums[, 1] * (sums[, 1] - 1))
  if (pairs == 0) 0 else min(max(sum(sums[, 2]^2 - sums[, 3]) / pairs, 0), 1)
}

#' @export
tbl_sum.halibut_forecast <- function(x, ...) {
  value <- attr(x, "value") %||% "value"
  c(Forecast = paste0(value, if (value == "harvest") " (fish)", " by subarea"),
    Total = if (value == "harvest" && is.numeric(x[["harvest"]])) {
      paste(format_number(round(sum(x$harvest)), 9), "fish")
    },
    Interval = if (!is.null(attr(x, "level"))) paste0(100 * attr(x, "level"), "%"))
}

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
    compared = rep(compared, length(needed)), msd = each(nan_as_na(msd)),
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
