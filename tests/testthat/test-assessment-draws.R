inputs <- example_assessment_inputs()
fit <- example_assessment()

test_that("an ensemble has the fit's uncertainty and the data's catches", {
  ensemble <- withr::with_seed(1, model_ensemble(fit, 500))
  run <- replay(ensemble)
  stock <- stock_series(run)
  for (year in c(1995, 2010, 2024)) {
    drawn <- log(stock$spawning_biomass[stock$year == year])
    fitted <- predict(fit)[year - 1994, ]
    error <- fitted$spawning_biomass_se / fitted$spawning_biomass
    expect_equal(stats::sd(drawn) / error, 1, tolerance = 0.12)
    expect_lt(abs(mean(drawn) - log(fitted$spawning_biomass)), 0.3 * error)
  }
  expect_equal(catch_series(run)$catch, rep(inputs$catch$catch, 500))

  # The engine's history of a member is the likelihood's at the same parameters.
  points <- withr::with_seed(1, draw_estimates(fit, 500))
  expect_equal(stock$spawning_biomass,
               c(assessment_histories(fit$problem, points)$spawning_biomass))
  expect_refusal(model_ensemble(fit, 10, weights = 1:10), "equally likely")
})
