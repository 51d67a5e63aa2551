test_that("Tables 3 and 4 of the PIT tag paper reproduce", {
  score <- reproduce_pit()
  expect_equal(anyDuplicated(score[c("table", "cell")]), 0)
  expect_equal(score$status[score$table == "Table 4"], rep("match", 50))
  expect_equal(c(table(score$status[score$table == "Table 3"])), c(calibration = 5, match = 55))
  expect_match(score$cell[score$status == "calibration"], "100-109 cm, harvest rate")
})

test_that("the tags add up to Table 1", {
  tags <- pit_tag_data()
  table <- published_table("pit_table1_recoveries")
  by_area <- function(data, count) {
    as.vector(tapply(data[[count]], factor(data$area, table$release_area), sum, default = 0))
  }
  expect_equal(by_area(tags$releases, "released"), table$releases_n)
  for (area in table$release_area) {
    expect_equal(by_area(tags$recoveries[tags$recoveries$recovery_area == area, ], "recovered"),
                 table[[sprintf("recovered_%s_n", tolower(area))]])
  }
})
