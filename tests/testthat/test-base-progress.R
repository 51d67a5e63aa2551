# The steps that `code` reports to a job around it.
steps_of <- function(code) {
  steps <- double()
  running$advance <- function(more) steps <<- c(steps, more)
  on.exit(running$advance <- NULL)
  force(code)
  steps
}

test_that("a job inside another is one step of it, however far it counts", {
  inner <- function() start_job("Inner", 4)(9)
  outer <- function() {
    start_job("Outer", 2)
    for (step in 1:3) inner()
  }
  expect_equal(steps_of(outer()), c(0.5, 0.5, 0))
})

test_that("no job is left running after an end, an error or an interrupt", {
  job <- function(end) {
    start_job("First", 2)()
    start_job("Second", 2)()
    end
  }
  job(NULL)
  expect_null(running$advance)
  expect_error(job(stop("failed")), "failed")
  expect_null(running$advance)
  tryCatch(job(rlang::interrupt()), interrupt = identity)
  expect_null(running$advance)
})

test_that("long jobs each count as one whole job", {
  stock <- small_stock()
  ensemble <- model_ensemble(stock, data.frame(r0_scale = 1:3))
  fit <- example_assessment()
  expect_equal(sum(steps_of(reference_points(ensemble))), 1)
  expect_equal(sum(steps_of(per_recruit(stock, f = 1:9 / 10))), 1)
  expect_equal(sum(steps_of(retrospective(fit, 2))), 1)
  expect_equal(sum(steps_of(draw_estimates(fit, 5))), 1)
})

test_that("a run inside a user's rule shares the bar of the run that called it", {
  stock <- small_stock()
  rule <- function(...) {
    simulate(stock, 1, 1, 2, fixed_rate(0.1))
    data.frame(fleet = unique(stock$fleets$fleet), catch = 0.1)
  }
  expect_equal(sum(steps_of(simulate(stock, 2, 1, 3, policy_custom(rule)))), 1)
})
