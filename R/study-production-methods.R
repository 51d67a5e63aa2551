# The usual methods of a production fit, with its projections and figures.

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
  print_coefficients(x$coefficients[!is.na(x$coefficients$estimate), ])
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

#' @rdname production_fit_methods
#' @export
predict.halibut_production_fit <- function(object, catch = NULL, level = 0.95, ...) {
  check_dots_empty(...)
  level <- check_level(level)
  if (object$method == "observation") {
    future <- check_future_catch(catch, max(object$data$year))
    return(project_production(name_points(object), future, level))
  }
  if (!is.null(catch)) {
    abort(c("{.arg catch} cannot be projected from a regression.",
            i = "Fit with {.code method = \"observation\"}."))
  }
  tibble::tibble(object$data, object$fitted,
                 harvest_rate = object$data$catch / object$fitted$biomass,
                 biomass_lower = NA_real_, biomass_upper = NA_real_, projected = FALSE)
}

check_future_catch <- function(catch, last_year) {
  if (is.null(catch)) return(numeric())
  if (NROW(catch) > 10000) abort("{.arg catch} has {NROW(catch)} years; give at most 10000.")
  if (!is.data.frame(catch)) return(unname(check_numbers(catch, min = 0, max = 1e100)))
  future <- check_catch_series(check_table(catch, c("year", "catch")), "catch")
  if (future$year[1] != last_year + 1) {
    abort("{.arg catch} must start in {last_year + 1}, the year after the data, not
           {future$year[1]}.")
  }
  future$catch
}

project_production <- function(fit, future, level) {
  catch <- c(fit$data$catch, future)
  rows <- seq_along(catch)
  year <- fit$data$year[1] + rows - 1
  biomass_at <- function(point, catch) {
    exp(point[["k"]]) * core_relative_biomass(fit$spec$fox, point, catch)
  }
  biomass <- biomass_at(fit$point, catch)
  edges <- edge_points(fit, level)
  paths <- cbind(biomass, apply(edges, 2, biomass_at, catch))[rows, ]
  unbounded <- any(edges["k", ] > fit$spec$upper[["k"]] - 1e-6)

  last <- which(biomass[-1] == 0)[1]
  if (!is.na(last)) {
    catch[last:length(catch)] <- 0
    catch[last] <- biomass_at(fit$point, catch)[last + 1]
    warn("The stock cannot supply the catch of {year[last]}: it is emptied in that year.",
         class = "halibut_collapse")
  }
  biomass <- biomass[rows]
  predicted_cpue <- fit$estimates[["q"]] * biomass
  projected <- rows > nrow(fit$data)
  per <- function(amount) ifelse(catch > 0, catch / amount, 0)
  tibble::tibble(year, catch, cpue = fit$data$cpue[rows],
                 effort = ifelse(projected, per(predicted_cpue), fit$data$effort[rows]),
                 biomass, predicted_cpue, harvest_rate = per(biomass),
                 biomass_lower = apply(paths, 1, min),
                 biomass_upper = if (unbounded) Inf else apply(paths, 1, max), projected)
}

#' @rdname production_fit_methods
#' @export
autoplot.halibut_production_fit <- function(object, type = NULL, catch = NULL, ...) {
  check_dots_empty(...)
  type <- check_choice(type %||% if (object$method == "equilibrium") "effort" else "cpue",
                       c("cpue", "effort", "yield"), "type")
  if (type != "cpue" && !is.null(catch)) {
    abort("{.arg catch} is only drawn with {.code type = \"cpue\"}.")
  }
  plot <- if (type == "cpue") plot_cpue_series(object, catch) else plot_by_effort(object, type)
  cautions <- production_cautions[names(object$problems)]
  plot + plot_theme() +
    labs(caption = if (length(cautions) > 0) paste("Caution:", toString(cautions)))
}

production_cautions <- c(
  one_way_trip = "one-way trip", not_converged = "did not converge",
  at_bound = "an estimate is at a bound", not_identified = "stock size is not identified",
  poorly_determined = "MSY is poorly determined", poor_fit = "poor fit",
  autocorrelated = "autocorrelated residuals", implausible = "implausible estimates"
)

plot_cpue_series <- function(fit, catch) {
  series <- stats::predict(fit, catch = catch)
  past <- series[!series$projected, ]
  future <- series[series$year >= max(past$year), ]
  line <- function(data, ...) {
    geom_line(aes(y = .data$predicted_cpue), data, na.rm = TRUE, colour = plot_colours[["blue"]],
              ...)
  }
  ggplot(series, aes(.data$year)) +
    line(past) +
    (if (nrow(future) > 1) line(future, linetype = "dashed")) +
    geom_point(aes(y = .data$cpue), na.rm = TRUE) +
    expand_limits(y = 0) +
    labs(x = "Year", y = "CPUE",
         title = paste0("Observed CPUE (points) and the fit (line)",
                        if (nrow(future) > 1) ", projected (dashed)"))
}

# The curve follows from MSY and its effort, whatever the method that gave them.
equilibrium_cpue <- function(fit, effort) {
  relative <- effort / fit$estimates[["effort_msy"]]
  at_msy <- fit$estimates[["msy"]] / fit$estimates[["effort_msy"]]
  at_msy * if (fit$model == "fox") exp(1 - relative) else pmax(0, 2 - relative)
}

plot_by_effort <- function(fit, type) {
  data <- fit$data[!is.na(fit$data$cpue), ]
  data$value <- if (type == "yield") data$catch else data$cpue
  curve <- data.frame(effort = seq(0, 1.1 * max(data$effort), length.out = 200))
  curve$value <- equilibrium_cpue(fit, curve$effort) * if (type == "yield") curve$effort else 1
  # The first and last years are labelled, and others where no point lies in the label's place.
  gap <- function(values) outer(values, values, `-`) / max(values)
  above <- gap(data$value)
  crowded <- colSums(abs(gap(data$effort)) < 0.04 & above > 0 & above < 0.1, na.rm = TRUE) > 0
  ends <- data$year %in% range(data$year)
  labelled <- data[c(which(ends), which(!ends & !crowded)), ]
  ggplot(data, aes(.data$effort, .data$value)) +
    geom_path(colour = "grey80") +
    geom_line(data = curve[!is.na(curve$value), ], colour = plot_colours[["blue"]]) +
    geom_point(size = 1.2) +
    geom_text(aes(label = .data$year), labelled, size = 3, vjust = -0.7, check_overlap = TRUE) +
    scale_y_continuous(expand = expansion(c(0.05, 0.1))) +
    expand_limits(y = 0) +
    labs(x = "Effort (catch / CPUE)", y = if (type == "yield") "Catch" else "CPUE",
         title = "Observed years (points) and the fitted equilibrium (line)")
}
