# The scorecard of Myhre (1974).

reproduce_myhre <- function() {
  rbind(score_myhre_growth(), score_myhre_optima(), score_myhre_release())
}

# g = log(W[age + 1] / W[age]); the tolerance is the rounding of the rate and of both weights.
score_myhre_growth <- function() {
  growth <- read_published("myhre_table1_growth")
  weight <- growth$weight_net_kg
  following <- c(weight[-1], NA)
  last <- is.na(following)
  score_cells("myhre_1974", "Table 1", paste("growth rate, age", growth$age_yr),
              growth$growth_rate_per_yr, log(following / weight),
              0.0005 * (1 + 1 / weight + ifelse(last, 0, 1 / following)), "printed",
              reason = ifelse(last, "The weight at age 23 is not printed.", NA),
              status = ifelse(last, "no_data", NA), tests = "arithmetic")
}

# The optima that the text quotes. It gives the last for F "between 0.20 and 0.40".
myhre_optima <- function() {
  tibble::tibble(release_mortality = c(0, 0, 0.25, 0.25, 0.5, 0.5, 0.32),
                 f = c(0.1, 0.6, 0.1, 0.6, 0.1, 0.6, 0.3),
                 entry_age = c(6.7, 10.2, 5.6, 6.7, 4.6, 4.8, 6.2),
                 entry_length = c(81, 112, 69, 81, 58, 60, 75))
}

score_myhre_optima <- function() {
  printed <- myhre_optima()
  keys <- c("release_mortality", "f")
  best <- best_entry_age(myhre_model(), unique(printed$f), unique(printed$release_mortality))
  best <- tibble::as_tibble(best)
  best <- best[vctrs::vec_match(printed[keys], best[keys]), ]
  case <- sprintf("release mortality %s, F %s", printed$release_mortality, printed$f)
  reason <- paste0("The optimum is the top of a parabola through the three best whole ages",
                   ifelse(printed$f == 0.3, ", at the middle of the range of F given.", "."))
  rbind(score_cells("myhre_1974", "Text", paste0("best age of entry, ", case), printed$entry_age,
                    best$entry_age, 0.1, "inferred", reason),
        score_cells("myhre_1974", "Text", paste0("best length of entry, ", case),
                    printed$entry_length, best$entry_length, 1.5, "inferred", reason))
}

score_myhre_release <- function() {
  chelsea <- data.frame(count = c(471, 233, 1338), recovery_rate = c(0, 0.12, 0.25))
  poor_only <- transform(chelsea, count = c(0, 233, 0))
  score_cells("myhre_1974", "Text",
              c("release mortality", "release mortality, fish in poor condition",
                "release mortality, if 20% of good fish die"), c(0.32, 0.54, 0.43),
              c(release_mortality_rate(chelsea), release_mortality_rate(poor_only),
                release_mortality_rate(chelsea, baseline = 0.2)), 0.005, "printed",
              tests = "formula")
}
