test_that("Area 4C is a one-way trip by every method, and its MSY has no lower limit", {
  for (method in c("equilibrium", "difference", "observation")) {
    expect_warning(fit <- fit_production(area4c_data(), method = method), "one-way trip",
                   class = "halibut_one_way_trip")
  }
  expect_named(fit$problems, c("one_way_trip", "poorly_determined"))
  expect_equal(confint(fit, "msy")[1], 0)
  expect_output(print(fit), "Caution: The data are a one-way trip")
})

test_that("CPUE that ignores the catches is not taken for a fit", {
  data <- data.frame(year = 1:30, catch = 10 + 1:30, cpue = exp(1:30 / 20))
  expect_warning(fit <- fit_production(data), class = "halibut_poor_fit")
  expect_named(fit$problems, c("at_bound", "poor_fit", "autocorrelated", "poorly_determined"))
  expect_equal(confint(fit, "msy")[2], Inf)

  data$catch <- data$cpue^2
  expect_warning(fit <- fit_production(data, method = "equilibrium"), "wrong sign")
  expect_true(is.na(coef(fit)[["msy"]]))
})

test_that("an exact fit that is one of many says so", {
  data <- simulate_production(r = 0.1, depletion = 0.6, harvest = rep(0.5, 12))
  expect_warning(fit_production(data, depletion = "estimate"), class = "halibut_not_identified")
})

test_that("a stock fished almost out in one year is called implausible", {
  data <- simulate_production(harvest = replace(two_way_harvest, 3, 4))
  expect_warning(fit_production(data), "1983 taking 80%", class = "halibut_implausible")
})

test_that("a search that stops short says so", {
  # Forty years of overfishing magnify a change in r or k many million times.
  data <- simulate_production(r = 0.9, harvest = rep(c(1.6, 0.2), each = 40))
  data$cpue[c(TRUE, FALSE)] <- NA
  expect_warning(fit_production(data), "did not converge", class = "halibut_not_converged")
})

test_that("each of the eight areas gets a sound fit or a warning", {
  series <- read_real_data("iphc_area_series_1974_2012.csv")
  expect_length(unique(series$area), 8)
  cases <- expand.grid(area = unique(series$area), model = c("schaefer", "fox"),
                       index = c("survey_wpue_lb_per_skate", "commercial_wpue_lb_per_skate"),
                       estimate = c(FALSE, TRUE), stringsAsFactors = FALSE)
  for (case in split(cases, seq_len(nrow(cases)))) {
    rows <- series[series$area == case$area, ]
    data <- data.frame(year = rows$year, catch = rows$total_removals_Mlb, cpue = rows[[case$index]])
    result <- evaluate_promise(
      fit_production(data, case$model, depletion = if (case$estimate) "estimate" else 1)
    )
    fit <- result$result
    expect_true(all(is.finite(coef(fit)) & coef(fit) > 0))
    if (length(result$warnings) > 0) {
      expect_match(result$warnings, "Treat this fit with caution")
    } else {
      expect_true(fit$converged)
      expect_lt(max(abs(log(confint(fit, "msy") / mean(data$catch)))), log(3))
      expect_gt(cor(fit$fitted$predicted_cpue, data$cpue, use = "complete.obs"), 0.5)
    }
  }
})
