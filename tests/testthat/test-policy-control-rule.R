# The rule's catches in plain R, by area and fleet, for the stock `numbers` times `belief`.
plain_rule <- function(stock, numbers, depletion, rule, relative, belief = 1) {
  period <- stock$periods[[2]]
  factor_for <- function(spr) {
    stats::uniroot(function(factor) real_spr(stock, period, factor * relative) - spr,
                   c(0, 0.8 / max(rowSums(relative))), tol = 1e-13)$root
  }
  depletion <- belief * depletion
  height <- min(1, max(0, (depletion - rule$limit) / (rule$trigger - rule$limit)))
  share <- if (rule$ramp == "catch" && height < 1) height * rule$trigger / depletion else height
  catch <- function(factor) real_fishing(stock, period, belief * numbers, factor * relative)$catch
  list(limits = c(t(catch(rule$buffer * share * factor_for(rule$spr)))),
       ofl = sum(catch(factor_for(rule$ofl_spr) * if (rule$ramp == "f") height else 1)))
}

test_that("the control rule matches plain R on random stocks", {
  for (seed in 1:16) {
    stock <- real_stock(seed)
    model <- real_model(stock, past_fishing = real_rates(stock, 1:6))
    bias <- c(0, -0.3)[1 + (seed %% 3 == 0)]
    policy <- policy_control_rule(0.8, c(0.4, 1.5)[1 + (seed > 4)], 0.2,
                                  c("catch", "f")[1 + seed %% 2],
                                  buffer = 0.9, ofl_spr = 0.75,
                                  error = only_error(assessment = error_source(bias = bias)))
    run <- simulate(model, 1, 1, 2, policy, keep = "ages")
    second <- function(table) table[table$year == 8, ]
    numbers <- replace(stock$periods[[1]]$m, TRUE, second(numbers_at_age(run))$numbers)
    unfished <- real_period(stock, stock$unfished_year %||% 1)
    at_start <- function(period, numbers) real_fishing(stock, period, numbers, 0, time = 0)$spawning
    depletion <- at_start(stock$periods[[2]], numbers) /
      at_start(unfished, 100 * real_per_recruit(stock, unfished))
    relative <- matrix(stock$f[, , 6], length(stock$areas))
    plain <- plain_rule(stock, numbers, depletion, policy, relative, 1 + bias)
    expect_each_near(second(catch_series(run))$catch, plain$limits, 1e-7)
    expect_each_near(managed_values(run, "catch_limit")[2], sum(plain$limits), 1e-7)
    expect_each_near(managed_values(run, "ofl")[2], plain$ofl, 1e-7)
    expect_each_near(managed_values(run, "true_ofl")[2],
                     plain_rule(stock, numbers, depletion, policy, relative)$ofl, 1e-7)
  }
})

two_fleets <- function(...) {
  fleets <- data.frame(fleet = rep(c("line", "trawl"), each = 8), age = 1:8,
                       selectivity = c(0, 0.3, 0.7, rep(1, 5), rep(0.5, 8)))
  small_stock(fleets = fleets, main_fleet = "line", ...)
}

test_that("the rule leaves its SPR, at the relative rates and with fixed fleets as they are", {
  rates <- data.frame(fleet = c("line", "trawl"), f = c(7, 0.05), fixed = c(FALSE, TRUE))
  run <- simulate(two_fleets(relative_f = rates), 1, 1, 3, policy_control_rule(0.45, 0, 0))
  expect_equal(status_series(run)$spr, rep(0.45, 3))
  expect_equal(fleet_values(run, "fishing_mortality", "trawl", "all"), rep(0.05, 3))
  expect_error(simulate(two_fleets(), 1, 1, 3, policy_control_rule(0.45)), "relative_f",
               class = "halibut_error")
  young <- small_stock(fleets = data.frame(fleet = "line", age = 1:8, selectivity = +(1:8 == 8)))
  expect_error(simulate(young, 1, 1, 3, policy_control_rule(0.1)), "lowers the SPR",
               class = "halibut_error")
})

test_that("fixed catches replace the rule in their own years only", {
  run <- function(...) {
    simulate(two_fleets(), 1, 1, 4,
             policy_control_rule(0.45, 0, 0, relative_f = c(line = 2, trawl = 1), ...))
  }
  rate <- function(run, fleet) fleet_values(run, "fishing_mortality", fleet, "all")
  totals <- run(fixed_catch = c(30, 0))
  expect_equal(status_series(totals)$catch[1:2], c(30, 0))
  expect_equal(rate(totals, "line"), 2 * rate(totals, "trawl"))
  expect_equal(status_series(totals)$spr[3:4], c(0.45, 0.45))

  one <- run(fixed_catch = data.frame(year = 2, fleet = "trawl", catch = 5))
  expect_equal(fleet_values(one, "catch", "trawl", "all")[2], 5)
  expect_equal(rate(one, "line"), rep(rate(totals, "line")[4], 4))

  # Between assessments it is the rule's limit that stands, not the fixed catch.
  limits <- managed_values(run(every = 2, fixed_catch = 30), "catch_limit")
  expect_equal(limits[1:2], c(30, managed_values(run(), "catch_limit")[1]))
  expect_identical(limits[4], limits[3])
  expect_error(run(fixed_catch = data.frame(year = 2020, catch = 1)), "outside the run's years")
})

