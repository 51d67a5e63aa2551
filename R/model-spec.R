# From a model to the plain list that the core reads (src/r_model.cpp). Arrays run over age, sex,
# fleet, area and period, in that order. A period is a stretch of years with no change of input.

model_format <- 2L

check_model <- function(model, name = "model") {
  check_given(model, name)
  if (inherits(model, "halibut_assessment")) model <- model_of_fit(model, name)
  if (inherits(model, "halibut_ensemble")) {
    abort(c("{.arg {name}} is an ensemble, and this needs a single model.",
            i = "The models that it was made from are in {.code {name}$models}."))
  }
  check_class(model, "halibut_model", "operating_model", name)
  check_format(model, model_format, "model")
  recall("models", model, {
    if (model$format_version == 1) migrate_model(model) else check_model_inputs(model)
  })
}

# Format 1 lacks the later arguments, which take their defaults.
migrate_model <- function(model) {
  model <- check_model_inputs(utils::modifyList(
    list(spawning_time = 0, combined_sexes = FALSE), unclass(model), keep.null = TRUE
  ))
  note_corrected_lag(model)
  model
}

note_corrected_lag <- function(model) {
  first_age <- min(model$biology$age)
  takes_default <- model$recruitment$kind %in% curve_kinds && is.null(model$recruitment$lag)
  if (first_age == 1 || !takes_default) return(invisible())
  parents <- if (first_age == 0) "the same year." else "{first_age} years before."
  inform(c(paste("This model was stored when recruits always came from last year's spawners. Its",
                 "first age is {first_age}, so they now come from the spawners of", parents),
           i = "For the earlier results, set {.code model$recruitment$lag <- 1}."))
}

model_areas <- function(model) share_areas(model$recruitment$share)

model_sexes <- function(model) if (isTRUE(model[["combined_sexes"]])) "combined" else sexes

model_levels <- function(model) {
  list(age = sort(unique(model$biology$age)), sex = model_sexes(model),
       fleet = unique(model$fleets$fleet), area = model_areas(model))
}

is_bycatch_name <- function(fleets) grepl("^(psc|bycatch)", fleets, ignore.case = TRUE)

# The fleet that is meant where none is named. It goes by name, so that row order cannot change it.
main_fleet <- function(fleets, quiet = FALSE) {
  aside <- is_bycatch_name(fleets)
  candidates <- sort(fleets[!aside | all(aside)], method = "radix")
  named <- stats::na.omit(match(c("directed", "commercial"), tolower(candidates)))
  if (length(named) > 0) return(candidates[named[1]])
  if (length(candidates) > 1 && !quiet) {
    inform(c("Taking {.val {candidates[1]}}, the first by name, as the model's main fleet.",
             i = "Choose with the model's {.arg main_fleet}."),
           .frequency = "regularly", .frequency_id = toString(c("halibut", candidates)))
  }
  candidates[1]
}

# A model holds only its inputs, and they are checked at every use. So an edit in place takes
# effect or is refused, and is never ignored.
model_spec <- function(model) checked_model_spec(check_model(model))

# `fleets` puts the model's fleets in another order.
checked_model_spec <- function(model, fleets = NULL) {
  recall("specs", list(model, fleets), build_model_spec(model, fleets))
}

build_model_spec <- function(model, fleets) {
  levels <- model_levels(model)
  levels$fleet <- fleets %||% levels$fleet
  by_year <- c(model[c("biology", "fleets", "movement")],
               list(share = if (is.data.frame(model$recruitment$share)) model$recruitment$share))
  starts <- sort(unique(unlist(lapply(by_year, `[[`, "year"), use.names = FALSE)))
  levels$year <- if (length(starts) > 0) starts else -Inf
  check_memory(prod(lengths(levels)) * 400, "Use fewer ages, fleets, areas or years of input.")

  recruitment <- recruitment_spec(model, levels)
  biology <- biology_spec(model, levels[c("age", "sex", "area", "year")], recruitment$lag)
  initial <- model$initial
  rows <- if (!is.null(initial)) locate_rows(initial, levels[c("age", "sex", "area")], "initial")
  spec <- list(
    ages = levels$age, sexes = levels$sex, fleets = levels$fleet, areas = levels$area,
    period_starts = levels$year, timing = model$timing, plus_group = model$plus_group,
    spawning_time = model$spawning_time, kernel = chosen_kernel(), biology = biology,
    gear = gear_spec(model$fleets, levels, biology$weight),
    curves = curve_spec(model$length_selectivity, levels),
    movement = movement_spec(model$movement, levels), recruitment = recruitment,
    growth = growth_spec(model$growth, levels, model$length_weight),
    initial = initial$numbers[rows], initial_unfished = initial[["unfished"]][rows],
    first_years = vapply(by_year, first_year, 0), main_fleet = model$main_fleet
  )
  spec$unfished_period <- period_of(spec, model$unfished_year, "unfished_year") %||% 1L
  spec$benchmark_period <- period_of(spec, model$benchmark_year, "benchmark_year") %||%
    spec$unfished_period
  spec$relative_f <- relative_f_spec(model$relative_f, spec)
  check_recruits_unfished(spec)
  spec
}

period_of <- function(spec, year, name) {
  if (is.null(year)) return(NULL)
  late <- spec$first_years[spec$first_years > year]
  if (length(late) > 0) {
    abort("{.arg {name}} is {year}, but {.arg {names(late)[1]}} starts in year {late[[1]]}.")
  }
  findInterval(year, spec$period_starts)
}

# Rates by fleet and area. Only the ratios of the scaled ones matter, so the largest is made 1.
relative_f_spec <- function(rates, spec) {
  if (is.null(rates)) return(NULL)
  fixed <- rates[["fixed"]] %||% FALSE
  by_slot <- function(values) {
    rates$f <- values
    values <- fixed_values(rates, "f", spec, years = 1, name = "relative_f")
    replace(values, is.na(values), 0)
  }
  list(scaled = by_slot(rates$f * (1 - fixed) / max(rates$f[!fixed])),
       fixed = by_slot(rates$f * fixed))
}

# Recruits that are spawned in the middle of their own year cannot have been fished since its start.
check_recruits_unfished <- function(spec) {
  if (spec$recruitment$lag > 0 || spec$spawning_time == 0) return(invisible())
  fleet <- call_core(core_fleet_taking_first_age(spec))
  if (fleet == 0) return(invisible())
  abort(c("Fleet {.val {spec$fleets[fleet]}} catches age {spec$ages[1]}, but with a {.arg lag} of 0
           and a {.arg spawning_time} of {spec$spawning_time} those fish are not yet spawned when
           the year starts.",
          i = "Set its selectivity at that age to 0, or {.arg spawning_time} to 0."))
}

chosen_kernel <- function() {
  check_choice(getOption("halibut.kernel", "auto"), c("auto", core_kernels()), "halibut.kernel")
}
