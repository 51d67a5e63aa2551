test_that("data without noise give back the parameters and the reference points", {
  fit <- expect_silent(fit_production(simulate_production()[c("year", "catch", "cpue")]))
  expect_equal(coef(fit)[1:8], c(r = 0.4, k = 1000, q = 0.01, msy = 100, biomass_msy = 500,
                                 effort_msy = 20, harvest_rate_msy = 0.2, depletion = 1))
  expect_equal(as.vector(confint(fit, "msy")), c(100, 100), tolerance = 1e-3)

  data <- simulate_production(r = 0.25, depletion = 0.6, fox = TRUE)
  for (depletion in list(0.6, "estimate")) {
    fit <- expect_silent(fit_production(data, "fox", depletion = depletion))
    expect_equal(coef(fit), c(r = 0.25, k = 1000, q = 0.01, msy = 250 / exp(1),
                              biomass_msy = 1000 / exp(1), effort_msy = 25, harvest_rate_msy = 0.25,
                              depletion = 0.6, final_depletion = data$true[35] / 1000))
    expect_equal(predict(fit)$biomass, data$true)
  }
})

test_that("exact fits do not depend on units, productivity or a long spell of hard fishing", {
  cases <- expand.grid(r = c(0.05, 0.3, 0.7), k = c(0.5, 3e9), q = c(1e-8, 50), long = 0:1)
  for (case in split(cases, seq_len(nrow(cases)))) {
    harvest <- if (case$long) rep(c(1.6, 0.2), each = 40) else two_way_harvest
    fit <- without_cautions(fit_production(
      simulate_production(case$r, case$k, case$q, harvest = harvest)
    ))
    expect_equal(coef(fit)[1:3] / unlist(case[1:3]), c(r = 1, k = 1, q = 1), tolerance = 1e-6)
    expect_true(fit$converged)
  }
})

test_that("years without CPUE and the order of rows do not matter", {
  data <- simulate_production()
  data$cpue[c(1, seq(2, 34, by = 2), 35)] <- NA
  fit <- fit_production(data[35:1, ])
  expect_equal(coef(fit)[1:3], c(r = 0.4, k = 1000, q = 0.01))
  expect_equal(predict(fit)$biomass, data$true)
  expect_equal(attr(logLik(fit), "nobs"), 16)
})

test_that("estimates, covariance, likelihood and profile agree with nls()", {
  withr::local_seed(1)
  data <- simulate_production(sigma = 0.1)
  log_cpue <- function(r, k, q) {
    step <- function(biomass, catch) max(1e-3, biomass + r * biomass * (1 - biomass / k) - catch)
    log(q * Reduce(step, data$catch[-35], k, accumulate = TRUE))
  }
  rival <- nls(log(cpue) ~ log_cpue(r, k, q), data, list(r = 0.4, k = 1000, q = 0.01))
  fit <- fit_production(data)
  expect_equal(coef(fit)[1:3] / coef(rival), c(r = 1, k = 1, q = 1), tolerance = 1e-4)
  expect_equal(as.vector(vcov(fit)[1:3, 1:3] / vcov(rival)), rep(1, 9), tolerance = 1e-3)
  expect_equal(as.double(logLik(fit)), as.double(logLik(rival)) - sum(log(data$cpue)))
  expect_equal(attr(logLik(fit), "df"), 4)

  # With MSY held at either limit, the best fit is just rejected by the F test.
  for (msy in confint(fit, "msy", level = 0.9)) {
    held <- nls(log(cpue) ~ log_cpue(4 * msy / k, k, q), data, as.list(coef(rival)[2:3]))
    expect_equal(deviance(held) / deviance(rival), 1 + qf(0.9, 1, 32) / 32, tolerance = 1e-4)
  }
})

