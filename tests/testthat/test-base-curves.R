test_that("growth and maturity follow their equations", {
  expect_equal(von_bertalanffy(c(0, 10), 100, 0.1, c(1, 0)), c(0, 100 * (1 - exp(-1))))
  # Age 11 females of Cunningham and Martell's one-area model.
  expect_equal(weight_at_length(90.8486762849766), 15.3129325906137)
  expect_equal(length_at_weight(15.3129325906137), 90.8486762849766)
  expect_equal(maturity_logistic(c(11, 11.59)), c(plogis(-0.59 * 0.563), 0.5))
})

test_that("selectivity curves pass through their defining points", {
  expect_equal(selectivity_ramp(c(0, 80, 90, 120, 200), 80, 120), c(0, 0, 0.25, 1, 1))
  expect_equal(selectivity_ramp(c(79.9, 80), 80, 80), c(0, 1))
  expect_equal(selectivity_logistic(c(90, 110), 90, 110), c(0.5, 0.95))
  expect_equal(selectivity_knots(c(0, 35, 55, 99), c(60, 30, 50, 40), c(0.6, 0, 1, 0.7)),
               c(0, 0.35, 0.8, 0.6))
})

test_that("retention agrees with integrating the length distribution", {
  spread <- sqrt(log(1 + 0.15^2))
  density <- function(length) dlnorm(length, log(75) - spread^2 / 2, spread)
  mass <- function(from, power) {
    integrate(function(x) x^power * density(x), from, 400, rel.tol = 1e-11)$value
  }
  expect_equal(retention_at_length(75, 81, 0.15), mass(81, 0))
  expect_equal(retention_at_length(75, 81, 0.15, by = "weight"), mass(81, 3.24) / mass(0, 3.24))
  expect_equal(retention_at_length(c(0, 80.9, 81), 81), c(0, 0, 1))
  expect_equal(retention_at_length(0, c(0, 81), 0.1), c(1, 0))
})

test_that("builders refuse bad input by name", {
  expect_refusal(von_bertalanffy(1:3, c(100, 120), 0.1), "`linf` must have length 1 or 3")
  expect_refusal(von_bertalanffy(1:3, 100), "`k` is missing")
  expect_refusal(weight_at_length(c(1, NA)), "`length`.*element 2 is NA")
  expect_refusal(selectivity_ramp(1, 120, 80), "`to` must be at least `from`")
  expect_refusal(selectivity_logistic(1, 90, 90), "`l95`")
  expect_refusal(selectivity_knots(1, c(1, 1), 1:2), "repeats 1")
  expect_refusal(retention_at_length("80", 81), "must be numeric")
})
