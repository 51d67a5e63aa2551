test_that("the CCC rule has its ceiling, threshold and limit", {
  caught <- function(...) sum(fleet_values(first_year_of(policy_ccc(0.2, ...)), "catch"))
  expect_equal(caught(), 400)
  expect_equal(caught(ceiling = 250), 250)
  expect_equal(caught(limit = 800), 200)
  expect_equal(caught(limit = 1001), 0)
  # Bycatch of 36 is more than the BSAI's 30% of this ceiling.
  expect_equal(caught(ceiling = 50, bycatch = hand_bycatch), 14)
})

test_that("the catch ceiling holds whatever the bycatch", {
  for (bycatch in list(halibut_bycatch(), halibut_bycatch(0.5, deducted = 0.6))) {
    run <- simulate(halibut_model(), 20, 1, 30, policy_ccc(0.3, 30, bycatch = bycatch))
    expect_equal(max(status_series(run)$catch), 30, tolerance = 1e-9)
  }
})

test_that("levels that look like shares of the unfished stock give a warning", {
  shares <- policy_ccc(0.2, limit = 0.2, threshold = 0.3)
  expect_warning(preset_run(shares), "limit = 101.*threshold = 151.5", class = "halibut_warning")
  expect_silent(preset_run(shares, halibut_model(unfished_spawning_biomass = 1)))
  expect_silent(preset_run(policy_ccc(0.2, limit = 100)))
})
