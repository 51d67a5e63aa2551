# The equilibrium and difference regressions. U is CPUE and E is effort.

# Schaefer: U = a + b E, so yield peaks at E = -a / 2b. Fox: log U = a + b E, and E = -1 / b.
fit_equilibrium <- function(data, fox) {
  check_enough_cpue(sum(!is.na(data$cpue)), 2)
  line <- regress(if (fox) log(data$cpue) else data$cpue, data["effort"])
  a <- line$coefficients[[1]]
  b <- line$coefficients[[2]]
  cpue_at <- function(effort) if (fox) exp(a + b * effort) else a + b * effort
  estimates <- c(r = NA, k = NA, q = NA, msy = NA, biomass_msy = NA, effort_msy = NA,
                 harvest_rate_msy = NA, intercept = a, slope = b)
  jacobian <- matrix(NA_real_, length(estimates), 2, dimnames = list(names(estimates), NULL))
  jacobian[c("intercept", "slope"), ] <- diag(2)
  if (b < 0) {
    effort <- if (fox) -1 / b else -a / (2 * b)
    msy <- effort * cpue_at(effort)
    estimates[c("msy", "effort_msy")] <- c(msy, effort)
    jacobian["msy", ] <- msy * c(if (fox) 1 else 2 / a, -1 / b)
    jacobian["effort_msy", ] <- effort * c(if (fox) 0 else 1 / a, -1 / b)
  }
  regression_parts(line, estimates, jacobian, NA_real_, cpue_at(data$effort))
}

# U[t + 1] / U[t] - 1 = a + b x[t] - q E[t]. Schaefer: x = U, a = r and b = -r / (q k).
# Fox: x = log U, a = r log(q k) and b = -r.
fit_difference <- function(data, fox) {
  change <- c(data$cpue[-1], NA) / data$cpue - 1
  check_enough_cpue(sum(!is.na(change)), 3, "year-to-year change")
  predictors <- data.frame(x = if (fox) log(data$cpue) else data$cpue, effort = data$effort)
  line <- regress(change, predictors)
  a <- line$coefficients[[1]]
  b <- line$coefficients[[2]]
  q <- -line$coefficients[[3]]
  r <- if (fox) -b else a
  k <- if (fox) exp(-a / b) / q else -a / (b * q)
  # Derivatives of the logs of r, k and q with respect to the three coefficients.
  derivatives <- if (fox) {
    rbind(c(0, 1 / b, 0), c(-1 / b, a / b^2, 1 / q), c(0, 0, -1 / q))
  } else {
    rbind(c(1 / a, 0, 0), c(1 / a, -1 / b, 1 / q), c(0, 0, -1 / q))
  }
  quantities <- production_quantities(fox)
  kept <- !names(quantities$offset) %in% c("depletion", "final_depletion")
  weights <- quantities$weights[kept, c("r", "k", "q")]
  logs <- if (all(is.finite(c(r, k, q)) & c(r, k, q) > 0)) log(c(r, k, q)) else rep(NA_real_, 3)
  estimates <- exp(quantities$offset[kept] + drop(weights %*% logs))
  next_cpue <- data$cpue * (1 + a + b * predictors$x - q * data$effort)
  regression_parts(line, estimates, estimates * weights %*% derivatives,
                   data$cpue / estimates[["q"]], c(NA, next_cpue[-nrow(data)]))
}

# A starting point for the observation-error fit, from the difference regression. After long, hard
# fishing, biomass is so sensitive to r and k that no grid of starts comes near the best fit. The
# regression does, and is exact for data without noise.
regression_guess <- function(data, fox) {
  line <- tryCatch(fit_difference(data, fox), halibut_error = function(error) NULL)
  if (is.null(line)) return(numeric())
  first <- line$fitted$biomass[!is.na(data$cpue)][1]
  guess <- log(c(line$estimates[c("r", "k", "q")], depletion = first / line$estimates[["k"]]))
  if (all(is.finite(guess))) guess else numeric()
}

regress <- function(response, predictors) {
  line <- stats::lm(response ~ ., data.frame(response, predictors), na.action = stats::na.omit)
  if (anyNA(line$coefficients)) {
    abort(c("CPUE and effort in {.arg data} do not vary enough for this regression.",
            i = "Try {.code method = \"observation\"}."))
  }
  line
}

regression_parts <- function(line, estimates, jacobian, biomass, predicted_cpue) {
  sigma <- stats::sigma(line)
  list(estimates = estimates,
       covariance = transform_covariance(sigma^2 * chol2inv(qr.R(line$qr)), jacobian),
       fitted = tibble::tibble(biomass, predicted_cpue), sigma = sigma,
       residual_df = line$df.residual, log_likelihood = stats::logLik(line), converged = TRUE)
}
