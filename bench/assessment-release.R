# The closed loop under Pope's equation, against release 7409324, which had no other.
source("bench/helpers.R")

ratios <- against_release("7409324", quote({
  source("bench/helpers-assessment.R")
  has_choice <- "catch_equation" %in% names(formals(simulated_assessment))
  pope <- if (has_choice) rule(catch_equation = "pope") else rule()
  folder <- file.path(Sys.getenv("HALIBUT_DATA"), "ss3", "sablefish_2015_test")
  c(list(stock = job(stock(40), pope, 300)),
    if (dir.exists(folder)) list(sablefish = job(suppressMessages(read_ss3(folder)), pope, 60)))
}))
report("The benchmark's stock", ratios[["stock"]], "x the time", "0.85")
if ("sablefish" %in% names(ratios)) {
  report("sablefish_2015_test", ratios[["sablefish"]], "x the time", "0.4")
} else {
  cat("HALIBUT_DATA does not hold the sablefish report, so it is left out.\n")
}
