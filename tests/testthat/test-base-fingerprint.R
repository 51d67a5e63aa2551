test_that("a fingerprint follows each value, its place and its label, and not how R holds it", {
  table <- data.frame(age = 1:3, sex = c("male", "female", "male"), weight = c(1.5, 2, 4))
  expect_equal(fingerprint(tibble::as_tibble(transform(table, age = c(1, 2, 3)))),
               fingerprint(table))
  others <- list(table, table[3:1, ], table[-1, ], within(table, weight[2] <- 2 + 1e-8), c(1, 2),
                 c(2, 1), c(a = 1, b = 2), list(1, 2), factor("directed"), factor("sport"),
                 matrix(1:4, 1), matrix(1:4, 2), stats::lm(weight ~ poly(age, 2), table))
  expect_equal(anyDuplicated(vapply(others, fingerprint, "")), 0)
})

test_that("a function's fingerprint follows its code and what it was made with", {
  rule_at <- function(rate, never_given) {
    share <- function() rate
    function(year, observed) if (year > 1) share() else never_given
  }
  expect_equal(fingerprint(rule_at(0.1)), fingerprint(rule_at(0.1)))
  expect_false(fingerprint(rule_at(0.1)) == fingerprint(rule_at(0.2)))
  expect_false(fingerprint(function(x) x + 1) == fingerprint(function(x) x + 2))

  looped <- new.env()
  looped$self <- looped
  looped$again <- function() looped$again()
  expect_match(fingerprint(list(looped, sum, globalenv(), y ~ x)), "^[0-9a-f]{8}$")
})
