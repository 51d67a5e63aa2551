test_that("every area follows an independent simulation, year by year", {
  limits <- c("2B" = 10, "2C" = 15, "3A" = 37, Combined = 60)
  ceilings <- c("2B" = 20, "2C" = 20, "3A" = 70, Combined = 100)
  for (area in names(limits)) {
    years <- expect_as_paper(ccc_model(area), policy_ccc(0.3, ceilings[[area]], limits[[area]]),
                             area, 0.3, ceilings[[area]], limits[[area]])
    # The ceiling, the rate and the safeguard each had their turn.
    at_ceiling <- years$catch == ceilings[[area]]
    below <- years$spawning_biomass < 1.5 * limits[[area]]
    expect_true(any(at_ceiling) && any(below) && any(!at_ceiling & !below))
  }
})

test_that("so do the alternatives, on every kernel", {
  policy <- policy_ccc(0.3, 50, 37)
  for (kernel in core_kernels()) {
    withr::local_options(halibut.kernel = kernel)
    expect_as_paper(ccc_model("3A", size_limit = FALSE), policy, "3A", 0.3, 50, 37, c(70, 130))
    expect_as_paper(ccc_model("3A", growth = "low"), policy, "3A", 0.3, 50, 37, low_growth = TRUE)
    expect_as_paper(ccc_model("3A", recruitment = "low"), policy, "3A", 0.3, 50, 37)
    expect_as_paper(ccc_model("3A"), policy_ccc(0.4), "3A", 0.4)
  }
})

test_that("undersized fish are released, and a share of them die", {
  policy <- policy_ccc(0.25, 15, 10)
  for (growth in c("density_dependent", "low")) {
    model <- ccc_model("2B", growth = growth, release_mortality = 0.25)
    years <- expect_as_paper(model, policy, "2B", 0.25, 15, 10, dying = 0.25,
                             low_growth = growth == "low")
    expect_true(all(years$landed < years$catch))
  }
  # If every released fish dies, the limit saves none and wastes their weight.
  grid <- function(...) {
    suppressMessages(ccc_grid(ccc_model("2B", ...), 0.25, nsim = 2, seed = 1),
                     classes = "halibut_released_fish")
  }
  wasteful <- grid(release_mortality = 1)
  free <- grid(size_limit = FALSE, release_mortality = 1)
  expect_equal(wasteful$rel_spawning_biomass, free$rel_spawning_biomass)
  expect_equal(free$mean_landed, wasteful$mean_yield)
  expect_lt(wasteful$mean_landed, free$mean_landed)
})

test_that("Slow Up Fast Down runs on it", {
  expect_as_paper(ccc_model("2C"), policy_ccc(0.2, limit = 15, smoothing = smooth_changes()), "2C",
                  0.2, limit = 15, smooth = TRUE)
})

test_that("a stock below the limit is not fished", {
  years <- expect_as_paper(ccc_model("2C"), policy_ccc(0.3, limit = 125), "2C", 0.3, limit = 125)
  expect_true(any(years$spawning_biomass < 125))
  expect_equal(years$catch == 0, years$spawning_biomass <= 125)
})

test_that("recruitment alternates between the printed means, with the printed noise", {
  model <- ccc_model("3A")
  recruits <- function(model) {
    run <- simulate(model, nsim = 100, seed = 1, years = 500, policy = policy_ccc(0))
    matrix(stock_series(run)$recruits, 500)[-1, ]
  }
  noisy <- recruits(model)
  model$recruitment$sigma <- 0
  regime <- recruits(model)
  expect_setequal(round(regime, 8), c(2.80, 7.39))
  durations <- apply(regime, 2, function(x) utils::head(rle(x)$lengths[-1], -1))
  expect_setequal(unlist(durations), 15:30)

  # Tolerances are four standard errors of 50,000 draws.
  deviations <- log(noisy / regime)
  expect_lt(abs(mean(exp(deviations)) - 1), 0.008)
  expect_lt(abs(stats::cor(c(deviations[-1, ]), c(deviations[-499, ])) - 0.1), 0.018)
  expect_lt(abs(stats::sd(deviations[-1, ] - 0.1 * deviations[-499, ]) - 0.4), 0.005)
  expect_lt(abs(mean(recruits(ccc_model("Combined", recruitment = "low"))) / 5.14 - 1), 0.008)
})

