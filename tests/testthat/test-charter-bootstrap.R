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

test_that("subareas that partly move together have Satterthwaite's degrees of freedom", {
  # Each yield has a standard error of 500, with one degree of freedom. In units of 500^2 * 2 / 3,
  # the total's variance has a common part of 2 and a part of 1 for each subarea. So it has
  # (2 + 1 + 1)^2 / (2^2 + 2 * 2 * 1 + 1^2 + 1^2) = 1.6 degrees of freedom.
  given <- data.frame(subarea = 1:2, harvest = 100, harvest_se = 5, harvest_df = 1,
                      error_correlation = 1 / 3, mean_weight_lb = 100)
  drawn <- project_charter(NULL, given, draws = 1e5, seed = 1)
  upper <- 20000 + 500 * sqrt(8 / 3) * qt(0.95, 1.6)
  expect_lt(abs(allocation_risk(drawn, upper)$risk - 0.05), 4 * sqrt(0.05 * 0.95 / 1e5))
})
