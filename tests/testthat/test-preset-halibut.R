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

test_that("the preset gives the BSAI its share of the setline survey", {
  share <- NULL
  rule <- function(year, observed) {
    share <<- observed$stock_share[1]
    data.frame(tcey = 0)
  }
  simulate(halibut_model(), 1, 1, 1, policy_abm(rule, error = perfect_information()))
  expect_equal(share, 0.234, tolerance = 0.005)
})
