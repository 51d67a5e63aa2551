# From an ensemble to the lists that the core reads.

# The list that the core reads (src/r_ensemble.cpp), for a checked model or ensemble.
# `complete(spec, model)` adds a calendar to each model's spec.
ensemble_spec <- function(x, complete) {
  if (!inherits(x, "halibut_ensemble")) {
    return(list(models = list(complete(checked_model_spec(x), x))))
  }
  fleets <- model_levels(x$models[[1]])$fleet
  specs <- lapply(unname(x$models), function(model) {
    complete(checked_model_spec(model, fleets), model)
  })
  list(models = with_own_rates(specs), draws = draws_spec(x), histories = x$histories,
       count = count_members(x), weights = x$weights)
}

# A policy is fitted to the first model, so it can supply a lone fleet's rates only if every model
# lacks them. Otherwise each model that lacks them is given its own.
with_own_rates <- function(specs) {
  lacking <- vapply(specs, lacks_lone_rates, TRUE)
  if (all(lacking)) return(specs)
  specs[lacking] <- lapply(specs[lacking], function(spec) {
    spec$relative_f <- relative_f_spec(lone_rates(spec), spec)
    spec
  })
  specs
}

# A spec for each member, for the equilibrium functions.
member_specs <- function(ensemble) {
  specs <- ensemble_spec(ensemble, function(spec, model) spec)
  if (is.null(specs$draws)) return(specs$models)
  lapply(seq_len(specs$count), function(row) {
    spec <- specs$models[[specs$draws$model[row]]]
    spec$draw <- lapply(specs$draws, `[`, row)
    spec$gear$selectivity <- spec$gear$selectivity *
      (specs$histories$selectivity_scale[, row] %||% 1)
    spec
  })
}
