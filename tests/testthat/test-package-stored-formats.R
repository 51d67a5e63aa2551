# The fixtures were written by the release that introduced each format, with the tables that release
# showed for them. They are never rewritten.
fixture <- function(name) test_path("fixtures", "format-1", name)
saved <- readRDS(fixture("objects.rds"))

# Results that a release gave wrongly, each with the `reason`. `results` are the names that a failed
# test below reports. Only the `columns` named are excused, and only in the `rows` for which that
# condition holds. The right values are tested where the correction was made.
correction <- function(reason, results, columns, rows = TRUE) {
  list(reason = reason, results = results, columns = columns, rows = substitute(rows))
}

fleet_columns <- c("limit", "catch", "landed", "fishing_mortality")
stock_columns <- c("spawning_biomass", "biomass", "recruits")
corrections <- list(
  correction("After a past, the first year deducted demand and not last year's bycatch.",
             c("format 2: catch again", "ensembles$weighted: abm"), fleet_columns,
             policy != "rule"),
  correction("The same, and a rule with no trigger was scored as never below it.",
             "format 2: management again", "value", policy != "rule"),
  correction("A draw left the past's parents in the model's own weights.",
             "ensembles$past_and_weight_scale: stock", stock_columns),
  correction("A draw moved the first recruits at its own rates, and the older fish at the past's.",
             "ensembles$past_and_movement_scale: stock", stock_columns),
  correction("A yield gain was given for policies that differ in more than bycatch.",
             c("format 1: ages", "format 1: summary", "format 2: series", "format 2: summary",
               "runs$of_states: performance"),
             c("value", "se"), measure == "yield_gain")
)

row_keys <- c("policy", "state", "replicate", "member", "peel", "year", "years", "area", "fleet",
              "survey", "source", "sex", "age", "variable", "measure", "reference", "term")

# A later release may add rows and columns, but keeps those it had. A correction that changes
# nothing fails, so that none outlives its reason.
expect_kept <- function(table, before, name, tolerance = 1e-7, corrected = corrections) {
  keys <- intersect(c(row_keys, if ("years" %in% names(before)) "catch"), names(before))
  after <- rows_like(data.frame(as.list(table)), before, keys)[names(before)]
  for (one in Filter(function(one) name %in% one$results, corrected)) {
    rows <- which(rep_len(eval(one$rows, before), nrow(before)))
    same <- all.equal(c(after[rows, one$columns]), c(before[rows, one$columns]), tolerance)
    if (isTRUE(same)) return(fail(paste0("\"", name, "\" is as it was, despite: ", one$reason)))
    after[rows, one$columns] <- before[rows, one$columns]
  }
  expect_equal(c(after), c(before), tolerance = tolerance, label = paste0("\"", name, "\""))
}

# `use` tells apart the results that are compared with one stored table.
expect_first_kept <- function(table, name, use = "") {
  expect_kept(table, saved$tables[[name]], paste0("format 1: ", name, use))
}

test_that("format 1 model files open whole", {
  scaled <- read_model(fixture("scaled"))
  expect_identical(scaled, update(saved$models$scaled))
  expect_identical(read_model(fixture("density.xlsx")), update(saved$models$density))
  expect_identical(scaled$initial$numbers, c(2, 1 / 3, 6))
  expect_identical(scaled$growth, weight_scenario(0.8, over = 5, sigma = 0.1, rho = 0.5))
})

test_that("format 1 runs open whole", {
  run <- saved$runs$ages
  expect_first_kept(stock_series(run), "stock")
  expect_first_kept(catch_series(run), "catch")
  expect_first_kept(numbers_at_age(run), "numbers")
  expect_first_kept(management_series(run), "management")
  expect_first_kept(performance(run), "ages")
  expect_first_kept(performance(saved$runs$summary), "summary")
})

