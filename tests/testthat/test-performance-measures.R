noisy <- small_stock(recruitment = beverton_holt(100, 0.8, sigma = 0.7))

value_of <- function(scores, measure, column = "value") {
  scores[[column]][scores$measure == measure & is.na(scores$area) & is.na(scores$fleet)]
}

test_that("any thresholds follow from the series, over any span of years, kept or not", {
  thresholds <- c(0.425, 0.9, 0.25)
  simulated <- function(...) simulate(noisy, 9, 2, 80, fixed_rate(0.25), ...)
  run <- simulated()
  series <- status_series(run)
  # The spans end on both sides of a byte and of a word of the stored years.
  for (years in list(5L, 3:10, 2:10, 9:40, 8:40, 1:80)) {
    scores <- performance(run, years, thresholds = thresholds)
    summarised <- simulated(keep = "summary", summary_years = years, thresholds = thresholds)
    expect_identical(performance(summarised), scores)
    rows <- scores[grepl("_(42.5|90|25)$", scores$measure), ]
    expect_equal(nrow(rows), 30)
    expect_equal(rows$value, vapply(rows$measure, function(measure) {
      level <- series[[if (startsWith(measure, "dynamic")) "dynamic_unfished" else "unfished"]]
      mean(from_status(matrix(series$spawning_biomass / level, 80)[years, , drop = FALSE], measure))
    }, 0, USE.NAMES = FALSE))
  }
  expect_false("below_30" %in% scores$measure)
  expect_output(print(scores), "below 42.5% of unfished")
  expect_identical(summary(summarised), summary(run))
  expect_refusal(performance(summarised, thresholds = 0.5), "thresholds = 0.5.*seed = 2")
  expect_refusal(performance(summarised, spr_limit = 0.5), "spr_limit = 0.5")
})

test_that("closures and large changes are counted from known catches", {
  # Rises of exactly 15%, and a fishery that stays closed, are not large changes.
  catch <- c(10, 11.5, 13.3, 0, 0, 5, 4.25, 3.6)
  scores <- performance(simulate(small_stock(), years = 8, policy = policy_fixed_catch(
    data.frame(year = 1:8, fleet = "line", catch)
  )))
  expect_equal(scores$value[grepl("closed", scores$measure)], rep(2 / 8, 5))
  expect_equal(scores$value[grepl("change_above", scores$measure)], rep(4 / 7, 5))
  expect_identical(unique(scores$value[grepl("discards", scores$measure)]), 0)
})

test_that("a fleet that releases a known share has that share of dead discards", {
  fleets <- data.frame(fleet = "line", age = 1:8, selectivity = 1, retention = 0.6,
                       discard_mortality = 0.5)
  scores <- performance(simulate(small_stock(fleets = fleets), years = 3, policy = fixed_catch(8)))
  expect_equal(value_of(scores, "directed_landed"), 6)
  expect_equal(value_of(scores, "discards"), 2)
})

test_that("overfishing is a catch above the true overfishing level", {
  policies <- list(exact = policy_control_rule(0.4, trigger = 0, limit = 0),
                   uncertain = policy_control_rule(0.4, error = management_error()),
                   fixed = fixed_rate(0.1))
  run <- simulate(noisy, 20, 1, 15, policies, spr_limit = 0.4)
  scores <- performance(run)
  ofl <- subset(management_series(run), policy == "uncertain" & variable == "true_ofl")$value
  catch <- subset(status_series(run), policy == "uncertain")$catch
  # Fishing exactly at the limit is not overfishing.
  expect_equal(value_of(scores, "overfishing"), c(0, mean(catch > ofl)))
  expect_equal(value_of(scores, "spr")[1], 0.4)
  # With one fleet, a catch above that of the rate for an SPR leaves less than that SPR.
  expect_equal(value_of(scores, "spr_below_40"), c(0, mean(catch > ofl), 0))
  expect_gt(mean(catch > ofl), 0.1)
})

