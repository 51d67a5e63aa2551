# Means, spreads and their errors.

nan_as_na <- function(x) replace(x, is.nan(x), NA_real_)

# The mean of independent replicates, and its standard error.
mean_and_error <- function(values) {
  if (anyNA(values)) return(c(NA_real_, NA_real_))
  centre <- mean(values)
  nan_as_na(c(centre, sqrt(sum((values - centre)^2) / (length(values) - 1) / length(values))))
}

# Two standard errors; nothing where there is no estimate of them.
error_bar <- function(se) ifelse(is.na(se), 0, 2 * se)

# A quantile is the first value whose cumulative weight reaches it. Where that weight equals it
# exactly, it is halfway to the next value, as for the median of an even number.
weighted_spread <- function(values, weights, level) {
  quantiles <- rep(NA_real_, 3)
  mean <- NA_real_
  if (length(values) > 0) {
    mean <- stats::weighted.mean(values, weights)
    below <- cumsum(proportions(weights[order(values)]))
    at <- function(shares) sort(values)[pmin(length(values), findInterval(shares, below) + 1)]
    shares <- 0.5 + c(-level, 0, level) / 2
    quantiles <- (at(shares - 1e-12) + at(shares + 1e-12)) / 2
  }
  c(mean = mean, lower = quantiles[1], median = quantiles[2], upper = quantiles[3],
    reached = sum(weights))
}
