# The scorecard of the yield-per-recruit paper of Hare and Clark (2005).

reproduce_ypr <- function() {
  rates <- read_published("ypr_table3_reference_rates")
  females <- read_published("ypr_table4_proportion_female")
  keys <- c("growth", "area", "size_limit_cm")
  by_case <- lapply(seq_len(nrow(rates)), function(row) {
    case <- rates[row, ]
    models <- lapply(c(corrected = "corrected", printed = "printed"), function(inputs) {
      ypr_model(case$area, case$growth, case$size_limit_cm > 0, inputs)
    })
    rbind(score_ypr_rates(models, case),
          score_ypr_females(models, case, females[vctrs::vec_in(females[keys], case[keys]), ]))
  })
  cells <- vctrs::vec_rbind(score_ypr_weights(), !!!by_case)
  cells[order(cells$table), ]
}

ypr_case_name <- function(case) {
  sprintf("%s growth, %s, %s", case$growth, case$area,
          if (case$size_limit_cm > 0) "81 cm limit" else "no limit")
}

ypr_inferences <- function(case) {
  paste(c("Ages 6-30 without a plus group, M 0.15 and start-of-year fishing are inferred.",
          if (case$area == "3A") "Males weigh 5.0 lb at age 6, not the printed 7.0.",
          if (case$size_limit_cm == 0) "Selectivity runs from 60 to 120 cm, not 70 to 130."),
        collapse = " ")
}

# The exact rates are scored, although the paper seems to round F30 to F40 down.
score_ypr_rates <- function(models, case) {
  columns <- c(F30 = "harvest_rate_f30", F35 = "harvest_rate_f35", F40 = "harvest_rate_f40",
               F0.1 = "harvest_rate_f0_1")
  rates <- lapply(models, function(model) {
    points <- reference_points(model)
    points$harvest_rate[match(names(columns), points$reference)]
  })
  score_cells("hare_clark_2005_ypr", "Table 3", paste0(ypr_case_name(case), ", ", names(columns)),
              unlist(case[columns], use.names = FALSE), rates$corrected, 0.01, "inferred",
              ypr_inferences(case), as_printed = rates$printed)
}

score_ypr_females <- function(models, case, printed) {
  females <- lapply(models, function(model) {
    ages <- per_recruit(model, unique(printed$harvest_rate), by = "age")
    rows <- match(paste(printed$harvest_rate, printed$age_yr), paste(ages$harvest_rate, ages$age))
    ages$proportion_female[rows]
  })
  score_cells("hare_clark_2005_ypr", "Table 4",
              sprintf("%s, harvest rate %.2f, age %d", ypr_case_name(case), printed$harvest_rate,
                      printed$age_yr),
              printed$proportion_female, females$corrected, 0.01, "inferred", ypr_inferences(case),
              as_printed = females$printed)
}

# Table 2's weights at ages 20 and 30 follow from its other columns. They are the evidence for the
# two corrections, so they are scored on the printed inputs.
score_ypr_weights <- function() {
  printed <- read_published("ypr_table2_growth")
  weights <- ypr_weights(ypr_growth_parameters(corrected = FALSE))
  weights <- rbind(weights[weights$age == 20, ], weights[weights$age == 30, ])
  reason <- ifelse(weights$fishery == "survey",
                   "Misprint: the published weight needs 5.0 lb at age 6, not the printed 7.0.",
                   "Misprint: the published weight needs a gain of 2.2 lb, not the printed 2.0.")
  score_cells("hare_clark_2005_ypr", "Table 2",
              sprintf("%s, %s, %s, %s growth, weight at age %d", weights$fishery, weights$area,
                      weights$sex, weights$growth, weights$age),
              c(printed$weight_age20_net_lb, printed$weight_age30_net_lb), weights$weight, 0.05,
              "printed", ifelse(rep(printed$flag, 2) == "misprint", reason, NA),
              tests = "arithmetic")
}
