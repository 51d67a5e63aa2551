inputs <- example_assessment_inputs()
fit <- example_assessment()

test_that("Mohn's rho is the mean revision of fits to shorter data", {
  quantities <- c("spawning_biomass", "recruits", "harvest_rate")
  revisions <- vapply(1:3, function(peel) {
    keep <- function(table) table[table$year <= 2024 - peel, ]
    short <- example_assessment(catch = keep(inputs$catch), index = keep(inputs$index),
                                ages = keep(inputs$ages))
    unlist(predict(short)[30 - peel, quantities] / predict(fit)[30 - peel, quantities] - 1)
  }, numeric(3))
  peeled <- retrospective(fit, 3)
  expect_equal(peeled$peels$spawning_biomass, revisions[1, ], tolerance = 1e-5)
  expect_equal(peeled$rho, rowMeans(revisions), tolerance = 1e-5)
  expect_output(print(peeled), "Mohn's rho.*harvest")
  expect_no_warning(ggplot2::ggplot_build(autoplot(peeled)))
  expect_refusal(retrospective(fit, 24), "at most 23")
})

test_that("a peel that has lost the scale of the stock is left out, with a warning", {
  # Only the last years' catches are large enough to show in the data.
  stock <- withr::with_seed(1, plain_stock(c(rep(1e-4, 24), rep(0.3, 5))))
  full <- fit_plain_stock(stock)
  expect_length(full$problems, 0)
  expect_warning(peeled <- retrospective(full, 6), "scale", class = "halibut_no_scale")
  expect_identical(peeled$peels$converged[c(1, 5, 6)], c(TRUE, FALSE, FALSE))
  expect_lt(abs(peeled$rho[["spawning_biomass"]]), 1)
})
