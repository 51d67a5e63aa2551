series <- function(harvest, subarea = "A") {
  data.frame(subarea, year = 2000 + seq_along(harvest), harvest)
}
noisy <- c(510, 620, 580, 700, 655, 790, 720, 860, 905, 840, 990, 1010)
past_of <- function(harvest, method) {
  past_forecasts(forecast_harvest(series(harvest), methods = method))
}

test_that("each method gives what base R gives", {
  ahead <- function(method) forecast_harvest(series(noisy), methods = method)$harvest
  expect_equal(ahead("naive"), 1010)
  expect_equal(ahead("average_3"), mean(noisy[10:12]))
  for (span in 3:6) {
    line <- lm(harvest ~ year, tail(series(noisy), span))
    expect_equal(ahead(paste0("trend_", span)), unname(predict(line, data.frame(year = 2013))))
  }
  # The constants lie on a grid of 0.02, where HoltWinters() has them continuous.
  expect_equal(ahead("single_exponential"),
               predict(HoltWinters(noisy, beta = FALSE, gamma = FALSE))[1], tolerance = 0.002)
  expect_equal(ahead("double_exponential"), predict(HoltWinters(noisy, gamma = FALSE))[1],
               tolerance = 0.005)
})

test_that("no past forecast sees its own year or a later one", {
  for (method in names(years_needed)) {
    before <- past_of(noisy, method)
    after <- past_of(replace(noisy, 9:12, c(5000, 10, 3000, 0)), method)
    expect_identical(after$forecast[after$year <= 2009], before$forecast[before$year <= 2009])
  }
})

test_that("each subarea takes the method with the lowest deviation over the same years", {
  history <- rbind(series(100 * 1:12, "line"), series(rep(c(90, 110), 6), "seesaw"),
                   series(rep(0.1, 12), "flat"), series(noisy, "noisy"))
  forecast <- forecast_harvest(history[48:1, ])
  expect_identical(forecast$method[-3], c("naive", "trend_3", "average_2"))
  expect_equal(forecast$harvest[-3], c(0.1, 1300, 100))
  past <- subset(past_forecasts(forecast), compared & subarea == "noisy")
  expect_identical(as.vector(table(past$year)), rep(11L, 6))
  msd <- tapply((past$observed - past$forecast)^2, past$method, mean)
  expect_identical(forecast$method[3], names(which.min(msd)))
  expect_equal(forecast$msd[3], min(msd))
  expect_output(print(forecast[1:2, 1:3]), "fish")
})

test_that("the standard error is that of choosing a method anew in each past year", {
  # The last value, or the mean of two, whichever had done better; the last value at first.
  naive <- c(NA, diff(noisy))
  average <- c(NA, NA, noisy[3:12] - (noisy[1:10] + noisy[2:11]) / 2)
  errors <- vapply(2:12, function(year) {
    before <- seq_len(year - 1)[-(1:2)]
    if (sum(average[before]^2) < sum(naive[before]^2)) average[year] else naive[year]
  }, 0)
  forecast <- forecast_harvest(series(noisy), methods = c("naive", "average_2"))
  past <- cov.wt(cbind(errors), 1:11)
  worth <- sum(1:11)^2 / sum((1:11)^2)
  standard_error <- sqrt(past$cov[1] * (1 + 1 / worth))
  expect_equal(forecast$harvest_mean_error, past$center[[1]])
  expect_equal(forecast$harvest_se, standard_error)
  expect_equal(forecast$harvest_df, worth - 1)
  expect_equal(c(forecast$lower, forecast$upper) - forecast$harvest,
               past$center[[1]] + qt(c(0.025, 0.975), worth - 1) * standard_error)
})

test_that("a single method, or errors that are all alike, are taken about 0", {
  for (forecast in list(forecast_harvest(series(100 * 1:5)),
                        forecast_harvest(series(c(5, 6, 7, 6, 7) * 100), methods = "naive"))) {
    expect_equal(c(forecast$harvest_mean_error, forecast$harvest_se, forecast$harvest_df),
                 c(0, 100, 4))
  }
})

test_that("the mean past error moves the draws and not the projection", {
  history <- transform(series(noisy), mean_weight_lb = rev(noisy) / 50)
  for (value in c("harvest", "mean_weight_lb")) {
    forecast <- forecast_harvest(history, value, methods = c("naive", "average_2"))
    forecast[[setdiff(c("harvest", "mean_weight_lb"), value)]] <- 20
    drawn <- project_charter(NULL, forecast, draws = 40000, seed = 1)
    expect_equal(drawn$yield_lb, 20 * forecast[[value]])
    expect_lt(abs(allocation_risk(drawn, 20 * forecast$upper)$risk - 0.025), 0.003)
    expect_lt(abs(allocation_risk(drawn, 20 * forecast$lower)$risk - 0.975), 0.003)
    forecast[[paste0(value, "_se")]] <- 0
    expect_equal(project_charter(NULL, forecast, draws = 10)$yield_upper_lb, drawn$yield_lb)
  }
})

test_that("the plot of a forecast shows the history, the past forecasts and the interval", {
  plot <- autoplot(forecast_harvest(series(noisy), methods = "naive"))
  expect_equal(ggplot2::layer_data(plot, 1)[c("x", "y")], data.frame(x = 2002:2013, y = noisy))
  expect_equal(ggplot2::layer_data(plot, 2)$y[1:12], noisy)
  expect_equal(unlist(ggplot2::layer_data(plot, 3)[c("ymin", "ymax")], use.names = FALSE),
               1010 + c(-1, 1) * qt(0.975, 11) * sqrt(mean(diff(noisy)^2)))
})

test_that("a forecast goes straight to a projection, with its errors", {
  forecast <- forecast_harvest(rbind(series(noisy), series(2 * noisy, "B")))
  expect_equal(forecast$error_correlation, c(1, 1))
  result <- project_charter(transform(few_fish[c(1, 5), ], count = 50), forecast, draws = 4000,
                            seed = 1)
  # The variance of Student's t is df / (df - 2).
  stretch <- sqrt(forecast$harvest_df[1] / (forecast$harvest_df[1] - 2))
  expect_equal(result$yield_lb_se, stretch * sum(forecast$harvest_se * pounds(c(30, 28))),
               tolerance = 0.04)
  weights <- transform(series(noisy), mean_weight_lb = 20)
  expect_identical(forecast_harvest(weights, "mean_weight_lb")$mean_weight_lb_se, 0)
  expect_identical(forecast_harvest(series(c(700, 580, 460, 340, 220, 100)))$harvest, 0)
})

test_that("short series and missing years are handled or refused", {
  expect_warning(one <- forecast_harvest(series(5)), "too short")
  expect_identical(c(one$harvest, one$harvest_se), c(5, NA))
  expect_warning(two <- forecast_harvest(series(c(5, 8))), "too short")
  expect_identical(c(two$harvest, two$harvest_se), c(8, 3))
  expect_refusal(forecast_harvest(series(1:4), methods = "trend_6"), "4 years")
  expect_refusal(forecast_harvest(series(noisy)[-4, ]), "missing 2004 for \"A\".*gaps")
  expect_identical(forecast_harvest(series(replace(noisy, 4, NA)), gaps = "latest"),
                   forecast_harvest(series(noisy)[5:12, ]))
  expect_refusal(forecast_harvest(rbind(series(noisy), series(1:5, "B"))), "2012.*\"B\"")
  expect_refusal(forecast_harvest(series(noisy)[c(1, 1:12), ]), "repeats")
})
