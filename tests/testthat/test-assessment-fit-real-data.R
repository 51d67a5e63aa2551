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

fit_real <- function(inputs, ...) {
  suppressMessages(suppressWarnings(do.call(fit_assessment, c(inputs, list(...)))))
}

for (name in names(published_limits)) {
  test_that(paste("the fit reaches the independent optimum of", name), {
    full <- fit_real(real_assessment_inputs(name), bias_adjustment = "full")
    expect_independent_optimum(full, name, "independent_fit.csv")
    misfitted <- name %in% c("pollock_2023", "yellowtail_2022")
    expect_identical(as.character(names(full$problems)), rep("large_residuals", misfitted))
    ramped <- fit_real(real_assessment_inputs(name))
    published <- read_real_data("assessments", name, "published.csv")
    published <- published[match(predict(full)$year, published$year), ]
    for (fit in list(full, ramped)) {
      fitted <- predict(fit)$spawning_biomass
      # Pollock's first age sample is of 1975. The ramp does not lower the year classes that it does
      # not show, so the five years before it are up to 78% above the published ones, past the
      # limit.
      years <- if (name == "pollock_2023" && identical(fit, ramped)) -(1:5) else TRUE
      expect_near_published(fitted[years], published$spawning_biomass[years],
                            published_limits[[name]])
      if (name == "halibut_2011") {
        expect_near_published(fitted, published$spawning_biomass_2016_assessment,
                              c(0.07, 0.32, 0.08, 0.95))
      }
      if (fit$parts[["harvest_cap"]] == 0) {
        expect_equal(stock_series(replay(fit$model))$spawning_biomass, fitted, tolerance = 1e-8)
      }
    }
  })
}

test_that("pollock without its prior on catchability reaches its own optimum", {
  inputs <- real_assessment_inputs("pollock_2023", `catchability:trawl` = NULL,
                                   `catchability_sd:trawl` = NULL)
  expect_independent_optimum(fit_real(inputs, bias_adjustment = "full"), "pollock_2023",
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

test_that("every data set converges under both catch equations, and so does cod from 1963", {
  names <- c(names(published_limits), "ak_sablefish", "ebs_pollock", "gb_haddock", "ns_herring",
             "ns_plaice")
  sets <- c(sapply(names, real_assessment_inputs, simplify = FALSE),
            list(cod_1963 = real_assessment_inputs("cod_2015", first_year = NULL),
                 low_steepness = real_assessment_inputs("yellowtail_2022", steepness = "0.75")))
  for (name in names(sets)) for (equation in c("pope", "baranov")) {
    fit <- fit_real(sets[[name]], catch_equation = equation)
    label <- paste(name, equation)
    expect_true(all(is.finite(predict(fit)$spawning_biomass_se)), label = label)
    expect_identical("catch" %in% names(fit$parts),
                     name %in% c("ns_plaice", "cod_1963", "low_steepness"), label = label)
    if (equation == "pope") next
    expect_equal(stock_series(replay(fit$model))$spawning_biomass, predict(fit)$spawning_biomass,
                 tolerance = 1e-7, label = label)
  }
})

test_that("herring's standard errors are those of the stable model with free rates", {
  exact <- fit_real(real_assessment_inputs("ns_herring"))
  problem <- exact$problem
  problem$design$catch_sd <- 0.01
  free <- new_assessment(problem, exact$data, exact$units)
  expect_each_near(exact$series$spawning_biomass_se, free$series$spawning_biomass_se, 0.1)
})

test_that("Bering pollock warns of its residuals, and reweighting widens its intervals", {
  inputs <- real_assessment_inputs("ebs_pollock")
  fits <- list(fit_real(inputs, initial = "fished"),
               fit_real(inputs, initial = "fished", reweight = TRUE))
  expect_named(fits[[1]]$problems, "large_residuals")
  expect_length(fits[[2]]$problems, 0)
  cv <- vapply(fits, function(fit) {
    with(predict(fit)[61, ], spawning_biomass_se / spawning_biomass)
  }, 0)
  expect_gt(cv[2], 2 * cv[1])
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
