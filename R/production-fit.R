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

# Fits saved by version 0.1.0 hold their points without names.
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
