test_that("all of Hare and Clark's Tables 3 and 4 match, and Table 2 but for its misprints", {
  cells <- reproduce_ypr()
  expect_equal(anyDuplicated(cells[c("table", "cell")]), 0)
  expect_equal(c(table(cells$table[cells$status == "match"])),
               c("Table 2" = 58, "Table 3" = 32, "Table 4" = 160))
  expect_match(cells$reason[cells$status != "match"], "^Misprint")
  expect_equal(c(table(cells$status_as_printed[cells$tests == "model"])), c(match = 82, miss = 110))
})
