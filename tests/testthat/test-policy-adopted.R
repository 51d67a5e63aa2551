tceys <- function(run) matrix(managed_values(run, "tcey"), 2)

adopted_run <- function(..., years = 3, model = hand_stock()) {
  simulate(model, 1, 1, years, hand_policy(tcey_harvest_rate(0.2), ...))
}

test_that("an adopted TCEY is shared and deducted from as any other, for its own year only", {
  # The areas' rates of 0.15 and 0.2 give shares of 90 : 280. The BSAI's bycatch is 36.
  run <- adopted_run(fixed_catch = 185, years = 2)
  expect_equal(tceys(run)[, 1], c(45, 140))
  expect_equal(fleet_values(run, "catch")[1:2], c(9, 140))
  expect_equal(tceys(run)[, 2], c(0.15, 0.2) * (0.8 * c(600 - 45, 1400 - 140) + c(300, 700)))
  by_year <- adopted_run(fixed_catch = data.frame(year = 2, catch = 200),
                         tcey_shares = c(bsai = 0.25))
  expect_equal(tceys(by_year)[, 1:2], cbind(370 * c(0.25, 0.75), c(50, 150)))
  one_area <- adopted_run(fixed_catch = data.frame(year = 1, area = "other", catch = 100))
  expect_equal(tceys(one_area)[, 1], c(90, 100))
})

test_that("every replicate has the adopted TCEY, whatever the rule would have done", {
  previous <- c(bsai = 1, other = 2)
  rule <- function(year, observed) data.frame(replicate = unique(observed$replicate), tcey = 5)
  settings <- list(
    list(), list(tcey = tcey_spr(0.4, 1, 0.99)), list(tcey = 10), list(tcey = rule, every = 2),
    list(every = 3), list(smoothing = cap_changes(0.01, "tcey", previous)),
    list(smoothing = smooth_changes(previous = previous))
  )
  areas <- data.frame(year = rep(c(1, 3), each = 2), area = c("bsai", "other"), catch = 11:14)
  for (setting in settings) {
    run <- function(...) preset_run(do.call(policy_abm, c(setting, list(...))), years = 3)
    expect_equal(colSums(tceys(run(fixed_catch = c(30, 0, 25)))), rep(c(30, 0, 25), 4))
    by_area <- array(tceys(run(fixed_catch = areas)), c(2, 3, 4))
    expect_identical(c(by_area[, c(1, 3), ]), rep(11:14 + 0, 4))
  }
})

test_that("an adopted TCEY holds when the assessment fails, and stands until there is advice", {
  model <- small_stock(past_fishing = data.frame(year = 1:10, fleet = "line", f = 0.1))
  failing <- simulated_assessment(fit = function(data) list(converged = FALSE))
  policy <- policy_abm(assessment = failing, fixed_catch = c(30, 20))
  expect_warning(run <- simulate(model, 2, 1, 3, policy), class = "halibut_assessment_failed")
  expect_equal(managed_values(run, "tcey"), rep(c(30, 20, 20), 2))
})

test_that("smoothing leaves an adopted year alone, and then starts from it", {
  previous <- c(bsai = 500, other = 500)
  on_tcey <- adopted_run(fixed_catch = 185, smoothing = cap_changes(0.1, "tcey", previous))
  expect_equal(tceys(on_tcey), c(45, 140) %o% 1.1^(0:2))
  on_fcey <- adopted_run(fixed_catch = 185, smoothing = cap_changes(0.1, "fcey", previous))
  expect_equal(fleet_values(on_fcey, "limit"), c(c(9, 140) %o% 1.1^(0:2)))
})

test_that("between assessments the rule's last advice returns after an adopted year", {
  expect_equal(tceys(adopted_run(fixed_catch = 185, every = 3)),
               cbind(c(45, 140), c(90, 280), c(90, 280)))
  halfway <- smooth_changes(0.5, 0.5, "tcey")
  expect_equal(tceys(adopted_run(fixed_catch = 185, every = 3, smoothing = halfway)),
               cbind(c(45, 140), c(67.5, 210), c(67.5, 210)))
})

test_that("adopted years that the model has lived are left out aloud, and other years refused", {
  model <- small_stock(past_fishing = data.frame(year = 2021:2025, fleet = "line", f = 0.1))
  tcey <- function(year) {
    adopted <- if (length(year) > 0) data.frame(year, catch = year %% 100)
    managed_values(simulate(model, 1, 1, 2, policy_abm(fixed_catch = adopted)), "tcey")
  }
  expect_message(expect_equal(tcey(2025), tcey(NULL)), "2025.*past")
  expect_message(expect_equal(tcey(2025:2030), c(26, 27)), "2025.*past")
  expect_refusal(tcey(1:2), "outside the run's years")
  expect_refusal(tcey(2028), "outside the run's years")
})

test_that("a decision table says that it sets adopted TCEYs aside, and keeps the use of limits", {
  table <- function(...) {
    decision_table(hand_stock(), 185, 1, nsim = 1, seed = 1, policy = hand_policy(...))
  }
  expect_message(halved <- table(fixed_catch = data.frame(year = 2025, catch = 1),
                                 directed_use = 0.5), "sets aside.*fixed_catch")
  expect_equal(halved$value[halved$measure == "removals"], 36 + 0.5 * (9 + 140))
  sharing <- abm_kind$sharing(attr(halved, "about")$policy)$name
  expect_equal(c("fixed_catch", "directed_use") %in% sharing, c(FALSE, TRUE))
})

test_that("the directed fleet alone takes its share of a limit that stays as it was", {
  run <- function(use) {
    adopted_run(directed_use = use, directed_shares = c(sport = 0.25), years = 1,
                error = only_error(implementation = error_source(bias = 0.1)))
  }
  limits <- c(90 - 36, 280)
  some <- run(c(bsai = 0.6))
  expect_equal(fleet_values(some, "limit"), 0.75 * limits)
  expect_equal(fleet_values(some, "catch"), 0.75 * limits * c(0.6, 1) * 1.1)
  expect_equal(fleet_values(some, "catch", "sport"), 0.25 * limits * 1.1)
  expect_false(any(catch_series(some)$capped))
  expect_equal(fleet_values(run(0.5), "catch"), 0.75 * limits * 0.5 * 1.1)
})

test_that("adopted TCEYs and the use of limits are described, and slips in them refused", {
  policy <- policy_abm(fixed_catch = data.frame(year = 2025, catch = 29.7),
                       directed_use = c(bsai = 0.62))
  expect_output(print(policy), "Adopted TCEY: 29.7 in 2025.*directed fleet takes: bsai 0.62")
  expect_refusal(policy_abm(fixed_catch = c(bsai = 5)), "data frame")
  expect_refusal(policy_abm(fixed_catch = c(5, NA)), "fixed_catch")
  expect_refusal(policy_abm(fixed_catch = data.frame(year = 1, fleet = "a", catch = 1)), "fleet")
  expect_refusal(adopted_run(fixed_catch = data.frame(year = 1, area = "4C", catch = 1)), "4C")
  expect_refusal(policy_abm(directed_use = 62), "directed_use.*at most 1")
  expect_refusal(policy_abm(directed_use = c(0.5, 0.6)), "directed_use.*name")
  expect_refusal(adopted_run(directed_use = c(gulf = 0.5)), "directed_use.*gulf")
})
