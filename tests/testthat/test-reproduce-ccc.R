test_that("every held-out, undamaged cell of Tables 1-8 is reproduced", {
  rows <- reproduce_ccc()
  counts <- table(factor(rows$table, paste("Table", 1:8)), rows$status)
  expect_equal(colnames(counts), c("calibration", "damaged", "match"))
  expect_equal(unname(counts[, "match"]),
               c(192, 186, 240, 240, 240, 240, 176, 240))
  expect_equal(anyDuplicated(rows[c("table", "cell")]), 0)
  expect_false(anyNA(rows$reason[rows$status != "match" | rows$basis != "printed"]))
})

test_that("the calibration sees one column of each table, and fits six values an area", {
  cells <- ccc_published_cells()
  columns <- unique(cells[cells$fitted, c("table", "ceiling")])
  expect_equal(columns$table, 1:8)
  expect_equal(columns$ceiling, c(90, 17.5, rep(Inf, 6)))
  expect_named(ccc_parameters("3A", "calibrated"), names(ccc_parameters("3A", "printed")))
  expect_length(ccc_parameters("3A", "calibrated"), 6)
})

test_that("the printed parameters miss 3A, and two round changes close the gap", {
  printed <- ccc_share_within("printed", c("2C", "3A"))
  expect_gt(printed[["2C"]], 0.9)
  expect_lt(printed[["3A"]], 0.5)
  for (size_limit in c(TRUE, FALSE)) {
    expect_gte(min(ccc_share_within("inferred", c("2C", "3A", "Combined"), size_limit)), 0.95)
  }
})
