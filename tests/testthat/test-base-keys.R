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
