test_that("a report's chart marks the thresholds that its text speaks of", {
  run <- simulate(small_stock(), 2, 1, 3, fixed_rate(0.2), thresholds = c(0.4, 0.25))
  marks <- function(...) report_words(report_text(run, ...), "<text[^>]*label\">.*?</text>")
  expect_equal(marks(), "40% and 25% of unfished")
  expect_equal(marks(thresholds = 0.5), "50% of unfished")
})
