test_that("recruits at age 6 come from the spawners of six years before", {
  stock <- function(padding, ...) {
    age <- c(seq_len(padding), 6:25)
    real <- age >= 6
    small_stock(biology = data.frame(age, weight = age * real,
                                     maturity = stats::plogis(age - 9) * real,
                                     natural_mortality = 0.2 * real),
                fleets = data.frame(fleet = "line", age,
                                    selectivity = stats::plogis(age - 8) * real),
                recruitment = beverton_holt(1000, 0.6, ...))
  }
  policy <- policy_fixed_f(data.frame(fleet = "line", year = c(1, 9), f = c(0.6, 0)))
  biomass <- function(model) status_series(simulate(model, 1, 1, 25, policy))$spawning_biomass
  expect_equal(biomass(stock(0)), biomass(stock(5)))
  expect_lt(biomass(stock(0, lag = 1))[12], 0.7 * biomass(stock(0))[12])
})

test_that("at a steepness of 0.2 the unfished stock rests at r0", {
  for (curve in list(beverton_holt, ricker, hockey_stick)) {
    for (r0 in c(22.7, 1000)) {
      resting <- equilibrium_distribution(small_stock(recruitment = curve(r0, 0.2)))
      expect_equal(sum(resting$numbers[resting$age == 1]), r0)
    }
  }
  run <- simulate(halibut_model(steepness = 0.2), 1, 1, 1, policy_ccc(0))
  expect_equal(status_series(run)$spawning_biomass, 0.4 * 505)
})

test_that("a model that starts unfished has the known recruits of its first year", {
  known <- known_recruits(data.frame(year = 1:3, recruits = c(40, 70, 100)))
  run <- simulate(small_stock(recruitment = known, unfished_year = 3), 1, 1, 3, fixed_rate(0))
  expect_equal(stock_series(run)$recruits, c(40, 70, 100))
})