test_that("states are compared in pairs, under each policy", {
  states <- states_of_nature(noisy, regimes = list(low = recruitment_regimes(0.6), usual = NULL))
  run <- simulate(states, 10, 1, 12, list(light = fixed_rate(0.1), heavy = fixed_rate(0.3)))
  scores <- performance(run, compare = "state", baseline = "regimes usual", quantiles = 0.025)
  landed <- function(state) {
    colMeans(year_by_replicate(catch_series(run), "landed", policy = "heavy", state = state))
  }
  gaps <- landed("regimes low") - landed("regimes usual")
  heavy <- scores[scores$policy == "heavy", ]
  expect_equal(value_of(heavy, "landed", "difference"), c(mean(gaps), 0))
  expect_equal(value_of(heavy, "landed", "difference_se"), c(sd(gaps) / sqrt(10), 0))
  expect_equal(value_of(heavy, "landed", "q025")[1], unname(quantile(landed("regimes low"), 0.025)))
  expect_draws(autoplot(scores))
  expect_refusal(performance(run, compare = "state", baseline = "light"), "regimes low")
  expect_refusal(performance(simulate(noisy, policy = fixed_rate(0)), compare = "state"),
                 "states_of_nature")
})

test_that("the errors of the worst year's risk match its spread among seeds", {
  policies <- list(low = fixed_rate(0.25), high = fixed_rate(0.3))
  repeats <- do.call(rbind, lapply(1:40, function(seed) {
    scores <- performance(simulate(noisy, 200, seed, 9, policies), thresholds = 0.35)
    score_of(scores, "high", "worst_year_below_35")
  }))
  # A standard deviation of 40 values is itself uncertain by 11%.
  expect_each_near(c(sd(repeats$value), sd(repeats$difference)),
                   c(mean(repeats$se), mean(repeats$difference_se)), 0.33)
})

test_that("a stock with no unfished level has no risks", {
  barren <- small_stock(recruitment = mean_recruits(100), biology = data.frame(
    age = 1:8, weight = 1, maturity = 0, natural_mortality = 0.2
  ))
  scores <- performance(simulate(barren, 2, 1, 3, fixed_rate(0.1)))
  expect_identical(unique(scores$value[grepl("below|rebuil|relative|spr", scores$measure)]),
                   NA_real_)
})

test_that("summaries are the same on any threads and workers", {
  skip_if_not_installed("future")
  scored <- function(...) {
    performance(simulate(noisy, 37, 1, 40, fixed_rate(0.25), keep = "summary", thresholds = 0.4,
                         ...))
  }
  alone <- scored(threads = 1)
  expect_identical(scored(threads = 2), alone)
  skip_if_not(future::supportsMulticore())
  previous <- future::plan(future::multicore, workers = 2)
  withr::defer(future::plan(previous))
  expect_identical(scored(threads = 1), alone)
})

test_that("runs of format 1 give the new measures that their series or summaries allow", {
  runs <- readRDS(test_path("fixtures", "format-1", "objects.rds"))$runs
  old <- runs$ages
  again <- suppressMessages(simulate(old$models[[1]], old$nsim, old$seed, old$years, old$policies))
  again <- performance(again, old$summary_years[1]:old$summary_years[2], thresholds = 0.4)
  scores <- performance(old, thresholds = 0.4)
  expect_setequal(setdiff(again$measure, scores$measure), c("spr", "spr_below_35"))
  expect_equal(scores$value, again$value[!startsWith(again$measure, "spr")], tolerance = 1e-7)

  summarised <- performance(runs$summary, thresholds = 0.2)
  expect_true(all(c("below_20", "discards", "directed_landed") %in% summarised$measure))
  expect_false(any(c("below_30", "closed") %in% summarised$measure))
  expect_refusal(performance(runs$summary, thresholds = 0.4), "Simulate again")
  expect_output(print(runs$summary), "below 30% of unfished")
})

test_that("a run prints its means in words, with the unit of spawning output", {
  model <- small_stock(units = c(biomass = "t", numbers = "fish", spawning = "eggs"))
  expect_output(print(simulate(model, years = 2, policy = list(quota = fixed_catch(7)))),
                "quota.*Spawning [a-z]+ \\(eggs\\).*of unfished +0%.*Catch \\(t\\) +7.00")
})
