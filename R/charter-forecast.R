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
#' The standard error is the root of the chosen method's mean squared deviation, and the interval
#' uses Student's t on the years compared. The best of many methods is partly lucky, so both run a
#' little narrow.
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
#'   `value`, its standard error (that name with `_se`), `lower`, `upper`, `method`, `msd` and
#'   `years_compared`. A forecast of `harvest` also has `error_correlation`, the mean correlation of
#'   past errors between subareas (at least 0), and can go straight to [project_charter()].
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
  level <- check_number(level, above = 0, below = 1)
  series <- check_history(history, value, check_choice(gaps, c("refuse", "latest")))
  past <- vctrs::vec_rbind(!!!lapply(series, try_methods, methods))
  ahead <- past[past$chosen & is.na(past$observed), ]
  errors <- past[past$chosen & past$compared, ]
  years <- tabulate(match(errors$subarea, ahead$subarea), nrow(ahead))
  if (any(years < years_to_compare)) {
    warn("The history of {.val {ahead$subarea[years < years_to_compare]}} is too short to compare
          methods, so its standard error is rough or NA.")
  }
  reach <- stats::qt((1 + level) / 2, pmax(years, 1)) * sqrt(ahead$msd)
  result <- tibble::tibble(
    subarea = ahead$subarea, year = ahead$year,
    !!!stats::setNames(list(ahead$forecast, sqrt(ahead$msd)), paste0(value, c("", "_se"))),
    lower = pmax(ahead$forecast - reach, 0), upper = ahead$forecast + reach,
    method = ahead$method, msd = ahead$msd, years_compared = years
  )
  if (value == "harvest") result$error_correlation <- error_correlation(errors)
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

years_to_compare <- 3

years_needed <- c(naive = 1, average_2 = 2, average_3 = 3, average_4 = 4, average_5 = 5,
                  trend_3 = 3, trend_4 = 4, trend_5 = 5, trend_6 = 6, single_exponential = 3,
                  double_exponential = 4)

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

# Each competing method's forecast for every year of one subarea, and for the year after.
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
  # Differences within rounding are ties.
  best <- c(which(msd <= min(msd) + 1e-20 * mean(series$observed)^2), 1)[1]
  each <- function(values) rep(unname(values), each = size + 1)
  tibble::tibble(subarea = series$subarea[1], method = each(names(needed)),
                 year = rep(c(series$year, series$year[size] + 1), length(needed)),
                 observed = rep(observed, length(needed)), forecast = as.vector(forecasts),
                 compared = rep(compared, length(needed)),
                 msd = each(replace(msd, is.nan(msd), NA)),
                 chosen = each(seq_along(needed) == best))
}

# Element t is the forecast of year t from the years before it.
one_step_forecasts <- function(method, observed) {
  span <- years_needed[[method]]
  from_window <- function(weights) as.vector(stats::filter(observed, rev(weights), sides = 1))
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
  grid <- expand.grid(alpha = steps, beta = if (trending) c(0, rev(steps)) else 0)
  start <- 1 + trending
  level <- observed[start]
  trend <- observed[start] - observed[1]
  squares <- 0
  ahead <- rep(NA_real_, length(observed))
  for (year in seq_along(observed)[-seq_len(start)]) {
    error <- observed[year] - level - trend
    squares <- squares + error^2
    level <- level + trend + grid$alpha * error
    trend <- trend + grid$alpha * grid$beta * error
    ahead[year] <- (level + trend)[which.min(squares)]
  }
  ahead
}

# From errors scaled to a mean square of 1, the mean product over pairs of subareas in one year.
error_correlation <- function(errors) {
  errors <- errors[errors$msd > 0, ]
  if (nrow(errors) == 0) return(0)
  scaled <- (errors$observed - errors$forecast) / sqrt(errors$msd)
  sums <- rowsum(cbind(1, scaled, scaled^2), errors$year)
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
