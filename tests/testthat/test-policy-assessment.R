model <- assessed_stock()
rule <- function(..., every = 1, unfished = "static") {
  policy_control_rule(0.4, every = every, unfished = unfished,
                      assessment = simulated_assessment(...))
}
loop <- function(policy, nsim = 3, years = 4, stock = model, ...) {
  simulate(stock, nsim, seed = 1, years = years, policy = policy, ...)
}
managed <- function(run, variable) {
  series <- management_series(run)
  series$value[series$variable == variable]
}
errors <- function(run) {
  truth <- unlist(lapply(seq_along(run$results), function(i) estimates_and_truth(run, i)$truth))
  managed(run, "estimated_spawning_biomass") / truth - 1
}

test_that("a correct model is nearly unbiased, and its fits converge", {
  run <- loop(rule(), nsim = 100, years = 20)
  expect_lt(abs(stats::median(errors(run))), 0.06)
  expect_gt(mean(managed(run, "assessment_converged")), 0.995)
  expect_gt(stats::sd(errors(run)), 0.02)
  expect_equal(stats::median(managed(run, "estimated_unfished")), status_series(run)$unfished[1],
               tolerance = 0.15)
  expect_equal(stats::median(managed(run, "ofl") / managed(run, "true_ofl")), 1, tolerance = 0.06)
  expect_no_warning(ggplot2::ggplot_build(plot_assessment(run)))
})

test_that("precise data give the truth, whatever the model's options", {
  biology <- merge(model$biology, data.frame(sex = c("female", "male"), scale = c(1, 1.3)))
  fleets <- rbind(model$fleets,
                  transform(model$fleets, fleet = "bycatch", selectivity = stats::dnorm(age, 4, 2)))
  bycatch <- transform(model$past_fishing, fleet = "bycatch", f = 0.2)
  stocks <- list(
    mid = update(model, timing = "mid", spawning_time = 0.4,
                 biology = transform(model$biology, natural_mortality = 0.15 + 0.3 / age)),
    start = update(model, timing = "start", recruitment = ricker(100, 0.7, 0.5, lag = 3)),
    sexes = update(model, combined_sexes = FALSE,
                   biology = transform(biology, natural_mortality = 0.2 * scale, scale = NULL),
                   recruitment = beverton_holt(100, 0.75, 0.5, female_share = 0.4)),
    age_0 = assessed_stock(0:12, timing = "mid"),
    fleets = update(model, fleets = fleets, past_fishing = rbind(model$past_fishing, bycatch)),
    areas = update(model, recruitment = beverton_holt(100, 0.75, 0.5, share = c(a = 0.8, b = 0.2)),
                   movement = data.frame(from = "a", to = "b", rate = 0.1)),
    growth = update(model, growth = weight_scenario(0.7, over = 3))
  )
  precise <- function(...) {
    rule(index_cv = 0.01, sample_size = 5000, ...,
         sources = data.frame(source = "setline", timing = 0.6, unit = "numbers"))
  }
  for (name in names(stocks)) {
    run <- loop(precise(), stock = stocks[[name]])
    expect_lt(max(abs(errors(run))), 0.04, label = name)
    expect_equal(managed(run, "ofl"), managed(run, "true_ofl"), tolerance = 0.04, label = name)
    # The truth given as the assessors' own model is the default.
    expect_equal(errors(loop(precise(model = stocks[[name]]), stock = stocks[[name]])), errors(run),
                 tolerance = 1e-6, label = name)
  }
})

