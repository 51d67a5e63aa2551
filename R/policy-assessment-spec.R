# Fits a simulated assessment to a model, as the plain list that the core reads
# (src/r_assessor.cpp).

# `monitoring` gives the directed fleet and the survey, and `spec` is the first true model's. All
# that may differ between the members of an ensemble is left to the core.
simulated_spec <- function(assessment, monitoring, spec, needs_dynamic) {
  if (is.null(monitoring$setline)) {
    abort("A simulated assessment needs a survey: give the policy
           {.code surveys = survey_design()}.")
  }
  years <- spec[["years"]]
  own <- if (!is.null(assessment$model)) own_model_spec(assessment$model, spec)
  known <- own %||% spec
  sources <- simulated_sources(assessment, monitoring, known)
  if (!is.null(own) && is.null(assessment$fit)) note_estimated_beliefs(sources, own, spec)
  sources$draws <- ceiling(sources$sample_size / assessment$overdispersion - 1e-9)
  sources$stream <- c(match(spec$fleets, sort_labels(spec$fleets)), nrow(sources)) - 1
  settings <- assessment[c("initial", "catch_equation", "bias_adjustment")]
  list(kind = "simulated",
       design = design_spec(known, sources, settings, spec$fleets[monitoring$directed_fleet]),
       mean_deviation = assumed_mean_deviation(assessment),
       effort = .mapply(list, sources[c("index_cv", "sample_size", "draws", "stream")], NULL),
       survey_every_past = assessment$survey_every[["past"]],
       survey_every = assessment$survey_every[["future"]], data_lag = assessment$data_lag,
       catch_error = error_spec(assessment$catch_error),
       own = if (!is.null(own)) list(model = own, period_starts = own$period_starts - years[1]),
       outside = if (!is.null(assessment$fit)) {
         list(fit = assessment$fit, sources = sources, years = years, needs_dynamic = needs_dynamic,
              levels = spec_levels(spec)[c("age", "sex", "fleet")])
       })
}

# Refuses a true model, or a member of an ensemble, that cannot be assessed.
check_assessable <- function(spec, assessment) {
  if (is.null(spec$past)) {
    abort(c("A simulated assessment needs a model with a past, from which to draw its first data.",
            i = "Give the model {.arg past_fishing}, or use one from {.fn fit_assessment} or
                 {.fn read_ss3}."))
  }
  past <- length(spec$past$calendar$periods)
  if (!is.null(assessment$model)) {
    check_years_covered(checked_model_spec(assessment$model)$first_years, spec$years[1] - past,
                        "In the assessors' {.arg model}, {.arg {input}} starts in year {first}, but
                         the true past starts in {start}.")
  }
  if (!is.null(assessment$fit)) return(invisible())
  if (is.null(assessment$model) && spec$recruitment$sigma < 0.01) {
    abort(c("An assessment estimates recruitment deviations, so it needs a recruitment {.arg sigma}
             of at least 0.01.",
            i = "Give the model one, or give {.fn simulated_assessment} a {.arg model} that has
                 one."))
  }
  if (length(spec$ages) < 3) abort("A catch-at-age assessment needs a model with at least 3 ages.")
  if (past < 3 + assessment$data_lag) {
    abort(c("The model's past has {past} year{?s}, and an assessment needs at least 3 with data.",
            i = if (assessment$data_lag > 0) "Lower {.arg data_lag}, or lengthen the past."))
  }
}

# `specs` are those of a run's true models.
review_assessed_models <- function(assessment, specs) {
  if (is.null(assessment)) return(invisible())
  lapply(specs, check_assessable, assessment)
  if (length(specs[[1]]$areas) == 1) return(invisible())
  uneven <- vapply(specs, function(spec) call_core(core_uneven_fishing(spec)), 0)
  # This is about where a closed area moves the catch at an SPR of 40% by 4%.
  if (max(uneven) < 0.35) return(invisible())
  inform(c("The areas are fished unevenly, but the simulated assessors pool them as one stock.",
           i = "So their advice can be far from what the same rule gives with the truth, even when
                their data are precise."))
}

own_model_spec <- function(model, truth) {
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
  if (is.null(model$benchmark_year)) {
    spec$benchmark_period <- findInterval(truth$years[1] - 1, spec$period_starts)
  }
  spec
}

survey_name <- function(fleets) utils::tail(make.unique(c(fleets, "setline"), "_"), 1)

# The fleets and then the survey, with every setting filled in. Where the assessors choose a curve
# or whether it differs by sex, the core makes that choice (src/assessment/curve_choice.h).
simulated_sources <- function(assessment, monitoring, known) {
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
  chooses_curve <- is.na(value("selectivity", NA)) & sample_size > 0 & !value("by_sex", FALSE)
  sources$selectivity <- value("selectivity", ifelse(sample_size > 0, "logistic", "given"))
  is_estimated <- sources$selectivity %in% c("logistic", "domed")
  chooses_by_sex <- is.na(value("by_sex", NA)) & is_estimated
  is_aged <- sample_size > 0
  unaged <- which(is_estimated & !is_aged & !labels %in% sources$selectivity[is_aged])
  if (length(unaged) > 0) {
    abort("{.val {labels[unaged[1]]}} needs a {.field sample_size} above 0 for its selectivity to be
           estimated.")
  }
  fleets <- known$fleets
  known$fleets <- labels
  known$spawning_time <- 0 # so that the core limits the fleets' ages, for each member
  sources <- complete_sources(sources, known, fleets, labels[index_cv > 0], survey)
  cbind(sources, index_cv, sample_size, chooses_curve = chooses_curve[sources$owner],
        chooses_by_sex = chooses_by_sex[sources$owner])
}

# Assessors who estimate a curve do not act on a wrong belief about it.
note_estimated_beliefs <- function(sources, known, truth) {
  fleets <- which(sources$chooses_curve[sources$fleet] & call_core(core_logistic_fleets(known)))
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

# `settings` holds `initial`, `catch_equation` and `bias_adjustment`.
design_spec <- function(spec, sources, settings, initial_fleet) {
  ages <- range(spec$ages)
  recruitment <- spec$recruitment
  prior <- !is.na(sources$catchability)
  sources$log_catchability <- ifelse(prior, log(sources$catchability), 0)
  sources$catchability_precision <- ifelse(prior, sources$catchability_sd^-2, 0)
  sources[c("first_age", "last_age")] <- sources[c("first_age", "last_age")] - ages[1] + 1
  c(list(ages = diff(ages) + 1, youngest_age = ages[1], sexes = length(spec$sexes),
         fleets = sum(sources$fleet), sources = .mapply(list, sources, NULL),
         plus_group = spec$plus_group, spawning_time = spec$spawning_time,
         female_share = recruitment$female_share, lag = recruitment$lag,
         curve = recruitment$kind, steepness = recruitment$steepness, sigma = recruitment$sigma,
         initial_fleet = match(initial_fleet, sources$source), catch_sd = 0), settings)
}
