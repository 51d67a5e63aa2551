test_that("a model edited in place is checked again", {
  model <- small_stock()
  model$biology$weight[2] <- NA
  expect_refusal(simulate(model, policy = fixed_rate(0)), "weight.*row 2")
})

test_that("the order of the fleets' rows changes no result", {
  reversed <- function(model) update(model, fleets = model$fleets[rev(rownames(model$fleets)), ])
  hare <- hare_model()
  expect_equal(sbr_scenarios(reversed(hare))$harvest_rate, sbr_scenarios(hare)$harvest_rate)
  expect_equal(per_recruit(reversed(hare), 0.2)$yield, per_recruit(hare, 0.2)$yield)
  scores <- function(model, policy) {
    rows <- performance(simulate(model, 2, 1, 5, policy))
    rows$value[order(rows$measure, rows$area, rows$fleet)]
  }
  expect_equal(scores(reversed(hare), policy_ccc(0.2)), scores(hare, policy_ccc(0.2)))
  expect_equal(scores(reversed(halibut_model()), policy_abm()),
               scores(halibut_model(), policy_abm()))

  withr::local_options(rlib_message_verbosity = "verbose")
  unnamed <- small_stock(fleets = data.frame(fleet = c("pots", "bycatch", "line"), selectivity = 1))
  expect_message(per_recruit(unnamed, 0.1), "\"line\", the first by name")
})

test_that("every argument has a record, and one that a stored model lacks takes its default", {
  expect_setequal(names(model_arguments()), names(formals(operating_model)))
  model <- small_stock()
  older <- model
  older[setdiff(names(model_arguments()), c("biology", "fleets", "recruitment"))] <- NULL
  expect_identical(update(older), model)
  older$biology <- NULL
  expect_refusal(update(older), "`biology` must be a data frame")
})
