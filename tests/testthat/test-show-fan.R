run <- compared_run()

test_that("policies are overlaid, as the quantiles of their series", {
  figure <- autoplot(run, "directed_catch", area = "bsai")
  catch <- year_by_replicate(catch_series(run), "catch", policy = "halved", area = "bsai",
                             fleet = "directed")
  expected <- unname(t(apply(catch, 1, quantile, c(0.05, 0.25, 0.5, 0.75, 0.95))))
  rows <- subset(figure$data, policy == "halved")
  expect_equal(unname(as.matrix(rows[c("q05", "q25", "median", "q75", "q95")])), expected)
  lines <- plotted(figure, "GeomLine")
  expect_equal(lines[[1]]$y[lines[[1]]$group == 2], expected[, 3])
  pair <- autoplot(run, "directed_catch", area = "bsai", policy = c("static", "halved"))
  expect_equal(lapply(plotted(pair, "GeomLine")[1:2], `[[`, "y"),
               list(expected[, 1], expected[, 5]))
  looks <- unique(lines[[1]][c("PANEL", "colour", "linetype")])
  expect_equal(lengths(lapply(looks, unique)), c(PANEL = 1, colour = 3, linetype = 3))

  alone <- autoplot(run, "directed_catch", area = "bsai", policy = "halved", replicates = 2)
  singles <- plotted(alone, "GeomPath")[[1]]
  expect_equal(singles$y, as.vector(catch[, 1:2]))
  expect_equal(ggplot2::layer_data(alone, 2)$ymax, expected[, 4])
  expect_equal(unique(ggplot2::layer_data(alone, 2)$fill), looks$colour[2])
  apart <- ggplot2::layer_data(autoplot(run, "psc_limit", area = "bsai", overlay = FALSE))
  expect_equal(apart$ymin[apart$PANEL == 1], rep(round_tonnes_to_net_mlb(3515), 20))
})

test_that("reference lines are labelled, at their shares of unfished", {
  figure <- autoplot(run, c("spawning_biomass", "dynamic_relative_biomass"))
  labels <- plotted(figure, "GeomText")[[1]]
  expect_equal(labels$y, c(151.5, 101, 0.3, 0.2))
  expect_equal(trimws(labels$label),
               c("", "30% and 20% of unfished", "", "30% and 20% of dynamic unfished"))
  status <- subset(status_series(run), policy == "static")
  expect_equal(autoplot(run, "dynamic_relative_biomass", policy = "static")$data$median,
               as.vector(tapply(status$spawning_biomass / status$dynamic_unfished, status$year,
                                median)))
})

test_that("one year is a point, and each state has its column", {
  single <- simulate(small_stock(), years = 1, policy = fixed_rate(0.1))
  expect_equal(plotted(autoplot(single, "catch"), "GeomPoint")[[1]]$y, catch_series(single)$catch)
  states <- states_of_nature(small_stock(),
                             growth = list(same = NULL, light = weight_scenario(0.5)))
  line <- plotted(autoplot(simulate(states, 2, 1, 5, fixed_rate(0.2)), "biomass"), "GeomLine")[[1]]
  expect_equal(line$y[line$PANEL == 2][1], line$y[line$PANEL == 1][1] / 2)
})

test_that("the past comes before the future, from the year asked for", {
  model <- stock_with_past(spawning_time = 0.5)
  future <- simulate(model, 2, 1, 5, list(off = fixed_rate(0), on = fixed_rate(0.3)))
  past <- status_series(replay(model))$spawning_biomass
  figure <- autoplot(future, "spawning_biomass")
  lines <- plotted(figure, "GeomLine")
  expect_equal(lines[[3]][c("x", "y")], data.frame(x = 2001:2010, y = past))
  expect_equal(lines[[4]]$y[lines[[4]]$x == 2010], rep(past[10], 2))
  expect_match(levels(figure$data$title), "eggs")
  expect_equal(range(autoplot(future, from = 2008)$data$year), c(2008, 2015))
  expect_false(any(autoplot(future, from = 2011)$data$past))
  expect_refusal(autoplot(future, from = 2016), "from.*at most 2015")
})

test_that("an ensemble's past has its weights, and each member its own unfished level", {
  members <- list(a = stock_with_past(0.4, 2005:2010),
                  b = stock_with_past(0.1, recruitment = ricker(300, 0.8)))
  future <- simulate(model_ensemble(members, weights = c(0.2, 0.8)), 20, 1, 3, fixed_rate(0.1))
  drawn <- autoplot(future, "relative_biomass")$data
  relative <- function(run) with(status_series(run), spawning_biomass / unfished)
  expect_equal(drawn$year, 2005:2013)
  expect_equal(drawn$median[drawn$past], relative(replay(members$b))[5:10])
  expect_equal(drawn$q05[6], relative(replay(members$a))[6])
  expect_equal(drawn$q05[!drawn$past], apply(matrix(relative(future), 3), 1, min))
})