test_that("format 1 models and policies give the same run from the same seed", {
  run <- saved$runs$ages
  again <- simulate(run$models[[1]], run$nsim, run$seed, run$years, run$policies)
  expect_first_kept(catch_series(again), "catch", " again")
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

expect_second_kept <- function(table, name, use = "") {
  expect_kept(table, second$tables[[name]], paste0("format 2: ", name, use))
}

test_that("format 2 models and ensembles open whole", {
  for (name in names(second$models)) {
    model <- second$models[[name]]
    opened <- unclass(update(model))
    inputs <- setdiff(names(model), "format_version")
    opened$recruitment[setdiff(names(opened$recruitment), names(model$recruitment))] <- NULL
    expect_equal(opened[inputs], unclass(model)[inputs])
    expect_second_kept(stock_series(replay(model)), paste0("past_", name))
  }
  expect_output(print(second$ensemble))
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
  expect_output(print(second$decision))
})

test_that("format 2 ensembles and policies give the same results from the same seed", {
  run <- second$runs$series
  again <- simulate(second$ensemble, run$nsim, run$seed, run$years, second$policies)
  expect_second_kept(catch_series(again), "catch", " again")
  expect_second_kept(management_series(again), "management", " again")
  expect_second_kept(decision_table(second$ensemble, c(10, 40), nsim = 4, seed = 1), "decision")
})

# write.R, beside this fixture, shows its objects and calls.
stored <- readRDS(test_path("fixtures", "ensembles-and-fits-1", "objects.rds"))

test_that("format 1 ensembles and fits, and the states and runs made of them, give their results", {
  for (name in names(stored$calls)) {
    # A retrospective fits again, and an optimum is found only to within 1e-5 standard errors.
    tolerance <- if (endsWith(name, "retrospective")) 1e-5 else 1e-7
    table <- suppressMessages(eval(stored$calls[[name]], stored$objects))
    expect_kept(table, stored$tables[[name]], name, tolerance)
  }
})

test_that("format 1 ensembles and fits print, and are drawn from their own numbers", {
  objects <- stored$objects
  groups <- objects[c("fits", "ensembles", "states", "runs", "decisions")]
  for (object in c(unlist(groups, recursive = FALSE), objects["retrospective"])) {
    expect_output(print(object))
  }
  expect_draws <- function(object, values) {
    layers <- unlist(lapply(c("GeomLine", "GeomPoint"), plotted, figure = autoplot(object)), FALSE)
    drawn <- unlist(lapply(layers, `[[`, "y"))
    expect_lt(max(vapply(values, function(value) min(abs(drawn - value)), 0)), 1e-6)
  }
  expect_draws(objects$fits$varied, stored$tables[["fits$varied: series"]]$spawning_biomass)
  expect_draws(objects$retrospective, objects$retrospective$series$spawning_biomass)
  for (object in list(objects$ensembles$from_fit, objects$runs$of_states,
                      objects$decisions$of_states)) {
    expect_gt(length(plotted(autoplot(object), "GeomLine")), 0)
  }
})

test_that("a format 1 fit gives new draws, and its ensemble can be updated", {
  withr::local_seed(1)
  past <- stock_series(replay(model_ensemble(stored$objects$fits$plain, 3)))
  expect_setequal(past$year, stored$tables[["fits$plain: past"]]$year)
  expect_length(unique(past$member), 3)
  updated <- update(stored$objects$ensembles$from_fit, units = c(biomass = "t", numbers = "fish"))
  name <- "ensembles$from_fit: past"
  expect_kept(stock_series(replay(updated)), stored$tables[[name]], name)
})

test_that("format 2 ensembles and fits give their results", {
  later <- readRDS(test_path("fixtures", "ensembles-and-fits-2", "objects.rds"))
  for (name in names(later$calls)) {
    expect_kept(eval(later$calls[[name]], later$objects), later$tables[[name]], name)
  }
  expect_output(print(summary(later$objects$fits$ramped)), "reweighted")
})

test_that("a correction excuses only its own cells, and only if they have changed", {
  before <- data.frame(year = 1:2, catch = 1, limit = 1)
  listed <- list(correction("It was halved.", "result", "catch", year == 2))
  compare <- function(...) expect_kept(transform(before, ...), before, "result", corrected = listed)
  expect_success(compare(catch = 1:2))
  expect_failure(compare(catch = 2))
  expect_failure(compare(catch = 1:2, limit = 1:2))
  expect_failure(compare(catch = 1), "halved")
})
