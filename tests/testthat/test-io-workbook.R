skip_if_not_installed("writexl")

# Rewrites one cell of the workbook's sheet at `position`.
with_cell <- function(file, position, address, error = "#REF!",
                      xml = sprintf(" t=\"e\"><f>1/0</f><v>%s</v>", error)) {
  parts <- archive_parts(file)
  sheet <- sprintf("xl/worksheets/sheet%d.xml", position)
  parts[[sheet]] <- sub(sprintf("(<c r=\"%s\").*?</c>", address), paste0("\\1", xml, "</c>"),
                        parts[[sheet]], perl = TRUE)
  write_archive(parts, tempfile(fileext = ".xlsx"))
}

workbook <- function(...) write_results(list(...), tempfile(fileext = ".xlsx"))

test_that("a broken formula in a model never becomes a default", {
  file <- write_model(small_stock(recruitment = beverton_holt(10, 0.7, sigma = 0.5)),
                      tempfile(fileext = ".xlsx"))
  row <- match("sigma", readxl::read_excel(file, "settings")$setting) + 1
  for (error in c("#DIV/0!", "#N/A", "#NAME?")) {
    expect_refusal(read_model(with_cell(file, 1, paste0("B", row), error)),
                   sprintf("Row %d of the sheet \"settings\".*%s", row, substr(error, 1, 4)))
  }
  expect_refusal(read_model(with_cell(file, 1, paste0("B", row), xml = "><f>1/2</f><v/>")),
                 "formula without a result")
  expect_refusal(read_model(with_cell(file, 3, "A2")), "Row 2 of the sheet \"fleets\".*#REF!")

  folder <- write_model(small_stock(), tempfile())
  writeLines(c("fleet,selectivity,retention", "line,1,#N/A"), file.path(folder, "fleets.csv"))
  expect_refusal(read_model(folder), "Row 2 .*#N/A.*retention")
})

test_that("every reader refuses an error cell, unless `na` lists it", {
  table <- data.frame(year = 1:2, age = 3:4, harvest = 5:6, subarea = "A", length_cm = 90, x = 7)
  file <- workbook(first = table[1], data = table)
  for (reader in list(read_series, read_at_age, read_logbook, read_lengths)) {
    read <- function(...) reader(..., sheet = "data")
    expect_refusal(read(with_cell(file, 2, "E3")), "Row 3 of the sheet \"data\".*#REF!.*length_cm")
    expect_identical(read(with_cell(file, 2, "F3", "#N/A"), na = "#N/A")$x, c(7, NA))
    expect_identical(nrow(read(with_cell(file, 2, "E3"), range = "1:2")), 1L)
  }
  expect_refusal(read_series(with_cell(file, 2, "F1"), sheet = 2), "#REF!.*header")
  expect_warning(read_lengths(with_cell(file, 2, "F2"), sheet = 2), "Row 2 .*#REF!")
  computed <- function(xml) read_series(with_cell(file, 2, "F2", xml = xml), "data")$x
  expect_identical(computed("><f>2*4</f><v>8</v>"), c(8, 7))
  expect_identical(computed(" t=\"str\"><f>A9</f><v></v>"), c(NA, 7))
  expect_refusal(read_series(with_cell(workbook(a = table[1]), 1, "A3")), "Row 3 .*#REF!")
})

test_that("an error cell of an xls workbook is found too", {
  bytes <- readBin(readxl::readxl_example("type-me.xls"), "raw", 1e6)
  # The record of a TRUE cell, whose last two bytes become the error 7.
  at <- grepRaw(as.raw(c(5, 2, 8, 0)), bytes, fixed = TRUE)
  bytes[at + 10:11] <- as.raw(c(7, 1))
  file <- withr::local_tempfile(fileext = ".xls")
  writeBin(bytes, file)
  expect_refusal(read_table_file(file, 1),
                 sprintf("Row %d of the sheet .*#DIV/0!", as.integer(bytes[at + 4]) + 1))
  expect_identical(nrow(read_table_file(readxl::readxl_example("datasets.xls"), "mtcars")), 32L)
})

