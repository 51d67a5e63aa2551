# What managers see of the stock: surveys, and the errors of management.

#' Error in the management loop
#'
#' `error_source()` describes one error: what is seen is the true value of `lag` years ago, times
#' `1 + bias`, times an autocorrelated lognormal multiplier with mean 1. Until `lag` years have
#' passed, the first year's observation stands in. `management_error()` gathers the loop's errors;
#' its defaults are **assumptions**, not estimates. `perfect_information()` has none.
#'
#' Each error has its own random stream, so policies with the same errors meet the same draws.
#'
#' @param assessment Error in the estimates of spawning and exploitable biomass, shared by all
#'   areas.
#' @param setline,trawl Error in the surveys. The setline survey's is independent among areas.
#' @param implementation Error in the directed catch against its limit, independent among areas.
#' @param psc_use Error in each bycatch fleet's demand.
#' @return A `halibut_management_error` for a policy's `error`, or a `halibut_error_source`.
#' @examples
#' management_error()
#' management_error(assessment = error_source(cv = 0.2, rho = 0.7, bias = 0.3, lag = 1))
#' perfect_information()
#' @export
management_error <- function(assessment = error_source(cv = 0.15, rho = 0.5),
                             setline = error_source(cv = 0.1), trawl = error_source(cv = 0.15),
                             implementation = error_source(cv = 0.05),
                             psc_use = error_source(cv = 0.15)) {
  sources <- list(assessment = assessment, setline = setline, trawl = trawl,
                  implementation = implementation, psc_use = psc_use)
  for (name in names(sources)) {
    sources[[name]] <- remake(error_source, check_class(sources[[name]], "halibut_error_source",
                                                        "error_source", name))
  }
  if (sources$implementation$lag + sources$psc_use$lag > 0) {
    abort("{.arg implementation} and {.arg psc_use} act on this year's catch: give them no lag.")
  }
  structure(sources, class = c("halibut_management_error", "halibut_part"))
}

#' @rdname management_error
#' @export
perfect_information <- function() {
  none <- error_source()
  management_error(none, none, none, none, none)
}

#' @rdname management_error
#' @param cv Coefficient of variation of the multiplier.
#' @param rho Autocorrelation of its logarithm.
#' @param bias Relative bias: 0.1 is 10% too high.
#' @param lag Years by which the information is late.
#' @export
error_source <- function(cv = 0, rho = 0, bias = 0, lag = 0) {
  structure(list(cv = check_number(cv, min = 0, max = 5), rho = check_rho(rho),
                 bias = check_number(bias, above = -1, max = 100),
                 lag = check_count(lag, min = 0, max = 100)),
            class = c("halibut_error_source", "halibut_part"))
}

#' The surveys behind the abundance indices
#'
#' A survey measures the stock's biomass through its own selectivity, or through that of one of the
#' model's fleets. The setline survey covers every area; the trawl survey covers the younger fish of
#' one area, or of several together.
#'
#' An index is standardised by its true value in the first year of the run.
#'
#' @param setline The name of the fleet whose selectivity the setline survey has, or a data frame of
#'   `age`, `selectivity` and optionally `sex`. The default is the directed fleet.
#' @param trawl,trawl_area The same for the trawl survey, and its area or areas. The defaults are
#'   `psc_trawl` and `bsai` if the model has both; otherwise there is no trawl survey unless both
#'   are named.
#' @param trawl_max_age The oldest age that the trawl index counts; an **assumption**.
#' @param first_index The true setline and trawl indices in the first year. Use 0.8 if today's
#'   survey stands at 80% of the level to which a rule is standardised.
#' @return A `halibut_survey_design`, for a policy's `surveys`.
#' @examples
#' survey_design(first_index = c(setline = 0.8, trawl = 1.1))
#' @export
survey_design <- function(setline = NULL, trawl = NULL, trawl_area = NULL, trawl_max_age = 8,
                          first_index = c(setline = 1, trawl = 1)) {
  surveys <- c("setline", "trawl")
  structure(list(
    setline = check_survey_gear(setline, "setline"),
    trawl = check_survey_gear(trawl, "trawl"),
    trawl_area = if (!is.null(trawl_area)) check_area_names(trawl_area, "trawl_area"),
    trawl_max_age = check_number(trawl_max_age, min = 0, infinite = TRUE),
    first_index = stats::setNames(check_pair(first_index, surveys, min = 1e-6, max = 1e6), surveys)
  ), class = c("halibut_survey_design", "halibut_part"))
}

check_survey_gear <- function(gear, name) {
  if (is.null(gear)) return(NULL)
  if (!is.data.frame(gear)) return(check_string(gear, name))
  keyed_table(gear, name, c("age", "selectivity"), c("sex", "age"),
              list(selectivity = up_to(largest_selectivity)))
}

