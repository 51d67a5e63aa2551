# The fixtures were written by the release that introduced each format, with the tables that release
# showed for them. They are never rewritten.
fixture <- function(name) test_path("fixtures", "format-1", name)
saved <- readRDS(fixture("objects.rds"))

# A later release may add rows and columns, but keeps those it had.
expect_table_kept <- function(table, name, keys, stored = saved) {
  before <- stored$tables[[name]]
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

test_that("a format 1 model says when its lag is corrected, and can have the old one back", {
  stored <- saved$models$scaled
  shift <- 3 - min(stored$biology$age)
  by_age <- Filter(function(part) is.data.frame(part) && "age" %in% names(part), stored)
  for (name in names(by_age)) {
    stored[[name]]$age <- stored[[name]]$age + shift
  }
  stored$recruitment <- beverton_holt(10, 0.6, share = stored$recruitment$share)
  stored$recruitment[c("lag", "female_share")] <- NULL
  file <- withr::local_tempfile()
  saveRDS(stored, file)
  expect_message(spec <- model_spec(readRDS(file)), "spawners of 3 years before")
  expect_equal(spec$recruitment$lag, 3)
  stored$recruitment$lag <- 1
  expect_silent(spec <- model_spec(stored))
  expect_equal(spec$recruitment$lag, 1)
})

second <- readRDS(test_path("fixtures", "format-2", "objects.rds"))

expect_second_kept <- function(table, name) {
  keys <- c(series_keys, score_keys, "member", "reference", "years")
  if (name == "decision") keys <- c(keys, "catch")
  expect_table_kept(table, name, keys, second)
}

test_that("format 2 models and ensembles open whole", {
  for (name in names(second$models)) {
    model <- second$models[[name]]
    opened <- unclass(update(model))
    inputs <- setdiff(names(model), "format_version")
    expect_equal(opened[inputs], unclass(model)[inputs])
    expect_second_kept(stock_series(replay(model)), paste0("past_", name))
  }
  expect_output(print(second$ensemble), "3 members, weighted")
  expect_second_kept(reference_points(second$ensemble, 0.4), "reference")
})

test_that("format 2 runs and decision tables open whole", {
  run <- second$runs$series
  expect_second_kept(stock_series(run), "stock")
  expect_second_kept(catch_series(run), "catch")
  expect_second_kept(management_series(run), "management")
  expect_second_kept(performance(run), "series")
  expect_second_kept(performance(second$runs$summary), "summary")
  expect_s3_class(ggplot2::ggplot_build(autoplot(run))$data[[1]], "data.frame")
  expect_output(print(second$decision), "Chance lower than today")
})

test_that("format 2 ensembles and policies give the same results from the same seed", {
  run <- second$runs$series
  again <- simulate(second$ensemble, run$nsim, run$seed, run$years, second$policies)
  expect_second_kept(catch_series(again), "catch")
  expect_second_kept(management_series(again), "management")
  expect_second_kept(decision_table(second$ensemble, c(10, 40), nsim = 4, seed = 1), "decision")
})
