# A model's past, as the core reads it.

past_max_f <- 20  # as in src/simulation/past.h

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
  list(calendar = calendar_spec(spec, model, years, is_first = TRUE, is_past = TRUE),
       catch = values_at(model$past_fishing, "catch", rows, NA_real_),
       f = values_at(model$past_fishing, "f", rows, NA_real_))
}

# The rates and dead catches of the past, as the engine found them.
lived_past <- function(model, spec = model_spec(model)) {
  spec$past <- past_spec(spec, model)
  spec$calendar <- spec$past$calendar
  keys <- key_grid(list(fleet = spec$fleets, area = spec$areas, year = past_years(model)))
  vctrs::vec_cbind(rev(keys), vctrs::new_data_frame(call_core(core_past_fishing(spec))))
}
