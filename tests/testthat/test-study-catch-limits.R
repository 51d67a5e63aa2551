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
