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