test_that("the compiled refit and its advice equal fit_assessment() called from R", {
  policies <- list(
    function(...) rule(..., unfished = "dynamic"),
    function(...) policy_abm(tcey_spr(0.4), assessment = simulated_assessment(...))
  )
  for (policy in policies) for (equation in c("pope", "baranov")) for (bias in c("ramp", "full")) {
    refit <- function(data) {
      fit_assessment(model, data$catch, data$index, data$ages, initial = "unfished",
                     catch_equation = equation, bias_adjustment = bias)
    }
    shared <- list(data_lag = if (bias == "full") 2 else 0, catch_error = error_source(0.1))
    compiled <- loop(do.call(policy, c(shared, catch_equation = equation, bias_adjustment = bias,
                                       mean_deviation = 0)), nsim = 2, years = 3)
    written <- loop(do.call(policy, c(shared, fit = refit)), nsim = 2, years = 3)
    expect_equal(errors(compiled) + 1, errors(written) + 1, tolerance = 0.005)
    expect_equal(catch_series(compiled)$limit, catch_series(written)$limit, tolerance = 0.01)
  }
})

test_that("a fit's status is that of its model in the year after the data", {
  fit <- example_assessment()
  status <- as_estimate(fit, 2025)
  steady <- update(fit$model, recruitment = check_recruitment(fit$model$recruitment, sigma = 0))
  run <- loop(policy_fixed_f(data.frame(fleet = "trawl", f = 0)), 1, 1, steady, keep = "ages")
  expect_equal(status$numbers$numbers, numbers_at_age(run)$numbers)
  expect_equal(status[c("unfished", "dynamic_unfished")],
               as.list(status_series(run)[c("unfished", "dynamic_unfished")]))
})

test_that("wrong assessors err as theory says", {
  bias <- function(...) stats::median(errors(loop(rule(...), nsim = 20, years = 2)))
  right <- bias()
  # Higher mortality explains the ages with less fishing, and so with a larger stock.
  expect_gt(bias(assessed_stock(mortality = 0.26)), right + 0.1)
  expect_lt(bias(assessed_stock(mortality = 0.14)), right - 0.1)
  # So does a belief that old fish escape the gear.
  domed <- update(model, fleets = transform(model$fleets,
                                            selectivity = selectivity * pmin(1, 1.8 - age / 10)))
  expect_gt(bias(domed), right + 0.1)
  later <- update(model,
                  fleets = transform(model$fleets, selectivity = selectivity_logistic(age, 5, 8)))
  expect_message(bias(later), "estimate that curve")
})

test_that("results are the same for any threads, nsim, members and workers", {
  policy <- rule(survey_every = 2)
  series <- function(...) management_series(loop(policy, ...))
  whole <- series(nsim = 12, threads = 1)
  expect_identical(series(nsim = 12, threads = 2), whole)
  expect_identical(series(nsim = 5), whole[whole$replicate <= 5, ])
  mixed <- series(nsim = 12, stock = model_ensemble(list(assessed_stock(past = 20), model)))
  expect_identical(mixed$value[mixed$member == 2], whole$value[whole$replicate %% 2 == 0])

  # A rule in R makes the replicates wait for each other, in several blocks.
  share <- function(year, observed) {
    data.frame(replicate = observed$replicate, tcey = 0.1 * observed$spawning_biomass)
  }
  waiting <- loop(policy_abm(share, assessment = simulated_assessment()), 260, 1)
  expect_identical(errors(waiting), errors(loop(rule(), 260, 1)))

  skip_if_not_installed("future")
  skip_on_os("windows")
  withr::defer(future::plan("sequential"))
  future::plan("multicore", workers = 2)
  expect_identical(series(nsim = 12, threads = 1), whole)
})

