true_rates <- c(t(true_tags$migration), t(true_tags$harvest))

test_that("expected counts give back migration and harvest rates", {
  tags <- simulate_tags(1000, noise = FALSE)
  for (shared in list(NULL, list(c("a", "c")), list(c("a", "b", "c")))) {
    fit <- expect_silent(fit_simulated_tags(tags, share_selectivity = shared, seed = 1))
    expect_equal(unname(coef(fit)), true_rates, tolerance = 1e-6)
  }
  expect_equal(predict(fit)$expected, predict(fit)$recovered, tolerance = 1e-6)
  expect_equal(harvest_rates(fit, 80)$selectivity, rep(c(1, 2.5, 1.75), 3), tolerance = 1e-6)
  expect_output(print(fit), "Some recoveries are fractions")
})

test_that("without scanning rates migration is right and harvest rates are relative", {
  truth <- modifyList(true_tags, list(survival = rep(0.8, 3)))
  tags <- simulate_tags(1e6, truth, noise = FALSE)
  fit <- expect_silent(fit_tags(tags$releases, tags$recoveries))
  expect_equal(migration(fit)$rate, true_rates[1:9], tolerance = 1e-6)
  expect_equal(harvest_rates(fit)$harvest_rate, c(t(truth$harvest * truth$scanning)) * 0.8 * 0.9,
               tolerance = 1e-6)
  expect_true(all(harvest_rates(fit)$relative))
  expect_output(print(fit), "only relative")
})

test_that("the likelihood is binomial, and optim() finds the same maximum", {
  tags <- withr::with_seed(1, simulate_tags(2000))
  fit <- fit_simulated_tags(tags, share_selectivity = list(c("a", "b", "c")), bootstrap = 0)
  cells <- predict(fit)
  from <- match(cells$area, letters)
  to <- match(cells$recovery_area, letters)
  moving <- function(x) {
    odds <- diag(3)
    odds[c(2, 3, 4, 6, 8)] <- exp(x[1:5])
    odds / rowSums(odds)
  }
  log_likelihood <- function(x) {
    p <- true_tags$survival[from] * moving(x)[cbind(from, to)] * plogis(x[5 + to]) *
      c(plogis(x[9]), 1, plogis(x[10]))[cells$length / 10 - 7] * true_tags$scanning[to] * 0.9
    sum(dbinom(cells$recovered, cells$released, p, log = TRUE))
  }
  rival <- optim(rep(-1, 10), log_likelihood, method = "BFGS",
                 control = list(fnscale = -1, reltol = 1e-14))
  expect_equal(as.double(logLik(fit)), rival$value)
  expect_equal(migration(fit)$rate, c(t(moving(rival$par))), tolerance = 1e-4)
  expect_equal(attr(logLik(fit), "df"), 11)
})

test_that("estimates are unbiased and 95% bootstrap intervals cover", {
  withr::local_seed(1)
  study <- replicate(300, {
    fit <- fit_simulated_tags(simulate_tags(3000), bootstrap = 400)
    limits <- confint(fit)
    cbind(coef(fit), sqrt(diag(vcov(fit))), limits[, 1] <= true_rates & true_rates <= limits[, 2])
  })[true_rates > 0, , ]
  expect_lt(max(abs(rowMeans(study[, 1, ]) - true_rates[true_rates > 0])), 0.01)
  expect_lt(max(abs(rowMeans(study[, 2, ]) / apply(study[, 1, ], 1, sd) - 1)), 0.15)
  expect_lt(abs(mean(study[, 3, ]) - 0.95), 0.02)
  expect_gt(min(rowMeans(study[, 3, ])), 0.95 - 4 * sqrt(0.95 * 0.05 / 300))
})

test_that("with one area the bootstrap is that of a binomial proportion", {
  for (released in c(100, 1e4, 1e9)) {
    fit <- fit_tags(data.frame(area = "a", released),
                    data.frame(area = "a", recovery_area = "a", recovered = 0.2 * released),
                    bootstrap = 10000, seed = 1)
    rate <- harvest_rates(fit)
    sd <- sqrt(0.2 * 0.8 / released)
    expect_equal(rate$harvest_rate, 0.2)
    expect_equal(rate$sd / sd, 1, tolerance = 0.03)
    exact <- qbinom(c(0.025, 0.975), released, 0.2) / released
    expect_lt(max(abs(c(rate$lower, rate$upper) - exact)), max(0.1 * sd, 1.01 / released))
  }
})

test_that("the bootstrap depends on the seed alone", {
  fit <- fit_pit(threads = 1)
  expect_identical(fit_pit(threads = 2)$draws, fit$draws)
  expect_identical(fit_pit(bootstrap = 10)$draws, fit$draws[1:10, ])
  expect_false(identical(fit_pit(seed = 2)$draws, fit$draws))
  drawn <- function() withr::with_seed(5, fit_pit(seed = NULL, bootstrap = 10))
  expect_identical(drawn(), drawn())
})

