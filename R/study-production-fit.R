# Fitting a surplus production model.

#' Fit a surplus production model to catch and CPUE
#'
#' Estimates the maximum sustainable yield (MSY), and the effort and harvest rate that take it, for
#' a closed stock whose biomass follows
#' \deqn{B_{t+1} = B_t + P(B_t) - C_t,}{B[t+1] = B[t] + P(B[t]) - C[t],}
#' with CPUE equal to `q` times the biomass at the start of the year.
#'
#' | `model` | Production | MSY | Biomass at MSY | Harvest rate at MSY |
#' |---|---|---|---|---|
#' | `"schaefer"` | `r*B*(1 - B/k)` | `r*k/4` | `k/2` | `r/2` |
#' | `"fox"` | `r*B*log(k/B)` | `r*k/exp(1)` | `k/exp(1)` | `r` |
#'
#' @section Methods of fitting:
#' * `"observation"` takes the dynamics as exact and the error of CPUE as lognormal. The search
#'   begins from up to 25 starts, or 73 when depletion is estimated. It keeps `r` between 0.001 and
#'   2, `k` below 1,000 times the summed catch, and an estimated depletion between 0.01 and 1.5.
#' * `"equilibrium"` regresses CPUE (its logarithm for Fox) on effort, as if the stock were at
#'   equilibrium in every year. It overstates the MSY of a declining stock, and cannot give `r`, `k`
#'   or `q`.
#' * `"difference"` regresses the relative change in CPUE to the next year on CPUE (its logarithm
#'   for Fox) and effort. Error in CPUE biases it.
#'
#' The two regressions are for comparison with older work.
#'
#' @section Warnings:
#' One warning, of class `halibut_warning`, lists the reasons to doubt the fit. They are also kept
#' in `fit$problems`, and are printed with the fit. Each adds a class to the warning, such as
#' `halibut_one_way_trip`:
#'
#' | Name | Meaning |
#' |---|---|
#' | `one_way_trip` | CPUE fell steadily, and never regained a quarter of the fall |
#' | `not_converged` | The best search stopped short of a maximum |
#' | `at_bound` | An estimate is at a limit of the search |
#' | `not_identified` | Stocks of very different sizes all fit the data exactly |
#' | `poorly_determined` | The 95% interval of MSY spans more than a factor of 4 |
#' | `poor_fit` | The model explains less than a quarter of the variation in log CPUE |
#' | `autocorrelated` | Residuals run in streaks, so the intervals are too narrow |
#' | `implausible` | A catch takes over 2/3 of the stock, or a regression has the wrong sign |
#'
#' @param data A data frame with `year`, `catch` and `cpue`, one row for every year. `cpue` is `NA`
#'   in years without it. Biomass and MSY come in the unit of `catch`, and effort in that of
#'   `catch / cpue`.
#' @param model The shape of the production curve.
#' @param method How to fit it; see below.
#' @param depletion Biomass in the first year as a share of `k`, or `"estimate"`. Only for
#'   `method = "observation"`.
#' @return A `halibut_production_fit`, with the [usual methods][production_fit_methods].
#' @references Hare, S. R. (2005). Investigation of the role of fishing in the Area 4C CPUE decline.
#'   *IPHC Report of Assessment and Research Activities 2004*.
#' @seealso `vignette("area-4c")`
#' @examples
#' # A one-way trip, so each of these warns
#' fit <- fit_production(area4c_data())
#' summary(fit)
#' coef(fit_production(area4c_data(), method = "equilibrium"))
#' @export
fit_production <- function(data, model = c("schaefer", "fox"),
                           method = c("observation", "equilibrium", "difference"), depletion = 1) {
  data <- check_production_data(data)
  model <- check_choice(model, c("schaefer", "fox"))
  method <- check_choice(method, c("observation", "equilibrium", "difference"))
  if (is.character(depletion)) {
    check_choice(depletion, "estimate")
  } else {
    depletion <- check_number(depletion, min = depletion_bounds[1], max = depletion_bounds[2])
  }
  if (method != "observation" && depletion != 1) {
    abort("{.arg depletion} is only used by {.code method = \"observation\"}; leave it out.")
  }
  parts <- switch(method,
                  observation = fit_observation_error(data, model == "fox", depletion),
                  equilibrium = fit_equilibrium(data, model == "fox"),
                  difference = fit_difference(data, model == "fox"))
  fit <- structure(c(list(data = data, model = model, method = method), parts),
                   class = "halibut_production_fit")
  fit$problems <- production_problems(fit)
  warn_of_problems(fit$problems)
  fit
}

