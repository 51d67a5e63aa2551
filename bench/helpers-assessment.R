# The stock and jobs of the benchmarks of the assessment in the loop.

stock <- function(past, ages = 1:30) {
  years <- seq_len(past)
  operating_model(
    biology = data.frame(age = ages, weight = 20 * (1 - exp(-0.12 * ages))^3,
                         maturity = maturity_logistic(ages, a50 = 10), natural_mortality = 0.15),
    fleets = data.frame(fleet = "directed", age = ages,
                        selectivity = selectivity_logistic(ages, 9, 14)),
    recruitment = beverton_holt(100, 0.75, sigma = 0.6), combined_sexes = TRUE,
    past_fishing = data.frame(year = years, fleet = "directed", f = 0.2 * sin(2.4 * years / past)),
    past_recruits = data.frame(year = years[-1],
                               multiplier = withr::with_seed(1, rlnorm(past - 1, -0.18, 0.6)))
  )
}
rule <- function(...) policy_control_rule(0.4, assessment = simulated_assessment(...))
job <- function(model, policy, nsim, years = 20, kernel = "auto") {
  force(model)
  force(policy)
  function() {
    withr::with_options(list(halibut.kernel = kernel), suppressWarnings(
      simulate(model, nsim, seed = 1, years = years, policy = policy, threads = 1),
      classes = "halibut_capped"
    ))
  }
}
