# The checks that a production fit makes of itself. Each gives a sentence, or NULL.

production_problems <- function(fit) {
  c(one_way_trip = one_way_trip(fit$data),
    if (fit$method == "observation") {
      c(not_converged = if (!fit$converged) {
        sprintf("The fit did not converge from the best of %d starts: do not use its estimates.",
                fit$starts[["tried"]])
      },
      at_bound = estimates_at_bounds(fit),
      not_identified = other_exact_fits(fit),
      implausible = extreme_harvest(fit),
      residual_problems(fit))
    } else if (is.na(fit$estimates[["msy"]])) {
      c(implausible = paste("The regression has the wrong sign: it does not show fishing lowering",
                            "the CPUE of a stock that grows back, so it gives no MSY."))
    },
    poorly_determined = wide_msy_interval(fit))
}

# CPUE is smoothed first, so that one good year does not pass for a recovery.
one_way_trip <- function(data) {
  data <- data[!is.na(data$cpue), ]
  if (stats::sd(log(data$cpue)) < 1e-12) return(NULL)
  trend <- stats::lowess(data$year, log(data$cpue), f = max(1 / 3, 4 / nrow(data)), iter = 0)$y
  fall <- max(cummax(trend) - trend)
  rise <- max(trend - cummin(trend))
  if (stats::cor(data$year, data$cpue, method = "spearman") > -0.7 || rise > fall / 4) return(NULL)
  sprintf(paste("The data are a one-way trip: CPUE fell by about %.0f%% and has not recovered.",
                "A large, slow-growing stock and a small, productive one can both do that, so MSY",
                "is unreliable. Years of lower effort would tell them apart."),
          100 * (1 - exp(-fall)))
}

estimates_at_bounds <- function(fit) {
  spec <- fit$spec
  stuck <- spec$lower < spec$upper & pmin(fit$point - spec$lower, spec$upper - fit$point) < 1e-6
  if (!any(stuck)) return(NULL)
  paste0("The estimate is at a bound of the search for ",
         toString(sprintf("%s (%.3g)", names(fit$point), exp(fit$point))[stuck]),
         ". The results depend on that bound, and not on the data alone.")
}

# Under a constant harvest rate, for example, faster growth and harder fishing cancel exactly.
other_exact_fits <- function(fit) {
  if (fit$sigma > 1e-3) return(NULL)
  limits <- production_limits(fit, "k", 0.95)
  if (limits[2] < 1.5 * limits[1]) return(NULL)
  sprintf(paste("The model fits exactly, but as well with any k from %.3g to %.3g. The harvest",
                "rate must vary more for the data to tell these apart."), limits[1], limits[2])
}

# A small stock on the edge of collapse can trace almost any series, so such a fit is often best.
extreme_harvest <- function(fit) {
  rate <- fit$data$catch / fit$fitted$biomass
  if (max(rate) <= 2 / 3) return(NULL)
  sprintf(paste("The fit has the catch of %d taking %.0f%% of the stock. Unless that is credible,",
                "the fitted stock is too small and too productive, and the intervals too narrow."),
          fit$data$year[which.max(rate)], 100 * max(rate))
}

residual_problems <- function(fit) {
  if (fit$sigma < 1e-3) return(NULL)
  observed <- log(fit$data$cpue[!is.na(fit$data$cpue)])
  residuals <- observed - log(fit$fitted$predicted_cpue[!is.na(fit$data$cpue)])
  explained <- 1 - sum(residuals^2) / sum((observed - mean(observed))^2)
  correlation <- stats::acf(residuals, lag.max = 1, plot = FALSE)$acf[2]
  c(
    poor_fit = if (explained < 0.25) {
      sprintf(paste("The model explains only %.0f%% of the variation in CPUE, so either catches do",
                    "not drive CPUE, or the depletion in the first year is wrong."),
              100 * max(0, explained))
    },
    autocorrelated = if (correlation > stats::qnorm(0.99) / sqrt(length(residuals))) {
      sprintf(paste("The residuals run in streaks (autocorrelation %.2f): the model misses",
                    "something, such as a change in recruitment or catchability, and its intervals",
                    "are too narrow."), correlation)
    }
  )
}

wide_msy_interval <- function(fit) {
  limits <- production_limits(fit, "msy", 0.95)
  if (!isTRUE(limits[2] > 4 * limits[1])) return(NULL)
  sprintf("The data say little about MSY: its 95%% interval runs from %.3g to %s.", limits[1],
          if (is.finite(limits[2])) sprintf("%.3g", limits[2]) else "infinity")
}
