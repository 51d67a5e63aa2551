fit <- example_assessment()

test_that("the methods agree with the objective", {
  objective <- function(point) assessment_histories(fit$problem, point)$objective
  gradient <- function(point) core_assessment_evaluate(fit$problem, point)$gradient
  hessian <- stats::optimHess(coef(fit), objective, gradient,
                              control = list(ndeps = 0 * coef(fit) + 1e-5))
  expect_equal(solve(hessian), vcov(fit), tolerance = 1e-6)
  expect_equal(as.numeric(logLik(fit)), -objective(coef(fit)))
  expect_equal(sum(residuals(fit)$residual^2) / 2, fit$parts[["index"]])
  ages <- residuals(fit, "ages")
  expect_equal(with(ages,
                    -sum(sample_size * observed * log((expected + 1e-6) / (observed + 1e-6)))),
               fit$parts[["ages"]])
  # Under the full adjustment, the first year's recruits are r0 exp(deviation - sigma^2 / 2).
  fit <- example_assessment(bias_adjustment = "full")
  terms <- c("log_r0", "deviation:1995")
  first <- predict(fit)[1, ]
  expect_equal(first$recruits, exp(sum(coef(fit)[terms]) - 0.125))
  expect_equal(first$recruits_se / first$recruits, sqrt(sum(vcov(fit)[terms, terms])),
               tolerance = 1e-6)
  for (type in c("stock", "index", "ages", "residuals", "selectivity")) {
    expect_no_warning(ggplot2::ggplot_build(autoplot(fit, type)))
  }
})
