# The usual methods of a fit.

#' Methods for a catch-at-age fit
#'
#' The coefficients are on the scale of estimation: `log_r0`, the logit of any initial harvest rate,
#' the selectivity parameters, the deviations, and any log rates. Their covariance is the inverse of
#' the Hessian, and other standard errors follow from it by the delta method. All are `NA` for a fit
#' that did not converge.
#'
#' `logLik()` is minus the objective, so it includes the priors and leaves out constants. It
#' compares only fits to the same data with the same sample sizes. Its degrees of freedom count
#' every deviation and catchability, which makes `AIC()` a rough guide.
#'
#' @param object A fit from [fit_assessment()].
#' @param level The confidence level of the limits, which are lognormal for biomass and recruits.
#' @param type For `residuals()`, `"index"` or `"ages"`. For `autoplot()`, one of:
#' * `"stock"`: spawning biomass, recruits and the harvest rate by year.
#' * `"index"`: each index and its fit.
#' * `"ages"`: each source's observed and expected ages, averaged over its samples.
#' * `"residuals"`: the residuals of the age samples, by year and age.
#' * `"selectivity"`: each source's selectivity in the last year.
#' @param ... Must be empty.
#' @return
#' * `coef()`, `vcov()` and `logLik()`: as for other models.
#' * `predict()`: a tibble with a row a year. It has `year`, `spawning_biomass` at the spawning
#'   time, `recruits`, their standard errors (`_se`) and limits (`_lower`, `_upper`),
#'   `relative_biomass`, which is spawning biomass over its unfished level, and `harvest_rate`, the
#'   largest share of any sex and age that the catches ask for. Under Baranov's equation that is
#'   `1 - exp(-F)`, at the highest `F`.
#' * `residuals()`: a tibble of the data with `observed`, `expected` and `residual`. An index has
#'   the log of observed over expected, divided by its standard deviation. Ages have Pearson
#'   residuals. Both have a standard deviation near 1 if the CVs and sample sizes are right.
#' * `summary()`: a list of `coefficients`, the parameters other than deviations on their natural
#'   scale, `data_fit`, the root mean square residual of each kind of data, `parts` and `problems`.
#'   After reweighting, `data_fit` also has each index's `added_sd` on the log scale, and each
#'   source's `sample_size_scale`. The residuals are then those under the new weights.
#' * `autoplot()`: a ggplot.
#' @examples
#' # Made-up data
#' example <- function(name) {
#'   read.csv(system.file("extdata", "example-assessment", name, package = "halibut"))
#' }
#' model <- operating_model(
#'   biology = example("biology.csv"), fleets = data.frame(fleet = "trawl", selectivity = 1),
#'   recruitment = beverton_holt(r0 = 1, steepness = 0.75, sigma = 0.5), combined_sexes = TRUE
#' )
#' fit <- fit_assessment(model, example("catch.csv"), example("index.csv"), example("ages.csv"))
#' summary(fit)
#' autoplot(fit)
#' @name assessment_methods
NULL

#' @rdname assessment_methods
#' @export
coef.halibut_assessment <- function(object, ...) {
  object$estimates
}

#' @rdname assessment_methods
#' @export
vcov.halibut_assessment <- function(object, ...) {
  object$covariance
}

#' @rdname assessment_methods
#' @export
logLik.halibut_assessment <- function(object, ...) {
  new_log_lik(-object$objective, length(object$estimates) + length(object$catchability),
              nrow(object$data$index) + length(object$problem$samples$size))
}

#' @rdname assessment_methods
#' @export
predict.halibut_assessment <- function(object, level = 0.95, ...) {
  check_dots_empty(...)
  series <- check_assessment_fit(object, "object")$series
  width <- stats::qnorm((1 + check_level(level)) / 2)
  for (name in c("spawning_biomass", "recruits")) {
    factor <- exp(width * series[[paste0(name, "_se")]] / series[[name]])
    series[[paste0(name, "_lower")]] <- series[[name]] / factor
    series[[paste0(name, "_upper")]] <- series[[name]] * factor
  }
  series
}

#' @rdname assessment_methods
#' @importFrom stats residuals
#' @export
residuals.halibut_assessment <- function(object, type = c("index", "ages"), ...) {
  check_dots_empty(...)
  fit <- check_assessment_fit(object, "object")
  type <- check_choice(type, c("index", "ages"))
  fitted <- call_core(core_assessment_evaluate(fit$problem, fit$estimates))
  if (type == "ages") return(age_residuals(fit, fitted))
  index <- fit$data$index
  tibble::tibble(index[c("year", "survey", "cv")], observed = index$index,
                 expected = index$index / exp(fitted$index_residual),
                 residual = fitted$index_residual / sqrt(log1p(index$cv^2)))
}

