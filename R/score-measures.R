# The measures of performance(). All that is known of one is in its row, and its help is above them.
# The values come from a channel, from src/simulation/summary.cpp or from R/score-replicates.R.

#' @section The stock:
#' | `measure` | Meaning |
#' |---|---|
#' | `spawning_biomass` | Mean spawning biomass, in total and by area |
#' | `relative_biomass` | The same as a share of the unfished equilibrium (the static level) |
#' | `final_relative_biomass`, `lowest_relative_biomass` | That share in the last and lowest year |
#' | `below_30` | The share of years below 30% of unfished (ICES Prob1) |
#' | `ever_below_30` | The chance of being below in at least one year (ICES Prob2) |
#' | `worst_year_below_30` | The highest of the yearly chances of being below (ICES Prob3) |
#' | `rebuilt_30` | The chance of being at or above 30% in at least one year |
#' | `years_to_rebuild_30` | The years from the first of `years` until that first happens |
#'
#' The last five measures are repeated for each of `thresholds`, so a threshold of 0.2 gives
#' `below_20`. They and `relative_biomass` also come with the prefix `dynamic_`. Those compare the
#' stock with the size that it would have had in the same year without fishing.
#'
#' A replicate that starts at or above the threshold takes 0 years to rebuild. One that never
#' reaches it counts as taking all of `years`, so the mean is too low unless `rebuilt_30` is 1. The
#' median is right as long as more than half rebuild. For the chance of having rebuilt by each year,
#' use `by_year = TRUE`.
#'
#' @section The fisheries:
#' | `measure` | Meaning |
#' |---|---|
#' | `limit`, `catch`, `landed` | The means of these in [catch_series()] |
#' | `discards` | Dead discards: the dead catch that is not landed |
#' | `closed` | The share of years with no catch |
#' | `catch_variation` | Average annual variation: `sum(abs(diff(catch))) / sum(catch[-1])` |
#' | `change_above_15` | The share of years whose catch differs from the last by more than 15% |
#' | `catch_sd` | The standard deviation of the total catch over years |
#' | `female_share` | The females' share of the total catch |
#' | `directed_catch`, `directed_landed`, `directed_discards` | The same for the directed fleet |
#' | `directed_closed`, `directed_variation`, `directed_change_above_15` | The same |
#' | `psc_limit`, `psc_use` | The total limit and dead catch of the bycatch (PSC) fleets |
#' | `yield_gain` | Directed catch gained per unit of bycatch given up, against the `baseline` |
#'
#' A fleet counts as closed over all areas only in years when it is closed in each. Variation is 0
#' with no catch, and 1 with a catch in the first year alone.
#'
#' A fishery that the model does not have is not called closed, and has no row for `closed`. That is
#' a fleet in an area where it selects no fish, or where it fishes neither in the model's past nor
#' in its `relative_f`, if the model has either. It has the row if the policy gives it a catch.
#'
#' `yield_gain` is the mean rise in directed catch divided by the mean fall in the bycatch of all
#' areas, so the areas' gains add up to the total. It is `NA` unless the policy differs from the
#' baseline in its bycatch limits or demand alone, and bycatch differs by more than two standard
#' errors. It is left out when states are compared.
#'
#' @section Management:
#' | `measure` | Meaning |
#' |---|---|
#' | `spr` | The mean spawning potential ratio (SPR) that each year's fishing would leave |
#' | `spr_below_35` | The share of years with that SPR below `spr_limit` |
#' | `overfishing` | The share of years with a total catch above the true overfishing level |
#' | `tcey` | The mean TCEY, coastwide and by area |
#' | `tcey_variation` | As `catch_variation`, for the coastwide TCEY |
#' | `catch_limit`, `abc`, `ofl` | The means of these in [management_series()] |
#' | `limit_change_above_15` | As `change_above_15`, for the coastwide TCEY or `catch_limit` |
#' | `below_trigger` | The share of years estimated below the rule's trigger; `NA` if it has none |
#' | `near_ceiling` | The share of years with an intended catch of at least 90% of its ceiling |
#' | `assessment_failed` | The share of the fits of a [simulated_assessment()] that failed |
#' | `at_floor`, `at_ceiling` | The share of years with a bycatch limit at its lowest and highest |
#' | `limit_binds` | The share of years in which a bycatch limit cuts fishing short |
#' | `effort_forgone` | The mean share of effort lost, as [halibut_bycatch()] assumes it |
#'
#' Only [policy_control_rule()] defines an overfishing level. For any other policy, the chance of
#' overfishing is `spr_below_35`, with `spr_limit` set to the SPR that defines it for your stock.
#'
#' @name performance
NULL

