# Confidence limits for a production fit.

# A matrix with the lower and upper limit of each of the coefficients `parm`.
production_limits <- function(fit, parm, level) {
  limits <- if (fit$method == "observation") {
    t(vapply(parm, function(name) profile_interval(fit, name, level), numeric(2)))
  } else {
    wald_limits(fit, parm, level)
  }
  interval_matrix(limits[, 1], limits[, 2], parm, level)
}

# On the log scale, except for the regression line's own coefficients.
wald_limits <- function(fit, parm, level) {
  estimates <- fit$estimates[parm]
  margin <- outer(sqrt(diag(fit$covariance))[parm],
                  c(-1, 1) * stats::qt((1 + level) / 2, fit$residual_df))
  limits <- estimates * exp(margin / estimates)
  linear <- parm %in% c("intercept", "slope")
  limits[linear, ] <- (estimates + margin)[linear, ]
  limits
}

# The sum of squares that an F test just rejects. The chi-squared cutoff would cover too seldom in
# series as short as these.
profile_cutoff <- function(fit, level) {
  fit$squares * (1 + stats::qf(level, 1, fit$residual_df) / fit$residual_df)
}

# The points, one a column, where the profile of a weighted sum ends on one side: one from each
# distinct maximum that the data do not reject.
profile_points <- function(fit, weights, side, level) {
  cutoff <- profile_cutoff(fit, level)
  accepted <- which(fit$ends$squares <= cutoff)
  accepted <- accepted[order(fit$ends$squares[accepted])]
  maxima <- cbind(fit$point, fit$ends$points[, accepted, drop = FALSE])
  maxima <- maxima[, !duplicated(t(round(maxima, 1))), drop = FALSE]
  apply(maxima, 2, function(point) {
    call_core(core_production_limit(fit$spec, point, weights, side, cutoff))
  })
}

profile_interval <- function(fit, name, level) {
  weights <- production_quantities(fit$spec$fox)$weights[name, ]
  vapply(c(-1, 1), function(side) {
    points <- profile_points(fit, weights, side, level)
    # The bounds on small r and large k only stand in for 0 and infinity. As k grows, q shrinks.
    no_growth <- any(points[1, ] < fit$spec$lower[1] + 1e-6) && side * weights[1] < 0
    no_ceiling <- any(points[2, ] > fit$spec$upper[2] - 1e-6) &&
      side * (weights[2] - weights[3]) > 0
    if (no_growth || no_ceiling) return(exp(side * Inf))
    values <- apply(points, 2, function(point) production_coefficients(fit$spec, point)[[name]])
    side * max(side * values)
  }, 0)
}

# Points on the edge of the confidence region: the ends of the profiles of each coefficient and of
# the last year's biomass.
edge_points <- function(fit, level) {
  weights <- unique(rbind(production_quantities(fit$spec$fox)$weights, c(0, 1, 0, 0, 1)))
  do.call(cbind, lapply(seq_len(nrow(weights)), function(row) {
    cbind(profile_points(fit, weights[row, ], -1, level),
          profile_points(fit, weights[row, ], 1, level))
  }))
}