depletion_bounds <- c(0.01, 1.5)

# A "point" holds the logarithms of these, by name.
production_parameters <- c("r", "k", "q", "depletion")

# Older saved fits hold their points without names.
name_points <- function(fit) {
  names(fit$point) <- names(fit$spec$lower) <- names(fit$spec$upper) <- production_parameters
  if (length(fit$spec$guess) > 0) names(fit$spec$guess) <- production_parameters
  rownames(fit$ends$points) <- production_parameters
  fit
}

# The log of each coefficient is `offset` plus `weights` times the logs of r, k, q, the first
# depletion and the last.
production_quantities <- function(fox) {
  peak <- core_production_peak(fox)
  rate <- peak[["yield"]] / peak[["biomass"]]
  table <- rbind(
    r = c(1, 1, 0, 0, 0, 0),
    k = c(1, 0, 1, 0, 0, 0),
    q = c(1, 0, 0, 1, 0, 0),
    msy = c(peak[["yield"]], 1, 1, 0, 0, 0),
    biomass_msy = c(peak[["biomass"]], 0, 1, 0, 0, 0),
    effort_msy = c(rate, 1, 0, -1, 0, 0),
    harvest_rate_msy = c(rate, 1, 0, 0, 0, 0),
    depletion = c(1, 0, 0, 0, 1, 0),
    final_depletion = c(1, 0, 0, 0, 0, 1)
  )
  colnames(table) <- c("factor", production_parameters, "final_depletion")
  list(offset = log(table[, "factor"]), weights = table[, -1])
}

production_coefficients <- function(spec, point) {
  quantities <- production_quantities(spec$fox)
  exp(quantities$offset + drop(quantities$weights %*% with_final_depletion(point, spec)))
}

with_final_depletion <- function(point, spec) {
  relative <- core_relative_biomass(spec$fox, point, spec$catch)
  c(point, final_depletion = log(relative[length(spec$catch)]))
}

fit_observation_error <- function(data, fox, depletion) {
  depletion <- if (is.character(depletion)) depletion_bounds else rep(unname(depletion), 2)
  spec <- list(fox = fox, catch = data$catch, log_cpue = log(data$cpue),
               lower = log(c(r = 0.001, k = max(data$catch) / 2, q = 0, depletion = depletion[1])),
               upper = log(c(r = 2, k = 1000 * sum(data$catch), q = Inf, depletion = depletion[2])),
               guess = regression_guess(data, fox))
  free <- spec$lower < spec$upper
  observations <- sum(!is.na(data$cpue))
  check_enough_cpue(observations, sum(free))

  ends <- call_core(core_fit_production(spec))
  # Searches whose sum of squares equals the best, to rounding, found the same maximum.
  level <- ends$squares <= min(ends$squares) * (1 + 1e-6) + 1e-20
  best <- order(!(level & ends$converged), ends$squares)[1]
  point <- ends$points[, best]
  squares <- ends$squares[best]
  residual_df <- observations - sum(free)
  estimates <- production_coefficients(spec, point)
  biomass <- estimates[["k"]] * core_relative_biomass(fox, point, data$catch)[seq_len(nrow(data))]

  local <- core_production_curvature(spec, point)
  jacobian <- production_quantities(fox)$weights %*% rbind(diag(4), local$final_derivatives)
  information <- local$hessian[free, free] / 2
  inverse <- tryCatch(solve(information), error = function(error) information * NA)
  list(estimates = estimates,
       covariance = transform_covariance(inverse * squares / residual_df,
                                         estimates * jacobian[, free]),
       fitted = tibble::tibble(biomass, predicted_cpue = estimates[["q"]] * biomass),
       sigma = sqrt(squares / residual_df), residual_df = residual_df,
       log_likelihood = new_log_lik(
         -observations / 2 * (log(2 * pi * squares / observations) + 1) -
           sum(spec$log_cpue, na.rm = TRUE),
         sum(free) + 1, observations
       ),
       # An exact fit has converged, even if rounding stopped its last step.
       converged = ends$converged[best] || squares < 1e-12,
       starts = c(tried = length(level), best = sum(level)),
       spec = spec, point = point, squares = squares, ends = ends)
}

# The delta method.
transform_covariance <- function(covariance, jacobian) {
  jacobian %*% covariance %*% t(jacobian)
}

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
