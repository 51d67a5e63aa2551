series <- function(lines, ...) read_series(saved_file(lines), ...)
at_age <- function(lines, ...) suppressMessages(read_at_age(saved_file(lines), ...))
catches <- tibble::tibble(year = c(1991, 1992, 1993), catch = c(7.5, 8, 6.25), cpue = c(90, 80, 70))

test_that("cells may be set off by spaces or runs of tabs", {
  rows <- c("1991 7.5 90", "1992 8 80", "1993 6.25 70")
  layouts <- list(
    c("year catch cpue", rows), c("Catch and cpue by year, in t", "", "# Year catch cpue", rows),
    c("  year   catch  cpue ", paste0("  ", gsub(" ", "    ", rows), " # checked")),
    c("year catch cpue", chartr(".", ",", rows)), c("year catch cpue", gsub(" ", "\t", rows)),
    c("#Year\tcatch\t\t\tcpue", gsub(" ", "\t", rows)),
    c("year\tcatch\tcpue", "1991\t7.5\t90", "1992\t8\t\t80", "1993\t6.25\t70"),
    c("year\tcatch cpue", sub(" ", "\t", rows)), c("\"year\" \"catch\" \"cpue\"", paste(1:3, rows))
  )
  for (lines in layouts) expect_identical(series(lines), catches, info = toString(lines))
  expect_message(noted <- series(c("year catch cpue", rows[1], "# a new survey began in 1992",
                                   rows[-1], "", "From the annual report")), "2 rows of notes")
  expect_identical(noted, catches)
  named <- series(c("Sub area       year   catch", "Glacier Bay    1991   7", "Sitka   1991   8"))
  expect_identical(named$subarea, c("Glacier Bay", "Sitka"))
  expect_named(series(c("Catch by year", "Year 610 620", "1991 5 6")), c("year", "610", "620"))
  expect_identical(series(c("port year", "\"Elfin Cove\" 1991"))$port, "Elfin Cove")
})

test_that("an empty cell never shifts its neighbours", {
  expect_refusal(series(c("year catch cpue", "1991 7.5 90", "1992     80", "1993 6 70")),
                 "set off by spaces.*row 3 has 2")
  for (last in c("1992\t8\t", "1992\t8")) {
    expect_identical(series(c("year\tcatch\tcpue", "1991\t\t90", last)),
                     tibble::tibble(year = c(1991, 1992), catch = c(NA, 8), cpue = c(90, NA)))
  }
  expect_identical(series(c("Two areas", "Sub area,year", "Area 2,1991", "Area 3,1991"))$subarea,
                   c("Area 2", "Area 3"))
})

test_that("ages across the columns give a row for each year and age", {
  long <- tibble::tibble(year = rep(c(1991, 1992), each = 3), age = rep(c(2, 3, 4), 2),
                         value = c(1.5, 2.5, 4, 1, NA, 5))
  rows <- c("1991,1.5,2.5,4", "1992,1,NA,5")
  headers <- list("Year,2,3,4+", "year,Age 2,Age 3,Age 4", "YEAR,a2,a3,a4", "Year,X2,X3,X4.",
                  ",2,3,4", "Year/Age,2,3,4", "Age,2,3,4", c("Weights,,,", ",Age,,", "Year,2,3,4"),
                  c("Year,Age,,", ",2,3,4"), "Year,2.0,3.0,4.0", "year,wt_2,wt_3,wt_4")
  for (header in headers) expect_identical(at_age(c(header, rows)), long, info = toString(header))
  for (header in list("Year,2,3,4", ",2,3,4", c("Ages,2,to,4", "Year,2,3,4"))) {
    expect_identical(at_age(gsub(",", "  ", c(header, rows))), long, info = toString(header))
  }
  expect_named(at_age(c("Sex,Year,Age,,", ",,2,3,4", paste0("F,", rows))), c("sex", names(long)))
  expect_warning(summed <- at_age(c("Year,2,3,4,Total", paste0(rows, ",9"), "Mean,1,2,3,6")),
                 "1 row of totals")
  expect_identical(summed, long)
  expect_identical(at_age(c("Season,2,3,4", rows), year = "season", value = "weight"),
                   stats::setNames(long, c("year", "age", "weight")))
  expect_identical(at_age(c("year,f1,f2,m1,m2", "1991,1,2,3,4")),
                   tibble::tibble(year = 1991, sex = rep(c("female", "male"), each = 2),
                                  age = c(1, 2, 1, 2), value = c(1, 2, 3, 4)))
  expect_identical(at_age(c("age n", "1 2 3", "2 3 4")), tibble::tibble(age = c(2, 3), n = c(3, 4)))
  expect_refusal(at_age(c("Year,2,3,4-9", rows)), "4-9 is not one age")
  expect_refusal(at_age(c("Year,2,3,4", rows), value = "age"), "`value`")
})

