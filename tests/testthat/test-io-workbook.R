skip_if_not_installed("writexl")

number <- function(x, size = 4) writeBin(as.integer(x), raw(), size, endian = "little")

# A zip archive of these texts, uncompressed. Its checksums come from the trailer of a gzip file.
write_archive <- function(parts, file) {
  checksum <- function(bytes) {
    packed <- withr::local_tempfile()
    output <- gzfile(packed, "wb")
    writeBin(bytes, output)
    close(output)
    utils::tail(readBin(packed, "raw", file.size(packed)), 8)[1:4]
  }
  body <- listing <- raw()
  for (name in names(parts)) {
    bytes <- charToRaw(parts[[name]])
    facts <- c(number(c(20, 0, 0, 0, 33), 2), checksum(bytes), number(rep(length(bytes), 2)),
               number(c(nchar(name), 0), 2))
    listing <- c(listing, number(0x02014b50), number(20, 2), facts, raw(10), number(length(body)),
                 charToRaw(name))
    body <- c(body, number(0x04034b50), facts, charToRaw(name), bytes)
  }
  writeBin(c(body, listing, number(c(0x06054b50, 0)), number(rep(length(parts), 2), 2),
             number(c(length(listing), length(body))), raw(2)), file)
  file
}

# Rewrites one cell of the workbook's sheet at `position`.
with_cell <- function(file, position, address, error = "#REF!",
                      xml = sprintf(" t=\"e\"><f>1/0</f><v>%s</v>", error)) {
  folder <- withr::local_tempdir()
  names <- utils::unzip(file, list = TRUE)$Name
  utils::unzip(file, exdir = folder)
  parts <- lapply(rlang::set_names(names), function(name) {
    readChar(file.path(folder, name), 1e7, useBytes = TRUE)
  })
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
