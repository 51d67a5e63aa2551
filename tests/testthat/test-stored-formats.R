# The fixtures were written by the release that introduced each format, with the tables that release
# showed for them. They are never rewritten.
fixture <- function(name) test_path("fixtures", "format-1", name)
saved <- readRDS(fixture("objects.rds"))

# A later release may add rows and columns, but keeps those it had.
expect_table_kept <- function(table, name, keys) {
  before <- saved$tables[[name]]
  after <- rows_like(data.frame(as.list(table)), before, intersect(keys, names(before)))
  expect_equal(as.list(after[names(before)]), as.list(before), tolerance = 1e-7)
}

series_keys <- c("policy", "replicate", "year", "area", "fleet", "sex", "age", "variable")
score_keys <- c("policy", "state", "measure", "area", "fleet")

test_that("format 1 model files open whole", {
  scaled <- read_model(fixture("scaled"))
  expect_identical(scaled, update(saved$models$scaled))
  expect_identical(read_model(fixture("density.xlsx")), update(saved$models$density))
  expect_identical(scaled$initial$numbers, c(2, 1 / 3, 6))
  expect_identical(scaled$growth, weight_scenario(0.8, over = 5, sigma = 0.1, rho = 0.5))
})

test_that("format 1 runs open whole", {
  run <- saved$runs$ages
  expect_table_kept(stock_series(run), "stock", series_keys)
  expect_table_kept(catch_series(run), "catch", series_keys)
  expect_table_kept(numbers_at_age(run), "numbers", series_keys)
  expect_table_kept(management_series(run), "management", series_keys)
  expect_table_kept(performance(run), "ages", score_keys)
  expect_table_kept(performance(saved$runs$summary), "summary", score_keys)
})

test_that("format 1 models and policies give the same run from the same seed", {
  run <- saved$runs$ages
  again <- simulate(run$models[[1]], run$nsim, run$seed, run$years, run$policies)
  expect_table_kept(catch_series(again), "catch", series_keys)
})
