iphc_models <- iphc_model("ensemble")$models

test_that("the objectives are the shares of years below their thresholds", {
  policies <- list(low = policy_iphc(0.5), high = policy_iphc(0.3))
  run <- simulate(iphc_models$central, 50, 1, 30, policies)
  objectives <- iphc_objectives(run, 2045:2054)
  late <- subset(status_series(run), year >= 2045)
  status <- split(late$spawning_biomass / late$dynamic_unfished, late$policy)[c("low", "high")]
  expect_equal(objectives$value,
               c(vapply(status, function(x) c(mean(x < 0.2), mean(x < 0.36)), double(2))))
  expect_equal(objectives$pass, c(TRUE, TRUE, TRUE, FALSE))
})
