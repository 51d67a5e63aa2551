# Reference points of the halibut ensemble, against release 7409324 on its own ensemble.
source("bench/helpers.R")

ratios <- against_release("7409324", rounds = 1, quote({
  options(halibut.threads = 1)
  ensemble <- iphc_model("ensemble")
  list(points = function() reference_points(ensemble, year = 2025))
}))
report("Reference points of 1,000 members", ratios[["points"]], "x the time", "0.25")
