cases <- lapply(1:20, random_assessment_case)
fits <- lapply(cases, fit_random_case)

test_that("the objective and its adjoint are right for every mix of options", {
  capped <- 0
  for (seed in seq_along(cases)) {
    case <- cases[[seed]]
    fit <- fits[[seed]]
    problem <- fit$problem
    point <- withr::with_seed(seed, stats::rnorm(length(coef(fit)), sd = 0.2))
    point <- stats::setNames(point + ifelse(grepl("^[ab]50", names(coef(fit))), coef(fit), 0),
                             names(coef(fit)))
    point[startsWith(names(point), "logit")] <- -2
    # A small stock makes the cap bind.
    point[["log_r0"]] <- log(c(30, 400)[seed %% 2 + 1])
    expected <- plain_objective(case, point)
    step <- diag(1e-6, length(point))
    slope <- (assessment_histories(problem, point + step)$objective -
                assessment_histories(problem, point - step)$objective) / 2e-6
    for (kernel in core_kernels()) {
      problem$kernel <- kernel
      found <- core_assessment_evaluate(problem, point)
      expect_equal(found$objective, expected, tolerance = 1e-10, label = paste(seed, kernel))
      expect_equal(found$gradient, slope, tolerance = 1e-6, label = paste(seed, kernel))
    }
    capped <- capped + (found$parts[["harvest_cap"]] > 0)
  }
  expect_gt(capped, 3)
})

test_that("a fit's model replays the fit for every mix of options", {
  compared <- 0
  for (fit in fits) {
    if (!fit$converged || fit$parts[["harvest_cap"]] > 0) next
    replayed <- stock_series(replay(fit$model))
    expect_equal(replayed$spawning_biomass, predict(fit)$spawning_biomass, tolerance = 1e-9)
    expect_equal(replayed$recruits, predict(fit)$recruits, tolerance = 1e-9)
    compared <- compared + 1
  }
  expect_gt(compared, 12)
})
