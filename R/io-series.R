# The readers of series, at-age tables and logbooks.

#' Read series, at-age tables and logbooks
#'
#' These functions read a text or Excel file into the long form that the package's functions take.
#' Headers come back in lower case with underscores, so "Natural Mortality" is `natural_mortality`.
#'
#' * `read_series()` reads a table by `year`, for [forecast_harvest()] or a model.
#' * `read_at_age()` reads a table by `age`, for [operating_model()]. A plus group may be written
#'   as "30+".
#' * `read_logbook()` reads a table with `harvest`, for [logbook_shares()].
#'
#' Rows of totals, and rows without the required column, are dropped with a warning that counts
#' them. The key columns (`subarea`, `area`, `port`, `fleet`, `sex`, `from`, `to`, `angler` and
#' `vessel`) are always text.
#'
#' @section Labels:
#' In a column of text, such as the area, survey or gear, labels that differ only in case, spacing
#' or the punctuation between words take their commonest spelling. A message lists the changes.
#' Columns of notes, units and identifiers, such as `comment` and `trip_id`, keep their spellings.
#'
#' Signs count, and so does whatever sets apart two numbers, Roman numerals or codes of one or two
#' letters. So "I-II" is not "III", "4-5" is not "45", and "<32" is not ">32". An accented letter is
#' the same letter whether the file stores it as one character or as two.
#'
#' @section Ages or years across the columns:
#' A table without a `year` column may have years for headers. In `read_at_age()`, a table without
#' an `age` column may have ages for headers, such as "6", "Age 6", "a6", or "F6" and "M6" for the
#' sexes. The result has a row for each cell, with the numbers in the column named by `value`. A
#' column of totals is left out. A table that has an `age` column and years for headers keeps its
#' columns unless you give `value`.
#'
#' A message says when F and M were taken for the sexes. If they stand for fishing and natural
#' mortality, give `sex_codes = FALSE`. A table that has both letters then gets a column `series`.
#'
#' Files in the Lowestoft format of ICES assessments, such as `cn.dat` and `sw.dat`, give `year`,
#' `age` and the values. One with a single value a year has no ages, and is for `read_series()`. A
#' tuning file also gives `fleet`, `effort`, `season_start` and `season_end`. Its values are as
#' written, and are not divided by the effort. The ages `-1 -1` mark an index of biomass, whose rows
#' have a missing `age`. Numbers may have decimal commas.
#'
#' @section Files as people save them:
#' Cells may be set off by commas, semicolons, bars, tabs, runs of tabs or spaces. The readers also
#' allow for byte-order marks, UTF-16, decimal commas, thousands separators, titles above the
#' header, notes below the table, empty rows and columns, and R's row names. Text that is not
#' Unicode is read as Windows-1252, with a message. Of tables side by side, the first is read, with
#' a warning; `range` chooses another.
#'
#' Empty cells, `NA`, `N/A` and dashes are missing numbers. Give any other code as `na`. A number
#' such as -999 that looks like a code is kept, with a warning.
#'
#' A cell that shows a spreadsheet error, such as `#REF!`, is refused with its sheet and row, unless
#' `na` lists it. It is read as missing, with a warning, in a column that `read_lengths()` does not
#' need, in the optional columns of a text file, and where a text file has `#N/A`.
#'
#' A value that can be read in two ways is refused, with its row and the argument that settles it.
#' For example, `1,234` needs `decimal_mark` unless other numbers in the file show the mark. In a
#' file with commas between its cells it is read as 1234, with a message.
#'
#' Without `sheet`, the one worksheet that is in use is read. Charts, dialogs and macros are passed
#' over. So is a hidden sheet beside a visible one, with a message.
#'
#' A file over 250 MB (for a workbook, once unzipped) is refused before it is read.
#' `options(halibut.file_limit_mb = )` changes the limit.
#'
#' @param file The path of a text file, such as CSV, or of an xlsx or xls workbook.
#' @param sheet The name or number of a workbook's sheet, if more than one is in use. The number
#'   counts hidden sheets and charts too.
#' @param decimal_mark `"."` or `","`. By default it is found from the file.
#' @param encoding The code page of a text file without a byte-order mark, from [iconvlist()].
#' @param skip The number of rows above the header, counted from the top of any `range`. By default
#'   the header is found.
#' @param year,age,harvest The names of these columns in the file, if it calls them something else.
#' @param na Codes for missing values, such as `c(-999, "ND")`. A code that is named, as in
#'   `c(length = 0)`, holds only for the column with that header.
#' @param range The cells to read, as a spreadsheet names them: `"B3:F40"`, the columns `"E:G"`,
#'   the rows `"3:40"` or `"Catch!B3:F40"`. It works for text files too.
#' @param value The name to give the values of a table that has ages or years across its columns,
#'   or of a Lowestoft file. `NULL` calls them `value`.
#' @param sex_codes The code for each sex in the file's `sex` column, such as
#'   `c(female = 1, male = 2)`. A code may also be named `unknown`, except in [read_at_age()], and a
#'   name may be repeated. The column comes back in these words, and any other code is refused.
#'   `FALSE` says that the F and M in headers such as "M3" are not sexes.
#' @param date_format How a logbook's dates are written, as in [strptime()], such as `"%m/%d/%Y"`.
#'   The default accepts dates with the year first, Excel's day numbers, or the day and month in the
#'   one order that fits every date.
#' @return A tibble.
#' @seealso [read_lengths()] for port samples, and [write_results()] to write a table.
#' @examples
#' read_series(system.file("extdata", "example_history.csv", package = "halibut"))
#' read_logbook(system.file("extdata", "example_logbook.csv", package = "halibut"))
#'
#' file <- tempfile(fileext = ".txt")
#' writeLines(c("Season    6     7    8+", "2001    5.2   7.9  10.4", "2002    5.1  -999  10.1"),
#'            file)
#' read_at_age(file, year = "Season", na = -999, value = "weight")
#'
#' writeLines(c("sex,age,weight", "1,8,10.4", "2,8,6.1"), file)
#' read_at_age(file, sex_codes = c(female = 1, male = 2))
#' unlink(file)
#' @export
read_series <- function(file, sheet = NULL, decimal_mark = NULL, encoding = NULL, skip = NULL,
                        year = NULL, harvest = NULL, na = NULL, range = NULL, value = NULL,
                        sex_codes = NULL) {
  table <- read_keyed_table(file, list(year = year, harvest = harvest), across = "year", value,
                            sex_codes, sheet, decimal_mark, encoding, skip, na = na, range = range)
  tidy_table(table, "year")
}

