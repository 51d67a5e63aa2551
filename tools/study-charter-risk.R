# Checks by simulation that charter intervals and risks mean what they say, and writes the figures
# that the charter vignette shows. With the package installed:
#   Rscript tools/study-charter-risk.R [seasons for each case]
library(halibut)
source("tests/testthat/helper-charter-studies.R")

seasons <- as.integer(c(commandArgs(TRUE), 400)[1])
set.seed(1)
rates <- function(trial, ...) {
  scores <- vapply(seq_len(seasons), function(season) trial(...), logical(2))
  data.frame(seasons, covered = mean(scores[1, ]), exceeded = mean(scores[2, ]))
}

histories <- expand.grid(subareas = c(1, 3, 6), years = c(6, 9, 13),
                         case = c("walk", "shared walk", "steady", "growing", "falling"),
                         stringsAsFactors = FALSE)[3:1]
# Only the first case is run at the settings between the extremes.
histories <- subset(histories, case == "walk" | subareas != 3 & years != 9)
forecasts <- Map(rates, list(forecast_trial), histories$case, histories$years, histories$subareas)

stock <- meyer_lengths()
stocks <- list(stock[stock$subarea == "Sitka", ], stock)
samples <- data.frame(case = rep(c("100 fish", "100 fish and recent"), each = 2), years = NA,
                      subareas = c(1, 6))
slots <- Map(rates, list(sample_trial), stocks, 100, samples$case != "100 fish")

study <- cbind(rbind(histories, samples), do.call(rbind, c(forecasts, slots)))
utils::write.csv(study, "inst/extdata/charter_risk_study.csv", row.names = FALSE, quote = FALSE)
print(study)
