first_year_of <- function(policy, model = hand_stock()) simulate(model, years = 1, policy = policy)

test_that("without error, two years of limits are those worked out by hand", {
  policy <- hand_policy(tcey_harvest_rate(0.2), psc_index(c(setline = 1)),
                        other_removals = data.frame(fleet = "sport", area = "other", catch = 25))
  run <- simulate(hand_stock(), years = 2, policy = policy)
  # Year 1: the TCEYs are 0.15 * 600 and 0.2 * 1400. Trawlers take their limit of 30 and longliners
  # their demand of 6. That leaves (600 - 90) * 0.8 + 300 = 708 and (1400 - 280) * 0.8 + 700 = 1596,
  # so the BSAI's index is 1.18. Year 2 makes room for last year's use.
  expect_equal(managed_values(run, "tcey"), c(90, 280, 106.2, 319.2))
  expect_equal(fleet_values(run, "limit"), c(54, 255, 70.2, 294.2))
  expect_equal(fleet_values(run, "catch"), fleet_values(run, "limit"))
  expect_equal(fleet_values(run, "limit", "psc_trawl", "bsai"), c(30, 35.4))
  expect_equal(fleet_values(run, "catch", "psc_trawl", "bsai"), c(30, 35.4))
  expect_equal(fleet_values(run, "limit", "psc_longline", "bsai"), c(12, 14.16))
  expect_equal(fleet_values(run, "catch", "psc_longline", "bsai"), c(6, 7.08))
  expect_equal(fleet_values(run, "catch", "sport"), c(0, 25, 0, 25))
  expect_equal(managed_values(run, "effort_forgone"), c(0.25, 0, 0.25, 0))
  expect_equal(managed_values(run, "limit_binds"), c(1, 0, 1, 0))
  expect_equal(managed_values(run, "setline_coastwide"), c(1, 2304 / 2000))
})

test_that("the 30:20 ramp, fixed shares and the deduction of whole limits act as stated", {
  tcey <- function(scale, ...) {
    run <- first_year_of(hand_policy(tcey_harvest_rate(0.2), ...), hand_stock(scale))
    managed_values(run, "tcey")
  }
  expect_equal(tcey(25 / 40), 0.5 * 25 / 40 * c(90, 280))
  expect_equal(tcey(19 / 40), c(0, 0))
  expect_equal(tcey(1, shares = c(other = 0.5, bsai = 0.5), relative_rate = c(bsai = 1)),
               c(200, 200))
  run <- first_year_of(hand_policy(tcey_harvest_rate(0.2), deduct = "limit"))
  expect_equal(fleet_values(run, "limit"), c(48, 280))
  run <- first_year_of(hand_policy(tcey_harvest_rate(0.2),
                                   bycatch = transform(hand_bycatch, deducted = c(0.5, 1))))
  expect_equal(fleet_values(run, "limit"), c(69, 280))
  expect_equal(fleet_values(run, "catch", "psc_trawl", "bsai"), 30)
})

test_that("bycatch beyond the TCEY closes the directed fishery and no other", {
  run <- first_year_of(hand_policy(tcey_harvest_rate(0.02)))
  expect_equal(fleet_values(run, "limit"), c(0, 28))
  expect_equal(fleet_values(run, "catch", "psc_trawl", "bsai"), 30)
})

test_that("a fitted line sets the TCEY", {
  history <- data.frame(spawning_biomass = c(500, 800, 1500), tcey = c(120, 200, 310))
  run <- first_year_of(hand_policy(tcey_line(history)))
  line <- stats::lm(tcey ~ spawning_biomass, history)
  expect_equal(sum(managed_values(run, "tcey")),
               unname(stats::predict(line, data.frame(spawning_biomass = 1000))))
  expect_refusal(tcey_line(history[c(1, 1), ]), "two different biomasses")
})

