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

test_that("deducting the whole bycatch limit fishes as if it were all used", {
  tcey <- function(use, deduct) {
    policy <- policy_abm(tcey_spr(0.46), error = perfect_information(),
                         bycatch = halibut_bycatch(use),
                         deduct = deduct)
    managed_values(simulate(halibut_model(), 1, 1, 1, policy), "tcey")
  }
  expect_equal(tcey(0.5, "limit"), tcey(Inf, "use"))
})

test_that("a trigger on one year's recruits, and a rate on released fish, are remarked on", {
  known <- known_recruits(data.frame(year = 1:2, recruits = c(300, 100)))
  expect_message(simulate(small_stock(recruitment = known), 1, 1, 2, policy_abm()), "300 recruits")
  run <- expect_silent(simulate(small_stock(recruitment = known, unfished_year = 2), 1, 1, 2,
                                policy_abm()))
  expect_equal(status_series(run)$unfished,
               rep(sum(equilibrium_distribution(small_stock())$spawning_biomass), 2))
  expect_message(simulate(halibut_model(size_limit = 81.3), 1, 1, 1, policy_abm()), "tcey_spr")
  expect_silent(simulate(halibut_model(size_limit = 81.3), 1, 1, 1, policy_abm(tcey_spr(0.43))))
})
