# Confidence limits for a production fit.

# A matrix with the lower and upper limit of each of the coefficients `parm`.
production_limits <- function(fit, parm, level) {
  limits <- if (fit$method == "observation") {
    progress <- start_job("Profiling the likelihood", length(parm))
    t(vapply(parm, function(name) {
      on.exit(progress())
      profile_interval(name_points(fit), name, level)
    }, numeric(2)))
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
  fit$squares + max(fit$sigma, least_sigma)^2 * stats::qf(level, 1, fit$residual_df)
}

# Data without noise are given this much, so that a profile can follow a ridge of exact fits.
least_sigma <- 1e-4

# Follows the likelihood profile of a coefficient down (`side` -1) or up (1) to the cutoff, and
# gives the end points as columns. The likelihood may have several maxima that the data do not
# reject, and on a ridge it has many, so the profile starts from the best two and the farthest out.
profile_points <- function(fit, weights, side, level) {
  cutoff <- profile_cutoff(fit, level)
  accepted <- which(fit$ends$squares <= cutoff)
  accepted <- accepted[order(fit$ends$squares[accepted])]
  maxima <- cbind(fit$point, fit$ends$points[, accepted, drop = FALSE])
  maxima <- maxima[, !duplicated(t(round(maxima, 1))), drop = FALSE]
  reach <- side * drop(weights %*% apply(maxima, 2, with_final_depletion, fit$spec))
  followed <- unique(c(utils::head(seq_along(reach), 2), which.max(reach)))
  apply(maxima[, followed, drop = FALSE], 2, function(point) {
    call_core(core_production_limit(fit$spec, point, weights, side, cutoff))
  })
}

profile_interval <- function(fit, name, level) {
  weights <- production_quantities(fit$spec$fox)$weights[name, ]
  vapply(c(-1, 1), function(side) {
    points <- profile_points(fit, weights, side, level)
    # The bounds on small r and large k only stand in for 0 and infinity. As k grows, q shrinks.
    no_growth <- any(points["r", ] < fit$spec$lower[["r"]] + 1e-6) && side * weights[["r"]] < 0
    no_ceiling <- any(points["k", ] > fit$spec$upper[["k"]] - 1e-6) &&
      side * (weights[["k"]] - weights[["q"]]) > 0
    if (no_growth || no_ceiling) return(exp(side * Inf))
    values <- apply(points, 2, function(point) production_coefficients(fit$spec, point)[[name]])
    side * max(side * values)
  }, 0)
}

# Points on the edge of the confidence region: the ends of the profiles of each coefficient and of
# the last year's biomass. The region is long and curved, so its sides are traced too, at values of
# r between the ends.
edge_points <- function(fit, level) {
  quantities <- production_quantities(fit$spec$fox)$weights
  last_year <- rbind(quantities["final_depletion", ],
                     quantities["final_depletion", ] + quantities["k", ])
  both_ends <- function(weights, find) {
    do.call(cbind, lapply(seq_len(nrow(weights)), function(row) {
      cbind(find(weights[row, ], -1), find(weights[row, ], 1))
    }))
  }
  profiled <- unique(rbind(quantities, last_year))
  between <- stats::plogis(seq(-4, 4, by = 0.4))
  progress <- start_job("Profiling the likelihood", 2 * nrow(profiled) + length(between))
  ends <- both_ends(profiled, function(weights, side) {
    on.exit(progress())
    profile_points(fit, weights, side, level)
  })
  cutoff <- profile_cutoff(fit, level)
  growth <- exp(range(ends["r", ]))
  sides <- lapply(log(growth[1] + diff(growth) * between), function(r) {
    on.exit(progress())
    spec <- fit$spec
    spec$lower[["r"]] <- spec$upper[["r"]] <- r
    held <- call_core(core_fit_production(spec))
    if (min(held$squares) > cutoff) return(NULL)
    both_ends(last_year, function(weights, side) {
      core_production_limit(spec, held$points[, which.min(held$squares)], weights, side, cutoff)
    })
  })
  do.call(cbind, c(list(ends), sides))
}
