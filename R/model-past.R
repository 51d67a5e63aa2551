# A model's past: the checks of its tables, and its place in the calendar of a run.

# A past catch is a fact, so the rates that take it are all but unbounded.
past_max_f <- 20

past_years <- function(model) {
  years <- model[["past_fishing"]]$year
  if (!is.null(years)) seq.int(as.integer(min(years)), as.integer(max(years)))
}

# For each fleet, area and past year, the row of `past_fishing` in force; NA if none is yet.
past_rows <- function(spec, model) {
  fishing <- model$past_fishing
  fishing$row <- seq_len(nrow(fishing))
  as.vector(fixed_values(fishing, "row", spec, past_years(model), "past_fishing"))
}

past_spec <- function(spec, model) {
  years <- past_years(model)
  if (is.null(years)) return(NULL)
  rows <- past_rows(spec, model)
  orders <- lapply(c(catch = "catch", f = "f"), values_at, data = model$past_fishing, rows = rows,
                   default = NA_real_)
  list(calendar = c(calendar_spec(spec, model, years, is_first = TRUE, is_past = TRUE), orders),
       max_f = past_max_f)
}

# The rates and dead catches of the past, as the engine found them.
lived_past <- function(model, spec = model_spec(model)) {
  spec$past <- past_spec(spec, model)
  spec$calendar <- spec$past$calendar
  keys <- key_grid(list(fleet = spec$fleets, area = spec$areas, year = past_years(model)))
  vctrs::vec_cbind(rev(keys), vctrs::new_data_frame(call_core(core_past_fishing(spec))))
}

# Checks of the tables that give a model its past.

past_fishing_limits <- c(f = largest_rate, catch = largest_amount)
past_recruit_limits <- c(recruits = largest_amount, multiplier = 1e6)

check_past_fishing <- function(fishing, model) {
  if (is.null(fishing)) return(NULL)
  name <- "past_fishing"
  fishing <- keyed_table(fishing, name, c("year", "fleet"), c("year", "area", "fleet"),
                         names(past_fishing_limits), model_levels(model))
  if (diff(range(fishing$year)) >= most_years) abort("{.arg {name}} spans too many years.")
  check_one_value(fishing, name, past_fishing_limits)
}

check_past_recruits <- function(recruits, model) {
  if (is.null(recruits)) return(NULL)
  name <- "past_recruits"
  fishing <- model$past_fishing
  if (is.null(fishing)) {
    abort("{.arg {name}} needs {.arg past_fishing}, whose years are those of the past.")
  }
  recruits <- keyed_table(recruits, name, "year", "year", names(past_recruit_limits))
  first <- min(fishing$year)
  if (min(recruits$year) < first) {
    abort(c("{.arg {name}} starts in {min(recruits$year)}, before the past does, in {first}.",
            i = "Drop the earlier rows, or give {.arg past_fishing} for those years."))
  }
  absent <- setdiff(seq(first, max(fishing$year))[-1], recruits$year)
  if (length(absent) > 0) {
    abort("{.arg {name}} has no row for year {absent[1]}: it needs every past year after the
           first.")
  }
  check_one_value(recruits, name, past_recruit_limits)
}

# Each row must have a value in one of the two columns that `highest` names.
check_one_value <- function(data, name, highest) {
  columns <- intersect(names(highest), names(data))
  if (length(columns) == 0) abort("{.arg {name}} needs a column {.or {.field {names(highest)}}}.")
  data <- check_columns(data, name, lapply(highest, up_to, allow_na = length(columns) > 1))
  row <- which(rowSums(!is.na(data[columns])) != 1)[1]
  if (!is.na(row)) {
    abort("Row {row} of {.arg {name}} needs a value in one of {.or {.field {columns}}}, and NA in
           the other.")
  }
  data
}

# Tells the user, once, what the past does that its tables do not show.
review_past <- function(model, spec) {
  fishing <- model$past_fishing
  if (is.null(fishing)) return(invisible())
  note_repeated_amount(fishing, "catch", "past_fishing", list(area = spec$areas))
  note_first_recruits(model, spec)
  lived <- lived_past(model, spec)
  rows <- past_rows(spec, model)
  catch <- values_at(fishing, "catch", rows, NA_real_)
  keys <- lived[c("fleet", "area", "year")] # nolint: object_usage_linter.
  carried <- which(fishing$year[rows] < lived$year & catch > 0)[1]
  if (!is.na(carried)) {
    inform(c("{.arg past_fishing} has no row for {describe_keys(keys[carried, ])}, so the catch of
              {format_number(catch[carried])} in {fishing$year[rows[carried]]} holds.",
             i = "Give a catch of 0 for a year in which a fleet did not fish."))
  }
  short <- which(lived$catch < catch * (1 - 1e-8) |
                   lived$f < values_at(fishing, "f", rows, NA_real_) * (1 - 1e-8))[1]
  if (!is.na(short)) {
    warn(c("The past fishing of {describe_keys(keys[short, ])} cannot be taken: the stock yields
            only {format_number(lived$catch[short])}.",
           i = "Check the units of {.arg past_fishing}, {.arg initial} and the weights."),
         class = "halibut_capped")
  }
}

# `initial` already holds the first year's recruits, so another value for them has no effect.
note_first_recruits <- function(model, spec) {
  given <- model$past_recruits
  row <- match(min(model$past_fishing$year), given$year)
  if (is.null(spec$initial) || is.na(row)) return(invisible())
  held <- sum(spec$initial[spec$ages == spec$ages[1]])
  if (!isTRUE(abs(given[["recruits"]][row] - held) > 0.01 * held)) return(invisible())
  inform(c("The row of {.arg past_recruits} for {given$year[row]} does not change that year's
            recruits. They are the {format_number(held)} of the first age in {.arg initial}.",
           i = "Drop that row, or change {.arg initial}."))
}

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
  known <- rep(NA_real_, length(years))
  series <- model$recruitment$data
  if (!is.null(series)) {
    # Given initial numbers already hold the first year's recruits.
    check_years_covered(c(known_recruits = min(series$year)),
                        years[1] + (is_first && !is.null(spec$initial)))
    known <- series$recruits[match(year_in_force(years, series$year), series$year)]
  }
  given <- function(column) {
    values_at(model$past_recruits, column, match(years, model$past_recruits$year), NA_real_)
  }
  list(periods = findInterval(years, spec$period_starts), recruits = given("recruits"),
       multipliers = given("multiplier"), known = known, is_past = is_past)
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
