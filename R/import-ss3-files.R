# Finding the files of a Stock Synthesis (SS3) run, and reading each as lines of text in bounded
# time and memory.

find_ss3_report <- function(path) {
  if (is.list(path) && !is.data.frame(path)) path <- ss3_output_path(path)
  path <- path.expand(check_string(path, "path"))
  if (!file.exists(path)) abort("{.arg path} {.file {path}} does not exist. Check the path.")
  if (!dir.exists(path)) return(path)
  ss3_file_in(path, "Report.sso") %||%
    abort(c("The folder {.file {path}} holds no {.file Report.sso} or {.file Report.sso.gz}.",
            i = "Give the folder in which Stock Synthesis ran, or the report itself. Unpack an
                 archive first."))
}

# A list from r4ss::SS_output() remembers where it was read.
ss3_output_path <- function(output) {
  inputs <- if (is.list(output[["inputs"]])) output[["inputs"]]
  folder <- inputs[["dir"]]
  if (!rlang::is_string(folder)) {
    abort(c("{.arg path} is a list, but not one from {.code SS_output()}: it has no
             {.field inputs$dir}.", i = "Give the folder of the run, or its {.file Report.sso}."))
  }
  named <- inputs[["repfile"]]
  files <- if (rlang::is_string(named)) c(file.path(folder, named), named[basename(named) != named])
  found <- Filter(file.exists, c(files, sprintf("%s.gz", files), if (is.null(files)) folder))
  if (length(found) == 0) {
    abort(c("This {.code SS_output()} list was read from {.file {folder}}, and its report is no
             longer there.",
            i = "The report itself is needed. Give its present folder as {.arg path}."))
  }
  found[1]
}

# The first of `names` that a folder holds, plain or gzipped and in any case; otherwise NULL.
ss3_file_in <- function(folder, names) {
  files <- list.files(folder)
  found <- match(tolower(rbind(names, paste0(names, ".gz"))), tolower(files))
  if (any(!is.na(found))) file.path(folder, files[stats::na.omit(found)[1]])
}

# R needs far more memory for a line or a cell than the file does, so each has a limit of its own.
# The limits lie far above any real report, and rise with the limit on a file's size.
ss3_limits <- c(lines = 2e6, "characters in one line" = 1e5, "cells in one table" = 1e7,
                years = 2000, ages = 1000, fleets = 1000)

check_ss3_count <- function(count, what, file) {
  limit <- ss3_limits[[what]] * max(1, getOption("halibut.file_limit_mb", 250) / 250)
  if (count > limit) {
    abort(c("{.file {file}} is too large: it has more than {format_number(limit)} {what}.",
            i = "Check that Stock Synthesis wrote it. If so, raise the limit in proportion:
                 {.code options(halibut.file_limit_mb = )}, which is 250 by default."))
  }
}

# The bytes of a plain file, or of one packed by gzip, bzip2 or xz.
read_ss3_bytes <- function(file) {
  # A pipe or a device has no size either, and to open one could mean to wait for ever.
  if (!isTRUE(file.size(file) > 0) || dir.exists(file)) {
    abort("{.file {file}} is empty, or is not an ordinary file. Copy it again from the run.")
  }
  check_file_size(file.size(file), file)
  if (file.access(file, 4) != 0) abort("You have no permission to read {.file {file}}.")
  unreadable <- function(condition) {
    abort(c("Cannot read {.file {file}}: it is damaged or cut off.",
            x = "{conditionMessage(condition)}", i = "Copy it again from the Stock Synthesis run."))
  }
  packed <- tryCatch(gzfile(file, "rb"), error = unreadable, warning = unreadable)
  on.exit(close(packed))
  chunks <- list(raw())
  counts <- double(255)
  repeat {
    chunk <- tryCatch(readBin(packed, "raw", 2^22), error = unreadable, warning = unreadable)
    if (length(chunk) == 0) break
    if (length(chunks) == 1) check_ss3_unpacked(chunk, file)
    chunks <- c(chunks, list(chunk))
    check_file_size(sum(lengths(chunks)), file)
    counts <- counts + tabulate(as.integer(chunk), 255)
    check_ss3_count(max(counts[utf8ToInt("\n\r")]), "lines", file)
  }
  unlist(chunks)
}

# Patterns for the opening bytes, in hexadecimal. The mark of a tar archive follows 257 bytes.
packed_formats <- c(
  "a zip archive or a workbook" = "504b0[357]0[468]", "a tar archive" = "(.{257}){2}7573746172",
  "a 7-Zip archive" = "377abcaf271c", "a RAR archive" = "526172211a07",
  "packed by Zstandard" = "28b52ffd", "packed twice" = "1f8b08|425a683.314159|fd377a585a00",
  "a Microsoft Office file" = "d0cf11e0", "a PDF file" = "255044462d",
  "a file of R objects" = "(5244583.0a)?580a000000"
)

check_ss3_unpacked <- function(bytes, file) {
  opening <- paste(utils::head(bytes, 262), collapse = "")
  found <- vapply(sprintf("^(%s)", packed_formats), grepl, NA, opening, perl = TRUE)
  if (any(found)) {
    abort(c("{.file {file}} is {names(packed_formats)[found][1]}, and cannot be read as it is.",
            i = "Give the text file that Stock Synthesis wrote, plain or gzipped. Unpack an archive
                 first."))
  }
}

# The lines of a file, in UTF-8. The attribute `whole` says whether the last line ends.
read_ss3_lines <- function(file) {
  bytes <- read_ss3_bytes(file)
  if (length(bytes) == 0) abort("{.file {file}} is empty. Run Stock Synthesis again to write it.")
  encoding <- marked_encoding(utils::head(bytes, 400)) %||% "UTF-8"
  if (encoding != "UTF-8") {
    bytes <- iconv(list(bytes), encoding, "UTF-8", sub = "?", toRaw = TRUE)[[1]]
  }
  if (!isTRUE(mean(as.integer(utils::head(bytes, 4000)) %in% c(0:8, 14:31)) < 0.02)) {
    abort(c("{.file {file}} holds binary data, and no text in the encodings UTF-8, UTF-16 or
             Latin-1.", i = "Give the text file that Stock Synthesis wrote, plain or gzipped."))
  }
  whole <- any(bytes[length(bytes)] == charToRaw("\n\r"))
  text <- rawConnection(bytes)
  on.exit(close(text))
  rm(bytes)
  lines <- readLines(text, warn = FALSE, skipNul = TRUE, encoding = "UTF-8")
  check_ss3_count(max(0, nchar(lines, "bytes")), "characters in one line", file)
  foreign <- !validUTF8(lines)
  lines[foreign] <- iconv(lines[foreign], "latin1", "UTF-8")
  lines[1] <- sub("^\ufeff", "", c(lines, "")[1])
  structure(gsub("\t", " ", lines, fixed = TRUE), whole = whole)
}

# The lines of the first of `names` in the report's folder; NULL if none is there or can be read.
ss3_lines_beside <- function(report, names) {
  file <- ss3_file_in(dirname(report$file), names)
  if (is.null(file)) return(NULL)
  tryCatch(read_ss3_lines(file), halibut_error = function(error) {
    warn(c("The import goes on without {.file {basename(file)}}.", x = "{conditionMessage(error)}"))
    NULL
  })
}
