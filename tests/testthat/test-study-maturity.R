test_that("a maturity fit to two ages passes through both", {
  fit <- fit_maturity(data.frame(age = c(10, 14), n = 100, mature = c(20, 80)))
  expect_equal(coef(fit), c(a50 = 12, k = log(4) / 2))
  # Each logit has variance 1 / (n p (1 - p)) = 1 / 16.
  expect_equal(unname(vcov(fit)), diag(c(1 / 32 / (log(4) / 2)^2, 1 / 128)), tolerance = 1e-6)
  expect_equal(predict(fit), c(0.2, 0.8))
  expect_equal(predict(fit, data.frame(age = 12)), 0.5)
  expect_output(print(fit), "200 fish")
})

test_that("a fit to single fish agrees with glm() and recovers the ogive", {
  withr::local_seed(1)
  fish <- data.frame(length = stats::runif(4000, 50, 150))
  fish$mature <- stats::runif(4000) < stats::plogis(0.07 * (fish$length - 97.63))
  fit <- fit_maturity(fish)
  line <- unname(coef(stats::glm(mature ~ length, stats::binomial(), fish)))
  expect_equal(coef(fit), c(l50 = -line[1] / line[2], k = line[2]), tolerance = 1e-6)
  expect_true(all(abs(coef(fit) - c(97.63, 0.07)) < 3 * sqrt(diag(vcov(fit)))))
  curve <- plotted(autoplot(fit), "GeomLine")[[1]]
  expect_equal(curve$y, stats::plogis(line[1] + line[2] * curve$x), tolerance = 1e-6)
  bins <- cut(fish$length, 25)
  expect_same_values(plotted(autoplot(fit), "GeomPoint")[[1]]$y, tapply(fish$mature, bins, mean))
})

test_that("samples without an ogive are refused", {
  fit <- function(mature, ...) fit_maturity(data.frame(age = 1:4, mature, ...))
  expect_refusal(fit(c(0, 0, 1, 1)), "no finite estimate")
  expect_refusal(fit(c(1, 1, 1, 1)), "both mature and immature")
  expect_refusal(fit(c(9, 6, 4, 1), n = 10), "does not rise")
  expect_refusal(fit(c(1, 4, 6, 9)), "column n")
  expect_refusal(fit(c(0, 1, 0, 1), sex = c("F", "M")), "both sexes")
  expect_warning(fit(1:4, n = 100), "outside the ages sampled", class = "halibut_warning")
})
