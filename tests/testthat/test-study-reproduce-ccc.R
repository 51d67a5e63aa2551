# The simulated cells are checked in test-study-scorecard.R, which runs the whole scorecard once.

test_that("the calibration sees one column of each table, and fits six values an area", {
  cells <- ccc_published_cells()
  columns <- unique(cells[cells$fitted, c("table", "ceiling")])
  expect_equal(columns$table, 1:8)
  expect_equal(columns$ceiling, c(90, 17.5, rep(Inf, 6)))
  expect_named(ccc_parameters("3A", "calibrated"), names(ccc_parameters("3A", "printed")))
  expect_length(ccc_parameters("3A", "calibrated"), 6)
})

test_that("two round changes to the printed parameters reproduce every area but 2B", {
  for (size_limit in c(TRUE, FALSE)) {
    expect_gte(min(ccc_share_within("inferred", c("2C", "3A", "Combined"), size_limit)), 0.95)
  }
})