test_that("pooling is the same as adding the counts, in any order of rows", {
  tags <- withr::with_seed(1, simulate_tags(2000))
  join <- function(area) ifelse(area == "a", "a", "z")
  releases <- aggregate(released ~ area + length, transform(tags$releases, area = join(area)), sum)
  recoveries <- aggregate(
    recovered ~ area + length + recovery_area,
    transform(tags$recoveries, area = join(area), recovery_area = join(recovery_area)), sum
  )
  expect_equal(fit_tags(tags$releases[9:1, ], tags$recoveries[27:1, ], list(z = c("b", "c")),
                        seed = 1),
               fit_tags(releases, recoveries, seed = 1))
})

test_that("survival may vary by length", {
  tags <- simulate_tags(1000, noise = FALSE)
  tags$recoveries <- transform(tags$recoveries, recovered = recovered * ifelse(length > 80, 1, 0.5))
  survival <- transform(tags$releases,
                        survival = true_tags$survival[area] * ifelse(length > 80, 1, 0.5))
  fit <- fit_tags(tags$releases, tags$recoveries, survival = survival[9:1, ],
                  scanning = rev(true_tags$scanning), detection = 0.9, bootstrap = 0)
  expect_equal(unname(coef(fit)), true_rates, tolerance = 1e-6)
})

test_that("a route without recoveries is zero, with the upper limit of the rule of three", {
  route <- migration(fit_simulated_tags(simulate_tags(1000, noise = FALSE), seed = 1))[3, ]
  if_all_moved <- 1000 * 0.9 * sum(true_tags$harvest[3, ]) * 0.4 * 0.9
  expect_identical(c(route$rate, route$lower), c(0, 0))
  expect_equal(route$upper, -log(0.05) / if_all_moved, tolerance = 1e-6)
})

test_that("an area without recoveries warns, and is left wide open", {
  tags <- pit_tag_data()
  expect_warning(fit <- fit_tags(tags$releases, tags$recoveries, seed = 1), "4D",
                 class = "halibut_no_recoveries")
  rates <- migration(fit)
  expect_equal(as.vector(tapply(rates$rate, rates$from, sum)), rep(1, 8))
  expect_false(anyNA(rates))
  expect_equal(rates$upper[rates$to == "4D"], rep(1, 8))
})

test_that("fits that the data cannot support warn", {
  releases <- data.frame(area = c("a", "b"), released = 1000)
  found <- function(...) {
    data.frame(area = rep(c("a", "b"), each = 2), recovery_area = c("a", "b"), recovered = c(...))
  }
  expect_warning(fit_tags(releases, found(30, 20, 30, 20), bootstrap = 0),
                 class = "halibut_not_identified")
  expect_warning(fit_tags(releases, found(30, 2, 5, 0), bootstrap = 0),
                 class = "halibut_no_home_recoveries")
  expect_warning(fit_tags(releases, found(300, 2, 5, 20), scanning = 0.1, bootstrap = 0),
                 class = "halibut_at_bound")
})

test_that("a length class that was not tagged has no harvest rate, unless it shares a curve", {
  tags <- simulate_tags(1000, modifyList(true_tags, list(migration = diag(3))), noise = FALSE)
  tags <- lapply(tags, function(table) table[!(table$area == "a" & table$length == 80), ])
  expect_true(is.na(coef(fit_simulated_tags(tags))[["harvest_rate[a,80]"]]))
  shared <- fit_simulated_tags(tags, share_selectivity = list(c("a", "b")))
  expect_equal(coef(shared)[["harvest_rate[a,80]"]], 0.08, tolerance = 1e-6)
})

test_that("bad input is refused by name", {
  tags <- simulate_tags(1000, noise = FALSE)
  fit <- function(releases = tags$releases, recoveries = tags$recoveries, ...) {
    fit_tags(releases, recoveries, ...)
  }
  expect_refusal(fit(tags$releases[-1, ]), "releases.*no row for area a, length 80")
  expect_refusal(fit(tags$releases[c(1, 1:9), ]), "repeats area a, length 80")
  expect_refusal(fit(transform(tags$releases, released = 5)), "more than the 5")
  expect_refusal(fit(transform(tags$releases, released = 1000.5)), "released.*whole")
  expect_refusal(fit(tags$releases[1:3, -2]), "in both")
  expect_refusal(fit(recoveries = transform(tags$recoveries, recovered = -1)), "recovered")
  expect_refusal(fit(recoveries = transform(tags$recoveries, recovered = 0)), "no recovered fish")
  expect_refusal(fit(recoveries = transform(tags$recoveries[1, ], recovery_area = "x")),
                 "none were released")
  expect_refusal(fit(pool = list(c("a", "b"))), "needs a name")
  expect_refusal(fit(pool = list(a = c("b", "c"))), "is not in it")
  expect_refusal(fit(drop = "x"), "drop.*unknown area")
  expect_refusal(fit(share_selectivity = c("a", "b")), "must be a list")
  expect_refusal(fit(scanning = c(a = 0.5)), "scanning.*area b")
  expect_refusal(fit(scanning = c(0.5, 0.4, 0.3)), "Name them by area")
  expect_refusal(fit(scanning = 0), "tags were recovered there")
  expect_refusal(fit(detection = 90), "detection")
  expect_refusal(fit(bootstrap = 2e9), "memory")
})
