# The measure that tune_policy() aims at, and its value in one trial.

# The `thresholds` and `spr_limit` that a run needs in order to give `measure`.
levels_for <- function(measure) {
  levels <- list(thresholds = default_thresholds, spr_limit = default_spr_limit)
  level <- measure_level(measure)
  if (is.null(level)) return(levels)
  is_spr <- startsWith(measure, "spr")
  highest <- if (is_spr) 1 else 2
  if (!isTRUE(level >= 1e-4 && level <= highest)) {
    abort("{.arg measure} is {.val {measure}}, but its name must end in a percentage from 0.01 to
           {100 * highest}.")
  }
  replace(levels, if (is_spr) "spr_limit" else "thresholds", level)
}

check_tuned_quantile <- function(quantile, measure) {
  if (is.null(quantile)) return(NULL)
  if (!has_quantiles(measure)) {
    abort("{.val {measure}} is one risk for all replicates together: leave {.arg quantile} out.")
  }
  check_number(quantile, above = 0, below = 1)
}

# The value and its standard error. States share their random numbers, so for a mean they are
# averaged within each replicate. For a quantile, their mean error is an upper bound.
mean_over_states <- function(run, measure, directed, psc, quantile) {
  total <- 0
  for (result in run$results) {
    roles <- fleet_roles(run$policies, result, directed, psc)
    measures <- scenario_measures(run, result, roles)
    values <- measures$values(locate_measure(measures$keys, measure, "measure"))
    total <- total + if (is.null(quantile)) values else quantile_and_error(values, quantile)
  }
  mean <- total / length(run$results)
  if (is.null(quantile)) mean_and_error(mean) else mean
}

# The share of n values below a quantile has a standard error of sqrt(p (1 - p) / n). The slope of
# the quantiles, over two such errors on each side, turns that into the quantile's own.
quantile_and_error <- function(values, probability) {
  if (anyNA(values)) return(c(NA_real_, NA_real_))
  error <- sqrt(probability * (1 - probability) / length(values))
  ends <- pmin(pmax(probability + c(-2, 2) * error, 0), 1)
  found <- stats::quantile(values, c(probability, ends), names = FALSE)
  c(found[1], if (length(values) > 1) error * diff(found[-1]) / diff(ends) else NA)
}
