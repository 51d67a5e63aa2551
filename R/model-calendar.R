# What a model's spec gains for the years of a run.

spec_for_years <- function(spec, model, years) {
  past <- past_years(model)
  spec$years <- years
  spec$calendar <- calendar_spec(spec, model, years, is_first = is.null(past))
  spec$period_of_year <- spec$calendar$periods
  spec$past <- past_spec(spec, model)
  if (is.null(model$benchmark_year)) {
    spec$benchmark_period <- findInterval(years[1] - !is.null(past), spec$period_starts)
  }
  warn_if_start_outdated(spec, model, c(past, years)[1])
  spec
}

# `is_first` says whether these are the model's first years, which `initial` opens.
calendar_spec <- function(spec, model, years, is_first, is_past = FALSE) {
  check_years_covered(spec$first_years, years[1])
  recruits <- rep(NA_real_, length(years))
  known <- model$recruitment$data
  if (!is.null(known)) {
    # Given initial numbers already hold the first year's recruits.
    check_years_covered(c(known_recruits = min(known$year)),
                        years[1] + (is_first && !is.null(spec$initial)))
    recruits <- known$recruits[match(year_in_force(years, known$year), known$year)]
  }
  given <- model$past_recruits
  rows <- match(years, given$year)
  multipliers <- values_at(given, "multiplier", rows, NA_real_)
  recruits <- values_at(given, "recruits", rows, recruits)
  if (!is.null(known)) recruits <- recruits * replace(multipliers, is.na(multipliers), 1)
  list(periods = findInterval(years, spec$period_starts), recruits = recruits,
       multipliers = multipliers, is_past = is_past)
}

warn_if_start_outdated <- function(spec, model, start) {
  if (!is.null(spec$initial) || !is.null(model$unfished_year)) return(invisible())
  known <- model$recruitment$data
  if (findInterval(start, spec$period_starts) > 1 || any(known$year[-1] <= start)) {
    warn(c("The run starts in {start}, from the unfished state under the inputs of
            {min(spec$period_starts[is.finite(spec$period_starts)], known$year)}.",
           i = "Give the model {.arg initial} numbers or an {.arg unfished_year}, or drop the years
                before the run."))
  }
}
