# The measures of performance(), in the order shown. `#` stands for a level in percent, which the
# user chooses. `unit` is the model's biomass, a share, a ratio or years.
# `better` is 1 where more is better, -1 where less is, and 0 where that depends on who asks.
# Every table, figure and report takes its `label` from here, and shows a share as a percentage.
measure_kinds <- tibble::tribble(
  ~measure, ~unit, ~better, ~label,
  "spawning_biomass", "biomass", 1, "Spawning biomass",
  "relative_biomass", "share", 1, "Spawning biomass relative to unfished",
  "dynamic_relative_biomass", "share", 1, "Spawning biomass relative to dynamic unfished",
  "final_relative_biomass", "share", 1, "Final spawning biomass relative to unfished",
  "lowest_relative_biomass", "share", 1, "Lowest spawning biomass relative to unfished",
  "below_#", "share", -1, "Years with spawning biomass below #% of unfished",
  "ever_below_#", "share", -1, "Chance that spawning biomass is ever below #% of unfished",
  "worst_year_below_#", "share", -1, "Chance of being below #% of unfished in the worst year",
  "rebuilt_#", "share", 1, "Chance of reaching #% of unfished",
  "years_to_rebuild_#", "years", -1, "Years to rebuild to #% of unfished",
  "dynamic_below_#", "share", -1, "Years with spawning biomass below #% of dynamic unfished",
  "dynamic_ever_below_#", "share", -1,
  "Chance that spawning biomass is ever below #% of dynamic unfished",
  "dynamic_worst_year_below_#", "share", -1,
  "Chance of being below #% of dynamic unfished in the worst year",
  "dynamic_rebuilt_#", "share", 1, "Chance of reaching #% of dynamic unfished",
  "dynamic_years_to_rebuild_#", "years", -1, "Years to rebuild to #% of dynamic unfished",
  "spr", "share", 0, "Realised spawning potential ratio (SPR)",
  "spr_below_#", "share", -1, "Years with fishing that leaves an SPR below #%",
  "overfishing", "share", -1, "Years of overfishing (catch above the true overfishing level)",
  "directed_catch", "biomass", 1, "Directed catch",
  "directed_landed", "biomass", 1, "Directed landings",
  "directed_discards", "biomass", -1, "Directed dead discards",
  "directed_variation", "share", -1, "Yearly change in directed catch",
  "directed_change_above_15", "share", -1, "Years in which directed catch changes by over 15%",
  "directed_closed", "share", -1, "Years with the directed fishery closed",
  "psc_limit", "biomass", 0, "Bycatch limit",
  "psc_use", "biomass", 0, "Bycatch mortality",
  "at_floor", "share", 0, "Years with the limit at its floor",
  "at_ceiling", "share", 0, "Years with the limit at its ceiling",
  "limit_binds", "share", -1, "Years in which the limit cuts fishing short",
  "effort_forgone", "share", -1, "Groundfish effort forgone",
  "yield_gain", "ratio", 0, "Directed catch gained per unit of bycatch given up",
  "tcey", "biomass", 1, "TCEY",
  "catch_limit", "biomass", 1, "Total catch limit",
  "ofl", "biomass", 0, "Overfishing level",
  "limit_change_above_15", "share", -1, "Years in which the total limit changes by over 15%",
  "below_trigger", "share", -1, "Years with the stock estimated below the trigger",
  "assessment_failed", "share", -1, "Years in which the assessment failed",
  "near_ceiling", "share", 1, "Years with the catch near its ceiling",
  "limit", "biomass", 1, "Catch limit",
  "catch", "biomass", 1, "Catch",
  "landed", "biomass", 1, "Landed catch",
  "discards", "biomass", -1, "Dead discards",
  "catch_sd", "biomass", -1, "Standard deviation of catch",
  "catch_variation", "share", -1, "Yearly change in catch",
  "change_above_15", "share", -1, "Years in which catch changes by over 15%",
  "closed", "share", -1, "Years closed",
  "female_share", "share", 0, "Female share of catch"
)

measure_keys <- c("measure", "area", "fleet")

