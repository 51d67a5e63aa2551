at_age <- function(lines, ...) suppressMessages(read_at_age(saved_file(lines), ...))
top <- c("Stock weights", "1 4", "1991 1992", "1 2")
trawl <- c("Trawl", "1991 1992", "1 1 0.5 0.625", "1 2", "1 5.5 6", "2.5 7 8.25")
eggs <- c("Total", "1991 1992", "1 1 0 0", "-1 -1", "1 500.5", "1 600")

test_that("an index of biomass has no age, in any position", {
  for (fleets in list(c(eggs, trawl), c(trawl, eggs), c(trawl, eggs, sub("Trawl", "Pot", trawl)))) {
    expect_message(read <- read_at_age(saved_file(c("Surveys", "102", fleets))), "biomass")
    own <- split(read[c("year", "age", "value")], read$fleet)
    expect_identical(own$Total, tibble::tibble(year = c(1991, 1992), age = NA_real_,
                                               value = c(500.5, 600)))
    expect_identical(own$Trawl$value, c(5.5, 6, 7, 8.25))
  }
  expect_identical(at_age(c("Surveys", "101", eggs))$value, c(500.5, 600))
  for (layout in c("1", "5")) {
    expect_identical(read_series(saved_file(c(top[1:3], "-1 -1", layout, "70", "80"))),
                     tibble::tibble(year = c(1991, 1992), value = c(70, 80)))
  }
  for (ages in c("-1 3", "3 1")) {
    expect_refusal(at_age(c("Surveys", "101", replace(eggs, 4, ages))), "Row 6 .* for its ages")
  }
})

test_that("decimal commas are read, stated or not", {
  weights <- c(0.15, 0.4, 1.25, 12)
  bodies <- list(c("0,15 0,4", "1,25 12"), c("0,15\t0,4", "1,25\t12,0"), c("0,15;0,4", "1,25;12"),
                 c("0,15", "0,4", "1,25", "12"), c("\"0,15\",\"0,4\"", "\"1,25\",12"),
                 c("0,15, 0,4", "1,25, 12"), c(",15 ,4", "1,25 12"))
  tuning <- c("Surveys", "102", trawl, eggs)
  for (mark in list(NULL, ",")) {
    for (body in bodies) {
      expect_identical(at_age(c(top, "1", body), decimal_mark = mark)$value, weights)
    }
    expect_identical(at_age(c(top, "3", "0,2"), decimal_mark = mark)$value, rep(0.2, 4))
    expect_identical(read_series(saved_file(c(top, "5", "70,5", "80")), decimal_mark = mark)$value,
                     c(70.5, 80))
    expect_identical(at_age(chartr(". ", ",;", tuning), decimal_mark = mark), at_age(tuning))
    expect_refusal(at_age(c(top, "1", "0,15 0,4", "1,25"), decimal_mark = mark), "row 7 has 1")
  }
  expect_refusal(at_age(c(top, "1", bodies[[1]]), decimal_mark = "."), "Row 6 .*0,15")
  expect_refusal(at_age(c(top, "1", "0.15 0.4", "1.25 12"), decimal_mark = ","), "Row 6 .*0.15")
})

test_that("commas may also set off thousands, or set numbers apart", {
  lines <- c(top, "1", "1,250 2,500", "3,750 4,000")
  expect_refusal(at_age(lines), "decimal_mark")
  expect_identical(at_age(lines, decimal_mark = ".")$value, c(1250, 2500, 3750, 4000))
  expect_identical(at_age(lines, decimal_mark = ",")$value, c(1.25, 2.5, 3.75, 4))
  bodies <- list(c("1,2", "3,4"), c("1.0,2.0,", "3.0,4.0,"), c("1 ,2", "3 ,4"), c("1,2", "3", "4"))
  for (head in list(top, chartr(" ", ",", top))) {
    for (body in bodies) {
      expect_identical(at_age(c(head, "1", body))$value, c(1, 2, 3, 4))
    }
  }
  tuning <- c("Surveys", "101", trawl)
  expect_identical(at_age(chartr(" ", ",", tuning)), at_age(tuning))
})
