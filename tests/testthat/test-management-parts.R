preset_run <- function(policy, model = halibut_model(), nsim = 4, years = 8) {
  simulate(model, nsim, 1, years, policy)
}

by_replicate <- function(values, observed, f = sum) c(tapply(values, observed$replicate, f))

test_that("a TCEY rule and a bycatch rule written in R match their compiled twins", {
  tcey <- function(year, observed) {
    status <- by_replicate(observed$spawning_biomass / observed$dynamic_unfished, observed)
    rate <- by_replicate(observed$stock_share * c(0.75, 1), observed)
    data.frame(replicate = unique(observed$replicate),
               tcey = 0.2 * rate * pmin(1, pmax(0, (status - 0.2) / 0.3)) *
                 by_replicate(observed$exploitable_biomass, observed))
  }
  psc <- function(year, observed) {
    bsai <- observed[observed$area == "bsai", ]
    data.frame(replicate = bsai$replicate, fleet = "psc_trawl",
               limit = 3 * pmin(4 / 3, pmax(2 / 3, bsai$trawl_index)))
  }
  slow <- list(every = 3, smoothing = cap_changes(0.1, "tcey"), deduct = "limit")
  for (case in list(list(), slow)) {
    run <- function(...) catch_series(preset_run(do.call(policy_abm, c(list(...), case))))
    compiled <- run(tcey_harvest_rate(0.2, 0.5, 0.2, "dynamic"),
                    list(psc_trawl = psc_index(c(trawl = 1), start = 3)))
    expect_equal(run(tcey, psc), compiled, tolerance = 1e-9)
    expect_equal(run(tcey, list(psc_trawl = psc)), compiled, tolerance = 1e-9)
  }
})

test_that("numbers and tables set the TCEY and bycatch limits", {
  run <- preset_run(nsim = 1, years = 4, policy_abm(
    data.frame(year = c(1, 3), tcey = c(30, 40)), psc_area = c("bsai", "other"),
    psc = list(psc_trawl = data.frame(year = 1:2, area = "other", limit = 1:2),
               psc_longline = psc_static(scale = 0.5))
  ))
  limits <- halibut_bycatch()$limit
  expect_equal(colSums(matrix(managed_values(run, "tcey"), 2)), c(30, 30, 40, 40))
  expect_equal(fleet_values(run, "limit", "psc_trawl"), c(rbind(limits[1], c(1, 2, 2, 2))))
  expect_equal(fleet_values(run, "limit", "psc_longline"), rep(limits[c(2, 4)] / 2, 4))
  run <- preset_run(policy_abm(35, c(psc_trawl = 2)), nsim = 1)
  expect_equal(sum(managed_values(run, "tcey")), 8 * 35)
  expect_equal(fleet_values(run, "limit", "psc_trawl", "bsai"), rep(2, 8))
  expect_error(preset_run(policy_abm(psc = 2)), "one limit for the fleets", class = "halibut_error")
})

test_that("rules see last year's catch and their own past", {
  seen <- NULL
  rule <- function(year, observed, past) {
    seen <<- list(observed = observed, past = past)
    data.frame(tcey = 30 + year)
  }
  model <- update(halibut_model(), past_fishing = data.frame(year = 0, fleet = "directed",
                                                             area = c("bsai", "other"),
                                                             catch = c(2, 20)))
  run <- preset_run(policy_abm(rule), model, nsim = 2, years = 3)
  catches <- stats::aggregate(catch ~ area + replicate + year, catch_series(run), sum)
  expect_equal(seen$observed$last_catch, catches$catch[catches$year == 2])
  expect_equal(seen$past$year, rep(1:2, each = 4))
  expect_equal(seen$past$last_catch, c(2, 20, 2, 20, catches$catch[catches$year == 1]))
  expect_equal(sum(seen$observed$last_limit), 2 * 32)
  preset_run(policy_abm(rule), years = 1)
  expect_equal(nrow(seen$past), 0)
  expect_true(all(is.na(seen$observed$last_catch)))
})

test_that("a custom rule may give a rate for one fleet and a catch for another", {
  rule <- function(year, observed) {
    data.frame(area = "other", fleet = c("directed", "psc_trawl", "psc_longline"),
               f = c(0.2, NA, 0),
               catch = c(NA, 2, NA))
  }
  run <- preset_run(policy_custom(rule), nsim = 1)
  expect_equal(fleet_values(run, "fishing_mortality", area = "other"), rep(0.2, 8))
  expect_equal(fleet_values(run, "catch", "psc_trawl", "other"), rep(2, 8))
})

