# The directed fleet and the bycatch (PSC) fleets, and their measures.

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

directed_measures <- c(directed_catch = "catch", directed_landed = "landed",
                       directed_discards = "discards", directed_variation = "catch_variation",
                       directed_change_above_15 = "change_above_15", directed_closed = "closed")

# The measures of the directed fleet and of the PSC fleets together, from the fleets' own `rows`.
role_rows <- function(rows, areas, roles) {
  find <- function(measure, area, fleet) {
    rows$get[rows$measure == measure & rows$area %in% area & rows$fleet %in% fleet]
  }
  directed <- rows[rows$measure %in% directed_measures & rows$fleet %in% roles$directed, ]
  directed$measure <- names(directed_measures)[match(directed$measure, directed_measures)]
  directed$fleet <- NA_character_
  if (length(roles$psc) == 0) return(directed)

  # A fleet that has no limit because it does not fish adds nothing to the total limit.
  total_limit <- function(area) {
    within <- if (is.na(area)) areas else area
    function() {
      limits <- find("limit", within, roles$psc)
      is_idle <- mapply(function(limit, catch) is.na(limit()[1]) && all(catch() == 0), limits,
                        find("catch", within, roles$psc))
      sum_of(limits[!is_idle])()
    }
  }
  places <- c(NA, areas)
  vctrs::vec_rbind(
    directed, measure_rows("psc_limit", places, NA, lapply(places, total_limit)),
    measure_rows("psc_use", places, NA, lapply(places, function(area) {
      sum_of(find("catch", area, roles$psc))
    }))
  )
}