test_that("a dynamic ramp does not answer a fall that fishing did not cause", {
  model <- small_stock(recruitment = mean_recruits(100, regimes = recruitment_regimes(0.3)))
  spr <- function(unfished) {
    status_series(simulate(model, 1, 1, 60, policy_control_rule(0.5, unfished = unfished)))$spr[60]
  }
  expect_equal(spr("dynamic"), 0.5)
  expect_gt(spr("static"), 0.6)
})

test_that("a forecast's own proportions divide the total rate of the benchmark", {
  rates <- data.frame(fleet = c("line", "trawl"), f = c(3, 1), forecast = c(2, 8))
  plain <- update(two_fleets(), relative_f = rates[1:2])
  model <- update(plain, relative_f = rates)
  fishing <- function(model, ...) {
    run <- simulate(model, 1, 1, 2, policy_control_rule(0.45, 0, 0, ...))
    vapply(rates$fleet, function(fleet) fleet_values(run, "fishing_mortality", fleet, "all")[2], 0)
  }
  total <- sum(fishing(plain))
  expect_equal(fishing(model), total * c(line = 0.2, trawl = 0.8))
  expect_equal(fishing(plain, relative_f = rates), fishing(model))
  expect_equal(fishing(model, relative_f = rates[1:2]), total * c(line = 0.75, trawl = 0.25))
  expect_equal(proportions(fishing(model, fixed_catch = c(9, 9))), c(line = 0.2, trawl = 0.8))
  expect_equal(reference_points(model), reference_points(plain))
  expect_refusal(update(model, relative_f = replace(rates, "forecast", 0)), "whose forecast is")
  expect_refusal(update(model, relative_f = replace(rates, "forecast", -1)), "forecast.*-1")

  both <- simulate(model_ensemble(list(plain, model)), 2, 1, 2, policy_control_rule(0.45, 0, 0))
  line <- subset(catch_series(both), year == 2 & fleet == "line")
  expect_equal(line$fishing_mortality, total * c(0.75, 0.2))
})

test_that("a fixed total is divided by the relative rates between assessments too", {
  # One age at a weight of 1, fished at the start of the year: a rate of 0.01 takes 1% of the fish.
  relative_f <- data.frame(fleet = c("directed", "psc_trawl"), f = c(1, 0.01),
                           fixed = c(FALSE, TRUE))
  for (scale in c(0.1, 1)) {
    policy <- policy_control_rule(0.45, relative_f = relative_f, every = 3,
                                  fixed_catch = c(50, 80, 60))
    run <- simulate(hand_stock(scale), 1, 1, 3, policy)
    trawled <- 0.01 * c(rowsum(stock_series(run)$biomass, stock_series(run)$year))
    by_year <- function(fleet) colSums(matrix(fleet_values(run, "catch", fleet), 2))
    expect_equal(by_year("psc_trawl"), trawled)
    expect_equal(by_year("directed"), c(50, 80, 60) - trawled)
  }
})

test_that("the catch buffer and the ABC match plain R under both ramps", {
  for (seed in 1:6) {
    stock <- real_stock(seed)
    model <- real_model(stock, past_fishing = real_rates(stock, 1:6))
    policy <- policy_control_rule(0.8, 1.5, 0.2, c("catch", "f")[1 + seed %% 2], buffer = 0.9,
                                  ofl_spr = 0.75, error = only_error(assessment = error_source(
                                    bias = -0.1
                                  )), catch_buffer = data.frame(year = 8:7, buffer = c(0.8, 0.5)))
    run <- simulate(model, 1, 1, 2, policy, keep = "ages")
    numbers <- replace(stock$periods[[1]]$m, TRUE, subset(numbers_at_age(run), year == 8)$numbers)
    unfished <- real_period(stock, stock$unfished_year %||% 1)
    at_start <- function(period, numbers) real_fishing(stock, period, numbers, 0, time = 0)$spawning
    depletion <- at_start(stock$periods[[2]], numbers) /
      at_start(unfished, 100 * real_per_recruit(stock, unfished))
    plain <- function(depletion) {
      plain_rule(stock, numbers, depletion, policy, matrix(stock$f[, , 6], length(stock$areas)),
                 0.9)
    }
    rule <- plain(depletion)
    expect_each_near(subset(catch_series(run), year == 8)$limit, 0.8 * rule$limits, 1e-7)
    expect_each_near(managed_values(run, "ofl")[2], rule$ofl, 1e-7)
    abc <- if (policy$ramp == "f") rule$limits else plain(10)$limits
    expect_each_near(managed_values(run, "abc")[2], 0.8 * sum(abc), 1e-7)
  }
})

