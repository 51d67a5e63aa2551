test_that("the allocation follows the tiers of the catch sharing plan", {
  expect_equal(charter_allocation(1e6 * c(0, 9, 10, 10.8, 12, 20, 22, 25, 30), "3A"),
               1e6 * c(0, 1.701, 1.89, 1.89, 2.1, 3.5, 3.5, 3.5, 4.2))
  expect_equal(charter_allocation(1e6 * c(4, 5, 5.755, 6), "2c"), c(732000, 915000, 915000, 954000))
  expect_equal(charter_allocation(4e6, c("2C", "3A")), c(732000, 756000))
  expect_refusal(charter_allocation(4.45, "2C"), "millions")
  expect_refusal(charter_allocation(4e6, "4A"), "4A")
})
