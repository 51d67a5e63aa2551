noisy <- withr::with_seed(1, simulate_production(sigma = 0.1))

test_that("a projection settles where production equals the catch", {
  fit <- fit_production(simulate_production())
  projection <- predict(fit, catch = rep(64, 200))
  expect_equal(projection$year, 1981:2215)
  expect_equal(projection$projected, projection$year > 2015)
  # 0.4 B (1 - B / 1000) = 64
  expect_equal(unlist(projection[235, c("biomass", "predicted_cpue", "effort", "harvest_rate")]),
               c(biomass = 800, predicted_cpue = 8, effort = 8, harvest_rate = 0.08))
  expect_equal(predict(fit, catch = data.frame(year = 2017:2016, catch = c(5, 9))),
               predict(fit, catch = c(9, 5)))
})

test_that("a catch that empties the stock takes what there is and warns", {
  fit <- fit_production(simulate_production())
  expect_warning(projection <- predict(fit, catch = rep(2000, 3)), "2016",
                 class = "halibut_collapse")
  last <- projection$biomass[36]
  expect_equal(projection$catch[36:38], c(last + 0.4 * last * (1 - last / 1000), 0, 0))
  expect_equal(projection$biomass[37:38], c(0, 0))
})

test_that("the limits of biomass are those of the profile, and hold the truth", {
  fit <- fit_production(noisy)
  series <- predict(fit)
  expect_equal(c(series$biomass_lower[1], series$biomass_upper[1]), as.vector(confint(fit, "k")),
               tolerance = 1e-3)
  expect_true(all(series$biomass_lower < noisy$true & noisy$true < series$biomass_upper))
  expect_true(all(predict(fit, level = 0.5)$biomass_upper < series$biomass_upper))
})

test_that("every method prints, summarises and draws", {
  for (method in c("observation", "equilibrium", "difference")) {
    fit <- without_cautions(fit_production(noisy, method = method))
    expect_output(print(fit), "Schaefer model.*1981 to 2015.*msy")
    expect_output(print(summary(fit, level = 0.8)), "Limits are at 80%")
    expect_equal(summary(fit)$coefficients$upper, unname(confint(fit)[, 2]))
    expect_equal(plotted(autoplot(fit, "cpue"), "GeomPoint")[[1]]$y, noisy$cpue)
    expect_equal(plotted(autoplot(fit, "effort"), "GeomPoint")[[1]]$x, noisy$catch / noisy$cpue)
    expect_equal(plotted(autoplot(fit, "yield"), "GeomPoint")[[1]]$y, noisy$catch)
    expect_equal(autoplot(fit)$labels$x == "Year", method != "equilibrium")
  }
})

test_that("a fit saved by version 0.1.0, whose points have no names, still works", {
  fit <- saved <- without_cautions(fit_production(noisy))
  saved$point <- unname(saved$point)
  saved$spec <- lapply(saved$spec, unname)
  saved$ends$points <- unname(saved$ends$points)
  expect_equal(confint(saved, "msy"), confint(fit, "msy"))
  expect_equal(predict(saved, catch = 1), predict(fit, catch = 1))
})

test_that("the plotted curves are the fitted ones", {
  for (model in c("schaefer", "fox")) {
    fit <- without_cautions(fit_production(noisy, model))
    expect_equal(max(ggplot2::layer_data(autoplot(fit, "yield"), 2)$y), coef(fit)[["msy"]],
                 tolerance = 1e-3)
  }
  expect_equal(ggplot2::layer_data(autoplot(fit, catch = c(1, 1)), 2)$y,
               predict(fit, catch = c(1, 1))$predicted_cpue[35:37])
})

test_that("the methods refuse what they cannot use", {
  fit <- fit_production(noisy)
  expect_refusal(confint(fit, "MSY"), "parm.*MSY")
  expect_refusal(confint(fit, level = 95), "level")
  expect_refusal(predict(fit, newdata = noisy), "newdata")
  expect_refusal(predict(fit, catch = -1), "catch")
  expect_refusal(predict(fit, catch = data.frame(year = 2020, catch = 1)), "must start in 2016")
  expect_refusal(autoplot(fit, "yield", catch = 1), "only drawn")
  expect_refusal(predict(fit_production(noisy, method = "equilibrium"), catch = 1), "regression")
})
