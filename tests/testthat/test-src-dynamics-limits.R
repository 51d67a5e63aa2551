two_fleets <- data.frame(fleet = rep(c("line", "trawl"), each = 8), age = 1:8,
                         selectivity = c(0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 0.1, 0, 0, 0, 0))

test_that("a limit that cannot be taken gives the catch at max_f, and one warning", {
  model <- small_stock()
  policies <- list(a = fixed_catch(1e5), b = fixed_catch(1e7))
  expect_length(capture_warnings(run <- simulate(model, 3, years = 4, policy = policies)), 1)
  catches <- catch_series(run)
  expect_true(all(catches$capped & catches$fishing_mortality == 3))
  at_most <- catch_series(simulate(model, 3, years = 4, policy = fixed_rate(3)))$catch
  expect_equal(catches$catch, rep(at_most, 2))
  expect_output(print(run), "capped")

  expect_warning(run <- simulate(model, years = 1, policy = policies$a, max_f = 0.5),
                 class = "halibut_capped")
  expect_equal(catch_series(run)$fishing_mortality, 0.5)
})

test_that("a modest fleet takes its limit beside one that cannot", {
  for (timing in timings) {
    model <- small_stock(fleets = two_fleets, timing = timing)
    if (timing != "continuous") {
      model <- update(model, fleets = transform(two_fleets, selectivity = round(selectivity)))
    }
    policy <- fixed_catch(c(1e6, 20), c("line", "trawl"))
    expect_warning(run <- simulate(model, years = 1, policy = policy), class = "halibut_capped")
    catches <- catch_series(run)
    expect_equal(catches$capped, c(TRUE, FALSE))
    expect_equal(catches$catch[2], 20, tolerance = 1e-9)
  }
})

test_that("limits just inside what can be taken are met", {
  model <- small_stock(fleets = two_fleets)
  for (rates in list(c(2.999, 2.999), c(19.9, 1e-9), c(1e-12, 1e-12), c(15, 12))) {
    policy <- fixed_rate(rates, c("line", "trawl"))
    limits <- catch_series(simulate(model, years = 1, policy = policy))$catch
    run <- simulate(model, years = 1, policy = fixed_catch(limits, c("line", "trawl")), max_f = 20)
    expect_each_near(catch_series(run)$catch, limits, 1e-9)
  }
})

test_that("many fleets are solved together", {
  fleets <- expand.grid(age = 1:8, fleet = paste0("f", 1:30))
  fleets$selectivity <- withr::with_seed(1, stats::runif(nrow(fleets)))
  run <- simulate(small_stock(fleets = fleets), years = 3,
                  policy = fixed_catch(1:30 / 2, paste0("f", 1:30)))
  expect_each_near(catch_series(run)$catch, rep(1:30 / 2, 3), 1e-9)
})

test_that("hard limits on random stocks are met or capped, and leave no NaN", {
  for (seed in 1:30) {
    inputs <- random_inputs(seed, timings[1 + seed %% 3], sigma = 1)
    limits <- random_rates(inputs, seed, highest = 1)
    limits <- data.frame(limits[1:2], catch = 10^(5 * limits$f - 2))
    run <- suppressWarnings(classes = "halibut_capped", simulate(
      do.call(operating_model, inputs), nsim = 5, seed = seed, years = 80, keep = "ages",
      policy = policy_fixed_catch(limits)
    ))
    catches <- catch_series(run)
    met <- abs(catches$catch / catches$limit - 1) < 1e-9
    expect_true(all(met | (catches$capped & catches$catch < catches$limit)))
    expect_true(all(catches$fishing_mortality >= 0 & catches$fishing_mortality <= 3))
    expect_true(all(numbers_at_age(run)$numbers >= 0))
  }
})

test_that("a collapsed stock gives zeros, not NaN", {
  for (timing in timings) {
    model <- small_stock(timing = timing, initial = data.frame(numbers = 0))
    expect_warning(run <- simulate(model, years = 5, policy = fixed_catch(1)), "could not be met")
    expect_equal(c(stock_series(run)$biomass, catch_series(run)$catch), rep(0, 10))
    expect_false(anyNA(summary(run)))
  }
  run <- suppressWarnings(simulate(small_stock(), years = 5000, policy = fixed_catch(1e4)))
  expect_true(all(is.finite(stock_series(run)$biomass), is.finite(catch_series(run)$catch)))
})

test_that("a limit counts dead discards, and none die when it is zero", {
  fleets <- transform(small_stock()$fleets, retention = 0.5, discard_mortality = 0.2)
  model <- small_stock(fleets = fleets)
  catches <- catch_series(simulate(model, years = 3, policy = fixed_catch(60)))
  expect_equal(catches$catch, rep(60, 3))
  expect_equal(catches$landed, rep(60 * 0.5 / 0.6, 3))
  biomass <- stock_series(simulate(model, years = 3, policy = fixed_catch(0)))$biomass
  expect_equal(biomass[3], biomass[1])
})

test_that("harvest rates never take more fish than there are", {
  model <- small_stock(fleets = two_fleets, timing = "start")
  expect_warning(
    run <- simulate(model, years = 2, policy = fixed_rate(1, c("line", "trawl")), keep = "ages"),
    class = "halibut_capped"
  )
  expect_gte(min(numbers_at_age(run)$numbers), 0)
  expect_equal(catch_series(run)$fishing_mortality[1:2], rep(1 / 1.1, 2))
})

test_that("a fleet or area that is not listed is not fished", {
  policy <- policy_fixed_catch(data.frame(fleet = "directed", area = "other", catch = 20))
  catches <- catch_series(simulate(halibut_model(), years = 1, policy = policy))
  expect_equal(catches$catch, ifelse(catches$fleet == "directed" & catches$area == "other", 20, 0))
  catches <- catch_series(simulate(halibut_model(), years = 1, policy = fixed_catch(2, "directed")))
  expect_equal(catches$catch[catches$fleet == "directed"], c(2, 2))
})

test_that("rates that take every fish leave none, and not fewer", {
  for (kernel in core_kernels()) {
    withr::local_options(halibut.kernel = kernel)
    model <- small_stock(fleets = data.frame(fleet = "line", age = 1:8,
                                             selectivity = 1.2 * (1:8 >= 3)),
                         biology = transform(small_stock()$biology, natural_mortality = 0.15),
                         timing = "mid")
    run <- suppressWarnings(simulate(model, 1, 1, 4, fixed_rate(0.9), keep = "ages"))
    expect_gte(min(numbers_at_age(run)$numbers), 0)
  }
})
