# Catches that are already adopted, and so replace a rule's in some years.

# A vector for the run's first years, or a table by year and some of `keys`. A table by area must
# also have the other keys.
check_fixed_catch <- function(catches, keys) {
  name <- "fixed_catch"
  if (is.null(catches)) return(NULL)
  if (!is.data.frame(catches)) {
    catches <- check_numbers(catches, name, min = 0, max = largest_amount)
    if (is.null(names(catches))) return(catches)
    abort("Give {.arg {name}} by {.or {c('year', keys)}} as a data frame, not as a named vector.")
  }
  keyed_table(catches, name, c("year", "catch", if ("area" %in% names(catches)) keys),
              c("year", keys), list(catch = up_to(largest_amount)))
}

# Totals by year, and catches by `places` and year; NA where the rule applies.
fixed_catch_spec <- function(catches, spec, years,
                             places = list(fleet = spec$fleets, area = spec$areas)) {
  fixed <- list(fixed_totals = rep(NA_real_, length(years)),
                fixed_catches = rep(NA_real_, prod(lengths(places)) * length(years)))
  if (NROW(catches) == 0) return(fixed)
  if (!is.data.frame(catches)) return(replace(fixed, 1, list(catches[seq_along(years)])))
  if (min(catches$year) < years[1] || min(catches$year) > max(years)) {
    abort(c("{.arg fixed_catch} starts in year {min(catches$year)}, outside the run's years,
             {years[1]} to {max(years)}.",
            i = "Give its years as the run counts them, or leave those rows out."))
  }
  if (!any(names(places) %in% names(catches))) {
    return(replace(fixed, 1, list(catches$catch[match(years, catches$year)])))
  }
  catches <- check_keys(catches, "fixed_catch", spec_levels(spec))
  note_repeated_amount(catches, "catch", "fixed_catch", list(area = spec$areas))
  grid <- key_grid(c(places, list(year = years)))
  keys <- intersect(names(grid), names(catches))
  fixed$fixed_catches <- catches$catch[vctrs::vec_match(grid[keys], catches[keys])]
  fixed
}

# A model that has been brought forward holds the catches that were taken in those years.
without_lived_years <- function(catches, spec, years) {
  if (!is.data.frame(catches)) return(catches)
  is_lived <- catches$year %in% (years[1] - seq_along(spec$past$calendar$periods))
  if (!any(is_lived)) return(catches)
  lived <- as.character(sort(unique(catches$year[is_lived]))) # nolint: object_usage_linter.
  inform("{.arg fixed_catch} is not used for {lived}, which {?is/are} in the model's past. The run
          starts in {years[1]}.")
  catches[!is_lived, ]
}

fixed_catch_words <- function(catches) {
  if (is.data.frame(catches)) return(row_words(catches, "catch", year = "in"))
  if (is.null(catches)) return(NULL)
  paste(toString(paste(format_number(catches), collapse = "; "), width = 80), "in the first",
        if (length(catches) == 1) "year" else count_words(length(catches), "year"))
}
