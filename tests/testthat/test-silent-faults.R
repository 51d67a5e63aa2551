# Results that were once wrong without a word.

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

test_that("an amount that is repeated over a missing key is totalled for the user", {
  expect_message(small_stock(initial = data.frame(age = 1:8, numbers = 10)), "2 sexes.*160 in all")
  run <- function(policy) simulate(halibut_model(sport = TRUE), 1, 1, 1, policy)
  expect_message(run(fixed_catch(10, "directed")), "2 areas.*20 in all")
  expect_message(run(fixed_catch(10, "directed")), "20 in all")
  expect_message(run(policy_abm(other_removals = data.frame(fleet = "sport", catch = 3))),
                 "6 in all")
  expect_message(run(policy_abm(bycatch = data.frame(fleet = "psc_trawl", limit = 1))), "2 in all")
  expect_silent(run(fixed_rate(0.1, "directed")))
})

test_that("deducting the whole bycatch limit fishes as if it were all used", {
  tcey <- function(use, deduct) {
    policy <- policy_abm(tcey_spr(0.46), error = perfect_information(),
                         bycatch = halibut_bycatch(use),
                         deduct = deduct)
    managed_values(simulate(halibut_model(), 1, 1, 1, policy), "tcey")
  }
  expect_equal(tcey(0.5, "limit"), tcey(Inf, "use"))
})

test_that("the catch ceiling holds whatever the bycatch", {
  for (bycatch in list(halibut_bycatch(), halibut_bycatch(0.5, deducted = 0.6))) {
    run <- simulate(halibut_model(), 20, 1, 30, policy_ccc(0.3, 30, bycatch = bycatch))
    expect_equal(max(status_series(run)$catch), 30, tolerance = 1e-9)
  }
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

test_that("variation over one year is undefined", {
  scores <- performance(simulate(halibut_model(), 2, 1, 3, policy_abm()), years = 3)
  expect_identical(unique(scores$value[scores$measure == "directed_variation"]), NA_real_)
})

test_that("input that has no effect is not passed over", {
  expect_error(small_stock(fleets = data.frame(fleet = "line", selectivity = 1,
                                               discard_mort = 0.2)),
               "discard_mortality", class = "halibut_error")
  rule <- function(year, observed) {
    data.frame(fleet = "directed", area = "other", catch = 1, size_limit = 80)
  }
  expect_message(expect_warning(simulate(halibut_model(), 1, 1, 2, policy_custom(rule)),
                                "size_limit"),
                 "psc_trawl.*not taken")
})

test_that("a trigger on one year's recruits, and a rate on released fish, are remarked on", {
  known <- known_recruits(data.frame(year = 1:2, recruits = c(300, 100)))
  expect_message(simulate(small_stock(recruitment = known), 1, 1, 2, policy_abm()), "300 recruits")
  run <- expect_silent(simulate(small_stock(recruitment = known, unfished_year = 2), 1, 1, 2,
                                policy_abm()))
  expect_equal(status_series(run)$unfished,
               rep(sum(equilibrium_distribution(small_stock())$spawning_biomass), 2))
  expect_message(simulate(halibut_model(size_limit = 81.3), 1, 1, 1, policy_abm()), "tcey_spr")
  expect_silent(simulate(halibut_model(size_limit = 81.3), 1, 1, 1, policy_abm(tcey_spr(0.43))))
})

test_that("an idle fleet does not change the draws of the others", {
  catches <- function(idle, name) {
    fleets <- data.frame(fleet = c("directed", name, idle), selectivity = 1)
    policy <- policy_abm(bycatch = data.frame(fleet = name, limit = 50, demand = 10))
    fleet_values(simulate(small_stock(fleets = fleets), 2, 1, 4, policy), "catch", name, "all")
  }
  for (name in c("psc_trawl", "pots")) expect_equal(catches("a_survey", name), catches(NULL, name))
})

test_that("the preset gives the BSAI its share of the setline survey", {
  share <- NULL
  rule <- function(year, observed) {
    share <<- observed$stock_share[1]
    data.frame(tcey = 0)
  }
  simulate(halibut_model(), 1, 1, 1, policy_abm(rule, error = perfect_information()))
  expect_equal(share, 0.234, tolerance = 0.005)
})

test_that("a stored policy with the old default bycatch runs on a one-fleet model", {
  run <- function(bycatch) {
    catch_series(simulate(small_stock(), 1, 1, 3, policy_abm(bycatch = bycatch)))
  }
  expect_identical(run(halibut_bycatch(deducted = 1)), run(NULL))
})
