test_that("every value of Myhre (1974) that can be recomputed matches", {
  cells <- reproduce_myhre()
  expect_equal(anyDuplicated(cells[c("table", "cell")]), 0)
  expect_equal(c(table(cells$status)), c(match = 35, no_data = 1))
})