# * `#` in a name stands for a level in percent, and `level_of` is the argument that gives it.
# * `unit` is the model's "biomass", a "share", a "ratio" or "years". Shares are shown in percent.
# * `better` is 1 where more is better, -1 where less is, and 0 where that depends on who asks.
# * `label` is what every table, figure and report calls it.
# * `shown` is the shortest table that has it: the "brief" one, the "main" one, or only "more".
#   `place` says which of its rows those two have: see is_main_score().
# * `has_quantiles` is FALSE where only the mean of the replicates has a meaning. For the worst
#   year's risk, their values are those of one year that all of them chose.
# * `of_directed` names the measure of every fleet that this one repeats for the directed fleet.
measure_row <- function(measure, unit, better, label, shown = "more", place = "total",
                        level_of = if (grepl("#", measure)) "thresholds" else NA_character_,
                        has_quantiles = TRUE, of_directed = NA_character_) {
  data.frame(measure, unit, better, label, shown, place, level_of, has_quantiles, of_directed)
}

# In the order shown.
measure_kinds <- vctrs::vec_rbind(
  measure_row("spawning_biomass", "biomass", 1, "Spawning biomass", shown = "main",
              place = "stock"),
  measure_row("relative_biomass", "share", 1, "Spawning biomass relative to unfished",
              shown = "brief"),
  measure_row("dynamic_relative_biomass", "share", 1,
              "Spawning biomass relative to dynamic unfished", shown = "main"),
  measure_row("final_relative_biomass", "share", 1, "Final spawning biomass relative to unfished"),
  measure_row("lowest_relative_biomass", "share", 1,
              "Lowest spawning biomass relative to unfished"),
  measure_row("below_#", "share", -1, "Years with spawning biomass below #% of unfished",
              shown = "brief"),
  measure_row("ever_below_#", "share", -1,
              "Chance that spawning biomass is ever below #% of unfished"),
  measure_row("worst_year_below_#", "share", -1,
              "Chance of being below #% of unfished in the worst year", has_quantiles = FALSE),
  measure_row("rebuilt_#", "share", 1, "Chance of reaching #% of unfished"),
  measure_row("years_to_rebuild_#", "years", -1, "Years to rebuild to #% of unfished"),
  measure_row("dynamic_below_#", "share", -1,
              "Years with spawning biomass below #% of dynamic unfished"),
  measure_row("dynamic_ever_below_#", "share", -1,
              "Chance that spawning biomass is ever below #% of dynamic unfished"),
  measure_row("dynamic_worst_year_below_#", "share", -1,
              "Chance of being below #% of dynamic unfished in the worst year",
              has_quantiles = FALSE),
  measure_row("dynamic_rebuilt_#", "share", 1, "Chance of reaching #% of dynamic unfished"),
  measure_row("dynamic_years_to_rebuild_#", "years", -1,
              "Years to rebuild to #% of dynamic unfished"),
  measure_row("spr", "share", 0, "Realised spawning potential ratio (SPR)", shown = "main"),
  measure_row("spr_below_#", "share", -1, "Years with fishing that leaves an SPR below #%",
              level_of = "spr_limit"),
  measure_row("overfishing", "share", -1,
              "Years of overfishing (catch above the true overfishing level)", shown = "main"),
  measure_row("directed_catch", "biomass", 1, "Directed catch", shown = "brief", place = "directed",
              of_directed = "catch"),
  measure_row("directed_landed", "biomass", 1, "Directed landings", of_directed = "landed"),
  measure_row("directed_discards", "biomass", -1, "Directed dead discards",
              of_directed = "discards"),
  measure_row("directed_variation", "share", -1, "Yearly change in directed catch", shown = "main",
              place = "directed", of_directed = "catch_variation"),
  measure_row("directed_change_above_15", "share", -1,
              "Years in which directed catch changes by over 15%", of_directed = "change_above_15"),
  measure_row("directed_closed", "share", -1, "Years with the directed fishery closed",
              shown = "main", place = "directed", of_directed = "closed"),
  measure_row("psc_limit", "biomass", 0, "Bycatch limit", shown = "main", place = "areas"),
  measure_row("psc_use", "biomass", 0, "Bycatch mortality", shown = "brief", place = "areas"),
  measure_row("at_floor", "share", 0, "Years with the limit at its floor", shown = "main",
              place = "each"),
  measure_row("at_ceiling", "share", 0, "Years with the limit at its ceiling", shown = "main",
              place = "each"),
  measure_row("limit_binds", "share", -1, "Years in which the limit cuts fishing short"),
  measure_row("effort_forgone", "share", -1, "Groundfish effort forgone", shown = "main",
              place = "each"),
  measure_row("yield_gain", "ratio", 0, "Directed catch gained per unit of bycatch given up",
              shown = "main"),
  measure_row("tcey", "biomass", 1, "TCEY"),
  measure_row("tcey_variation", "share", -1, "Yearly change in the coastwide TCEY"),
  measure_row("catch_limit", "biomass", 1, "Total catch limit"),
  measure_row("abc", "biomass", 1, "Acceptable biological catch (ABC)"),
  measure_row("ofl", "biomass", 0, "Overfishing level"),
  measure_row("limit_change_above_15", "share", -1,
              "Years in which the total limit changes by over 15%"),
  measure_row("below_trigger", "share", -1, "Years with the stock estimated below the trigger"),
  measure_row("assessment_failed", "share", -1, "Assessments that failed"),
  measure_row("near_ceiling", "share", 1, "Years with the catch near its ceiling", shown = "main",
              place = "each"),
  measure_row("limit", "biomass", 1, "Catch limit"),
  measure_row("catch", "biomass", 1, "Catch", shown = "brief", place = "shared"),
  measure_row("landed", "biomass", 1, "Landed catch"),
  measure_row("discards", "biomass", -1, "Dead discards"),
  measure_row("catch_sd", "biomass", -1, "Standard deviation of catch"),
  measure_row("catch_variation", "share", -1, "Yearly change in catch", shown = "main",
              place = "shared"),
  measure_row("change_above_15", "share", -1, "Years in which catch changes by over 15%"),
  measure_row("closed", "share", -1, "Years closed"),
  measure_row("female_share", "share", 0, "Female share of catch")
)

