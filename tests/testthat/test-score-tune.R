noisy <- small_stock(recruitment = beverton_holt(100, 0.8, sigma = 0.7))
by_rate <- function(f) fixed_rate(f)

test_that("a catch is tuned to the root of the Baranov equation", {
  resting <- equilibrium_distribution(small_stock())
  selectivity <- c(0, 0.3, 0.7, 1, 1, 1, 1, 1)[resting$age]
  z <- 0.2 + 0.37 * selectivity
  catch <- sum(resting$biomass * 0.37 * selectivity / z * (1 - exp(-z)))
  tuned <- tune_policy(small_stock(), by_rate, c(0, 1), "catch", catch, nsim = 1, years = 1)
  expect_lt(abs(tuned$parameter - 0.37), 2e-6)
  expect_equal(tuned$policy, fixed_rate(tuned$parameter))
  expect_output(print(tuned), "f = 0.37")
  expect_equal(plotted(autoplot(tuned), "GeomLine")[[1]]$y, tuned$trials$value)
})

test_that("a risk is met on the same random numbers, and only just", {
  tuned <- tune_policy(noisy, by_rate, c(0, 1), "ever_below_30", 0.2, nsim = 50, seed = 4,
                       years = 30, summary_years = 11:30, tolerance = 1e-6)
  risk <- function(f) {
    status <- status_series(simulate(noisy, 50, 4, 30, fixed_rate(f)))
    status <- status[status$year > 10, ]
    mean(tapply(status$spawning_biomass < 0.3 * status$unfished, status$replicate, any))
  }
  expect_equal(c(tuned$value, risk(tuned$parameter)), c(0.2, 0.2))
  expect_gt(risk(tuned$parameter + 1e-5), 0.2)
  expect_equal(tuned$se, sqrt(0.2 * 0.8 / 49))
})

test_that("a measure's name sets its threshold, and a quantile can stand for the mean", {
  tune <- function(...) {
    tuned <- tune_policy(noisy, by_rate, c(0, 1), ..., nsim = 50, seed = 4, years = 20,
                         tolerance = 1e-4)
    series <- status_series(simulate(noisy, 50, 4, 20, tuned$policy))
    list(status = matrix(series$spawning_biomass / series$unfished, 20), tuned = tuned)
  }
  expect_equal(max(rowMeans(tune("worst_year_below_42.5", 0.1)$status < 0.425)), 0.1)
  low <- tune("lowest_relative_biomass", 0.3, quantile = 0.2)
  expect_equal(quantile(apply(low$status, 2, min), 0.2, names = FALSE), 0.3, tolerance = 1e-3)
  expect_output(print(low$tuned), "quantile 0.2: 30.*Target 30%")
  # Every year has the same SPR, so the share below a limit jumps where the SPR meets it.
  expect_warning(jump <- tune("spr_below_50", 0.5), class = "halibut_inexact")
  expect_equal(status_series(simulate(noisy, 1, 1, 1, jump$tuned$policy))$spr, 0.5,
               tolerance = 1e-3)
  expect_refusal(tune("worst_year_below_30", 0.1, quantile = 0.5), "leave.*quantile")
  expect_refusal(tune("below_3000", 0.1), "percentage")
  expect_refusal(tune("overfishing", 0.1), "spr_below_35")
})

test_that("the standard error of a quantile matches its spread among samples", {
  withr::local_seed(1)
  for (probability in c(0.1, 0.5)) {
    found <- replicate(500, quantile_and_error(rlnorm(400), probability))
    expect_each_near(mean(found[2, ]), sd(found[1, ]), 0.1)
  }
})

test_that("a seed drawn from R is held through the search", {
  withr::local_seed(1)
  tuned <- tune_policy(noisy, by_rate, c(0, 0.5), "relative_biomass", 0.5, nsim = 5, years = 20,
                       tolerance = 1e-6)
  again <- summary(simulate(noisy, 5, tuned$seed, 20, tuned$policy))
  expect_equal(again$relative_biomass, 0.5, tolerance = 1e-5)
})

