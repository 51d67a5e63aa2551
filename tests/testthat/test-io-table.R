clean <- c("port,size,fish", "Sitka,91.5,1200", "Kak\u00e9,102,3", "Craig,,4")
expected <- tibble::tibble(port = c("Sitka", "Kak\u00e9", "Craig"), size = c(91.5, 102, NA),
                           fish = c(1200, 3, 4))
read_saved <- function(lines, ...) read_table_file(saved_file(lines), ...)

test_that("encodings and line endings make no difference", {
  expect_identical(read_saved(clean), expected)
  for (file in c(saved_file(clean, mark = c(0xef, 0xbb, 0xbf)), saved_file(clean, ending = "\r\n"),
                 saved_file(clean, ending = "\r"), saved_file(clean, "UTF-16LE"),
                 saved_file(paste(clean, collapse = "\n"), ending = ""),
                 saved_file(clean, "UTF-16LE", c(0xff, 0xfe), "\r\n"),
                 saved_file(clean, "UTF-16BE", c(0xfe, 0xff)))) {
    expect_identical(read_table_file(file), expected)
  }
  expect_message(legacy <- read_table_file(saved_file(clean, "windows-1252")), "encoding")
  expect_identical(legacy, expected)
  expect_identical(read_table_file(saved_file(clean, "CP850"), encoding = "CP850"), expected)
  expect_refusal(read_saved(clean, encoding = "no such"), "encoding")
})

test_that("delimiters, marks, titles, empty rows and row names make no difference", {
  layouts <- list(
    gsub(",", "\t", clean), gsub(",", " , ", clean), paste0(clean, ",,"), paste0(",", clean),
    c("sep=;", chartr(",.", ";,", clean)), sub("1200", "1.200", chartr(",.", ";,", clean)),
    sub("1200", "\"1,200\"", clean), sub("1200", "1\u00a0200", clean),
    c("Port samples, 2010", "", clean), c("Port samples,,", "Saved,2011-01-05,", ",,", clean),
    c(clean[1:2], "", ",,", clean[3:4], "", ""), sub(",,", ",NA,", clean),
    paste0(c("\"\"", "\"1\"", "\"2\"", "\"7\""), ",", clean), paste0(c("", "1,", "2,", "3,"), clean)
  )
  for (lines in layouts) expect_identical(read_saved(lines), expected, info = toString(lines))
  expect_message(noted <- read_saved(c(clean, "", "From the creel survey")), "Dropped 1 row")
  expect_identical(noted, expected)
  expect_message(pasted <- read_saved(clean[c(1, 2, 1, 3, 4)]), "repeating the header")
  expect_identical(pasted, expected)
  expect_identical(read_saved(c("a,b,c", clean), skip = 1), expected)
})

test_that("quotes lose no rows", {
  table <- read_saved(c("rule,fish", "max 37\",1", "\"a, \"\"b\"\"\nc\",2", "max 47\",3"))
  expect_identical(table$rule, c("max 37\"", "a, \"b\"\nc", "max 47\""))
  expect_refusal(read_saved(c("rule,fish", "a,1", "\"b,2", "c,3")), "Row 3 .* quote")
})

test_that("the parser returns what write.table() wrote, whatever the cells hold", {
  withr::local_seed(1)
  pieces <- c("a", "\u00e9", "7", ",", ";", "\"", "\n", " ", "\t")
  for (delimiter in c(",", ";", "\t")) {
    cells <- replicate(600, paste(c("x", sample(pieces, sample(0:4, 1), TRUE), "y"), collapse = ""))
    lines <- utils::capture.output(utils::write.table(
      matrix(cells, ncol = 3), sep = delimiter, qmethod = "double", row.names = FALSE,
      col.names = FALSE
    ))
    grid <- split_cells(paste(lines, collapse = "\n"), delimiter, "file")
    expect_identical(unlist(grid$columns), cells)
  }
  expect_identical(split_cells("a\n\nb,\"\",c,", ",", "file"),
                   list(columns = list(c("a", NA, "b"), c(NA, NA, "c")), rows = 1:3,
                        positions = c(1L, 3L)))
})

