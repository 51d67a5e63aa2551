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

# A subarea that may land nothing, beside one that is sure to land 5,000 fish.
fading <- function(harvest, others = 5000, ...) {
  data.frame(subarea = c("A", "B"), harvest = c(harvest, others), harvest_se = c(800, 0),
             mean_weight_lb = c(20, 10), crew = c(0.25, 0), ...)
}

test_that("a forecast at or near 0 keeps its error, in one subarea or in all", {
  cases <- expand.grid(harvest = c(0, 1e-12, 1e-4, 3), others = c(0, 5000), freedom = c(6, Inf))
  for (case in split(cases, seq_len(nrow(cases)))) {
    given <- fading(case$harvest, case$others, harvest_mean_error = c(-100, 0))
    if (is.finite(case$freedom)) given$harvest_df <- case$freedom
    drawn <- project_charter(NULL, given, no_crew_harvest(), draws = 20000, seed = 1)
    sure <- 10 * case$others
    expect_equal(c(drawn$yield_lb, drawn$yield_lower_lb), sure + c(15 * case$harvest, 0))
    upper <- 15 * (case$harvest - 100 + 800 * qt(0.975, case$freedom))
    expect_equal(drawn$yield_upper_lb - sure, upper, tolerance = 0.05)
    expect_lt(abs(allocation_risk(drawn, sure + upper)$risk - 0.025), 0.005)
  }
})

test_that("a known error is lognormal until it is twice the forecast", {
  upper <- function(harvest) {
    project_charter(NULL, fading(harvest, 0), draws = 1e5, seed = 1, level = 0.9)$yield_upper_lb
  }
  expect_equal(upper(400), 20 * qlnorm(0.95, log(400) - log(5) / 2, sqrt(log(5))), tolerance = 0.03)
  expect_equal(upper(399), 20 * qnorm(0.95, 399, 800), tolerance = 0.03)
})

test_that("a subarea forecast at 0 is drawn under the measures, with its own sample and logbook", {
  lengths <- data.frame(subarea = c("A", "B"), length_cm = 2.54 * c(50, 30), count = 5000)
  logbook <- data.frame(subarea = c("A", "A", "B"), harvest = c(3, 1, 2),
                        date = as.Date("2012-06-04") + c(0, 1, 0))
  for (others in c(0, 5000)) {
    given <- fading(0, others)[1:3]
    drawn <- without_bias_notice(project_charter(
      lengths, given, list(max_size(40), closed_days("tue")), reference_rule = status_quo(),
      draws = 20000, seed = 1, logbook = logbook
    ))
    expect_equal(drawn$yield_upper_lb - others * pounds(30),
                 0.75 * pounds(40) * qnorm(0.975, 0, 800), tolerance = 0.05)
    expect_equal(drawn$closed_share, if (others == 0) 0.25 else 0)
    expect_length(plotted(autoplot(drawn, 1e5), "GeomLinerange"), 1)
    expect_no_warning(write_report(drawn, withr::local_tempfile(fileext = ".html"),
                                   allocation_lb = 1e5))
  }
  total <- charter_yield(lengths, given, by_subarea = FALSE)
  expect_equal(c(total$yield_lb, total$yield_lb_se), c(5000 * pounds(30), 800 * pounds(50)))
})

test_that("a subarea forecast at 0 that lacks a sample is left out, with a warning", {
  lengths <- data.frame(subarea = "B", length_cm = 80, count = 5000)
  project <- function(harvest, ...) project_charter(lengths, harvest, draws = 50, seed = 1, ...)
  given <- fading(0)[1:3]
  expect_notice(drawn <- project(given), "error of \"A\".*no sample for \"A\"")
  expect_identical(drawn, project(given[2, ]))
  expect_notice(charter_yield(lengths, given, by_subarea = FALSE), "error of \"A\"")
  expect_silent(project(given, borrow = c(A = "B")))
  expect_silent(project_charter(lengths, given))
  suppressMessages({
    expect_refusal(project(given, measure = one_fish_bag(), borrow = c(A = "B")), "second_fish")
    expect_refusal(project(fading(0, 0)[1:3]), "no sample for \"A\"")
  })
})