test_that("a formula's error is found in an xls file small enough for short sectors", {
  number <- little_endian
  record <- function(type, ...) c(number(c(type, length(c(...))), 2), ...)
  start <- function(kind) record(0x809, number(c(0x600, kind), 2), raw(12))
  book <- function(offset) {
    c(start(5), record(0xe0, raw(20)), record(0x85, number(offset), as.raw(c(0, 0, 1, 0, 97))),
      record(0x0a))
  }
  # A1 is "year", and A2 is a formula whose result is the error 23.
  stream <- c(book(length(book(0))), start(0x10),
              record(0x204, raw(6), number(4, 2), raw(1), charToRaw("year")),
              record(0x06, number(c(1, 0, 0, 2, 23, 0, -1, 0, 0, 0, 2, 0x171c), 2)), record(0x0a))
  sector <- function(bytes, filler = 0) c(bytes, rep(as.raw(filler), 512 - length(bytes)))
  entry <- function(name, type, child, first, size) {
    c(number(c(utf8ToInt(name), integer(32 - nchar(name)), 2 * nchar(name) + 2, type), 2),
      number(c(-1, -1, child, integer(9), first, size, 0)))
  }
  file <- withr::local_tempfile(fileext = ".xls")
  writeBin(con = file, c(
    sector(c(as.raw(c(0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1, 0x1a, 0xe1)), raw(16),
             number(c(0x3e, 3, -2, 9, 6), 2), raw(6), number(c(0, 1, 1, 0, 4096, 2, 1, -2, 0, 0))),
           255),
    sector(number(c(-3, -2, -2, -2)), 255),
    sector(c(entry("Root Entry", 5, 1, 3, 512), entry("Workbook", 2, -1, 0, length(stream)))),
    sector(number(c(seq_len(ceiling(length(stream) / 64) - 1), -2)), 255), sector(stream)
  ))
  expect_named(readxl::read_excel(file), "year")
  expect_refusal(read_series(file), "Row 2 of the sheet \"a\".*#REF!")
})

test_that("errors that were saved as text are refused or pointed out", {
  expect_refusal(read_series(saved_file(c("year,a", "1,2", "#REF!,"))), "Row 3 .*#REF!")
  for (error in c("#N/A", "#WERT!", "Err:502", "#####")) {
    expect_warning(read <- read_series(saved_file(c("year,a", "1,2", paste0("2,", error)))), error)
    expect_identical(read$a, c(2, NA))
  }
})

test_that("an empty or oversized workbook gets the plain error", {
  file <- withr::local_tempfile(fileext = ".xlsx")
  file.create(file)
  expect_no_warning(expect_refusal(read_model(file), "is empty"))
  write_model(small_stock(), file, overwrite = TRUE)
  withr::local_options(halibut.file_limit_mb = 0.001)
  expect_no_warning(expect_refusal(read_model(file), "too large"))
})

catch_cells <- list(A1 = "year", B1 = "catch", A2 = 1991, B2 = 7.5, A3 = 1992, B3 = 8)
catch_sheet <- function(...) do.call(sheet_xml, c(catch_cells, list(...)))
catches <- tibble::tibble(year = c(1991, 1992), catch = c(7.5, 8))

test_that("charts, dialogs and macros are passed over in any position", {
  sheets <- c(Plot = "<chartsheet/>", Form = "<dialogsheet/>", Catch = catch_sheet(),
              Macro = gsub("worksheet", "xm:macrosheet", sheet_xml(A1 = "RETURN()")))
  types <- c("chartsheet", "dialogsheet", "worksheet", "xlMacrosheet")
  for (tabs in list(1:4, 4:1, c(3, 1), c(1, 2, 4, 3))) {
    file <- xml_workbook(sheets[tabs], types[tabs])
    expect_identical(expect_silent(read_series(file)), catches)
    expect_identical(read_series(file, match(3, tabs)), catches)
    expect_refusal(read_series(file, match(1, tabs)), "\"Plot\" .* is a chart.*\"Catch\"")
    expect_identical(workbook_sheets(file), "Catch")
  }
  expect_refusal(read_series(xml_workbook(sheets[1], types[1])), "holds no table")
})

test_that("a hidden sheet is read only if it is named, or is the only one in use", {
  old <- sheet_xml(A1 = "year", A2 = 1950)
  for (state in c("hidden", "veryHidden")) {
    file <- xml_workbook(c(Old = old, Catch = catch_sheet()), states = c(state, "visible"))
    expect_message(expect_identical(read_series(file), catches), "hidden")
    expect_identical(read_series(file, "Old")$year, 1950)
  }
  empty <- "<worksheet><sheetData/></worksheet>"
  file <- xml_workbook(c(Empty = empty, Old = old), states = c("visible", "hidden"))
  expect_identical(read_series(file)$year, 1950)
})

