test_that("the slides have nothing to score, and each row says why", {
  rows <- reproduce_slides()
  expect_true(all(rows$status == "no_data" & is.na(rows$published) & !is.na(rows$reason)))
  expect_false(anyDuplicated(rows[c("table", "cell")]) > 0)
})

test_that("the outflow problem matches its closed form", {
  length <- 150.85 * (1 - exp(-0.0795 * (1:30 + 0.597)))
  spawning <- length^3.24 / (1 + exp(-0.563 * (1:30 - 11.59)))
  # Females by age when the share `stay` of them remains each year, the first year included.
  held <- function(stay) {
    survival <- exp(-0.15) * stay
    sum(spawning * stay * survival^(0:29) / c(rep(1, 29), 1 - survival))
  }
  rows <- reproduce_slides()
  expect_equal(rows$computed[rows$table == "Figure 3"], c(held(0.99), held(0.95)) / held(1))
})