test_that("the SPR rule finds the rate whose SPR is the target", {
  # With one age, SPR = 0.2 / (1 - 0.8 (1 - u)), which is 0.5 at u = 0.25.
  run <- first_year_of(hand_policy(tcey_spr(0.5), relative_rate = c(bsai = 1)))
  expect_equal(managed_values(run, "tcey"), 0.25 * c(600, 1400))

  model <- halibut_model(sigma = 0, steepness = 1)
  run <- simulate(model, years = 300, policy = policy_abm(tcey_spr(0.46),
                                                          error = perfect_information()))
  expect_equal(utils::tail(status_series(run)$spawning_biomass, 1) / 505, 0.46, tolerance = 1e-6)
})

test_that("a constant harvest rate settles at its equilibrium", {
  model <- small_stock(timing = "start")
  survival <- exp(-0.2) * (1 - 0.15 * model$fleets$selectivity)
  per_recruit <- function(survival) {
    numbers <- cumprod(c(0.5, survival[-8])) / c(rep(1, 7), 1 - survival[8])
    sum(numbers * model$biology$weight * model$biology$maturity)
  }
  fished <- per_recruit(survival)
  recruits <- 100 * (3.2 * fished - 0.2 * per_recruit(rep(exp(-0.2), 8))) / (3 * fished)
  policies <- list(ccc = policy_ccc(0.15),
                   abm = hand_policy(tcey_harvest_rate(0.15, 0, 0), bycatch = NULL))
  stock <- stock_series(simulate(model, years = 400, policy = policies))
  expect_equal(stock$spawning_biomass[stock$year == 400], rep(recruits * fished, 2))
})

test_that("smoothing takes its share of each change", {
  limits <- function(smoothing) {
    fleet_values(first_year_of(hand_policy(tcey_harvest_rate(0.2), smoothing = smoothing)), "limit")
  }
  previous <- c(bsai = 24, other = 400)  # the rule alone gives 54 and 280
  expect_equal(limits(smooth_changes(previous = previous)), c(34, 340))
  expect_equal(limits(smooth_changes(down = 1, previous = previous)), c(34, 280))
  expect_equal(limits(cap_changes(0.15, previous = previous)), c(27.6, 340))
  expect_equal(limits(smooth_changes(on = "tcey", previous = previous)), c(46 - 36, 340))
  expect_equal(limits(cap_changes(0.15, previous = c(bsai = 0, other = 0))), c(54, 280))
  expect_equal(limits(smooth_changes()), c(54, 280))

  run <- simulate(halibut_model(), 1, 1, 30, policy_abm(smoothing = cap_changes(0.05)))
  limit <- fleet_values(run, "limit", area = "other")
  expect_equal(max(abs(diff(limit) / limit[-30])), 0.05)
})

test_that("PSC rules follow the indices, between floor and ceiling", {
  trawl_run <- function(rule, setline, trawl) {
    first_year_of(hand_policy(psc = list(psc_trawl = rule),
                              surveys = survey_design(first_index = c(setline, trawl))))
  }
  limit <- function(...) fleet_values(trawl_run(...), "limit", "psc_trawl", "bsai")
  both <- psc_index(c(setline = 0.5, trawl = 1))
  expect_equal(limit(both, 0.8, 1.2), 30 * 0.9 * 1.2)
  expect_equal(limit(both, 0.2, 0.2), 20)
  expect_equal(limit(both, 3, 3), 40)
  expect_equal(managed_values(trawl_run(both, 0.2, 0.2), "at_floor"), 1)
  expect_equal(managed_values(trawl_run(both, 3, 3), "at_ceiling"), 1)
  expect_equal(limit(psc_index(c(setline = 9, trawl = 9)), 0.1, 0.1), 20)
  expect_equal(limit(psc_index(c(trawl = 1), scale = 0.5), 1, 3), 20)
  expect_equal(limit(psc_static(scale = 0.5), 2, 2), 15)

  steps <- psc_table(data.frame(setline = c(0, 1, 0, 1), trawl = c(0, 0, 0.7, 0.7), limit = 1:4))
  expect_equal(c(limit(steps, 0.9, 0.6), limit(steps, 1, 0.6), limit(steps, 0.1, 0.7),
                 limit(steps, 5, 5)), 1:4)
})

