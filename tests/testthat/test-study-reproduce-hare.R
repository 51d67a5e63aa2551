unexplained <- paste0("Scenario ", 1:2, rep(c(", harvest rate", ", catch"), each = 2))

test_that("the scorecard of Hare (2011) keeps its matches", {
  cells <- reproduce_hare()
  expect_equal(anyDuplicated(cells[c("table", "cell")]), 0)
  expect_equal(c(table(cells$status)), c(match = 308, miss = 5, no_data = 9))
  expect_setequal(cells$cell[cells$status == "miss"],
                  c(unexplained, "2007 3A catch limit against FCEY (%)"))
  expect_false(anyNA(cells$reason[cells$status != "match"]))
  # Area 3B's exploitable biomass at the western rate as printed.
  western <- cells[cells$table == "FCEY, Scenario 4" & cells$cell == "3B TCEY", ]
  expect_equal(western$computed_as_printed, 0.161 * 65.723)
  expect_equal(c(western$status, western$status_as_printed), c("match", "miss"))
  expect_equal(cells$computed_as_printed[cells$basis == "printed"],
               cells$computed[cells$basis == "printed"])
  expect_true(all(is.na(cells$status_as_printed[cells$table == "Table 6"])))
})

test_that("Scenarios 3 to 5 hold to the tighter tolerances on the assessment's schedules", {
  cells <- score_hare_scenarios(hare_real_model(), rate_tolerance = 0.005, catch_tolerance = 0.03)
  expect_setequal(cells$cell[cells$status != "match"], unexplained)
})

test_that("survey weights in the exploitable biomass would explain Scenarios 1 and 2's rates", {
  model <- hare_real_model()
  survey <- transform(model$fleets[model$fleets$fleet == "commercial", ], fleet = "survey_weights",
                      weight = model$biology$weight)
  matched <- sbr_scenarios(update(model, fleets = rbind(survey, model$fleets)),
                           hare_scenarios()[1:2, ], sbr = 0.32, exploitable = "survey_weights")
  expect_lt(max(abs(matched$harvest_rate - c(0.295, 0.25))), 0.005)
  expect_equal(matched$catch[2], 82.4, tolerance = 0.03)
})