test_that("a bad value from a rule names the year", {
  refused <- function(policy, text) expect_error(preset_run(policy), text, class = "halibut_error")
  refused(policy_abm(function(year, observed) data.frame(tcey = 3 - year)), "year 4.*tcey of -1")
  refused(policy_abm(function(year, observed) data.frame(replicate = 1, tcey = 3)),
          "no row.*replicate 2")
  refused(policy_abm(function(year, observed) data.frame(observed, tcey = 3)), "coastwide")
  refused(policy_abm(psc = function(year, observed) data.frame(fleet = "directed", limit = 1)),
          "year 1.*unknown fleet")
  refused(policy_custom(function(year, observed) {
    data.frame(fleet = "psc_trawl", f = 1, catch = 1)[, , drop = FALSE]
  }), "both") |> suppressMessages()
})

test_that("the last TCEY stands between assessments, on the same random numbers", {
  yearly <- preset_run(policy_abm(), nsim = 1)
  run <- preset_run(policy_abm(every = 3), nsim = 1)
  tcey <- matrix(managed_values(run, "tcey"), 2)
  expect_identical(tcey, tcey[, c(1, 1, 1, 4, 4, 4, 7, 7)])
  error <- function(run) {
    managed_values(run, "estimated_spawning_biomass") / status_series(run)$spawning_biomass
  }
  expect_equal(error(run)[c(1, 4, 7)], error(yearly)[c(1, 4, 7)])
})

test_that("shares may be fixed for one area, and the directed limit shared among fleets", {
  hand_run <- function(...) simulate(hand_stock(2), 1, 1, 1, hand_policy(...))
  expect_equal(managed_values(hand_run(100, tcey_shares = c(bsai = 0.19)), "tcey"), c(19, 81))
  expect_equal(managed_values(hand_run(100, shares = c(bsai = 0.4)), "tcey"), c(100, 200) / 3)
  run <- hand_run(200, tcey_shares = c(other = 0.5),
                  directed_shares = data.frame(fleet = "sport", area = "other", share = 0.26))
  expect_equal(fleet_values(run, "catch"), c(100 - 36, 74))
  expect_equal(fleet_values(run, "catch", "sport"), c(0, 26))
  expect_error(hand_run(shares = c(bsai = 0.4, other = 0.4)), "sum to 1", class = "halibut_error")
  expect_error(hand_run(directed_shares = c(psc_trawl = 0.1)), "two roles", class = "halibut_error")
})

test_that("a survey may have a selectivity of its own", {
  model <- halibut_model()
  trawl <- subset(model_schedules(model)$fleets, fleet == "psc_trawl" & area == "bsai")
  run <- function(gear) {
    management_series(preset_run(policy_abm(surveys = survey_design(gear)), model))
  }
  expect_equal(run(trawl[c("sex", "age", "selectivity")]), run("psc_trawl"))
})

test_that("tcey_spr() leaves its SPR on random stocks, under every way of sharing", {
  for (seed in 1:30) {
    stock <- real_stock(seed)
    others <- stock$fleets[-1]
    shared <- seed %% 2 == 0 && length(others) > 0
    policy <- policy_abm(
      tcey_spr(0.7, 0, 0), error = perfect_information(), deduct = "limit",
      directed_shares = if (shared) stats::setNames(0.3, others[1]),
      bycatch = if (length(others) > shared) data.frame(fleet = utils::tail(others, 1), area = "a",
                                                        limit = 8),
      relative_rate = c(a = c(1, 0.02)[1 + (seed %% 3 == 0)])
    )
    run <- suppressWarnings(simulate(real_model(stock, sigma = 0.3), 2, 1, 6, policy),
                            classes = "halibut_capped")
    rates <- subset(catch_series(run), replicate == 2 & year == 6)$fishing_mortality
    expect_equal(real_spr(stock, stock$periods[[2]], t(matrix(rates, length(stock$fleets)))), 0.7,
                 tolerance = 1e-8)
    expect_each_near(status_series(run)$spr, rep(0.7, 12), 1e-8)
  }
})

test_that("tcey_spr() allows for a fleet at its cap, and for bycatch beyond the target", {
  policy <- policy_abm(tcey_spr(0.43, 0, 0), error = perfect_information(), bycatch = NULL,
                       tcey_shares = c(bsai = 0.7))
  expect_warning(run <- simulate(halibut_model(), 1, 1, 3, policy, max_f = 0.5),
                 class = "halibut_capped")
  expect_each_near(status_series(run)$spr, rep(0.43, 3), 1e-8)
  expect_equal(managed_values(preset_run(policy_abm(tcey_spr(0.99)), nsim = 1), "tcey"), rep(0, 16))
})

test_that("a rule whose arguments are the wrong way round is refused", {
  expect_error(policy_abm(function(observed, year) data.frame(tcey = 30)), "by position",
               class = "halibut_error")
})
