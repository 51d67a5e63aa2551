many_fish <- transform(few_fish, count = 100 * count)

test_that("the bootstrap agrees with the standard error in closed form", {
  harvest <- transform(few_harvests, harvest_se = c(30, 10), error_correlation = 0.5)
  for (lengths in list(many_fish, transform(many_fish, count = count + 0.25))) {
    for (given in list(few_harvests, harvest)) {
      drawn <- project_charter(lengths, given, draws = 4000, seed = 1)
      exact <- charter_yield(lengths, given, by_subarea = FALSE)
      # The standard error of a standard deviation from 4,000 draws is 1.1%.
      expect_equal(drawn$yield_lb_se, exact$yield_lb_se, tolerance = 0.04)
      expect_lt(abs(mean(attr(drawn, "draws")$yield) - exact$yield_lb),
                4 * exact$yield_lb_se / sqrt(4000))
    }
  }
})

test_that("resampled counts are binomial, and releases are drawn with them", {
  fish <- data.frame(subarea = "A", length_cm = 2.54 * c(30, 50), count = c(30, 10))
  drawn <- project_charter(fish, few_harvests[1, ], max_size(40), draws = 20000, seed = 2)
  over <- round(40 * (attr(drawn, "draws")$yield / 1000 - pounds(30)) / (pounds(40) - pounds(30)))
  expect_lt(max(abs(ecdf(over)(0:40) - pbinom(0:40, 40, 0.25))), 1.63 / sqrt(20000))
  expect_equal(attr(drawn, "draws")$released_weight, 1000 * over / (40 - over) * pounds(50))
})

test_that("forecast error alone gives a lognormal risk", {
  harvest <- data.frame(subarea = "A", harvest = 1000, harvest_se = 200, mean_weight_lb = 20)
  drawn <- project_charter(NULL, harvest, draws = 20000, seed = 3)
  sdlog <- sqrt(log(1.04))
  expect_lt(abs(allocation_risk(drawn, 23000)$risk -
                  plnorm(23000, log(20000) - sdlog^2 / 2, sdlog, lower.tail = FALSE)), 0.01)
})

test_that("intervals are R's quantiles, whatever the threads or the other options", {
  draw <- function(...) project_charter(many_fish, few_harvests, ..., draws = 501, seed = 4)
  for (level in c(0.5, 0.95)) {
    grid <- draw(reverse_slot(c(35, 45), c(55, 65)), level = level, threads = 2)
    expect_equal(rbind(grid$yield_lower_lb, grid$yield_upper_lb),
                 apply(attr(grid, "draws")$yield, 2, quantile, 0.5 + c(-1, 1) * level / 2,
                       names = FALSE))
  }
  expect_identical(draw(reverse_slot(c(35, 45), c(55, 65)), threads = 1), grid)
  expect_equal(draw(reverse_slot(45, 65))$yield_upper_lb, grid$yield_upper_lb[4])
  expect_warning(project_few(min_size(55), draws = 200, seed = 1), "no legal fish")
  expect_refusal(project_few(draws = 2e9), "memory")
})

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

test_that("projections print, tabulate and plot", {
  grid <- project_few(reverse_slot(c(35, 45), c(55, 65, 75)))
  expect_output(print(grid[1:2, "yield_lb"]), "net lb")
  table <- charter_table(grid)
  expect_named(table, c("upper_in", "lower_in_35", "lower_in_45"))
  expect_identical(table$lower_in_45, grid$yield_lb[c(2, 4, 6)])
  expect_identical(ggplot2::layer_data(autoplot(grid, 30000), 3)$label,
                   sprintf("%.3f", grid$yield_lb / 1e6))
  anglers <- data.frame(fish = 1:3, anglers = 3:1)
  plots <- list(
    autoplot(grid), autoplot(grid, 1), autoplot(project_few(), 30000, count_releases = TRUE),
    autoplot(project_few(list(max_size(40:42), annual_limit(1:2, anglers)), draws = 5, seed = 1)),
    autoplot(project_lengths(few_fish, few_harvests, max_size(45)))
  )
  for (plot in plots) expect_silent(ggplot2::ggplot_build(plot))
})
