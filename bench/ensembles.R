# What uncertainty and today's rules cost, on one thread.
library(halibut)
source("bench/helpers.R")

draws <- function(count) {
  withr::local_seed(1)
  scale <- function() stats::rlnorm(count, 0, 0.1)
  data.frame(steepness = stats::runif(count, 0.6, 0.9), natural_mortality_scale = scale(),
             r0_scale = scale(), weight_scale = scale(), movement_scale = scale(),
             numbers_scale = scale())
}
job <- function(model, policy, nsim = 1000, ...) {
  force(list(model, policy))
  function() suppressWarnings(simulate(model, nsim, 1, 50, policy, threads = 1, ...))
}

# Memory comes first, since it is the process's peak that is measured.
model <- halibut_model()
scores <- performance(job(model_ensemble(model, draws(1e5)), policy_abm(), 1e5, keep = "summary")())
report("100,000 draws as a summary, with performance()", peak_megabytes(), "MB", "1,000")

seconds <- fastest(list(one = job(model, policy_abm()), drawn = function() {
  job(model_ensemble(model, draws(1000)), policy_abm())()
}))
report("Making and running 1,000 draws, against one model",
       seconds[["drawn"]] / seconds[["one"]], "x", "2")

ensemble <- iphc_model("ensemble")
cost <- in_yardsticks(replicate_years = 2000 * 50, list(
  spr = job(model, policy_abm(tcey_spr(0.43)), 2000), iphc = job(ensemble, policy_iphc(), 2000),
  rule = job(ensemble, policy_control_rule(0.43), 2000)
))
report("policy_abm(tcey_spr(0.43))", cost[["spr"]], "yardsticks", "10")
report("policy_iphc() on its ensemble", cost[["iphc"]], "yardsticks", "15")
report("policy_control_rule() on that ensemble", cost[["rule"]], "yardsticks")

seconds <- fastest(rounds = 3, list(build = function() iphc_model("ensemble"),
                                    run = job(ensemble, policy_iphc(), 10000)))
report("Building that ensemble, against 10,000 replicates of it",
       seconds[["build"]] / seconds[["run"]], "x", "1")
