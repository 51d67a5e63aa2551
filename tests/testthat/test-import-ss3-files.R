lines <- example_ss3_lines()
example <- quiet_ss3(example_ss3())
text <- paste0(lines, "\r\n", collapse = "")

saved <- function(bytes, open = file, frame = parent.frame()) {
  path <- withr::local_tempfile(fileext = ".sso", .local_envir = frame)
  connection <- open(path, "wb")
  on.exit(close(connection))
  writeBin(bytes, connection)
  path
}

encoded <- function(text, encoding) iconv(text, "UTF-8", encoding, toRaw = TRUE)[[1]]

test_that("a report is read in UTF-16 of either order, with or without a mark", {
  for (encoding in c("UTF-16LE", "UTF-16BE")) {
    expect_equal(quiet_ss3(saved(encoded(text, encoding))), example)
    expect_equal(quiet_ss3(saved(encoded(paste0("\ufeff", text), encoding), gzfile)), example)
  }
  expect_refusal(read_ss3(saved(utils::head(encoded(text, "UTF-16LE"), -7))), "cut off")
})

test_that("tabs, lone carriage returns, bzip2 and xz make no difference", {
  bytes <- charToRaw(paste0(gsub("(\\d) ", "\\1\t", lines), "\r", collapse = ""))
  expect_equal(quiet_ss3(saved(bytes, bzfile)), example)
  expect_equal(quiet_ss3(saved(bytes, xzfile)), example)
})

test_that("archives and binary files are refused for what they are", {
  refused <- function(bytes, why, ...) expect_refusal(read_ss3(saved(bytes, ...)), why)
  report <- charToRaw(text)
  refused(c(charToRaw("PK\003\004"), report), "zip archive.*Unpack")
  refused(c(charToRaw("Report.sso"), raw(247), charToRaw("ustar"), raw(250), report), "tar", gzfile)
  refused(readBin(file.path(example_ss3(), "Report.sso.gz"), "raw", 1e6), "packed twice", gzfile)
  refused(serialize(example, NULL), "R objects", gzfile)
  refused(charToRaw("%PDF-1.7\n"), "PDF")
  refused(raw(5000), "binary data")
  refused(as.raw((1:5000 * 37) %% 256), "binary data")
  refused(raw(), "is empty", gzfile)
})

test_that("too many lines or cells, or too long a line, are refused before they fill the memory", {
  expect_refusal(read_ss3(saved(rep(charToRaw("\r"), 3e6), gzfile)), "too large.*lines")
  expect_refusal(read_lines(c(lines, strrep("1 ", 1e5))), "too large.*one line")
  header <- grep("^Area Yr Era", lines)
  wide <- replace(lines, header, paste(lines[header], strrep("x ", 2e4)))
  expect_refusal(read_lines(append(wide, rep("1", 1000), header)), "too large.*cells")
  expect_refusal(read_lines(append(lines, paste(1, 2025:5000, "TIME 1 1 1"), header)), "years")
  expect_refusal(read_lines(c(rep("TIME_SERIES", 5e4), "")), "lacks the table TIME_SERIES")
})

test_that("a side file that cannot be read is named, and the import goes on", {
  folder <- ss3_folder(lines)
  file.copy(saved(rep(charToRaw("\n"), 3e6), gzfile), file.path(folder, "forecast.ss.gz"))
  expect_warning(expect_equal(quiet_ss3(folder), example), "without.*forecast.ss.gz.*too\\s+large")
})

test_that("a pipe is refused without being opened", {
  skip_on_os("windows")
  path <- withr::local_tempfile()
  close(fifo(path, "w+"))
  expect_refusal(read_ss3(path), "not an ordinary file")
})
