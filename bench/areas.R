# A replicate-year on eight regulatory areas against one on two, each under its own policy_iphc().
# The runs are large enough that both must ask the system for fresh memory to hold their series.
library(halibut)
source("bench/helpers.R")

for (set in c("central", "ensemble")) {
  for (keep in c("series", "summary")) {
    jobs <- lapply(c("two", "regulatory"), function(areas) {
      model <- iphc_model(set, areas = areas)
      policy <- policy_iphc(areas = areas)
      function() suppressWarnings(simulate(model, 3000, 1, 30, policy, threads = 1, keep = keep))
    })
    seconds <- fastest(jobs, 5)
    report(sprintf("Eight areas against two: %s, keeping the %s", set, keep),
           seconds[2] / seconds[1], "times", "at most 5")
  }
}
