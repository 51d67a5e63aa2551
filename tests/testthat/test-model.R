biology <- merge(small_stock()$biology, data.frame(sex = c("female", "male")))
halves <- beverton_holt(100, 0.8, share = c(a = 0.5, b = 0.5, c = 0))

test_that("faults in the tables are refused, and named", {
  refused <- function(pattern, ...) expect_refusal(small_stock(...), pattern)
  refused("no row for sex male, age 3", biology = biology[-11, ])
  refused("no row for age 3", biology = biology[biology$age != 3, ])
  refused("repeats age 2, sex female, in rows 2 and 17", biology = biology[c(1:16, 2), ])
  refused("weight.*row 4 is NA", biology = transform(biology, weight = replace(weight, 4, NA)))
  refused("natural_mortality.*at least 0", biology = transform(biology, natural_mortality = -1))
  refused("maturity.*at most 1", biology = transform(biology, maturity = 50))
  refused("lacks the column maturity", biology = biology[names(biology) != "maturity"])
  refused("unknown value \"both\"", biology = transform(biology, sex = "both"))
  refused("unknown area \"x\"", biology = transform(biology, area = "x"))
  refused("plus group", biology = transform(biology, natural_mortality = 0))
  refused("no spawning biomass", biology = transform(biology, maturity = 0))
  refused("outside the ages", fleets = data.frame(fleet = "line", age = 1:9, selectivity = 1))
  refused("looks like retention", fleets = data.frame(fleet = "a", selectivity = 1, retension = 0))
  refused("from a sum to 1.2", recruitment = halves,
          movement = data.frame(from = "a", to = c("b", "c"), rate = 0.6))
  refused("unknown area \"d\"", recruitment = halves,
          movement = data.frame(from = "a", to = "d", rate = 0.1))
  refused("initial.*no row for age 8", initial = data.frame(age = 1:7, numbers = 1))
  expect_refusal(beverton_holt(1, 0.8, share = c(a = 0.5, b = 0.6)), "sum to 1")
  expect_refusal(beverton_holt(1, 0.1), "steepness")
})

test_that("a model edited in place is checked again", {
  model <- small_stock()
  model$biology$weight[2] <- NA
  expect_refusal(simulate(model, policy = fixed_rate(0)), "weight.*row 2")
})

test_that("sex may be spelt as people spell it", {
  biology$weight <- biology$weight * ifelse(biology$sex == "male", 0.5, 1)
  expected <- model_schedules(small_stock(biology = biology))
  for (spelling in list(c("F", "M"), c("f", "Male"), factor(c("FEMALE", "m")))) {
    spelt <- transform(biology, sex = rep(spelling, each = 8))
    expect_equal(model_schedules(small_stock(biology = spelt)), expected)
  }
  females <- utils::read.csv(text = "sex,age,numbers\nF,1,3")
  expect_refusal(small_stock(initial = females), "no row for sex female, age 2")
})

test_that("the preset starts where it is told to", {
  first <- function(...) {
    stock_series(simulate(halibut_model(...), years = 1, policy = fixed_rate(0, "directed")))
  }
  expect_equal(sum(first()$spawning_biomass), 202)
  expect_equal(sum(first(depletion = 1.2)$spawning_biomass), 606)
  expect_equal(sum(first(total_biomass = 700, timing = "mid")$biomass), 700)
  expect_equal(sum(first(r0 = 30, depletion = 1)$spawning_biomass), 665, tolerance = 0.001)
  expect_refusal(halibut_model(depletion = 0.3, total_biomass = 500), "not both")
  expect_output(print(halibut_model()), "bsai, other, with movement.*505 Mlb")
})

test_that("the recruitment share holds the share of biomass, or says that none does", {
  model <- halibut_model(movement_in = 0.01)
  share <- recruitment_share_for(model, 0.3)
  resting <- equilibrium_distribution(halibut_model(movement_in = 0.01,
                                                    bsai_recruitment = share[["bsai"]]))
  expect_equal(sum(resting$biomass[resting$area == "bsai"]) / sum(resting$biomass), 0.3)
  expect_equal(recruitment_share_for(halibut_model(movement_out = 0), 0.3)[["bsai"]], 0.3)
  expect_error(recruitment_share_for(model, 0.9), "No share", class = "halibut_unreachable")
})

test_that("a model and its distribution can be drawn", {
  schedules <- ggplot2::ggplot_build(autoplot(halibut_model()))
  expect_equal(nrow(schedules$layout$layout), 5)
  resting <- equilibrium_distribution(halibut_model())
  bars <- ggplot2::layer_data(autoplot(resting))
  expect_equal(sum(bars$ymax - bars$ymin), sum(resting$biomass))
})

test_that("the order of the fleets' rows changes no result", {
  reversed <- function(model) update(model, fleets = model$fleets[rev(rownames(model$fleets)), ])
  hare <- hare_model()
  expect_equal(sbr_scenarios(reversed(hare))$harvest_rate, sbr_scenarios(hare)$harvest_rate)
  expect_equal(per_recruit(reversed(hare), 0.2)$yield, per_recruit(hare, 0.2)$yield)
  scores <- function(model, policy) {
    rows <- performance(simulate(model, 2, 1, 5, policy))
    rows$value[order(rows$measure, rows$area, rows$fleet)]
  }
  expect_equal(scores(reversed(hare), policy_ccc(0.2)), scores(hare, policy_ccc(0.2)))
  expect_equal(scores(reversed(halibut_model()), policy_abm()),
               scores(halibut_model(), policy_abm()))

  withr::local_options(rlib_message_verbosity = "verbose")
  unnamed <- small_stock(fleets = data.frame(fleet = c("pots", "bycatch", "line"), selectivity = 1))
  expect_message(per_recruit(unnamed, 0.1), "\"line\", the first by name")
})

test_that("columns that only resemble a short key are let through", {
  expect_identical(small_stock(biology = cbind(biology, se = 1, gear = "x")),
                   small_stock(biology = biology))
  expect_refusal(small_stock(biology = cbind(biology, Years = 2000)), "looks like year")
})
