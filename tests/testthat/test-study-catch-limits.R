areas <- data.frame(area = c("east", "west"), exploitable_biomass = c(300, 100),
                    harvest_rate = c(0.2, 0.15), other_removals = c(10, 5), bycatch_26_32 = 2:1,
                    bycatch_u26 = c(0, 8))

test_that("each scenario deducts its own removals", {
  expect_equal(catch_limits(areas[1:4])$tcey, c(60, 15))
  expect_equal(catch_limits(areas[1:4])$fcey, c(50, 10))
  expect_equal(catch_limits(areas[1:5])$fcey, c(48, 9))
  expect_equal(catch_limits(areas)$fcey, c(48, 1))
  expect_equal(catch_limits(areas, "biomass")$fcey, c(42, 7))
  expect_equal(catch_limits(catch_limits(areas), "biomass")$fcey, c(42, 7))
})

test_that("the coastwide total is in the summary and the print", {
  limits <- catch_limits(areas, "biomass")
  expect_equal(unlist(summary(limits)[c("harvest_rate", "tcey", "fcey")]),
               c(harvest_rate = 75 / 400, tcey = 75, fcey = 49))
  expect_output(print(limits), "tcey 75, deductions 26, fcey 49")
  expect_output(print(limits["area"]), "west")
  expect_same_values(with(plotted(autoplot(limits), "GeomCol")[[1]], ymax - ymin),
                     c(42, 7, 10, 5, 2, 1, 6, 2))
  expect_equal(plotted(autoplot(limits), "GeomErrorbar")[[1]]$ymax, c(60, 15))
})

test_that("removals above the TCEY give no limit, the excess and a warning", {
  areas$other_removals[2] <- 9
  expect_warning(limits <- catch_limits(areas), "west", class = "halibut_unreachable")
  expect_equal(limits$fcey, c(48, 0))
  expect_equal(limits$excess, c(0, 3))
})

test_that("doubtful tables are refused", {
  expect_refusal(catch_limits(rbind(areas, transform(areas[1, ], area = "CW"))), "counted twice")
  expect_refusal(catch_limits(rbind(areas, areas)), "repeats area east")
  expect_refusal(catch_limits(transform(areas, harvest_rate = 20)), "harvest_rate.*at most 1")
  expect_refusal(catch_limits(transform(areas, bycatch_u26 = c(1, NA))), "row 2 is NA")
  expect_refusal(catch_limits(transform(areas[1:4], bycatch_U26 = 1)), "looks like bycatch_u26")
  expect_refusal(catch_limits(transform(areas, exploitable_biomass = 0), "biomass"), "0 everywhere")
})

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
