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
#' called `"setline"`. Areas are pooled. Dead catches are known exactly. The survey gives a
#' lognormal index, and the survey and the directed fleet give multinomial age samples, by sex if
#' the model has two. These draws are keyed by the seed, replicate, source and year, so all policies
#' meet the same ones.
#'
#' `sources` changes this for each source. It takes the columns that it has in [fit_assessment()],
#' and also `index_cv` and `sample_size`, where 0 means no such data. `timing` and `unit` hold for
#' the simulated index as well as for the fit. The catchability of every index is 1.
#'
#' The shares of the areas, and any bycatch rule, still follow the yearly indices that have the
#' policy's `error`. `survey_every` does not thin those.
#'
#' @section What the assessors believe:
#' By default they know the true natural mortality, weights, maturity, steepness and `sigma`. For an
#' ensemble these are each member's own. They estimate the selectivity of a sampled source if it is
#' one logistic curve at age in all years and areas. They take any other selectivity from their
#' model. So the default assessors are better informed than any real ones. They still pool the
#' areas, and know nothing of regimes or autocorrelation in recruitment.
#'
#' To make them wrong in other ways, give a `model` with another natural mortality, or with another
#' selectivity and `"given"` in `sources`. Or have `sources` ask for a logistic curve where the
#' truth is domed.
#'
#' The fit takes each catch at one moment, which only approximates a true model with continuous
#' timing. Where both fishing and natural mortality are near 0.5 or more, that alone makes the fit
#' overestimate the stock, most of all if selectivity is given.
#'
#' Rules solve for catches on the fitted stock, with its selectivity. The new year's recruits are
#' those of the fitted curve. Exploitable biomass is the fitted numbers times the directed fleet's
#' selectivity and weight in the assessors' model.
#'
#' @section Failed fits:
#' A fit starts from the last one's estimates and curvature, and ends when the gradient puts it
#' within about 0.03 standard errors of the optimum. If that fails it starts afresh. It has failed
#' if no start converges, or if the standard error of `log(r0)` is above 2. Last year's advice then
#' stands, or last year's catch if there has been no advice, and the run warns of the count.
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
#' * `year`, the year that needs advice, and `replicate`.
#'
#' It returns a fit from [fit_assessment()], or `NULL` if it failed, or a list that describes the
#' start of `year`:
#' * `numbers`: a data frame of `age`, `numbers` and, with two sexes, `sex`.
#' * `unfished`: the unfished spawning biomass. A rule that uses the dynamic level also needs
#'   `dynamic_unfished`.
#' * Optionally `selectivity`, a data frame of `fleet`, `age`, `selectivity` and perhaps `sex`.
#'   Other fleets keep that of the assessors' model.
#' * Optionally `converged`. `FALSE` marks a failed fit.
#'
#' An error in `fit` stops the run.
#'
#' @param model What the assessors believe, from [operating_model()]. It needs the true ages, sexes
#'   and fleets, and the true areas or only one. Its past is not used. `NULL` means the truth.
#' @param sources A data frame that describes the fleets and the survey, as above.
#' @param index_cv The coefficient of variation of the survey's index.
#' @param sample_size The number of fish aged each year from the survey and from the directed fleet.
#' @param survey_every The years from one survey to the next, counted from the last year of the
#'   past. `c(past = 1, future = 2)` thins only the surveys to come.
#' @param fit A function that replaces the compiled fit, as above.
#' @param overdispersion How many times the multinomial variance the age samples have, as when fish
#'   of one age are caught together. A sample then holds `sample_size / overdispersion` independent
#'   fish, but the assessors still weight it by `sample_size`.
#' @param initial How the fit treats the first year, as in [fit_assessment()]. `NULL` means
#'   `"unfished"` if the true model starts unfished, and otherwise `"fished"`.
#' @return The `assessment` of [policy_abm()], [policy_iphc()] or [policy_control_rule()].
#' @examples
#' ages <- 1:15
#' model <- operating_model(
#'   biology = data.frame(age = ages, weight = 5 * (1 - exp(-0.25 * ages))^3,
#'                        maturity = maturity_logistic(ages, a50 = 5), natural_mortality = 0.2),
#'   fleets = data.frame(fleet = "trawl", age = ages, selectivity = selectivity_logistic(ages, 4,
#'   7)), recruitment = beverton_holt(r0 = 100, steepness = 0.75, sigma = 0.5), combined_sexes =
#'   TRUE, past_fishing = data.frame(year = 1991:2020, fleet = "trawl", f = 1:30 / 120)
#' )
#' too_high <- update(model, biology = transform(model$biology, natural_mortality = 0.25))
#' run <- simulate(model, nsim = 20, seed = 1, years = 10, policy = list(
#'   right = policy_control_rule(0.4, assessment = simulated_assessment()),
#'   wrong = policy_control_rule(0.4, assessment = simulated_assessment(too_high))
#' ))
#' plot_assessment(run)
#' @export
simulated_assessment <- function(model = NULL, sources = NULL, index_cv = 0.15, sample_size = 100,
                                 survey_every = 1, fit = NULL, overdispersion = 1, initial = NULL) {
  if (!is.null(fit) && !(is.function(fit) && length(formals(args(fit))) > 0)) {
    abort("{.arg fit} must be a function that takes the data, or NULL, not {describe(fit)}.")
  }
  if (!is.null(model)) {
    model <- if (is.null(fit)) check_assessment_model(model) else check_model(model)
  }
  rules <- lapply(c(index_cv = 5, sample_size = 1e6), up_to, allow_na = TRUE)
  sources <- check_columns(check_sources(sources, names(rules)), "sources", rules)
  if (!is.null(fit)) refuse_fit_settings(sources, initial)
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
    initial = if (!is.null(initial)) check_choice(initial, c("deviations", "fished", "unfished"))
  ), class = c("halibut_simulated_assessment", "halibut_part"))
}

