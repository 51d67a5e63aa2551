test_that("F and M in headers are sexes only with a message, and not if the user says so", {
  for (letter in c("M", "f", "Male ")) {
    file <- saved_file(c(paste0("year,", letter, "1,", letter, "2"), "1991,0.5,0.3"))
    expect_message(read_at_age(file), "M for males.*sex_codes = FALSE")
    expect_identical(suppressMessages(read_at_age(file, sex_codes = FALSE)),
                     tibble::tibble(year = 1991, age = c(1, 2), value = c(0.5, 0.3)))
  }
  file <- saved_file(c("year,F1,F2,M1,M2", "1991,1,2,3,4"))
  expect_identical(suppressMessages(read_at_age(file, sex_codes = FALSE))$series,
                   c("F", "F", "M", "M"))
})

test_that("codes for sex are read as stated, and never guessed", {
  file <- saved_file(c("year,age,subarea,length_cm,Sex", paste0("1991,5,A,80,", c(1, 2, "01"))))
  for (read in list(read_series, read_at_age, read_lengths)) {
    expect_identical(read(file, sex_codes = c(female = 1, male = 2))$sex,
                     c("female", "male", "female"))
    expect_identical(read(file, sex_codes = c(Male = "1", Female = "2"))$sex,
                     c("male", "female", "male"))
    expect_refusal(read(file, sex_codes = c(female = 1)), "Row 3 .*\"2\".*sex_codes")
  }
  expect_refusal(read_at_age(file), "Row 2 .*sex_codes")
  for (codes in list(1:2, c(cow = 1), c(female = NA), TRUE, list(female = 1), emptyenv())) {
    expect_refusal(read_series(file, sex_codes = codes), "`sex_codes` must name")
  }
  expect_refusal(read_series(file, sex_codes = c(female = 1, male = 1)), "twice")
  expect_refusal(read_series(saved_file(c("year", "1991")), sex_codes = c(male = 1)), "no sex")
  fish <- saved_file(c("subarea,length_cm,Gender", "A,80,0", "A,90,", "A,70,3", "A,75,2"))
  expect_identical(read_lengths(fish, sex_codes = c(male = 2, unknown = 0, unknown = 3))$sex,
                   c("unknown", NA, "unknown", "male"))
})

test_that("a column of sexes under any of its names keeps the M in headers from being males", {
  for (header in c("sex", "Gender", "Sex code")) {
    file <- saved_file(c(paste0(header, ",M1,M2"), "1,0.5,0.3", "2,0.6,0.4"))
    expect_identical(suppressMessages(read_at_age(file, sex_codes = c(female = 1, male = 2))),
                     tibble::tibble(sex = rep(c("female", "male"), each = 2), age = c(1, 2, 1, 2),
                                    value = c(0.5, 0.3, 0.6, 0.4)))
  }
})
