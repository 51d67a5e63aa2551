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
  # Counts look like lengths, so no row under a full one can be a header of lengths.
  if (identical(across, "length")) {
    full <- which(rowSums(is.na(grid[, seq_len(last), drop = FALSE])) == 0)
    candidates <- candidates[candidates <= min(full, Inf)]
  }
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

# Notes under a table fill one cell, and follow an empty row or say what they are. `numbers` has
# the number in the file of each row of the grid.
without_notes <- function(rows, first_column, filled, file, numbers) {
  if (!any(filled[rows] > 1)) return(rows)
  last <- max(which(filled[rows] > 1 | is.na(first_column[rows])))
  under <- rows[-seq_len(last)]
  if (any(is_error_text(first_column[under]))) return(rows)
  apart <- under - rows[last] > seq_along(under)
  marked <- is_note(first_column[under])
  notes <- under[cumsum(apart | marked) > 0]
  report_dropped(numbers[notes], file, "of notes under the table", inform)
  rows[seq_len(length(rows) - length(notes))]
}

is_note <- function(text) {
  grepl("^(#|\\*|(notes?|sources?)\\b)", text, ignore.case = TRUE) & !is_error_text(text)
}

# Where blanks set cells apart, nothing marks an empty cell. So each row must be full, or its
# values could fall under the wrong headers.
aligned_rows <- function(rows, columns, filled, header, headers, file, numbers) {
  width <- diff(range(which(!is.na(headers)))) + 1 + is.na(headers[1])
  numbered <- Reduce(`|`, lapply(columns, function(cells) by_value(cells[rows], is_number_text)))
  under <- seq_along(rows) > max(0, which(numbered)) & filled[rows] != width
  notes <- is_note(columns[[1]][rows]) | under
  report_dropped(numbers[rows[notes]], file, "of notes", inform)
  rows <- rows[!notes]
  # write.table() has no header for its row names.
  named <- identical(columns[[1]][rows], as.character(seq_along(rows))) &&
    all(filled[rows] == width + 1)
  uneven <- rows[filled[rows] != width + named & !is_total(columns[[1]][rows], TRUE)]
  if (length(uneven) > 0) {
    abort(c("The cells of {.file {file}} are set off by spaces or runs of tabs, and row
             {numbers[uneven[1]]} has {filled[uneven[1]]} where the header in row {numbers[header]}
             has {width}.",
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
