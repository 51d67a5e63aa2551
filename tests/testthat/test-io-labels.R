labelled <- function(labels, header = "area") {
  rows <- paste0("1991,3,5,80,\"", labels, "\"")
  saved_file(c(paste0("year,age,harvest,length_cm,", header), rows), frame = parent.frame())
}
readers <- list(read_series, read_at_age, read_logbook,
                function(file) read_lengths(file, subarea = "age", count = FALSE))

test_that("distinct labels stay distinct", {
  labels <- c("I-II", "III", "I II", "I/II", "I.II", "I-III", "I&III", "II-I", "V-Ia", "VIa", "V I",
              "VI", "Area I-II", "Area III", "SubareaI-II", "SubareaIII", "VIIb-k", "VIIbk", "X-II",
              "XII", "VI-III", "V-IIII", "1.1", "11", "1 1", "1_2", "12", "1-1", "1/1", "4-5", "45",
              "-1", "1", "+1", "1+", "<32", ">32", "32", "<=32", "4C-E", "4CE", "A-B", "AB", "A/B",
              "A BC", "AB C", "Area 1 2", "Area 12", "Age -1", "Age 1", "Pe\u00f1a", "Pena",
              "ZoneI-II", "ZoneIII", "I-IIN", "IIIN")
  for (read in readers) expect_identical(expect_silent(read(labelled(labels)))$area, labels)
  expect_identical(anyDuplicated(caseless_key(labels)), 0L)
  for (read in readers) {
    expect_identical(read(labelled(c("4.1", "4.10"), "division"))$division, c("4.1", "4.10"))
    expect_identical(read(labelled(c("4.1", "4.2"), "division"))$division, c(4.1, 4.2))
  }
})

test_that("spellings of one label share a key", {
  alike <- list(c("Elfin Cove", "ELFIN_COVE", "elfin-cove", "ElfinCove", "Elfin\u200b Cove"),
                c("IVa", "IV a", "iv_A"), c("2C", "2 c"), c("I-II", "i - ii", "I\u2013II"),
                c("St. Paul", "St Paul"), c("B.C.", "BC"), c("Area 1", "AREA_1", "area1"),
                c("Hawai'i", "Hawai\u2019i"), c("GASP\u00c9", "Gaspe\u0301"))
  for (spellings in alike) expect_length(unique(label_key(spellings)), 1)
})

test_that("every column of labels gets one spelling, and the user is told", {
  spellings <- c("spring", "Spring", "spring")
  for (read in readers) {
    for (header in c("survey", "stock", "gear", "fleet", "port", "cruise", "survey_id")) {
      expect_message(rows <- read(labelled(spellings, header)), "\"Spring\" as \"spring\"")
      expect_identical(rows[[header]], rep("spring", 3))
    }
    for (header in c("comment", "trip_id", "unit")) {
      expect_identical(expect_silent(read(labelled(spellings, header)))[[header]], spellings)
    }
  }
  expect_message(read_lengths(labelled(spellings, "subarea")), "\"Spring\" as \"spring\"")
})

test_that("an accent is the same in one character or two", {
  for (read in readers) {
    file <- labelled(c("Gaspe\u0301", "Gaspe\u0301", "Gasp\u00e9"), "re\u0301gion")
    expect_identical(expect_silent(read(file))[["r\u00e9gion"]], rep("Gasp\u00e9", 3))
  }
  for (forms in list(c("Anne\u0301e", "Ann\u00e9e"), c("Ann\u00e9e", "Anne\u0301e"))) {
    file <- saved_file(c(paste0(forms[1], ",a"), paste0("1991,", forms[1])))
    expect_identical(read_series(file, year = forms[2], na = forms[2]),
                     tibble::tibble(year = 1991, a = NA_real_))
    file <- xml_workbook(stats::setNames(sheet_xml(A1 = forms[1], A2 = 1991), forms[1]))
    expect_identical(read_series(file, forms[2], year = forms[2])$year, 1991)
  }
  expect_refusal(read_series(saved_file(c("year,e\u0301,\u00e9", "1,2,3"))), "twice")
})

test_that("distinct headers stay distinct", {
  file <- saved_file(c("year,I-II,III,1.1,11,<32,>32", "1991,0,0,0,0,0,0"))
  read <- read_series(file, na = c(iii = 0, `1.1` = 0, `< 32` = 0))
  expect_identical(unlist(read), c(year = 1991, i_ii = 0, iii = NA, `1_1` = NA, `11` = 0,
                                   `<32` = NA, `>32` = 0))
  expect_refusal(read_series(saved_file(c("year,I-II", "1,2")), harvest = "III"), "no III column")
  expect_refusal(read_at_age(saved_file(c("year,<2,3,4", "1991,5,6,7"))), "<2 is not one age")
})

test_that("a survey's or a stock's numbers stay numbers, however each is written", {
  file <- saved_file(c("year,Survey,Spawning stock", "2001,1.50,0", "2002,1.5,0.0"))
  expect_identical(read_series(file),
                   tibble::tibble(year = c(2001, 2002), survey = 1.5, spawning_stock = 0))
})
