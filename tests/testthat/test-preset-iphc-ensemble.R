ensemble <- iphc_model("ensemble")
past <- replay(ensemble)
today <- status_series(simulate(ensemble, 1000, 1, 1, policy_iphc()))

test_that("the members have the stated spread, even in a short run", {
  expect_named(ensemble$models, c("central", "slow", "nursery", "varying"))
  expect_identical(ensemble$models$varying, iphc_model("varying"))
  biomass <- log(today$spawning_biomass)
  expect_equal(c(exp(stats::median(biomass)), stats::sd(biomass)), c(149, 0.224), tolerance = 0.005)
  expect_equal(stats::sd(biomass[1:100]), 0.224, tolerance = 0.05)
  centre <- max(ensemble$models$central$biology$natural_mortality)
  expect_equal(stats::sd(centre * ensemble$draws$female_mortality_scale), 0.02, tolerance = 0.02)
  expect_silent(simulate(ensemble, 40, 1, 1, policy_iphc()))
})

test_that("every member takes the same catches", {
  catches <- matrix(catch_series(past)$catch, ncol = 1000)
  own <- catch_series(replay(ensemble$models$central))$catch
  expect_each_near(catches[own > 0, ], matrix(own[own > 0], sum(own > 0), 1000), 0.002)
})

test_that("a member gives what its model gives when it is built alone, from 1950", {
  members <- read_extdata("iphc_fit/members")
  for (row in c(2, 4, which.min(today$spawning_biomass))) {
    fit <- read_iphc_fit()
    values <- iphc_values(fit, members$set[row])
    values[c("r0", "female_mortality")] <- members[row, c("r0", "female_mortality")]
    recent <- values$recruits$year >= 2009
    values$recruits$multiplier[recent] <- values$recruits$multiplier[recent] *
      unlist(members[row, as.character(2009:2024)])
    catches <- catch_series(replay(ensemble$models[[members$set[row]]]))
    fishing <- vctrs::vec_rbind(iphc_run_in_fishing(values$run_in_f, 1950),
                                data.frame(catches[c("year", "area", "fleet", "catch")]))
    alone <- iphc_stock(values, fishing, c(1950, 1997:2020))
    columns <- c("spawning_biomass", "unfished", "dynamic_unfished", "spr", "catch")
    of_row <- function(run) {
      status <- status_series(run)
      status[status$replicate == max(row * (run$nsim > 1), 1) & status$year >= 1996, columns]
    }
    expect_equal(of_row(past), of_row(replay(alone)), tolerance = 1e-8)
    for (policy in list(policy_iphc(), policy_control_rule(0.4))) {
      ahead <- function(x) of_row(simulate(x, row, 1, 5, policy))
      expect_equal(ahead(ensemble), ahead(alone), tolerance = 1e-7)
    }
  }
})

test_that("a kept ending gives what a past that is lived again gives, on any threads", {
  local_replacement(recall = function(shelf, inputs, make, copy) make(inputs))
  policies <- list(a = policy_iphc(0.5), b = policy_iphc())
  kept <- catch_series(simulate(ensemble, 9, 1, 3, policies, threads = 2))
  local_replacement(core_new_endings = function() NULL)
  expect_identical(kept, catch_series(simulate(ensemble, 9, 1, 3, policies, threads = 1)))
})

test_that("the ensemble is brought forward with each member's own fish, and uncertain recruits", {
  later <- subset(catch_series(replay(ensemble$models$central)), year == 2024)
  later <- data.frame(year = 2025, later[c("area", "fleet", "catch")])
  forward <- iphc_model("ensemble", later_catch = later)
  ahead <- simulate(ensemble, 8, 1, 2, policy_fixed_catch(later))
  expect_equal(status_series(simulate(forward, 8, 1, 1, policy_iphc()))$spawning_biomass,
               subset(status_series(ahead), year == 2026)$spawning_biomass,
               tolerance = 1e-4) # the recruits of 2025 differ, and a few of them are caught
  two <- rbind(later, transform(later, year = 2026))
  errors <- iphc_model("ensemble", later_catch = two)$histories$recruit_scale[30:31, ]
  expect_equal(c(rowMeans(errors), stats::sd(log(errors))), c(1, 1, 0.6), tolerance = 0.01)
  expect_equal(rowMeans(errors[, 1:20]), c(1, 1), tolerance = 0.15)
  expect_lt(abs(stats::cor(t(errors))[1, 2]), 0.05)
  warned <- expect_warning(
    heavy <- iphc_model("ensemble", later_catch = transform(later, catch = 15 * catch)),
    "members cannot give"
  )
  short <- unique(subset(catch_series(suppressWarnings(replay(heavy))), capped)$replicate)
  expect_match(conditionMessage(warned), paste0("^", length(short), " of the"))
})

test_that("members keep the real catches when their biology changes", {
  biology <- transform(ensemble$models$central$biology,
                       natural_mortality = natural_mortality - 0.01)
  changed <- replay_run(update(ensemble, biology = biology), 4)
  expect_equal(catch_series(changed)$catch, catch_series(replay_run(ensemble, 4))$catch)
})

test_that("a column added to the draws acts from 2025, and the members' own cannot change", {
  lighter <- ensemble
  lighter$draws$weight_scale <- 0.9
  fitted <- policy_iphc(assessment = simulated_assessment())
  for (policy in list(policy_iphc(), fitted)) {
    expect_equal(status_series(simulate(lighter, 4, 1, 1, policy))$spawning_biomass,
                 0.9 * today$spawning_biomass[1:4])
  }
  lighter$draws <- lighter$draws[1000:1, ]
  expect_refusal(simulate(lighter, 4, 1, 1, policy_iphc()), "order of its rows")
})

# Not the IPHC's figure: no published chance of decline was found.
test_that("a smaller stock in 2028 is possible at the TCEY of 2024", {
  table <- decision_table(ensemble, 35.28, years = 3, seed = 1)
  expect_gte(table$value[table$measure == "decline"], 0.1)
  expect_lte(table$value[table$measure == "decline"], 0.35)
})

test_that("the method's risks are near those that the IPHC published, but for two", {
  data <- iphc_data(read_real_data, 2019)
  fit <- fit_iphc(data)
  risks <- iphc_risks(ensemble, iphc_ensemble(fit, draw_iphc_members(fit, data)))
  expect_lte(max(abs(risks - read_extdata("iphc_fit/risks")$value)), 0.005)
  published <- read_real_data("coast", "iphc_published_risks.csv")
  interval <- published[published$quantity == "relative_biomass", c("lower_95", "upper_95")]
  expect_lte(max(abs(risks[c("lower_limit_in_2025", "upper_limit_in_2025")] - interval)), 0.05)
  # The IPHC gave about 50%, and 75%.
  expect_lte(max(abs(risks[paste0("below_30_in_", 2021:2023)] - 0.55)), 0.15)
  expect_lte(abs(risks[["spr_below_46_in_2017"]] - 0.7), 0.15)
  # The chances below 20% in 2023 and of the SPR in 2019 are misses, which the guide shows.
})
