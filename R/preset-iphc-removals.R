# Removals by regulatory area. They are derived from coastwide totals, and are not observations.

# As adopted, in Mlb, from the IPHC's releases for those years.
adopted_tceys <- lapply(list(
  "2020" = c(1.65, 6.83, 5.85, 12.2, 3.12, 1.75, 1.31, 3.9),
  "2021" = c(1.65, 7, 5.8, 14, 3.12, 2.05, 1.4, 3.98),
  "2024" = c(1.65, 6.47, 5.79, 11.36, 3.45, 1.61, 1.25, 3.7)
), stats::setNames, regulatory_areas)

fleet_sectors <- c(directed = "directed", charter = "sport", sport = "sport",
                   psc_amendment_80 = "bycatch", psc_trawl = "bycatch", psc_longline = "bycatch")

# Hare's (2011) Table 2, as a matrix by area and sector. `small` is the bycatch under 26 inches.
hare_area_removals <- function() {
  table <- read_extdata("published/hare_table2_removals")
  table <- table[match(regulatory_areas, table$area), ]
  sector <- function(pattern) {
    stats::setNames(rowSums(table[grep(pattern, names(table))]), table$area)
  }
  cbind(directed = sector("^(commercial|wastage)"), sport = sector("^(sport|subsistence)"),
        bycatch = sector("^bycatch"), small = sector("^bycatch_u26"))
}

# Scales Hare's table, by rows and columns in turn, until it has both one year's `totals` by sector
# and its totals by area. Those are in proportion to the adopted TCEYs plus small bycatch.
derived_sectors <- function(year, totals, hare = hare_area_removals()) {
  tceys <- apply(do.call(cbind, adopted_tceys), 1, function(tcey) {
    stats::approx(as.double(names(adopted_tceys)), tcey, year)$y
  })
  by_area <- proportions(tceys + totals[["bycatch"]] * hare[, "small"] / sum(hare[, "bycatch"]))
  removals <- hare[, names(totals)]
  for (step in 1:100) {
    removals <- proportions(removals, 1) * by_area
    removals <- proportions(removals, 2) * rep(totals, each = nrow(removals))
  }
  removals
}

# A row for each area and fleet, from a matrix by area and sector. ?iphc_model lists these shares.
removals_by_fleet <- function(sectors) {
  rows <- key_grid(list(fleet = regulatory_fleets, area = regulatory_areas))[2:1]
  charter <- values_at(list(share = c(0.36, 0.6)), "share", match(regulatory_areas, c("2C", "3A")),
                       0)
  amendment_80 <- 0.75 * (regulatory_areas %in% area_4)
  shares <- rbind(1, charter, 1 - charter, 0.9 * amendment_80, 0.9 * (1 - amendment_80), 0.1)
  rows$catch <- c(shares) * sectors[cbind(rows$area, fleet_sectors[rows$fleet])]
  rows
}

# The coastwide catches of the two-area `model` in each of `years`, divided among the areas.
derived_removals <- function(model, years) {
  lived <- lived_past(model, checked_model_spec(model))
  totals <- tapply(lived$catch, list(lived$year, fleet_sectors[lived$fleet]), sum)
  hare <- hare_area_removals()
  vctrs::vec_rbind(!!!lapply(years, function(year) {
    data.frame(year, removals_by_fleet(derived_sectors(year, totals[as.character(year), ], hare)))
  }))
}
