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

test_that("random shares keep their means, and have the stated spread and memory", {
  means <- c(a = 0.01, b = 0.29, c = 0.7)
  model <- coast_stock(means, share_sigma = 1.2, share_rho = 0.6)
  run <- simulate(update(model, movement = NULL), 4000, 1, 12, fixed_rate(0, "directed"))
  recruits <- array(stock_series(run)$recruits, c(3, 12, 4000))[, -1, ]
  shares <- proportions(recruits, 2:3)
  by_replicate <- apply(shares, c(1, 3), mean)
  expect_lt(max(abs(rowMeans(by_replicate) - means) / apply(by_replicate, 1, stats::sd)) *
              sqrt(4000), 3.5)
  ratio <- log(shares[1, , ] / shares[3, , ])
  expect_equal(stats::sd(ratio[1, ]), 1.2 * sqrt(2), tolerance = 0.04)
  expect_equal(stats::cor(c(ratio[-1, ]), c(ratio[-11, ])), 0.6, tolerance = 0.03)
  constant <- simulate(coast_stock(means), 1, 1, 12, fixed_rate(0, "directed"))
  expect_equal(colSums(recruits[, , 1]), rep(100, 11))
  expect_equal(status_series(run)[1:12, c("spawning_biomass", "dynamic_unfished")],
               status_series(constant)[c("spawning_biomass", "dynamic_unfished")])
})

test_that("the centres of two shares give their means by quadrature", {
  for (sigma in c(0.01, 0.7, 3)) {
    for (mean in c(1e-4, 0.3)) {
      logit <- stats::qlogis(core_share_centres(c(mean, 0, 1 - mean), sigma)[1])
      found <- stats::integrate(function(z) {
        stats::plogis(logit + sqrt(2) * sigma * z) * stats::dnorm(z)
      }, -12, 12, rel.tol = 1e-11, abs.tol = 0)$value
      expect_equal(found, mean, tolerance = 1e-7)
    }
  }
})

test_that("random shares need areas, and leave the other random numbers and the past alone", {
  expect_refusal(mean_recruits(1, share_sigma = 0.5), "one area")
  models <- lapply(c(0, 1), function(sigma) {
    update(coast_stock(c(a = 0.4, b = 0.6), sigma = 0.5, share_sigma = sigma),
           past_fishing = data.frame(year = 1:4, fleet = "directed", f = 0.1))
  })
  expect_identical(stock_series(replay(models[[2]])), stock_series(replay(models[[1]])))
  runs <- lapply(models, simulate, 3, 1, 6, fixed_rate(0.1, "directed"))
  expect_equal(status_series(runs[[2]]), status_series(runs[[1]]))
  expect_gt(max(abs(stock_series(runs[[2]])$recruits / stock_series(runs[[1]])$recruits - 1)), 0.3)
})
