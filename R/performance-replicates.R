# One scenario's measures, replicate by replicate. They are read a column at a time, because the
# stored matrix of a large run is most of its memory.

# Which of a result's fleets is the directed one, and which take bycatch.
fleet_roles <- function(policies, result, directed = NULL, psc = NULL) {
  fleets <- result$fleets
  if (is.null(psc)) {
    listed <- unlist(lapply(policies, function(policy) policy[["bycatch"]]$fleet))
    psc <- fleets[fleets %in% listed | is_bycatch_name(fleets)]
    directed <- directed %||% default_directed(policies, result, psc)
    psc <- setdiff(psc, if (is.character(directed)) directed)
  }
  if (!is.character(psc)) abort("{.arg psc} must be names of fleets, not {describe(psc)}.")
  psc <- fleets[sort(unique(vapply(psc, position_in, 0L, known = fleets, name = "psc")))]
  directed <- fleets[directed_fleet(directed %||% default_directed(policies, result, psc), fleets)]
  if (directed %in% psc) {
    abort("{.val {directed}} is the {.arg directed} fleet: leave it out of {.arg psc}, or name
           another.")
  }
  list(directed = directed, psc = psc)
}

default_directed <- function(policies, result, psc) {
  fleets <- result$fleets
  named <- lapply(unname(policies), function(policy) {
    sets_fcey <- policy$kind %in% c("abm", "ccc")
    if (!sets_fcey) return(policy[["directed"]])
    fleets[directed_fleet(policy[["directed"]] %||% result$main_fleet, fleets)]
  })
  unlist(named)[1] %||% result$main_fleet %||%
    main_fleet(fleets[!fleets %in% psc | all(fleets %in% psc)])
}

# Gives the `keys` of the measures, and `values(row)` for each replicate's value of one of them.
scenario_measures <- function(run, result, roles, years = NULL) {
  stored <- replicate_measures(run, result, years)
  keys <- label_table(result$measure_labels, result, "measure")
  sums <- role_measures(keys, stored, result$areas, roles)
  columns <- c(as.list(seq_len(nrow(keys))), sums$columns)
  keys <- vctrs::vec_rbind(keys, sums[measure_keys])
  shown <- measure_order(keys, result$areas, result$fleets)
  columns <- columns[shown]
  list(keys = vctrs::vec_slice(keys, shown), values = function(row) {
    if (is.na(row) || length(columns[[row]]) == 0) return(NA_real_)
    Reduce(function(total, column) total + stored[, column], columns[[row]][-1],
           stored[, columns[[row]][1]])
  })
}

# The measures of the directed fleet and of the PSC fleets together, with the stored `columns` that
# add up to each.
role_measures <- function(keys, stored, areas, roles) {
  find <- function(measure, area, fleet) {
    which(keys$measure == measure & keys$area %in% area & keys$fleet %in% fleet)
  }
  limits <- find("limit", areas, roles$psc)
  catches <- find("catch", areas, roles$psc)
  # A fleet that has no limit because it does not fish adds nothing to the total limit.
  closed <- vapply(seq_along(limits), function(slot) {
    is.na(stored[1, limits[slot]]) && all(stored[, catches[slot]] == 0)
  }, TRUE)
  names <- c("directed_catch", "directed_variation",
             if (length(roles$psc) > 0) c("psc_limit", "psc_use"))
  sums <- key_grid(list(area = c(NA, areas), measure = names, fleet = NA_character_))
  sums$columns <- unname(Map(function(measure, area) {
    switch(measure,
           directed_catch = find("catch", area, roles$directed),
           directed_variation = find("catch_variation", area, roles$directed),
           psc_limit = limits[!closed & (is.na(area) | keys$area[limits] == area)],
           psc_use = find("catch", area, roles$psc))
  }, sums$measure, sums$area))
  sums
}

measure_order <- function(keys, areas = unique(keys$area), fleets = unique(keys$fleet)) {
  order(match(keys$measure, measure_catalogue()$measure), match(keys$area, c(NA, areas)),
        match(keys$fleet, c(NA, fleets)))
}

# The mean of independent replicates, and its standard error.
mean_and_error <- function(values) {
  if (anyNA(values)) return(c(NA_real_, NA_real_))
  nan_as_na(c(mean(values), stats::sd(values) / sqrt(length(values))))
}
