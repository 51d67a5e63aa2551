model <- assessed_stock(past = 6, timing = "mid")

# The data that each replicate's assessors hold in the run's last year.
sampled <- function(..., nsim = 1, years = 1, spr = 0.4) {
  kept <- list()
  keep <- function(data) {
    kept[[data$replicate]] <<- data
    list(numbers = data.frame(age = 1:15, numbers = 10), unfished = 100)
  }
  policy <- policy_control_rule(spr, assessment = simulated_assessment(..., fit = keep))
  run <- simulate(model, nsim, seed = 1, years = years, policy = policy, keep = "ages")
  structure(kept, numbers = numbers_at_age(run)$numbers)
}

test_that("indices and age samples have the stated means and variances", {
  sources <- data.frame(source = "setline", timing = 0.5, sample_size = 60)
  data <- sampled(sources = sources, index_cv = 0.3, overdispersion = 4, nsim = 600)
  past <- replay(model)
  numbers <- with(numbers_at_age(past), numbers[year == 2020])
  selectivity <- model$fleets$selectivity
  survival <- (exp(-0.1) - selectivity * model$past_fishing$f[6]) * exp(-0.1)
  fish <- list(directed = numbers * selectivity, setline = numbers * selectivity * sqrt(survival))

  index <- vapply(data, function(x) x$index$index[6], 0) / sum(fish$setline * model$biology$weight)
  expect_lt(abs(mean(index) - 1), 4 * 0.3 / sqrt(600))
  expect_equal(stats::sd(index), 0.3, tolerance = 0.1)
  for (name in names(fish)) {
    observed <- vapply(data, function(x) with(x$ages, proportion[year == 2020 & source == name]),
                       numbers)
    expected <- fish[[name]] / sum(fish[[name]])
    variance <- 4 * expected * (1 - expected) / c(directed = 100, setline = 60)[[name]]
    expect_lt(max(abs(rowMeans(observed) - expected) / sqrt(variance / 600)), 4)
    expect_equal(sum(apply(observed, 1, stats::var)) / sum(variance), 1, tolerance = 0.05)
  }
  expect_equal(data[[1]]$catch$catch, catch_series(past)$catch)
  expect_identical(unique(data[[1]]$ages$sample_size), c(100, 60))
})

test_that("skipped surveys leave the other years' draws as they were", {
  yearly <- sampled(years = 5)[[1]]
  expect_equal(yearly$index$year, 2015:2024)
  thinned <- sampled(years = 5, survey_every = 2)[[1]]
  expect_identical(thinned$index, yearly$index[yearly$index$year %% 2 == 0, ])
  expect_identical(thinned$ages,
                   yearly$ages[with(yearly$ages, year %% 2 == 0 | source == "directed"), ])
  expect_equal(sampled(years = 5, survey_every = c(past = 1, future = 3))[[1]]$index$year,
               c(2015:2020, 2023))
})

test_that("policies meet the same draws", {
  runs <- list(sampled(years = 5), sampled(years = 5, spr = 0.41))
  errors <- lapply(runs, function(run) {
    biomass <- matrix(attr(run, "numbers"), 15) * model$fleets$selectivity * model$biology$weight
    run[[1]]$index$index[7:10] / colSums(biomass)[1:4]
  })
  expect_equal(errors[[1]], errors[[2]])
  heavy <- runs[[1]][[1]]
  light <- runs[[2]][[1]]
  expect_identical(light$ages[light$ages$year <= 2021, ], heavy$ages[heavy$ages$year <= 2021, ])
  expect_gt(light$index$index[10], heavy$index$index[10])
  expect_gt(mean(light$ages$proportion == heavy$ages$proportion), 0.9)
})
