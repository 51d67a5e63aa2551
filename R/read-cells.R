# A file as a grid: a list of equally long columns of text, NA where a cell is empty. Row i of the
# grid is row i of the file as a spreadsheet shows it. `delimiter` is "" for a workbook.
read_cells <- function(file, sheet = NULL, encoding = NULL) {
  if (!is.null(encoding)) encoding <- check_string(encoding)
  if (is_workbook(file)) return(list(columns = read_sheet(file, sheet), delimiter = ""))
  if (!is.null(sheet)) abort("{.arg sheet} was given, but {.file {file}} is not a workbook.")
  text <- gsub("\r\n?", "\n", decode_file(file, encoding), perl = TRUE, useBytes = TRUE)
  delimiter <- find_delimiter(text)
  list(columns = split_cells(text, delimiter, file), delimiter = delimiter)
}

check_file <- function(file) {
  file <- path.expand(check_string(file))
  if (!file.exists(file)) abort("{.arg file} {.file {file}} does not exist. Check the path.")
  if (dir.exists(file)) abort("{.arg file} {.file {file}} is a folder. Name a file in it.")
  if (file.size(file) == 0) abort("{.arg file} {.file {file}} is empty.")
  check_file_size(file.size(file), file)
  file
}

check_file_size <- function(bytes, file) {
  limit <- check_number(getOption("halibut.file_limit_mb", 250), "halibut.file_limit_mb",
                        above = 0, infinite = TRUE)
  if (bytes > limit * 1e6) {
    abort(c("{.file {file}} is too large: it holds {signif(bytes / 1e6, 3)} MB, and the limit is
             {limit} MB.",
            i = "Split it, or raise the limit: {.code options(halibut.file_limit_mb = )}."))
  }
}

# Turns what a library reports about a damaged file into the package's error.
reading <- function(file, expression) {
  fail <- function(condition) {
    abort(c("Cannot read {.file {file}}.", x = "{conditionMessage(condition)}",
            i = "Save it again as CSV or xlsx."))
  }
  tryCatch(expression, error = fail)
}

is_workbook <- function(file) !is.na(reading(file, readxl::format_from_signature(file)))

workbook_sheets <- function(file) {
  if (readxl::format_from_signature(file) == "xlsx") {
    check_file_size(sum(reading(file, utils::unzip(file, list = TRUE))$Length), file)
  }
  reading(file, readxl::excel_sheets(named_as_workbook(file, environment())))
}

# readxl goes by the extension, which may be wrong. The copy lasts as long as the call in `frame`.
named_as_workbook <- function(file, frame) {
  format <- readxl::format_from_signature(file)
  if (readxl::format_from_ext(file) %in% c(format, NA)) return(file)
  copy <- tempfile(fileext = paste0(".", format))
  file.copy(file, copy)
  do.call(on.exit, list(call("unlink", copy), add = TRUE), envir = frame)
  copy
}

read_sheet <- function(file, sheet) {
  sheets <- workbook_sheets(file)
  path <- named_as_workbook(file, environment())
  read <- function(name, last_row = NA) {
    reading(file, readxl::read_excel(path, name, readxl::cell_limits(c(1, 1), c(last_row, NA)),
                                     col_names = FALSE, col_types = "list", progress = FALSE,
                                     .name_repair = "minimal"))
  }
  if (is.null(sheet)) {
    if (length(sheets) > 1) sheets <- Filter(function(name) ncol(read(name, 100)) > 0, sheets)
    if (length(sheets) == 0) return(list())
    if (length(sheets) > 1) {
      abort(c("{.file {file}} has the sheets {.val {sheets}}.", i = "Choose with {.arg sheet}."))
    }
    sheet <- sheets
  }
  if (is.numeric(sheet)) sheet <- sheets[check_count(sheet, max = length(sheets))]
  unname(lapply(read(check_choice(check_string(sheet), sheets, "sheet")), sheet_column_text))
}

sheet_column_text <- function(cells) {
  text <- rep(NA_character_, length(cells))
  dated <- vapply(cells, is.object, NA)
  numeric <- vapply(cells, is.double, NA) & !dated
  other <- !dated & !numeric
  text[numeric] <- exact_text(as.double(unlist(cells[numeric])))
  times <- format(.POSIXct(as.double(unlist(cells[dated])), "UTC"), "%Y-%m-%d %H:%M:%S")
  text[dated] <- sub(" 00:00:00$", "", times)
  text[other] <- vapply(cells[other], as.character, "")
  trim_cells(text)
}

# Applies a vectorised function once for each distinct value.
by_value <- function(x, transform, ...) {
  values <- unique(x)
  results <- transform(values, ...)
  if (is.character(x) && identical(results, values)) unname(x) else results[match(x, values)]
}

trim_cells <- function(text) {
  padded <- grep("^[\\h\\v]|[\\h\\v]$", text, perl = TRUE)
  text[padded] <- trimws(text[padded], whitespace = "[\\h\\v]")
  replace(text, !nzchar(text), NA)
}

