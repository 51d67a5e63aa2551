test_that("the main table has each measure's spread, and the next its paired differences", {
  model <- small_stock(recruitment = beverton_holt(100, 0.75, sigma = 0.6))
  run <- simulate(model, 40, 1, 10, list(low = fixed_rate(0.1), high = fixed_rate(0.2)))
  means <- with(status_series(run), tapply(catch, list(replicate, policy), mean))
  page <- report_text(run)
  rows <- regmatches(page, gregexpr("<th scope=\"row\">Directed catch</th>.*?</tr>", page,
                                    perl = TRUE))[[1]]
  numbers <- function(row) {
    as.numeric(regmatches(row, gregexpr("(?<=[>+\u00b1 ])[0-9.]+(?=[< ])", row, perl = TRUE))[[1]])
  }
  spread <- function(values) c(mean(values), stats::quantile(values, c(0.05, 0.95), names = FALSE))
  expect_equal(numbers(rows[1]), c(spread(means[, "low"]), spread(means[, "high"])),
               tolerance = 0.01)
  gain <- means[, "high"] - means[, "low"]
  expect_equal(numbers(rows[2]), c(mean(gain), 2 * stats::sd(gain) / sqrt(40)), tolerance = 0.01)
  expect_match(rows[2], plot_colours[["sky"]], fixed = TRUE)
})
