# Thresholds of spawning biomass, and the names of the measures that use them.

check_thresholds <- function(thresholds) {
  thresholds <- unname(check_numbers(thresholds, "thresholds", min = 1e-4))
  if (max(thresholds) > 2) {
    abort(c("{.arg thresholds} holds {max(thresholds)}, but they are shares of the unfished level,
             up to 2.", i = "For 30% of unfished, give 0.3."))
  }
  if (length(thresholds) > 100) abort("{.arg thresholds} must hold at most 100 values.")
  thresholds[!duplicated(threshold_percent(thresholds))]
}

# "30" for 0.3 and "12.5" for 0.125, as in the measure `below_30`.
threshold_percent <- function(thresholds) sprintf("%.6g", 100 * thresholds)
