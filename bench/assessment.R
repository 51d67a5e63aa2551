# The closed loop with a refit in every year, in yardsticks per replicate-year on one thread. It
# includes checking the input, sampling, the first fit from a cold start, the rule and the stock.
#
# The comparison needs TMB, which the package does not: `apt-get install r-cran-tmb`, or
# `install.packages("TMB")`. Compiling its model takes about a minute.
library(halibut)
source("bench/helpers.R")
source("bench/helpers-assessment.R")

# Jobs that refit one replicate's 20 years in TMB, each from last year's estimates and scaled by the
# diagonal of last year's Hessian. Only nlminb() is timed: taping and the Hessians are free.
tmb_jobs <- function(model) {
  folder <- tempfile()
  dir.create(folder)
  file <- file.path(folder, "assessment.cpp")
  file.copy("bench/assessment-tmb.hpp", file)
  withr::with_envvar(c(MAKEFLAGS = "-s"), TMB::compile(file, "-O2 -g0 -w"))
  dyn.load(TMB::dynlib(file.path(folder, "assessment")))
  tape <- function(data, fit) {
    biology <- model$biology
    TMB::MakeADFun(
      list(catches = data$catch$catch, index = data$index$index,
           proportions = array(data$ages$proportion, c(30, 2, nrow(data$catch))),
           weight = biology$weight, fecundity = biology$weight * biology$maturity, mortality = 0.15,
           steepness = 0.75, sigma = 0.6, cv = 0.15, sample_size = 100),
      list(log_r0 = coef(fit)[[1]], curves = matrix(coef(fit)[2:5], 2),
           deviations = coef(fit)[-(1:5)]),
      DLL = "assessment", silent = TRUE
    )
  }
  years <- list()
  keep <- function(data) {
    fit <- fit_assessment(model, data$catch, data$index, data$ages, initial = "unfished",
                          bias_adjustment = "full")
    years[[length(years) + 1]] <<- list(tape = tape(data, fit), objective = fit$objective)
    fit
  }
  job(model, rule(fit = keep), 1, years = 21)() # nolint: object_usage_linter.
  scales <- lapply(years, function(year) c(sqrt(diag(year$tape$he(year$tape$par))), 1 / 0.6))
  refit <- function(tolerance) {
    function() {
      for (year in 2:21) {
        tape <- years[[year]]$tape
        objective <- years[[year]]$objective
        found <- nlminb(c(years[[year - 1]]$tape$par, 0), tape$fn, tape$gr,
                        scale = scales[[year - 1]],
                        control = list(rel.tol = tolerance(objective)))
        stopifnot(abs(found$objective - objective) < 0.05)
      }
    }
  }
  # The loop's own fits end when the objective can fall by less than 5e-4.
  list(tmb = refit(function(objective) 1e-10),
       tmb_loose = refit(function(objective) 5e-4 / objective))
}

model <- stock(40)
nsim <- 300
jobs <- list(rule = job(model, rule(catch_equation = "pope"), nsim),
             baranov = job(model, rule(), nsim),
             abm = job(model, policy_abm(tcey_spr(0.4), assessment = simulated_assessment()), nsim))
has_tmb <- requireNamespace("TMB", quietly = TRUE)
if (has_tmb) jobs <- c(jobs, tmb_jobs(model))
cost <- in_yardsticks(jobs, 20 * ifelse(startsWith(names(jobs), "tmb"), 1, nsim))
cat("Combined sexes, one fleet, one survey, 30 ages, 40 past and 20 projected years\n")
report("  policy_control_rule(), Pope's equation", cost[["rule"]], "yardsticks")
report("  policy_control_rule(), Baranov's equation", cost[["baranov"]], "yardsticks",
       "450, toward 250")
report("  policy_abm(tcey_spr()), Baranov's equation", cost[["abm"]], "yardsticks")
if (has_tmb) {
  report("  The whole loop, against TMB's refit alone", cost[["tmb"]] / cost[["rule"]], "x faster",
         "50")
  report("  The same, with TMB stopped as early as the loop's fits",
         cost[["tmb_loose"]] / cost[["rule"]], "x faster")
} else {
  cat("  TMB is not installed, so the comparison is left out.\n")
}

nsim <- 60
kernels <- halibut:::core_kernels()
pasts <- c(20, 40, 80, 160)
jobs <- c(lapply(kernels, function(kernel) job(model, rule(), nsim, kernel = kernel)),
          lapply(pasts, function(past) job(stock(past), rule(), nsim)))
names(jobs) <- c(paste("  Kernel", kernels), paste(" ", pasts, "past years"))
cost <- in_yardsticks(jobs, nsim * 20, rounds = 3)
for (name in names(cost)) report(name, cost[[name]], "yardsticks")

model <- iphc_model()
cost <- in_yardsticks(replicate_years = nsim * 20, rounds = 3, list(
  fitted = job(model, policy_iphc(assessment = simulated_assessment()), nsim)
))
report("iphc_model(), with two sexes, two areas and five fleets", cost[["fitted"]], "yardsticks")
