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

test_that("a rule whose arguments are the wrong way round is refused", {
  expect_error(policy_abm(function(observed, year) data.frame(tcey = 30)), "by position",
               class = "halibut_error")
})
