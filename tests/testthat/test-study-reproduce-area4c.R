test_that("Area 4C's effort reproduces, and the two misses have reasons", {
  score <- reproduce_area4c()
  expect_equal(anyDuplicated(score[c("table", "cell")]), 0)
  expect_equal(score$status[score$table == "Table 2"], rep("match", 19))
  expect_lt(max(score$tolerance[score$table == "Table 2"] / score$published[1:19]), 0.006)
  expect_equal(score$status[score$table == "Text"], c("miss", "miss"))
  expect_false(anyNA(score$reason[score$status == "miss"]))

  line <- coef(lm(cpue ~ I(catch / cpue), area4c_data()[1:19, ]))
  expect_equal(score$computed[score$cell == "MSY (Mlb)"], -line[[1]]^2 / (4 * line[[2]]))
})
