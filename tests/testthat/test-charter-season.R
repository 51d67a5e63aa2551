test_that("the risk at a forecast's own upper limit is what Student's t says", {
  history <- data.frame(year = 2008:2011, harvest = c(10000, 10500, 9900, 10400))
  forecast <- forecast_harvest(history, methods = "naive")
  forecast$mean_weight_lb <- 20
  upper <- 20 * (10400 + qt(0.975, 3) * sqrt(mean(diff(history$harvest)^2)))
  # Version 0.1.0 stored forecasts without `harvest_df`.
  for (given in list(forecast, forecast[names(forecast) != "harvest_df"])) {
    drawn <- project_charter(NULL, given, draws = 1e5, seed = 1)
    expect_lt(abs(allocation_risk(drawn, upper)$risk - 0.025), 0.002)
  }
})

test_that("subareas pool their degrees of freedom only if they are independent", {
  for (value in c("harvest", "mean_weight_lb")) {
    for (correlation in 0:1) {
      given <- data.frame(subarea = 1:4, harvest = 100, mean_weight_lb = 100)
      given[paste0(value, c("_se", "_df"))] <- list(5, 1.5)
      given[[correlation_column(value)]] <- correlation
      drawn <- project_charter(NULL, given, draws = 40000, seed = 1)
      upper <- 40000 + if (correlation == 1) 2000 * qt(0.95, 1.5) else 1000 * qt(0.95, 6)
      expect_lt(abs(allocation_risk(drawn, upper)$risk - 0.05), 0.004)
    }
  }
})
