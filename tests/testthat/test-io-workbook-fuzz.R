skip_if_not_installed("writexl")

# Mutates one of the parts whose names match, and puts the archive together again.
within_archive <- function(sample, pattern) {
  parts <- archive_parts(sample)
  names <- grep(pattern, names(parts), value = TRUE)
  function(bytes, seed) {
    name <- names[seed %% length(names) + 1]
    # Each tag gets a line, so that the mutations of lines move tags.
    lined <- mutate_bytes(charToRaw(gsub("><", ">\n<", parts[[name]], fixed = TRUE)), seed)
    file <- write_archive(replace(parts, name, list(lined[lined != 0x0a])), withr::local_tempfile())
    readBin(file, "raw", file.size(file))
  }
}

test_that("damaged xlsx workbooks are read or refused", {
  log <- data.frame(date = as.Date("2011-07-04") + 0:2, port = c("A", "B", "A"), harvest = 1:3,
                    crew = c(TRUE, NA, FALSE))
  saved <- write_results(log, withr::local_tempfile(fileext = ".xlsx"))
  expect_survives_fuzz(saved, read_logbook, 5, "archive")
  expect_survives_fuzz(saved, read_logbook, 5, "sheet", within_archive(saved, "sheet1"))
  expect_survives_fuzz(saved, read_logbook, 5, "other parts",
                       within_archive(saved, "rels|workbook|Strings|styles"))
  sheet <- sub("<c r='B3'><v>8", "<c r='B3' t='e'><f>1/0</f><v>#DIV/0!",
               sheet_xml(A1 = "year", B1 = "catch", A2 = 1991, B2 = 7, A3 = 1992, B3 = 8, A9 = "x"))
  tabs <- xml_workbook(c(Plot = "<chartsheet/>", Old = sheet, Catch = sheet),
                       c("chartsheet", "worksheet", "worksheet"), c("visible", "hidden", "visible"))
  expect_survives_fuzz(tabs, function(file) read_series(file, na = "#DIV/0!"), 5, "tabs and errors",
                       within_archive(tabs, "workbook|s3"))
})

test_that("damaged xls workbooks are read or refused", {
  sample <- readxl::readxl_example("type-me.xls")
  # The first sheet runs from the second record that starts a part to the third.
  starts <- grepRaw(as.raw(c(9, 8, 16, 0)), readBin(sample, "raw", 1e6), fixed = TRUE, all = TRUE)
  # Most mutations would shift every sector, so these only overwrite bytes, half of them in a sheet.
  overwrite <- function(bytes, seed) {
    places <- if (seed %% 2 == 0) which(bytes != 0 & bytes != 0xff) else starts[2]:starts[3]
    withr::with_seed(seed, {
      at <- sample(places, one_of(c(1, 4, 30)))
      replace(bytes, at, as.raw(sample(c(0:255, rep(c(0, 255), 50)), length(at), TRUE)))
    })
  }
  expect_survives_fuzz(sample, function(file) read_table_file(file, 1), 5, mutate = overwrite)
})