test_that("an xls workbook's charts and hidden sheets are passed over too", {
  bytes <- readBin(readxl::readxl_example("datasets.xls"), "raw", 1e6)
  sheets <- readxl::excel_sheets(readxl::readxl_example("datasets.xls"))
  # A sheet's record has its state and its type, the length and width of its name, and the name.
  at <- vapply(setdiff(sheets, "mtcars"), grepRaw, 0L, bytes, fixed = TRUE)
  bytes[at - c(4, 3, 3)] <- as.raw(c(1, 2, 1))
  file <- withr::local_tempfile(fileext = ".xls")
  writeBin(bytes, file)
  expect_message(cars <- read_table_file(file), "hidden")
  expect_equal(as.list(cars), as.list(datasets::mtcars))
})

test_that("stray cells take no room, however far away", {
  withr::local_options(halibut.memory_limit_gb = 0.001)
  for (stray in c("Z1048576", "XFD4", "XFD1048576")) {
    with_stray <- function(value) do.call(catch_sheet, stats::setNames(list(value), stray))
    file <- xml_workbook(c(Catch = with_stray(1)))
    for (range in c("A1:B3", "A:B", "1:3")) {
      expect_identical(read_series(file, range = range), catches)
    }
    expect_refusal(read_series(file), paste0("Row ", gsub("[A-Z]", "", stray), " .*`range`"))
    expect_identical(read_series(xml_workbook(c(Catch = with_stray(" ")))), catches)
  }
  file <- xml_workbook(c(Catch = catch_sheet(A900000 = 1993, B900000 = 9)))
  expect_identical(read_series(file)$catch, c(7.5, 8, 9))
  expect_identical(read_series(file, range = "A1:XFD1048576")$catch, c(7.5, 8, 9))
  scattered <- paste0(vapply(1:100 * 150, column_letters, ""), 1:100 * 9001L)
  file <- xml_workbook(c(Catch = do.call(catch_sheet, as.list(stats::setNames(1:100, scattered)))))
  expect_refusal(read_series(file), "scattered as far as row 900100.*`range`")
  expect_identical(read_series(file, range = "A:B"), catches)
})

test_that("cells are found without addresses, and refused with damaged ones", {
  bare <- gsub(" r='[A-Z0-9]+'", "", catch_sheet())
  expect_identical(read_series(xml_workbook(c(a = bare))), catches)
  prefixed <- gsub("<(/?)", "<\\1x:", catch_sheet())
  expect_identical(read_series(xml_workbook(c(a = prefixed))), catches)
  broken <- sub("<c><v>8", "<c t='e'><v>#NUM!", bare)
  expect_refusal(read_series(xml_workbook(c(a = broken))), "Row 3 .*#NUM!.*catch")
  for (address in c("B-2", "B0", "2", "B9", "BBBB2", "B99999999999")) {
    expect_refusal(read_series(xml_workbook(c(a = sub("B2", address, catch_sheet())))), "damaged")
  }
})

test_that("damage that would crash readxl is refused first", {
  for (cell in c("t='s'><f>A1</f>", "t='s'>5", "t='inlineStr'><v>5</v>", "><w>5</v>")) {
    sheet <- sub("><v>8</v>", paste0(" ", cell), catch_sheet(), fixed = TRUE)
    expect_refusal(read_series(xml_workbook(c(a = sheet))), "damaged")
  }
  parts <- archive_parts(workbook(a = data.frame(year = 1991, day = as.Date("1991-07-04"))))
  parts[["xl/styles.xml"]] <- sub("formatCode", "code", parts[["xl/styles.xml"]])
  expect_refusal(read_series(write_archive(parts, withr::local_tempfile())), "number formats")
  bytes <- readBin(readxl::readxl_example("type-me.xls"), "raw", 1e6)
  # The record of a formula's result "true" gets another type, or a length other than 4.
  at <- grepRaw(as.raw(c(7, 2, 7, 0, 4, 0)), bytes, fixed = TRUE)
  file <- withr::local_tempfile(fileext = ".xls")
  name_length <- grepRaw("date_coercion", bytes, fixed = TRUE) - 2
  for (place in c(at, at + 4, name_length)) {
    writeBin(replace(bytes, place, as.raw(200)), file)
    expect_refusal(read_series(file, 1), "damaged")
  }
})
