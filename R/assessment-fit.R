# Fitting a catch-at-age assessment.

#' Fit a statistical catch-at-age model
#'
#' Estimates the size and history of a stock from its catches, one or more abundance indices and
#' age samples. The fit holds a model with that history as its past, ready for
#' [simulate()][simulate.halibut_model] and [decision_table()].
#'
#' @section What the model gives:
#' `model` supplies what the fit takes as known: natural mortality, weight, maturity or fecundity,
#' each fleet's weights, the spawning time, and the recruitment's curve, steepness, `sigma`, lag and
#' female share. All may vary as they do in [operating_model()]. Areas are pooled in their unfished
#' proportions. The model's `r0`, `ssb0`, regimes, `timing`, initial numbers and past are not used,
#' nor is the selectivity of a source whose curve is estimated. Its other settings pass to the fit's
#' model. `relative_f` is scaled to the height of each fitted curve, so that it means what it did.
#'
#' @section Sources:
#' A *source* is a fleet in `catch` or a survey in `index`. An index named after a fleet is that
#' fleet's catch rate, and uses its selectivity and weights. To give a survey its own weights or a
#' known selectivity, list it among the model's `fleets`. In `sources`, a missing row, a missing
#' column or `NA` means the default.
#'
#' * `selectivity` is `"logistic"`, `"domed"`, `"given"` by the model, or the name of another source
#'   whose curve it shares. The default is `"logistic"` for a source with age samples, and otherwise
#'   `"given"`.
#' * `by_sex = TRUE` gives each sex its own curve, with an estimated height for males.
#' * `timing` is the share of the year before the index, and before a survey's age sample. The
#'   default is 0 for a survey and 0.5 for a fleet.
#' * `unit` says whether the index is of `"biomass"`, the default, or of `"numbers"`.
#' * `first_age` and `last_age` limit the ages that the source takes. A source that shares a curve
#'   does not share these.
#' * `catchability` and `catchability_sd` give a lognormal prior on catchability: its median, and
#'   the standard deviation of its logarithm.
#'
#' Keep at least one source logistic. If all are domed, the data cannot tell old fish that are
#' absent from old fish that are not caught.
#'
#' @section The equations:
#' * Logistic selectivity is `s = 1 / (1 + exp(-log(19) * (age - a50) / width))`. A dome divides it
#'   by `1 + exp(log(19) * (age - b50) / descent_width)`. It is never rescaled.
#' * Pope's (1972) equation takes the catches at mid-year. A fleet's harvest rate is
#'   `u = catch / sum(N * exp(-M / 2) * s * weight)`. The share of an age that is caught is
#'   `v = sum(u * s)` over fleets, up to 0.85. Above that it is capped, at
#'   `U = 0.95 - 0.1 * exp(-(v - 0.85) / 0.1)`. Survival is `exp(-M) * (1 - U)`.
#' * Baranov's (1918) equation takes them all through the year. With `Z = M + sum(F * s)`, survival
#'   is `exp(-Z)`, and each fleet's `F` solves
#'   `catch = sum(N * weight * F * s / Z * (1 - exp(-Z)))`. There is no cap, but a stock that would
#'   need an `F` above 20 is impossible. Use this equation for a stock that is fished all year,
#'   above all if `F` and `M` are both near 0.5 or more.
#' * The numbers at time `t` of the year are `N * survival^t`.
#' * Before the first year, an initial harvest rate `u0` lets `1 - u0 * s` of the fish escape, or
#'   `(1 - u0)^s` under Baranov's equation.
#' * Recruits are those of the curve times `exp(deviation - b * sigma^2 / 2)`. The first year has
#'   `r0` in place of the curve, and the deviations of its older ages act in the same way. The
#'   unfished state has the first year's biology, or that of the model's `unfished_year`.
#' * With `bias_adjustment = "ramp"`, `b` is `1 - (se / sigma)^2`, where `se` is that deviation's
#'   standard error (Methot and Taylor 2011). The model is refitted until the two agree. So a year
#'   class that no data show is of average size. With `"full"`, `b` is 1. Such classes are then too
#'   small, and `r0` rises to make up for them.
#'
#' The objective is the sum of these parts, without constants.
#'
#' * Each index is lognormal, with its catchability at the best value for the other parameters.
#' * Each age sample is multinomial, with 1e-6 added to the proportions. Fish younger than the
#'   sample's first listed age, or older than its last, are pooled into those ages.
#' * Each deviation is normal, with standard deviation `sigma`.
#' * The cap adds `100 * (v - U)^2` for each year, sex and age.
#' * Weak normal priors have these means and standard deviations, where `A` is the oldest age:
#'   `a50` (`A / 4`, `A / 2`), `b50` (`A`, `A / 2`), the log of a width (`log(A / 5)`, 1), the log
#'   of the male height (0, 1) and the logit of the initial harvest rate (-2, 2).
#'
#' @section Convergence and cautions:
#' The search runs from four starting points. It has converged when the Hessian is positive
#' definite and the gradient puts the optimum within 1e-5 standard errors. If only one start
#' reaches the best objective, a better one may exist.
#'
#' Decades of harvest rates above about 0.6 make a model that takes each catch exactly unstable. If
#' the search fails, it starts again with the log of each fleet's yearly rate as a parameter, and
#' with lognormal catches whose log has a standard deviation of 0.01. The corner of a hockey stick,
#' which can also stop a search, is then rounded within 10% of its biomass. The printed fit says
#' when the rates are parameters.
#'
#' A warning says when:
#' * The fit has not converged, or the data cannot fix the size of the stock.
#' * The fitted stock falls short of a year's catch by over 5%.
#' * A source's residuals are, in root mean square, over twice its stated errors. The intervals are
#'   then too narrow, and `reweight` widens them.
#' * `initial` is `"deviations"`, but `"fished"` lowers the objective by 3 or more. A stock that was
#'   fished down before its data begin looks too healthy.
#'
#' @section Reweighting:
#' `reweight = TRUE` refits until the stated errors match the residuals. Each index gains the one
#' variance at which its squared residuals sum to their degrees of freedom. None loses variance.
#' Each source's sample sizes are scaled by Francis's (2011) method TA1.8, which matches the errors
#' in the samples' mean ages. They may rise, but not past `largest_sample_size`, and not for a
#' source with fewer than five samples. `summary()` gives the changes. Reweighting allows for noise,
#' and does not correct a model that is wrong.
#'
#' @section How far to trust the intervals:
#' In simulated stocks that follow these equations, the 95% interval of the last year's spawning
#' biomass held the truth in 93% to 97% of 200 fits. That was so with full data, with data that
#' began 25 years after the catches, and with data that ended two years before them. When the stated
#' errors were three times too small it held in 53%, and in 94% with `reweight`.
#'
#' Natural mortality is not estimated, selectivity does not change over time, and ages are read
#' without error. Standard errors leave out these sources of doubt, so they are too small for a real
#' stock. To let selectivity change, split a fleet into one for each period.
#'
#' @param model A model from [operating_model()], with a recruitment `sigma` above 0.
#' @param catch A data frame of `year`, `fleet` and `catch`, the dead catch in weight. Its years are
#'   those of the fit. With a column `area`, the areas are summed.
#' @param index A data frame of `year`, `survey`, `index` and `cv`.
#' @param ages A data frame of `year`, `source`, `age`, `proportion`, `sample_size` and optionally
#'   `sex`, which is `NA` for an unsexed sample. The proportions of a sample may be counts, since
#'   they are scaled to sum to 1 over both sexes together. `sample_size` is the effective size of
#'   the whole sample. `NULL` means that there are no samples.
#' @param sources A data frame of `source` and any of the columns below.
#' @param initial The first year's numbers above the first age. `"unfished"` is the unfished
#'   equilibrium. `"deviations"` estimates a deviation from it at each age. `"fished"` also
#'   estimates an initial harvest rate, with the selectivity of the fleet whose first catch is
#'   largest.
#' @param ... Must be empty.
#' @param first_year The first year to fit. Earlier data are left out, and so is a source that has
#'   no later ones.
#' @param largest_sample_size Larger sample sizes are lowered to this.
#' @param catch_equation `"pope"` takes each catch at mid-year, and `"baranov"` all through the
#'   year.
#' @param bias_adjustment `"ramp"` lowers each year class by as much of `sigma^2 / 2` as the data
#'   inform it. `"full"` lowers all by the whole.
#' @param reweight Whether to fit the indices' variances and the sample sizes to the residuals.
#' @return A `halibut_assessment`, a list that includes:
#' * `converged`, `objective` and its `parts`, and `problems`, the text of any cautions.
#' * `selectivity`, a tibble by source, sex and age for the last year, and `catchability`.
#' * `model`, a model of one area whose past is the fitted history, or `NULL` if the fit did not
#'   converge. It has the fleets of `catch`, which land all that they kill. Under Baranov's equation
#'   its timing is `"continuous"`. Under Pope's it is `"mid"`, and its selectivity is the fitted one
#'   times `exp(-M / 2)`. Its `past_fishing` has the catches, or the rates if those are parameters.
#'   Its unfished twin starts with the first year's year classes. [replay()] of it gives the fitted
#'   biomass, exactly so where the cap does not bind.
#' @seealso [assessment_methods] for estimates and figures, [retrospective()], [model_ensemble()]
#'   to draw from the fit's uncertainty, and `vignette("own-assessment")`.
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
#' fit
#' tail(predict(fit))
#' @export
fit_assessment <- function(model, catch, index, ages, sources = NULL,
                           initial = c("deviations", "fished", "unfished"), ..., first_year = NULL,
                           largest_sample_size = Inf, catch_equation = c("pope", "baranov"),
                           bias_adjustment = c("ramp", "full"), reweight = FALSE) {
  check_dots_empty(...)
  model <- check_assessment_model(model)
  settings <- list(initial = check_choice(initial, initial_kinds),
                   catch_equation = check_choice(catch_equation, catch_equations),
                   bias_adjustment = check_choice(bias_adjustment, bias_adjustments))
  reweight <- check_flag(reweight)
  check_given(catch, "catch")
  check_given(index, "index")
  check_given(ages, "ages")
  largest_sample_size <- check_number(largest_sample_size, above = 0, infinite = TRUE)
  given <- list(catch = catch, index = index, ages = ages)
  catch <- check_assessment_catch(catch, unique(model$fleets$fleet), first_year)
  years <- unique(catch$year)
  index <- check_assessment_index(index, years, first_year)
  ages <- check_assessment_ages(ages, model, years, first_year, largest_sample_size)
  spec <- spec_from_year(model, years[1])
  data <- list(catch = catch, index = index, ages = ages)
  sources <- complete_sources(without_ended_sources(check_sources(sources), given, data), spec,
                              unique(catch$fleet), index$survey, ages$source)
  check_ages_in_range(ages, sources)
  check_memory(40 * (length(years) + length(unique(model$biology$age)))^2, "Fit fewer years.")
  note_unused_inputs(model, sources)

  data$sources <- sources
  pooled <- pooled_schedules(spec)
  fit <- new_assessment(assessment_problem(spec, pooled, data, settings), data, model_units(model))
  if (reweight) fit <- reweighted_fit(fit, largest_sample_size)
  fit$problems <- assessment_cautions(fit)
  fit["model"] <- list(if (fit$converged) fitted_model(fit, model, spec, pooled))
  warn_of_problems(fit$problems)
  fit
}

