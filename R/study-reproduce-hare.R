# The scorecard of Hare (2011).

reproduce_hare <- function() {
  vctrs::vec_rbind(score_hare_smoothing(), score_hare_percentages(), score_hare_removals(),
                   score_hare_shares(), score_hare_scenarios(hare_model()),
                   !!!lapply(c("3", "4", "5a", "5b"), score_hare_limits))
}

score_hare <- function(...) score_cells("hare_2011", ...)

# Limits are printed to 10,000 lb, so a sum of eight may be out by 40,000.
score_hare_smoothing <- function() {
  printed <- read_published("hare_table1_sufd")
  total <- printed$area == "CW"
  before <- match(paste(printed$year - 1, printed$area), paste(printed$year, printed$area))
  known <- !is.na(before)
  computed <- rep(NA_real_, nrow(printed))
  computed[known] <- slow_up_fast_down(printed$fcey_thousand_net_lb[known],
                                       printed$catch_limit_thousand_net_lb[before[known]])
  computed[total] <- tapply(computed[!total], printed$year[!total], sum)
  score_hare("Table 1", paste(printed$year, printed$area, "SUFD"), printed$sufd_thousand_net_lb,
             computed, ifelse(total, 40, 10), "printed",
             reason = ifelse(known, NA, "The catch limits of 2006 are not printed."),
             status = ifelse(known, NA, "no_data"), tests = "formula")
}

score_hare_percentages <- function() {
  printed <- read_published("hare_table1_sufd")
  limits <- c(printed$sufd_thousand_net_lb, printed$catch_limit_thousand_net_lb)
  cell <- paste(printed$year, printed$area, rep(c("SUFD", "catch limit"), each = nrow(printed)),
                "against FCEY (%)")
  score_hare("Table 1", cell, c(printed$sufd_vs_fcey_pct, printed$catch_limit_vs_fcey_pct),
             100 * (limits / printed$fcey_thousand_net_lb - 1), 0.5, "printed",
             ifelse(startsWith(cell, "2007 3A catch"), "Misprint: the sign is reversed.", NA),
             tests = "arithmetic")
}

# Table 2's totals. Each term and the total are rounded to 0.001.
score_hare_removals <- function() {
  printed <- read_published("hare_table2_removals")
  amounts <- as.matrix(check_removals(printed)[removal_columns])
  area <- printed$area != "CW"
  score <- function(...) score_hare("Table 2", ..., basis = "printed", tests = "arithmetic")
  rbind(score(paste(printed$area, "total"), printed$total_net_mlb, unname(rowSums(amounts)),
              0.0005 * (ncol(amounts) + 1)),
        score(paste("CW", removal_columns), amounts[!area, ], colSums(amounts[area, ]),
              0.0005 * (sum(area) + 1)))
}

score_hare_shares <- function() {
  printed <- read_published("hare_tables3_5_shares")
  shares <- catch_shares(read_published("hare_table2_removals"))
  rows <- match(paste(shares$scenario, shares$area), paste(printed$scenario, printed$area))
  percent <- as.matrix(printed[c("commercial_pct", "sport_subsistence_pct", "bycatch_pct")])
  score_hare(paste("Table", printed$table[rows]), paste(shares$area, shares$fleet, "(%)"),
             percent[cbind(rows, match(shares$fleet, hare_fleets))], 100 * shares$share, 0.5,
             "printed", tests = "arithmetic")
}