test_that("the default limits are those of 2016", {
  catches <- catch_series(simulate(halibut_model(), seed = 1, years = 1, policy = policy_abm()))
  net_mlb <- c(1745 + 745 + 315, 710) * 2204.62262 * 0.75 / 1e6
  expect_equal(catches$limit[catches$area == "bsai" & catches$fleet != "directed"], net_mlb)
})

test_that("the CCC rule has its ceiling, threshold and limit", {
  caught <- function(...) sum(fleet_values(first_year_of(policy_ccc(0.2, ...)), "catch"))
  expect_equal(caught(), 400)
  expect_equal(caught(ceiling = 250), 250)
  expect_equal(caught(limit = 800), 200)
  expect_equal(caught(limit = 1001), 0)
  # Bycatch of 36 is more than the BSAI's 30% of this ceiling.
  expect_equal(caught(ceiling = 50, bycatch = hand_bycatch), 14)
})

test_that("the assessment has its bias, lag, spread and autocorrelation", {
  estimates <- function(error, nsim) {
    run <- simulate(hand_stock(), nsim, 1, 10, hand_policy(error = only_error(assessment = error)))
    list(seen = managed_values(run, "estimated_spawning_biomass"),
         true = status_series(run)$spawning_biomass)
  }
  late <- estimates(error_source(bias = 0.2, lag = 2), 1)
  expect_equal(late$seen, 1.2 * late$true[c(1, 1, 1:8)])
  ratio <- with(estimates(error_source(cv = 0.2, rho = 0.6), 3000), matrix(seen / true, 10))
  expect_equal(mean(ratio), 1, tolerance = 0.008)
  expect_equal(stats::sd(ratio), 0.2, tolerance = 0.03)
  expect_equal(stats::cor(c(log(ratio[-1, ])), c(log(ratio[-10, ]))), 0.6, tolerance = 0.03)
})

test_that("surveys and implementation have their own, independent errors", {
  error <- only_error(setline = error_source(0.1), trawl = error_source(0.3),
                      implementation = error_source(0.05, bias = -0.1))
  run <- simulate(hand_stock(), 5000, 1, 1, hand_policy(error = error))
  draws <- cbind(t(matrix(managed_values(run, "setline_index"), 2)),
                 managed_values(run, "trawl_index"),
                 t(matrix(fleet_values(run, "catch") / fleet_values(run, "limit"), 2)) / 0.9)
  expect_each_near(colMeans(draws), rep(1, 5), 0.015)
  expect_each_near(apply(draws, 2, stats::sd), c(0.1, 0.1, 0.3, 0.05, 0.05), 0.05)
  expect_lt(max(abs(stats::cor(draws) - diag(5))), 0.05)
})

test_that("a policy that does not fit its model says why", {
  expect_refusal(simulate(hare_model(), policy = policy_abm()), "bycatch = NULL")
  expect_equal(catch_series(simulate(small_stock(), 1, 1, 3, policy_abm())),
               catch_series(simulate(small_stock(), 1, 1, 3, policy_abm(bycatch = NULL))))
  expect_refusal(first_year_of(hand_policy(shares = c(bsai = 1))), "lacks area")
  expect_refusal(first_year_of(hand_policy(psc = psc_static(10))), "one limit for the fleets")
  expect_refusal(first_year_of(hand_policy(directed = "psc_trawl")), "two roles")
  expect_refusal(psc_index(c(acoustic = 1)), "names\\(slopes\\)")
  expect_refusal(psc_table(data.frame(setline = c(0, 1, 1), trawl = c(0, 0, 1), limit = 1)),
                 "no row for trawl 1, setline 0")
})
