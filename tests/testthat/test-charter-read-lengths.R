expected <- tibble::tibble(subarea = c("Sitka", "Sitka", "Glacier Bay"),
                           length_cm = c(91.5, 101.5, 120), count = c(1, 1, 1))
read_saved <- function(..., with = list()) do.call(read_lengths, c(saved_file(c(...)), with))

test_that("columns and units are found from the header", {
  expect_identical(read_saved("subarea,length_cm", "Sitka,91.5", "Sitka,101.5", "Glacier Bay,120"),
                   expected)
  for (lines in list(c("Halibut lengths;", "", " SUB AREA ;Fork Length (mm)", "SITKA ;915",
                       "Sitka;1.015", "Glacier Bay;1.200"),
                     c("Subarea,lengthMM,N fish", "Sitka,915,1", "sitka,\"1,015\",1",
                       "Glacier Bay,\"1,200\",1"))) {
    expect_message(expect_identical(read_saved(lines), expected), "as \"Sitka\"")
  }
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
  expect_refusal(read_saved("subarea;length_cm;n", "A;90;1,234"), "decimal_mark")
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

classes <- c(70, 90, 110, 130)
mean_lb <- function(cm, count = 1) stats::weighted.mean(6.921e-6 * cm^3.24, count + 0 * cm)

test_that("a table of frequencies is not taken for one fish of each length", {
  rows <- paste0(classes, c(",30,8", ",50,", ",9,4", ",1,2"))
  expect_message(fish <- read_saved("Length (cm),East,West", rows), "a column for each subarea")
  expect_equal(charter_mean_weight(fish)$mean_weight_lb,
               c(mean_lb(classes, c(30, 50, 9, 1)), mean_lb(classes, c(8, 0, 4, 2))))
  expect_warning(summed <- suppressMessages(read_saved(
    "Length (cm),East,West,Total", paste0(rows, c(",38", ",50", ",13", ",3")), "Total,90,14,104"
  )), "totals")
  expect_identical(summed, fish)
  named <- read_saved("Length (cm),East,West", rows, with = list(count = c("east", "west")))
  expect_identical(named, fish)
  yearly <- suppressMessages(read_saved("subarea,length_cm,2011,2012", paste0("A,", rows)))
  expect_identical(yearly$year, rep(c(2011, 2012), 4))
  expect_identical(sum(yearly$count), 104)

  expect_warning(read_saved("subarea,length_cm,landed", paste0("A,", classes, ",", 9:6)), "landed")
  expect_warning(charter_mean_weight(data.frame(length_cm = classes, east = 9:6)), "east may count")
  expect_silent(read_saved("subarea,length_cm,age,weight", paste0("A,", classes, ",", 6:9, ",5")))
})

test_that("proportions weight the lengths, with a word about the sample size", {
  for (header in c("Proportion", "% of catch", "pct")) {
    expect_warning(fish <- read_saved(paste0("subarea,length_cm,", header),
                                      paste0("A,", classes, ",", 4:1 / 10)), "standard errors")
    expect_equal(charter_mean_weight(fish)$mean_weight_lb, mean_lb(classes, 4:1))
  }
  expect_warning(charter_mean_weight(data.frame(length_cm = c(90, 80), proportion = 0.5)),
                 "proportion may count")
})

test_that("a few bad lengths, or a total, do not cost the file", {
  expect_warning(fish <- read_saved("subarea,length_cm", "A,90", "A,0", "A,-99"), "2 rows.*or less")
  expect_identical(fish$length_cm, 90)
  long <- c("subarea,length_cm", "A,90", "A,305", "A,80")
  expect_refusal(read_saved(long), "na = 305")
  expect_warning(fish <- read_saved(long, with = list(na = 305)), "1 row with no length")
  expect_identical(fish$length_cm, c(90, 80))
  expect_warning(fish <- read_saved("subarea,length_cm,n", "A,90,2", ",Sum,2"), "totals")
  expect_identical(fish$count, 2)
})

test_that("columns about the length are passed over, and twins must agree", {
  expect_identical(read_saved("subarea,Length type,length_cm,LEN_CODE", "A,FL,90,2")$length_cm, 90)
  twins <- c("subarea,LENCM,LENGTH", "A,82,824", "A,97,966")
  expect_message(fish <- read_saved(twins), "same lengths")
  expect_identical(fish$length_cm, c(82.4, 96.6))
  expect_refusal(read_saved(twins, "A,70,750"), "2 length columns")
  expect_refusal(read_saved(twins, "A,70,", "A,,800"), "2 length columns")
})

test_that("named sites come before area codes", {
  subareas <- function(...) suppressMessages(read_saved("Site,length_cm,Area", ...))$subarea
  expect_identical(subareas("HOMER,90,1", "SEWARD,80,1", "SEWARD,70,"),
                   c("HOMER", "SEWARD", "SEWARD"))
  expect_identical(subareas("Dock A,90,North", "Dock B,80,North"), c("North", "North"))
  expect_identical(subareas("Dock,90,2C", "Dock,80,3A", "Pier,70,3A"), c("2C", "3A", "3A"))
  expect_identical(subareas("Dock,90,1", "Pier,80,1", "Ramp,70,2"), c("1", "1", "2"))
})

test_that("a percentage measured on each fish is not taken for a count", {
  read <- function(...) suppressMessages(read_saved(...))
  expect_warning(fish <- read("length_cm,fat_pct", "61,3", "68,5", "77,7"), "taken for one fish")
  expect_identical(fish$count, c(1, 1, 1))
  expect_warning(fish <- read("length_cm,charter_pct", "61,30", "77,50", "68,20"), "for the counts")
  expect_identical(fish$count, c(30, 50, 20))
})

test_that("sites alone stay one sample, as version 0.1.0 read them", {
  expect_message(fish <- read_saved("SITE,length_cm", "HOMER,90", "SEWARD,80"), "from each site")
  expect_identical(fish$subarea, c("all", "all"))
})

test_that("ports match across underscores, and joined ports are known", {
  expect_identical(subarea_of_port(c("DEEP_CREEK", "Klawock / Craig", "PETERSBURG_WRANGELL",
                                     "Craig and Klawock", "Craig_Sitka", "Craigs", NA)),
                   c("Central Cook Inlet", "Prince of Wales Island", "Petersburg/Wrangell",
                     "Prince of Wales Island", NA, NA, NA))
  fish <- data.frame(subarea = c("ELFIN_COVE", "GUSTAVUS", "PRINCE_OF_WALES_ISLAND"),
                     length_cm = c(75, 105, 90))
  harvest <- data.frame(subarea = c("Glacier Bay", "Prince of Wales Island"), harvest = c(2, 1))
  expect_equal(sum(suppressMessages(project_charter(fish, harvest))$yield_lb),
               3 * mean_lb(fish$length_cm))
})

test_that("fish caught under different rules are not pooled in silence", {
  mixed <- list(CLASS = 1:2, CLASSN = c("C", "P"), GAF = c("SF", "GAF"), User_Group = 1:2,
                who = c("Charter", "Private"), day = as.Date(c("2011-07-01", "2012-07-01")))
  for (column in names(mixed)) {
    fish <- data.frame(length_cm = c(90, 80), mixed[column])
    expect_message(charter_mean_weight(fish), paste("pools fish that differ in", column))
    expect_silent(charter_mean_weight(fish[c(1, 1), ]))
  }
})
