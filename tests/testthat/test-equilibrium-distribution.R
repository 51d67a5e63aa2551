test_that("the recruitment share holds the share of biomass, or says that none does", {
  model <- halibut_model(movement_in = 0.01)
  share <- recruitment_share_for(model, 0.3)
  resting <- equilibrium_distribution(halibut_model(movement_in = 0.01,
                                                    bsai_recruitment = share[["bsai"]]))
  expect_equal(sum(resting$biomass[resting$area == "bsai"]) / sum(resting$biomass), 0.3)
  expect_equal(recruitment_share_for(halibut_model(movement_out = 0), 0.3)[["bsai"]], 0.3)
  expect_error(recruitment_share_for(model, 0.9), "No share", class = "halibut_unreachable")
})

test_that("a model and its distribution can be drawn", {
  schedules <- ggplot2::ggplot_build(autoplot(halibut_model()))
  expect_equal(nrow(schedules$layout$layout), 5)
  resting <- equilibrium_distribution(halibut_model())
  bars <- ggplot2::layer_data(autoplot(resting))
  expect_equal(sum(bars$ymax - bars$ymin), sum(resting$biomass))
})
