run <- compared_run()
scores <- performance(run)

test_that("every measure, error and paired difference follows from the series", {
  years <- 2023:2040
  late <- performance(run, years = years, baseline = "halved")
  rows <- late[late$policy == "indexed" & late$measure != "yield_gain", ]
  expect_setequal(c(rows$measure, "yield_gain", "near_ceiling", "overfishing", "catch_limit", "ofl",
                    "abc", "assessment_failed"), measure_catalogue()$measure)
  series <- series_of(run)
  expected <- vapply(vctrs::vec_chop(rows), function(row) {
    values <- from_series(series, "indexed", row$measure, row$area, row$fleet, years)
    gaps <- NA
    if (!row$measure %in% c("at_floor", "at_ceiling")) {
      gaps <- values - from_series(series, "halved", row$measure, row$area, row$fleet, years)
    }
    c(mean(values), sd(values) / sqrt(20), mean(gaps), sd(gaps) / sqrt(20),
      if (grepl("worst", row$measure)) rep(NA, 3) else unname(quantile(values, c(0.5, 0.05, 0.95))))
  }, double(7))
  actual <- unname(t(as.matrix(rows[c(score_columns, "median", "q05", "q95")])))
  expect_identical(is.na(actual), is.na(expected))
  expect_lt(max(abs(actual - expected), na.rm = TRUE), 1e-9)
  # The comparison would be empty for a risk that no replicate met.
  expect_true(all(rows$value[grepl("below|rebuil|directed_c|^at_", rows$measure)] > 0))
})

test_that("years at the floor and ceiling are those in which the limit is there", {
  limits <- year_by_replicate(catch_series(run), "limit", policy = "indexed", area = "bsai",
                              fleet = "psc_trawl") / round_tonnes_to_net_mlb(2805)
  share <- function(measure) score_of(scores, "indexed", measure, "bsai", "psc_trawl")$value
  expect_equal(share("at_floor"), mean(abs(limits - 0.6) < 1e-12))
  expect_equal(share("at_ceiling"), mean(abs(limits - 1.05) < 1e-12))
  expect_equal(nrow(score_of(scores, "static", "at_floor", "bsai", "psc_trawl")), 0)
})

test_that("yield gained is a ratio of paired means, with an error near the jackknife's", {
  change <- function(measure) {
    from_series(run, "halved", measure, NA, NA) - from_series(run, "static", measure, NA, NA)
  }
  gained <- change("directed_catch")
  given_up <- -change("psc_use")
  gain <- score_of(scores, "halved", "yield_gain")
  expect_equal(gain$value, sum(gained) / sum(given_up))
  left_out <- (sum(gained) - gained) / (sum(given_up) - given_up)
  expect_each_near(gain$se, sqrt(19 * mean((left_out - mean(left_out))^2)), 0.05)
  expect_equal(sum(score_of(scores, "halved", "yield_gain", c("bsai", "other"))$value), gain$value)
  expect_identical(score_of(scores, "static", "yield_gain")$value, NA_real_)
})

test_that("no yield gain is given where no bycatch was given up", {
  catches <- function(directed) fixed_catch(c(directed, 1), c("directed", "psc_trawl"))
  same <- performance(simulate(halibut_model(), 5, 1, 5, list(a = catches(2), b = catches(3))))
  expect_identical(score_of(same, "b", "yield_gain")$value, NA_real_)
  expect_equal(score_of(same, "b", "directed_catch")$difference, 2)
  expect_equal(score_of(same, "b", "psc_limit")$value, 2)
})

test_that("standard errors match the spread among seeds", {
  model <- small_stock(recruitment = beverton_holt(100, 0.8, sigma = 0.6, rho = 0.5))
  policies <- list(low = fixed_rate(0.1), high = fixed_rate(0.2))
  repeats <- do.call(rbind, lapply(1:40, function(seed) {
    score_of(performance(simulate(model, 50, seed, 15, policies)), "high", "directed_catch")
  }))
  # A standard deviation of 40 values is itself uncertain by 11%.
  expect_each_near(c(sd(repeats$value), sd(repeats$difference)),
                   c(mean(repeats$se), mean(repeats$difference_se)), 0.33)
})

