fit <- fit_simulated_tags(simulate_tags(1000, noise = FALSE), seed = 1)

test_that("pooled migration moves the same biomass as the areas do", {
  biomass <- c(a = 5, b = 1, c = 3)
  pooled <- migration(fit, list(west = c("b", "c")), biomass)
  expect_equal(pooled$from, c("west", "west", "a", "a"))
  leaving <- (1 * 0.1 + 3 * 0.05) / 4
  expect_equal(pooled$rate, c(1 - leaving, leaving, 0.15, 0.85), tolerance = 1e-6)
  weights <- c("migration[b,a]" = 0.25, "migration[c,a]" = 0.75)
  covariance <- vcov(fit)[names(weights), names(weights)]
  expect_equal(pooled$sd[2]^2, drop(weights %*% covariance %*% weights))
  expect_equal(migration(fit, list(west = c("b", "c")), data.frame(area = c("c", "b"),
                                                                   biomass = c(30, 10))), pooled)
  expect_refusal(migration(fit, list(west = c("b", "c"))), "biomass.*needed")
  expect_refusal(migration(fit, list(west = c("b", "c")), c(b = 1)), "no row for area c")
  expect_refusal(migration(fit, biomass = biomass), "needs `pool`")
  expect_refusal(migration(coef(fit)), "fit_tags")
})

test_that("the operating model moves fish at the rates of the fit", {
  model <- operating_model(
    data.frame(age = 1:3, weight = 1, maturity = 1, natural_mortality = 0.2),
    data.frame(fleet = "line", selectivity = 1),
    beverton_holt(100, 1, share = c(a = 0.5, b = 0.3, c = 0.2)), movement = migration(fit)
  )
  run <- simulate(model, years = 2, seed = 1, keep = "ages",
                  policy = policy_fixed_f(data.frame(fleet = "line", f = 0)))
  numbers <- xtabs(numbers ~ area + age + year, numbers_at_age(run))
  expect_equal(unname(numbers[, 2, 2]), drop(numbers[, 1, 1] %*% true_tags$migration) * exp(-0.2),
               tolerance = 1e-6)
})

test_that("the two-area model runs on movement from the PIT tags", {
  movement <- migration(fit_pit(), list(bsai = "4", other = c("2B", "2C", "3A", "3B")),
                        c("2B" = 1, "2C" = 1, "3A" = 1, "3B" = 1))
  expect_equal(movement$rate, c(0.91, 0.09, 0, 1), tolerance = 0.01)
  run <- simulate(update(halibut_model(), movement = movement), years = 2, seed = 1, keep = "ages",
                  policy = policy_fixed_f(data.frame(fleet = "directed", f = 0)))
  fish <- subset(numbers_at_age(run), area == "bsai" & sex == "female")
  numbers <- xtabs(numbers ~ age + year, fish)
  expect_equal(numbers[11, 2] / numbers[10, 1], movement$rate[1] * exp(-0.15))
})

test_that("the methods agree with the tables of rates", {
  rates <- migration(fit, level = 0.8)
  expect_equal(unname(confint(fit, "migration[a,b]", 0.8)[1, ]), c(rates$lower[2], rates$upper[2]))
  expect_equal(unname(sqrt(diag(vcov(fit)))), c(rates$sd, harvest_rates(fit)$sd))
  expect_equal(summary(fit, level = 0.8)$migration, rates)
  expect_output(print(summary(fit)), "Migration.*0.85.*Harvest rate.*0.200")
  expect_refusal(confint(fit, "harvest"), "parm")
  expect_refusal(harvest_rates(fit, 85), "reference_length")
})

test_that("a fit without a bootstrap has estimates, no spread, and still draws", {
  bare <- fit_pit(bootstrap = 0)
  expect_equal(coef(bare), coef(fit_pit()))
  expect_true(all(is.na(c(vcov(bare), confint(bare)))))
  expect_same_values(plotted(autoplot(bare), "GeomText")[[1]]$label,
                     sprintf("%.2f", migration(bare)$rate))
  expect_same_values(plotted(autoplot(bare, "harvest_rates"), "GeomPoint")[[1]]$y,
                     harvest_rates(bare)$harvest_rate)
})

test_that("the figures draw the rates, their intervals and the recoveries", {
  tiles <- plotted(autoplot(fit), "GeomText")[[1]]
  moving <- true_tags$migration[cbind(4 - tiles$y, tiles$x)]
  expect_equal(sub("\n.*", "", tiles$label), sprintf("%.2f", moving))
  expect_same_values(plotted(autoplot(fit, "harvest_rates"), "GeomLinerange")[[1]]$ymax,
                     harvest_rates(fit)$upper)
  tags <- simulate_tags(1000, noise = FALSE)
  percent <- 100 * xtabs(recovered ~ area + length, tags$recoveries) /
    xtabs(released ~ area + length, tags$releases)
  for (layer in 1:2) {
    expect_same_values(plotted(autoplot(fit, "recoveries"), "GeomPoint")[[layer]]$y, percent,
                       tolerance = 1e-5)
  }
})
