# The Lowestoft format of ICES assessments (Darby and Flatman 1994). After a title, the lines give
# a sex and a file type, the first and last year, the first and last age, and a code for the layout:
# 1 is a row for each year, 2 one row for all years, 3 one value for all, and 5 one value a year.
# A tuning file gives 100 plus its number of fleets, and then a block for each fleet.
# The ages "-1 -1" mark biomass, which has one value a year.

# The numbers with which each line starts, as text. Words after them are a comment. A comma before a
# digit is part of a number if `whole`, and otherwise sets two numbers apart.
leading_numbers <- function(lines, whole) {
  gap <- if (whole) "(?:[ \t;\"]|(?<=[\",]),|,(?![0-9]))+" else "[ \t;\",]+"
  lapply(strsplit(trimws(gsub(gap, " ", lines, perl = TRUE)), " ", fixed = TRUE), function(line) {
    line[cumsum(!is_number_text(line) & line != "NA") == 0]
  })
}

# Years and ages are whole, so a comma among them always sets two apart.
two_ends <- function(cells) {
  cells <- unlist(strsplit(as.character(cells), ",", fixed = TRUE))
  if (length(cells) == 2 && all(grepl("^-?[0-9]+$", cells))) as.double(cells)
}

# The whole numbers from the first of two cells to the second; NULL if they are no such span.
lowestoft_span <- function(cells, lowest, highest) {
  ends <- two_ends(cells)
  if (!is.null(ends) && !is.unsorted(c(lowest, ends, highest))) seq(ends[1], ends[2])
}

lowestoft_years <- function(cells) lowestoft_span(cells, 1800, 2300)