# The unfished state is that of the fit's first year, unless the model names another.
spec_from_year <- function(model, year) {
  spec <- checked_model_spec(model)
  check_years_covered(spec$first_years, year, c(
    "The model's {.arg {input}} starts in year {first}, but {.arg catch} starts in {start}.",
    i = "Add the earlier years to the table, or set {.arg first_year}."
  ))
  if (is.null(model$unfished_year)) spec$unfished_period <- findInterval(year, spec$period_starts)
  spec
}

note_unused_inputs <- function(model, sources) {
  idle <- setdiff(model$fleets$fleet, sources$source)
  if (length(idle) > 0) {
    inform("The model's fleet{?s} {.val {idle}} {?has/have} no data, and {?is/are} left out.")
  }
  if (!is.null(model$recruitment$regimes)) {
    inform("The fit estimates one level of recruitment, so the model's regimes are left out.")
  }
}

search_assessment <- function(problem) {
  problem$adjustment <- NULL
  call_core(core_assessment_fit(problem))
}

new_assessment <- function(problem, data, units, search = search_assessment(problem)) {
  if (!is.finite(search$objective)) {
    abort(c("The assessment cannot be evaluated at any starting point.",
            i = "Check that {.arg catch} and the model's weights are in matching units, and that
                 each source's ages include some with weight and selectivity above 0."))
  }
  problem$design$catch_sd <- search$catch_sd
  problem$adjustment <- search$adjustment
  terms <- parameter_names(search$leading, problem, data)
  covariance <- if (search$converged) (search$covariance + t(search$covariance)) / 2 else NA_real_
  at_optimum <- call_core(core_assessment_evaluate(problem, search$estimates))
  indexed <- data$sources$source %in% data$index$survey
  fit <- structure(list(
    converged = search$converged, objective = search$objective,
    parts = at_optimum$parts[names(at_optimum$parts) != "catch" | search$catch_sd > 0],
    estimates = stats::setNames(search$estimates, terms),
    covariance = matrix(covariance, length(terms), length(terms), dimnames = list(terms, terms)),
    gradient = stats::setNames(search$gradient, terms), leading = length(search$leading$name),
    starts = c(tried = search$starts, best = search$agreeing),
    catchability = stats::setNames(exp(at_optimum$log_catchability), data$sources$source)[indexed],
    data = data, problem = problem, units = units, format_version = assessment_format
  ), class = "halibut_assessment")
  history <- assessment_histories(problem, search$estimates)
  fit$selectivity <- selectivity_table(fit, history)
  fit$taken <- at_optimum$taken
  slopes <- log_history_slopes(fit)
  fit$series <- assessment_series(fit, history, slopes)
  # The scale is the mean of log spawning biomass over the years.
  fit$scale_error <- sqrt(sum(colMeans(slopes$spawning_biomass)^2))
  fit
}

assessment_format <- 2L

check_assessment_fit <- function(fit, name = "fit") {
  check_class(fit, "halibut_assessment", "fit_assessment", name)
  check_format(fit, assessment_format, "assessment")
  fit$problem$kernel <- chosen_kernel()
  if (fit$format_version == 1) {
    fit$problem$design[c("catch_equation", "bias_adjustment")] <- list("pope", "full")
    fit$problem$design$catch_sd <- 0
  }
  fit
}

assessment_years <- function(fit) unique(fit$data$catch$year)

is_baranov <- function(fit) fit$problem$design$catch_equation == "baranov"

has_free_rates <- function(fit) fit$problem$design$catch_sd > 0

design_levels <- function(design) {
  list(age = design$youngest_age + seq_len(design$ages) - 1,
       sex = if (design$sexes == 1) "combined" else sexes)
}

# Such as "a50:survey:male", "deviation:1998" and "log_rate:trawl:1998".
parameter_names <- function(leading, problem, data) {
  suffix <- function(labels) ifelse(is.na(labels), "", paste0(":", labels))
  design <- problem$design
  years <- unique(data$catch$year)
  free <- data$catch[data$catch$catch > 0 & design$catch_sd > 0, ]
  yearly <- c(paste0("deviation:", years), sprintf("log_rate:%s:%s", free$fleet, free$year))
  c(paste0(leading$name, suffix(data$sources$source[leading$source]), suffix(sexes[leading$sex])),
    if (design$initial != "unfished") paste0("initial_deviation:", design_levels(design)$age[-1]),
    yearly[order(c(years, free$year))])
}

check_converged_fit <- function(fit, name = "fit") {
  fit <- check_assessment_fit(fit, name)
  if (isTRUE(fit$converged)) return(fit)
  abort(c("{.arg {name}} is an assessment that did not converge, so its estimates cannot be used.",
          i = "Print it to see what to try."))
}