#' @rdname read_series
#' @export
read_at_age <- function(file, sheet = NULL, decimal_mark = NULL, encoding = NULL, skip = NULL,
                        age = NULL, year = NULL, na = NULL, range = NULL, value = NULL,
                        sex_codes = NULL) {
  table <- read_keyed_table(file, list(age = age, year = year), across = c("age", "year"), value,
                            sex_codes, sheet, decimal_mark, encoding, skip, na = na, range = range)
  rows <- tidy_table(without_plus_sign(table), "age")
  if (!"sex" %in% names(rows)) return(rows)
  coded <- Filter(is_number_text, unique(rows$sex))
  if (length(coded) > 0) {
    refuse_cell(table, "sex", coded[1], c(i = "Say which code is which sex, as in
                                               {.code sex_codes = c(female = 1, male = 2)}."))
  }
  rows$sex <- check_sex(rows, "file")
  rows
}

#' @rdname read_series
#' @export
read_logbook <- function(file, date_format = NULL, sheet = NULL, decimal_mark = NULL,
                         encoding = NULL, skip = NULL, harvest = NULL, na = NULL, range = NULL) {
  if (!is.null(date_format)) date_format <- check_string(date_format)
  table <- read_keyed_table(file, list(harvest = harvest), across = NULL, NULL, NULL, sheet,
                            decimal_mark, encoding, skip, na = na, range = range)
  rows <- tidy_table(table, "harvest")
  if ("date" %in% names(rows)) rows$date <- date_column(table, "date", date_format)
  rows
}

key_columns <- c("subarea", "area", "port", "fleet", "sex", "from", "to", "angler", "vessel")

read_rows <- function(file, ...) {
  table <- read_text_table(file, ...)
  if (length(table$rows) == 0) abort("{.file {table$file}} has a header but no rows.")
  table
}

# `given` holds the file's header, or NULL, for each column that the user may name. The first is
# required. `...` goes to read_text_table().
read_keyed_table <- function(file, given, across, value, sex_codes, ...) {
  sex_codes <- check_sex_codes(sex_codes)
  required <- names(given)[1]
  if (!is.null(value)) value <- check_string(value)
  given <- Filter(Negate(is.null), given)
  given <- Map(check_string, given, names(given))
  table <- read_rows(file, ..., expected = exact_pattern(given[[required]] %||% required),
                     across = across)
  table <- with_header_keys(table, given)
  table <- without_errors(table, if (table$delimiter == "") names(table$columns) else required)
  if (!is.null(across)) table <- lengthen(table, across, value, !isFALSE(sex_codes))
  keys <- names(table$columns)
  if (!is.null(value) && !value %in% keys) {
    warn("{.arg value} was not used, because {.file {basename(table$file)}} has no ages or years
          across its columns.")
  }
  if (!required %in% keys) refuse_missing_column(table, required)
  # A Lowestoft file has no totals, and its biomass indices rightly have no age.
  if (isTRUE(table$long)) return(with_sex_words(table, sex_codes))
  for (key in intersect(c(keys[1], required, "year", "age", "date", key_columns), keys)) {
    numbers <- key %in% c(required, "year", "age", "date") &&
      (key == required || mean(is_number_text(unique(table$columns[[key]]))) >= 0.5)
    table <- drop_totals(table, key, isTRUE(numbers))
  }
  with_sex_words(drop_blank_rows(table, required, paste("with no", required)), sex_codes)
}

# Names the columns by their keys, and keeps the file's own `headers` for each.
with_header_keys <- function(table, given = list()) {
  headers <- names(table$columns)
  keys <- sub("^sub_area$", "subarea", header_key(headers))
  keys[keys == ""] <- headers[keys == ""]
  # Where only a sign tells two headers apart, as in "<32" and ">32", it stays.
  signed <- keys %in% keys[duplicated(keys)] & grepl("[\\p{Sm}%]|(^| )-[0-9]", headers, perl = TRUE)
  keys[signed] <- gsub(" ", "_", tolower(headers[signed]), fixed = TRUE)
  chosen <- vapply(names(given), function(key) find_column(table, given[[key]], NULL, key), "")
  if (anyDuplicated(chosen)) abort("{.arg {names(given)}} must be different columns.")
  displaced <- keys %in% names(chosen)
  keys[displaced] <- paste0(keys[displaced], "_in_file")
  keys[match(chosen, headers)] <- names(chosen)
  if (anyDuplicated(keys)) {
    abort("{.file {table$file}} has {.field {headers[keys == keys[anyDuplicated(keys)]]}}, columns
           that differ only in case or spacing. Rename one.")
  }
  names(table$columns) <- keys
  table$headers <- stats::setNames(headers, keys)
  table
}

refuse_missing_column <- function(table, required) {
  if (isTRUE(table$long) && required == "age") {
    abort("The Lowestoft file {.file {table$file}} has one value a year and no ages. Read it with
           {.fn read_series}.")
  }
  headers <- unname(table$headers)
  like <- c(year = "year|yr|season", age = "(^|_)age", harvest = "harvest|kept|catch")[[required]]
  likely <- c(headers[grepl(like, header_key(headers))], NA)[1]
  abort(c("{.file {table$file}} has no {.field {required}} column. It has {.field {headers}}.",
          i = if (all(is_number_text(headers))) {
            "These are numbers, so the table may lack a header. Add one."
          } else if (is.na(likely)) {
            "Name the column with {.arg {required}}."
          } else {
            "Name the column with {.arg {required}}, as in {.code {required} = \"{likely}\"}."
          },
          i = "If that row is not the header, give {.arg skip} or {.arg range}."))
}

# A plus group may be written "30+".
without_plus_sign <- function(table) {
  ages <- table$columns[["age"]]
  if (!is.null(ages)) table$columns[["age"]] <- sub("^([0-9]+) ?\\+$", "\\1", ages)
  table
}

tidy_table <- function(table, required) {
  keys <- names(table$columns)
  labels <- keys %in% key_columns
  numbers <- lapply(rlang::set_names(if (isTRUE(table$long)) keys[!labels] else required),
                    number_column, table = table)
  others <- !keys %in% names(numbers)
  rest <- replace(table, "columns", list(table$columns[others]))
  rows <- labelled_columns(rest, (labels | keys == "date")[others])
  rows <- tibble::new_tibble(c(numbers, rows)[keys], nrow = length(table$rows))
  # A stray word among numbers is better named here, with its row, than found later as a type.
  for (name in keys[!labels & keys != "date" & vapply(rows, is.character, NA)]) {
    values <- given_values(table$columns[[name]])
    if (isTRUE(mean(is_number_text(values)) > 0.5) && !holds_codes(name, values)) {
      rows[[name]] <- tryCatch(number_column(table, name), halibut_error = function(error) {
        warn("{.field {name}} stays text.", parent = error)
        rows[[name]]
      })
    }
  }
  doubt_codes(rows, table$file)
  rows
}

# Codes such as "010" and "040/050" name things, and are right as text.
holds_codes <- function(key, values) is_label_header(key) || any(grepl("^0[0-9]+$", values))
