test_that("a fit has the equilibria of its model", {
  fit <- example_assessment()
  expect_identical(reference_points(fit), reference_points(fit$model))
  expect_identical(per_recruit(fit, f = 0.1), per_recruit(fit$model, f = 0.1))
})
