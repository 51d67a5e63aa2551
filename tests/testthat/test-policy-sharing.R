test_that("shares may be fixed for one area, and the directed limit shared among fleets", {
  hand_run <- function(...) simulate(hand_stock(2), 1, 1, 1, hand_policy(...))
  expect_equal(managed_values(hand_run(100, tcey_shares = c(bsai = 0.19)), "tcey"), c(19, 81))
  expect_equal(managed_values(hand_run(100, shares = c(bsai = 0.4)), "tcey"), c(100, 200) / 3)
  run <- hand_run(200, tcey_shares = c(other = 0.5),
                  directed_shares = data.frame(fleet = "sport", area = "other", share = 0.26))
  expect_equal(fleet_values(run, "catch"), c(100 - 36, 74))
  expect_equal(fleet_values(run, "catch", "sport"), c(0, 26))
  expect_error(hand_run(shares = c(bsai = 0.4, other = 0.4)), "sum to 1", class = "halibut_error")
  expect_error(hand_run(directed_shares = c(psc_trawl = 0.1)), "two roles", class = "halibut_error")
})
