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
