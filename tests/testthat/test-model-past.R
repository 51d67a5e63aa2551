past_stock <- function(...) {
  small_stock(past_fishing = data.frame(year = 2001:2004, fleet = "line", f = 0.2), ...)
}

test_that("autocorrelated recruitment goes on from the last deviation that was given", {
  model <- past_stock(recruitment = mean_recruits(100, sigma = 0.5, rho = 0.8),
                      past_recruits = data.frame(year = 2002:2004, recruits = c(100, 100, 300)))
  series <- stock_series(simulate(model, 4000, 1, 3, fixed_rate(0)))
  deviations <- split(log(series$recruits / 100) + 0.5^2 / 2, series$year)
  expected <- (log(3) + 0.5^2 / 2) * 0.8^(1:3)
  expect_lt(max(abs(vapply(deviations, mean, 0) - expected)), 4 * 0.43 / sqrt(4000))
  expect_each_near(unname(vapply(deviations, stats::sd, 0)), 0.5 * sqrt(1 - 0.64^(1:3)), 0.05)
})

test_that("past recruits may be multipliers, and may reach into the projection", {
  model <- past_stock(recruitment = mean_recruits(100, sigma = 0.5),
                      past_recruits = data.frame(year = 2001:2005, multiplier = c(3, 1, 2, 0, 0.5)))
  expect_equal(stock_series(replay(model))$recruits, c(300, 100, 200, 0))
  future <- stock_series(simulate(model, 3, 1, 2, fixed_rate(0)))
  expect_equal(future$recruits[future$year == 2005], rep(50, 3))
  expect_gt(stats::sd(future$recruits[future$year == 2006]), 0)
})

test_that("the twin starts from the unfished numbers that are given", {
  initial <- expand.grid(age = 1:8, sex = c("female", "male"), numbers = 1, unfished = 3)
  status <- status_series(replay(past_stock(initial = initial)))
  expect_equal(status$dynamic_unfished[1], 3 * (1.5 + sum(4:8)))
})

test_that("density-dependent growth carries on from the past as within one run", {
  increments <- data.frame(age = 1:8, adults = rep(c(20, 200), each = 8),
                           increment = rep(2:1, each = 8))
  arguments <- list(biology = small_stock()$biology[-2], growth = density_growth(increments, 4))
  whole <- simulate(do.call(small_stock, arguments), 1, 1, 2001:2008, fixed_rate(0.2))
  later <- simulate(do.call(past_stock, arguments), 1, 1, 4, fixed_rate(0.2))
  expect_equal(status_series(later)[-(1:2)], status_series(whole)[5:8, -(1:2)])
})

test_that("a past that cannot be is refused or remarked on", {
  refused <- function(code, text) expect_error(code, text, class = "halibut_error")
  refused(replay(small_stock()), "no past")
  refused(simulate(past_stock(), years = 2006:2010, policy = fixed_rate(0)), "Start in 2005")
  refused(simulate(past_stock(), years = 2030, policy = fixed_rate(0)), "years = 26")
  refused(past_stock(past_recruits = data.frame(year = c(2002, 2004), recruits = 1)), "year 2003")
  refused(small_stock(past_recruits = data.frame(year = 1, recruits = 1)), "past_fishing")
  refused(small_stock(past_fishing = data.frame(year = 1, fleet = "line", f = 1, catch = 1)),
          "Row 1")
  refused(small_stock(recruitment = ricker(1, 1, lag = 0), spawning_time = 0.5,
                      fleets = data.frame(fleet = "line", selectivity = 1)), "not yet spawned")
  refused(small_stock(combined_sexes = TRUE, initial = data.frame(sex = "F", numbers = 1)), "sex")
  expect_warning(small_stock(past_fishing = data.frame(year = 1, fleet = "line", catch = 1e6)),
                 "cannot be taken", class = "halibut_capped")
  expect_message(small_stock(past_fishing = data.frame(year = c(1, 3), fleet = "line", catch = 5)),
                 "no row for fleet line, area all, year 2")
})

test_that("first recruits that the initial numbers override are remarked on", {
  with_first <- function(recruits) {
    small_stock(initial = expand.grid(age = 1:8, sex = c("F", "M"), numbers = 5),
                past_fishing = data.frame(year = 1:2, fleet = "line", f = 0.1),
                past_recruits = data.frame(year = 1:2, recruits))
  }
  expect_message(with_first(500), "the 10 of the first age")
  expect_silent(with_first(10))
})

test_that("a policy's years counted from 1 are not taken in silence for calendar years", {
  model <- small_stock(past_fishing = data.frame(year = 2019:2020, fleet = "line", f = 0.1))
  run <- function(policy) simulate(model, 1, 1, 3, policy)
  rates <- function(year) policy_fixed_f(data.frame(year, fleet = "line", f = 0.1))
  expect_warning(run(rates(1:3)), "starts in 2021", class = "halibut_warning")
  expect_warning(run(policy_abm(data.frame(year = 1:3, tcey = 1:3))), "starts in 2021")
  expect_silent(run(rates(2019:2020)))
})