# The whole file as one string in UTF-8.
decode_file <- function(file, encoding) {
  bytes <- reading(file, readBin(file, "raw", file.size(file)))
  marked <- marked_encoding(utils::head(bytes, 400))
  encoding <- marked %||% encoding
  convert <- function(from) {
    tryCatch(iconv(list(bytes), from, "UTF-8"), error = function(error) NA_character_)
  }
  text <- convert(encoding %||% "UTF-8")
  if (is.null(encoding) && is.na(text)) {
    text <- convert("windows-1252")
    if (!is.na(text)) {
      inform(c("{.file {basename(file)}} is not in UTF-8, so it was read as Windows-1252.",
               i = "If accented letters look wrong, give {.arg encoding}."))
    }
  }
  if (is.na(text) || !validUTF8(text)) {
    abort(c("{.file {file}} is not text in {encoding %||% 'UTF-8 or Windows-1252'}.",
            i = "Give its {.arg encoding}, one of {.fn iconvlist}, or save it as CSV or xlsx."))
  }
  sub("^(?:\\xEF\\xBB\\xBF)+", "", text, perl = TRUE, useBytes = TRUE)
}

# By the byte-order mark or, for UTF-16 without one, by every second byte being zero.
marked_encoding <- function(start) {
  marks <- c("UTF-8" = "efbbbf", "UTF-32LE" = "fffe0000", "UTF-32BE" = "0000feff",
             "UTF-16LE" = "fffe", "UTF-16BE" = "feff")
  found <- names(marks)[startsWith(paste(start, collapse = ""), marks)]
  if (length(found) > 0) return(found[1])
  zero <- start == 0
  odd <- seq_along(zero) %% 2 == 1
  if (sum(zero[!odd]) > length(zero) / 4) return("UTF-16LE")
  if (sum(zero[odd]) > length(zero) / 4) "UTF-16BE"
}

# The delimiter found the same number of times in the most lines. A comma loses a tie, because it
# may be a decimal mark.
find_delimiter <- function(text) {
  start <- rawToChar(utils::head(charToRaw(text), 1e5))
  start <- gsub("(?<![^\n,;\t|])\"[^\"]*\"", "x", start, perl = TRUE, useBytes = TRUE)
  lines <- utils::head(strsplit(start, "\n", fixed = TRUE, useBytes = TRUE)[[1]], 200)
  lines <- lines[grepl("[^ ]", lines, useBytes = TRUE)]
  delimiters <- c("\t", ";", "|", ",")
  agreeing <- vapply(delimiters, function(delimiter) {
    counts <- nchar(gsub(paste0("[^", delimiter, "]"), "", lines, useBytes = TRUE), "bytes")
    max(tabulate(counts))
  }, 0)
  if (max(agreeing) < length(lines) / 3) return(",")
  delimiters[which.max(agreeing)]
}

split_cells <- function(text, delimiter, file) {
  square <- square_rows(text, delimiter, file)
  cells <- reading(file, readr::read_delim(
    square$bytes, delimiter, col_types = strrep("c", square$width), na = character(),
    skip_empty_rows = FALSE, progress = FALSE, lazy = FALSE, num_threads = 1
  ))
  if (nrow(cells) != square$rows) abort("Cannot read every row of {.file {file}}. Save it again.")
  unname(lapply(cells, by_value, function(values) {
    hidden <- grep("[\001\002]", values, perl = TRUE)
    trim_cells(replace(values, hidden, chartr("\001\002", "\"\n", values[hidden])))
  }))
}

# readr loses cells after a ragged row or a quote inside a bare cell, such as an inch mark. So those
# quotes are hidden from it (as byte 1), as are line breaks inside cells (as byte 2), and the rows
# are padded to one width under a header of our own.
square_rows <- function(text, delimiter, file) {
  replace_all <- function(pattern, by, x) gsub(pattern, by, x, perl = TRUE, useBytes = TRUE)
  quoted <- sprintf("(?<![^\n%1$s]) *(\"(?:[^\"]++|\"\")*+\") *(?![^\n%1$s])", delimiter)
  if (grepl("\"", text, fixed = TRUE, useBytes = TRUE)) {
    text <- replace_all(paste0(quoted, "(*SKIP)(*FAIL)|\""), "\001", text)
    spaced <- grepl(" \"|\" ", text, perl = TRUE, useBytes = TRUE)
    if (spaced) text <- replace_all(quoted, "\\1", text)
  }
  bytes <- charToRaw(text)
  if (!identical(bytes[length(bytes)], charToRaw("\n"))) bytes <- c(bytes, charToRaw("\n"))
  find <- function(character) grepRaw(character, bytes, fixed = TRUE, all = TRUE)
  quotes <- find("\"")
  in_quotes <- function(positions) findInterval(positions, quotes) %% 2L == 1L
  ends <- find("\n")
  broken <- in_quotes(ends)
  bytes[ends[broken]] <- as.raw(2)
  ends <- ends[!broken]
  open <- regexpr(sprintf("(?<![^\n%s]) *\001", delimiter), text, perl = TRUE, useBytes = TRUE)
  if (open > 0) {
    abort("Row {sum(ends < open) + 1} of {.file {file}} opens a quote that does not close with its
           cell.")
  }
  breaks <- find(delimiter)
  widths <- tabulate(findInterval(breaks[!in_quotes(breaks)], ends) + 1L, length(ends)) + 1
  width <- max(2, widths)
  check_memory(24 * width * (length(ends) + 1000), "Remove unused columns, or split the file.")
  padding <- width - widths
  if (any(padding > 0)) {
    bytes[ends] <- charToRaw(delimiter)
    bytes <- rep(bytes, replace(rep(1L, length(bytes)), ends, as.integer(padding + 1)))
    bytes[ends + cumsum(padding)] <- charToRaw("\n")
  }
  header <- paste0(paste0("x", seq_len(width), collapse = delimiter), "\n")
  list(bytes = c(charToRaw(header), bytes), width = width, rows = length(ends))
}
