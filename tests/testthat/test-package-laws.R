# The laws of helper-laws.R, on a few random cases. `make laws` tries thousands.

test_that("a seeded call repeats, whatever ran before it and with or without the cache", {
  expect_law("law_of_repeats")
})

test_that("a seeded call gives the same on workers", {
  skip_if_not_installed("future")
  skip_on_cran()
  earlier <- future::plan(future::cluster, workers = 1)
  withr::defer(future::plan(earlier))
  seeds <- law_seeds()
  expect_law("law_of_workers", seeds[seq_along(seeds) %% 3 == 1])
})

test_that("a member, a state and a policy give what they give alone", {
  expect_law("law_of_members")
})

test_that("a draw gives the same change made by hand, and acts once after a past", {
  expect_law("law_of_draws", law_seeds(40))
})

test_that("a run that is cut into a past and a future goes on as before", {
  expect_law("law_of_joins", law_seeds(40))
})

test_that("a group of all areas or of one scores as they do", {
  expect_law("law_of_groups")
})

test_that("a longer run begins as a shorter one does", {
  expect_law("law_of_prefixes")
})

test_that("the order of rows, fleets, areas and policies changes nothing", {
  expect_law("law_of_order")
})

test_that("other names, years and units change only labels and scale", {
  expect_law("law_of_names")
})

test_that("a model survives a file, and a state gives the results of its alternatives", {
  expect_law("law_of_routes")
})

test_that("objects that give different results never print alike", {
  expect_law("law_of_descriptions")
})

test_that("precise data on a stock in one area give its truth", {
  expect_law("law_of_truth", law_seeds(40))
})
