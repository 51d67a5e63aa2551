# The assessment step of a policy (src/r_assessor.cpp).

#' Fit an assessment inside the management loop
#'
#' Gives a policy an assessment in place of an error on the truth. Each replicate draws an index and
#' age samples from every year of the model's past, and then from each new year. Whenever advice is
#' due, the model of [fit_assessment()] is fitted to the data through the year before. The rule sees
#' only the estimates, including those of the unfished stock.
#'
#' @section The data:
#' The sources are the model's fleets and the setline survey of the policy's `surveys`, which is
#' called `"setline"`. Areas are pooled. Dead catches are known exactly, unless there is a
#' `catch_error`. The survey gives a lognormal index, and the survey and the directed fleet give
#' multinomial age samples, by sex if the model has two. These draws are keyed by the seed,
#' replicate, source and year, so all policies meet the same ones.
#'
#' `sources` changes this for each source. It takes the columns that it has in [fit_assessment()],
#' and also `index_cv` and `sample_size`, where 0 means no such data. `timing` and `unit` hold for
#' the simulated index as well as for the fit. The catchability of every index is 1.
#'
#' The shares of the areas, and any bycatch rule, still follow the yearly indices that have the
#' policy's `error`. `survey_every` does not thin those, nor `data_lag` delay them.
#'
#' @section What the assessors are told:
#' The default assessors are better informed than any real ones, so their results are a best case.
#' For each member of an ensemble, they are told:
#' * The true natural mortality, weights, maturity, steepness and `sigma`.
#' * Whether the fishing is continuous, which chooses the catch equation.
#' * Whether the stock began at its unfished equilibrium, with year classes but no earlier fishing,
#'   or fished. It was fished if its first numbers differ from those of its unfished twin.
#' * The true selectivity, unless it has been one logistic curve at age in every year so far and has
#'   age samples. Then they estimate it.
#' * The mean of the past's recruitment deviations. All replicates share one past, and the recruits
#'   of a fitted past seldom have the mean that a fit assumes. That alone can put the unfished
#'   biomass 60% too high. So the mean is set where data without error would give the true unfished
#'   biomass. It is found for assessors who are right in all else, and so hides none of the mistakes
#'   that you give them. `mean_deviation = 0` withholds it. The true unfished biomass is the
#'   member's, after any draw such as `r0_scale`. To test a change in recruitment that the assessors
#'   do not foresee, use [recruitment_regimes()].
#'
#' To make them wrong, give a `model` with another natural mortality, or with another selectivity
#' and `"given"` in `sources`. Or have `sources` ask for a logistic curve where the truth is domed,
#' or set `initial`, `catch_equation` or `catch_error`.
#'
#' @section Where even the default assessors err:
#' * Estimates of year classes shrink toward their mean. Since the past is the same in every
#'   replicate, that error does not average out. It can move the first estimates of spawning
#'   biomass by 15%, and it fades as the data become more precise.
#' * They pool the areas. If the fishing differs much among those, as with a closed area, their
#'   advice can be far from the true one, and a message says so.
#' * Their first year has one deviation for both sexes of an age, and the earlier fishing of the
#'   directed fleet alone. A true start of another shape biases a short series.
#' * They know nothing of regimes or autocorrelation in recruitment, nor that `numbers_scale`
#'   changes a member's stock at the end of its past.
#'
#' `vignette("assessment-in-the-loop")` shows how to test the assessors on your own stock.
#'
#' @section From the fit to advice:
#' Rules solve for catches on the fitted stock, with its selectivity and catch equation. The new
#' year's recruits are those of the fitted curve. Exploitable biomass is the fitted numbers times
#' the directed fleet's selectivity and weight in the assessors' model.
#'
#' @section Failed fits:
#' A fit starts from the last one's estimates and curvature, and ends when the gradient puts it
#' within about 0.03 standard errors of the optimum. To save time, its bias ramp takes each
#' deviation's standard error from the sizes and CVs of the data, and not from the Hessian. If the
#' search fails it starts afresh, and then with the yearly rates as parameters. It has failed if
#' none of those converges, or if the standard error of `log(r0)` is above 2. The last advice then
#' stands, or last year's catch if there has been no advice, and the run warns of the count. A rule
#' written in R sees `NA` for each estimate until a fit has succeeded.
#'
#' [management_series()] gives `estimated_spawning_biomass` and `estimated_unfished`, both for the
#' start of the year, and `assessment_converged`, which is `NA` in a year without an assessment.
#' [plot_assessment()] draws the estimates against the truth.
#'
#' @section Your own model:
#' `fit` is called for each replicate and assessment with one argument, a list of:
#' * `catch`, `index` and `ages`: the data so far, as [fit_assessment()] takes them.
#' * `biology`: the `weight`, `fecundity` and `natural_mortality` that the assessors know, by
#'   `year`, `sex` and `age`.
#' * `fleets`: the `weight` and `selectivity` that they know, by `year`, `fleet`, `sex` and `age`. A
#'   fleet's are those of the fish that it kills. The survey is listed too.
#' * `year`, the year that needs advice, and `replicate`.
#'
#' It returns a fit from [fit_assessment()], or `NULL` if it failed, or a list that describes the
#' start of `year`:
#' * `numbers`: a data frame of `age`, `numbers` and, with two sexes, `sex`.
#' * `unfished`: the unfished spawning biomass. A rule that uses the dynamic level also needs
#'   `dynamic_unfished`.
#' * Optionally `selectivity`, a data frame of `fleet`, `age`, `selectivity` and perhaps `sex`.
#'   Other fleets keep that of the assessors' model.
#' * Optionally `catch_equation`, by which rules solve for catches, in place of the argument. Here
#'   `"pope"` is at mid-year.
#' * Optionally `converged`. `FALSE` marks a failed fit.
#'
#' An error in `fit` stops the run.
#'
#' @param model What the assessors believe, from [operating_model()]. It needs the true ages, sexes
#'   and fleets, and the true areas or only one. Its past is not used. `NULL` means the truth.
#' @param sources A data frame that describes the fleets and the survey; see "The data".
#' @param index_cv The coefficient of variation of the survey's index.
#' @param sample_size The number of fish aged each year from the survey and from the directed fleet.
#' @param survey_every The years from one survey to the next, counted from the last year of the
#'   past. `c(past = 1, future = 2)` thins only the surveys to come.
#' @param fit A function that replaces the compiled fit; see "Your own model".
#' @param overdispersion How many times the multinomial variance the age samples have, as when fish
#'   of one age are caught together. A sample then holds `sample_size / overdispersion` independent
#'   fish, but the assessors still weight it by `sample_size`.
#' @param initial How the fit treats the first year, as in [fit_assessment()]. `NULL` means as the
#'   true stock began.
#' @param catch_equation `"pope"` or `"baranov"`, as in [fit_assessment()]. `NULL` means `"baranov"`
#'   if the true `timing` is continuous, and otherwise `"pope"`. If the `timing` of the assessors'
#'   model is `"start"`, Pope's equation takes the catch then, and not at mid-year.
#' @param data_lag The number of further years that indices and age samples take to arrive. With 1,
#'   the advice for 2030 rests on catches through 2029 and on other data through 2028.
#' @param catch_error An [error_source()] on the catches that the assessors are told, in the past
#'   too. Each fleet has its own draws. `error_source(bias = -0.2)` hides a fifth of every catch.
#' @param bias_adjustment `"ramp"` or `"full"`, as in [fit_assessment()].
#' @param mean_deviation The mean that the fit assumes for the recruitment deviations of the past.
#'   [fit_assessment()] assumes 0. `NULL` means the true one, or 0 if `bias_adjustment` is `"full"`.
#'   See "What the assessors are told".
#' @return The `assessment` of [policy_abm()], [policy_iphc()], [policy_control_rule()] or
#'   [policy_custom()].
#' @examples
#' ages <- 1:15
#' model <- operating_model(
#'   biology = data.frame(age = ages, weight = 5 * (1 - exp(-0.25 * ages))^3,
#'                        maturity = maturity_logistic(ages, a50 = 5), natural_mortality = 0.2),
#'   fleets = data.frame(fleet = "trawl", age = ages,
#'                       selectivity = selectivity_logistic(ages, 4, 7)),
#'   recruitment = beverton_holt(r0 = 100, steepness = 0.75, sigma = 0.5), combined_sexes = TRUE,
#'   past_fishing = data.frame(year = 1991:2020, fleet = "trawl", f = 1:30 / 120)
#' )
#' too_high <- update(model, biology = transform(model$biology, natural_mortality = 0.25))
#' run <- simulate(model, nsim = 20, seed = 1, years = 10, policy = list(
#'   right = policy_control_rule(0.4, assessment = simulated_assessment()),
#'   wrong = policy_control_rule(0.4, assessment = simulated_assessment(too_high))
#' ))
#' plot_assessment(run)
#' @export
simulated_assessment <- function(model = NULL, sources = NULL, index_cv = 0.15, sample_size = 100,
                                 survey_every = 1, fit = NULL, overdispersion = 1, initial = NULL,
                                 catch_equation = NULL, data_lag = 0, catch_error = error_source(),
                                 bias_adjustment = "ramp", mean_deviation = NULL) {
  if (!is.null(fit) && !(is.function(fit) && length(formals(args(fit))) > 0)) {
    abort("{.arg fit} must be a function that takes the data, or NULL, not {describe(fit)}.")
  }
  if (!is.null(model)) {
    model <- if (is.null(fit)) check_assessment_model(model) else check_model(model)
  }
  rules <- lapply(c(index_cv = 5, sample_size = 1e6), up_to, allow_na = TRUE)
  sources <- check_columns(check_sources(sources, names(rules)), "sources", rules)
  bias_adjustment <- check_choice(bias_adjustment, bias_adjustments)
  if (!is.null(fit)) {
    refuse_fit_settings(sources, c(initial = !is.null(initial),
                                   bias_adjustment = bias_adjustment != "ramp",
                                   mean_deviation = !is.null(mean_deviation)))
  }
  periods <- c("past", "future")
  if (is.numeric(survey_every) && length(survey_every) == 1 && is.null(names(survey_every))) {
    survey_every <- rep(survey_every, 2)
  }
  survey_every <- check_pair(survey_every, periods, min = 1, max = 1000, whole = TRUE)
  structure(list(
    model = model, sources = sources, index_cv = check_number(index_cv, min = 1e-4, max = 5),
    sample_size = check_number(sample_size, min = 0, max = 1e6),
    survey_every = stats::setNames(survey_every, periods), fit = fit,
    overdispersion = check_number(overdispersion, min = 1),
    initial = if (!is.null(initial)) check_choice(initial, initial_kinds),
    catch_equation = if (!is.null(catch_equation)) check_choice(catch_equation, catch_equations),
    data_lag = check_count(data_lag, min = 0, max = 100),
    catch_error = check_catch_error(catch_error), bias_adjustment = bias_adjustment,
    mean_deviation = if (!is.null(mean_deviation)) check_number(mean_deviation, min = -5, max = 5)
  ), class = c("halibut_simulated_assessment", "halibut_part"))
}

