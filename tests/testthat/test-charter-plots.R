layer <- ggplot2::layer_data
mean_of <- function(inches, count) weighted.mean(pounds(inches), count)
# U35O55, U45O55, U35O65 and U45O65 on the few fish.
slot_yields <- 1000 * c(mean_of(c(30, 70), c(4, 1)), mean_of(c(30, 40, 70), c(4, 3, 1))) +
  200 * rep(c(mean_of(c(28, 60), c(3, 1)), pounds(28)), each = 2)
slots <- project_few(reverse_slot(c(35, 45), c(55, 65)))

test_that("a grid prints and spreads into a table, with release mortality if asked", {
  expect_output(print(slots[1:2, "yield_lb"]), "net lb")
  expect_equal(charter_table(slots),
               tibble::tibble(upper_in = c(55, 65), lower_in_35 = slot_yields[c(1, 3)],
                              lower_in_45 = slot_yields[c(2, 4)]))
  expect_equal(charter_table(slots, count_releases = TRUE)$lower_in_45[1],
               slot_yields[2] + 0.06 * 200 * pounds(50) * 1200 / 1000)
  expect_refusal(charter_table(slots, "harvest", count_releases = TRUE), "harvest")
})

test_that("a grid of slots shows each yield in its cell, and marks those that fit", {
  cells <- layer(autoplot(slots), 2)
  expect_identical(cells$label, sprintf("%.3f", slot_yields / 1e6))
  expect_equal(as.double(c(cells$x, cells$y)), c(1, 2, 1, 2, 2, 2, 1, 1))
  plot <- autoplot(slots, 32000)
  expect_identical(layer(plot, 1)$fill == "#BBE1F6", slot_yields <= 32000)
  expect_equal(as.double(unlist(layer(plot, 2)[c("x", "y")])), c(2, 1))
  expect_identical(layer(autoplot(slots, 1), 1)$fill, rep("grey94", 4))
})

test_that("a curve shows the yields, their interval and the allocation", {
  limits <- project_charter(transform(few_fish, count = 50 * count), few_harvests, max_size(41:43),
                            draws = 50, seed = 1)
  yield <- 1000 * (0.4 * pounds(30) + 0.3 * pounds(40)) + 150 * pounds(28) + 350 * pounds(41:43)
  plot <- autoplot(limits, 20000)
  expect_equal(layer(plot, 1)$ymax, limits$yield_upper_lb / 1e6)
  expect_equal(layer(plot, 2)$yintercept, 0.02)
  expect_equal(layer(plot, 4)[c("x", "y")], data.frame(x = 41:43, y = yield / 1e6))
  dead <- 0.06 * sum(c(200, 100, 50) * pounds(c(50, 70, 60))) * 1200 / 850
  expect_equal(layer(autoplot(limits, count_releases = TRUE), 2)$y, (yield + dead) / 1e6)
})

test_that("closures and annual limits make one grid, with no closure and no limit in it", {
  week <- data.frame(weekday = c("mon", "tue"), harvest = c(3, 1))
  options <- suppressWarnings(project_charter(
    NULL, data.frame(harvest = 1e5, mean_weight_lb = 10),
    list(closed_days(list("none", "tue"), week),
         annual_limit(c(1, Inf), data.frame(fish = 2, anglers = 1)))
  ))
  plot <- autoplot(options)
  expect_identical(layer(plot, 2)$label, c("0.500", "0.375", "1.000", "0.750"))
  expect_identical(ggplot2::layer_scales(plot)$x$get_labels(), c("1", "none"))
  expect_identical(best_measures(options, 8e5)$option,
                   c("closed Tue, no annual limit", "no closure, 1 fish a year"))
})

test_that("the plot of lengths shows fish and weight, and cuts a spike short with its height", {
  plot <- autoplot(project_lengths(few_fish, few_harvests, max_size(45)))
  fish <- c(150, 400, 300, 350, c(200, 50, 100) * 1200 / 850)
  expect_equal(layer(plot, 1)$ymax, c(fish, fish * pounds(c(28, 30, 40, 45, 50, 60, 70))))
  even <- data.frame(length_cm = 2.54 * 21:60)
  plot <- autoplot(project_lengths(even, data.frame(harvest = 4000), max_size(40)))
  bars <- subset(layer(plot, 1), PANEL == 1)
  expect_equal(bars$ymax, c(rep(100, 19), 1.3 * 200, rep(200, 20)))
  expect_match(layer(plot, 2)$label[1], "2,100")
})

test_that("a projection stored by version 0.1.0 prints, plots and gives its risks", {
  stored <- readRDS(test_path("fixtures", "charter-0.1.0.rds"))
  expect_output(print(stored$projection), "95%, by bootstrap")
  expect_equal(layer(autoplot(stored$projection), 3)$y, stored$projection$yield_lb / 1e6)
  expect_identical(allocation_risk(stored$projection, 20000)$risk, stored$risk)
  expect_equal(layer(autoplot(stored$forecast), 4)$y, stored$forecast$harvest)
  # The measure closes Tuesdays, which had a quarter of the harvest.
  expect_equal(project_few(stored$measure)$harvest, 900)
})
