age <- 1:20
weight <- 1e-5 * (110 * (1 - exp(-0.17 * age)))^3
maturity <- plogis(1.1 * (age - 6))
selectivity <- plogis(1.4 * (age - 4.5))
biology <- data.frame(age, weight, maturity, natural_mortality = 0.2)

aged_stock <- function(biology, scale = 1, ...) {
  operating_model(biology, data.frame(fleet = "line", age, selectivity = scale * selectivity),
                  beverton_holt(1000, 0.7), ...)
}

# At steepness h, a Beverton-Holt stock rests at (4 h SPR - (1 - h)) / (5 h - 1) of unfished.
spr_for_30 <- (0.3 * 2.5 + 0.3) / 2.8

rate_for_30 <- local({
  per_recruit <- function(f) {
    z <- 0.2 + f * selectivity
    n <- cumprod(c(1, exp(-z[-20])))
    n[20] <- n[20] / (1 - exp(-z[20]))
    c(sum(n * weight * maturity), sum(n * weight * f * selectivity / z * (1 - exp(-z))) /
        sum(n * weight))
  }
  per_recruit(uniroot(function(f) per_recruit(f)[1] / per_recruit(0)[1] - spr_for_30, c(0, 2),
                      tol = 1e-12)$root)[2]
})

test_that("the reference line ignores inputs that come after the run", {
  later <- rbind(cbind(biology, year = 2000), transform(biology, year = 2060,
                                                        natural_mortality = 0.1))
  run <- simulate(aged_stock(later), 1, 1, 2000:2039, fixed_rate(0.15))
  expect_equal(plotted(plot_kobe(run), "GeomHline")[[1]]$yintercept, rate_for_30, tolerance = 1e-6)
  expect_equal(plot_kobe(run, fishing = "spr")$data$reference_spr[1], spr_for_30, tolerance = 1e-6)
})

test_that("the reference line does not depend on the scale of selectivity", {
  for (scale in c(0.05, 0.001)) {
    run <- simulate(aged_stock(biology, scale), 1, 1, 5, fixed_rate(1))
    expect_equal(plot_kobe(run)$data$reference_rate[1], rate_for_30, tolerance = 1e-6)
  }
})

test_that("a line that cannot be drawn is explained", {
  old_only <- small_stock(fleets = data.frame(fleet = "line", age = 1:8, selectivity = 1:8 %/% 8))
  run <- simulate(old_only, 1, 1, 3, list(on = fixed_rate(0.1), off = fixed_rate(0)))
  expect_warning(figure <- plot_kobe(run), "No fishing.*on.*30%", class = "halibut_warning")
  expect_length(plotted(figure, "GeomHline"), 0)
  expect_match(figure$labels$caption, "No corners")
  expect_refusal(plot_kobe(run, reference_spr = 0.4), "needs.*spr")
  expect_refusal(plot_kobe(run, reference_rate = 0.1, fishing = "spr"), "give.*reference_spr")
})

test_that("the line of an ensemble holds its members' mean at the reference", {
  ensemble <- model_ensemble(aged_stock(biology), data.frame(steepness = c(0.6, 0.9), sigma = 0.5))
  figure <- plot_kobe(simulate(ensemble, 4, 1, 3, fixed_rate(0.1)), fishing = "spr")
  spr <- figure$data$reference_spr[1]
  h <- c(0.6, 0.9)
  expect_equal(mean((4 * h * spr - (1 - h)) / (5 * h - 1)), 0.3, tolerance = 1e-6)
})

test_that("a model with a past has the line of its biology", {
  past <- data.frame(year = 2001:2005, fleet = "line", f = 0.3)
  run <- simulate(aged_stock(biology, past_fishing = past), 1, 1, 3, policy_control_rule(0.45))
  expect_equal(plot_kobe(run)$data$reference_rate[1], rate_for_30, tolerance = 1e-6)
})

test_that("a stock fished to the reference biomass ends where the Kobe lines cross", {
  model <- small_stock()
  depletion <- function(f) {
    sum(equilibrium_distribution(model, data.frame(fleet = "line", f))$spawning_biomass) /
      sum(equilibrium_distribution(model)$spawning_biomass)
  }
  f <- uniroot(function(f) depletion(f) - 0.4, c(0, 1), tol = 1e-10)$root
  fished <- simulate(model, years = 200, policy = list(on = fixed_rate(f), off = fixed_rate(f / 3)))
  last <- subset(plot_kobe(fished, reference_biomass = 0.4)$data, year == 200)
  expect_equal(last$relative_biomass[1], 0.4)
  expect_each_near(last$reference_rate, rep(last$exploitation_rate[1], 2), 1e-5)
})

test_that("the corners count every replicate, on either axis", {
  run <- compared_run()
  last <- function(series, column) year_by_replicate(series, column, policy = "static", year = 2040)
  low <- last(stock_series(run), "spawning_biomass") < 0.3 * 505
  corners <- function(hard) {
    paste0(100 * c(mean(!low & !hard), mean(low & !hard), mean(!low & hard), mean(low & hard)), "%")
  }
  figure <- plot_kobe(run, reference_rate = 0.04, policy = "static", replicates = 3)
  expect_named(figure$data, c("policy", "panel", "year", "relative_biomass", "exploitation_rate",
                              "reference_rate"))
  rate <- last(catch_series(run), "catch") / last(stock_series(run), "biomass")
  expect_equal(plotted(figure, "GeomText")[[1]]$label, corners(rate > 0.04))

  spr <- as.vector(last(status_series(run), "spr"))
  figure <- plot_kobe(run, policy = "static", fishing = "spr", reference_spr = 0.6)
  expect_equal(ggplot2::layer_data(figure, 2)$y, 1 - spr)
  text <- plotted(figure, "GeomText")
  expect_equal(text[[1]]$label, corners(spr < 0.6))
  expect_equal(list(text[[2]]$y, trimws(text[[2]]$label)), list(0.4, "SPR 60%"))
})
