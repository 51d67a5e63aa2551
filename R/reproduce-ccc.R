# Hare and Clark (2005), the conditional constant catch policy. Tables 9-12 are derived from the
# rounded values of Tables 1-8, so they are not scored.

# A fifth of the paper's replicates, whose Monte Carlo error is still well inside the tolerances.
reproduce_ccc <- function() {
  study <- function(size_limit) {
    ccc_study(size_limit = size_limit, parameters = "calibrated", nsim = 20, seed = 1)
  }
  cells <- ccc_published_cells()
  limited <- cells$size_limit_cm > 0
  cells$computed[limited] <- ccc_look_up(study(TRUE), cells[limited, ])
  cells$computed[!limited] <- ccc_look_up(study(FALSE), cells[!limited, ])
  score_ccc_statistics(cells)
}

# The cells of Tables 1-8, with their tolerances and whether the calibration may use them. Of the
# zero-harvest rows only the unfished biomass is kept, once an area.
ccc_published_cells <- function() {
  cells <- read_published("ccc_tables1_8")
  names(cells)[names(cells) == "ceiling_mlb"] <- "ceiling"
  sound <- cells$flag == ""
  yield <- cells$statistic == "mean_yield"
  # The widest sound column of a table is the widest with no damaged yield.
  whole <- stats::ave(sound | !yield, cells$table, cells$ceiling, FUN = all)
  widest <- stats::ave(ifelse(whole, cells$ceiling, 0), cells$table, FUN = max)
  cells$fitted <- sound & cells$ceiling == widest

  keys <- cells[c("table", "harvest_rate", "ceiling")]
  mean_yield <- cells$value[yield][vctrs::vec_match(keys, keys[yield, ])]
  unfished <- cells$statistic == "unfished_spawning_biomass"
  fixed <- c(rel_spawning_biomass = 0.02, pct_below_threshold = 8, pct_near_ceiling = 8,
             pct_female = 3)
  cells$tolerance <- unname(fixed[cells$statistic])
  cells$tolerance[yield | unfished] <- 0.05 * cells$value[yield | unfished]
  spread <- cells$statistic == "sd_yield"
  cells$tolerance[spread] <- 0.03 * mean_yield[spread]
  cells$computed <- NA_real_
  cells[cells$harvest_rate > 0 | (unfished & cells$fitted & cells$size_limit_cm > 0), ]
}

# The value in a grid of each of `cells`.
ccc_look_up <- function(grid, cells) {
  values <- ccc_long(grid, unique(cells$statistic))
  keys <- setdiff(names(values), "value")
  values$value[vctrs::vec_match(cells[keys], values[keys])]
}

score_ccc_statistics <- function(cells) {
  damaged <- cells$flag != ""
  reason <- ifelse(cells$fitted, "In the column that the parameters were fitted to.",
                   "Held out from the fit of selectivity, growth and regimes to one column.")
  reason[damaged] <- "Damaged in the scan; the computed value stands in for it."
  status <- ifelse(damaged, "damaged", ifelse(cells$fitted, "calibration", NA))
  cell <- sprintf("%s, rate %.2f, ceiling %s", cells$statistic, cells$harvest_rate,
                  ifelse(is.finite(cells$ceiling), cells$ceiling, "none"))
  rows <- score_cells("hare_clark_2005_ccc", paste("Table", cells$table), cell, cells$value,
                      cells$computed, cells$tolerance, "calibrated", reason, status)
  missed <- rows$status == "miss"
  rows$reason[missed] <- paste(rows$reason[missed], "The simulation is outside the tolerance.")
  rows
}