test_that("a failed fit keeps last year's advice, and is counted", {
  flaky <- function(data) {
    if (data$year == 2023 || (data$year == 2021 && data$replicate == 2)) return(NULL)
    list(numbers = data.frame(age = 1:15, numbers = data$year - 2018), unfished = 10)
  }
  expect_warning(run <- loop(rule(fit = flaky), nsim = 2), "3 simulated assessments failed",
                 class = "halibut_assessment_failed")
  expect_equal(managed(run, "assessment_converged"), c(1, 1, 0, 1, 0, 1, 0, 1))
  limits <- matrix(catch_series(run)$limit, 4)
  expect_equal(limits[3, ], limits[2, ])
  expect_equal(limits[1, 2], utils::tail(catch_series(replay(model))$catch, 1))
  expect_equal(managed(run, "estimated_spawning_biomass")[1],
               3 * with(model$biology, sum(weight * maturity)))
  expect_warning(scores <- performance(loop(rule(fit = flaky), nsim = 2, keep = "summary")),
                 "3 simulated")
  expect_equal(scores$value[scores$measure == "assessment_failed"], 3 / 8)

  # A stock that was hardly fished has no scale to find.
  untouched <- update(model, past_fishing = transform(model$past_fishing, f = 1e-9))
  expect_warning(loop(rule(), 20, 1, untouched), class = "halibut_assessment_failed")
  expect_equal(managed(loop(rule(every = 2), 1), "assessment_converged"), c(1, NA, 1, NA))
})

test_that("failures are counted among the assessments, and not among the years", {
  policies <- list(always = rule(fit = function(data) NULL, every = 3), never = rule(every = 2))
  for (keep in c("series", "summary")) {
    expect_warning(scores <- performance(loop(policies, 2, 7, keep = keep)), "6 of\\s+6")
    expect_equal(scores$value[scores$measure == "assessment_failed"], c(1, 0))
  }
})

test_that("an assessment that cannot work is refused by name", {
  refused <- function(policy, pattern, ...) expect_refusal(loop(policy, ...), pattern)
  refused(rule(), "needs a model with a past",
          stock = update(model, past_fishing = NULL, past_recruits = NULL))
  refused(rule(), "sigma", stock = update(model, recruitment = beverton_holt(100, 0.75)))
  refused(rule(sources = data.frame(source = "acoustic")), "unknown source \"acoustic\"")
  refused(rule(assessed_stock(1:12)), "differs from the true one in its ages")
  refused(rule(sources = data.frame(source = "setline", index_cv = 0)), "without an index")
  refused(rule(sources = data.frame(source = "setline", selectivity = "domed", sample_size = 0)),
          "sample_size")
  refused(rule(fit = function(data) stop("no luck")), "year 2021 of replicate 1.*no luck")
  refused(rule(fit = function(data) 5), "must return")
  answer <- list(numbers = data.frame(age = 1:15, numbers = 1), unfished = 100)
  refused(rule(fit = function(data) answer, unfished = "dynamic"), "dynamic_unfished")
  expect_refusal(simulated_assessment(fit = identity, initial = "fished"), "compiled fit")
  expect_refusal(simulated_assessment(fit = identity, bias_adjustment = "full"), "compiled fit")
  expect_refusal(simulated_assessment(catch_error = error_source(lag = 1)), "data_lag")
  refused(rule(data_lag = 28), "data_lag")
  refused(rule(), "past has 2 years", stock = model_ensemble(list(model, assessed_stock(past = 2))))
})

test_that("a pooled catch goes to the areas in which its fleet fishes", {
  where <- data.frame(fleet = c("directed", "net"), area = rep(c("a", "b"), each = 2),
                      fishes = c(1, 0, 0, 1))
  fleets <- merge(model$fleets[c("age", "selectivity")], where)
  fishing <- merge(model$past_fishing[c("year", "f")], where)
  stock <- update(model, recruitment = beverton_holt(100, 0.75, 0.5, share = c(a = 0.5, b = 0.5)),
                  fleets = transform(fleets, selectivity = selectivity * fishes, fishes = NULL),
                  past_fishing = transform(fishing, f = f * fishes, fishes = NULL))
  limits <- catch_series(loop(rule(), 1, 1, stock))
  expect_identical(limits$limit > 0, where$fishes == 1)
})

test_that("halibut can be assessed in the loop, with its areas pooled", {
  run <- loop(policy_iphc(assessment = simulated_assessment()), 20, 10, iphc_model())
  expect_lt(abs(stats::median(errors(run))), 0.06)
  expect_gt(mean(managed(run, "assessment_converged")), 0.995)
})

