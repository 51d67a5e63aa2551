# Writes the invented charter files in inst/extdata.
set.seed(2012)
save_example <- function(table, name, title) {
  file <- file.path("inst", "extdata", paste0("example_", name, ".csv"))
  rows <- utils::capture.output(utils::write.csv(table, row.names = FALSE, quote = FALSE))
  writeLines(c(paste("Invented example data:", title), "", rows), file)
}

ports <- data.frame(Subarea = c("North", "North", "South"),
                    Port = c("Eagle Bay", "Gull Cove", "Otter Harbor"), median = c(900, 1050, 820))
fish <- ports[rep(1:3, c(220, 130, 250)), ]
fish$Sector <- sample(c("charter", "private"), nrow(fish), TRUE, c(0.9, 0.1))
fish$`Length (mm)` <- 5 * round((450 + stats::rlnorm(nrow(fish), log(fish$median - 450), 0.5)) / 5)
save_example(fish[fish$`Length (mm)` < 2300, names(fish) != "median"], "port_samples",
             "fish measured at the dock")

history <- expand.grid(year = 2000:2012, subarea = c("North", "South", "Inlet"))[2:1]
level <- c(9000 + 650 * 0:12, rep(21000, 13), 2600 - 50 * 0:12)
history$harvest <- round(level * exp(stats::rnorm(39, 0, 0.05) + stats::rnorm(13, 0, 0.04)))
history$mean_weight_lb <- round(rep(c(25, 17, 17), each = 13) * stats::rlnorm(39, 0, 0.06), 1)
save_example(history, "history", "charter harvest by year")

trips <- expand.grid(vessel = 1:3, date = as.Date("2012-07-02") + 0:13, trip = 1:2)
trips <- trips[trips$trip == 1 | stats::runif(nrow(trips)) < 0.12, ]
logbook <- trips[rep(order(trips$date, trips$vessel), each = 5), ]
logbook$crew <- rep(c(TRUE, FALSE, FALSE, FALSE, FALSE), nrow(trips))
# A party of clients stays with its vessel for one to three days.
party <- cumsum(stats::runif(14) < 0.6)[as.integer(logbook$date - min(logbook$date)) + 1]
logbook$angler <- ifelse(logbook$crew, paste0("C", logbook$vessel),
                         sprintf("A%d%02d%d%d", logbook$vessel, party, logbook$trip, 0:4))
logbook$harvest <- stats::rbinom(nrow(logbook), 2, ifelse(logbook$crew, 0.15, 0.8))
save_example(data.frame(subarea = c("North", "South", "Inlet")[logbook$vessel], logbook), "logbook",
             "a row for each angler on each trip")

# A whole season, busiest in late July. Each party of four stays with its vessel for one to four
# days.
days <- seq(as.Date("2012-06-01"), as.Date("2012-08-31"), by = "day")
season <- do.call(rbind, lapply(1:3, function(vessel) {
  party <- rep(seq_along(days), sample(4, length(days), TRUE))[seq_along(days)]
  fishing <- stats::runif(length(days)) < 0.95 - ((seq_along(days) - 55) / 85)^2
  data.frame(subarea = c("North", "South", "Inlet")[vessel], date = rep(days[fishing], each = 4),
             angler = sprintf("A%d%02d%d", vessel, rep(party[fishing], each = 4), 1:4))
}))
season$harvest <- stats::rbinom(nrow(season), 2, 0.8)
save_example(season[order(season$date), ], "season", "a whole season's logbook")
