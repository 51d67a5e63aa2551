test_that("the default limits are those of 2016", {
  catches <- catch_series(simulate(halibut_model(), seed = 1, years = 1, policy = policy_abm()))
  net_mlb <- c(1745 + 745 + 315, 710) * 2204.62262 * 0.75 / 1e6
  expect_equal(catches$limit[catches$area == "bsai" & catches$fleet != "directed"], net_mlb)
})

test_that("an idle fleet does not change the draws of the others", {
  catches <- function(idle, name) {
    fleets <- data.frame(fleet = c("directed", name, idle), selectivity = 1)
    policy <- policy_abm(bycatch = data.frame(fleet = name, limit = 50, demand = 10))
    fleet_values(simulate(small_stock(fleets = fleets), 2, 1, 4, policy), "catch", name, "all")
  }
  for (name in c("psc_trawl", "pots")) expect_equal(catches("a_survey", name), catches(NULL, name))
})

test_that("a stored policy with the old default bycatch runs on a one-fleet model", {
  run <- function(bycatch) {
    catch_series(simulate(small_stock(), 1, 1, 3, policy_abm(bycatch = bycatch)))
  }
  expect_identical(run(halibut_bycatch(deducted = 1)), run(NULL))
})

test_that("after a past, the first year makes room for the last past year's bycatch", {
  limit_after <- function(taken) {
    past <- data.frame(year = 1, fleet = "psc_trawl", area = "bsai", catch = taken)
    policy <- hand_policy(200, bycatch = hand_bycatch[1, ], tcey_shares = c(bsai = 0.5))
    fleet_values(first_year_of(policy, update(hand_stock(), past_fishing = past)), "limit",
                 area = "bsai")
  }
  expect_equal(limit_after(12), 100 - 12)
  expect_equal(limit_after(45), 100 - 30)
})

test_that("the halibut limits are not taken in silence for another unit", {
  in_unit <- function(unit) update(halibut_model(), units = c(biomass = unit, numbers = "fish"))
  expect_warning(preset_run(policy_abm(), in_unit("t")), "net Mlb", class = "halibut_warning")
  expect_silent(preset_run(policy_abm(), in_unit("million pounds")))
  halved <- transform(halibut_bycatch(), limit = limit / 2)
  expect_silent(preset_run(policy_abm(bycatch = halved), in_unit("t")))
  table <- list(psc_trawl = psc_amendment_123()[[1]])
  expect_warning(preset_run(policy_abm(bycatch = halved, psc = table), in_unit("t")), "net Mlb")
})
