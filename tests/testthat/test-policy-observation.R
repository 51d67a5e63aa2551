test_that("the assessment has its bias, lag, spread and autocorrelation", {
  estimates <- function(error, nsim) {
    run <- simulate(hand_stock(), nsim, 1, 10, hand_policy(error = only_error(assessment = error)))
    list(seen = managed_values(run, "estimated_spawning_biomass"),
         true = status_series(run)$spawning_biomass)
  }
  late <- estimates(error_source(bias = 0.2, lag = 2), 1)
  expect_equal(late$seen, 1.2 * late$true[c(1, 1, 1:8)])
  ratio <- with(estimates(error_source(cv = 0.2, rho = 0.6), 3000), matrix(seen / true, 10))
  expect_equal(mean(ratio), 1, tolerance = 0.008)
  expect_equal(stats::sd(ratio), 0.2, tolerance = 0.03)
  expect_equal(stats::cor(c(log(ratio[-1, ])), c(log(ratio[-10, ]))), 0.6, tolerance = 0.03)
})

test_that("surveys and implementation have their own, independent errors", {
  error <- only_error(setline = error_source(0.1), trawl = error_source(0.3),
                      implementation = error_source(0.05, bias = -0.1))
  run <- simulate(hand_stock(), 5000, 1, 1, hand_policy(error = error))
  draws <- cbind(t(matrix(managed_values(run, "setline_index"), 2)),
                 managed_values(run, "trawl_index"),
                 t(matrix(fleet_values(run, "catch") / fleet_values(run, "limit"), 2)) / 0.9)
  expect_each_near(colMeans(draws), rep(1, 5), 0.015)
  expect_each_near(apply(draws, 2, stats::sd), c(0.1, 0.1, 0.3, 0.05, 0.05), 0.05)
  expect_lt(max(abs(stats::cor(draws) - diag(5))), 0.05)
})

test_that("a survey may have a selectivity of its own", {
  model <- halibut_model()
  trawl <- subset(model_schedules(model)$fleets, fleet == "psc_trawl" & area == "bsai")
  run <- function(gear) {
    management_series(preset_run(policy_abm(surveys = survey_design(gear)), model))
  }
  expect_equal(run(trawl[c("sex", "age", "selectivity")]), run("psc_trawl"))
})

test_that("a large error has the CV that was asked for, and not that sigma", {
  large <- error_source(cv = 0.5)
  policy <- hand_policy(100, error = only_error(assessment = large, trawl = large))
  run <- simulate(hand_stock(), 40000, 1, 1, policy)
  ratios <- cbind(managed_values(run, "estimated_spawning_biomass") / 1000,
                  managed_values(run, "trawl_index"))
  # A sigma of 0.5 would give a CV of 0.533. The standard error of each CV is under 0.7% of it.
  expect_each_near(colMeans(ratios), c(1, 1), 0.01)
  expect_each_near(apply(ratios, 2, stats::sd), c(0.5, 0.5), 0.025)
})
