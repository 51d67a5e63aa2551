noisy <- small_stock(recruitment = beverton_holt(100, 0.8, sigma = 0.7))

test_that("summaries are the same on any threads and workers", {
  skip_if_not_installed("future")
  scored <- function(...) {
    performance(simulate(noisy, 37, 1, 40, fixed_rate(0.25), keep = "summary", thresholds = 0.4,
                         ...))
  }
  alone <- scored(threads = 1)
  expect_identical(scored(threads = 2), alone)
  skip_if_not(future::supportsMulticore())
  previous <- future::plan(future::multicore, workers = 2)
  withr::defer(future::plan(previous))
  expect_identical(scored(threads = 1), alone)
})

test_that("runs of format 1 give the new measures that their series or summaries allow", {
  runs <- readRDS(test_path("fixtures", "format-1", "objects.rds"))$runs
  old <- runs$ages
  again <- suppressMessages(simulate(old$models[[1]], old$nsim, old$seed, old$years, old$policies))
  again <- performance(again, old$summary_years[1]:old$summary_years[2], thresholds = 0.4)
  scores <- performance(old, thresholds = 0.4)
  expect_setequal(setdiff(again$measure, scores$measure), c("spr", "spr_below_35"))
  expect_equal(scores$value, again$value[!startsWith(again$measure, "spr")], tolerance = 1e-7)

  summarised <- performance(runs$summary, thresholds = 0.2)
  expect_true(all(c("below_20", "discards", "directed_landed") %in% summarised$measure))
  expect_false(any(c("below_30", "closed") %in% summarised$measure))
  expect_refusal(performance(runs$summary, thresholds = 0.4), "Simulate again")
  expect_output(print(runs$summary), "below 30% of unfished")
})

test_that("a summary is the same whether or not the years were stored", {
  run <- function(...) simulate(halibut_model(), 10, 1, 20, policy_abm(), ...)
  stored <- run()
  summarised <- run(keep = "summary", summary_years = 11:20)
  expect_identical(summary(summarised), summary(stored, years = 11:20))
  status <- status_series(stored)
  expect_equal(summary(summarised)$catch, mean(status$catch[status$year > 10]))
  expect_refusal(summary(summarised, years = 1:20), "only a summary of years 11 to 20")
  expect_refusal(stock_series(summarised), "keep = \"series\"")
  expect_refusal(numbers_at_age(stored), "keep = \"ages\"")
})
