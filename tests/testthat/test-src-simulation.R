expect_run_matches <- function(run, plain, years) {
  status <- status_series(run)
  expect_each_near(status$spawning_biomass, plain$spawning[years], 1e-9)
  expect_each_near(status$dynamic_unfished, plain$twin[years], 1e-9)
  expect_each_near(status$unfished, rep(plain$unfished, length(years)), 1e-9)
  expect_each_near(numbers_at_age(run)$numbers, unlist(plain$numbers[years]), 1e-9)
  catches <- matrix(plain$catch, ncol = length(plain$spawning))
  expect_each_near(catch_series(run)$catch, c(catches[, years]), 1e-9)
}

test_that("every feature of a stock, crossed at random, matches plain R", {
  for (seed in 1:30) {
    stock <- real_stock(seed)
    run <- simulate(real_model(stock), 1, 1, 12, policy_fixed_f(real_rates(stock, 1:12)),
                    keep = "ages")
    expect_run_matches(run, real_projection(stock, 12), 1:12)
    expect_equal(status_series(run)$spr[5], real_spr(stock, stock$periods[[2]], stock$f[, , 5]))
  }
})

test_that("a past of rates or catches replays, and projections go on from it", {
  for (seed in 31:55) {
    stock <- real_stock(seed)
    given <- if (seed %% 3 > 0) stock$recruits
    plain <- real_projection(stock, 12, given)
    fishing <- real_rates(stock, 1:6)
    if (seed %% 2 == 0) {
      fishing <- expand.grid(fleet = stock$fleets, area = stock$areas, year = 1:6)
      fishing$catch <- plain$catch[seq_len(nrow(fishing))]
    }
    model <- real_model(stock, past_fishing = fishing,
                        past_recruits = if (!is.null(given)) data.frame(year = 2:6,
                                                                        recruits = given[-1]))
    expect_run_matches(replay(model), plain, 1:6)
    run <- simulate(model, 1, 1, 6, policy_fixed_f(real_rates(stock, 7:12)), keep = "ages")
    expect_identical(run$years, 7:12)
    expect_run_matches(run, plain, 7:12)
  }
})

test_that("equilibria of such stocks are where their projections rest", {
  for (seed in 56:70) {
    stock <- real_stock(seed)
    stock$unfished_year <- 5
    model <- real_model(stock)
    rates <- transform(real_rates(stock, 1), f = f / 3, year = NULL)
    resting <- equilibrium_distribution(model, rates)
    start <- update(model, initial = resting[c("area", "sex", "age", "numbers")])
    run <- simulate(start, 1, 1, 5:12, policy_fixed_f(rates))
    expect_each_near(status_series(run)$spawning_biomass, rep(sum(resting$spawning_biomass), 8),
                     1e-9)
    only_first <- outer(rep(0.1, length(stock$areas)), stock$fleets == "A")
    expect_equal(per_recruit(model, f = 0.1, year = 5)$relative_sbr,
                 real_spr(stock, stock$periods[[2]], only_first))
  }
})
