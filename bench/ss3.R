# The time to import a Stock Synthesis report, and of the job that starts from one. It needs the
# real reports in HALIBUT_DATA.
library(halibut)
source("bench/helpers.R")

folder <- file.path(Sys.getenv("HALIBUT_DATA"), "ss3")
if (!dir.exists(folder)) {
  cat("HALIBUT_DATA is not set, so there are no real reports to time.\n")
  quit()
}
quiet_read <- function(path) suppressMessages(read_ss3(path))

for (name in c("sablefish_2015_test", "sablefish_2015_v324", "swordfish_iotc")) {
  file <- tempfile(fileext = ".sso")
  writeLines(readLines(file.path(folder, name, "Report.sso.gz")), file)
  seconds <- fastest(list(lines = function() readLines(file), import = function() quiet_read(file)))
  report(sprintf("Importing %s (%.1f MB), against readLines()", name, file.size(file) / 1e6),
         seconds[["import"]] / seconds[["lines"]], "times as long", "at most 30 for 4 MB")
  unlink(file)
}

# From a report to a figure: three rules, 1,000 replicates and 50 years.
compare_rules <- function(name) {
  model <- quiet_read(file.path(folder, name))
  rules <- lapply(c(F40 = 0.4, F45 = 0.45, F50 = 0.5), policy_control_rule)
  run <- simulate(model, nsim = 1000, seed = 1, years = 50, policy = rules)
  scores <- performance(run)
  ggplot2::ggplotGrob(autoplot(scores))
}
grDevices::pdf(NULL)
for (name in c("hake_2018", "sablefish_2015_test")) {
  seconds <- fastest(list(job = function() compare_rules(name)), rounds = 3)
  report(sprintf("From %s to a figure of three rules", name), seconds[["job"]], "s")
}
