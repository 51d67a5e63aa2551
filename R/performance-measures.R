# The measures of performance(), in the order shown. `unit` is the model's biomass, a share or a
# ratio. `better` is 1 where more is better, -1 where less is, and 0 where that depends on who asks.
# Every table, figure and report takes its `label` from here, and shows a share as a percentage.
measure_catalogue <- function() {
  tibble::tribble(
    ~measure, ~unit, ~better, ~label,
    "spawning_biomass", "biomass", 1, "Spawning biomass",
    "relative_biomass", "share", 1, "Spawning biomass relative to unfished",
    "dynamic_relative_biomass", "share", 1, "Spawning biomass relative to dynamic unfished",
    "final_relative_biomass", "share", 1, "Final spawning biomass relative to unfished",
    "lowest_relative_biomass", "share", 1, "Lowest spawning biomass relative to unfished",
    "below_30", "share", -1, "Years with spawning biomass below 30% of unfished",
    "below_20", "share", -1, "Years with spawning biomass below 20% of unfished",
    "ever_below_30", "share", -1, "Chance that spawning biomass is ever below 30% of unfished",
    "ever_below_20", "share", -1, "Chance that spawning biomass is ever below 20% of unfished",
    "dynamic_below_30", "share", -1, "Years with spawning biomass below 30% of dynamic unfished",
    "dynamic_below_20", "share", -1, "Years with spawning biomass below 20% of dynamic unfished",
    "directed_catch", "biomass", 1, "Directed catch",
    "directed_variation", "share", -1, "Yearly change in directed catch",
    "psc_limit", "biomass", 0, "Bycatch limit",
    "psc_use", "biomass", 0, "Bycatch mortality",
    "at_floor", "share", 0, "Years with the limit at its floor",
    "at_ceiling", "share", 0, "Years with the limit at its ceiling",
    "limit_binds", "share", -1, "Years in which the limit cuts fishing short",
    "effort_forgone", "share", -1, "Groundfish effort forgone",
    "yield_gain", "ratio", 0, "Directed catch gained per unit of bycatch given up",
    "tcey", "biomass", 1, "TCEY",
    "below_trigger", "share", -1, "Years with the stock estimated below the trigger",
    "assessment_failed", "share", -1, "Years in which the assessment failed",
    "near_ceiling", "share", 1, "Years with the catch near its ceiling",
    "limit", "biomass", 1, "Catch limit",
    "catch", "biomass", 1, "Catch",
    "landed", "biomass", 1, "Landed catch",
    "catch_sd", "biomass", -1, "Standard deviation of catch",
    "catch_variation", "share", -1, "Yearly change in catch",
    "female_share", "share", 0, "Female share of catch"
  )
}

measure_keys <- c("measure", "area", "fleet")

# The catalogue's row for each of `measure`.
describe_measures <- function(measure) {
  catalogue <- measure_catalogue()
  found <- catalogue[match(measure, catalogue$measure), ]
  unknown <- is.na(found$measure)
  found[unknown, ] <- list(measure[unknown], "ratio", 0, measure[unknown])
  found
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
