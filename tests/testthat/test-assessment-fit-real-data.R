# Against the published spawning biomass: the largest median size of the relative errors, the
# largest worst and last errors, and the least correlation.
published_limits <- list(
  noaa_comparison = c(0.03, 0.08, 0.08, 0.995), halibut_2011 = c(0.16, 0.4, 0.4, 0.88),
  hake_2018 = c(0.23, 0.8, 0.8, 0.93), pollock_2023 = c(0.21, 0.7, 0.42, 0.86),
  yellowtail_2022 = c(0.15, 0.6, 0.2, 0.99), cod_2015 = c(0.12, 0.4, 0.18, 0.84)
)

expect_near_published <- function(fitted, published, limits) {
  errors <- abs(fitted / published - 1)
  expect_lte(stats::median(errors), limits[1])
  expect_lte(max(errors), limits[2])
  expect_lte(errors[length(errors)], limits[3])
  expect_gte(stats::cor(fitted, published), limits[4])
}

expect_independent_optimum <- function(fit, name, file) {
  independent <- read_real_data("assessments", name, file)
  value <- function(quantity) independent$value[independent$quantity == quantity]
  expect_true(fit$converged)
  expect_lt(abs(fit$objective - value("objective")), 0.01)
  expect_lt(max(abs(predict(fit)$spawning_biomass / value("spawning_biomass") - 1)), 0.001)
}

for (name in names(published_limits)) {
  test_that(paste("the fit reaches the independent optimum of", name), {
    expect_no_warning(fit <- do.call(fit_assessment, real_assessment_inputs(name)))
    expect_independent_optimum(fit, name, "independent_fit.csv")
    fitted <- predict(fit)
    published <- read_real_data("assessments", name, "published.csv")
    published <- published[match(fitted$year, published$year), ]
    expect_near_published(fitted$spawning_biomass, published$spawning_biomass,
                          published_limits[[name]])
    if (name == "halibut_2011") {
      expect_near_published(fitted$spawning_biomass, published$spawning_biomass_2016_assessment,
                            c(0.07, 0.32, 0.08, 0.95))
    }
    if (fit$parts[["harvest_cap"]] == 0) {
      expect_equal(stock_series(replay(fit$model))$spawning_biomass, fitted$spawning_biomass,
                   tolerance = 1e-8)
    }
  })
}

test_that("pollock without its prior on catchability reaches its own optimum", {
  inputs <- real_assessment_inputs("pollock_2023", `catchability:trawl` = NULL,
                                   `catchability_sd:trawl` = NULL)
  expect_independent_optimum(do.call(fit_assessment, inputs), "pollock_2023",
                             "independent_fit_no_prior.csv")
})

test_that("the members of a heavily fished stock keep the fit's uncertainty", {
  fit <- do.call(fit_assessment, real_assessment_inputs("cod_2015"))
  expect_warning(ensemble <- withr::with_seed(1, model_ensemble(fit, 200)), "were replaced")
  stock <- stock_series(suppressWarnings(replay(ensemble), classes = "halibut_capped"))
  last <- utils::tail(predict(fit), 1)
  drawn <- log(stock$spawning_biomass[stock$year == last$year] / last$spawning_biomass)
  expect_equal(stats::sd(drawn) / (last$spawning_biomass_se / last$spawning_biomass), 1,
               tolerance = 0.2)
})

test_that("decades of heavy fishing give a fit that converges or says that it did not", {
  for (inputs in list(real_assessment_inputs("cod_2015", first_year = NULL),
                      real_assessment_inputs("yellowtail_2022", steepness = "0.75"))) {
    warned <- FALSE
    fit <- withCallingHandlers(do.call(fit_assessment, inputs),
                               halibut_warning = function(warning) {
      warned <<- inherits(warning, "halibut_not_converged")
      invokeRestart("muffleWarning")
    })
    expect_identical(warned, !fit$converged)
    if (fit$converged) {
      expect_lt(max(abs(fit$gradient)), 0.01)
    } else {
      expect_output(print(fit), "did not converge")
      expect_null(fit$model)
      expect_refusal(model_ensemble(fit, 10), "did not converge")
    }
  }
})

test_that("NOAA's simulated stocks are estimated without bias, and the intervals cover them", {
  inputs <- real_assessment_inputs("noaa_comparison")
  read <- function(name) {
    table <- read_real_data("assessments", "noaa_comparison", "replicates", paste0(name, ".csv"))
    split(table[-1], table$replicate)
  }
  results <- Map(function(catch, index, ages, truth) {
    inputs[c("catch", "index", "ages")] <- list(catch, index, ages)
    cbind(predict(do.call(fit_assessment, inputs)), truth = truth$spawning_biomass)
  }, read("catch"), read("index"), read("ages"), read("published"))
  expect_length(results, 100)
  results <- do.call(rbind, results)
  results$error <- results$spawning_biomass / results$truth - 1
  last <- results[results$year == 30, ]
  expect_lt(abs(stats::median(results$error)), 0.03)
  expect_lt(stats::median(abs(results$error)), 0.035)
  expect_lt(stats::median(abs(last$error)), 0.08)
  covered <- last$truth > last$spawning_biomass_lower & last$truth < last$spawning_biomass_upper
  expect_gte(mean(covered), 0.88)
})