# NA for biomass.
lowestoft_ages <- function(cells, row, file) {
  if (identical(two_ends(cells), c(-1, -1))) return(NA)
  lowestoft_span(cells, 0, 300) %||%
    abort("Row {row} of the Lowestoft file {.file {file}} has {.val {paste(cells, collapse = ' ')}}
           for its ages. Give the first and the last age, or -1 -1 for biomass.")
}

lowestoft_rows <- function(lines) setdiff(grep("[^ \t,;]", lines), 1)

is_lowestoft <- function(lines) {
  head <- lines[utils::head(lowestoft_rows(lines), 5)]
  length(head) == 5 && (has_lowestoft_head(leading_numbers(head, TRUE)) ||
                          has_lowestoft_head(leading_numbers(head, FALSE)))
}

has_lowestoft_head <- function(cells) {
  is_tuning(cells) ||
    length(cells[[1]]) > 0 && !is.null(lowestoft_years(cells[[2]])) &&
      might_be_ages(cells[[3]]) && identical(grepl("^[0-9]$", cells[[4]]), TRUE)
}

might_be_ages <- function(cells) !is.null(two_ends(cells)) && all(two_ends(cells) <= 300)

is_tuning <- function(cells) length(cells[[1]]) == 1 && starts_fleet(cells[3:5])

starts_fleet <- function(cells) {
  !is.null(lowestoft_years(cells[[1]])) && length(cells[[2]]) == 4 && might_be_ages(cells[[3]])
}

# A long table, as read_text_table() gives it. The top of the file says how many numbers it holds,
# and so shows whether its commas lie within numbers or between them.
lowestoft_table <- function(lines, file, decimal_mark) {
  rows <- lowestoft_rows(lines)
  read <- function(cells) {
    if (is_tuning(cells)) lowestoft_fleets(cells, rows, lines, file, decimal_mark) else
      lowestoft_quantity(cells, rows, file)
  }
  cells <- leading_numbers(lines[rows], whole = TRUE)
  parted <- leading_numbers(lines[rows], whole = FALSE)
  fits <- function() {
    # In "1 ,2 ,3" nothing shows that a comma is a decimal mark.
    (identical(decimal_mark, ",") || any(grepl("(^\\s*|[0-9]),[0-9]", lines[rows[-(1:4)]]))) &&
      tryCatch(is.list(without_notices(read(cells))), halibut_error = function(error) FALSE)
  }
  if (!identical(cells, parted) && has_lowestoft_head(parted) &&
        (!has_lowestoft_head(cells) || commas_may_part(lines[rows], decimal_mark) && !fits())) {
    cells <- parted
  }
  long <- read(cells)
  list(file = file, delimiter = " ", rows = long$row, long = TRUE,
       columns = lapply(long[names(long) != "row"], as.character))
}

# Not where blanks already set numbers apart, as in "0,15 0,42". Nor where they are said to mark
# decimals, unless some line shows otherwise, as "1,2,3" does.
commas_may_part <- function(lines, decimal_mark) {
  numbers <- sub("[^-+0-9.,;\" \t].*", "", lines)
  numbers <- numbers[grepl("[0-9],[-+.0-9]", numbers)]
  !any(grepl("[0-9][ \t;]+[-+.0-9]|\"[-+0-9.]+,[0-9]+\"", numbers)) &&
    (!identical(decimal_mark, ",") || any(grepl("[0-9],[0-9]+[,.][0-9]|[.][0-9]+,", numbers)))
}

lowestoft_quantity <- function(cells, rows, file) {
  years <- lowestoft_years(cells[[2]])
  ages <- lowestoft_ages(cells[[3]], rows[3], file)
  shape <- switch(cells[[4]], `1` = c(length(years), length(ages)), `2` = c(1, length(ages)),
                  `3` = c(1, 1), `5` = c(length(years), 1),
                  abort("Row {rows[4]} of the Lowestoft file {.file {file}} has the layout code
                         {cells[[4]]}. The codes are 1, 2, 3 and 5."))
  values <- lowestoft_block(cells[-(1:4)], rows[-(1:4)], shape, file)
  if (cells[[4]] == "5" || anyNA(ages)) return(data.frame(year = years, values))
  data.frame(year = rep(years, each = length(ages)), age = ages, values)
}

# Each block is a name, the years, the sex, effort code and season, the ages, and then a row for
# each year that starts with the effort. The stated number of fleets is often wrong, so it is not
# used.
lowestoft_fleets <- function(cells, rows, lines, file, decimal_mark) {
  fleets <- list()
  at <- 2
  while (starts_fleet(cells[at + 1:3])) {
    head <- cells[at + 1:3]
    years <- lowestoft_years(head[[1]])
    ages <- lowestoft_ages(head[[3]], rows[at + 3], file)
    # A season is a share of the year, so either mark in it is a decimal mark.
    season <- gsub("[.,]", decimal_mark %||% ".", sub("([.,][0-9]{3})$", "\\10", head[[2]][3:4]))
    body <- intersect(at + 3 + seq_along(years), seq_along(rows))
    values <- lowestoft_block(cells[body], rows[body], c(length(years), length(ages) + 1), file)
    effort <- rep(c(TRUE, logical(length(ages))), length(years))
    fleets[[length(fleets) + 1]] <- data.frame(
      fleet = gsub("^[ \t]+|[ \t,;]+$", "", lines[rows[at]]),
      year = rep(years, each = length(ages)), age = ages, values[!effort, ],
      effort = rep(values$value[effort], each = length(ages)),
      season_start = season[1], season_end = season[2]
    )
    at <- at + 4 + length(years)
  }
  rest <- seq_along(rows) >= at
  if (any(lengths(cells[rest]) > 1)) {
    abort("Row {rows[at]} of the Lowestoft file {.file {file}} should start a fleet, with its name,
           years, season and ages. Check those, and the years of the fleet before it.")
  }
  report_dropped(rows[rest], file, "of notes under the table", inform)
  long <- do.call(rbind, fleets)
  biomass <- unique(long$fleet[is.na(long$age)])
  if (length(biomass) > 0) {
    inform("{.val {biomass}} in {.file {basename(file)}} {cli::qty(biomass)}{?is an index/are
            indices} of biomass, so {.field age} is missing in {?its/their} rows.")
  }
  long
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