test_that("estimates are unbiased and 95% profile intervals cover", {
  withr::local_seed(1)
  for (fox in c(FALSE, TRUE)) {
    truth <- if (fox) c(0.25, 1000, 0.01, 250 / exp(1)) else c(0.4, 1000, 0.01, 100)
    study <- replicate(600, {
      data <- simulate_production(truth[1], sigma = 0.15, fox = fox)
      fit <- without_cautions(fit_production(data, if (fox) "fox" else "schaefer"))
      limits <- confint(fit, 1:4)
      c(coef(fit)[1:4] / truth, limits[, 1] < truth & truth < limits[, 2], length(fit$problems) > 0)
    })
    expect_lt(max(abs(rowMeans(study)[1:4] - 1)), 0.03)
    expect_lt(max(abs(rowMeans(study)[5:8] - 0.95)), 3 * sqrt(0.95 * 0.05 / 600))
    expect_lt(mean(study[9, ]), 0.05)
  }
})

test_that("the regressions are exact for the data that they assume", {
  effort <- c(4, 18, 9, 30, 12, 25)
  resting <- list(schaefer = 10 * (1 - effort / 40), fox = 10 * exp(-effort / 40))
  peaks <- list(schaefer = c(100, 20), fox = c(400 / exp(1), 40))
  for (model in names(resting)) {
    data <- data.frame(year = 1:6, catch = effort * resting[[model]], cpue = resting[[model]])
    fit <- fit_production(data, model, "equilibrium")
    expect_equal(unname(coef(fit)[c("msy", "effort_msy", "k")]), c(peaks[[model]], NA))
    expect_equal(predict(fit)$predicted_cpue, data$cpue)

    data <- simulate_production(r = 0.3, fox = model == "fox")
    fit <- fit_production(data, model, "difference")
    expect_equal(coef(fit)[1:3], c(r = 0.3, k = 1000, q = 0.01))
    expect_equal(predict(fit)$predicted_cpue, c(NA, data$cpue[-1]))
  }
})

test_that("the regressions' errors are those of the same model written in MSY", {
  withr::local_seed(1)
  data <- effort_index(simulate_production(r = 0.3, sigma = 0.03))
  data$change <- c(data$cpue[-1], NA) / data$cpue - 1
  forms <- list(
    schaefer = list(equilibrium = cpue ~ msy / effort_msy * (2 - effort / effort_msy),
                    difference = change ~ r - r^2 * cpue / (4 * msy * q) - q * effort),
    fox = list(equilibrium = log(cpue) ~ log(msy / effort_msy) + 1 - effort / effort_msy,
               difference = change ~ r * log(q * msy * exp(1) / (r * cpue)) - q * effort)
  )
  for (model in names(forms)) {
    for (method in names(forms[[model]])) {
      fit <- fit_production(data, model, method)
      terms <- intersect(names(coef(fit)), all.vars(forms[[model]][[method]]))
      rival <- nls(forms[[model]][[method]], data, as.list(1.01 * coef(fit)[terms]))
      expect_equal(as.vector(vcov(fit)[terms, terms] / vcov(rival)), rep(1, length(terms)^2),
                   tolerance = 1e-3)
    }
  }
  expect_equal(unname(confint(fit_production(data, method = "equilibrium"), 8:9)),
               unname(confint(lm(cpue ~ effort, data))))
})

test_that("bad input is refused by name", {
  data <- simulate_production()
  expect_refusal(fit_production(data[-2]), "lacks the column catch")
  expect_refusal(fit_production(data[-5, ]), "no row for the year 1985")
  expect_refusal(fit_production(data[c(1, 1:35), ]), "repeats year 1981")
  expect_refusal(fit_production(data[1:4, ]), "4 usable years; this fit needs at least 5")
  expect_refusal(fit_production(transform(data, cpue = NA)), "0 usable years")
  expect_refusal(fit_production(transform(data, cpue = 0)), "Write NA")
  expect_refusal(fit_production(transform(data, catch = 0)), "0 throughout")
  expect_refusal(fit_production(transform(data, catch = NA)), "data\\$catch.*row 1 is NA")
  expect_refusal(fit_production(data, "pella"), "model.*pella")
  expect_refusal(fit_production(data, depletion = 0), "depletion")
  expect_refusal(fit_production(data, method = "difference", depletion = 0.5), "only used by")
  expect_refusal(fit_production(transform(data, catch = cpue), method = "equilibrium"),
                 "do not vary enough")
})