initial_kinds <- c("deviations", "fished", "unfished")
catch_equations <- c("pope", "baranov")
bias_adjustments <- c("ramp", "full")

check_catch_error <- function(catch_error) {
  error <- remake(error_source, check_class(catch_error, "halibut_error_source", "error_source"))
  if (error$lag == 0) return(error)
  abort(c("{.arg catch_error} has a {.arg lag} of {error$lag}, but an assessment needs every year's
           catch.", i = "To delay the surveys and age samples, set {.arg data_lag}."))
}

# `is_set` is named by argument.
refuse_fit_settings <- function(sources, is_set) {
  settings <- c(setdiff(names(sources), c("source", "index_cv", "sample_size", "timing", "unit")),
                names(which(is_set)))
  if (length(settings) > 0) {
    abort("{.field {settings[1]}} is a setting of the compiled fit, which {.arg fit} replaces: leave
           it out.")
  }
}

#' @export
format.halibut_simulated_assessment <- function(x, ...) fact_lines(assessment_facts(x))

assessment_facts <- function(x) {
  x <- check_assessment(x)
  every <- function(years) if (years == 1) "every year" else paste("every", years, "years")
  survey <- every(x$survey_every[["future"]])
  if (diff(x$survey_every) != 0) {
    survey <- sprintf("%s (%s in the past)", survey, every(x$survey_every[["past"]]))
  }
  fit <- paste0(if (is.null(x$fit)) "a catch-at-age fit" else function_words(x$fit, "a fit"),
                ", with ", if (is.null(x$model)) "the true biology" else "the assessors' own model")
  method <- if (!is.null(x$fit)) equation_words(x["catch_equation"]) else compiled_fit_words(x)
  data <- paste0("a survey ", survey, " with CV ", format_number(x$index_cv), ", and samples of ",
                 format_number(x$sample_size), " fish",
                 if (x$overdispersion > 1) sprintf(" with overdispersion %g", x$overdispersion),
                 if (x$data_lag > 0) cli::pluralize(", all {x$data_lag} year{?s} late"))
  believed <- if (!is.null(x$model)) model_facts(check_model(x$model))
  believed <- believed[believed$name %in% c("biology", "fleets", "recruitment"), ]
  sources <- vapply(seq_len(NROW(x$sources)), function(row) {
    value_words(Filter(Negate(is.na), lapply(x$sources[names(x$sources) != "source"], `[`, row)))
  }, "")
  vctrs::vec_rbind(
    fact("assessment", fit, "Assessment"), fact("assessment_method", method, "Method"),
    fact("assessment_data", data, "Data"),
    fact("catch_error", setdiff(format(x$catch_error), "none"), "Error in reported catches"),
    fact("assessment_sources", sources, paste("Settings of", x$sources$source)),
    fact("assessment_model", believed$text, paste(believed$heading, "for the assessors"))
  )
}

# `settings` is a simulated assessment, or a fit's design.
equation_words <- function(settings) {
  equations <- c(pope = "Pope's catch equation", baranov = "Baranov's catch equation",
                 true = "the catch equation of the true timing")
  adjustments <- c(ramp = "a bias ramp", full = "the full bias adjustment")
  paste(c(equations[settings$catch_equation %||% "true"], adjustments[settings$bias_adjustment]),
        collapse = " and ")
}

compiled_fit_words <- function(x) {
  mean <- assumed_mean_deviation(x)
  told <- c(if (is.null(x$initial)) "how the stock began",
            if (is.null(mean)) "the mean of its past recruits")
  paste0(equation_words(x), sprintf(", a first year of the kind \"%s\"", x$initial),
         if (isTRUE(mean != 0)) paste(", and past deviations of mean", format_number(mean)),
         if (length(told) > 0) paste(". The assessors are told", paste(told, collapse = " and ")))
}

# NULL where the core works it out for each member.
assumed_mean_deviation <- function(x) {
  x$mean_deviation %||% if (x$bias_adjustment == "full" || !is.null(x$fit)) 0
}

check_assessment <- function(assessment) {
  if (is.null(assessment)) return(NULL)
  remake(simulated_assessment,
         check_class(assessment, "halibut_simulated_assessment", "simulated_assessment"))
}

# `monitoring` is complete but for its assessment.
assessment_spec <- function(policy, monitoring, spec) {
  if (is.null(policy[["assessment"]])) {
    return(c(kind = "error", error_spec(policy$error$assessment)))
  }
  simulated_spec(policy$assessment, monitoring, spec, uses_dynamic_unfished(policy))
}

# `name` is the argument that gave the model.
check_assessment_model <- function(model, name = "model") {
  model <- check_model(model, name)
  recruitment <- model$recruitment
  if (!isTRUE(recruitment[["sigma"]] >= 0.01)) {
    abort(c("An assessment estimates recruitment deviations, so {.arg {name}} needs a recruitment
             {.arg sigma} of at least 0.01.",
            i = "Give it a recruitment such as {.code beverton_holt(r0, steepness, sigma = 0.6)}."))
  }
  if (is_density_growth(model$growth)) {
    abort(c("An assessment takes weight at age as known, so {.arg {name}} cannot have
             {.fn density_growth}.", i = "Give the weights in {.arg biology} instead."))
  }
  if (length(unique(model$biology$age)) < 3) {
    abort("A catch-at-age assessment needs at least 3 ages in {.arg {name}}.")
  }
  model
}
