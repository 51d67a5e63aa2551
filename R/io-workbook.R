# A sheet of an xlsx or xls workbook as a grid of text. readxl reads the values. It fills the whole
# rectangle that it is asked for, and reads an error such as #REF! as an empty cell. So the cells in
# use and the errors are first found in the file itself.

# What stands for a formula that was saved without its result, as some libraries write them.
uncalculated_cell <- "#UNCALCULATED!"

is_workbook <- function(file) !is.na(reading(file, readxl::format_from_signature(file)))

# For each tab, its `name`, whether it is `hidden`, and whether it is a `worksheet` and not a chart,
# dialog or macro. `cells(tab)` gives the `row` and `column` of each cell in use, with the
# spreadsheet `error` that it shows or NA.
open_workbook <- function(file) {
  zipped <- readxl::format_from_signature(file) == "xlsx"
  if (zipped) check_file_size(sum(reading(file, utils::unzip(file, list = TRUE))$Length), file)
  reading(file, {
    book <- if (zipped) open_xlsx(file) else open_xls(file)
    book$name <- readxl::excel_sheets(named_as_workbook(file, environment()))
    if (length(book$name) != length(book$hidden) || !all(validUTF8(book$name))) {
      stop("Its list of sheets is damaged.")
    }
    book
  })
}

workbook_sheets <- function(file) {
  book <- open_workbook(file)
  book$name[book$worksheet]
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

read_sheet <- function(file, sheet, limits) {
  book <- open_workbook(file)
  tab <- if (is.null(sheet)) only_tab(book, file) else chosen_tab(book, sheet, file)
  if (length(tab) == 0) return(list(columns = list(), delimiter = ""))
  cells <- reading(file, book$cells(tab))
  cells <- vctrs::vec_slice(cells, in_limits(cells$row, limits$rows) &
                              in_limits(cells$column, limits$columns))
  rows <- grid_rows(sort(unique(cells$row)))
  positions <- sort(unique(cells$column))
  blocks <- cell_blocks(cells)
  size <- max(sum(vapply(blocks, block_area, 0)), as.double(length(rows)) * length(positions))
  if (size > 5e6 + 100 * nrow(cells)) {
    abort(c("The sheet {.val {book$name[tab]}} of {.file {file}} has cells scattered as far as row
             {max(rows)} and column {column_letters(max(positions))}.",
            i = "Choose the table with {.arg range}, or delete the stray cells."))
  }
  check_memory(8 * size, "Choose fewer cells with `range`.")
  grid <- matrix(NA_character_, length(rows), length(positions))
  path <- named_as_workbook(file, environment())
  for (block in blocks) {
    grid[cbind(match(block$row, rows), match(block$column, positions))] <-
      reading(file, block_text(path, tab, block))
  }
  list(columns = lapply(seq_along(positions), function(column) grid[, column]), rows = rows,
       positions = positions, delimiter = "", sheet = book$name[tab])
}

# A number counts every tab, as the workbook lists them.
chosen_tab <- function(book, sheet, file) {
  tab <- if (is.numeric(sheet)) {
    check_count(sheet, max = length(book$name))
  } else {
    match(composed(check_string(sheet)), composed(book$name))
  }
  sheets <- book$name[book$worksheet]
  if (is.na(tab)) check_choice(sheet, sheets)
  if (!book$worksheet[tab]) {
    abort(c("The sheet {.val {book$name[tab]}} of {.file {file}} is a chart, dialog or macro.",
            i = "Give one of the worksheets as {.arg sheet}: {.val {sheets}}."))
  }
  tab
}

# The one worksheet in use, or none. A sheet that is hidden, or has nothing near its top, counts
# only if there is no other.
only_tab <- function(book, file) {
  tabs <- which(book$worksheet)
  if (length(tabs) < 2) return(tabs)
  tops <- vapply(tabs, function(tab) min(reading(file, book$cells(tab))$row, Inf), 0)
  tabs <- tabs[if (any(tops <= 100)) tops <= 100 else is.finite(tops)]
  hidden <- if (!all(book$hidden[tabs])) tabs[book$hidden[tabs]]
  tabs <- setdiff(tabs, hidden)
  if (length(tabs) > 1) {
    abort(c("{.file {file}} has the sheets {.val {book$name[tabs]}}.",
            i = "Choose with {.arg sheet}."))
  }
  if (length(hidden) > 0) {
    inform("Read the sheet {.val {book$name[tabs]}} of {.file {basename(file)}}, and not the hidden
            {.val {book$name[hidden]}}. Give {.arg sheet} to choose.")
  }
  tabs
}

block_area <- function(cells) (diff(range(cells$row)) + 1) * (diff(range(cells$column)) + 1)

# Parts the cells into rectangles that are not mostly empty, by cutting the emptiest at its widest
# gap. Each rectangle costs a pass over the sheet, so there are at most 20.
cell_blocks <- function(cells) {
  blocks <- if (nrow(cells) > 0) list(cells)
  while (length(blocks) %in% 1:19) {
    waste <- vapply(blocks, function(block) block_area(block) - 10 * nrow(block), 0)
    if (max(waste) < 1e5) break
    block <- blocks[[which.max(waste)]]
    cuts <- lapply(block[c("row", "column")], function(places) {
      used <- sort(unique(places))
      split(block, places > used[which.max(c(diff(used), 0))])
    })
    cuts <- Filter(function(parts) length(parts) == 2, cuts)
    areas <- vapply(cuts, function(parts) sum(vapply(parts, block_area, 0)), 0)
    blocks <- c(blocks[-which.max(waste)], cuts[[which.min(areas)]])
  }
  blocks
}

# The text of each of these cells.
block_text <- function(path, tab, cells) {
  first <- c(min(cells$row), min(cells$column))
  limits <- readxl::cell_limits(first, c(max(cells$row), max(cells$column)))
  read <- readxl::read_excel(path, tab, limits, col_names = FALSE, col_types = "list",
                             progress = FALSE, .name_repair = "minimal")
  text <- cells$error
  if (nrow(read) == 0) return(text)
  sound <- which(is.na(text))
  for (own in split(sound, cells$column[sound])) {
    values <- read[[cells$column[own[1]] - first[2] + 1]]
    text[own] <- sheet_column_text(values[cells$row[own] - first[1] + 1])
  }
  text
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
  if (!all(validUTF8(text))) stop("A cell holds bytes that are not text.")
  trim_cells(text)
}
