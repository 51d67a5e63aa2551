# The two-area model through simulate(), in yardsticks per replicate-year. Each run is 50 years and
# keeps its series, so checking the input and storing the results are included.
library(halibut)
source("bench/helpers.R")

model <- halibut_model()
six_limits <- policy_fixed_catch(data.frame(
  area = rep(c("bsai", "other"), each = 3), fleet = c("directed", "psc_trawl", "psc_longline"),
  catch = c(1.5, 3, 0.5, 22, 2, 0.4)
))
written_rule <- policy_custom(error = management_error(), function(year, observed) {
  count <- nrow(observed)
  data.frame(replicate = observed$replicate, area = observed$area,
             fleet = rep(c("directed", "psc_trawl", "psc_longline"), each = count),
             catch = c(0.15 * observed$exploitable_biomass, 2 * observed$setline_index,
                       0.4 * observed$setline_index))
})
job <- function(policy, nsim, threads = 1, kernel = "auto") {
  force(policy)
  function() {
    withr::with_options(list(halibut.kernel = kernel), suppressWarnings(
      simulate(model, nsim, seed = 1, years = 50, policy = policy, threads = threads)
    ))
  }
}

for (nsim in c(1000, 10000)) {
  cat(format(nsim, big.mark = ","), "replicates\n")
  cost <- in_yardsticks(replicate_years = nsim * 50, list(
    limits = job(six_limits, nsim), two_threads = job(six_limits, nsim, threads = 2),
    abm = job(policy_abm(), nsim), written = job(written_rule, nsim)
  ))
  report("  Six catch limits", cost[["limits"]], "yardsticks", "1.5")
  report("  The same on two threads", cost[["limits"]] / cost[["two_threads"]], "x faster", "1.7")
  report("  policy_abm()", cost[["abm"]], "yardsticks", "2.5")
  report("  A rule in R, against policy_abm()", cost[["written"]] / cost[["abm"]], "x", "10")
}

few <- job(six_limits, 24)
seconds <- fastest(list(few = function() for (run in 1:20) few(), many = job(six_limits, 1000)))
report("A replicate in a run of 24, against one in a run of 1,000",
       seconds[["few"]] / (20 * 24) / (seconds[["many"]] / 1000), "x", "2")

cat("2,000 replicates\n")
kernels <- halibut:::core_kernels()
jobs <- lapply(kernels, function(kernel) job(six_limits, 2000, kernel = kernel))
names(jobs) <- paste("  Six catch limits, kernel", kernels)
cost <- in_yardsticks(jobs, 2000 * 50, rounds = 3)
for (name in names(cost)) report(name, cost[[name]], "yardsticks")
