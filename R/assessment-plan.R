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
  late <- spec$first_years[spec$first_years > years[1]]
  if (length(late) > 0) {
    abort("In the assessors' {.arg model}, {.arg {names(late)[1]}} starts in year {late[[1]]}, but
           the true past starts in {years[1]}.")
  }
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
