test_that("the default limits are those of 2016", {
  catches <- catch_series(simulate(halibut_model(), seed = 1, years = 1, policy = policy_abm()))
  net_mlb <- c(1745 + 745 + 315, 710) * 2204.62262 * 0.75 / 1e6
  expect_equal(catches$limit[catches$area == "bsai" & catches$fleet != "directed"], net_mlb)
})

test_that("an idle fleet does not change the draws of the others", {
  catches <- function(idle, name) {
    fleets <- data.frame(fleet = c("directed", name, idle), selectivity = 1)
    policy <- policy_abm(bycatch = data.frame(fleet = name, limit = 50, demand = 10))
    fleet_values(simulate(small_stock(fleets = fleets), 2, 1, 4, policy), "catch", name, "all")
  }
  for (name in c("psc_trawl", "pots")) expect_equal(catches("a_survey", name), catches(NULL, name))
})

test_that("a stored policy with the old default bycatch runs on a one-fleet model", {
  run <- function(bycatch) {
    catch_series(simulate(small_stock(), 1, 1, 3, policy_abm(bycatch = bycatch)))
  }
  expect_identical(run(halibut_bycatch(deducted = 1)), run(NULL))
})

test_that("after a past, the first year makes room for the last past year's bycatch", {
  limit_after <- function(taken) {
    past <- data.frame(year = 1, fleet = "psc_trawl", area = "bsai", catch = taken)
    policy <- hand_policy(200, bycatch = hand_bycatch[1, ], tcey_shares = c(bsai = 0.5))
    fleet_values(first_year_of(policy, update(hand_stock(), past_fishing = past)), "limit",
                 area = "bsai")
  }
  expect_equal(limit_after(12), 100 - 12)
  expect_equal(limit_after(45), 100 - 30)
})

test_that("the halibut limits are not taken in silence for another unit", {
  in_unit <- function(unit) update(halibut_model(), units = c(biomass = unit, numbers = "fish"))
  expect_warning(preset_run(policy_abm(), in_unit("t")), "net Mlb", class = "halibut_warning")
  expect_silent(preset_run(policy_abm(), in_unit("million pounds")))
  halved <- transform(halibut_bycatch(), limit = limit / 2)
  expect_silent(preset_run(policy_abm(bycatch = halved), in_unit("t")))
  table <- list(psc_trawl = psc_amendment_123()[[1]])
  expect_warning(preset_run(policy_abm(bycatch = halved, psc = table), in_unit("t")), "net Mlb")
})

test_that("a pool has one limit, one index and one stop, as in plain R", {
  withr::local_seed(1)
  reached <- 0
  for (case in 1:12) {
    shares <- stats::setNames(proportions(stats::runif(4, 0.2, 1)), letters[1:4])
    model <- coast_stock(shares, sigma = 0.8, share_sigma = 1)
    rows <- data.frame(fleet = "trawl", area = letters[1:3], limit = stats::runif(3, 1, 4),
                       demand = stats::runif(3, 1, 4), deducted = stats::runif(3), pool = "one")
    start <- if (case %% 2 == 0) 7
    policy <- coast_policy(
      60, psc_index(c(setline = 1, trawl = 0.5), start, 0.1, Inf), bycatch = rows,
      psc_area = rows$area, shares = shares,
      surveys = survey_design(trawl = "pot", trawl_area = c("b", "d"), trawl_max_age = 3)
    )
    run <- without_capped(simulate(model, 1, case, 8, policy, keep = "ages"))
    biomass <- array(numbers_at_age(run)$numbers * 1:8, c(8, 4, 8))
    seen <- function(age_50, ages = 1:8) {
      colSums(biomass * stats::plogis(1:8 - age_50) * 1:8 %in% ages)
    }
    index <- function(by_area) colSums(by_area) / sum(by_area[, 1])
    trawl <- index(seen(2, 1:3)[c(2, 4), ])
    limit <- (start %||% sum(rows$limit)) * pmax(0.1, index(seen(5)[1:3, ]) * (0.5 + 0.5 * trawl))
    demand <- rows$demand * seen(1)[1:3, ] / seen(1)[1:3, 1]
    taken <- demand * rep(pmin(1, limit / colSums(demand)), each = 3)
    expect_equal(managed_values(run, "trawl_index"), trawl)
    expect_equal(colSums(matrix(fleet_values(run, "limit", "trawl", rows$area), 3)), limit)
    expect_equal(fleet_values(run, "catch", "trawl", rows$area), c(taken))
    expect_equal(managed_values(run, "effort_forgone"), c(1 - taken / demand))
    last <- cbind(rows$demand, taken[, -8])
    expected <- last * rep(pmin(1, limit / colSums(last)), each = 3)
    expect_equal(fleet_values(run, "limit", "directed", rows$area),
                 c(pmax(0, 60 * shares[1:3] - rows$deducted * expected)), ignore_attr = TRUE)
    reached <- reached + sum(colSums(demand) > limit)
  }
  expect_gt(reached, 20)
  expect_lt(reached, 76)
})

test_that("a limit without an area counts once in a pool, and limits by area add up", {
  rows <- data.frame(fleet = "trawl", area = c("a", "b", "c"), limit = c(1, 3, 5),
                     pool = c("x", "x", NA))
  limits <- function(psc) {
    policy <- coast_policy(30, psc, bycatch = rows, psc_area = rows$area)
    run <- suppressMessages(simulate(coast_stock(c(a = 0.3, b = 0.3, c = 0.4)), 1, 1, 1, policy))
    fleet_values(run, "catch", "trawl", rows$area)
  }
  once <- list(2, data.frame(year = 1, limit = 2), function(year, observed) data.frame(limit = 2),
               psc_table(data.frame(setline = 0, limit = 2)))
  for (psc in once) expect_equal(limits(psc), c(0.5, 1.5, 2))
  by_area <- data.frame(area = rows$area, limit = c(2, 1, 4))
  expect_equal(limits(cbind(by_area, year = 1)), by_area$limit)
  expect_equal(limits(function(year, observed) by_area), by_area$limit)
  expect_equal(limits(psc_static(scale = 0.5)), rows$limit / 2)
})

test_that("a pool must be whole under its rule, and alike in having a demand", {
  rows <- data.frame(fleet = "trawl", area = c("a", "b"), limit = 1, pool = "x")
  expect_refusal(coast_policy(bycatch = cbind(rows, demand = c(1, Inf))), "Rows 1 and 2")
  expect_refusal(simulate(coast_stock(c(a = 0.5, b = 0.5)), years = 1,
                          policy = coast_policy(psc = 2, bycatch = rows, psc_area = "a")),
                 "only partly in `psc_area`, which lacks \"b\"")
})