# Rates are those for an SBR of 32%, and catches those at the published rates. The tolerances are
# for smooth curves; the assessment's own schedules are held to 0.005 and 3%.
score_hare_scenarios <- function(model, rate_tolerance = 0.01, catch_tolerance = 0.05) {
  printed <- read_published("hare_table6_scenarios")
  settings <- scenario_settings(model_setting(lone_member(model), NULL), hare_scenarios())
  rates <- scenario_points(settings, "relative_sbr", 0.32)$harvest_rate
  catches <- scenario_points(settings, "harvest_rate", printed$harvest_rate)
  catches <- catches[catches$harvest_rate == printed$harvest_rate[as.integer(catches$scenario)], ]
  inferred <- paste("The paper has no table of weights and selectivities, so we use curves fitted",
                    "to the next year's assessment.")
  reason <- ifelse(printed$scenario > 2, inferred, paste(
    inferred, "Both rates and Scenario 2's catch would fit if exploitable biomass were in survey",
    "weights for these two scenarios, but the text says otherwise. If Scenario 2's catch is right,",
    "Scenario 1's cannot exceed 108.0."
  ))
  score <- function(what, published, computed, tolerance) {
    score_hare("Table 6", paste0("Scenario ", printed$scenario, ", ", what), published, computed,
               tolerance, "inferred", reason, as_printed = NA)
  }
  columns <- c(catch = "total_catch_mlb", catch_commercial = "commercial_o32_wastage_mlb",
               catch_sport = "sport_subsistence_mlb", catch_bycatch = "o32_bycatch_u32_bawm_mlb")
  by_fleet <- Map(function(ours, theirs) {
    # With one fleet, its catch repeats the total.
    cells <- score(sub("_", ", ", ours), printed[[theirs]], catches[[ours]],
                   catch_tolerance * printed[[theirs]])
    cells[ours == "catch" | printed$scenario > 2, ]
  }, names(columns), columns)
  vctrs::vec_rbind(score("harvest rate", printed$harvest_rate, rates, rate_tolerance),
                   !!!unname(by_fleet))
}

# The inputs of one of the four FCEY tables, with the western rates unrounded.
hare_areas_2010 <- function(scenario) {
  printed <- read_published("hare_fcey_2010")
  of <- function(name) printed[printed$scenario == name & printed$area != "CW", ]
  own <- of(sub("5b", "5a", scenario, fixed = TRUE))
  areas <- tibble::tibble(
    area = own$area, exploitable_biomass = own$ebio_mlb,
    harvest_rate = of("3")$harvest_rate * own$harvest_rate[1] / of("3")$harvest_rate[1],
    other_removals = own$other_removals_mlb, bycatch_26_32 = own$bawm_u32_o26_mlb,
    bycatch_u26 = own$bawm_u26_mlb
  )
  areas[!vapply(areas, anyNA, NA)]
}

score_hare_limits <- function(scenario) {
  printed <- read_published("hare_fcey_2010")
  printed <- printed[printed$scenario == scenario, ]
  total <- printed$area == "CW"
  with_total <- function(areas) {
    limits <- catch_limits(areas, if (scenario == "5b") "biomass" else "local")
    rbind(tibble::as_tibble(limits), summary(limits))
  }
  areas <- hare_areas_2010(scenario)
  limits <- with_total(areas)
  areas$harvest_rate <- printed$harvest_rate[!total]
  rounded <- with_total(areas)
  rescaled <- scenario != "3" & (total | printed$harvest_rate < 0.2)
  score <- function(what, published, column, tolerance = 0.002, inferred = rescaled,
                    tests = "formula") {
    score_hare(paste("FCEY, Scenario", scenario), paste(printed$area, what), published,
               limits[[column]], tolerance, ifelse(inferred, "inferred", "printed"),
               ifelse(inferred, "The western rates are unrounded: 0.16125 and 0.1725.", NA),
               tests = tests, as_printed = replace(limits[[column]], inferred,
                                                   rounded[[column]][inferred]))
  }
  rates <- score("harvest rate", printed$harvest_rate, "harvest_rate", 0.0005, FALSE, "arithmetic")
  spread <- score("U26 deduction", printed$bawm_u26_mlb, "u26_deduction", inferred = FALSE)
  rbind(rates[total | rescaled, ], score("TCEY", printed$tcey_mlb, "tcey"),
        spread[scenario == "5b" & !total, ], score("FCEY", printed$fcey_mlb, "fcey"))
}
