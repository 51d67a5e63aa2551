fit <- example_assessment()

test_that("a fit stands in for its model", {
  policy <- policy_fixed_catch(data.frame(fleet = "trawl", catch = 1000))
  run <- function(object) stock_series(simulate(object, 3, seed = 1, years = 4, policy = policy))
  expect_message(from_fit <- run(fit), "taken as certain")
  expect_identical(from_fit, run(fit$model))
  expect_identical(unique(from_fit$year), 2025:2028)
  table <- function(model) decision_table(model, 1000, nsim = 5, seed = 1)$value
  expect_identical(suppressMessages(table(fit)), table(fit$model))
  expect_identical(stock_series(replay(fit)), stock_series(replay(fit$model)))
})

test_that("a fitted stock and its members are their own twins until the first catch", {
  stock <- withr::with_seed(1, plain_stock(c(rep(1e-12, 5), rep(0.2, 20))))
  fit <- fit_plain_stock(stock)
  for (model in list(fit$model, withr::with_seed(1, model_ensemble(fit, 3)))) {
    past <- status_series(replay(model))
    past <- past[past$year <= 1976, ]
    expect_equal(past$dynamic_unfished, past$spawning_biomass)
  }
})

test_that("every argument of the model reaches the fit's model, or is said not to", {
  # The help lists these as not used, or as what the fit estimates and pools.
  replaced <- c("initial", "timing", "past_fishing", "past_recruits", "movement",
                "length_selectivity", "fleets", "recruitment")
  inputs <- example_assessment_inputs()
  changes <- list(
    biology = transform(inputs$model$biology, weight = 2 * weight), plus_group = FALSE,
    growth = weight_scenario(0.8), length_weight = c(a = 1e-5, b = 3), combined_sexes = FALSE,
    units = c(biomass = "t", numbers = "fish"), spawning_time = 0.3, unfished_year = 2000,
    benchmark_year = 2010, relative_f = c(trawl = 1, line = 3), main_fleet = "line",
    caution = "Made up."
  )
  expect_setequal(c(replaced, names(changes)), names(formals(operating_model)))
  fleets <- data.frame(fleet = c("trawl", "line"), selectivity = 1)
  model <- do.call(update, c(list(inputs$model, fleets = fleets), changes))
  catch <- rbind(inputs$catch, transform(inputs$catch, fleet = "line", catch = 10))
  fitted <- function(model) {
    suppressWarnings(example_assessment(model = model, catch = catch))$model
  }
  expect_equal(fitted(model)[names(changes)], model[names(changes)])

  by_area <- update(model, recruitment = beverton_holt(1, 0.75, 0.5, share = c(a = 0.5, b = 0.5)),
                    relative_f = data.frame(fleet = "line", area = c("a", "b"), f = 1:2))
  expect_message(expect_null(fitted(by_area)$relative_f), "relative_f")
})

test_that("relative rates kill as much under the fitted curve as under the model's", {
  inputs <- example_assessment_inputs()
  fleets <- data.frame(fleet = c("trawl", "bycatch"), selectivity = c(2, 1), retention = c(1, 0),
                       discard_mortality = 0.2)
  model <- update(inputs$model, fleets = fleets, main_fleet = "trawl",
                  relative_f = data.frame(fleet = fleets$fleet, f = c(1, 0.1),
                                          fixed = c(FALSE, TRUE)))
  shared <- example_assessment(
    model = model, sources = data.frame(source = "bycatch", selectivity = "survey"),
    catch = rbind(inputs$catch, transform(inputs$catch, fleet = "bycatch", catch = 10))
  )
  expect_equal(shared$model$relative_f$f, c(2, 0.02))
})
