test_that("random stocks follow a plain R model, under every timing and kernel", {
  for (seed in 1:12) {
    inputs <- random_inputs(seed, timings[1 + seed %% 3])
    rates <- random_rates(inputs, seed, highest = if (inputs$timing == "continuous") 1.5 else 0.15)
    expected <- plain_projection(inputs, rates, years = 6)
    for (kernel in core_kernels()) {
      withr::local_options(halibut.kernel = kernel)
      run <- simulate(do.call(operating_model, inputs), years = 6, policy = policy_fixed_f(rates),
                      keep = "ages")
      numbers <- rows_like(numbers_at_age(run), expected$numbers, c("year", "area", "sex", "age"))
      expect_each_near(numbers$numbers, expected$numbers$value, 1e-10)
      catches <- rows_like(catch_series(run), expected$catch, c("year", "area", "fleet"))
      expect_each_near(catches$catch, expected$catch$value, 1e-10)
      expect_each_near(catches$landed, expected$catch$landed, 1e-10)
      expect_true(all(is.na(catches$limit)))
    }
  }
})

test_that("the catches of known rates, given as limits, give those rates back", {
  for (seed in 21:32) {
    inputs <- random_inputs(seed, timings[1 + seed %% 3])
    rates <- random_rates(inputs, seed, highest = if (inputs$timing == "continuous") 1 else 0.15)
    limits <- transform(plain_projection(inputs, rates, years = 5)$catch, catch = value)
    policy <- policy_fixed_catch(limits[c("year", "area", "fleet", "catch")])
    for (kernel in core_kernels()) {
      withr::local_options(halibut.kernel = kernel)
      run <- simulate(do.call(operating_model, inputs), years = 5, policy = policy)
      catches <- catch_series(run)
      expect_each_near(catches$catch, catches$limit, 1e-9)
      expect_each_near(catches$fishing_mortality, rows_like(rates, catches, c("area", "fleet"))$f,
                       1e-6)
    }
  }
})

test_that("an unfished stock stays at rest, whatever its movement", {
  for (seed in 41:55) {
    model <- do.call(operating_model, random_inputs(seed, timings[1 + seed %% 3]))
    numbers <- numbers_at_age(simulate(model, years = 60, policy = fixed_rate(0, "A"),
                                       keep = "ages"))
    expect_each_near(numbers$numbers[numbers$year == 60], numbers$numbers[numbers$year == 1], 1e-11)
  }
})

test_that("movement conserves fish", {
  for (seed in 61:68) {
    inputs <- random_inputs(seed)
    inputs$biology$natural_mortality <- 0.2
    inputs$plus_group <- TRUE
    inputs$initial <- transform(inputs$biology, numbers = weight)
    inputs$recruitment <- mean_recruits(7, share = inputs$recruitment$share)
    numbers <- numbers_at_age(simulate(do.call(operating_model, inputs), years = 10,
                                       policy = fixed_rate(0, "A"), keep = "ages"))
    total <- c(tapply(numbers$numbers, numbers$year, sum))
    expect_each_near(total[-1], total[-10] * exp(-0.2) + 7, 1e-12)
  }
})

test_that("the fleets' catches sum to the fish that fishing killed", {
  for (seed in 71:76) {
    inputs <- random_inputs(seed)
    inputs$biology$natural_mortality <- 0
    inputs$fleets$weight <- 1
    inputs$plus_group <- FALSE
    inputs$fleets$selectivity[inputs$fleets$age == max(inputs$fleets$age)] <- 0
    run <- simulate(do.call(operating_model, inputs), years = 2, keep = "ages",
                    policy = policy_fixed_f(random_rates(inputs, seed, highest = 0.8)))
    ages <- numbers_at_age(run)
    lost <- with(ages, sum(numbers[year == 1 & age < max(age)]) -
                   sum(numbers[year == 2 & age > min(age)]))
    expect_equal(with(catch_series(run), sum(catch[year == 1])), lost, tolerance = 1e-11)
  }
})

