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

test_that("columns that only resemble a short key are let through", {
  expect_identical(small_stock(biology = cbind(biology, se = 1, gear = "x")),
                   small_stock(biology = biology))
  expect_refusal(small_stock(biology = cbind(biology, Years = 2000)), "looks like year")
})

test_that("input that has no effect is not passed over", {
  expect_error(small_stock(fleets = data.frame(fleet = "line", selectivity = 1,
                                               discard_mort = 0.2)),
               "discard_mortality", class = "halibut_error")
  rule <- function(year, observed) {
    data.frame(fleet = "directed", area = "other", catch = 1, size_limit = 80)
  }
  expect_message(expect_warning(simulate(halibut_model(), 1, 1, 2, policy_custom(rule)),
                                "size_limit"),
                 "psc_trawl.*not taken")
})
