# Where the table lies in a grid: its block of columns, its header and its rows.

# Tables side by side have an empty column between them, and repeat a header. Marks the columns of
# the first. `positions` are the columns' numbers in the file.
first_block <- function(headers, positions, file) {
  named <- which(!is.na(headers))
  block <- cumsum(c(1, diff(positions[named]) > 1))
  repeated <- block[block > 1 & headers[named] %in% headers[named][block == 1]]
  if (length(repeated) == 0) return(rep(TRUE, length(headers)))
  columns_of <- function(blocks) {
    ends <- range(positions[named][block %in% blocks])
    paste0(column_letters(ends[1]), ":", column_letters(ends[2]))
  }
  warn(c(paste0("{.file {basename(file)}} has tables side by side. Read the first, in the columns ",
                columns_of(seq_len(repeated[1] - 1)), "."),
         i = paste0("Choose with {.arg range}: the next is {.code range = \"",
                    columns_of(repeated[1]), "\"}.")))
  seq_along(headers) <= max(named[block < repeated[1]])
}

# Titles leave some of the table's columns empty; the header spans them, but for R's row names.
find_header <- function(columns, rows, expected, across) {
  rows <- utils::head(rows, 200)
  grid <- matrix(unlist(lapply(columns, `[`, rows)), nrow = length(rows))
  body <- grid[seq(length(rows) %/% 2 + 1, length(rows)), , drop = FALSE]
  used <- colMeans(!is.na(body)) > 0.5
  spanned <- rowSums(!is.na(grid[, used, drop = FALSE]))
  numeric <- rowSums(matrix(is_number_text(grid), nrow = length(rows))) > 0
  wide <- spanned >= max(sum(used) - 1, min(sum(used), 2))
  crossed <- if (!is.null(across)) find_across_header(grid, which(spanned >= sum(used) / 2), across)
  if (!is.null(expected)) {
    named <- named_rows(grid, expected, wide & !numeric, crossed)
    first_data <- which(numeric & wide & cumsum(named) > 0 & !named)[1]
    found <- which(named & seq_along(rows) < min(first_data, Inf, na.rm = TRUE))
    fullest <- found[spanned[found] == max(spanned[found], 0)]
    if (length(found) > 0 && !spans_header(grid, max(fullest), crossed)) return(rows[max(fullest)])
  }
  first_data <- which(numeric & wide & cumsum(wide & !numeric) > 0)[1]
  if (!is.null(crossed) && !isTRUE(first_data < crossed)) return(rows[crossed])
  above <- seq_along(rows) < min(first_data, Inf, na.rm = TRUE) & !numeric
  named <- rowSums(!is.na(grid[, -1, drop = FALSE])) * (above & wide)
  rows[c(which(above & wide & named == max(named)), which(wide), 1)[1]]
}

# The rows with a cell that matches `expected`. A cell of data may match too, such as "FL" for the
# type of a length. Its row then has a number under a match in one of the rows of `words`, and no
# number stands under the cell itself.
named_rows <- function(grid, expected, words, crossed) {
  matching <- matrix(grepl(expected, header_key(grid)), nrow = nrow(grid))
  named <- rowSums(matching) > 0
  first <- which(named & words)[1]
  if (is.na(first)) return(named)
  numbers <- matrix(is_number_text(grid), nrow = nrow(grid))
  heading <- rowSums(matching & rbind(numbers[-1, , drop = FALSE], FALSE)) > 0
  rows <- seq_along(named)
  data <- rows > first & rowSums(numbers[, matching[first, ], drop = FALSE]) > 0
  named & (!data | heading | rows %in% crossed)
}

# "Age" may stand above a row of ages, which then reaches further to the right. So does a row of
# data that starts with R's row names.
spans_header <- function(grid, above, crossed) {
  reach <- function(row) max(which(!is.na(grid[row, ])))
  !is.null(crossed) && reach(above) < reach(crossed) && !is_number_text(grid[crossed, 1])
}

# The first of the `candidates` that reads as ages or years and reaches the table's last column.
find_across_header <- function(grid, candidates, across) {
  last <- max(which(colMeans(!is.na(grid[utils::tail(candidates, 3), , drop = FALSE])) > 0.5), 1)
  Find(function(row) !is.na(grid[row, last]) && is_across_header(grid[row, ], across),
       utils::head(candidates, 20))
}