test_that("the CCC policy runs on the two-area model", {
  run <- simulate(halibut_model(), seed = 1, years = 20, keep = "ages",
                  policy = policy_ccc(0.05, ceiling = 13))
  fleets <- model_schedules(halibut_model())$fleets
  cells <- merge(numbers_at_age(run), fleets[fleets$fleet == "directed", ])
  exploitable <- with(cells, c(rowsum(numbers * selectivity * weight, year)))
  expect_equal(status_series(run)$catch, pmin(13, 0.05 * exploitable), tolerance = 1e-8)
  expect_true(any(0.05 * exploitable > 13) && any(0.05 * exploitable < 13))
})

test_that("density-dependent growth serves any model, whatever its number of ages", {
  for (oldest in c(2, 7, 8, 9, 16)) {
    increments <- expand.grid(age = seq_len(oldest), sex = c("female", "male"), adults = c(5, 60))
    increments$increment <- with(increments, (age + 3 * (sex == "female")) * 10 / adults)
    own <- data.frame(increments[1:3], increment = 1 + increments$increment, fleet = "b")
    model <- operating_model(
      data.frame(age = seq_len(oldest), maturity = 1, natural_mortality = 0.2),
      data.frame(fleet = c("a", "b"), selectivity = 1),
      beverton_holt(10, 0.8, sigma = 0.5, share = c(west = 0.7, east = 0.3)),
      movement = data.frame(from = "west", to = "east", rate = 0.1),
      growth = density_growth(increments, adult_age = 2, own)
    )
    run <- simulate(model, seed = 1, years = 25, keep = "ages",
                    policy = policy_fixed_f(data.frame(fleet = c("a", "b"), f = 0.05)))
    numbers <- stats::xtabs(numbers ~ age + sex + year, numbers_at_age(run))
    gain <- function(year) {
      crowding <- paper_ramp(sum(numbers[-1, , year]), 5, 60)
      matrix(matrix(increments$increment, ncol = 2) %*% c(1 - crowding, crowding), ncol = 2)
    }
    weight <- apply(gain(1), 2, cumsum)
    biomass <- catch <- double(25)
    for (year in 1:25) {
      biomass[year] <- sum(numbers[, , year] * weight)
      catch[year] <- sum(numbers[, , year] * (2 * weight + seq_len(oldest))) / 6 * (1 - exp(-0.3))
      weight <- rbind(0, weight[-oldest, ]) + gain(year)
    }
    expect_equal(with(stock_series(run), c(rowsum(biomass, year))), biomass, tolerance = 1e-9)
    expect_equal(status_series(run)$catch, catch, tolerance = 1e-9)
  }
})

test_that("the dynamic unfished biomass grows at its own density", {
  run <- simulate(ccc_model("3A"), seed = 1, years = 80, policy = policy_ccc(0.3))
  expect_equal(status_series(run)$dynamic_unfished,
               paper_simulation("3A", stock_series(run)$recruits, 0)$spawning_biomass)
})

test_that("bad arguments are named", {
  expect_error(ccc_model(), "area", class = "halibut_error")
  expect_error(ccc_model("4A"), "Combined", class = "halibut_error")
  expect_error(ccc_model(ccc_areas), "area", class = "halibut_error")
  bad <- list(size_limit = 81, parameters = "fitted", growth = NA, recruitment = NULL,
              release_mortality = 16, length_cv = -1)
  for (name in names(bad)) {
    expect_error(do.call(ccc_model, c("2B", bad[name])), name, class = "halibut_error")
  }
})
