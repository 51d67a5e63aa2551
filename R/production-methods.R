#' Methods for a surplus production fit
#'
#' The coefficients are `r`, `k`, `q`, `msy`, `biomass_msy`, `effort_msy` and `harvest_rate_msy`.
#' The observation-error fit adds `depletion` and `final_depletion`, the biomass over `k` at the
#' start of the first and last years. The equilibrium regression adds its `intercept` and `slope`.
#' What a method cannot estimate is `NA`.
#'
#' Intervals of the observation-error fit come from the profile likelihood, cut off by an F test. A
#' limit of 0 or `Inf` means that the data give no bound on that side. Exact data are taken to
#' have an error of 0.01%. Intervals of the regressions, and all covariances, come from the delta
#' method. Log-likelihoods compare models only within `method = "observation"`, since each
#' regression has a response of its own.
#'
#' @param object A fit from [fit_production()].
#' @param parm Names or positions of coefficients; all by default.
#' @param level The confidence level.
#' @param catch Catches to project, for an observation-error fit: a vector with one for each year
#'   after the data, or a data frame with `year` and `catch`.
#' @param type What to draw: CPUE by year with the fit and any projection, CPUE against effort with
#'   the equilibrium line, or catch against effort with the equilibrium yield. `NULL` means
#'   `"effort"` for the equilibrium regression and otherwise `"cpue"`.
#' @param ... Must be empty.
#' @return
#' * `coef()`, `vcov()`, `confint()` and `logLik()`: as for other models.
#' * `predict()`: a tibble with a row a year: `year`, `catch`, `cpue`, `effort`, `biomass`,
#'   `predicted_cpue`, `harvest_rate`, `biomass_lower`, `biomass_upper` and `projected`. The limits
#'   span the fits that the data do not reject at `level`; they leave out variation in future
#'   production, and are `NA` for the regressions. A projected catch that would empty the stock
#'   takes what there is, with a warning.
#' * `summary()`: a list whose tibble `coefficients` has `term`, `estimate`, `se`, `lower` and
#'   `upper`, with the residual standard deviation `sigma` and `problems`.
#' * `autoplot()`: a ggplot.
#' @examples
#' fit <- suppressWarnings(fit_production(area4c_data()))
#' confint(fit, "msy")
#'
#' # Ten years at half a million pounds
#' tail(predict(fit, catch = rep(0.5, 10)))
#' autoplot(fit, catch = rep(0.5, 10))
#' @name production_fit_methods
NULL

#' @rdname production_fit_methods
#' @export
coef.halibut_production_fit <- function(object, ...) {
  object$estimates
}

#' @rdname production_fit_methods
#' @export
vcov.halibut_production_fit <- function(object, ...) {
  object$covariance
}

#' @rdname production_fit_methods
#' @export
confint.halibut_production_fit <- function(object, parm, level = 0.95, ...) {
  check_dots_empty(...)
  production_limits(object, check_parm(parm, names(object$estimates)), check_level(level))
}

#' @rdname production_fit_methods
#' @export
logLik.halibut_production_fit <- function(object, ...) {
  object$log_likelihood
}

#' @rdname production_fit_methods
#' @export
summary.halibut_production_fit <- function(object, level = 0.95, ...) {
  check_dots_empty(...)
  limits <- unname(stats::confint(object, level = level))
  coefficients <- tibble::tibble(term = names(object$estimates),
                                 estimate = unname(object$estimates),
                                 se = sqrt(unname(diag(object$covariance))),
                                 lower = limits[, 1], upper = limits[, 2])
  structure(list(heading = production_heading(object), coefficients = coefficients, level = level,
                 sigma = object$sigma, problems = object$problems),
            class = "halibut_production_summary")
}

#' @export
print.halibut_production_summary <- function(x, ...) {
  writeLines(c(x$heading, ""))
  known <- x$coefficients[!is.na(x$coefficients$estimate), ]
  print_figures(matrix(unlist(known[-1]), nrow(known), 4,
                       dimnames = list(known$term, names(known)[-1])))
  cat(sprintf("\nLimits are at %g%%. The residual standard deviation is %.3g.\n", 100 * x$level,
              x$sigma))
  print_notes(x$problems)
  invisible(x)
}

#' @export
print.halibut_production_fit <- function(x, ...) {
  writeLines(c(production_heading(x), ""))
  print_figures(x$estimates[!is.na(x$estimates)])
  print_notes(x$problems)
  invisible(x)
}

production_heading <- function(fit) {
  method <- c(observation = "with observation error", equilibrium = "by equilibrium regression",
              difference = "by difference regression")
  c(sprintf("%s model %s, %d to %d (%d years with CPUE)", tools::toTitleCase(fit$model),
            method[[fit$method]], min(fit$data$year), max(fit$data$year),
            sum(!is.na(fit$data$cpue))),
    if (fit$method == "observation") {
      sprintf("%d of %d starts reached this fit.", fit$starts[["best"]], fit$starts[["tried"]])
    },
    "Biomass and MSY are in the unit of catch; effort is catch / CPUE.")
}

print_figures <- function(values) {
  if (length(values) == 0) return(writeLines("No estimates."))
  values[] <- sprintf("%.4g", values)
  print(values, quote = FALSE, right = TRUE)
}
