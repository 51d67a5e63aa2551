# The conditional constant catch study: a replicate-year in yardsticks, and the whole of it.
library(halibut)
source("bench/helpers.R")

nsim <- 1000
years <- 500
job <- function(...) {
  model <- ccc_model("3A", parameters = "calibrated", ...)
  policy <- policy_ccc(0.3, ceiling = 50, limit = 37)
  function() suppressMessages(simulate(model, nsim, 1, years, policy, 1, keep = "summary"))
}
cost <- in_yardsticks(list(job(), job(growth = "low"), job(release_mortality = 0.16)), nsim * years)
report("CCC replicate-year, one thread", cost[[1]], "yardsticks", "1.5 or less")
report("  with fixed growth", cost[[2]], "yardsticks")
report("  with release mortality", cost[[3]], "yardsticks", "3")

# Four areas, with and without the size limit, by nine rates and six ceilings.
study <- function(threads) {
  function() {
    for (size_limit in c(TRUE, FALSE)) {
      ccc_study(size_limit = size_limit, parameters = "calibrated", nsim = 100, seed = 1,
                years = 500, threads = threads)
    }
  }
}
seconds <- fastest(list(study(1), study(NULL)), rounds = 2)
report("Whole study (432 policies x 100 x 500), one thread", seconds[[1]], "s")
report("  on every core", seconds[[2]], "s")
