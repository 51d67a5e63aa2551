test_that("round tonnes convert to net pounds", {
  expect_equal(round_tonnes_to_net_mlb(1000), 0.75 * 2.20462262, tolerance = 1e-8)
  expect_equal(net_mlb_to_round_tonnes(0.75), 453.59237)
})

test_that("a million pounds is known in the usual units of weight, and in no others", {
  in_unit <- function(units) vapply(units, function(unit) mlb_in_unit(c(biomass = unit)), 0)
  expected <- c(Mlb = 1, `Mlbs, net weight` = 1, `millions of pounds` = 1, lb = 1e6,
                t = 453.59237, `metric tons` = 453.59237, `1000 t` = 0.45359237,
                kg = 453592.37, Mt = NA, `round Mlb` = NA, tons = NA, eggs = NA)
  expect_equal(in_unit(names(expected)), expected)
})

test_that("a halibut size limit that looks like inches gives a warning", {
  expect_warning(iphc_model(size_limit = 32), "give 81.3", class = "halibut_warning")
  expect_warning(halibut_model(size_limit = 26), "give 66", class = "halibut_warning")
  expect_silent(halibut_model(size_limit = 66))
})
