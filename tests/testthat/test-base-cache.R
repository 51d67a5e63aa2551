test_that("a rule that changes its globals starts every run from the values given", {
  rule <- function(year, observed) {
    level <<- 0.9 * level
    data.frame(replicate = unique(observed$replicate), tcey = level)
  }
  policy <- policy_abm(rule, bycatch = NULL, error = perfect_information(),
                       globals = list(level = 20))
  for (again in 1:3) {
    expect_equal(status_series(simulate(small_stock(), 1, 1, 3, policy))$catch, 20 * 0.9^(1:3))
  }
})

test_that("a global that has gone since the last run is refused", {
  scope <- rlang::env(level = 20)
  rule <- function(year, observed) data.frame(tcey = level)
  environment(rule) <- scope
  policy <- policy_abm(rule, bycatch = NULL, error = perfect_information(), globals = "level")
  expect_equal(status_series(simulate(small_stock(), 1, 1, 1, policy))$catch, 20)
  rm("level", envir = scope)
  expect_refusal(simulate(small_stock(), 1, 1, 1, policy), "not in the workspace")
})

# The first year's catch of small_stock() from its unfished numbers, by Baranov's equation.
first_catch <- function(mortality, f) {
  numbers <- 100 * exp(-mortality * 0:7) / c(rep(1, 7), 1 - exp(-mortality))
  rate <- f * c(0, 0.3, 0.7, 1, 1, 1, 1, 1)
  sum(numbers * 1:8 * rate / (rate + mortality) * (1 - exp(-rate - mortality)))
}

test_that("an edit by reference takes effect in the object that was edited, and in no other", {
  skip_if_not_installed("data.table")
  run <- function(model, policy) simulate(model, 1, 1, 1, policy)
  catch <- function(...) status_series(run(...))$catch
  model <- small_stock()
  policy <- fixed_rate(0.2)
  earlier <- run(model, policy)
  data.table::set(model$biology, 1:8, "natural_mortality", 0.3)
  expect_equal(catch(model, policy), first_catch(0.3, 0.2))
  data.table::set(policy$data, 1L, "f", 0.1)
  expect_equal(catch(model, policy), first_catch(0.3, 0.1))

  data.table::set(earlier$models[[1]]$biology, 1:8, "natural_mortality", 0.4)
  data.table::set(earlier$policies[[1]]$data, 1L, "f", 0.5)
  data.table::set(data.table::setDT(earlier$results[[1]]$fields), 1:2, "name", "catch")
  expect_equal(catch(small_stock(), fixed_rate(0.2)), first_catch(0.2, 0.2))

  ensemble <- model_ensemble(small_stock(), data.frame(weight_scale = 1))
  expect_equal(catch(ensemble, policy), first_catch(0.2, 0.1))
  data.table::set(ensemble$draws, 1L, "weight_scale", 2)
  expect_equal(catch(ensemble, policy), 2 * first_catch(0.2, 0.1))
})

test_that("a value is made once, and its messages are given every time", {
  made <- 0
  make <- function(inputs) {
    made <<- made + 1
    inform("Made.")
    inputs$value + 1
  }
  for (again in 1:2) expect_message(expect_equal(recall("test", list(value = 1), make), 2), "Made")
  expect_equal(made, 1)
  recalled$test <- NULL
})
