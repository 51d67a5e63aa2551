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

# Fixed amounts first, then shares of the total, and the rest by weight; in plain R.
plain_division <- function(total, fixed, share, rest) {
  fixed <- fixed * min(1, total / sum(fixed), na.rm = TRUE)
  left <- max(0, total - sum(fixed))
  if (sum(rest) == 0 || sum(share) * total > left) return(fixed + left * share / sum(share))
  fixed + share * total + (left - sum(share) * total) * rest / sum(rest)
}

plain_tceys <- function(total, by_rule, plan) {
  plan <- plan[match(names(by_rule), plan$area), ]
  is_free <- is.na(plan$area)
  share <- plan$weight * plan$share + (1 - plan$weight) * by_rule
  unname(plain_division(total, ifelse(is.na(plan$fixed), 0, plan$fixed),
                        ifelse(is.na(share), 0, share), is_free * by_rule))
}

# The limits of the directed, sport and charter fleets of one area.
plain_limits <- function(fcey, tiers) {
  claims <- vapply(c("directed", "sport", "charter"), function(fleet) {
    own <- tiers[tiers$fleet == fleet & tiers$from <= fcey, ]
    own <- own[which.max(own$from), ]
    c(sum(own$fixed, na.rm = TRUE), sum(own$share, na.rm = TRUE))
  }, double(2))
  unname(plain_division(fcey, claims[1, ], claims[2, ], c(1, 0, 0)))
}

random_plans <- function(areas) {
  listed <- sample(areas, sample(length(areas) - 1, 1))
  is_fixed <- stats::runif(length(listed)) < 0.4
  tiers <- key_grid(list(tier = 1:3, fleet = c("sport", "charter"), area = areas))
  is_amount <- stats::runif(nrow(tiers)) < 0.4
  list(
    areas = data.frame(area = listed,
                       fixed = ifelse(is_fixed, stats::runif(length(listed), 0, 15), NA),
                       share = ifelse(is_fixed, NA,
                                      stats::runif(length(listed), 0, 0.9 / length(listed))),
                       weight = ifelse(is_fixed, NA, stats::runif(length(listed)))),
    tiers = data.frame(tiers[-1],
                       from = (tiers$tier - 1) * 4 + (tiers$tier > 1) * stats::runif(nrow(tiers)),
                       share = ifelse(is_amount, NA, stats::runif(nrow(tiers), 0, 0.45)),
                       fixed = ifelse(is_amount, stats::runif(nrow(tiers), 0, 3), NA))
  )
}

# Some random plans could leave an area nothing, and the arithmetic must hold for them too.
simulate_plan <- function(...) {
  withCallingHandlers(simulate(...), warning = function(warning) {
    if (grepl("blended shares", conditionMessage(warning))) invokeRestart("muffleWarning")
  })
}

test_that("agreements and tiers share any TCEY as plain R does", {
  withr::local_seed(1)
  too_small <- 0
  for (case in 1:25) {
    shares <- stats::setNames(proportions(stats::runif(5, 0.5, 1)), letters[1:5])
    plans <- random_plans(names(shares))
    totals <- c(0, exp(stats::runif(7, 0, 4.5)))
    run <- simulate_plan(coast_stock(shares), years = 8, policy = coast_policy(
      data.frame(year = 1:8, tcey = totals), shares = shares, relative_rate = c(b = 0.6),
      tcey_shares = plans$areas, directed_shares = plans$tiers,
      bycatch = data.frame(fleet = "trawl", area = "a", limit = 1.5, deducted = 0.8)
    ))
    tceys <- sapply(totals, plain_tceys, proportions(shares * c(1, 0.6, 1, 1, 1)), plans$areas)
    expect_equal(managed_values(run, "tcey"), c(tceys))
    expect_equal(colSums(tceys), totals)
    fceys <- pmax(0, tceys - c(1.2, 0, 0, 0, 0))
    limits <-
      mapply(function(fcey, area) plain_limits(fcey, plans$tiers[plans$tiers$area == area, ]),
             fceys, names(shares))
    catches <- catch_series(run)
    expect_equal(catches$limit[catches$fleet %in% c("directed", "sport", "charter")], c(limits))
    too_small <- too_small + sum(totals > 0 & totals < sum(plans$areas$fixed, na.rm = TRUE))
  }
  expect_gt(too_small, 20)
})