test_that("a summary gives the same table as the series", {
  expect_identical(performance(compared_run(keep = "summary")), scores)
  late <- compared_run(keep = "summary", summary_years = 2031:2040)
  expect_identical(performance(late), performance(run, years = 2031:2040))
  expect_refusal(performance(late, years = 2021:2040), "summary_years")
})

test_that("each state is scored as if it ran alone", {
  model <- halibut_model(depletion = 0.12, sigma = 0.9)
  states <- states_of_nature(model, growth = list(light = weight_scenario(0.8), same = NULL))
  both <- performance(compared_run(model = states), baseline = "halved")
  expect_named(both, c("policy", "state", names(scores)[-1]))
  expect_identical(as.list(both[both$state == "growth same", -2]),
                   as.list(performance(run, baseline = "halved")))
  expect_output(print(both), "Directed catch.*growth light.*growth same")
})

test_that("one replicate of one year of a plain model has values but no errors", {
  single <- simulate(small_stock(), years = 1, policy = fixed_rate(0.2))
  plain <- performance(single)
  expect_equal(score_of(plain, "fixed_f", "directed_catch")$value, catch_series(single)$catch)
  expect_equal(score_of(plain, "fixed_f", "relative_biomass")$value, 1)
  expect_true(all(is.na(plain$se)))
  expect_false(any(is.nan(as.matrix(plain[score_columns]))))
  expect_false(any(c("psc_use", "yield_gain") %in% plain$measure))
  expect_output(print(plain), "1 replicate over.*directed fleet is line")
})

test_that("fleets take their roles from the policy, their names, or the caller", {
  fleets <- merge(data.frame(fleet = c("Bycatch", "pots", "hooks")),
                  data.frame(age = 1:8, selectivity = 1))
  model <- small_stock(fleets = fleets)
  fixed <- simulate(model, years = 3, policy = fixed_catch(c(1, 2, 4), unique(fleets$fleet)))
  totals <- function(run, ...) {
    scores <- performance(run, ...)
    scores$value[scores$measure %in% c("directed_catch", "psc_use") & is.na(scores$area)]
  }
  expect_equal(suppressMessages(totals(fixed)), c(4, 1))  # hooks comes first by name
  expect_equal(totals(fixed, directed = "hooks", psc = c("pots", "Bycatch")), c(4, 3))
  expect_equal(totals(fixed, psc = "hooks"), c(2, 4))
  expect_equal(totals(fixed, directed = "Bycatch", psc = character()), 1)
  managed <- simulate(model, years = 3, policy = policy_ccc(
    0.1, ceiling = 10, bycatch = data.frame(fleet = "pots", limit = 3), directed = "hooks"
  ))
  expect_equal(totals(managed), c(7, 3))
  expect_refusal(performance(fixed, psc = "nets"), "psc.*one of.*nets")
  expect_refusal(performance(fixed, directed = "pots", psc = "pots"), "leave it out")
})

test_that("a fleet that fishes without a limit leaves the total limit unknown", {
  rates <- performance(simulate(halibut_model(), years = 2, policy = fixed_rate(0.01, "psc_trawl")))
  expect_identical(score_of(rates, "fixed_f", "psc_limit")$value, NA_real_)
})

test_that("bad arguments are refused", {
  expect_refusal(performance(halibut_model()), "run.*simulate")
  expect_refusal(performance(run, baseline = "none"), "baseline.*static")
  expect_refusal(performance(run, years = 1:5), "2021 to 2040")
})

test_that("the coastwide TCEY and its variation are those of the total, in a summary too", {
  policy <- hand_policy(fixed_catch = data.frame(year = rep(1:3, each = 2),
                                                 area = c("bsai", "other"),
                                                 catch = c(50, 50, 70, 30, 40, 110)))
  for (keep in c("series", "summary")) {
    found <- performance(simulate(hand_stock(), 2, 1, 3, policy, keep = keep))
    expect_equal(score_of(found, "abm", "tcey")$value, 350 / 3)
    expect_equal(score_of(found, "abm", "tcey_variation")$value, 50 / 250)
  }
})

