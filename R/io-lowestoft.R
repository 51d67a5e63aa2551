# The Lowestoft format of ICES assessments (Darby and Flatman 1994). After a title, the lines give
# a sex and a file type, the first and last year, the first and last age, and a code for the layout:
# 1 is a row for each year, 2 one row for all years, 3 one value for all, and 5 one value a year.
# A tuning file gives 100 plus its number of fleets, and then a block for each fleet.

# The numbers with which each line starts, as text. Words after them are a comment.
leading_numbers <- function(lines) {
  cells <- strsplit(trimws(lines), "[ \t,]+")
  lapply(cells, function(line) line[cumsum(!fits_mark(line, ".") & !line %in% "NA") == 0])
}

# The whole numbers from the first of two cells to the second; NULL if they are no such span.
lowestoft_span <- function(cells, lowest, highest) {
  ends <- if (length(cells) == 2 && all(grepl("^[0-9]+$", cells))) as.double(cells)
  if (length(ends) == 2 && !is.unsorted(c(lowest, ends, highest))) seq(ends[1], ends[2])
}

lowestoft_years <- function(cells) lowestoft_span(cells, 1800, 2300)

lowestoft_ages <- function(cells) lowestoft_span(cells, 0, 300)

lowestoft_rows <- function(lines) setdiff(grep("[^ \t,]", lines), 1)

is_lowestoft <- function(lines) {
  head <- leading_numbers(lines[utils::head(lowestoft_rows(lines), 5)])
  if (length(head) < 5) return(FALSE)
  if (is_tuning(head)) return(TRUE)
  length(head[[1]]) > 0 && !is.null(lowestoft_years(head[[2]])) &&
    !is.null(lowestoft_ages(head[[3]])) && identical(grepl("^[0-9]$", head[[4]]), TRUE)
}

is_tuning <- function(cells) length(cells[[1]]) == 1 && starts_fleet(cells[3:5])

starts_fleet <- function(cells) {
  !is.null(lowestoft_years(cells[[1]])) && length(cells[[2]]) == 4 &&
    !is.null(lowestoft_ages(cells[[3]]))
}

# A long table, as read_text_table() gives it.
lowestoft_table <- function(lines, file) {
  rows <- lowestoft_rows(lines)
  cells <- leading_numbers(lines[rows])
  long <- if (is_tuning(cells)) {
    lowestoft_fleets(cells, rows, lines, file)
  } else {
    lowestoft_quantity(cells, rows, file)
  }
  list(file = file, delimiter = " ", rows = long$row, long = TRUE,
       columns = lapply(long[names(long) != "row"], as.character))
}

lowestoft_quantity <- function(cells, rows, file) {
  years <- lowestoft_years(cells[[2]])
  ages <- lowestoft_ages(cells[[3]])
  shape <- switch(cells[[4]], `1` = c(length(years), length(ages)), `2` = c(1, length(ages)),
                  `3` = c(1, 1), `5` = c(length(years), 1),
                  abort("Row {rows[4]} of the Lowestoft file {.file {file}} has the layout code
                         {cells[[4]]}. The codes are 1, 2, 3 and 5."))
  values <- lowestoft_block(cells[-(1:4)], rows[-(1:4)], shape, file)
  if (cells[[4]] == "5") return(data.frame(year = years, values))
  data.frame(year = rep(years, each = length(ages)), age = ages, values)
}

# Each block is a name, the years, the sex, effort code and season, the ages, and then a row for
# each year that starts with the effort. The stated number of fleets is often wrong, so it is not
# used.
lowestoft_fleets <- function(cells, rows, lines, file) {
  fleets <- list()
  at <- 2
  while (starts_fleet(cells[at + 1:3])) {
    head <- cells[at + 1:3]
    years <- lowestoft_years(head[[1]])
    ages <- lowestoft_ages(head[[3]])
    body <- intersect(at + 3 + seq_along(years), seq_along(rows))
    values <- lowestoft_block(cells[body], rows[body], c(length(years), length(ages) + 1), file)
    effort <- rep(c(TRUE, logical(length(ages))), length(years))
    fleets[[length(fleets) + 1]] <- data.frame(
      fleet = trimws(lines[rows[at]]), year = rep(years, each = length(ages)), age = ages,
      values[!effort, ], effort = rep(values$value[effort], each = length(ages)),
      season_start = head[[2]][3], season_end = head[[2]][4]
    )
    at <- at + 4 + length(years)
  }
  rest <- seq_along(rows) >= at
  if (any(lengths(cells[rest]) > 1)) {
    abort("Row {rows[at]} of the Lowestoft file {.file {file}} should start a fleet, with its name,
           years, season and ages. Check those, and the years of the fleet before it.")
  }
  report_dropped(rows[rest], file, "of notes under the table", inform)
  do.call(rbind, fleets)
}

# The `value` and `row` of a block of `shape` rows and columns, row by row. A long row may be
# wrapped over several lines.
lowestoft_block <- function(cells, rows, shape, file) {
  last <- max(0, which(lengths(cells) > 0))
  report_dropped(rows[seq_along(rows) > last], file, "of notes under the table", inform)
  cells <- cells[seq_len(last)]
  widths <- lengths(cells)
  wrapped <- sum(widths) == prod(shape) && all((seq_len(shape[1]) * shape[2]) %in% cumsum(widths))
  if (!wrapped) {
    short <- which(utils::head(widths, shape[1]) < shape[2])[1]
    if (!is.na(short) || last < shape[1]) {
      found <- "row {rows[short]} has {widths[short]}"
      if (is.na(short)) found <- "it has {last} row{?s}"
      abort(c(paste0("The Lowestoft file {.file {file}} should have {shape[1]} row{?s} of {shape[2]}
                      number{?s}, but ", found, "."),
              i = "Check the years and ages at its top against the numbers."))
    }
    warn("Left out {sum(widths) - prod(shape)} number{?s} of {.file {basename(file)}} beyond the
          years and ages that it states.")
    cells <- lapply(cells[seq_len(shape[1])], utils::head, shape[2])
  }
  data.frame(value = unlist(cells), row = rep(rows[seq_along(cells)], lengths(cells)))
}
