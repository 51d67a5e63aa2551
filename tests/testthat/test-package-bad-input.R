# Every argument of every export is given bad values, and must answer with a result or a
# halibut_error. A seeded sample of them runs by default; HALIBUT_FUZZ=all runs them all.
skip_on_cran()

bad_values <- alist(
  NULL, NA, NA_real_, NA_character_, NaN, Inf, -Inf, -1, 0, 1e-320, 0.5, 1e300, 2^31, TRUE, "", "x",
  "{stop()}", c("x", "x"), character(), double(), c(1, NA), c(x = 1), matrix(1:4, 2), factor("x"),
  1i, as.raw(1), Sys.Date(), list(), list(1), list(x = NULL), data.frame(), data.frame(x = 1), sum,
  function(...) NULL, globalenv(), quote(x), seq(0.1, 0.9, length.out = 1e5)
)

bad_cells <- list(NA, Inf, -1, 0, 1e300, "x")

# The ways to spoil one argument, as calls; `given` is its valid value.
spoilings <- function(given) {
  if (!is.data.frame(given)) return(bad_values)
  by_column <- lapply(names(given), function(column) {
    c(lapply(bad_cells, function(value) bquote(replace(given, .(column), .(value)))),
      lapply(bad_cells, function(value) {
        bquote(replace(given, .(column), list(c(.(value), unclass(given[[.(column)]])[-1]))))
      }),
      bquote(given[names(given) != .(column)]),
      bquote(replace(given, .(column), list(factor(given[[.(column)]])))),
      bquote(replace(given, .(column), list(as.list(given[[.(column)]])))))
  })
  c(bad_values, alist(given[0, ], given[1, ], given[c(1, seq_len(nrow(given))), ]),
    unlist(by_column))
}

# A part is only proved sound in use, so it is put to work.
put_to_work <- function(result, objects) {
  run <- function(policy, model = objects$model) simulate(model, 1, 1, 3, policy)
  idle <- policy_fixed_f(data.frame(fleet = character(), f = double()))
  used <- switch(
    class(result)[1],
    halibut_model = , halibut_ensemble = , halibut_states = run(idle, result),
    halibut_policy = run(result), halibut_tcey_rule = run(policy_abm(result)),
    halibut_psc_rule = run(policy_abm(psc = result)),
    halibut_smoothing = run(policy_abm(smoothing = result)),
    halibut_management_error = run(policy_abm(error = result)),
    halibut_error_source = run(policy_abm(error = management_error(result, result, result))),
    halibut_survey_design = run(policy_abm(surveys = result)),
    halibut_recruitment = run(idle, small_stock(recruitment = result)),
    halibut_regimes = run(idle, small_stock(recruitment = mean_recruits(1, regimes = result))),
    halibut_weight_scenario = run(idle, update(objects$model, growth = result)),
    halibut_measure = project_charter(objects$lengths, objects$harvest, result)
  )
  if (inherits(used, "halibut_run") && !all(is.finite(stock_series(used)$biomass))) {
    stop("The run's biomass is not finite.")
  }
  if (inherits(result, c("ggplot", "tbl_df"))) return()
  if (is.object(result)) utils::capture.output(print(result))
}

# NULL, or the message of a condition that is not the package's own.
foreign_condition <- function(code) {
  tryCatch({
    suppressMessages(suppressWarnings(code, classes = "halibut_warning"))
    NULL
  }, halibut_error = function(error) NULL, error = conditionMessage, warning = conditionMessage)
}

# The function that a call reaches, through any generic.
called_function <- function(call, objects) {
  name <- as.character(call[[1]])
  if (!name %in% c("simulate", "summary", "autoplot", "confint", "predict")) return(get(name))
  get(paste0(name, ".", class(eval(call[[2]], objects))[1]))
}

topics <- call_topics()

test_that("every export has a valid call", {
  valid_calls <- unlist(lapply(topics, `[[`, "calls"))
  called <- vapply(valid_calls, function(call) as.character(call[[1]]), "")
  expect_equal(setdiff(getNamespaceExports("halibut"), called), character())
})

# HALIBUT_CALLS=charter tries one file of calls/.
expect_bad_input_handled <- function(topic) {
  withr::local_seed(1)
  withr::local_dir(withr::local_tempdir())
  withr::local_options(halibut.memory_limit_gb = 0.2, `rlang:::disable_trace_capture` = TRUE)
  objects <- new.env()
  eval(shared_call_objects, objects)
  eval(topic$objects, objects)
  tries <- if (Sys.getenv("HALIBUT_FUZZ") == "all") Inf else 3
  for (call in topic$calls) {
    expect_no_error(suppressMessages(suppressWarnings(eval(call, objects))))
    target <- called_function(call, objects)
    valid <- lapply(as.list(match.call(target, call))[-1], eval, objects)
    faults <- character()
    for (argument in setdiff(names(formals(target)), "...")) {
      given <- valid[[argument]]
      ways <- c(spoilings(given), if (!is.null(given)) "left out")
      # A generic would not pass these on to the method.
      if (argument == "object") ways <- setdiff(ways, c(bad_values, "left out"))
      for (way in utils::head(sample(ways), tries * (1 + is.data.frame(given)))) {
        arguments <- valid[names(valid) != argument]
        if (!identical(way, "left out")) arguments[argument] <- list(eval(way))
        unlink(dir(), recursive = TRUE)
        fault <- foreign_condition(put_to_work(do.call(target, arguments, quote = TRUE), objects))
        faults <- c(faults, sprintf("%s = %s: %s", argument, deparse1(way), fault))
      }
    }
    expect(length(faults) == 0, paste(c(deparse1(call), faults), collapse = "\n"))
  }
}

for (name in grep(Sys.getenv("HALIBUT_CALLS"), names(topics), value = TRUE)) {
  test_that(paste("bad input gives a result or a halibut_error:", name), {
    expect_bad_input_handled(topics[[name]])
  })
}
