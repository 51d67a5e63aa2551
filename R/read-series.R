#' Read series, at-age tables and logbooks
#'
#' Read a CSV, TSV or Excel file into the form that the package's functions take. Headers come back
#' in lower case with underscores, so "Natural Mortality" is `natural_mortality`.
#'
#' * `read_series()` reads a table with a `year` column, for [forecast_harvest()] or a model.
#' * `read_at_age()` reads a table with an `age` column, for [operating_model()]. A plus group may
#'   be written as "30+".
#' * `read_logbook()` reads a table with `harvest`, for [logbook_shares()].
#'
#' In the key columns (`subarea`, `area`, `port`, `fleet`, `sex`, `from`, `to`, `angler`, `vessel`),
#' labels that differ only in case or spacing take their commonest spelling. Rows of totals, and
#' rows without the required column, are dropped with a warning that counts them.
#'
#' @section Files as people save them:
#' These make no difference: byte-order marks, UTF-16, commas, semicolons, tabs or bars between
#' cells, decimal commas, thousands separators, titles above the header, notes below the table,
#' empty rows and columns, R's row names, and spaces around cells. Text that is not Unicode is read
#' as Windows-1252, with a message. Empty cells, `NA`, `N/A` and dashes are missing numbers.
#'
#' What can be read in two ways is refused, with the row, the value and the argument that settles
#' it. For example, `1,234` needs `decimal_mark` unless other numbers in the file show the mark.
#'
#' A file over 250 MB (for a workbook, once unzipped) is refused before it is read.
#' `options(halibut.file_limit_mb = )` changes the limit.
#'
#' @param file The path of a CSV, TSV, xlsx or xls file.
#' @param sheet The name or number of a workbook's sheet, if more than one is in use.
#' @param decimal_mark `"."` or `","`; `NULL` finds it from the file.
#' @param encoding The code page of a text file without a byte-order mark, from [iconvlist()].
#' @param skip The number of rows above the header; `NULL` finds it.
#' @param date_format How a logbook's dates are written, as in [strptime()]: `"%m/%d/%Y"`, say.
#'   `NULL` accepts the year first, or the day and month in the one order that fits every date.
#' @return A tibble.
#' @seealso [read_lengths()] for port samples, [write_results()] to write.
#' @examples
#' read_series(system.file("extdata", "example_history.csv", package = "halibut"))
#' read_logbook(system.file("extdata", "example_logbook.csv", package = "halibut"))
#'
#' file <- tempfile(fileext = ".csv")
#' writeLines(c("Weights in 2010", "Sex;Age;Weight", "F;29;61,5", "F;30+;70,2"), file)
#' read_at_age(file)
#' unlink(file)
#' @export
read_series <- function(file, sheet = NULL, decimal_mark = NULL, encoding = NULL, skip = NULL) {
  tidy_table(read_keyed_table(file, "year", sheet, decimal_mark, encoding, skip), "year")
}

#' @rdname read_series
#' @export
read_at_age <- function(file, sheet = NULL, decimal_mark = NULL, encoding = NULL, skip = NULL) {
  table <- read_keyed_table(file, "age", sheet, decimal_mark, encoding, skip)
  table$columns$age <- sub("^([0-9]+) ?\\+$", "\\1", table$columns$age)
  rows <- tidy_table(table, "age")
  if ("sex" %in% names(rows)) rows$sex <- check_sex(rows, "file")
  rows
}

#' @rdname read_series
#' @export
read_logbook <- function(file, date_format = NULL, sheet = NULL, decimal_mark = NULL,
                         encoding = NULL, skip = NULL) {
  if (!is.null(date_format)) date_format <- check_string(date_format)
  table <- read_keyed_table(file, "harvest", sheet, decimal_mark, encoding, skip)
  rows <- tidy_table(table, "harvest")
  if ("date" %in% names(rows)) rows$date <- date_column(table, "date", date_format)
  rows
}

key_columns <- c("subarea", "area", "port", "fleet", "sex", "from", "to", "angler", "vessel")

