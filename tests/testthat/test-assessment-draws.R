inputs <- example_assessment_inputs()
fit <- example_assessment()

test_that("an ensemble has the fit's uncertainty and the data's catches", {
  ensemble <- withr::with_seed(1, model_ensemble(fit, 500))
  run <- replay(ensemble)
  stock <- stock_series(run)
  for (year in c(1995, 2010, 2024)) {
    drawn <- log(stock$spawning_biomass[stock$year == year])
    fitted <- predict(fit)[year - 1994, ]
    error <- fitted$spawning_biomass_se / fitted$spawning_biomass
    expect_equal(stats::sd(drawn) / error, 1, tolerance = 0.12)
    expect_lt(abs(mean(drawn) - log(fitted$spawning_biomass)), 0.3 * error)
  }
  expect_equal(catch_series(run)$catch, rep(inputs$catch$catch, 500))

  # The engine's history of a member is the likelihood's at the same parameters.
  points <- withr::with_seed(1, draw_estimates(fit, 500))
  expect_equal(stock$spawning_biomass,
               c(assessment_histories(fit$problem, points)$spawning_biomass))
  expect_refusal(model_ensemble(fit, 10, weights = 1:10), "equally likely")
})

test_that("the members' pasts hold the truth where year classes are poorly known", {
  measure <- function(fit, stock) {
    drawn <- matrix(stock_series(replay(model_ensemble(fit, 100)))$spawning_biomass, 40)
    limits <- apply(drawn, 1, stats::quantile, c(0.025, 0.975), type = 6)
    c(covered = mean(stock$spawners > limits[1, ] & stock$spawners < limits[2, ]),
      centre = mean(log(apply(drawn, 1, stats::median) / stock$spawners)))
  }
  result <- colMeans(over_plain_stocks(30, list(seen = 24:40, sigma = 0.8), measure))
  expect_gt(result[["covered"]], 0.9)
  expect_lt(abs(result[["centre"]]), 0.07)
})

test_that("an ensemble's past can be lengthened or cut short, but must keep its start", {
  ensemble <- withr::with_seed(1, model_ensemble(fit, 5))
  fishing <- rbind(fit$model$past_fishing,
                   data.frame(year = 2025:2026, fleet = "trawl", catch = c(900, 700)))
  recruits <- vctrs::vec_rbind(fit$model$past_recruits,
                               data.frame(year = 2025:2026, multiplier = 1))
  longer <- stock_series(replay(update(ensemble, past_fishing = fishing, past_recruits = recruits)))
  steady <- update(ensemble, recruitment = check_recruitment(fit$model$recruitment, sigma = 0))
  ahead <- simulate(steady, 5, 1, 2, policy_fixed_catch(fishing[fishing$year > 2024, ]))
  expect_equal(longer$spawning_biomass[longer$year > 2024], stock_series(ahead)$spawning_biomass)

  # A shorter past goes on with each member's own year classes.
  past <- stock_series(replay(ensemble))
  shorter <- update(ensemble, past_fishing = fishing[1:25, ])
  again <- simulate(shorter, 5, 1, 5, policy_fixed_catch(fishing[26:30, ]))
  expect_equal(stock_series(again)$biomass, past$biomass[past$year > 2019])
  expect_refusal(update(ensemble, initial = NULL), "past of its own.*initial")
  expect_refusal(update(ensemble, past_fishing = fishing[2:30, ],
                        past_recruits = recruits[2:29, ]), "past of its own.*past_fishing")
})

test_that("a selectivity that is given later is the same for all members", {
  ensemble <- withr::with_seed(1, model_ensemble(fit, 4))
  flat <- transform(fit$model$fleets, selectivity = 1)
  states <- states_of_nature(ensemble, fleets = list(flat = flat, fitted = fit$model$fleets))
  spr <- function(x) status_series(simulate(x, 4, 1, 1, fixed_rate(0.2, "trawl")))$spr
  expect_equal(spr(states$models[[1]]), spr(without_capped(update(fit$model, fleets = flat))))
  expect_equal(spr(states$models[[2]]), spr(ensemble))
  expect_gt(stats::sd(spr(ensemble)), 0.001)
  rates <- reference_points(without_capped(update(ensemble, fleets = flat)), 0.4)
  expect_length(unique(signif(rates$f[rates$reference == rates$reference[1]], 8)), 1)
})
