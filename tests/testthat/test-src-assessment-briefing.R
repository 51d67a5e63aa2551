# What default assessors are told and choose, and whether they then find the truth.
model <- assessed_stock()

# The first year's estimates over the truth, with a row for each replicate.
self_test <- function(stock, nsim, ..., years = 1) {
  run <- suppressMessages(without_capped(simulate(stock, nsim, 1, years, threads = 1, policy = list(
    fitted = policy_control_rule(0.4, assessment = simulated_assessment(...)),
    true = policy_control_rule(0.4)
  ))))
  series <- management_series(run)
  value <- function(name, policy = "fitted") {
    series$value[series$variable == name & series$policy == policy & series$year == run$years[1]]
  }
  unfished <- core_unfished(model_spec(leading_model(stock)))$start_spawning_biomass
  cbind(biomass = value("estimated_spawning_biomass") / value("estimated_spawning_biomass", "true"),
        unfished = value("estimated_unfished") / unfished, ofl = value("ofl") / value("true_ofl"))
}

expect_self_test <- function(stock, limit, nsim = 200, ...) {
  ratios <- suppressWarnings(self_test(stock, nsim, ...), "halibut_assessment_failed")
  expect_lt(max(abs(apply(ratios[, 1:2], 2, stats::median, na.rm = TRUE) - 1)), limit)
  expect_lt(mean(is.na(ratios[, 1])), 0.01)
}

test_that("the assessors take the start for what it is, and not for how it was given", {
  first <- function(stock, year) {
    numbers <- numbers_at_age(replay(stock))
    numbers[numbers$year == year, c("age", "numbers")]
  }
  classes <- transform(first(model, 1991), numbers = numbers * (1 + sin(age) / 2))
  starts <- list(unfished = first(model, 1991), fished = first(model, 2015),
                 deviations = transform(classes, unfished = numbers))
  for (kind in names(starts)) {
    stock <- update(model, initial = starts[[kind]])
    expect_identical(self_test(stock, 2), self_test(stock, 2, initial = kind))
  }
})

test_that("a past of strong or weak recruits does not bias the unfished level", {
  fished <- numbers_at_age(replay(model))
  for (strength in c(0.7, 1.4)) {
    stock <- update(model, initial = fished[fished$year == 2015, c("age", "numbers")],
                    past_recruits = transform(model$past_recruits,
                                              multiplier = strength * multiplier))
    expect_self_test(stock, 0.1)
    untold <- stats::median(self_test(stock, 20, mean_deviation = 0)[, "unfished"])
    expect_gt(log(untold) / log(strength), 0.4)
  }
})

test_that("what the assessors are told hides none of their own mistakes", {
  fast <- update(assessed_stock(1:10, mortality = 0.45),
                 fleets = data.frame(fleet = "directed", age = 1:10,
                                     selectivity = pmin(1, 1:10 / 6)^3),
                 past_fishing = transform(model$past_fishing, f = 3 * f))
  precise <- function(stock, ...) self_test(stock, 1, index_cv = 0.01, sample_size = 2e4, ...)[1, ]
  expect_lt(max(abs(precise(fast) - 1)), 0.03)
  expect_gt(precise(fast, catch_equation = "pope")[["biomass"]], 1.08)
  expect_gt(precise(model, model = assessed_stock(mortality = 0.25))[["unfished"]], 1.08)
})

test_that("a curve is estimated while it is logistic, and the choice never looks ahead", {
  domed <- transform(model$fleets, selectivity = selectivity / (1 + exp(age - 9)))
  given <- data.frame(source = c("directed", "setline"), selectivity = "given")
  estimated <- transform(given, selectivity = "logistic")
  estimates <- function(stock, sources = NULL) {
    policy <- policy_control_rule(0.4, assessment = simulated_assessment(
      sources = sources, mean_deviation = 0
    ))
    series <- management_series(simulate(stock, 1, 1, 6, policy))
    series$value[series$variable == "estimated_spawning_biomass"]
  }
  expect_equal(estimates(model), estimates(model, estimated), tolerance = 0.002)
  always <- update(model, fleets = domed)
  expect_equal(estimates(always), estimates(always, given), tolerance = 0.002)
  later <- update(model,
                  fleets = rbind(cbind(model$fleets, year = 1991), cbind(domed, year = 2024)))
  expect_identical(estimates(later)[1:3], estimates(model)[1:3])
  expect_equal(estimates(later)[4:6], estimates(later, given)[4:6], tolerance = 0.05)
})

test_that("fits in the loop converge after decades of heavy fishing, under either equation", {
  for (timing in c("mid", "continuous")) {
    rates <- c(rep(if (timing == "mid") 0.68 else 1.2, 34), rep(0.25, 6))
    stock <- update(assessed_stock(1:7, past = 40), timing = timing,
                    fleets = data.frame(fleet = "directed", age = 1:7,
                                        selectivity = selectivity_logistic(1:7, 3, 4.5)),
                    biology = transform(model$biology[1:7, ],
                                        maturity = stats::plogis(2 * age - 5)),
                    past_fishing = data.frame(year = 1981:2020, fleet = "directed", f = rates))
    expect_no_warning(ratios <- self_test(stock, 10, sample_size = 400, years = 4))
    expect_lt(max(abs(apply(ratios, 2, stats::median) - 1)), 0.1)
  }
})

test_that("halibut passes its own test", {
  expect_self_test(iphc_model(), 0.1)
})

imported <- function(name) suppressMessages(suppressWarnings(read_ss3(real_data_file("ss3", name))))

for (name in c("ai_pacific_cod_2024", "hake_2018", "hake_2020", "sablefish_2015_test",
               "sablefish_2015_v324", "simple_discard", "petrale_2023_one_sex")) {
  test_that(paste(name, "passes its own test"), {
    expect_self_test(imported(name), 0.1)
  })
}

for (name in c("vermilion_snapper", "swordfish_iotc")) {
  test_that(paste(name, "passes its own test with precise data"), {
    expect_self_test(imported(name), 0.04, nsim = 20, index_cv = 0.01, sample_size = 2e4)
  })
}

test_that("every processor gives the same advice", {
  stock <- imported("sablefish_2015_test")
  advice <- lapply(core_kernels(), function(kernel) {
    withr::with_options(list(halibut.kernel = kernel), self_test(stock, 4))
  })
  for (other in advice) expect_each_near(other, advice[[1]], 1e-9)
})
