# Hare and Clark (2005), the conditional constant catch policy.

# A fifth of the paper's replicates, whose Monte Carlo error is still well inside the tolerances.
reproduce_ccc <- function() {
  study <- function(size_limit) {
    ccc_study(size_limit = size_limit, parameters = "calibrated", nsim = 20, seed = 1)
  }
  with_limit <- study(TRUE)
  without <- study(FALSE)
  cells <- ccc_published_cells()
  limited <- cells$size_limit_cm > 0
  cells$computed[limited] <- ccc_look_up(with_limit, cells[limited, ])
  cells$computed[!limited] <- ccc_look_up(without, cells[!limited, ])
  vctrs::vec_rbind(score_ccc_statistics(cells), score_ccc_changes(ccc_change(with_limit, without)))
}

# The cells of Tables 1-8, with their tolerances and whether the calibration may use them. Of the
# zero-harvest rows only the unfished biomass is kept, once an area.
ccc_published_cells <- function() {
  cells <- read_ccc_table("ccc_tables1_8")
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

read_ccc_table <- function(name) {
  cells <- read_published(name)
  names(cells)[names(cells) == "ceiling_mlb"] <- "ceiling"
  cells
}

# The value in a grid of each of `cells`.
ccc_look_up <- function(grid, cells) {
  values <- ccc_long(grid, unique(cells$statistic))
  keys <- setdiff(names(values), "value")
  values$value[vctrs::vec_match(cells[keys], values[keys])]
}

score_ccc_cells <- function(cells, ...) {
  score_cells("hare_clark_2005_ccc", paste("Table", cells$table),
              sprintf("%s, rate %.2f, ceiling %s", cells$statistic, cells$harvest_rate,
                      ifelse(is.finite(cells$ceiling), cells$ceiling, "none")), ...)
}

score_ccc_statistics <- function(cells) {
  damaged <- cells$flag != ""
  reason <- ifelse(cells$fitted, "In the column that the parameters were fitted to.",
                   "Held out from the fit of selectivity, growth and regimes to one column.")
  reason[damaged] <- "Damaged in the scan; the computed value stands in for it."
  status <- ifelse(damaged, "damaged", ifelse(cells$fitted, "calibration", NA))
  rows <- score_ccc_cells(cells, cells$value, cells$computed, cells$tolerance, "calibrated", reason,
                          status)
  missed <- rows$status == "miss"
  rows$reason[missed] <- paste(rows$reason[missed], "The simulation is outside the tolerance.")
  rows
}

# Tables 9-12 are arithmetic on Tables 1-8, and are scored as that: to score them by simulation
# would count the same evidence twice. The simulation stands in where the scan lost a term.
score_ccc_changes <- function(simulated) {
  cells <- read_ccc_table("ccc_tables9_12")
  cells <- cells[cells$harvest_rate > 0 & cells$printed != "-", ]
  terms <- read_ccc_table("ccc_tables1_8")
  term <- function(size_limit_cm) {
    sound <- terms[terms$flag == "" & terms$size_limit_cm == size_limit_cm, ]
    keys <- c("area", "statistic", "harvest_rate", "ceiling")
    sound$value[vctrs::vec_match(cells[keys], sound[keys])]
  }
  from <- term(81)
  to <- term(0)
  computed <- percent_change(from, to)
  # Both terms are rounded, and so is the change.
  half_digit <- c(mean_yield = 0.05, sd_yield = 0.05, rel_spawning_biomass = 0.005,
                  pct_below_threshold = 0.5, pct_near_ceiling = 0.5, pct_female = 0.5)
  half_digit <- unname(half_digit[cells$statistic])
  tolerance <- 0.5 + percent_change(from - half_digit, to + half_digit) - computed

  damaged <- cells$flag != "" | is.na(computed)
  computed[damaged] <- ccc_look_up(simulated, cells[damaged, ])
  tolerance[damaged] <- 0.5
  capped <- cells$printed == "100+"
  computed[capped] <- pmin(computed[capped], 100)
  reason <- ifelse(cells$flag != "", "Damaged in the scan; the computed value stands in for it.",
                   "A term is lost, damaged or zero; the computed value is simulated.")
  reason[!damaged] <- "The change does not follow from the paper's own Tables 1-8."
  score_ccc_cells(cells, ifelse(capped, 100, cells$change_pct), computed, tolerance,
                  ifelse(damaged, "calibrated", "printed"), reason, ifelse(damaged, "damaged", NA))
}