test_that("a replicate counts as rebuilt from the first year in which it is", {
  years <- 2023:2040
  chances <- performance(run, years, "halved", thresholds = c(0.25, 0.3), by_year = TRUE)
  expect_named(chances, c("policy", "measure", "year", score_columns))
  status <- status_series(run)
  above <- function(policy, unfished, threshold) {
    status$ratio <- status$spawning_biomass / status[[unfished]]
    year_by_replicate(status, "ratio", policy = policy, year = years) >= threshold
  }
  for (measure in c("rebuilt_25", "rebuilt_30", "dynamic_rebuilt_30")) {
    rebuilt <- function(policy) {
      unname(apply(above(policy, sub("rebuilt.*", "unfished", measure),
                         as.numeric(sub(".*_", "", measure)) / 100), 2, cummax))
    }
    rows <- chances[chances$policy == "static" & chances$measure == measure, ]
    expect_equal(rows$year, years)
    expect_equal(rows$value, rowMeans(rebuilt("static")))
    expect_equal(rows$se, apply(rebuilt("static"), 1, sd) / sqrt(20))
    expect_equal(rows$difference, rowMeans(rebuilt("static") - rebuilt("halved")))
  }
  # Some replicates fall below again, or this would not test that they stay counted.
  expect_true(any(diff(above("static", "unfished", 0.3)) < 0))
  summarised <- compared_run(keep = "summary", summary_years = years, thresholds = c(0.25, 0.3))
  expect_equal(performance(summarised, baseline = "halved", by_year = TRUE), chances)
  expect_same_values(plotted(autoplot(chances), "GeomLine")[[1]]$y, chances$value)
  expect_refusal(performance(run, by_year = 2030), "by_year")
  expect_refusal(performance(run, by_year = TRUE, quantiles = 0.1), "quantiles")
})

test_that("T-min is the year in which a count by hand first reaches the target", {
  weight <- 1:8
  spawning <- weight * c(0, 0, 0.5, rep(1, 5))
  unfished <- 100 * exp(-0.2 * 0:7) / c(rep(1, 7), 1 - exp(-0.2))
  model <- small_stock(combined_sexes = TRUE, recruitment = beverton_holt(100, 0.5, lag = 1),
                       initial = data.frame(age = 1:8, numbers = 0.05 * unfished))
  numbers <- 0.05 * unfished
  year <- 2025
  while ((status <- sum(numbers * spawning) / sum(unfished * spawning)) < 0.4) {
    alive <- numbers * exp(-0.2)
    numbers <- c(100 * 2 * status / (0.5 + 1.5 * status), alive[1:6], sum(alive[7:8]))
    year <- year + 1
  }
  chances <- performance(simulate(model, 1, 1, 2025:2064, fixed_rate(0)), thresholds = 0.4,
                         by_year = TRUE)
  expect_gt(year, 2030)
  expect_equal(chances$value[chances$measure == "rebuilt_40"], as.double(2025:2064 >= year))
})

test_that("a yield gain is given only where the policies differ in bycatch alone", {
  halved <- psc_static(scale = 0.5)
  policies <- list(base = policy_abm(), limit = policy_abm(psc = halved),
                   demand = policy_abm(bycatch = halibut_bycatch(use = 0.5)),
                   rate = policy_abm(tcey_harvest_rate(0.3), halved),
                   late = policy_abm(psc = halved, every = 3),
                   deducted = policy_abm(psc = halved, bycatch = halibut_bycatch(deducted = 1)))
  scores <- performance(simulate(halibut_model(), 10, 1, 15, policies))
  gains <- scores[scores$measure == "yield_gain" & is.na(scores$area), ]
  expect_equal(gains$policy[!is.na(gains$value)], c("limit", "demand"))
})
