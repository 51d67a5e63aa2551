test_that("the best measures are the edge of what fits", {
  grid <- project_charter(meyer_lengths(), meyer_harvest(), reverse_slot(35:45, seq(50, 76, 2)))
  fits <- grid[grid$yield_lb <= 1e6, ]
  beaten <- mapply(function(lower, upper) sum(fits$lower_in >= lower & fits$upper_in <= upper) > 1,
                   fits$lower_in, fits$upper_in)
  best <- best_measures(grid, 1e6)
  expect_setequal(best$option, fits$option[!beaten])
  expect_equal(best$margin_lb, sort(1e6 - fits$yield_lb[!beaten]))
  expect_identical(best_measures(grid, 1.25e6, buffer = 0.2)$option, best$option)
  expect_warning(none <- best_measures(grid, 1000), "No option fits")
  expect_identical(nrow(none), 0L)

  limits <- project_charter(meyer_lengths(), meyer_harvest(), max_size(37:58))
  expect_identical(best_measures(limits, limits$yield_lb[5])$max_in, 41)
  expect_identical(best_measures(limits, 931000, count_releases = TRUE)$max_in,
                   max(limits$max_in[limits$yield_lb + limits$release_mortality_lb <= 931000]))
  expect_setequal(best_measures(vctrs::vec_rbind(grid, limits), 1e6)$option,
                  c(best$option, best_measures(limits, 1e6)$option))
  expect_refusal(best_measures(limits, 931000, risk = 0.1), "draws")
})

test_that("a risk stays with its row", {
  harvest <- transform(meyer_harvest(), harvest_se = 0.1 * harvest)
  limits <- project_charter(meyer_lengths(), harvest, max_size(44:52), draws = 300, seed = 5)
  risk <- allocation_risk(limits, 931000)$risk
  expect_identical(allocation_risk(limits[c(7, 2), ], 931000)$risk, risk[c(7, 2)])
  expect_identical(best_measures(limits, 931000, risk = 0.1)$max_in,
                   max(limits$max_in[risk <= 0.1]))
  expect_gt(allocation_risk(limits, 931000, count_releases = TRUE)$risk[5], risk[5])
  limits$yield_lb <- 2 * limits$yield_lb
  expect_refusal(allocation_risk(limits, 931000), "draws")
})
