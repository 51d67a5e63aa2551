inputs <- example_assessment_inputs()
fit <- example_assessment()

test_that("the fit finds the parameters that made the example data", {
  expect_true(fit$converged)
  table <- summary(fit, level = 0.999)$coefficients
  expect_identical(table$term, c("r0", "a50:trawl", "width:trawl", "a50:survey", "width:survey"))
  truth <- c(4000, 4, 2.5, 2.5, 2)
  expect_true(all(table$lower < truth & truth < table$upper))
  expect_equal(fit$catchability[["survey"]], 0.004, tolerance = 0.15)
  expect_output(print(fit), "Spawning biomass in 2024")
  expect_output(print(summary(fit)), "a50:survey")
})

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
  # The first year's recruits are r0 exp(deviation - sigma^2 / 2).
  terms <- c("log_r0", "deviation:1995")
  first <- predict(fit)[1, ]
  expect_equal(first$recruits, exp(sum(coef(fit)[terms]) - 0.125))
  expect_equal(first$recruits_se / first$recruits, sqrt(sum(vcov(fit)[terms, terms])),
               tolerance = 1e-6)
  for (type in c("stock", "index", "ages", "residuals", "selectivity")) {
    expect_no_warning(ggplot2::ggplot_build(autoplot(fit, type)))
  }
})

test_that("row order, units, counts and identical sexes or areas change nothing", {
  backwards <- function(table) table[rev(seq_len(nrow(table))), ]
  same <- example_assessment(catch = transform(backwards(inputs$catch), catch = catch * 1e3),
                             index = transform(backwards(inputs$index), index = index * 1e-6),
                             ages = transform(backwards(inputs$ages), proportion = proportion * 37))
  expect_equal(predict(same)$spawning_biomass, 1e3 * predict(fit)$spawning_biomass,
               tolerance = 1e-5)

  split <- update(inputs$model, combined_sexes = FALSE,
                  recruitment = beverton_holt(1, 0.75, 0.5, share = c(east = 0.3, west = 0.7)))
  catch <- merge(transform(inputs$catch, catch = catch / 2), data.frame(area = c("east", "west")))
  halves <- example_assessment(model = split, catch = catch)
  expect_equal(halves$objective, fit$objective)
  expect_equal(predict(halves)$spawning_biomass, predict(fit)$spawning_biomass / 2,
               tolerance = 1e-5)
})

test_that("areas are pooled in their unfished proportions", {
  biology <- merge(inputs$model$biology, data.frame(area = c("east", "west"), size = c(1.7, 0.7)))
  model <- update(inputs$model, biology = transform(biology, weight = weight * size, size = NULL),
                  recruitment = beverton_holt(1, 0.75, 0.5, share = c(east = 0.3, west = 0.7)))
  pooled <- example_assessment(model = model)
  expect_equal(pooled$objective, fit$objective)
  expect_equal(stock_series(replay(pooled$model))$spawning_biomass, predict(fit)$spawning_biomass,
               tolerance = 1e-5)
})

test_that("Mohn's rho is the mean revision of fits to shorter data", {
  revisions <- vapply(1:3, function(peel) {
    keep <- function(table) table[table$year <= 2024 - peel, ]
    short <- example_assessment(catch = keep(inputs$catch), index = keep(inputs$index),
                                ages = keep(inputs$ages))
    predict(short)$spawning_biomass[30 - peel] / predict(fit)$spawning_biomass[30 - peel] - 1
  }, 0)
  peeled <- retrospective(fit, 3)
  expect_equal(peeled$peels$spawning_biomass, revisions, tolerance = 1e-5)
  expect_equal(peeled$rho[["spawning_biomass"]], mean(revisions), tolerance = 1e-5)
  expect_output(print(peeled), "Mohn's rho")
  expect_no_warning(ggplot2::ggplot_build(autoplot(peeled)))
  expect_refusal(retrospective(fit, 24), "at most 23")
})

test_that("a fit says when the data cannot fix the scale, and a prior mends that", {
  flat <- transform(inputs$index, index = 50)
  unfished <- with(inputs$model$biology, exp(-0.2 * age) / ifelse(age == 12, 1 - exp(-0.2), 1))
  ages <- transform(inputs$ages, proportion = unfished[age] * stats::plogis(age - 3))
  expect_warning(example_assessment(index = flat, ages = ages), "cannot fix the scale",
                 class = "halibut_no_scale")
  prior <- data.frame(source = "survey", catchability = 1e-4, catchability_sd = 0.1)
  expect_no_warning(example_assessment(index = flat, ages = ages, sources = prior))
  domes <- data.frame(source = c("trawl", "survey"), selectivity = "domed")
  expect_warning(example_assessment(sources = domes), class = "halibut_all_domed")
})

