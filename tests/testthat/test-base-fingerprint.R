test_that("a fingerprint follows each value, and not the order of rows, columns or names", {
  table <- data.frame(age = 1:3, sex = c("male", "female", "male"), weight = c(1.5, 2, 4))
  expect_equal(fingerprint(table[3:1, 3:1]), fingerprint(table))
  expect_equal(fingerprint(list(a = 1L, b = c(x = 1, y = 2))),
               fingerprint(list(b = c(y = 2, x = 1), a = 1)))
  others <- list(table, transform(table, weight = rev(weight)), table[-1, ],
                 transform(table, weight = weight + c(0, 1e-8, 0)), c(1, 2), c(2, 1), list(1, 2))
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
