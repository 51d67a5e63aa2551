inputs <- example_assessment_inputs()
fit <- example_assessment()

test_that("Mohn's rho is the mean revision of fits to shorter data", {
  revisions <- vapply(1:3, function(peel) {
    keep <- function(table) table[table$year <= 2024 - peel, ]
    short <- example_assessment(catch = keep(inputs$catch), index = keep(inputs$index),
                                ages = keep(inputs$ages))
    predict(short)$spawning_biomass[30 - peel] / predict(fit)$spawning_biomass[30 - peel] - 1
  }, 0)
  peeled <- retrospective(fit, 3)
  expect_equal(peeled$peels$spawning_biomass, revisions, tolerance = 1e-5)
  expect_equal(peeled$rho[["spawning_biomass"]], mean(revisions), tolerance = 1e-5)
  expect_output(print(peeled), "Mohn's rho")
  expect_no_warning(ggplot2::ggplot_build(autoplot(peeled)))
  expect_refusal(retrospective(fit, 24), "at most 23")
})
