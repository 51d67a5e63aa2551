# A small form of tools/study-charter-risk.R. Over 192 seasons, a rate of 5% has a standard error of
# 1.6 points, so the settings are pooled.
skip_on_cran()

expect_honest <- function(scores) {
  expect_gte(mean(scores["covered", ]), 0.9)
  expect_lte(mean(scores["covered", ]), 0.98)
  expect_lte(mean(scores["exceeded", ]), 0.08)
}

test_that("with 6 to 13 years and 1 to 6 subareas, intervals and risks mean what they say", {
  withr::local_seed(1)
  cases <- expand.grid(pattern = c("walk", "shared walk", "steady", "growing"), years = 6:13,
                       subareas = 1:6, stringsAsFactors = FALSE)
  expect_honest(mapply(forecast_trial, cases$pattern, cases$years, cases$subareas))
})

test_that("slot intervals from 100 fish mean what they say", {
  withr::local_seed(1)
  stock <- meyer_lengths()
  expect_honest(replicate(200, sample_trial(stock[stock$subarea == "Sitka", ], 100, draws = 400)))
})