test_that("late data and misreported catches reach the assessors, and nothing else changes", {
  seen <- function(...) {
    data <- NULL
    look <- function(given) {
      data <<- given
      NULL
    }
    suppressWarnings(loop(rule(fit = look, ...), 1, 1))
    data
  }
  prompt <- seen()
  late <- seen(data_lag = 2, catch_error = error_source(cv = 0.2, bias = -0.3))
  expect_equal(late$index, prompt$index[prompt$index$year <= 2018, ])
  expect_equal(late$ages, prompt$ages[prompt$ages$year <= 2018, ])
  expect_equal(prompt$catch$catch, catch_series(replay(model))$catch)
  reported <- late$catch$catch / prompt$catch$catch
  expect_equal(c(mean(reported), stats::sd(reported)), c(0.7, 0.14), tolerance = 0.15)

  # The catches give the scale, so hiding a fifth of them hides a fifth of the stock.
  first <- function(...) errors(loop(rule(...), 3, 1)) + 1
  expect_equal(first(catch_error = error_source(bias = -0.2)), 0.8 * first(), tolerance = 1e-6)
  spread <- function(...) stats::sd(errors(loop(rule(...), 100, 1)))
  expect_gt(spread(data_lag = 3), 1.2 * spread())
})

test_that("an outside fit is given each source's weights and selectivity", {
  heavy <- update(model, fleets = transform(model$fleets, weight = 1 + age / 3))
  look <- function(data) {
    last <- data$fleets[data$fleets$year == 2020, ]
    expect_equal(last$weight, c(1 + 1:15 / 3, model$biology$weight))
    expect_equal(last$selectivity, rep(model$fleets$selectivity, 2))
    list(numbers = data.frame(age = 1:15, numbers = 5), unfished = 100)
  }
  loop(rule(fit = look), 1, 1, heavy)
})

test_that("areas that are fished unevenly bring a message, whenever that begins", {
  areas <- update(model, recruitment = beverton_holt(100, 0.75, 0.5, share = c(a = 0.7, b = 0.3)))
  expect_no_message(loop(rule(), 1, 2, areas))
  closed <- merge(model$fleets, expand.grid(area = c("a", "b"), year = c(1991, 2022)))
  closed$selectivity[closed$area == "b" & closed$year == 2022] <- 0
  later <- update(areas, fleets = closed)
  expect_message(loop(rule(), 2, 2, model_ensemble(list(areas, later))), "fished unevenly")
})

test_that("a user's fit under Pope's equation is fished at mid-year, whatever the true timing", {
  answer <- function(data) {
    list(numbers = data.frame(age = 1:15, numbers = 5), unfished = 100, catch_equation = "pope")
  }
  limit <- function(timing) {
    managed(loop(rule(fit = answer), 1, 1, update(model, timing = timing)), "catch_limit")
  }
  expect_equal(limit("start"), limit("continuous"))
})

test_that("with too few data to find the scale, fits fail and do not stop where they began", {
  short <- update(model, past_fishing = data.frame(year = 2013:2020, fleet = "directed", f = 0.03),
                  past_recruits = NULL)
  weak <- function(...) rule(data_lag = 3, ...)
  refit <- function(data) {
    suppressWarnings(fit_assessment(short, data$catch, data$index, data$ages, initial = "unfished",
                                    catch_equation = "baranov"))
  }
  policies <- list(compiled = weak(mean_deviation = 0), written = weak(fit = refit))
  both <- suppressWarnings(loop(policies, 30, 1, short))
  estimates <- matrix(managed(both, "estimated_spawning_biomass"), 30)
  expect_lt(max(abs(log(estimates[, 1] / estimates[, 2])), na.rm = TRUE), 0.25)
  expect_lt(mean(is.na(estimates[, 1]) != is.na(estimates[, 2])), 0.1)
  expect_gt(mean(is.na(estimates[, 1])), 0)
})