check_area_names <- function(areas, name) {
  if (length(areas) == 0) abort("{.arg {name}} must name at least one area.")
  if (!is.atomic(areas)) check_string(areas, name)
  unique(vapply(areas, check_string, "", name = name, USE.NAMES = FALSE))
}

check_management_error <- function(error) {
  remake(management_error, check_class(error, "halibut_management_error", "management_error"))
}

check_survey_design <- function(surveys) {
  remake(survey_design, check_class(surveys, "halibut_survey_design", "survey_design"))
}

error_spec <- function(source) {
  list(sigma = sqrt(log1p(source$cv^2)), rho = source$rho, bias = source$bias, lag = source$lag)
}

monitoring_spec <- function(policy, spec) {
  monitoring <- observation_spec(policy, spec)
  c(monitoring, list(assessment = assessment_spec(policy, monitoring, spec)))
}

observation_spec <- function(policy, spec) {
  directed <- directed_fleet(policy[["directed"]] %||% spec$main_fleet, spec$fleets)
  design <- policy$surveys
  trawl_ages <- as.double(spec$ages <= (design$trawl_max_age %||% 0))
  monitoring <- list(directed_fleet = directed, every = policy[["every"]] %||% 1,
                     implementation = error_spec(policy$error$implementation), trawl_areas = 1,
                     trawl_ages = rep(trawl_ages, length(spec$sexes)))
  if (is.null(design)) return(monitoring)

  survey <- function(name, default) {
    gear <- design[[name]] %||% default
    levels <- spec_levels(spec)[c("age", "sex")]
    c(list(first_index = design$first_index[[name]], error = error_spec(policy$error[[name]])),
      if (is.data.frame(gear)) {
        rows <- locate_rows(check_keys(gear, name, levels), levels, name)
        list(fleet = directed, selectivity = gear$selectivity[rows])
      } else {
        list(fleet = position_in(gear, spec$fleets, name))
      })
  }
  monitoring$setline <- survey("setline", spec$fleets[directed])
  named <- !is.null(design[["trawl"]]) || !is.null(design$trawl_area)
  if (named || ("psc_trawl" %in% spec$fleets && "bsai" %in% spec$areas)) {
    monitoring$trawl <- survey("trawl", "psc_trawl")
    monitoring$trawl_areas <- vapply(design$trawl_area %||% "bsai", position_in, 0L,
                                     known = spec$areas, name = "trawl_area")
  }
  monitoring
}

#' @export
format.halibut_error_source <- function(x, ...) {
  values <- unlist(x)
  values <- values[values != 0]
  if (length(values) == 0) "none" else toString(paste(names(values), format_number(values)))
}

#' @export
format.halibut_management_error <- function(x, ...) fact_lines(error_facts(x))

error_facts <- function(error) {
  titles <- c(setline = "the setline index", trawl = "the trawl index",
              psc_use = "the use of bycatch limits")
  sources <- vapply(Filter(function(source) any(unlist(source) != 0), unclass(error)), format, "")
  if (length(sources) == 0) {
    return(fact("error", "Perfect information",
                plain = "Managers know the stock exactly, and limits are kept exactly."))
  }
  names <- names(sources)
  fact(paste0(names, "_error"), sources, paste("Error in", names),
       paste("Error in", ifelse(names %in% names(titles), titles[names], names)),
       unlist(Map(error_sentence, error_subjects[names], unclass(error)[names])))
}

error_subjects <- c(assessment = "Assessments", setline = "Setline surveys",
                    trawl = "Trawl surveys",
                    implementation = "Fleets that aim at the directed limit",
                    psc_use = "The figures for bycatch demand")

error_sentence <- function(subject, source) {
  ways <- c(if (source$cv > 0) paste("err at random by", format_percent_share(source$cv)),
            if (source$bias != 0) {
              paste("be", format_percent_share(abs(source$bias)),
                    if (source$bias > 0) "too high" else "too low")
            }, if (source$lag > 0) paste("be", count_words(source$lag, "year"), "late"))
  if (length(ways) == 0) return(NA_character_)
  paste0(subject, " are taken to ", join_words(ways),
         if (source$cv > 0 && source$rho > 0) ", and errors persist from year to year", ".")
}

#' @export
format.halibut_survey_design <- function(x, ...) fact_lines(survey_facts(x))

survey_facts <- function(x) {
  gear <- function(given, default) {
    if (!is.data.frame(given)) return(paste("selectivity of", given %||% default))
    paste("its own selectivity,", curve_words(given, "selectivity"))
  }
  text <- c(gear(x$setline, "the directed fleet"),
            sprintf("%s in %s to age %s", gear(x[["trawl"]], "psc_trawl"),
                    join_words(x$trawl_area %||% "bsai"), x$trawl_max_age))
  fact("surveys", paste0(text, ", first index ", format_number(x$first_index)),
       c("Setline survey", "Trawl survey"))
}
