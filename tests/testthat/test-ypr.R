test_that("all of Hare and Clark's Tables 3 and 4 match, and Table 2 but for its misprints", {
  cells <- reproduce_ypr()
  expect_equal(anyDuplicated(cells[c("table", "cell")]), 0)
  expect_equal(c(table(cells$table[cells$status == "match"])),
               c("Table 2" = 58, "Table 3" = 32, "Table 4" = 160))
  expect_match(cells$reason[cells$status != "match"], "^Misprint")
  expect_equal(c(table(cells$status_as_printed[cells$tests == "model"])), c(match = 82, miss = 110))
})

test_that("the corrected growth gives every printed weight at ages 20 and 30", {
  printed <- published_table("ypr_table2_growth")
  growth <- hare_clark_growth()
  expect_equal(growth$weight[growth$age == 20], printed$weight_age20_net_lb)
  expect_equal(growth$weight[growth$age == 30], printed$weight_age30_net_lb)
  expect_equal(6.92e-6 * growth$length^3.24, growth$weight)
})

test_that("the figures draw the lengths, the size limit and the published ogives", {
  growth <- hare_clark_growth()
  expect_same_values(drawn_by(autoplot(growth), "GeomLine")$y, (growth$weight / 6.92e-6)^(1 / 3.24))
  expect_equal(unique(drawn_by(autoplot(growth), "GeomHline")$yintercept), 81.3)
  curve <- drawn_by(autoplot(hare_clark_maturity()[1, ]), "GeomLine")
  expect_equal(curve$y, stats::plogis(0.515 * (curve$x - 11.96)))
})

test_that("the printed inputs stay available", {
  model <- ypr_model("3A", size_limit = FALSE, inputs = "printed")
  expect_equal(model$length_selectivity$length, c(70, 130))
  expect_equal(model$biology$weight[model$biology$age == 6], c(7, 7))
  expect_refusal(ypr_model("4C"), "`area` must be one of")
})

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
  curve <- drawn_by(autoplot(fit), "GeomLine")
  expect_equal(curve$y, stats::plogis(line[1] + line[2] * curve$x), tolerance = 1e-6)
  bins <- cut(fish$length, 25)
  expect_same_values(drawn_by(autoplot(fit), "GeomPoint")$y, tapply(fish$mature, bins, mean))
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