test_that("a fit needs no age samples where selectivity is given", {
  fleets <- data.frame(fleet = rep(c("trawl", "survey"), each = 12), age = 1:12,
                       selectivity = c(selectivity_logistic(1:12, 4, 6.5),
                                       selectivity_logistic(1:12, 2.5, 4.5)))
  model <- update(inputs$model, fleets = fleets)
  expect_no_warning(plain <- example_assessment(model = model, ages = NULL, initial = "unfished"))
  table <- summary(plain)$coefficients
  expect_true(table$lower < 4000 && 4000 < table$upper)
  expect_identical(nrow(residuals(plain, "ages")), 0L)
  expect_refusal(autoplot(plain, "ages"), "no age samples")
})

test_that("an ensemble has the fit's uncertainty and the data's catches", {
  ensemble <- withr::with_seed(1, model_ensemble(fit, 500))
  run <- replay(ensemble)
  stock <- stock_series(run)
  for (year in c(1995, 2010, 2024)) {
    drawn <- log(stock$spawning_biomass[stock$year == year])
    fitted <- predict(fit)[year - 1994, ]
    error <- fitted$spawning_biomass_se / fitted$spawning_biomass
    expect_equal(stats::sd(drawn) / error, 1, tolerance = 0.12)
    expect_lt(abs(mean(drawn) - log(fitted$spawning_biomass)), 0.3 * error)
  }
  expect_equal(catch_series(run)$catch, rep(inputs$catch$catch, 500))

  # The engine's history of a member is the likelihood's at the same parameters.
  points <- withr::with_seed(1, draw_estimates(fit, 500))
  expect_equal(stock$spawning_biomass,
               c(assessment_histories(fit$problem, points)$spawning_biomass))
  expect_refusal(model_ensemble(fit, 10, weights = 1:10), "equally likely")
})

test_that("a fit stands in for its model", {
  policy <- policy_fixed_catch(data.frame(fleet = "trawl", catch = 1000))
  run <- function(object) stock_series(simulate(object, 3, seed = 1, years = 4, policy = policy))
  expect_message(from_fit <- run(fit), "taken as certain")
  expect_identical(from_fit, run(fit$model))
  expect_identical(unique(from_fit$year), 2025:2028)
  table <- function(model) decision_table(model, 1000, nsim = 5, seed = 1)$value
  expect_identical(suppressMessages(table(fit)), table(fit$model))
  expect_identical(stock_series(replay(fit)), stock_series(replay(fit$model)))
})

test_that("data that cannot be fitted are refused by name", {
  ages <- inputs$ages
  refused <- function(pattern, ...) expect_refusal(example_assessment(...), pattern)
  sources <- function(...) data.frame(source = "survey", ...)
  refused("\"trawl\" in year 2003 has proportions that sum to zero",
          ages = transform(ages, proportion = proportion * (year != 2003)))
  refused("\"survey\" has only one year", index = inputs$index[5, ])
  refused("`ages` has the unknown source \"Trawl\"",
          ages = transform(ages, source = sub("t", "T", source)))
  refused("`sources` has the unknown source \"acoustic\"",
          sources = data.frame(source = "acoustic"))
  refused("unknown value \"seine\"", catch = transform(inputs$catch, fleet = "seine"))
  refused("\"survey\" has no selectivity", ages = ages[ages$source == "trawl", ])
  refused("no row for year 1999", catch = inputs$catch[-5, ])
  refused("more than one sample_size", ages = transform(ages, sample_size = age))
  refused("has combined sexes", ages = transform(ages, sex = "female"))
  refused("lists only one sex", model = update(inputs$model, combined_sexes = FALSE),
          ages = transform(ages, sex = "female"))
  refused("takes only ages 3 to 12", sources = sources(first_age = 3))
  refused("is \"flat\"", sources = sources(selectivity = "flat"))
  refused("needs both", sources = sources(catchability = 1))
  refused("cannot use", sources = sources(ageing_error = 1))
  refused("sigma", model = update(inputs$model, recruitment = beverton_holt(1, 0.75)))
  refused("\"trawl\" has a catch in year 1995",
          model = update(inputs$model, fleets = data.frame(fleet = "trawl", selectivity = 0)),
          sources = data.frame(source = "trawl", selectivity = "given"))
})

test_that("data that are left out or filled in are mentioned", {
  expect_warning(example_assessment(catch = inputs$catch[-30, ],
                                    ages = inputs$ages[inputs$ages$year < 2024, ]),
                 "1 row outside the years")
  older <- rbind(inputs$ages, transform(inputs$ages[inputs$ages$age == 12, ], age = 14))
  older$proportion[older$age >= 12] <- older$proportion[older$age >= 12] / 2
  expect_message(pooled <- example_assessment(ages = older), "plus group")
  expect_equal(pooled$objective, fit$objective)
})
