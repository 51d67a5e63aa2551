test_that("smoothing takes its share of each change", {
  limits <- function(smoothing) {
    fleet_values(first_year_of(hand_policy(tcey_harvest_rate(0.2), smoothing = smoothing)), "limit")
  }
  previous <- c(bsai = 24, other = 400)  # the rule alone gives 54 and 280
  expect_equal(limits(smooth_changes(previous = previous)), c(34, 340))
  expect_equal(limits(smooth_changes(down = 1, previous = previous)), c(34, 280))
  expect_equal(limits(cap_changes(0.15, previous = previous)), c(27.6, 340))
  expect_equal(limits(smooth_changes(on = "tcey", previous = previous)), c(46 - 36, 340))
  expect_equal(limits(cap_changes(0.15, previous = c(bsai = 0, other = 0))), c(54, 280))
  expect_equal(limits(smooth_changes()), c(54, 280))

  run <- simulate(halibut_model(), 1, 1, 30, policy_abm(smoothing = cap_changes(0.05)))
  limit <- fleet_values(run, "limit", area = "other")
  expect_equal(max(abs(diff(limit) / limit[-30])), 0.05)
})