test_that("a table with an age column keeps its years across, as version 0.1.0 read it", {
  expect_message(wide <- read_at_age(saved_file(c("Age,1991,1992", "2,1.5,1", "3+,2.5,3"))),
                 "which are kept")
  expect_identical(wide, tibble::tibble(age = c(2, 3), `1991` = c(1.5, 2.5), `1992` = c(1, 3)))
  expect_named(at_age(c(",1991,1992", "2,1.5,1", "3,2.5,3")), c("age", "year", "value"))
})

test_that("years across the columns give a row for each year", {
  for (header in c("Age,1991,1992", ",1991,1992")) {
    expect_identical(at_age(c(header, "2,1.5,1", "3+,2.5,3"), value = "value"),
                     tibble::tibble(age = c(2, 2, 3, 3), year = c(1991, 1992, 1991, 1992),
                                    value = c(1.5, 1, 2.5, 3)))
  }
  lines <- c("Harvest by year,,", "Subarea,1991,1992", "North,5,6", "South,7,8", "Total,12,14")
  expect_warning(wide <- suppressMessages(series(lines, value = "harvest")), "totals")
  expect_identical(wide, tibble::tibble(subarea = rep(c("North", "South"), each = 2),
                                        year = c(1991, 1992, 1991, 1992), harvest = c(5, 6, 7, 8)))
  expect_identical(suppressMessages(series(c("Year 1991 1992", "catch 5 6"))),
                   tibble::tibble(series = "catch", year = c(1991, 1992), value = c(5, 6)))
  expect_named(series(c("Year,610,620", "1991,5,6")), c("year", "610", "620"))
  expect_warning(series(c("year,catch", "1991,5"), value = "catch_t"), "`value` was not used")
})

test_that("Lowestoft files are read in each of their layouts", {
  top <- c("Test stock, weights (kg)", "1 4", "1991 1992", "2\t4")
  long <- function(value) {
    tibble::tibble(year = rep(c(1991, 1992), each = 3), age = rep(c(2, 3, 4), 2), value = value)
  }
  expect_identical(at_age(c(top, "1", "1 2 3", "4 5 6e0", "")), long(as.double(1:6)))
  expect_identical(at_age(c(top, "1 # a matrix", "1, 2,", "3", "4 5", "6")), long(as.double(1:6)))
  expect_identical(at_age(c(top, "2", "1 -1 3"), na = -1), long(rep(c(1, NA, 3), 2)))
  expect_identical(at_age(c(top, "3", "0.2")), long(0.2))
  expect_identical(series(c(top, "5", "70", "80")),
                   tibble::tibble(year = c(1991, 1992), value = c(70, 80)))
  expect_refusal(at_age(c(top, "5", "70", "80")), "read_series")
  expect_refusal(at_age(c(top, "1", "1 2 3", "4 5")), "2 rows of 3 numbers.*row 7 has 2")
  expect_refusal(at_age(c(top, "1", "1 2 3")), "has 1 row")
  expect_warning(cut <- at_age(c(top, "1", "1 2 3 9", "4 5 6 9")), "Left out 2 numbers")
  expect_identical(cut, long(as.double(1:6)))

  surveys <- c("Surveys", "102", "Spring trawl", "1991 1992", "1 1 0.2 0.3", "1 2", "1 10 20",
               "2 30 40", "Autumn", "1992 1992", "1 1 0.8 0.9", "3 3", "5 50")
  tuning <- at_age(surveys)
  expect_identical(at_age(replace(surveys, 2, "500")), tuning)
  expect_refusal(at_age(replace(surveys, 4, "1991 1991")), "Row 8 .* start a fleet")
  expect_identical(tuning[1:5], tibble::tibble(
    fleet = rep(c("Spring trawl", "Autumn"), c(4, 1)), year = c(1991, 1991, 1992, 1992, 1992),
    age = c(1, 2, 1, 2, 3), value = c(10, 20, 30, 40, 50), effort = c(1, 1, 2, 2, 5)
  ))
})

test_that("columns are named by argument, so the file needs no edit", {
  lines <- c("Landing Year,Net Weight,Year", "1991,5,1", "1992,6,2")
  expect_identical(series(lines, year = "landing year", harvest = "Net Weight"),
                   tibble::tibble(year = c(1991, 1992), harvest = c(5, 6), year_in_file = c(1, 2)))
  expect_refusal(series(c("Fishing yr,catch", "1991,5")), "year = \"Fishing yr\"")
  expect_refusal(series(lines, year = "season"), "no season column")
  expect_refusal(series(lines, year = "Year", harvest = "year"), "different columns")
  expect_identical(at_age(c("Age (yrs),kg", "9+,2"), age = "Age (yrs)")$age, 9)
  expect_identical(read_logbook(saved_file(c("port,Kept", "A,2")), harvest = "kept")$harvest, 2)
})

