test_that("effort is catch over CPUE", {
  data <- data.frame(catch = c(0.6, 0, 1), cpue = c(300, 100, NA))
  expect_equal(effort_index(data, scale = 1e6)$effort, c(2000, 0, NA))
  expect_refusal(effort_index(data, scale = 0), "scale")
})