# Every bin of every sample, including the empty ones that the data did not list.
age_residuals <- function(fit, fitted) {
  samples <- fit$problem$samples
  design <- fit$problem$design
  bins <- key_grid(list(age = seq_len(design$ages), sex = seq_len(design$sexes),
                        sample = seq_along(samples$size)))
  sample <- bins$sample
  table <- tibble::tibble(
    year = assessment_years(fit)[samples$year[sample]],
    source = fit$data$sources$source[samples$source[sample]],
    sex = c(sexes, "combined")[ifelse(samples$sexed[sample], bins$sex, 3L)],
    age = design_levels(design)$age[bins$age], sample_size = samples$size[sample],
    observed = samples$proportions, expected = fitted$expected * fitted$per_expected[sample]
  )
  variance <- table$expected * (1 - table$expected) / table$sample_size
  table$residual <- (table$observed - table$expected) / sqrt(variance)
  table[(samples$sexed[sample] | bins$sex == 1) & table$expected > 0, ]
}

#' @rdname assessment_methods
#' @export
summary.halibut_assessment <- function(object, level = 0.95, ...) {
  check_dots_empty(...)
  fit <- check_assessment_fit(object, "object")
  leading <- seq_len(fit$leading)
  terms <- names(fit$estimates)[leading]
  value <- unname(fit$estimates[leading])
  error <- sqrt(unname(diag(fit$covariance))[leading])
  width <- stats::qnorm((1 + check_level(level)) / 2) * error
  logit <- startsWith(terms, "logit_")
  logged <- startsWith(terms, "log_")
  natural <- function(x) ifelse(logit, stats::plogis(x), ifelse(logged, exp(x), x))
  slope <- ifelse(logit, stats::dlogis(value), ifelse(logged, exp(value), 1))
  coefficients <- tibble::tibble(term = sub("^log(it)?_", "", terms), estimate = natural(value),
                                 se = slope * error, lower = natural(value - width),
                                 upper = natural(value + width))
  data_fit <- data_fit_table(fit)
  if (!is.null(fit$reweighting)) {
    row <- vctrs::vec_match(data_fit[c("source", "data")], fit$reweighting[c("source", "data")])
    data_fit[c("added_sd", "sample_size_scale")] <- fit$reweighting[row, -(1:2)]
  }
  structure(list(heading = assessment_heading(fit, level), coefficients = coefficients,
                 catchability = fit$catchability, data_fit = data_fit, parts = fit$parts,
                 level = level, problems = fit$problems), class = "halibut_assessment_summary")
}

data_fit_table <- function(fit) {
  by_source <- function(type, key) {
    rows <- stats::residuals(fit, type)
    groups <- vctrs::vec_split(rows, rows[[key]])
    tibble::tibble(source = groups$key, data = type,
                   years = vapply(groups$val, function(x) length(unique(x$year)), 0L),
                   rms_residual = vapply(groups$val, function(x) sqrt(mean(x$residual^2)), 0))
  }
  rbind(by_source("index", "survey"), by_source("ages", "source"))
}

#' @export
print.halibut_assessment_summary <- function(x, ...) {
  writeLines(c(x$heading, "", sprintf("Parameters, with %g%% limits:", 100 * x$level)))
  print_coefficients(x$coefficients)
  writeLines("\nCatchability:")
  print_figures(x$catchability)
  writeLines("\nRoot mean square residuals (near 1 if the CVs and sample sizes are right):")
  print(as.data.frame(x$data_fit), digits = 3, row.names = FALSE)
  writeLines("\nParts of the objective:")
  print_figures(x$parts)
  print_notes(x$problems)
  invisible(x)
}

#' @export
print.halibut_assessment <- function(x, ...) {
  writeLines(assessment_heading(x))
  print_notes(x$problems)
  invisible(x)
}

assessment_heading <- function(fit, level = 0.95) {
  fit <- check_assessment_fit(fit, "x")
  design <- fit$problem$design
  series <- stats::predict(fit, level = level)
  last <- series[nrow(series), ]
  c(sprintf("Catch-at-age assessment, %s to %s, with %d parameters", series$year[1], last$year,
            length(fit$estimates)),
    sprintf("It has %s%s.", equation_words(design),
            if (is.null(fit$reweighting)) "" else ", and its data were reweighted"),
    if (has_free_rates(fit)) {
      strwrap(sprintf(paste("No fit that takes each catch exactly converged. So the yearly fishing",
                            "rates are parameters, and the catches have a CV of %g%%."),
                      100 * design$catch_sd), 80)
    },
    if (fit$converged) {
      c(sprintf("Converged at an objective of %.2f, which %d of %d starts reached.", fit$objective,
                fit$starts[["best"]], fit$starts[["tried"]]),
        sprintf("Spawning biomass in %s: %s%s (%g%% limits %s to %s), or %s%% of unfished.",
                last$year, format_number(last$spawning_biomass, 3),
                unit_label(fit, "spawning", " %s"),
                100 * level, format_number(last$spawning_biomass_lower, 3),
                format_number(last$spawning_biomass_upper, 3),
                format_number(100 * last$relative_biomass, 2)))
    })
}
