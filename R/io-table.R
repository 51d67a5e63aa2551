# The one way in which the package reads a table: CSV, TSV or a sheet of a workbook.

# The table within a file, still as text: `columns`, the file's `rows` that they came from, and
# what is known of the decimal mark. `expected` is a pattern for the key of some header, which
# tells the header from a title, and `across` names the keys that may run across the header.
# Spreadsheet errors are still in the cells, for the caller to pass to without_errors().
read_text_table <- function(file, sheet = NULL, decimal_mark = NULL, encoding = NULL, skip = NULL,
                            expected = NULL, na = NULL, range = NULL, across = NULL) {
  file <- check_file(file)
  if (!is.null(skip)) skip <- check_count(skip, min = 0)
  if (!is.null(decimal_mark)) decimal_mark <- check_choice(check_string(decimal_mark), c(".", ","),
                                                           "decimal_mark")
  cells <- read_cells(file, sheet, encoding, range_limits(range, skip))
  table <- if (is.null(cells$lowestoft)) {
    find_table(cells, file, !is.null(skip), expected, across)
  } else {
    lowestoft_table(cells$lowestoft, file, decimal_mark)
  }
  table <- without_codes(table, na)
  table$stated_mark <- decimal_mark
  table$shown_mark <- shown_decimal_mark(table$columns)
  table
}

filled_cells <- function(columns) Reduce(function(count, cells) count + !is.na(cells), columns, 0)

find_table <- function(cells, file, header_first, expected, across) {
  filled <- filled_cells(cells$columns)
  rows <- which(filled > 0)
  if (length(rows) == 0) {
    abort("{.file {file}} holds no table: it is empty, or {.arg range} or {.arg skip} leaves out
           all of its cells.")
  }
  used <- which(!vapply(cells$columns, function(column) all(is.na(column)), NA))
  columns <- cells$columns[used]
  header <- if (header_first) rows[1] else find_header(columns, rows, expected, across)
  first <- first_block(vapply(columns, `[`, "", header), cells$positions[used], file)
  if (!all(first)) {
    columns <- columns[first]
    filled <- filled_cells(columns)
    rows <- which(filled > 0)
  }
  headers <- header_cells(columns, header, filled, across, cells$delimiter == " ")
  table <- list(file = file, sheet = cells$sheet, delimiter = cells$delimiter)
  if (any(is_error_text(headers))) {
    abort("Row {cells$rows[header]} of {table_place(table)} has the spreadsheet error
           {.val {headers[is_error_text(headers)][1]}} in its header. Correct the cell.")
  }
  rows <- rows[rows > header]
  if (table$delimiter == " ") {
    rows <- aligned_rows(rows, columns, filled, header, headers, file, cells$rows)
  } else {
    rows <- without_notes(rows, columns[[1]], filled, file, cells$rows)
  }
  table$rows <- cells$rows[rows]
  table <- name_columns(table, lapply(columns, `[`, rows), headers)
  if (table$delimiter != "") names(table$columns) <- unescape_formulas(names(table$columns))
  without_repeated_headers(table)
}

# The file, and the sheet of a workbook, for messages.
table_place <- function(table) {
  if (is.null(table$sheet)) return(cli::format_inline("{.file {table$file}}"))
  cli::format_inline("the sheet {.val {table$sheet}} of {.file {table$file}}")
}

# A first column of whole numbers without a header is set aside as `row_names`.
name_columns <- function(table, columns, headers) {
  blank <- is.na(headers) & vapply(columns, function(column) all(is.na(column)), NA)
  columns <- columns[!blank]
  headers <- headers[!blank]
  counts_rows <- function(column) all(grepl("^[0-9]+$", column), !anyDuplicated(column))
  last <- length(headers)
  # write.table() leaves out the header of the row names, which shifts the others to the left.
  shifted <- identical(which(is.na(headers)), last) && !anyNA(columns[[last]])
  if (shifted && identical(columns[[1]], as.character(seq_along(table$rows)))) {
    headers <- c(NA, headers[-last])
  }
  drop <- logical(last)
  if (last > 1 && headers[1] %in% c(NA, "X", "...1", "Unnamed: 0")) {
    drop[1] <- counts_rows(columns[[1]])
    if (drop[1]) table$row_names <- columns[[1]]
    if (is.na(headers[1])) headers[1] <- "row_name"
  }
  stray <- which(is.na(headers) & !drop)[1]
  if (!is.na(stray)) {
    table$columns <- list(`without a header` = columns[[stray]])
    refuse_cell(table, "without a header", stats::na.omit(columns[[stray]])[1],
                c(i = "Name the column, or quote cells that hold the delimiter.",
                  i = "If the cell is no part of the table, leave it out with {.arg range}.",
                  i = "If a title was taken for the header, give the rows to {.arg skip}.",
                  i = if (table$delimiter == "\t") "If runs of tabs line up the cells, write NA
                                                    for each missing value."))
  }
  headers <- gsub("\\s+", " ", composed(headers[!drop]))
  if (anyDuplicated(headers)) {
    abort("{.file {table$file}} has the column {.field {headers[anyDuplicated(headers)]}} twice.
           Rename one, or choose a block of cells with {.arg range}.")
  }
  table$columns <- stats::setNames(columns[!drop], headers)
  table
}