test_that("identical areas equal one area", {
  for (timing in timings) {
    one <- small_stock(timing = timing, recruitment = beverton_holt(100, 0.8, sigma = 0.5))
    three <- update(one, movement = data.frame(from = c("a", "b"), to = c("b", "c"), rate = 0.3),
                    recruitment = beverton_holt(100, 0.8, 0.5, share = c(a = 0.5, b = 0.5, c = 0)))
    status <- lapply(list(one, three), function(model) {
      status_series(simulate(model, nsim = 3, seed = 5, years = 20, policy = fixed_rate(0.25)))
    })
    expect_equal(status[[2]], status[[1]], tolerance = 1e-12)
  }
})

test_that("a fished stock settles at its exact equilibrium", {
  for (seed in 81:86) {
    inputs <- random_inputs(seed, timings[1 + seed %% 3])
    model <- do.call(operating_model, inputs)
    rates <- random_rates(inputs, seed, highest = 0.03)
    ages <- numbers_at_age(simulate(model, years = 1500, policy = policy_fixed_f(rates),
                                    keep = "ages"))
    expect_each_near(ages$numbers[ages$year == 1500],
                     equilibrium_distribution(model, rates)$numbers, 1e-8)
  }
})

test_that("the plus group holds the geometric series, or nothing", {
  oldest <- function(...) utils::tail(equilibrium_distribution(small_stock(...))$numbers, 1)
  expect_equal(oldest(), 50 * exp(-1.4) / (1 - exp(-0.2)))
  expect_equal(oldest(plus_group = FALSE), 50 * exp(-1.4))
})

test_that("shares and rates of exactly 0 and 1 are allowed", {
  model <- small_stock(recruitment = beverton_holt(100, 1, share = c(nursery = 1, deep = 0)),
                       movement = data.frame(from = "nursery", to = "deep", age = 1:8,
                                             rate = as.double(1:8 >= 3)))
  resting <- equilibrium_distribution(model)
  expect_equal(resting$numbers > 0, (resting$area == "deep") == (resting$age >= 3))
  run <- simulate(model, years = 30, policy = fixed_rate(0.5))
  expect_equal(stock_series(run)$recruits, rep(c(100, 0), 30))
})

test_that("inputs change in their year, and the last carries forward", {
  biology <- merge(small_stock()$biology, data.frame(year = c(2000, 2003)))
  biology$weight <- biology$weight * ifelse(biology$year == 2003, 2, 1)
  model <- small_stock(biology = biology, recruitment = mean_recruits(100))
  rates <- policy_fixed_f(data.frame(fleet = "line", year = c(2000, 2005, 2050), f = c(0, 0.1, 9)))
  run <- simulate(model, years = 2000:2005, policy = rates)
  biomass <- stock_series(run)$biomass
  expect_equal(biomass / biomass[1], c(1, 1, 1, 2, 2, 2))
  expect_equal(catch_series(run)$fishing_mortality, c(0, 0, 0, 0, 0, 0.1))
  expect_refusal(simulate(model, years = 10, policy = rates), "starts in year 2000")
})

test_that("known recruits enter in their own year", {
  known <- known_recruits(data.frame(year = 2003:2001, recruits = c(30, 20, 10)))
  run <- simulate(small_stock(recruitment = known), years = 2001:2005, policy = fixed_rate(0.2))
  expect_equal(stock_series(run)$recruits, c(10, 20, 30, 30, 30))
})

test_that("a size limit keeps a larger share of the weight than of the numbers", {
  biology <- data.frame(age = 1, length = 80, weight = 10, maturity = 1, natural_mortality = 0.2)
  fleets <- data.frame(fleet = "line", selectivity = 1, size_limit = 81, length_cv = 0.1,
                       discard_mortality = 0)
  model <- small_stock(biology = biology, fleets = fleets, timing = "start",
                       initial = data.frame(numbers = 50), recruitment = mean_recruits(1))
  spread <- sqrt(log(1.01))
  moment <- function(from, power) {
    stats::integrate(function(x) x^power * stats::dlnorm(x, log(80) - spread^2 / 2, spread), from,
                     300, rel.tol = 1e-10)$value
  }
  run <- simulate(model, years = 2, policy = fixed_rate(0.5), keep = "ages")
  expect_equal(catch_series(run)$landed[1], 500 * moment(81, 3.24) / moment(20, 3.24))
  expect_equal(numbers_at_age(run)$numbers[3], 0.5 + 50 * (1 - 0.5 * moment(81, 0)) * exp(-0.2))
})