test_that("states count equally, and a measure can be for one area and fleet", {
  states <- states_of_nature(noisy, regimes = list(low = recruitment_regimes(0.5), usual = NULL))
  tuned <- tune_policy(states, by_rate, c(0, 0.2), c("catch", area = "all", fleet = "line"), 50,
                       nsim = 4, seed = 1, years = 10, tolerance = 1e-6)
  expect_equal(mean(catch_series(simulate(states, 4, 1, 10, tuned$policy))$catch), 50,
               tolerance = 1e-5)
})

test_that("a dome gives its lower root, even when the first trials all miss it", {
  dome <- function(x) fixed_catch(10 - (x - 1.3)^2 / 10)
  tune <- function(target) {
    tune_policy(small_stock(), dome, c(0, 8), "catch", target, nsim = 1, years = 1)
  }
  for (target in c(9.9, 9.999)) {
    expect_warning(tuned <- tune(target), class = "halibut_several_solutions")
    expect_equal(tuned$parameter, 1.3 - sqrt(10 * (10 - target)), tolerance = 1e-4)
  }
  error <- expect_error(tune(11), class = "halibut_unreachable")
  expect_equal(error$range, c(10 - 6.7^2 / 10, 10), tolerance = 1e-5)
})

test_that("a target that cannot be met exactly is never passed off as met", {
  tune <- function(policy, ...) {
    tune_policy(small_stock(), policy, c(0, 1), ..., nsim = 1, years = 2)
  }
  expect_refusal(tune(fixed_catch, "catch", 5), "No value.*runs from 0 to 1")
  expect_refusal(tune(fixed_catch, "below_20", 0), "No single value")
  expect_equal(tune(function(x) fixed_catch(x), "catch", 0)$parameter, 0)
  expect_warning(stepped <- tune(function(x) fixed_catch(1 + (x > 0.3)), "catch", 1.5),
                 class = "halibut_inexact")
  expect_equal(stepped$value, 2)
  expect_warning(tune(function(x) fixed_catch(2000 * x), "relative_biomass", 0.58),
                 class = "halibut_capped")
})

test_that("bad arguments are refused", {
  tune <- function(policy = by_rate, interval = c(0, 1), measure = "catch") {
    tune_policy(small_stock(), policy, interval, measure, 1, nsim = 1, years = 2)
  }
  expect_refusal(tune(policy = fixed_rate(0.1)), "function of one number")
  expect_refusal(tune(policy = function(x) x), "policy\\(0\\)")
  expect_refusal(tune(interval = c(-1, 1)), "failed at -1")
  expect_refusal(tune(interval = c(1, 0)), "lower first")
  expect_refusal(tune(measure = "risk"), "below_30")
  expect_refusal(tune(measure = "limit"), "area all, fleet line")
  expect_refusal(tune(measure = c("limit", area = "all", fleet = "line")), "undefined")
})

test_that("the search stops within a tenth of the standard error, unless given a tolerance", {
  search <- function(se, tolerance = NULL, value = function(x) x^2, target = 0.1) {
    search_target(function(parameter) tibble::tibble(parameter, value = value(parameter), se),
                  c(0, 1), target, tolerance, list(measure = "below_30"))
  }
  rough <- search(0.01)
  expect_true(rough$best$value <= 0.1 && rough$best$value >= 0.099)
  expect_lte(nrow(rough$trials), 13)
  for (exact in list(search(0), search(NA_real_), search(0.01, 1e-6))) {
    expect_lt(abs(exact$best$parameter - sqrt(0.1)), 2e-6)
  }
  # No step lies within a tenth of the error.
  steps <- search(0.04, value = function(x) floor(50 * x) / 50, target = 0.31)
  expect_equal(steps$best$value, 0.3)
  expect_lte(nrow(steps$trials), 16)
})

test_that("a simulated risk is tuned in about a dozen trials", {
  tuned <- tune_policy(noisy, by_rate, c(0, 1), "below_30", 0.1, nsim = 100, seed = 4, years = 20)
  status <- status_series(simulate(noisy, 100, 4, 20, tuned$policy))
  risk <- mean(status$spawning_biomass < 0.3 * status$unfished)
  expect_lte(risk, 0.1 + 1e-12)
  expect_lt(0.1 - risk, tuned$se / 5)
  expect_lte(nrow(tuned$trials), 15)
})
