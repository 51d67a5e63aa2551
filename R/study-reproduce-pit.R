# Clark and Chen (2005), Tables 3 and 4. Tables 1 and 2 are the data, and Table 5 comes from the
# stock assessment.
reproduce_pit <- function() {
  tags <- pit_tag_data()
  fit <- function(...) {
    fit_tags(tags$releases, tags$recoveries, pool = list("4" = c("4A", "4B", "4D")), drop = "2A",
             share_selectivity = list(c("2B", "2C"), c("3B", "4")), detection = 0.9, ...)
  }
  table3 <- read_published("pit_table3_harvest_rates")
  table3$length <- as.double(sub("\\D.*", "", table3$release_length_class_cm))
  table4 <- read_published("pit_table4_migration")
  published_rows <- function(rates, table) {
    rates[match_keys(table, rates, c("area", "length"), "rates"), ]
  }

  sets_scale <- table3$length == 100
  anchor <- table3[sets_scale, ]
  relative <- published_rows(harvest_rates(fit(bootstrap = 0)), anchor)
  scanned <- stats::setNames(relative$harvest_rate / anchor$harvest_rate, anchor$area)
  scaled <- fit(scanning = scanned, bootstrap = 2000, seed = 1)
  harvest <- published_rows(harvest_rates(scaled), table3)
  moving <- migration(scaled)
  moving <- moving[match(paste(table4$release_area, table4$destination_area),
                         paste(moving$from, moving$to)), ]

  classes <- sprintf("Area %s, %s cm", table3$area, table3$release_length_class_cm)
  routes <- sprintf("Area %s to %s", table4$release_area, table4$destination_area)
  scanning <- "Scanning rates are not printed; each area's is set from its 100-109 cm harvest rate."
  survival <- "Survival is not printed; it is taken to be the same for all areas and lengths."
  copies_fit <- is_within(anchor$harvest_rate[match(table3$area, anchor$area)], table3$harvest_rate,
                          0.01)
  # A route on which no tag was recovered has a rate of zero under any model.
  tests <- ifelse(moving$rate == 0, "arithmetic", "model")
  score <- function(...) score_cells("clark_chen_2005", ...)
  vctrs::vec_rbind(
    score("Table 3", paste0(classes, ", harvest rate"), table3$harvest_rate, harvest$harvest_rate,
          0.01, "calibrated", scanning, ifelse(sets_scale, "calibration", NA),
          copies_fit = copies_fit),
    score("Table 3", paste0(classes, ", standard deviation"), table3$harvest_rate_sd, harvest$sd,
          0.01, "calibrated", scanning),
    score("Table 4", paste0(routes, ", migration rate"), table4$probability, moving$rate, 0.01,
          "inferred", survival, tests = tests),
    score("Table 4", paste0(routes, ", standard deviation"), table4$probability_sd, moving$sd, 0.02,
          "inferred", survival, tests = tests)
  )
}
