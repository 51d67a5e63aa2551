# Building the halibut ensemble and making a decision table, against release 7409324. Its members
# shared their models' pasts.
source("bench/helpers.R")

ratios <- against_release("7409324", quote({
  # A user builds it once, so each round gets another size limit and finds nothing in the cache.
  build <- function() iphc_model("ensemble", size_limit = stats::runif(1, 81, 82))
  list(build = build, table = function() {
    decision_table(build(), c(20, 30, 40, 50, 60), nsim = 1000, seed = 1, threads = 1)
  })
}))
report("Building the halibut ensemble", ratios[["build"]], "x the time")
report("That, and a table of five catches and 1,000 replicates", ratios[["table"]], "x the time",
       "1.5")
