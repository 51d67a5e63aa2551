expected <- tibble::tibble(subarea = c("Sitka", "Sitka", "Glacier Bay"),
                           length_cm = c(91.5, 101.5, 120), count = c(1, 1, 1))
read_saved <- function(..., with = list()) do.call(read_lengths, c(saved_file(c(...)), with))

test_that("columns and units are found from the header", {
  expect_identical(read_saved("subarea,length_cm", "Sitka,91.5", "Sitka,101.5", "Glacier Bay,120"),
                   expected)
  expect_identical(read_saved("Halibut lengths;", "", " SUB AREA ;Fork Length (mm)", "SITKA ;915",
                              "Sitka;1.015", "Glacier Bay;1.200"), expected)
  expect_identical(read_saved("Subarea,lengthMM,N fish", "Sitka,915,1", "sitka,\"1,015\",1",
                              "Glacier Bay,\"1,200\",1"), expected)
  expect_identical(read_saved("subarea,Length in inches", "A,37")$length_cm, 37 * 2.54)
  expect_identical(read_saved("subarea,length in cm", "A,37")$length_cm, 37)
  named <- read_saved("Where,Size,k,PORT,Note", "A,40,3,Craig,\"1,234\"",
                      with = list(length = "size", subarea = "where", count = "k", unit = "in"))
  expect_identical(named, tibble::tibble(subarea = "A", length_cm = 40 * 2.54, count = 3,
                                         Where = "A", port = "Craig", Note = "1,234"))
  expect_message(alone <- read_saved("Lengths, 2010", "length_cm", "91.5"), "no subarea")
  expect_identical(alone$subarea, "all")
})

test_that("a workbook gives the same lengths", {
  skip_if_not_installed("writexl")
  file <- write_results(expected, withr::local_tempfile(fileext = ".xlsx"))
  expect_identical(read_lengths(file), expected)
})

test_that("an ambiguous file names the argument that settles it", {
  expect_refusal(read_saved("subarea,fork_length_cm,total_length_cm", "A,90,92"),
                 "2 length columns.*`length`")
  expect_refusal(read_saved("subarea,size", "A,90"), "no length column.*`length`")
  expect_refusal(read_saved("subarea,length", "A,90"), "no unit.*`unit`")
  expect_refusal(read_saved("subarea,length_cm,n", "A,90,\"1,234\""), "decimal_mark")
  numbered <- c("subarea,length_cm,fish", paste0("A,90,", 1:6))
  expect_refusal(read_saved(numbered), "count = FALSE")
  expect_identical(read_saved(numbered, with = list(count = FALSE))$count, rep(1, 6))
  expect_message(read_saved("subarea,length", "A,900"), "in mm")
  expect_warning(read_saved("subarea,length_cm", "A,900", with = list(unit = "mm")), "header")
})

test_that("absurd lengths are caught", {
  expect_refusal(read_saved("subarea,length_cm", "A,90", "", "A,915"), "Row 4 .*915.*`unit`")
  expect_refusal(read_saved("subarea,length_mm", "A,91"), "unit")
  expect_refusal(read_saved("subarea,length_mm", "A,110", "A,120"), "median")
  expect_refusal(read_saved("subarea,length_in", "A,85", "A,95"), "median")
  expect_refusal(read_saved("subarea,length_cm", "A,90", "A,9O"), "Row 3 .*9O")
  expect_refusal(read_saved("subarea,length_cm,n", "A,90,-1"), "count")
})

test_that("dropped rows are counted aloud", {
  expect_warning(kept <- read_saved("subarea,length_cm", "A,", "A,90", "A,NA"), "2 rows.*2, 4")
  expect_identical(kept$length_cm, 90)
  expect_warning(read_saved("subarea,length_cm", "A,90", ",80"), "1 row with no subarea")
  expect_warning(read_saved("subarea,length_cm", "A,90", "Total,90"), "1 row of totals")
})

test_that("a mostly empty subarea column is passed over, and ports find their subareas", {
  expect_message(fish <- read_saved("Area_name,length_cm,Sub_Area", "Craig,90,", "Klawock,80,",
                                    "Craig,70,1"), "Area_name")
  harvest <- data.frame(subarea = "Prince of Wales Island", harvest = 3)
  expect_message(result <- project_charter(fish, harvest), "Craig")
  expect_equal(result$yield_lb, sum(pounds(c(90, 80, 70) / 2.54)))
})

test_that("series, at-age tables and logbooks come back ready to use", {
  file <- saved_file(c("Harvest by year", "Sub Area;YEAR;Harvest;Mean weight (lb)",
                       "Sitka;2010;12.500;20,5", "sitka ;2011;9.800;", "Total;;22.300;"))
  expect_warning(series <- read_series(file), "totals")
  expect_identical(series, tibble::tibble(subarea = "Sitka", year = c(2010, 2011),
                                          harvest = c(12500, 9800), mean_weight_lb = c(20.5, NA)))
  expect_identical(read_at_age(saved_file(c("Sex,Age,Natural Mortality", "F,29,0.2", "f,30+,0.2"))),
                   tibble::tibble(sex = "female", age = c(29, 30), natural_mortality = 0.2))
  expect_refusal(read_series(saved_file(c("season,harvest", "1,2"))), "no year column")
  expect_warning(read_series(saved_file(c("year,harvest", "1,2", "2,3", "3,x"))), "stays text")

  dated <- function(days, ...) read_logbook(saved_file(c("date,harvest", paste0(days, ",1"))), ...)
  expect_identical(dated(c("7/4/2011", "7/14/2011"))$date, as.Date(c("2011-07-04", "2011-07-14")))
  expect_refusal(dated("7/4/2011"), "date_format")
  expect_identical(dated("7/4/11", "%d/%m/%y")$date, as.Date("2011-04-07"))
  expect_named(logbook_shares(read_logbook(example_file("logbook"))),
               c("subarea", "second_fish", "crew", "later_trips"))
})
