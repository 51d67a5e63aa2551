test_that("a report's chart marks the thresholds that its text speaks of", {
  run <- simulate(small_stock(), 2, 1, 3, fixed_rate(0.2), thresholds = c(0.4, 0.25))
  marks <- function(...) {
    file <- withr::local_tempfile(fileext = ".html")
    write_report(run, file, ...)
    sub(".*>(.*)</text>.*", "\\1", grep("class=\"label\">", readLines(file), value = TRUE))
  }
  expect_equal(marks(), c("40% of unfished", "25%"))
  expect_equal(marks(thresholds = 0.5), "50% of unfished")
})
