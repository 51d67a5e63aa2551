test_that("round tonnes convert to net pounds", {
  expect_equal(round_tonnes_to_net_mlb(1000), 0.75 * 2.20462262, tolerance = 1e-8)
  expect_equal(net_mlb_to_round_tonnes(0.75), 453.59237)
})