# A harvest rate u leaves an SPR of 0.2 / (0.2 + 0.8 u), so an SPR of 0.5 takes 500 of the 2,000.
buffered_run <- function(buffer, ..., relative_f = c(directed = 1), years = 1, nsim = 1) {
  policy <- policy_control_rule(0.5, 0, 0, relative_f = relative_f, ..., catch_buffer = buffer)
  simulate(hand_stock(), nsim, 1, years, policy)
}

test_that("each year's catch buffer applies to the advice that stands, and not to fixed catches", {
  buffers <- data.frame(year = c(1, 2, 4), buffer = c(0.9, 0.8, 0.6))
  run <- buffered_run(buffers, every = 5, years = 5, fixed_catch = data.frame(year = 3, catch = 77),
                      error = only_error(implementation = error_source(bias = 0.1)))
  expect_equal(managed_values(run, "ofl"), rep(500, 5))
  expect_equal(managed_values(run, "abc"), 500 * c(0.9, 0.8, 0.8, 0.6, 0.6))
  expect_equal(managed_values(run, "catch_limit"), c(450, 400, 77, 300, 300))
  expect_equal(status_series(run)$catch, c(495, 440, 77, 330, 330))
  expect_equal(score_of(performance(run), "control_rule", "abc")$value, 370)

  one <- buffered_run(0.5, relative_f = c(directed = 4, sport = 1),
                      fixed_catch = data.frame(year = 1, fleet = "sport", area = "bsai", catch = 9))
  expect_equal(fleet_values(one, "limit", "sport"), c(9, 0.5 * 0.05 * 1400))
  expect_equal(fleet_values(one, "limit"), 0.5 * 0.2 * c(600, 1400))
})

test_that("fleets at a fixed rate keep their catch while the buffered limit allows", {
  rates <- data.frame(fleet = c("directed", "psc_trawl"), f = c(1, 0.05), fixed = c(FALSE, TRUE))
  limits <- function(buffer) {
    run <- buffered_run(buffer, relative_f = rates)
    c(sum(fleet_values(run, "limit")), sum(fleet_values(run, "limit", "psc_trawl")))
  }
  expect_equal(limits(0.8), c(300, 100))
  expect_equal(limits(1.1), c(450, 100))
  expect_equal(limits(0.1), c(0, 50))
  expect_equal(limits(0), c(0, 0))
})

test_that("the catch buffer applies to a fitted assessment's advice, and waits for the first", {
  model <- small_stock(past_fishing = data.frame(year = 1:20, fleet = "line", f = 0.2),
                       recruitment = beverton_holt(100, 0.8, sigma = 0.4))
  run <- function(buffer, ...) {
    simulate(model, 2, 1, 1, policy_control_rule(0.5, 0, 0, catch_buffer = buffer,
                                                 assessment = simulated_assessment(...)))
  }
  fitted <- run(0.8)
  expect_equal(managed_values(fitted, "catch_limit"), 0.8 * managed_values(run(1), "catch_limit"))
  expect_equal(managed_values(fitted, "abc"), 0.8 * managed_values(fitted, "ofl"))
  expect_warning(failed <- run(0.8, fit = function(data) list(converged = FALSE)),
                 class = "halibut_assessment_failed")
  expect_equal(status_series(failed)$catch, rep(status_series(replay(model))$catch[20], 2))
  expect_equal(managed_values(failed, "abc"), c(NA_real_, NA))
})

test_that("a P-star buffer overfishes in that share of years if the error has a median of 1", {
  sigma <- 0.5
  overfishing <- function(bias) {
    error <- only_error(assessment = error_source(sqrt(exp(sigma^2) - 1), bias = bias))
    run <- without_capped(buffered_run(exp(sigma * qnorm(0.4)), error = error, nsim = 20000))
    score_of(performance(run), "control_rule", "overfishing")$value
  }
  # Three standard errors of 20,000 trials are 0.0104.
  expect_lt(abs(overfishing(exp(sigma^2 / 2) - 1) - 0.4), 0.0104)
  expect_lt(abs(overfishing(0) - pnorm(qnorm(0.4) - sigma / 2)), 0.0104)
})

test_that("a catch buffer is described and drawn, and slips in it are refused", {
  late <- data.frame(year = 2025:2026, buffer = c(0.9, 0.8))
  policy <- policy_control_rule(0.5, 0, 0, catch_buffer = late)
  expect_output(print(policy), "Buffer on the catch: 0.9 from 2025; 0.8 from 2026")
  curves <- plot_control_rule(policy, small_stock())$data
  expect_equal(curves$value[curves$variable == "tcey"],
               0.9 * curves$value[curves$variable == "ofl"])
  expect_refusal(buffered_run(late), "catch_buffer.*starts in year 2025")
  expect_refusal(buffered_run(c(0.9, 0.8)), "catch_buffer.*data frame")
  expect_refusal(buffered_run(95), "catch_buffer.*at most 2")
  expect_refusal(buffered_run(data.frame(year = 1, buffer = NA)), "catch_buffer\\$buffer")
  expect_refusal(buffered_run(data.frame(year = 1, area = "bsai", buffer = 1)), "vary by area")
})