# The cells of the header. Where ages or years run across it, the names of the first columns may
# stand in the row above, or be left out as R prints a matrix.
header_cells <- function(columns, header, filled, across, aligned) {
  headers <- vapply(columns, `[`, "", header)
  if (is.null(across) || !is_across_header(headers, across)) return(headers)
  if (aligned && all(is_number_text(stats::na.omit(headers))) &&
        isTRUE(filled[header + 1] == filled[header] + 1)) {
    return(c(NA, headers[-length(headers)]))
  }
  leading <- cumsum(!is.na(headers)) == 0
  if (isTRUE(filled[header - 1] > 1)) {
    headers[leading] <- vapply(columns[leading], `[`, "", header - 1)
  }
  headers
}

# Notes under a table fill one cell, and follow an empty row or say what they are.
without_notes <- function(rows, first_column, filled, file) {
  if (!any(filled[rows] > 1)) return(rows)
  last <- max(which(filled[rows] > 1 | is.na(first_column[rows])))
  under <- rows[-seq_len(last)]
  if (any(is_error_text(first_column[under]))) return(rows)
  apart <- under - rows[last] > seq_along(under)
  marked <- is_note(first_column[under])
  notes <- under[cumsum(apart | marked) > 0]
  report_dropped(notes, file, "of notes under the table", inform)
  rows[seq_len(length(rows) - length(notes))]
}

is_note <- function(text) {
  grepl("^(#|\\*|(notes?|sources?)\\b)", text, ignore.case = TRUE) & !is_error_text(text)
}