test_that("the SPR rule reaches its target under agreements and tiers", {
  withr::local_seed(2)
  at_jumps <- 0
  for (case in 1:30) {
    shares <- stats::setNames(proportions(stats::runif(4, 0.5, 1)), letters[1:4])
    plans <- random_plans(names(shares))
    target <- stats::runif(1, 0.4, 0.97)
    policy <- function(tcey) {
      coast_policy(tcey, shares = shares, tcey_shares = plans$areas, directed_shares = plans$tiers)
    }
    model <- coast_stock(shares)
    run <- without_capped(simulate_plan(model, years = 1, policy = policy(tcey_spr(target, 0, 0))))
    total <- sum(managed_values(run, "tcey"))
    expect_equal(managed_values(run, "tcey"), plain_tceys(total, shares, plans$areas))
    if (abs(status_series(run)$spr - target) < 1e-7) next
    # No TCEY gives the target if the SPR jumps past it at a tier's edge.
    at_jumps <- at_jumps + 1
    just_below <-
      without_capped(simulate_plan(model, years = 1, policy = policy(total * (1 - 1e-8))))
    expect_gt(status_series(just_below)$spr, target)
    expect_lt(status_series(run)$spr, target)
  }
  expect_lt(at_jumps, 5)
})

test_that("an FCEY on a tier's edge is in that tier, whatever its rounding", {
  tiers <- data.frame(fleet = "charter", area = "a", from = c(0.1, 0.3, 5), share = c(0.5, NA, 0.1),
                      fixed = c(NA, 0.25, NA))
  run <- simulate(coast_stock(c(a = 1)), years = 5, policy = coast_policy(
    data.frame(year = 1:5, tcey = c(0.75, 0.7 + 0.1, 1, 1 - 1e-9, 5.7)), directed_shares = tiers,
    other_removals = data.frame(fleet = "sport", catch = 0.7)
  ))
  expect_equal(fleet_values(run, "limit", "charter", "a"), c(0, 0.05, 0.25, 0.15, 0.5))
  expect_equal(fleet_values(run, "limit", "directed", "a"), c(0.05, 0.05, 0.05, 0.15, 4.5))
})

test_that("shares divide what fixed TCEYs leave if every area is listed, in adopted years too", {
  plan <- data.frame(area = c("a", "b", "c"), fixed = c(2, NA, NA), share = c(NA, 0.1, 0.3))
  run <- simulate(coast_stock(c(a = 0.2, b = 0.3, c = 0.5)), years = 2,
                  policy = coast_policy(10, tcey_shares = plan, fixed_catch = 6))
  expect_equal(managed_values(run, "tcey"), c(2, 1, 3, 2, 2, 6))
  expect_output(print(run$policies[[1]]), "a has a fixed 2; b has 10%; c has 30%")
})

test_that("a bad plan is refused by its row", {
  model <- coast_stock(c(a = 0.5, b = 0.5))
  try_plan <- function(...) simulate(model, years = 1, policy = coast_policy(10, ...))
  areas <- function(...) try_plan(tcey_shares = data.frame(area = c("a", "b"), ...))
  expect_refusal(areas(share = c(0.5, 1.2)), "share.* row 2 is 1.2")
  expect_refusal(areas(share = c(0.5, 0.6)), "reaches 1.1 in row 2")
  expect_refusal(areas(share = c(0.5, 0.5), fixed = c(NA, 1)), "Row 2 .* one of")
  expect_refusal(areas(share = c(0.5, NA)), "row 2")
  expect_refusal(areas(share = c(0.5, NA), fixed = c(NA, 1), weight = 0.7), "Row 2 .* weight")
  expect_refusal(areas(share = 0.5, weight = c(1, 2)), "weight.* row 2")
  expect_refusal(areas(fixed = 1:2), "none takes what the fixed amounts leave")
  expect_refusal(try_plan(tcey_shares = data.frame(area = c("a", "z"), share = 0.1)),
                 "unknown area \"z\" in row 2")
  expect_refusal(try_plan(tcey_shares = data.frame(area = "a", share = c(0.1, 0.2))),
                 "rows 1 and 2")
  tiers <- function(...) try_plan(directed_shares = data.frame(...))
  expect_refusal(tiers(fleet = "charter", from = c(0, 5, 5), share = 0.1),
                 "from 5, in rows 2 and 3")
  expect_refusal(tiers(fleet = "charter", from = c(NA, 0), share = 0.1), "rows 1 and 2")
  expect_refusal(tiers(fleet = "charter", from = c(0, -1), share = 0.1), "from.* row 2")
  expect_refusal(tiers(fleet = "charter", area = c("a", "z"), share = 0.1), "\"z\" in row 2")
  expect_refusal(tiers(fleet = c("sport", "charter", "charter"), from = c(0, 0, 3),
                       share = c(0.5, 0.2, 0.6)), "sum to 1.1 .* FCEY of 3, in rows 1 and 3")
  expect_refusal(try_plan(bycatch = data.frame(fleet = "trawl", area = c("a", "z"), limit = 1)),
                 "\"z\".* row 2")
})
