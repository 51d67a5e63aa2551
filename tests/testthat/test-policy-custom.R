two_areas <- halibut_model()

rule_giving <- function(edit) {
  policy_custom(function(year, observed) {
    limits <- data.frame(observed[c("replicate", "area")], fleet = "directed", catch = 1)
    if (year == 2021) edit(limits) else limits
  })
}

run_rule <- function(policy) simulate(two_areas, 4, 1, 2020:2022, policy)

test_that("a rule in R matches its compiled twin, errors and all", {
  bycatch <- data.frame(fleet = "psc_trawl", area = "bsai", limit = 3)
  shares <- c(bsai = 0.25, other = 0.75)
  compiled <- policy_abm(psc = psc_index(c(setline = 0.5, trawl = 1)), bycatch = bycatch,
                         shares = shares, deduct = "limit")
  written <- policy_custom(error = management_error(), function(year, observed) {
    total <- function(values) stats::ave(values, observed$replicate, FUN = sum)
    ramp <- pmin(1, pmax(0, (total(observed$spawning_biomass) / 505 - 0.2) / 0.1))
    in_bsai <- observed$area == "bsai"
    tcey <- 0.215 * ramp * total(observed$exploitable_biomass) * unname(shares[observed$area]) *
      ifelse(in_bsai, 0.75, 1)
    psc <- 3 * (0.5 + 0.5 * observed$setline_index) * observed$trawl_index
    psc <- in_bsai * pmin(4, pmax(2, psc))
    keys <- observed[c("replicate", "area")]
    rbind(data.frame(keys, fleet = "directed", catch = pmax(0, tcey - psc)),
          data.frame(keys, fleet = "psc_trawl", catch = psc))
  })
  run <- simulate(two_areas, 20, 1, 40, list(compiled = compiled, written = written))
  catches <- split(catch_series(run), ~policy)
  expect_equal(catches$written$catch, catches$compiled$catch, tolerance = 1e-9)
  expect_gt(sum(managed_values(run, "below_trigger")), 0)
})

test_that("the rule is called once a year, with every replicate and area", {
  seen <- list()
  run <- run_rule(policy_custom(function(year, observed) {
    seen[[as.character(year)]] <<- observed
    data.frame(fleet = "directed", catch = 2)
  }))
  expect_named(seen, c("2020", "2021", "2022"))
  stock <- stock_series(run)
  columns <- c("replicate", "area", "spawning_biomass")
  expect_equal(seen[["2022"]][columns], stock[stock$year == 2022, columns])
  expect_equal(fleet_values(run, "catch"), rep(2, 24))
})

test_that("results do not depend on the blocks in which a rule is asked", {
  by_replicate <- policy_custom(function(year, observed) {
    data.frame(replicate = observed$replicate, fleet = "line", catch = observed$replicate / 100)
  })
  catches <- catch_series(simulate(small_stock(), 5003, 1, 2, by_replicate))
  expect_equal(catches$catch, catches$replicate / 100)
})

test_that("a bad value names its year, replicate and fleet", {
  for (value in list(NA, NaN, Inf, -1)) {
    policy <- rule_giving(function(limits) transform(limits, catch = replace(catch, 5, value)))
    expect_refusal(run_rule(policy), "year 2021.*replicate 3, area bsai, fleet directed")
  }
  refused <- function(edit, pattern) expect_refusal(run_rule(rule_giving(edit)), pattern)
  refused(function(limits) transform(limits, catch = "1"), "year 2021.*catch of")
  refused(function(limits) transform(limits, fleet = "pots"), "unknown fleet.*pots")
  refused(function(limits) limits[c(1:8, 8), ], "two rows for replicate 4")
  refused(function(limits) limits[-3, ], "no row for replicate 2, area bsai")
  refused(function(limits) NULL, "rule\\(2021, observed\\).*data frame")
  refused(function(limits) stop("no such survey"), "failed in year 2021.*no such survey")
  expect_refusal(policy_custom(function(year) 1), "function of")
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
