replicate_of <- function(run, replicate, series = catch_series) {
  table <- series(run)
  table[table$replicate == replicate, !names(table) %in% "member"]
}

# One member of a table of draws, built by hand.
drawn_model <- function(model, draw) {
  biology <- transform(model$biology, weight = model$biology$weight * draw$weight_scale,
                       natural_mortality = model$biology$natural_mortality *
                         draw$natural_mortality_scale)
  recruitment <- beverton_holt(model$recruitment$r0 * draw$r0_scale, draw$steepness, draw$sigma,
                               draw$rho, model$recruitment$share)
  initial <- transform(model$initial, numbers = model$initial$numbers * draw$numbers_scale,
                       unfished = equilibrium_distribution(model)$numbers)
  update(model, biology = biology, recruitment = recruitment, initial = initial,
         movement = transform(model$movement, rate = model$movement$rate * draw$movement_scale))
}

random_draws <- function(count) {
  withr::local_seed(1)
  scale <- function() stats::rlnorm(count, 0, 0.1)
  data.frame(steepness = stats::runif(count, 0.6, 0.9), sigma = 0.5 * scale(), rho = 0.3 * scale(),
             natural_mortality_scale = scale(), r0_scale = scale(), weight_scale = scale(),
             movement_scale = scale(), numbers_scale = scale())
}

ensemble_policies <- list(
  spr = policy_abm(tcey_spr(0.43, 0.5, unfished = "dynamic"), every = 2),
  rule = policy_control_rule(0.45, 0.5, relative_f = c(directed = 1, psc_trawl = 0.1)),
  written = policy_abm(function(year, observed) {
    data.frame(replicate = observed$replicate,
               tcey = 0.05 * observed$unfished)[observed$area == "bsai", ]
  })
)

test_that("a replicate of an ensemble is identical to that of its member alone", {
  models <- list(plain = halibut_model(), mid = halibut_model(0.3, timing = "mid", r0 = 30),
                 light = update(halibut_model(growth = weight_scenario(0.8, 5, 0.1)),
                                spawning_time = 0.4))
  for (threads in 1:2) {
    run <- simulate(model_ensemble(models), 7, 1, 6, ensemble_policies, threads)
    expect_identical(unique(stock_series(run)[c("replicate", "member")])$member,
                     rep_len(names(models), 7))
    for (replicate in 4:6) {
      alone <- simulate(models[[replicate - 3]], 7, 1, 6, ensemble_policies)
      for (series in list(catch_series, status_series, management_series)) {
        expect_identical(replicate_of(run, replicate, series),
                         replicate_of(alone, replicate, series))
      }
    }
  }
})

test_that("a draw is the model with those values changed", {
  model <- halibut_model()
  draws <- random_draws(3)
  run <- simulate(model_ensemble(model, draws), 6, 1, 6, ensemble_policies)
  for (row in 1:3) {
    alone <- simulate(drawn_model(model, draws[row, ]), 6, 1, 6, ensemble_policies)
    expect_identical(replicate_of(run, row + 3), replicate_of(alone, row + 3))
    expect_identical(replicate_of(run, row, status_series), replicate_of(alone, row, status_series))
  }
})

test_that("draws share the past, and act from the first projected year", {
  for (seed in 1:8) {
    stock <- real_stock(seed)
    model <- real_model(stock, past_fishing = real_rates(stock, 1:6))
    ensemble <- model_ensemble(model, data.frame(numbers_scale = c(1, 2, 1),
                                                 natural_mortality_scale = c(1, 1, 1.5)))
    expect_equal(stock_series(replay(ensemble))$biomass, stock_series(replay(model))$biomass)
    policy <- policy_fixed_f(real_rates(stock, 7:8))
    run <- simulate(ensemble, 3, 1, 2, policy, keep = "ages")
    expect_identical(replicate_of(run, 1), replicate_of(simulate(model, 1, 1, 2, policy), 1))
    older <- subset(numbers_at_age(run), year == 7 & age > stock$ages[1])
    first <- split(older$numbers, older$member)
    expect_equal(first[[2]], 2 * first[[1]])
    expect_equal(first[[3]], first[[1]])
    status <- subset(status_series(run), year == 7)
    expect_equal(status$dynamic_unfished[2], status$dynamic_unfished[1])
    faster <- real_period(stock, stock$unfished_year %||% 1)
    faster$m <- 1.5 * faster$m
    expect_equal(status$unfished[3],
                 real_fishing(stock, faster, 100 * real_per_recruit(stock, faster), 0)$spawning)
  }
})

