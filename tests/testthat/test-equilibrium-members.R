test_that("a fit has the equilibria of its model", {
  fit <- example_assessment()
  expect_identical(reference_points(fit), reference_points(fit$model))
  expect_identical(per_recruit(fit, f = 0.1), per_recruit(fit$model, f = 0.1))
})

test_that("members solved together have the rows that each has alone", {
  models <- list(a = small_stock(recruitment = beverton_holt(100, 0.8)),
                 b = small_stock(recruitment = beverton_holt(50, 0.6)))
  draws <- data.frame(model = c("b", "a", "b", "a", "b"), r0_scale = 1:5,
                      natural_mortality_scale = 8:12 / 10, weight_scale = c(1, 1, 2, 1, 1))
  ensemble <- model_ensemble(models, draws, weights = 5:1)
  by_age <- function(x) per_recruit(x, f = c(0.1, 0.3), weight_multiplier = 1:2, by = "age")
  for (analyse in list(reference_points, by_age)) {
    together <- tibble::as_tibble(analyse(ensemble))
    expect_equal(together$weight, (6 - together$member) / 15)
    for (row in 1:5) {
      alone <- analyse(model_ensemble(models[[draws$model[row]]], draws[row, -1]))
      expect_identical(c(together[together$member == row, -(1:2)]), c(alone)[-(1:2)])
    }
  }
})
