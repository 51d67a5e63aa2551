# Each study fits 200 seeded stocks that were made in plain R.
study <- function(..., reweight = FALSE) {
  measure <- function(fit, stock) {
    last <- utils::tail(predict(fit), 1)
    truth <- utils::tail(stock$spawners, 1)
    c(covered = isTRUE(truth > last$spawning_biomass_lower && truth < last$spawning_biomass_upper),
      r0 = coef(fit)[["log_r0"]] - log(800), cautioned = length(fit$problems) > 0)
  }
  colMeans(over_plain_stocks(200, list(...), measure, reweight = reweight))
}

studies <- list(
  `full data` = list(), `continuous fishing` = list(equation = "baranov"),
  `data that start late` = list(seen = 26:40, sigma = 0.8),
  `data that arrive late` = list(seen = 1:38),
  `understated errors and reweighting` = list(understated = 3, reweight = TRUE)
)

for (name in names(studies)) {
  test_that(paste("95% intervals of the last biomass cover 90% to 98% with", name), {
    result <- do.call(study, studies[[name]])
    expect_gte(result[["covered"]], 0.9)
    expect_lte(result[["covered"]], 0.98)
    expect_lt(abs(result[["r0"]]), 0.05)
    expect_lt(result[["cautioned"]], 0.03)
  })
}