test_that("a range picks one of several tables", {
  lines <- c(",Tonnes,,Pounds,", "Year,North,,Year,North", "1991,1,,1991,2205", "1992,2,,1992,4409",
             ",,,1993,6614")
  expect_warning(first <- series(lines), "side by side.*D:E")
  expect_identical(first, tibble::tibble(year = c(1991, 1992), north = c(1, 2)))
  expect_identical(series(lines, range = "D:E")$north, c(2205, 4409, 6614))
  expect_identical(series(lines, range = "$d$2:$E$3")$north, 2205)
  blocks <- c("# ages", "1 2 3 4 5", "year catch", "1991 5", "1992 6", "# the rest", "7 8 9")
  expect_identical(series(blocks, range = "3:5")$catch, c(5, 6))
  for (range in c("B2", "C1:A4", "A4:B1", "A0:B2")) {
    expect_refusal(series(lines, range = range), "B2:D9")
  }
  expect_refusal(series(lines, range = "X:Z"), "`range`")

  skip_if_not_installed("writexl")
  file <- write_results(list(a = catches[1], `all catch` = catches), tempfile(fileext = ".xlsx"))
  expect_identical(read_series(file, range = "'all catch'!A1:B3"), catches[1:2, 1:2])
  expect_refusal(read_series(file, "a", range = "'all catch'!A:B"), "leave out `sheet`")
})

test_that("codes for missing values are read by `na`, and pointed out without it", {
  lines <- c("year,a,b", "1991,-999,0", "1992,-999.0,ND", "1993,4,2")
  expect_identical(series(lines, na = c(-999, "ND")),
                   tibble::tibble(year = catches$year, a = c(NA, NA, 4), b = c(0, NA, 2)))
  expect_identical(series(c("year;a;b", "1991;0,0;0", "1992;1,5;1"), na = c(A = 0))[-1],
                   tibble::tibble(a = c(NA, 1.5), b = c(0, 1)))
  expect_warning(series(lines, na = "ND"), "-999 in a.*na = -999")
  expect_warning(series(c("year,a", "1991,9999", "1992,12")), "na = 9999")
  expect_silent(series(c("year,change,fish", "1991,-9,999", "1992,-4,1200", "1993,-1,800")))
  expect_refusal(series(lines, na = c(c = 0)), "`na` names c")
})

test_that("totals go, and codes for areas pass without remark", {
  expect_warning(kept <- series(c("area,year,catch", "North,1991,1", "North Total,1991,1",
                                  "Total mortality,1991,2", "Total (all areas),1991,3")), "2 rows")
  expect_identical(kept$area, c("North", "Total mortality"))
  expect_silent(coded <- series(c("Year,Stat Area,Block", "1991,185,010", "1991,190,020",
                                  "1991,200/210,030/040")))
  expect_identical(coded$block, c("010", "020", "030/040"))
})

test_that("a date is read whole or refused", {
  dated <- function(days, ...) {
    read_logbook(saved_file(c("date,harvest", paste0(days, ",1"))), ...)$date
  }
  july <- as.Date(c("2013-07-02", "2013-07-20"))
  expect_identical(dated(c("7/2/13", "7/20/2013"), "%m/%d/%y"), july)
  expect_identical(dated(c("7/2/13 6:30 PM", "7/20/2013 18:30:00"), "%m/%d/%y"), july)
  expect_identical(dated(c("20130702", "20130720")), july)
  expect_identical(dated(c("2-Jul-2013", "20 July 2013")), july)
  expect_refusal(dated(c("7/2/13", "7/20/2013"), "%m/%d/%Y"), "Row 2.*two digits")
  for (day in c("7/2/201", "7/2/20133", "7/2/13-7/9/13")) {
    expect_refusal(dated(day, "%m/%d/%y"), day)
  }
  # 1 January 2013 is Excel's day 41275, and 2 July is 182 days later.
  expect_message(expect_identical(dated(c("41457", "41475.75")), july), "Excel")
  expect_refusal(dated(c("41457", "7/20/2013"), "%m/%d/%Y"), "Excel day number")
})

test_that("series, at-age tables and logbooks come back ready to use", {
  file <- saved_file(c("Harvest by year", "Sub Area;YEAR;Harvest;Mean weight (lb)",
                       "Sitka;2010;12.500;20,5", "sitka ;2011;9.800;", "Total;;22.300;"))
  expect_warning(series <- suppressMessages(read_series(file)), "totals")
  expect_identical(series, tibble::tibble(subarea = "Sitka", year = c(2010, 2011),
                                          harvest = c(12500, 9800), mean_weight_lb = c(20.5, NA)))
  expect_identical(at_age(c("Sex,Age,Natural Mortality", "F,29,0.2", "f,30+,0.2")),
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