refuse_fit_settings <- function(sources, initial) {
  settings <- c(setdiff(names(sources), c("source", "index_cv", "sample_size", "timing", "unit")),
                if (!is.null(initial)) "initial")
  if (length(settings) > 0) {
    abort("{.field {settings[1]}} is a setting of the compiled fit, which {.arg fit} replaces: leave
           it out.")
  }
}

#' @export
format.halibut_simulated_assessment <- function(x, ...) fact_lines(assessment_facts(x))

assessment_facts <- function(x) {
  every <- function(years) if (years == 1) "every year" else paste("every", years, "years")
  survey <- every(x$survey_every[["future"]])
  if (diff(x$survey_every) != 0) {
    survey <- sprintf("%s (%s in the past)", survey, every(x$survey_every[["past"]]))
  }
  fit <- paste0(if (is.null(x$fit)) "a catch-at-age fit" else function_words(x$fit, "a fit"),
                ", with ", if (is.null(x$model)) "the true biology" else "the assessors' own model",
                sprintf(" and a first year of the kind \"%s\"", x$initial))
  data <- paste0("a survey ", survey, " with CV ", format_number(x$index_cv), ", and samples of ",
                 format_number(x$sample_size), " fish",
                 if (x$overdispersion > 1) sprintf(" with overdispersion %g", x$overdispersion))
  believed <- if (!is.null(x$model)) model_facts(check_model(x$model))
  believed <- believed[believed$name %in% c("biology", "fleets", "recruitment"), ]
  sources <- vapply(seq_len(NROW(x$sources)), function(row) {
    value_words(Filter(Negate(is.na), lapply(x$sources[names(x$sources) != "source"], `[`, row)))
  }, "")
  vctrs::vec_rbind(
    fact("assessment", fit, "Assessment"), fact("assessment_data", data, "Data"),
    fact("assessment_sources", sources, paste("Settings of", x$sources$source)),
    fact("assessment_model", believed$text, paste(believed$heading, "for the assessors"))
  )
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

# Fits a simulated assessment to a model, as the plain list that the core reads
# (src/r_assessor.cpp).

# `monitoring` gives the directed fleet and the survey, and `spec` is the true model's.
simulated_spec <- function(assessment, monitoring, spec, needs_dynamic) {
  if (is.null(spec$past)) {
    abort(c("A simulated assessment needs a model with a past, from which to draw its first data.",
            i = "Give the model {.arg past_fishing}, or use one from {.fn fit_assessment} or
                 {.fn read_ss3}."))
  }
  if (is.null(monitoring$setline)) {
    abort("A simulated assessment needs a survey: give the policy
           {.code surveys = survey_design()}.")
  }
  years <- spec[["years"]]
  past <- years[1] - rev(seq_along(spec$past$calendar$periods))
  own <- if (!is.null(assessment$model)) own_model_spec(assessment$model, spec, c(past, years))
  known <- own$model %||% spec
  if (is.null(assessment$fit)) check_assessable(known, past)
  periods <- unique(own$periods %||% c(spec$past$calendar$periods, spec$calendar$periods))
  sources <- simulated_sources(assessment, monitoring, known, periods)
  if (!is.null(own) && is.null(assessment$fit)) {
    note_estimated_beliefs(assessment, sources, known, spec)
  }
  initial <- assessment$initial %||% if (is.null(spec$initial)) "unfished" else "fished"
  sources$draws <- ceiling(sources$sample_size / assessment$overdispersion - 1e-9)
  list(kind = "simulated",
       design = design_spec(known, sources, initial, spec$fleets[monitoring$directed_fleet]),
       effort = .mapply(list, sources[c("index_cv", "sample_size", "draws")], NULL),
       survey_every_past = assessment$survey_every[["past"]],
       survey_every = assessment$survey_every[["future"]],
       own = if (!is.null(own)) c(own, past_years = length(past)),
       outside = if (!is.null(assessment$fit)) {
         list(fit = assessment$fit, sources = sources, years = years, needs_dynamic = needs_dynamic,
              levels = spec_levels(spec)[c("age", "sex", "fleet")])
       })
}

check_assessable <- function(known, past) {
  if (known$recruitment$sigma < 0.01) {
    abort(c("An assessment estimates recruitment deviations, so it needs a recruitment {.arg sigma}
             of at least 0.01.",
            i = "Give the model one, or give {.fn simulated_assessment} a {.arg model} that has
                 one."))
  }
  if (length(known$ages) < 3) abort("A catch-at-age assessment needs a model with at least 3 ages.")
  if (length(past) < 3) {
    abort("The model's past has {length(past)} year{?s}, and an assessment needs at least 3.")
  }
}

own_model_spec <- function(model, truth, years) {
  levels <- model_levels(model)
  differs <- c(ages = !identical(levels$age, truth$ages),
               sexes = !identical(levels$sex, truth$sexes),
               fleets = !setequal(levels$fleet, truth$fleets),
               areas = length(levels$area) > 1 && !identical(levels$area, truth$areas))
  if (any(differs)) {
    abort(c("The assessors' {.arg model} differs from the true one in its {names(which(differs))}.",
            i = "It needs the true ages, sexes and fleets, and the true areas or only one."))
  }
  spec <- checked_model_spec(model, truth$fleets)
  if (spec$growth$kind == "density") {
    abort("The assessors' {.arg model} cannot have {.fn density_growth}: give it weights at age.")
  }
  check_years_covered(spec$first_years, years[1], "In the assessors' {.arg model}, {.arg {input}}
                      starts in year {first}, but the true past starts in {start}.")
  periods <- findInterval(years, spec$period_starts)
  if (is.null(model$benchmark_year)) {
    spec$benchmark_period <- periods[length(truth$past$calendar$periods)]
  }
  list(model = spec, periods = periods)
}

survey_name <- function(fleets) utils::tail(make.unique(c(fleets, "setline"), "_"), 1)

# The fleets and then the survey, with every setting filled in.
simulated_sources <- function(assessment, monitoring, known, periods) {
  survey <- survey_name(known$fleets)
  labels <- c(known$fleets, survey)
  given <- assessment$sources %||% data.frame(source = character())
  refuse_unknown(setdiff(given$source, labels), "sources", labels)
  sources <- vctrs::vec_slice(given, match(labels, given$source))
  sources$source <- labels
  value <- function(column, default) values_at(sources, column, seq_along(labels), default)

  is_sampled <- labels %in% c(known$fleets[monitoring$directed_fleet], survey) |
    value("selectivity", NA) %in% c("logistic", "domed") | value("by_sex", FALSE)
  sample_size <- value("sample_size", is_sampled * assessment$sample_size)
  index_cv <- value("index_cv", (labels == survey) * assessment$index_cv)
  if (all(index_cv == 0) && is.null(assessment$fit)) {
    abort("{.arg sources} leaves the assessment without an index: give a source an
           {.field index_cv}.")
  }
  curves <- known_curves(known, monitoring$setline, periods)
  is_logistic <- vapply(curves, is_one_logistic, TRUE, known$ages) | value("by_sex", FALSE)
  sources$selectivity <- value("selectivity",
                               ifelse(sample_size > 0 & is_logistic, "logistic", "given"))
  is_estimated <- sources$selectivity %in% c("logistic", "domed")
  sources$by_sex <- value("by_sex", is_estimated & vapply(curves, differs_by_sex, TRUE, known$ages))
  is_aged <- sample_size > 0
  unaged <- which(is_estimated & !is_aged & !labels %in% sources$selectivity[is_aged])
  if (length(unaged) > 0) {
    abort("{.val {labels[unaged[1]]}} needs a {.field sample_size} above 0 for its selectivity to be
           estimated.")
  }
  fleets <- known$fleets
  known$fleets <- labels
  sources <- complete_sources(sources, known, fleets, labels[index_cv > 0], survey)
  cbind(sources, index_cv, sample_size)
}

# For each source, a matrix of its selectivity by age and sex, with a column for each area and
# period.
known_curves <- function(known, survey, periods) {
  cells <- length(known$ages) * length(known$sexes)
  schedules <- call_core(core_fleet_selectivity(known, periods))
  sizes <- c(cells, length(known$fleets), length(known$areas) * length(periods))
  by_fleet <- function(values) array(values, sizes)
  dead <- by_fleet(schedules$dead)
  c(lapply(seq_along(known$fleets), function(fleet) matrix(dead[, fleet, ], cells)),
    list(matrix(survey[["selectivity"]] %||% by_fleet(schedules$met)[, survey$fleet, ], cells)))
}

# Within 2% of its height at every age. The logit of a logistic curve is a straight line.
is_one_logistic <- function(curves, ages) {
  curves <- curves[, colSums(curves) > 0, drop = FALSE]
  if (ncol(curves) == 0) return(FALSE)
  curves <- sweep(curves, 2, apply(curves, 2, max), "/")
  if (max(abs(curves - curves[, 1])) > 0.02) return(FALSE)
  all(apply(matrix(curves[, 1], length(ages)), 2, function(curve) {
    curve <- curve / max(curve)
    rising <- which(curve > 0.01 & curve < 0.95)
    if (length(rising) < 2) return(FALSE)
    line <- stats::.lm.fit(cbind(1, ages[rising]), stats::qlogis(curve[rising]))$coefficients
    line[2] > 0 && max(abs(stats::plogis(line[1] + line[2] * ages) - curve)) <= 0.02
  }))
}

differs_by_sex <- function(curves, ages) {
  females <- seq_along(ages)
  nrow(curves) > length(ages) &&
    max(abs(curves[females, ] - curves[-females, ])) > 0.01 * max(curves)
}

# Assessors who estimate a curve do not act on a wrong belief about it.
note_estimated_beliefs <- function(assessment, sources, known, truth) {
  chosen <- assessment$sources$source[!is.na(assessment$sources[["selectivity"]])]
  fleets <- which(sources$fleet & sources$form != "given" & !sources$source %in% chosen)
  last <- function(spec) {
    met <- call_core(core_fleet_selectivity(spec, length(spec$period_starts)))$met
    matrix(met, length(spec$ages) * length(spec$sexes))[, fleets, drop = FALSE]
  }
  differing <- sources$source[fleets][colSums(abs(last(known) - last(truth)) > 0.01) > 0]
  if (length(differing) == 0) return(invisible())
  inform(c("The assessors' {.arg model} has another selectivity for {.val {differing}} than the
            truth, but they estimate that curve from the age samples.",
           i = "To hold them to their belief, set {.field selectivity} to {.val given} in
                {.arg sources}."))
}

design_spec <- function(spec, sources, initial, initial_fleet) {
  ages <- range(spec$ages)
  recruitment <- spec$recruitment
  prior <- !is.na(sources$catchability)
  sources$log_catchability <- ifelse(prior, log(sources$catchability), 0)
  sources$catchability_precision <- ifelse(prior, sources$catchability_sd^-2, 0)
  sources[c("first_age", "last_age")] <- sources[c("first_age", "last_age")] - ages[1] + 1
  list(ages = diff(ages) + 1, youngest_age = ages[1], sexes = length(spec$sexes),
       fleets = sum(sources$fleet), sources = .mapply(list, sources, NULL),
       plus_group = spec$plus_group, spawning_time = spec$spawning_time,
       female_share = recruitment$female_share, lag = recruitment$lag,
       curve = recruitment$kind, steepness = recruitment$steepness,
       sigma = recruitment$sigma, initial = initial,
       initial_fleet = match(initial_fleet, sources$source))
}
