test_that("bycatch demand follows the biomass to the power of its elasticity", {
  bycatch <- transform(hand_bycatch, limit = 100, elasticity = c(0.5, 2))
  run <- simulate(hand_stock(), years = 2, policy = hand_policy(tcey_harvest_rate(0.2),
                                                                bycatch = bycatch))
  # The first TCEY takes 90 of the BSAI's 600, which then grows to (600 - 90) * 0.8 + 300 = 708.
  expect_equal(fleet_values(run, "catch", "psc_trawl", "bsai"), 40 * c(1, sqrt(708 / 600)))
  expect_equal(fleet_values(run, "catch", "psc_longline", "bsai"), 6 * c(1, (708 / 600)^2))
})