test_that("a run stored by the first release draws", {
  stored <- readRDS(test_path("fixtures", "format-1", "objects.rds"))$runs
  stored <- Find(function(run) run$keep != "summary", stored)
  status <- status_series(stored)
  policy <- status$policy[1]
  state <- status[["state"]][1]
  status <- status[status$policy == policy & (status[["state"]] %||% "") == (state %||% ""), ]
  expected <- as.vector(tapply(status$spawning_biomass / status$unfished, status$year, median))
  expect_equal(autoplot(stored, "relative_biomass", policy = policy, state = state)$data$median,
               expected)
  expect_equal(plot_kobe(stored, policy = policy, state = state)$data$relative_biomass, expected)
  expect_refusal(plot_kobe(stored, fishing = "spr"), "simulate it again")
})

test_that("reference lines mark the run's own thresholds", {
  run <- simulate(small_stock(), 2, 1, 3, fixed_rate(0.2), thresholds = c(0.25, 0.4, 0.125))
  figure <- autoplot(run, c("relative_biomass", "spawning_biomass"))
  expect_equal(plotted(figure, "GeomHline")[[1]]$yintercept,
               c(outer(c(0.25, 0.4, 0.125), c(1, status_series(run)$unfished[1]))))
  expect_equal(setdiff(trimws(plotted(figure, "GeomText")[[1]]$label), ""),
               "40%, 25% and 12.5% of unfished")
  # A label keeps away from a stock that runs just under its line at first.
  expect_equal(threshold_marks(0.3, FALSE, 1:10,
                               c(rep(0.27, 5), rep(0.6, 5)))[c("below", "at_end")],
               data.frame(below = TRUE, at_end = TRUE))
})

test_that("a figure of differences pairs each replicate with its own under the baseline", {
  states <- states_of_nature(halibut_model(),
                             regimes = lapply(c(low = 0.6, high = 1.4), recruitment_regimes))
  run <- simulate(states, 10, 1, 6, compared_policies())
  figure <- autoplot(run, "directed_catch", "bsai", "static", "regimes high", difference = TRUE,
                     baseline = "halved")
  of_policy <- function(policy) {
    year_by_replicate(catch_series(run), "catch", policy = policy, state = "regimes high",
                      area = "bsai", fleet = "directed")
  }
  differences <- of_policy("static") - of_policy("halved")
  expect_equal(figure$data$q95, unname(apply(differences, 1, stats::quantile, 0.95)))
  expect_equal(figure$data$median, unname(apply(differences, 1, stats::median)))
  expect_equal(plotted(figure, "GeomLine")[[1]]$y, unname(rowMeans(differences)))
  expect_false("static" %in% autoplot(run, difference = TRUE)$data$policy)
  expect_refusal(autoplot(run, policy = "static", difference = TRUE), "other than the baseline")
  expect_refusal(autoplot(run, baseline = "static"), "needs `difference = TRUE`")
})

test_that("four policies have one band, and bars for the last year", {
  model <- small_stock(recruitment = beverton_holt(100, 0.75, sigma = 0.6))
  run <- simulate(model, 20, 1, 8, lapply(c(a = 0.1, b = 0.2, c = 0.3, d = 0.4), fixed_rate))
  figure <- autoplot(run, "catch")
  expect_equal(vapply(plotted(figure, "GeomRibbon"), nrow, 0L), 8)
  last <- status_series(run)
  last <- last[last$year == 8, ]
  expect_equal(plotted(figure, "GeomLinerange")[[1]]$ymax,
               c(tapply(last$catch, last$policy, stats::quantile, 0.95)), ignore_attr = TRUE)
})

test_that("what is shown first follows the policy's unfished level and the run's thresholds", {
  run <- simulate(iphc_model(), 4, 1, 3, policy_iphc(), thresholds = 0.36)
  expect_equal(autoplot(run)$data$variable[1], "dynamic_relative_biomass")
  expect_length(plotted(autoplot(run, "spawning_biomass"), "GeomHline"), 0)
  kobe <- plot_kobe(run, reference_rate = 0.1)
  expect_match(kobe$labels$x, "dynamic unfished")
  expect_equal(plotted(kobe, "GeomVline")[[1]]$xintercept, 0.36)
  expect_output(print(run), "below 36% of dynamic")
  expect_match(performance_table(performance(run), "main")$Measure[2], "dynamic")
})