# The row of `measure_kinds` for each of `measure`.
measure_kind <- function(measure) {
  exact <- match(measure, measure_kinds$measure)
  ifelse(is.na(exact), match(sub("_[0-9.]+$", "_#", measure), measure_kinds$measure), exact)
}

# The level in the name of one measure, such as 0.3 for `below_30`; NULL if it has none.
measure_level <- function(measure) {
  if (!grepl("#", measure_kinds$measure[measure_kind(measure)])) return(NULL)
  suppressWarnings(as.numeric(sub(".*_", "", measure))) / 100
}

# The `unit`, `better` and `label` of each of `measure`.
describe_measures <- function(measure) {
  found <- vctrs::vec_slice(measure_kinds, as.integer(measure_kind(measure)))
  for (row in grep("#", found$measure)) {
    found$label[row] <- sub("#", sub(".*_", "", measure[row]), found$label[row])
  }
  unknown <- is.na(found$measure)
  if (any(unknown)) found[unknown, ] <- list(measure[unknown], "ratio", 0, measure[unknown])
  found$measure <- measure
  found
}

# Every measure, at the default levels.
measure_catalogue <- function() {
  describe_measures(unlist(lapply(measure_kinds$measure, function(kind) {
    levels <- if (startsWith(kind, "spr")) default_spr_limit else default_thresholds
    unique(vapply(threshold_percent(levels), sub, "", pattern = "#", x = kind, USE.NAMES = FALSE))
  })))
}

measure_order <- function(keys, areas = unique(keys$area), fleets = unique(keys$fleet)) {
  order(measure_kind(keys$measure), match(keys$measure, keys$measure),
        match(keys$area, c(NA, areas)), match(keys$fleet, c(NA, fleets)))
}

# A measure's name with its area and fleet, as c("catch", area = "bsai", fleet = "directed").
check_measure <- function(x, name = deparse(substitute(x))) {
  check_given(x, name)
  parts <- if (is.character(x)) sub("^$", "measure", rlang::names2(x))
  if (!is.character(x) || anyNA(x) || anyDuplicated(parts) || !"measure" %in% parts ||
        !all(parts %in% measure_keys)) {
    abort(c("{.arg {name}} must name one measure, not {describe(x)}.",
            i = "Use {.code \"directed_catch\"}, or
                 {.code c(\"catch\", area = \"bsai\", fleet = \"directed\")}."))
  }
  vctrs::new_data_frame(stats::setNames(as.list(x[match(measure_keys, parts)]), measure_keys))
}

# The rows of `keys` that hold the measure `wanted`.
locate_measure <- function(keys, wanted, name) {
  keys <- vctrs::new_data_frame(as.list(keys)[measure_keys])
  rows <- which(vctrs::vec_in(keys, wanted))
  if (length(rows) > 0) return(rows)
  held <- vctrs::vec_unique(keys[keys$measure == wanted$measure, ])
  if (nrow(held) == 0) {
    abort(c("{.arg {name}} names {.val {wanted$measure}}, which these results do not hold.",
            i = if (wanted$measure == "overfishing") {
              "Only {.fn policy_control_rule} has an overfishing level. For other policies, use the
               years below a limit on the SPR, such as {.val spr_below_35}."
            },
            i = "They hold {toString(unique(keys$measure))}."))
  }
  abort(c("{.arg {name}} asks for {.val {wanted$measure}} of {describe_places(wanted)}, which these
           results do not hold.",
          i = "They hold it for {describe_places(held)}.",
          i = "Name these as in {.code c(\"catch\", area = \"bsai\", fleet = \"directed\")}."))
}

describe_places <- function(keys) {
  paste(collapse = "; ", vapply(vctrs::vec_chop(keys[c("area", "fleet")]), function(key) {
    given <- Filter(Negate(is.na), key)
    if (length(given) == 0) "the whole stock" else describe_keys(given)
  }, ""))
}

# The replicates' values of the worst year's risk are those of one year that all of them chose, so
# only their mean has a meaning.
has_quantiles <- function(measure) !grepl("worst_year_below", measure)