read_rows <- function(file, sheet, decimal_mark, encoding, skip, expected) {
  table <- read_text_table(file, sheet, decimal_mark, encoding, skip, expected)
  if (length(table$rows) == 0) abort("{.file {table$file}} has a header but no rows.")
  table
}

read_keyed_table <- function(file, required, sheet, decimal_mark, encoding, skip) {
  table <- read_rows(file, sheet, decimal_mark, encoding, skip, exact_pattern(required))
  headers <- names(table$columns)
  keys <- sub("^sub_area$", "subarea", header_key(headers))
  keys[keys == ""] <- headers[keys == ""]
  if (anyDuplicated(keys)) {
    abort("{.file {table$file}} has {.field {headers[keys == keys[anyDuplicated(keys)]]}}, columns
           that differ only in case or spacing. Rename one.")
  }
  if (!required %in% keys) {
    abort(c("{.file {table$file}} has no {.field {required}} column.",
            i = "It has {.field {headers}}. Rename one, or give the rows above the header as
                 {.arg skip}."))
  }
  names(table$columns) <- keys
  for (key in intersect(c(keys[1], required, key_columns), keys)) table <- drop_totals(table, key)
  drop_blank_rows(table, required, paste("with no", required))
}

drop_totals <- function(table, name) {
  totals <- by_value(table$columns[[name]], function(values) {
    grepl("^(grand |sub-?)?totals?:?$", values, ignore.case = TRUE)
  })
  drop_rows(table, totals, "of totals")
}

tidy_table <- function(table, required) {
  labels <- names(table$columns) %in% key_columns
  rows <- convert_columns(table, labels | names(table$columns) == "date")
  rows[[required]] <- number_column(table, required)
  rows[labels] <- lapply(rows[labels], one_spelling)
  # A stray word among numbers is better named here, with its row, than found later as a type.
  for (name in names(rows)[!labels & vapply(rows, is.character, NA)]) {
    values <- given_values(table$columns[[name]])
    if (name != "date" && isTRUE(mean(is_number_text(values)) > 0.5)) {
      rows[[name]] <- tryCatch(number_column(table, name), halibut_error = function(error) {
        warn("{.field {name}} stays text.", parent = error)
        rows[[name]]
      })
    }
  }
  rows
}

date_column <- function(table, name, date_format) {
  text <- table$columns[[name]]
  values <- given_values(text)
  dates <- as_iso_date(values)
  if (!is.null(date_format)) {
    stated <- as.Date(values, date_format)
    dates[!is.na(stated)] <- stated[!is.na(stated)]
  } else if (anyNA(dates)) {
    # strptime() would read the year 11 from "7/4/11".
    plain <- ifelse(grepl("[-/.][0-9]{4}($| )", values), gsub("[-.]", "/", values), NA_character_)
    orders <- unique(lapply(c("%m/%d/%Y", "%d/%m/%Y"), function(order) as.Date(plain, order)))
    orders <- Filter(Negate(anyNA), orders)
    if (length(orders) == 1) dates <- orders[[1]]
  }
  bad <- is.na(dates) | dates < as.Date("1800-01-01")
  if (any(bad)) {
    refuse_cell(table, name, values[bad][1],
                c(i = "Say how dates are written with {.arg date_format}, such as
                       {.val %m/%d/%Y}, or correct the cell."))
  }
  dates[match(text, values)]
}

# Labels compare by this key, without case or spaces.
label_key <- function(labels) {
  by_value(as.character(labels), function(values) {
    tolower(gsub("[\\h\\v]+", "", iconv(enc2utf8(values), "UTF-8", "UTF-8", "byte"), perl = TRUE))
  })
}

# Gives labels with one key their commonest spelling, or in a tie the one in mixed case.
one_spelling <- function(labels) {
  spellings <- unique(labels)
  keys <- label_key(spellings)
  if (!anyDuplicated(keys)) return(labels)
  position <- match(labels, spellings)
  one_case <- spellings == toupper(spellings) | spellings == tolower(spellings)
  ranked <- order(-tabulate(position), one_case, nchar(spellings), spellings, method = "radix")
  spellings[ranked][match(keys, keys[ranked])][position]
}
