# Thresholds of spawning biomass and of the SPR, and the measures that use them.

default_thresholds <- c(0.3, 0.2)
default_spr_limit <- 0.35

check_thresholds <- function(thresholds) {
  thresholds <- unname(check_numbers(thresholds, "thresholds", min = 1e-4))
  if (max(thresholds) > 2) {
    abort(c("{.arg thresholds} holds {max(thresholds)}, but they are shares of the unfished level,
             up to 2.", i = "For 30% of unfished, give 0.3."))
  }
  if (length(thresholds) > 100) abort("{.arg thresholds} must hold at most 100 values.")
  distinct_levels(thresholds)
}

distinct_levels <- function(thresholds) thresholds[!duplicated(threshold_percent(thresholds))]

check_spr_limit <- function(spr_limit) check_number(spr_limit, "spr_limit", min = 1e-4, max = 1)

# "30" for 0.3 and "12.5" for 0.125, as in the measure `below_30`.
threshold_percent <- function(thresholds) sprintf("%.6g", 100 * thresholds)

# `rows` with the measures of each of `thresholds`, from the summaries' years below them
# (src/simulation/years_below.h).
with_thresholds <- function(rows, summaries, thresholds) {
  percents <- threshold_percent(thresholds)
  if (is.null(summaries$below)) {
    # A summary of format 1 has no such years, but holds a few measures at the default thresholds.
    is_stored <- grepl("^(ever_|dynamic_)?below_[0-9]+$", rows$measure)
    return(rows[!is_stored | sub(".*_", "", rows$measure) %in% percents, ])
  }
  wanted <- key_grid(list(percent = percents, prefix = c("", "dynamic_")))
  vctrs::vec_rbind(rows, !!!unname(Map(function(percent, prefix) {
    track <- 2 * match(percent, threshold_percent(summaries$thresholds)) - (prefix == "")
    status <- rows$get[[match(paste0(prefix, "relative_biomass"), rows$measure)]]
    measures <- track_measures(summaries, track, status)
    measure_rows(paste0(prefix, names(measures), "_", percent), NA, NA, unname(measures))
  }, wanted$percent, wanted$prefix)))
}

# `status()` is NA for a replicate that has no unfished level to compare with.
track_measures <- function(summaries, track, status) {
  force(track)
  force(status)
  years <- summaries$years
  read <- function(statistic) {
    values <- call_core(core_years_below(summaries$below, track, years, statistic))
    if (anyNA(status())) replace(values, is.na(status()), NA) else values
  }
  list(below = function() read("count") / years,
       ever_below = function() as.double(read("count") > 0),
       worst_year_below = function() read("in_worst_year"),
       rebuilt = function() as.double(read("count") < years),
       years_to_rebuild = function() read("to_rebuild"))
}

# The replicates' values of the worst year's risk are those of one year that all of them chose, so
# only their mean has a meaning.
has_quantiles <- function(measure) !grepl("worst_year_below", measure)
