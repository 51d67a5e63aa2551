# A file as a grid: a list of equally long `columns` of text, NA where a cell is empty. It holds
# only the rows and columns in use within `limits`, from range_limits(), so a cell far from the rest
# costs nothing. `rows` and `positions` are their numbers as a spreadsheet shows them. `delimiter`
# is "" for a workbook.
read_cells <- function(file, sheet = NULL, encoding = NULL, limits = range_limits(NULL)) {
  if (!is.null(encoding)) encoding <- check_string(encoding)
  if (!is.null(sheet) && !is.null(limits$sheet) && !identical(sheet, limits$sheet)) {
    abort("{.arg range} names the sheet {.val {limits$sheet}}, so leave out {.arg sheet}.")
  }
  sheet <- sheet %||% limits$sheet
  if (is_workbook(file)) return(read_sheet(file, sheet, limits))
  if (!is.null(sheet)) abort("A {.arg sheet} was given, but {.file {file}} is not a workbook.")
  read_text_cells(file, encoding, limits)
}

# The first and last `rows` and `columns` of a range such as "B2:D9", "B:D" or "Catch!2:9".
range_limits <- function(range, skip = NULL) {
  range <- if (is.null(range)) ":" else check_string(range)
  corner <- "\\$?([A-Za-z]{0,3})\\$?([1-9][0-9]{0,8})?"
  pattern <- sprintf("^(?:'?(.+?)'?!)?%1$s:%1$s$", corner)
  parts <- regmatches(range, regexec(pattern, range, perl = TRUE))[[1]]
  bounds <- function(ends) ifelse(is.na(ends) | ends == 0, c(1, Inf), ends)
  rows <- bounds(as.double(parts[c(4, 6)]))
  columns <- if (length(parts) > 0) bounds(column_number(parts[c(3, 5)]))
  if (length(parts) == 0 || is.unsorted(rows) || is.unsorted(columns)) {
    abort("{.arg range} must name cells as a spreadsheet does, such as {.val B2:D9} or {.val B:D},
           not {describe(range)}.")
  }
  list(sheet = if (nzchar(parts[2])) parts[2], rows = rows + c(skip %||% 0, 0), columns = columns)
}

column_number <- function(names) {
  vapply(strsplit(toupper(names), ""), function(places) {
    sum(match(places, LETTERS) * 26^(rev(seq_along(places)) - 1))
  }, 0)
}

column_letters <- function(number) {
  if (number > 0) paste0(column_letters((number - 1) %/% 26), LETTERS[(number - 1) %% 26 + 1])
}

in_limits <- function(numbers, ends) numbers >= ends[1] & numbers <= ends[2]

# The rows of a grid: those in use, in rising order, and one empty row for each gap between them.
grid_rows <- function(used) sort(c(used, used[which(diff(used) > 1)] + 1L), method = "radix")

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

# Turns what a library reports about a damaged file into the package's error or warning.
reading <- function(file, expression) {
  force(file)
  fail <- function(condition) {
    abort(c("Cannot read {.file {file}}.", x = "{conditionMessage(condition)}",
            i = "Save it again as CSV or xlsx."))
  }
  remark <- function(condition) {
    warn("In {.file {basename(file)}}: {conditionMessage(condition)}")
    tryInvokeRestart("muffleWarning")
  }
  tryCatch(withCallingHandlers(expression, warning = remark), error = fail)
}

trim_cells <- function(text) {
  padded <- grep("^[\\h\\v]|[\\h\\v]$", text, perl = TRUE)
  text[padded] <- trimws(text[padded], whitespace = "[\\h\\v]")
  replace(text, !nzchar(text), NA)
}