# Where blanks set cells apart, nothing marks an empty cell. So each row must be full, or its
# values could fall under the wrong headers.
aligned_rows <- function(rows, columns, filled, header, headers, file) {
  width <- diff(range(which(!is.na(headers)))) + 1 + is.na(headers[1])
  numbered <- Reduce(`|`, lapply(columns, function(cells) by_value(cells[rows], is_number_text)))
  under <- seq_along(rows) > max(0, which(numbered)) & filled[rows] != width
  notes <- is_note(columns[[1]][rows]) | under
  report_dropped(rows[notes], file, "of notes", inform)
  rows <- rows[!notes]
  # write.table() has no header for its row names.
  named <- identical(columns[[1]][rows], as.character(seq_along(rows))) &&
    all(filled[rows] == width + 1)
  uneven <- rows[filled[rows] != width + named & !is_total(columns[[1]][rows], TRUE)]
  if (length(uneven) > 0) {
    abort(c("The cells of {.file {file}} are set off by spaces or runs of tabs, and row {uneven[1]}
             has {filled[uneven[1]]} where the header in row {header} has {width}.",
            i = "Write NA for a missing value, and quote a name that has a space.",
            i = "If the file holds more than this table, choose its rows with {.arg range}."))
  }
  rows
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

# Tables with ages or years across the columns, turned into a row for each cell.

across_patterns <- c(
  age = paste0("^(?:(f|m|female|male)_?)?(?:x|a|n|p|w|wt|weight|sel|mat|(?:[a-z]+_)*?ages?)?_?",
               "([0-9]{1,3})(?:_?(?:plus|p|yrs?|years?))?$"),
  year = "^()(?:x|y|yr|year)?_?((?:1[89]|2[0-2])[0-9]{2})$"
)

# Which headers are an age ("6", "Age 6", "a6", "F6", "30+") or a year ("2001", "X2001").
is_across <- function(headers, key) {
  grepl(across_patterns[[key]], across_key(headers), perl = TRUE) & !grepl("^[-.,]", headers)
}

across_part <- function(headers, key, group) {
  sub(across_patterns[[key]], group, across_key(headers), perl = TRUE)
}

across_key <- function(headers) header_key(sub("^([0-9]+)[.,]0+$", "\\1", headers))

# Whether a row of cells reads as a header with one of `keys` across it. Unlike a row of data, it
# has no other numbers, and its ages or years are in order.
is_across_header <- function(cells, keys) {
  cells <- cells[!is.na(cells)]
  any(vapply(keys, function(key) {
    across <- is_across(cells, key)
    if (!any(diff(which(across)) == 1) || any(is_number_text(cells[!across]))) return(FALSE)
    runs <- split(as.double(across_part(cells[across], key, "\\2")),
                  across_part(cells[across], key, "\\1"))
    all(vapply(runs, function(run) all(diff(run) > 0) || all(diff(run) < 0), NA))
  }, NA))
}

looks_like_years <- function(column) {
  values <- given_values(column)
  values <- values[!is_total(values, numbers = TRUE)]
  length(values) > 0 && all(grepl("^(1[89]|2[0-2])[0-9]{2}$", values))
}

# Brings the ages or years in the headers down into a column, if the table has them there.
# `keys` are those that the reader takes, the required one first.
lengthen <- function(table, keys, value) {
  asked <- !is.null(value)
  value <- value %||% "value"
  if (isTRUE(table$long)) {
    if (value %in% setdiff(names(table$columns), "value")) refuse_value_name(table, value)
    names(table$columns)[names(table$columns) == "value"] <- value
    return(table)
  }
  headers <- table$headers[names(table$columns)]
  counts <- vapply(keys, function(key) sum(is_across(headers, key)), 0)
  is_keyed <- keys[1] %in% names(table$columns)
  table <- name_corner(table, c(keys[counts > 1], NA_character_)[1], keys)
  headers <- table$headers[names(table$columns)]
  key <- setdiff(keys[counts > 1], names(table$columns))[1]
  if (is.na(key)) return(table)
  # A table that has the required column is whole as it stands, and programs rely on its shape.
  if (!asked && is_keyed && keys[1] %in% names(table$columns)) {
    inform(c("{.file {basename(table$file)}} has {key}s across its columns, which are kept.",
             i = "For a row for each {keys[1]} and {key}, name the cells, as in
                  {.code value = \"weight\"}."))
    return(table)
  }
  across <- is_across(headers, key)
  odd <- headers[!across & grepl("^[-<>=. ]*[0-9]", headers)]
  if (length(odd) > 0) {
    abort(c("{.file {table$file}} has {key}s across its columns, but {.field {odd[1]}} is not one
             {key}.", i = "Rename that column, or leave it out with {.arg range}."))
  }
  totals <- !across & (is_total(headers) | names(table$columns) %in% c("mean", "average", "all"))
  if (value %in% c(key, names(table$columns)[!across & !totals])) refuse_value_name(table, value)
  labels <- list(sex = across_part(headers[across], key, "\\1"))
  if (all(labels$sex == "") || "sex" %in% names(table$columns)) labels <- list()
  labels[[key]] <- across_part(headers[across], key, "\\2")
  if (anyDuplicated(vctrs::new_data_frame(labels))) {
    abort("{.file {table$file}} has two columns for one {key}. Choose a block with {.arg range}.")
  }
  inform(c("Read the columns {.field {headers[across][1]}} to {.field {rev(headers[across])[1]}} as
            {key}s. Their cells are in the column {.field {value}}.",
           i = if (any(totals)) "Left out {.field {headers[totals]}}."))
  stacked <- names(table$columns)[across]
  table$columns[totals] <- NULL
  for (name in setdiff(names(table$columns), stacked)) table <- drop_totals(table, name)
  stack_columns(table, stacked, labels, value)
}

refuse_value_name <- function(table, value) {
  abort("{.file {table$file}} already has a column {.field {value}}. Give another name as
         {.arg value}.")
}

# The first column of a matrix often has no header, or one such as "Year/Age" that names both of
# its sides. `across` is the key that runs across the columns, or NA.
name_corner <- function(table, across, keys) {
  corners <- c("row_name", "year_age", "age_year", "yr_age", stats::na.omit(across))
  table <- with_row_names(table, across, keys)
  if (!names(table$columns)[1] %in% corners) return(table)
  dated_rows <- looks_like_years(table$columns[[1]])
  key <- if (dated_rows) "year" else if (across %in% "year") keys[1]
  # In a series on its side, "Year" is the label of the header row.
  if (identical(key, across) && names(table$columns)[1] == "year" && !dated_rows) key <- "series"
  if (is.null(key) || key %in% c(across, names(table$columns))) return(table)
  inform("Took the first column of {.file {basename(table$file)}} for the {key}.")
  names(table$columns)[1] <- table$headers[[key]] <- key
  table
}

# Row names are data if they are the only labels of a matrix, or years that the table lacks.
with_row_names <- function(table, across, keys) {
  if (is.null(table$row_names)) return(table)
  matrix <- !is.na(across) && all(is_across(table$headers[names(table$columns)], across))
  dated <- !"year" %in% names(table$columns) && looks_like_years(table$row_names)
  if (matrix || (dated && (keys[1] == "year" || !is.na(across)))) {
    table$columns <- c(list(row_name = table$row_names), table$columns)
    table$headers[["row_name"]] <- "row_name"
  }
  table
}

# A row for each cell of the columns `stacked`. `labels` has a value for each of those columns.
stack_columns <- function(table, stacked, labels, value) {
  cells <- as.vector(do.call(rbind, unname(table$columns[stacked])))
  height <- length(table$rows)
  table$columns[stacked] <- NULL
  table <- slice_table(table, rep(seq_len(height), each = length(stacked)))
  table$columns[names(labels)] <- lapply(labels, function(label) rep(unname(label), height))
  table$columns[[value]] <- cells
  table
}
