# Hare and Clark (2005), the conditional constant catch policy. Tables 9-12 are derived from the
# rounded values of Tables 1-8, so they are not scored.

# The paper ran 100 replicates. With 10 or 20, the Monte Carlo error is still inside the tolerances.
reproduce_ccc <- function() {
  cells <- with_lost_columns(ccc_published_cells())
  limited <- cells$size_limit_cm > 0
  start_job("Simulating the tables", 4)
  simulated <- function(parameters, nsim) {
    look_up <- function(size_limit) {
      grid <- ccc_study(size_limit = size_limit, parameters = parameters, nsim = nsim, seed = 1)
      ccc_look_up(grid, cells)
    }
    ifelse(limited, look_up(TRUE), look_up(FALSE))
  }
  score_ccc_statistics(cells, simulated("calibrated", 20), simulated("printed", 10))
}

# The scan lost the no-ceiling column of Tables 1 and 2. Its cells are listed, without a value.
with_lost_columns <- function(cells) {
  complete <- cells$table[cells$ceiling == Inf]
  lost <- cells[!cells$table %in% complete & cells$harvest_rate > 0, ]
  lost[c("ceiling", "value", "tolerance", "flag", "fitted")] <- list(Inf, NA, NA, "lost", FALSE)
  cells <- rbind(cells, vctrs::vec_unique(lost))
  cells[order(cells$table), ]
}

# The cells of Tables 1-8, with their tolerances and whether the calibration may use them. Of the
# zero-harvest rows only the unfished biomass is kept, once an area.
ccc_published_cells <- function() {
  cells <- read_published("ccc_tables1_8")
  names(cells)[names(cells) == "ceiling_mlb"] <- "ceiling"
  sound <- cells$flag == ""
  yield <- cells$statistic == "mean_yield"
  # The calibration uses, in each table, the highest ceiling whose yields are all legible.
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
  cells[cells$harvest_rate > 0 | (unfished & cells$fitted & cells$size_limit_cm > 0), ]
}

# The value in a grid of each of `cells`.
ccc_look_up <- function(grid, cells) {
  values <- ccc_long(grid, unique(cells$statistic))
  keys <- setdiff(names(values), "value")
  values$value[vctrs::vec_match(cells[keys], values[keys])]
}

score_ccc_statistics <- function(cells, calibrated, as_printed) {
  damaged <- cells$flag != ""
  reason <- ifelse(cells$fitted, "The parameters were fitted to this column.",
                   "Selectivity, growth and regimes were fitted to another column of the table.")
  reason[damaged] <- "The cell is damaged or lost in the scan; use the computed value instead."
  status <- ifelse(damaged, "damaged", ifelse(cells$fitted, "calibration", NA))
  keys <- cells[c("table", "statistic", "harvest_rate")]
  copy <- cells$value[cells$fitted][vctrs::vec_match(keys, keys[cells$fitted, ])]
  cell <- sprintf("%s, rate %.2f, ceiling %s", cells$statistic, cells$harvest_rate,
                  ifelse(is.finite(cells$ceiling), cells$ceiling, "none"))
  rows <- score_cells("hare_clark_2005_ccc", paste("Table", cells$table), cell, cells$value,
                      calibrated, cells$tolerance, "calibrated", reason, status,
                      copies_fit = is_within(copy, cells$value, cells$tolerance),
                      as_printed = as_printed)
  missed <- rows$status == "miss"
  rows$reason[missed] <- paste(rows$reason[missed], "The simulation is outside the tolerance.")
  rows
}
