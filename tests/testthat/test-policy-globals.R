skip_if_not_installed("globals")

found <- function(...) sort(names(rule_globals(list(list(...)))$globals))

test_that("functions are found anywhere in a policy, and followed through what holds them", {
  withr::local_package("tools")
  local_workspace({
    test_a <- test_b <- test_c <- test_d <- test_unused <- 1
    test_null <- NULL
    test_list <- list(deep = list(function() test_a + length(test_null)))
    test_store <- new.env()
    test_store$itself <- test_store
    test_store$helper <- function() test_b
    test_wrapped <- Vectorize(function(x) if (x > 0) test_wrapped(x - 1) else test_c)
    test_maker <- function(test_unused, never_given, ...) {
      function() if (test_unused > 0) list(...)[[1]]() else never_given
    }
    test_policy <- list(
      tcey = function() test_list$deep[[1]](),
      psc = list(rule = function() file_ext(test_store$helper())),
      assessment = list(fit = function() test_wrapped(1)),
      rule = test_maker(2, helper = function() test_d)
    )
  })
  needed <- rule_globals(list(globalenv()$test_policy))
  expect_setequal(names(needed$globals),
                  paste0("test_", c("a", "b", "c", "d", "null", "list", "store", "wrapped")))
  expect_identical(needed$packages, "tools")
  expect_length(rule_globals(list(policy_abm()))$globals, 0)
})

test_that("names in `globals` add what no search can find, with what that uses", {
  local_workspace({
    test_rate <- 0.1
    test_helper <- function() test_rate
    test_rule <- function() do.call("test_helper", list())
  })
  rule <- globalenv()$test_rule
  expect_null(found(rule = rule))
  expect_identical(found(rule = rule, globals = "test_helper"), c("test_helper", "test_rate"))
  expect_refusal(bind_globals(list(rule = rule, globals = "test_absent")), "test_absent")
  expect_refusal(bind_globals(list(rule = 3, globals = "test_rate")), "no function")
})

test_that("a list of `globals` belongs to its own policy, and leaves the workspace alone", {
  local_workspace({
    test_rate <- 9
    test_double <- function() 2 * test_rate
    test_rule <- function() test_rate + test_double()
  })
  bound <- function(rate) {
    bind_globals(list(parts = list(rule = globalenv()$test_rule),
                      globals = list(test_rate = rate, test_double = globalenv()$test_double)))
  }
  policies <- list(bound(1), bound(2))
  expect_equal(c(policies[[1]]$parts$rule(), policies[[2]]$parts$rule()), c(3, 6))
  expect_equal(globalenv()$test_rule(), 27)
})

test_that("`globals` is names or a named list", {
  expect_null(check_globals(character()))
  expect_identical(check_globals(c("a", "b", "a")), c("a", "b"))
  expect_identical(check_globals(list(a = NULL)), list(a = NULL))
  for (bad in list(TRUE, 1, sum, data.frame(a = 1), NA_character_, "", list(1), list(a = 1, 2),
                   list(a = 1, a = 2))) {
    expect_refusal(check_globals(bad), "globals")
  }
})

test_that("packages go to workers in the order in which they were attached", {
  withr::local_package("tools")
  withr::local_package("splines")
  local_workspace(test_rule <- function() list(bs, file_ext))
  expect_identical(rule_globals(list(list(globalenv()$test_rule)))$packages, c("tools", "splines"))
})

test_that("stand-ins ask for what was not sent, hide nothing, and are taken away", {
  local_workspace(test_sent <- 1)
  before <- names(globalenv())
  watched <- function(code) watch_unsent(c("test_sent", "test_unsent"), eval(code, globalenv()))
  expect_identical(watched(quote(test_sent)), 1)
  expect_identical(unclass(watched(quote(try(test_unsent)))), "test_unsent")
  expect_setequal(names(globalenv()), before)
})

test_that("state in `globals` starts afresh in each run and each group of replicates", {
  memory <- new.env()
  memory$level <- 1
  policy <- policy_custom(function(year, observed) {
    memory$level <- memory$level / 2
    step <<- step + 1
    data.frame(fleet = "line", catch = step + memory$level)
  }, globals = list(memory = memory, step = 0))
  # Draws go through their years in groups of 1,000.
  ensemble <- model_ensemble(small_stock(), data.frame(numbers_scale = 1))
  for (years in c(3, 1)) {
    expect_equal(catch_series(simulate(ensemble, 1002, 1, years, policy))$limit,
                 rep(1:years + 0.5^(1:years), 1002))
  }
  expect_equal(memory$level, 1)
})

test_that("a copy of `globals` keeps pointers, and which environments are one", {
  shared <- list2env(list(pointer = methods::new("externalptr")))
  copy <- independent_copy(list(first = shared, more = list(shared, NULL),
                                table = data.frame(a = 1)))
  expect_false(identical(copy$first, shared))
  expect_true(identical(copy$more[[1]], copy$first))
  expect_true(identical(copy$first$pointer, shared$pointer))
  expect_equal(copy$table, data.frame(a = 1))
})