test_that("a given ssb0 keeps its proportion", {
  unfished <- function(model) status_series(simulate(model, 1, 1, 1, fixed_rate(0)))$unfished
  draw <- data.frame(r0_scale = 2, weight_scale = 1.5)
  model <- small_stock(recruitment = beverton_holt(100, 0.8, ssb0 = 1000))
  expect_equal(unfished(model_ensemble(model, draw)), 3 * unfished(model))
})

test_that("weights are met, whatever nsim", {
  ensemble <- model_ensemble(small_stock(), data.frame(numbers_scale = 1:4), c(5, 0, 3, 2))
  members <- function(nsim) status_series(simulate(ensemble, nsim, 1, 1, fixed_rate(0)))$member
  expect_lt(max(abs(tabulate(members(1000)) - c(500, 0, 300, 200))), 4)
  expect_identical(members(50), members(1000)[1:50])
})

test_that("an ensemble works in states, tuning, summaries, storage and on workers", {
  ensemble <- model_ensemble(halibut_model(), random_draws(6))
  file <- withr::local_tempfile()
  saveRDS(ensemble, file)
  run <- simulate(ensemble, 12, 1, 5, ensemble_policies)
  expect_identical(simulate(readRDS(file), 12, 1, 5, ensemble_policies)$results, run$results)
  status <- subset(status_series(run), policy == "spr")
  expect_equal(summary(simulate(ensemble, 12, 1, 5, ensemble_policies,
                                keep = "summary"))$relative_biomass[1],
               mean(status$spawning_biomass / status$unfished))

  states <- states_of_nature(ensemble, regimes = list(low = recruitment_regimes(0.5)),
                             cross = FALSE)
  recruits <- subset(stock_series(simulate(states, 12, 1, 2, policy_abm())), year == 2)
  expect_equal(recruits$recruits[recruits$state != "base"],
               0.5 * recruits$recruits[recruits$state == "base"])
  tuned <- tune_policy(ensemble, policy_abm, c(10, 60), "relative_biomass", 0.4, 12, 1, 5)
  expect_equal(summary(simulate(ensemble, 12, 1, 5, tuned$policy))$relative_biomass, 0.4,
               tolerance = 1e-4)

  skip_on_cran()
  skip_if_not_installed("future")
  withr::local_options(halibut.blocks = 5)
  future::plan(future::multisession, workers = 2)
  withr::defer(future::plan(future::sequential))
  expect_identical(simulate(ensemble, 12, 1, 5, ensemble_policies)$results, run$results)
})

test_that("errors name the member or the row", {
  refused <- function(code, text) expect_error(code, text, class = "halibut_error")
  model <- halibut_model()
  refused(model_ensemble(list(a = model, b = halibut_model(plus_age = 20))), "\"b\".*ages")
  refused(model_ensemble(list(model, model, halibut_model(sport = TRUE))), "Member 3.*fleets")
  refused(model_ensemble(list(model, small_stock())), "Member 2.*areas")
  refused(model_ensemble(list(model, 1)), "Member 2")
  refused(model_ensemble(model, data.frame(steepness = c(0.7, 1.2))), "row 2")
  refused(model_ensemble(model, data.frame(r0_scale = c(1, 1, NA))), "row 3")
  refused(model_ensemble(model, data.frame(movement_scale = c(1, 30))), "row 2")
  refused(model_ensemble(model, data.frame(m = 1)), "cannot be used")
  refused(model_ensemble(small_stock(), data.frame(movement_scale = 1)), "do not move")
  sorted <- model_ensemble(small_stock(), data.frame(numbers_scale = 1:100 / 50))
  expect_message(simulate(sorted, 20, 1, 1, fixed_rate(0)), "fair sample")
})

test_that("each member's lone fleet keeps its own relative rates under a control rule", {
  even <- small_stock(recruitment = beverton_holt(100, 0.7, share = c(a = 0.4, b = 0.6)))
  rates <- data.frame(fleet = "line", area = c("a", "b"), f = c(1, 0.1))
  models <- list(even, update(even, relative_f = rates))
  run <- function(model) simulate(model, 2, 1, 3, policy_control_rule(0.4))
  for (order in list(1:2, 2:1)) {
    together <- run(model_ensemble(models[order]))
    for (replicate in 1:2) {
      expect_identical(replicate_of(together, replicate, catch_series),
                       replicate_of(run(models[[order[replicate]]]), replicate, catch_series))
    }
  }
})