test_that("cells far from the table take no room, and rows keep their numbers", {
  withr::local_options(halibut.memory_limit_gb = 0.001)
  far <- c(clean, character(2e5), paste0(strrep(",", 16000), "x"))
  expect_identical(read_saved(far, range = "A:C"), expected)
  expect_refusal(read_saved(far), "Row 200005 .*\"x\".*`range`")
  expect_message(read_saved(c("", "", clean, character(9), "Checked")), "notes.*: 16[.]")
  expect_refusal(read_saved(c("", "", "a b", "1 2", "", "", "3", "4 5")), "row 7 has 1 .* row 3")
})

test_that("a number that can be read two ways is refused until decimal_mark settles it", {
  for (lines in list(c("a;b", "x;1,234"), c("a\tb", "x\t1,234"))) {
    expect_refusal(read_saved(lines), "Row 2 .*1,234.*decimal_mark")
    expect_identical(read_saved(lines, decimal_mark = ".")$b, 1234)
    expect_identical(read_saved(lines, decimal_mark = ",")$b, 1.234)
  }
  quoted <- c("a,b", "x,\"1,234\"")
  expect_message(expect_identical(read_saved(quoted)$b, 1234), "decimal_mark")
  expect_identical(read_saved(quoted, decimal_mark = ",")$b, 1.234)
  expect_refusal(read_saved(c("a;b", "x;1.234")), "decimal_mark")
  expect_refusal(read_saved(c("a,b", "\"1,2\",\"1,234\"")), "decimal_mark")
  expect_identical(read_saved(c("a,b", "x,1.234"))$b, 1.234)
  expect_identical(read_saved(c("a;b", "x;0,234"))$b, 0.234)
  expect_refusal(read_saved(c("a,b", "x,5", "", "y,1,234", "z,6")), "Row 4 .* without a header")
})

test_that("columns take their types, and F is not FALSE", {
  table <- read_saved(c("sex,area,day,open", "F,04,2010-05-09,TRUE"), text = "Area")
  expect_identical(table, tibble::tibble(sex = "F", area = "04", day = as.Date("2010-05-09"),
                                         open = TRUE))
})

test_that("what is not a table is refused", {
  expect_refusal(read_table_file(tempfile()), "does not exist")
  expect_refusal(read_table_file(tempdir()), "folder")
  expect_refusal(read_saved(c("", " ", ",,")), "empty")
  expect_refusal(read_saved(c("a,a", "1,2")), "twice")
  expect_refusal(read_table_file(saved_file("", mark = c(0x1f, 0x8b, 8, 0, 0:255))), "not text")
  expect_refusal(read_table_file(saved_file("x", mark = c(0x50, 0x4b, 3, 4))), "Cannot read")
  withr::local_options(halibut.file_limit_mb = 1e-5)
  expect_refusal(read_saved(clean), "too large.*halibut.file_limit_mb")
})

test_that("a sheet reads as the same table", {
  skip_if_not_installed("writexl")
  file <- withr::local_tempfile(fileext = ".xlsx")
  titled <- data.frame(a = c("Port samples", NA, "port", expected$port),
                       b = c(NA, NA, "size", "91,5", "102", NA), c = c(NA, NA, "fish", 1200, 3, 4))
  writexl::write_xlsx(list(empty = data.frame(), titled = titled), file, col_names = FALSE)
  expect_identical(read_table_file(file), expected)
  dated <- tibble::tibble(day = as.Date("2010-05-09"), open = TRUE)
  writexl::write_xlsx(list(one = expected, two = dated), file)
  expect_refusal(read_table_file(file), "\"one\" and \"two\".*sheet")
  expect_identical(read_table_file(file, "one"), expected)
  misnamed <- withr::local_tempfile(fileext = ".xls")
  file.copy(file, misnamed)
  expect_identical(read_table_file(misnamed, 2), dated)
  expect_refusal(read_table_file(file, "three"), "sheet")
})
