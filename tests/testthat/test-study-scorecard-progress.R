test_that("each long job is one whole step of a job that encloses it", {
  steps <- function(code) {
    taken <- numeric()
    outer <- running$advance
    withr::defer(running$advance <- outer)
    running$advance <- function(more) taken <<- c(taken, more)
    without_notices(code)
    taken
  }
  tags <- pit_tag_data()
  fit <- without_notices(fit_production(effort_index(area4c_data(), scale = 1e6)))
  grid <- function(...) {
    ccc_grid(small_stock(), c(0.1, 0.2), nsim = 2, seed = 1, years = 6, burn_in = 2, ...)
  }
  jobs <- list(
    charter = steps(project_few(max_size(40:45), draws = 200, seed = 1)),
    tags = steps(fit_tags(tags$releases, tags$recoveries, drop = "2A", bootstrap = 20, seed = 1,
                          pool = list("4" = c("4A", "4B", "4D")))),
    intervals = steps(confint(fit)), bands = steps(predict(fit)),
    grid = steps(grid()), unguarded = steps(grid(safeguards = FALSE)),
    study = steps(ccc_study(c("2B", "2C"), nsim = 1, seed = 1, years = 6, burn_in = 2)),
    scorecard = steps(reproduce(c("myhre_1974", "hare_2005_area4c")))
  )
  expect_equal(vapply(jobs, sum, 0), replace(lengths(jobs), TRUE, 1))
  expect_equal(names(which(lengths(jobs) < 2)), character())
})