measure_keys <- c("measure", "area", "fleet")

# The row of `measure_kinds` for each of `measure`.
measure_kind <- function(measure) {
  kinds <- match(measure, measure_kinds$measure)
  levelled <- which(is.na(kinds))
  kinds[levelled] <- match(sub("_[0-9.]+$", "_#", measure[levelled]), measure_kinds$measure)
  kinds
}

# What the names of the measures of the leading unfished level start with. `about` is that of
# scores.
unfished_prefix <- function(about) if (identical(about$unfished, "dynamic")) "dynamic_" else ""

# Each measure of one unfished level becomes its twin of the other, if the dynamic level leads.
as_if_static <- function(measure, about) {
  if (unfished_prefix(about) == "") return(measure)
  twins <- ifelse(startsWith(measure, "dynamic_"), substring(measure, 9),
                  paste0("dynamic_", measure))
  ifelse(is.na(measure_kind(twins)), measure, twins)
}

# The row of each of `measure`, with its level in its label. An unknown measure has a plain row.
describe_measures <- function(measure) {
  found <- vctrs::vec_slice(measure_kinds, as.integer(measure_kind(measure)))
  levelled <- grep("#", found$measure, fixed = TRUE)
  found$label[levelled] <- paste0(sub("#.*", "", found$label[levelled]),
                                  sub(".*_", "", measure[levelled]),
                                  sub(".*#", "", found$label[levelled]))
  for (row in which(is.na(found$measure))) {
    found[row, ] <- measure_row(measure[row], "ratio", 0, measure[row], level_of = NA_character_)
  }
  found$measure <- measure
  found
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