test_that("weights and models that the draws would pass over are refused or remarked on", {
  models <- list(a = small_stock(), b = small_stock())
  expect_error(model_ensemble(models, data.frame(model = c("b", "a")), weights = c(a = 9, b = 1)),
               "each row is a member", class = "halibut_error")
  expect_warning(model_ensemble(models, data.frame(model = "a", r0_scale = 1:2)), 'model "b"',
                 class = "halibut_warning")
  expect_output(print(model_ensemble(models$a, data.frame(r0_scale = 1:3), c(98, 2, 0))),
                "median 1, with 90% of draws from 1 to 1")
})

test_that("replicates that misstate the ensemble are remarked on", {
  idle <- policy_fixed_f(data.frame(fleet = "line", f = 0))
  run <- function(ensemble, nsim) simulate(ensemble, nsim, 1, 1, idle)
  models <- rep(list(small_stock()), 4)
  expect_message(run(model_ensemble(models), 5), "more often than the")
  expect_message(run(model_ensemble(models, weights = 1:4), 2), "cannot meet")
  expect_silent(run(model_ensemble(models, weights = 1:4), 100))
  sorted <- model_ensemble(models[[1]], data.frame(r0_scale = 1:600 / 300, sigma = 0.1))
  expect_message(run(sorted, 900), "first 300")
  expect_silent(run(sorted, 1200))
})

fished_stock <- function(...) {
  small_stock(past_fishing = data.frame(year = 1:12, fleet = "line", f = 0.5), ...)
}

drawn_series <- function(model, draws) {
  run <- simulate(model_ensemble(model, draws), nrow(draws), 1, 5, fixed_rate(0.2), keep = "ages")
  lapply(list(stock = stock_series(run), status = status_series(run), ages = numbers_at_age(run)),
         function(series) split(series, series$replicate))
}

test_that("at a fixed rate, heavier fish after a past are no more and no fewer", {
  model <- fished_stock(recruitment = beverton_holt(100, 0.5, lag = 3))
  series <- drawn_series(model, data.frame(weight_scale = c(1, 1.6)))
  expect_equal(series$stock[[2]]$recruits, series$stock[[1]]$recruits)
  expect_equal(series$status[[2]]$dynamic_unfished, 1.6 * series$status[[1]]$dynamic_unfished)
})

test_that("a scale on today's stock reaches each age once, and not the twin", {
  for (spawning_time in c(0, 0.5)) {
    model <- fished_stock(recruitment = beverton_holt(100, 0.5, lag = 0),
                          spawning_time = spawning_time)
    series <- drawn_series(model, data.frame(numbers_scale = c(1, 0.4)))
    today <- lapply(series$ages, function(ages) ages$numbers[ages$year == 13])
    expect_equal(today[[2]], 0.4 * today[[1]])
    expect_equal(series$status[[2]]$dynamic_unfished, series$status[[1]]$dynamic_unfished)
  }
})

test_that("a scale on r0 leaves fixed recruits alone, and multiplies mean and known ones", {
  given <- data.frame(year = 2:14, recruits = c(rep(70, 12), NA), multiplier = c(rep(NA, 12), 0.5))
  curves <- list(mean_recruits(100), beverton_holt(100, 1),
                 known_recruits(data.frame(year = 1:2, recruits = 100)))
  for (recruitment in curves) {
    series <- drawn_series(fished_stock(recruitment = recruitment, past_recruits = given),
                           data.frame(r0_scale = 3))
    expect_equal(series$stock[[1]]$recruits, c(70, 150, 300, 300, 300))
  }
})

test_that("a scale on movement does not move the first year's recruits apart from the older fish", {
  model <- fished_stock(recruitment = mean_recruits(100, share = c(west = 1, east = 0)),
                        movement = data.frame(from = "west", to = "east", rate = 0.2))
  stock <- drawn_series(model, data.frame(movement_scale = 2))$stock[[1]]
  expect_equal(stock$recruits[stock$area == "east"], c(20, 40, 40, 40, 40))
})
