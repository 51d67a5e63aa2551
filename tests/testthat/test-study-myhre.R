test_that("the yield is that of Myhre's equations 1 and 2", {
  weight <- published_table("myhre_table1_growth")$weight_net_kg
  selection <- c(0.084, 0.266, 0.526, 0.83, rep(1, 14))
  equations <- function(f, entry_age, release_mortality) {
    kept <- 4:21 >= entry_age
    survival <- 1 - release_mortality
    change <- exp(-f * selection * (1 - survival + survival * kept) - 0.175 + diff(log(weight)))
    sum(weight[1] * cumprod(c(1, change[-18])) * (1 + change) / 2 * f * selection * kept)
  }
  surface <- myhre_yield(myhre_model(), release_mortality = c(0, 0.25))
  expect_equal(nrow(surface), 14 * 11 * 2)
  expect_equal(surface$yield,
               mapply(equations, surface$f, surface$entry_age, surface$release_mortality))
  expect_equal(myhre_yield(myhre_model(), 0.3, 7)$yield, equations(0.3, 7, 0.32))
  ridge <- plotted(autoplot(surface[surface$release_mortality == 0, ]), "GeomStep")[[1]]
  best <- function(f) (4:14)[which.max(vapply(4:14, equations, 0, f = f, release_mortality = 0))]
  expect_equal(ridge$y, vapply(ridge$x, best, 0))
})

test_that("a best age at the model's first, or beyond reach, is marked", {
  best <- best_entry_age(myhre_model(), f = c(0.3, 500), release_mortality = c(0.32, 1))
  expect_equal(best$status, c("ok", "unreachable", "at_bound", "unreachable"))
  expect_equal(best$entry_age[2:3], c(NA, 4))
  expect_equal(best$entry_length[2:3], c(NA, 50.5))
  expect_same_values(plotted(autoplot(best), "GeomPoint")[[1]]$y,
                     c(best$entry_age[1], 4, best$entry_length[1], 50.5))
  expect_refusal(best_entry_age(hare_model()), "continuous fishing")
  expect_refusal(myhre_yield(myhre_model(), entry_age = 6.5), "`entry_age` must be a whole")
})

test_that("release mortality is the mean over conditions", {
  chelsea <- data.frame(count = c(471, 233, 1338), mortality = c(1, 0.54, 0.04))
  expect_equal(release_mortality_rate(chelsea), (471 + 233 * 0.54 + 1338 * 0.04) / 2042)
  expect_refusal(release_mortality_rate(chelsea["count"]), "one of the columns")
  expect_refusal(release_mortality_rate(chelsea, baseline = 0.1), "`baseline` is for")
  expect_refusal(release_mortality_rate(transform(chelsea, count = 0)), "0 in every row")
})
