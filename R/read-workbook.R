# A sheet of an xlsx or xls workbook as a grid of text.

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
  all_sheets <- sheets <- workbook_sheets(file)
  path <- named_as_workbook(file, environment())
  read <- function(name, last_row = NA) {
    reading(file, readxl::read_excel(path, name, readxl::cell_limits(c(1, 1), c(last_row, NA)),
                                     col_names = FALSE, col_types = "list", progress = FALSE,
                                     .name_repair = "minimal"))
  }
  if (is.null(sheet)) {
    if (length(sheets) > 1) sheets <- Filter(function(name) ncol(read(name, 100)) > 0, sheets)
    if (length(sheets) == 0) return(list(columns = list(), delimiter = ""))
    if (length(sheets) > 1) {
      abort(c("{.file {file}} has the sheets {.val {sheets}}.", i = "Choose with {.arg sheet}."))
    }
    sheet <- sheets
  }
  if (is.numeric(sheet)) sheet <- sheets[check_count(sheet, max = length(sheets))]
  sheet <- check_choice(check_string(sheet), sheets, "sheet")
  columns <- unname(lapply(read(sheet), sheet_column_text))
  errors <- reading(file, sheet_errors(file, match(sheet, all_sheets)))
  list(columns = with_error_cells(columns, errors), delimiter = "", sheet = sheet)
}

with_error_cells <- function(columns, errors) {
  if (nrow(errors) == 0) return(columns)
  height <- max(lengths(columns), errors$row)
  width <- max(length(columns), errors$column)
  check_memory(8 * height * width, "Delete the stray cells far from the table.")
  lapply(seq_len(width), function(column) {
    own <- errors$column == column
    cells <- if (column <= length(columns)) columns[[column]] else character()
    replace(cells[seq_len(height)], errors$row[own], errors$text[own])
  })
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
