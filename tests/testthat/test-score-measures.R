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
  cells <- plotted(autoplot(subset(scores, measure == "spr")), "GeomText")[[1]]
  expect_equal(nrow(cells), sum(scores$measure == "spr"))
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

test_that("variation over one year is undefined", {
  scores <- performance(simulate(halibut_model(), 2, 1, 3, policy_abm()), years = 3)
  expect_identical(unique(scores$value[scores$measure == "directed_variation"]), NA_real_)
})

test_that("each measure's row is sound, and the help lists it", {
  expect_true(all(measure_kinds$shown %in% c("brief", "main", "more")))
  expect_true(all(measure_kinds$place %in%
                    c("total", "stock", "areas", "directed", "shared", "each")))
  expect_true(all(measure_kinds$of_directed %in% c(NA, measure_kinds$measure)))
  help <- paste(tools::Rd_db("halibut")[["performance.Rd"]], collapse = "")
  names <- sub("#", "3", sub("^dynamic_", "", measure_kinds$measure))
  expect_equal(Filter(function(name) !grepl(name, help, fixed = TRUE), names), character())
})

test_that("a rule with no trigger or no ceiling is not scored against one", {
  policies <- list(
    fixed = policy_abm(30, psc = psc_index(c(setline = 1), ceiling = Inf)), ccc = policy_ccc(0.2),
    rule = policy_control_rule(0.4, 0, 0, relative_f = c(directed = 1)),
    guarded = policy_abm(tcey_harvest_rate(trigger = 0.9))
  )
  scores <- tibble::as_tibble(performance(simulate(halibut_model(sigma = 0), 2, 1, 3, policies)))
  expect_equal(scores$value[scores$measure == "below_trigger"], c(NA, NA, NA, 1))
  expect_equal(scores$value[scores$measure == "at_ceiling" & scores$area %in% "bsai"],
               c(NA_real_, NA))
})
