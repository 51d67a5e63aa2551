# Time and memory at ten times the replicates, years, ages and fleets, each against one base run.
# Each run has a process of its own, whose peak memory Linux reports.
source("bench/helpers.R")

measure <- function(nsim = 4000, years = 50, ages = 30, fleets = 3) {
  callr::r(args = list(nsim, years, ages, fleets), function(nsim, years, ages, fleets) {
    library(halibut)
    source("bench/helpers.R")
    age <- seq_len(ages)
    gears <- expand.grid(age = age, fleet = paste0("fleet", seq_len(fleets)))
    gears$selectivity <- maturity_logistic(gears$age, 3 + as.integer(gears$fleet) %% 7)
    model <- operating_model(
      data.frame(age, weight = pmin(age, 30), maturity = as.double(age > 8),
                 natural_mortality = 0.15),
      gears, beverton_holt(10, 0.75, 0.6, share = c(west = 0.5, east = 0.5)),
      data.frame(from = "west", to = "east", rate = 0.02)
    )
    policy <- policy_fixed_catch(data.frame(fleet = levels(gears$fleet), catch = 4 / fleets))
    run <- function(nsim) suppressMessages(simulate(model, nsim, 1, years, policy, threads = 1))
    run(1)
    before <- peak_megabytes()
    run(nsim)
    c(megabytes = peak_megabytes() - before, seconds = fastest(list(function() run(nsim)), 3))
  })
}

base <- measure()
for (larger in list(list(nsim = 40000), list(years = 500), list(ages = 300), list(fleets = 30))) {
  ratio <- do.call(measure, larger) / base
  report(paste("Ten times", names(larger), "- time"), ratio[["seconds"]], "x", "about 10")
  report(paste("Ten times", names(larger), "- memory"), ratio[["megabytes"]], "x", "about 10")
}

peak <- callr::r(function() {
  library(halibut)
  source("bench/helpers.R")
  performance(simulate(halibut_model(), 1e6, 1, 50, policy_abm(), keep = "summary"))
  peak_megabytes()
})
report("A million replicates of policy_abm(), as a summary: peak memory", peak, "MB", "1,000")
