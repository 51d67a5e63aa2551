# The measures of performance(), in the order shown. `unit` is the model's biomass, a share or a
# ratio. `better` is 1 where more is better, -1 where less is, and 0 where that depends on who asks.
measure_catalogue <- function() {
  tibble::tribble(
    ~measure,                   ~label,                                 ~unit,     ~better,
    "spawning_biomass",         "Spawning biomass",                     "biomass",  1,
    "relative_biomass",         "Spawning biomass / unfished",          "share",    1,
    "dynamic_relative_biomass", "Spawning biomass / dynamic unfished",  "share",    1,
    "final_relative_biomass",   "Final spawning biomass / unfished",    "share",    1,
    "lowest_relative_biomass",  "Lowest spawning biomass / unfished",   "share",    1,
    "below_30",                 "Years below 30%",                      "share",   -1,
    "below_20",                 "Years below 20%",                      "share",   -1,
    "ever_below_30",            "Risk of ever being below 30%",         "share",   -1,
    "ever_below_20",            "Risk of ever being below 20%",         "share",   -1,
    "dynamic_below_30",         "Years below 30% of dynamic unfished",  "share",   -1,
    "dynamic_below_20",         "Years below 20% of dynamic unfished",  "share",   -1,
    "directed_catch",           "Directed catch",                       "biomass",  1,
    "directed_variation",       "Variation in directed catch",          "share",   -1,
    "psc_limit",                "PSC limit",                            "biomass",  0,
    "psc_use",                  "PSC use",                              "biomass",  0,
    "at_floor",                 "Years at the floor",                   "share",    0,
    "at_ceiling",               "Years at the ceiling",                 "share",    0,
    "limit_binds",              "Years the limit binds",                "share",   -1,
    "effort_forgone",           "Groundfish effort forgone",            "share",   -1,
    "yield_gain",               "Directed yield per unit PSC given up", "ratio",    0,
    "tcey",                     "TCEY",                                 "biomass",  1,
    "below_trigger",            "Years estimated below the trigger",    "share",   -1,
    "near_ceiling",             "Years near the catch ceiling",         "share",    1,
    "limit",                    "Limit",                                "biomass",  1,
    "catch",                    "Catch",                                "biomass",  1,
    "landed",                   "Landed catch",                         "biomass",  1,
    "catch_sd",                 "Standard deviation of catch",          "biomass", -1,
    "catch_variation",          "Variation in catch",                   "share",   -1,
    "female_share",             "Female share of catch",                "share",    0
  )
}

measure_keys <- c("measure", "area", "fleet")

# The catalogue's row for each of `measure`.
describe_measures <- function(measure) {
  catalogue <- measure_catalogue()
  found <- catalogue[match(measure, catalogue$measure), ]
  unknown <- is.na(found$measure)
  found[unknown, ] <- list(measure[unknown], measure[unknown], "ratio", 0)
  found
}

# "Catch, bsai, directed (Mlb)" for each row of `keys`. `source` holds the `units`.
measure_titles <- function(keys, source, text = describe_measures(keys$measure)$label) {
  part <- function(x) ifelse(is.na(x), "", paste0(", ", x))
  is_biomass <- describe_measures(keys$measure)$unit == "biomass"
  paste0(text, part(keys$area), part(keys$fleet), ifelse(is_biomass, unit_label(source), ""))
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
