test_that("Slow Up Fast Down takes a third of a rise and half of a fall", {
  expect_equal(slow_up_fast_down(c(16, 4, 10), 10), c(12, 7, 10))
  expect_equal(slow_up_fast_down(c(16, 4), 10, up = 0, down = 1), c(10, 4))
  expect_equal(slow_up_fast_down(c(a = 16, b = 4), c(b = 8, a = 10)), c(a = 12, b = 6))
  expect_refusal(slow_up_fast_down(c(a = 1, b = 2), c(a = 1, c = 2)), "no limit named \"b\"")
  expect_refusal(slow_up_fast_down(1:4, 1:2), "`previous` must have length 1 or 4")
})

test_that("the biomass example behaves as Hare describes", {
  level <- hare_biomass_example(growth_change = 0)
  expect_equal(level$biomass, rep(100, 22))
  expect_equal(level$catch, rep(20, 22))

  by_policy <- function(...) split(hare_biomass_example(...), ~policy)
  decline <- by_policy()
  expect_equal(decline$FCEY$biomass, 100 * cumprod(c(1, 0.85 + 0.15 * 0.95^(1:10))))
  expect_equal(decline$SUFD$catch[2], (20 + 0.2 * 99.25) / 2)
  expect_true(all(decline$SUFD$harvest_rate[-1] > 0.2))
  gap <- function(runs) runs$SUFD$biomass[11] / runs$FCEY$biomass[11]
  expect_lt(gap(by_policy(initial_rate = 0.3)), gap(decline))
  expect_gt(gap(by_policy(growth_change = 0.05)), 1)

  expect_gte(min(hare_biomass_example(initial_rate = 1, down = 0)$biomass), 0)
  expect_refusal(hare_biomass_example(growth_change = 1, years = 1000), "too large to compute")
  expect_same_values(plotted(autoplot(level), "GeomLine")[[1]]$y, rep(c(100, 20), 22))
})
