# A fit as a model with its past, and as an estimate of the stock.

fitted_model <- function(fit, model, spec, pooled) {
  history <- assessment_histories(fit$problem, fit$estimates)
  years <- assessment_years(fit)
  cells <- key_grid(design_levels(fit$problem$design))[2:1]
  past_fishing <- fit$data$catch[c("year", "fleet")]
  # Free rates are there because the stock is unstable under exact catches.
  if (has_free_rates(fit)) past_fishing$f <- history$rates[, 1] else past_fishing$catch <- fit$taken
  fitted <- list(
    biology = fitted_biology(model, spec, pooled, cells),
    fleets = fitted_fleets(fit, history, spec, pooled, cells),
    recruitment = fitted_recruitment(model$recruitment, exp(fit$estimates[["log_r0"]]), spec$areas),
    initial = data.frame(cells, numbers = history$initial[, 1], unfished = history$twin[, 1]),
    timing = if (is_baranov(fit)) "continuous" else "mid",
    relative_f = fitted_relative_f(model$relative_f, rate_factors(fit, history, model$timing)),
    unfished_year = model$unfished_year %||% years[1], past_fishing = past_fishing,
    past_recruits = data.frame(year = years, recruits = history$recruits[, 1])[-1, ],
    main_fleet = if (isTRUE(model$main_fleet %in% past_fishing$fleet)) model$main_fleet
  )
  kept <- setdiff(arguments_with("in_fit"), names(fitted))
  # The fit has its own caution for a year in which the cap binds.
  without_capped(do.call(operating_model, c(fitted, model[kept])))
}

# `table_of(period)` gives one period's rows. The table has years only if the model's have.
by_period <- function(spec, table_of) {
  tables <- lapply(seq_along(spec$period_starts), table_of)
  table <- do.call(vctrs::vec_rbind, tables)
  if (is.infinite(spec$period_starts[1])) return(table)
  data.frame(year = rep(spec$period_starts, each = nrow(tables[[1]])), table)
}

fitted_biology <- function(model, spec, pooled, cells) {
  if (is.null(model$biology[["area"]]) || length(spec$areas) == 1) {
    return(model$biology[names(model$biology) != "area"])
  }
  by_period(spec, function(period) {
    values <- pooled[[period]]
    table <- data.frame(cells, values[c("weight", "natural_mortality")])
    if (!is.null(model$biology[["fecundity"]])) {
      table$fecundity <- values$spawning_weight
    } else {
      table$maturity <- pmin(1, values$spawning_weight / pmax(values$weight, 1e-300))
    }
    table
  })
}

# The engine applies a mid-year rate to the fish at the start of the year, and the fit applies it to
# those still alive. Selectivity takes up the difference.
fitted_fleets <- function(fit, history, spec, pooled, cells) {
  sources <- fit$data$sources
  fleets <- which(sources$fleet)
  keys <- data.frame(fleet = rep(sources$source[fleets], each = nrow(cells)), cells)
  by_period(spec, function(period) {
    inputs <- year_inputs_spec(pooled[[period]], spec$fleets, sources)
    selectivity <- source_selectivity(fit, history, inputs)[, fleets]
    vctrs::new_data_frame(c(keys, list(
      selectivity = c(selectivity * if (is_baranov(fit)) 1 else exp(-inputs$natural_mortality / 2)),
      weight = inputs$weight[seq_len(nrow(keys))]
    )))
  })
}

# By fleet: what a rate must be multiplied by to kill as much of the most selected age under the
# fitted selectivity as it did under the model's, in the last year.
rate_factors <- function(fit, history, timing) {
  inputs <- fit$problem$inputs[[fit$problem$years]]
  fitted <- source_selectivity(fit, history, inputs)
  given <- matrix(inputs$selectivity, nrow(fitted))
  if (timing == "mid") given <- given / exp(-inputs$natural_mortality / 2)
  factors <- signif(apply(given, 2, max) / apply(fitted, 2, max), 3)
  factors[!is.finite(factors) | factors == 0] <- 1
  stats::setNames(factors, fit$data$sources$source)[fit$data$sources$fleet]
}

# The rows of the fleets that have catches, for one area.
fitted_relative_f <- function(rates, factors) {
  if (is.null(rates)) return(NULL)
  pooled <- vctrs::vec_unique(rates[rates$fleet %in% names(factors), names(rates) != "area"])
  columns <- intersect(c("f", "forecast"), names(pooled))
  pooled[columns] <- pooled[columns] * unname(factors[pooled$fleet])
  shared <- pooled[!(pooled[["fixed"]] %||% FALSE), columns, drop = FALSE]
  if (!anyDuplicated(pooled$fleet) && all(colSums(shared) > 0)) return(pooled)
  inform(c("The model's {.arg relative_f} does not carry over to one area and the fleets of
            {.arg catch}. In the fit's model the fleets share the fishing as in the last year.",
           i = "Use {.fn update} to give {.code fit$model} a {.arg relative_f}."))
  NULL
}

fitted_recruitment <- function(recruitment, r0, areas) {
  scale <- if (follows_curve(recruitment)) list(r0 = r0, ssb0 = NULL) else list(mean = r0)
  share <- stats::setNames(1, if (length(areas) == 1) areas else "all")
  do.call(check_recruitment, c(list(recruitment, share = share, regimes = NULL, share_sigma = 0),
                               scale))
}

#' @export
as_model.halibut_assessment <- function(x, name, for_risks = FALSE) { # nolint: object_name_linter.
  fit <- check_converged_fit(x, name)
  if (for_risks) {
    inform(c("The fit's estimates are taken as certain, so the risks are too small.",
             i = "To include its uncertainty, give {.code model_ensemble(fit)}."))
  }
  fit$model
}

#' @export
simulate.halibut_assessment <- function(object, nsim = 1, seed = NULL, ...) {
  stats::simulate(as_model(object, "object", for_risks = TRUE), nsim = nsim, seed = seed, ...)
}

# What a fit says of the start of the year after its data; NULL if it cannot be trusted.
#' @export
as_estimate.halibut_assessment <- function(x, year) { # nolint: object_name_linter.
  fit <- check_assessment_fit(x)
  if (max(assessment_years(fit)) != year - 1) {
    abort("Its data end in {max(assessment_years(fit))}, and must end in {year - 1}.")
  }
  if (!fit$converged || fit$covariance[1, 1] > 4) return(NULL)
  status <- call_core(core_assessment_status(fit$problem, fit$estimates))
  status$numbers <- data.frame(key_grid(design_levels(fit$problem$design)),
                               numbers = status$numbers)
  sources <- fit$data$sources
  curves <- fit$selectivity
  curves <- curves[curves$source %in% sources$source[sources$fleet & sources$form != "given"], ]
  c(status, list(selectivity = data.frame(fleet = curves$source, curves[-1]),
                 catch_equation = fit$problem$design$catch_equation))
}
