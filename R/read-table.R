# The one way in which the package reads a table: CSV, TSV or a sheet of a workbook.

# A tibble under the file's own headers. Columns become numbers, logicals or dates where every cell
# is one, except those named in `text`. The rest of the arguments are as in read_text_table().
read_table_file <- function(file, sheet = NULL, text = character(), decimal_mark = NULL, ...) {
  table <- read_text_table(file, sheet, decimal_mark = decimal_mark, ...)
  convert_columns(table, labels = header_key(names(table$columns)) %in% header_key(text))
}

# The table within a file, still as text: `columns`, the file's `rows` that they came from, and
# what is known of the decimal mark. `expected` is a pattern for the key of some header, which
# tells the header from a title. `skip` is the number of rows above the header.
read_text_table <- function(file, sheet = NULL, decimal_mark = NULL, encoding = NULL, skip = NULL,
                            expected = NULL) {
  file <- check_file(file)
  if (!is.null(skip)) skip <- check_count(skip, min = 0)
  if (!is.null(decimal_mark)) decimal_mark <- check_choice(check_string(decimal_mark), c(".", ","),
                                                           "decimal_mark")
  cells <- read_cells(file, sheet, encoding)
  filled <- Reduce(function(count, column) count + !is.na(column), cells$columns, 0)
  rows <- which(filled > 0 & seq_along(filled) > (skip %||% 0))
  if (length(rows) == 0) abort("{.file {file}} holds no table: it is empty.")
  columns <- Filter(function(column) !all(is.na(column[rows])), cells$columns)
  header <- if (is.null(skip)) find_header(columns, utils::head(rows, 200), expected) else rows[1]
  headers <- vapply(columns, `[`, "", header)
  rows <- without_notes(rows[rows > header], columns[[1]], filled, file)
  table <- list(file = file, delimiter = cells$delimiter, rows = rows,
                columns = name_columns(lapply(columns, `[`, rows), headers, rows, file))
  if (table$delimiter != "") names(table$columns) <- unescape_formulas(names(table$columns))
  table <- without_repeated_headers(table)
  table$stated_mark <- decimal_mark
  table$shown_mark <- shown_decimal_mark(table$columns)
  table
}

# Headers compare by this key: "Length (cm)", " LENGTH_CM" and "lengthCm" are all "length_cm".
header_key <- function(header) {
  words <- tolower(gsub("([a-z]{2})([A-Z])", "\\1_\\2", header))
  gsub("^_|_$", "", gsub("[^\\p{L}\\p{N}]+", "_", words, perl = TRUE))
}

# Titles leave some of the table's columns empty; the header spans them, but for R's row names.
find_header <- function(columns, rows, expected) {
  grid <- matrix(unlist(lapply(columns, `[`, rows)), nrow = length(rows))
  body <- grid[seq(length(rows) %/% 2 + 1, length(rows)), , drop = FALSE]
  used <- colMeans(!is.na(body)) > 0.5
  spanned <- rowSums(!is.na(grid[, used, drop = FALSE]))
  numeric <- rowSums(matrix(is_number_text(grid), nrow = length(rows))) > 0
  wide <- spanned >= max(sum(used) - 1, min(sum(used), 2))
  if (!is.null(expected)) {
    named <- rowSums(matrix(grepl(expected, header_key(grid)), nrow = length(rows))) > 0
    first_data <- which(numeric & wide & cumsum(named) > 0 & !named)[1]
    found <- which(named & seq_along(rows) < min(first_data, Inf, na.rm = TRUE))
    fullest <- found[spanned[found] == max(spanned[found], 0)]
    if (length(found) > 0) return(rows[max(fullest)])
  }
  first_data <- which(numeric & wide & cumsum(wide & !numeric) > 0)[1]
  above <- seq_along(rows) < min(first_data, Inf, na.rm = TRUE) & !numeric
  named <- rowSums(!is.na(grid[, -1, drop = FALSE])) * (above & wide)
  rows[c(which(above & wide & named == max(named)), which(wide), 1)[1]]
}

# Notes under a table fill one cell, and follow an empty row or say what they are.
without_notes <- function(rows, first_column, filled, file) {
  if (!any(filled[rows] > 1)) return(rows)
  last <- max(which(filled[rows] > 1 | is.na(first_column[rows])))
  under <- rows[-seq_len(last)]
  apart <- under - rows[last] > seq_along(under)
  marked <- grepl("^(#|\\*|(notes?|sources?)\\b)", first_column[under], ignore.case = TRUE)
  notes <- under[cumsum(apart | marked) > 0]
  report_dropped(notes, file, "of notes under the table", inform)
  rows[seq_len(length(rows) - length(notes))]
}

# Files pasted one after another repeat their header.
without_repeated_headers <- function(table) {
  if (length(table$columns) < 2) return(table)
  repeated <- seq_along(table$rows)
  for (name in names(table$columns)) {
    repeated <- repeated[table$columns[[name]][repeated] %in% name]
  }
  drop_rows(table, seq_along(table$rows) %in% repeated, "repeating the header", inform)
}

name_columns <- function(columns, headers, rows, file) {
  counts_rows <- function(column) all(grepl("^[0-9]+$", column), !anyDuplicated(column))
  last <- length(headers)
  # write.table() leaves out the header of the row names, which shifts the others to the left.
  shifted <- identical(which(is.na(headers)), last) && !anyNA(columns[[last]])
  if (shifted && identical(columns[[1]], as.character(seq_along(rows)))) {
    headers <- c(NA, headers[-last])
  }
  unnamed <- is.na(headers)
  drop <- unnamed & vapply(columns, function(column) all(is.na(column)), NA)
  if (last > 1 && headers[1] %in% c(NA, "X", "...1", "Unnamed: 0")) {
    drop[1] <- drop[1] || counts_rows(columns[[1]])
    if (unnamed[1]) headers[1] <- "row_name"
  }
  stray <- which(is.na(headers) & !drop)[1]
  if (!is.na(stray)) {
    cells <- list(file = file, rows = rows, columns = list(`without a header` = columns[[stray]]))
    refuse_cell(cells, "without a header", stats::na.omit(columns[[stray]])[1],
                c(i = "Name the column, or quote cells that hold the delimiter.",
                  i = "If a title was taken for the header, give the rows to {.arg skip}."))
  }
  headers <- gsub("\\s+", " ", headers[!drop])
  if (anyDuplicated(headers)) {
    abort("{.file {file}} has the column {.field {headers[anyDuplicated(headers)]}} twice. Rename
           one.")
  }
  stats::setNames(columns[!drop], headers)
}

drop_rows <- function(table, drop, reason, say = warn) {
  if (!any(drop)) return(table)
  report_dropped(table$rows[drop], table$file, reason, say)
  table$rows <- table$rows[!drop]
  table$columns <- lapply(table$columns, `[`, !drop)
  table
}

report_dropped <- function(rows, file, reason, say) {
  if (length(rows) == 0) return(invisible())
  say("Dropped {length(rows)} row{?s} {reason} from {.file {basename(file)}}:
       {toString(c(utils::head(rows, 5), if (length(rows) > 5) '...'))}.")
}
