# A model's ages, sexes, areas, fleets and units.

model_areas <- function(model) share_areas(model$recruitment$share)

model_sexes <- function(model) if (isTRUE(model[["combined_sexes"]])) "combined" else sexes

model_levels <- function(model) {
  list(age = sort(unique(model$biology$age)), sex = model_sexes(model),
       fleet = unique(model$fleets$fleet), area = model_areas(model))
}

spec_levels <- function(spec) {
  list(age = spec$ages, sex = spec$sexes, fleet = spec$fleets, area = spec$areas)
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

# " (Mlb)" for an axis title, or " Mlb" after a number; nothing where the model has no units.
# `quantity` is "biomass", "numbers" or "spawning". `model` may be anything that holds `units`.
unit_label <- function(model, quantity = "biomass", format = " (%s)") {
  units <- model_units(model)
  if (quantity == "spawning" && !quantity %in% names(units)) quantity <- "biomass"
  if (is.null(units) || !nzchar(units[[quantity]])) "" else sprintf(format, units[[quantity]])
}

# Spawning output from a fecundity is not taken to be in the unit of biomass.
model_units <- function(model) {
  model <- leading_model(model)
  units <- model[["units"]]
  unnamed <- !is.null(model[["biology"]][["fecundity"]]) && !"spawning" %in% names(units)
  if (!is.null(units) && unnamed) c(units, spawning = "") else units
}
