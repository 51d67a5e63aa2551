many_fish <- transform(few_fish, count = 100 * count)

test_that("the bootstrap agrees with the standard error in closed form", {
  harvest <- transform(few_harvests, harvest_se = c(30, 10), error_correlation = 0.5)
  for (lengths in list(many_fish, transform(many_fish, count = count + 0.25))) {
    for (given in list(few_harvests, harvest)) {
      drawn <- project_charter(lengths, given, draws = 4000, seed = 1)
      exact <- charter_yield(lengths, given, by_subarea = FALSE)
      # The standard error of a standard deviation from 4,000 draws is 1.1%.
      expect_equal(drawn$yield_lb_se, exact$yield_lb_se, tolerance = 0.04)
      # The unseen fish is as long as the longest. It is in A, at a fish sampled for each one kept,
      # four times as often as in B, at two.
      unseen <- sum(c(0.8, 0.2) * c(1, 0.5) *
                      (pounds(c(70, 60)) - charter_mean_weight(lengths)$mean_weight_lb))
      expect_lt(abs(mean(attr(drawn, "draws")$yield) - exact$yield_lb - unseen),
                4 * exact$yield_lb_se / sqrt(4000))
    }
  }
})

test_that("a resample is binomial, with one unseen fish, and releases are drawn with it", {
  withr::local_seed(2)
  fish <- data.frame(subarea = "A", length_cm = 2.54 * c(30, 50), count = c(30, 11))
  drawn <- attr(project_charter(fish, few_harvests[1, ], max_size(40), draws = 20000), "draws")
  over <- c(drawn$yield / 1000 - pounds(30)) / (pounds(40) - pounds(30))
  unseen <- rexp(20000)
  expected <- (rbinom(20000, 40, 11 / 41) + unseen) / (40 + unseen)
  expect_gt(ks.test(over, expected)$p.value, 0.01)
  expect_equal(c(drawn$released_weight), 1000 * over / (1 - over) * pounds(50))
})

test_that("error in a forecast mean weight leaves the weight at the second fish's limit alone", {
  harvest <- data.frame(harvest = 1e5, second_fish = 0.48, mean_weight_lb = 15,
                        mean_weight_lb_se = 1.5)
  drawn <- project_charter(NULL, harvest, second_fish_max_size(32), draws = 1e5, seed = 1)
  expect_equal(drawn$yield_lb_se, 1e5 * 0.52 * 1.5, tolerance = 0.01)
  sdlog <- sqrt(log(1.01))
  risk <- plnorm((14.2 - 0.48 * pounds(32)) / 0.52, log(15) - sdlog^2 / 2, sdlog, FALSE)
  expect_lt(abs(allocation_risk(drawn, 1.42e6)$risk - risk), 0.003)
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
  expect_notice(project_few(draws = 20, seed = 1), "under 30 fish")
  rare <- data.frame(length_cm = 2.54 * c(30, 50), count = c(1, 40))
  expect_notice(project_charter(rare, few_harvests, reverse_slot(35, 90), draws = 200, seed = 1),
                "no legal fish")
  expect_refusal(project_few(draws = 2e9), "memory")
})

test_that("the sizes kept and released sum to the projection", {
  for (measure in list(max_size(c(37, 47.5)), reverse_slot(45, 60, 1.2),
                       second_fish_max_size(32))) {
    sizes <- project_lengths(few_fish, few_harvests, measure)
    totals <- project_few(measure, release_mortality = 1)
    expect_equal(as.vector(tapply(sizes$fish, sizes[c("option", "fate")], sum)),
                 c(totals$harvest, totals$released))
    expect_equal(as.vector(tapply(sizes$weight_lb, sizes[c("option", "fate")], sum)),
                 c(totals$yield_lb, totals$release_mortality_lb))
  }
  sizes <- project_lengths(few_fish, few_harvests, max_size(45))
  expect_equal(sizes$length_in, c(28, 30, 40, 45, 50, 60, 70))
  expect_equal(sizes$fish[1:4], c(150, 400, 300, 350))
})
