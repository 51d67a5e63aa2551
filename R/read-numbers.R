# Columns of text to numbers, logicals and dates.

missing_marks <- c("NA", "N/A", "n/a", "na", "#N/A", "NULL", "null", "-", ".", "\u2013", "\u2014")

# Whether each text is a number under this decimal mark. Thousands may be set off by the other
# mark, a space or an apostrophe.
fits_mark <- function(text, mark) {
  grouping <- paste0("[", setdiff(c(".", ","), mark), "\\h'\u2019]")
  whole <- paste0("(?:[0-9]+|[1-9][0-9]{0,2}(", grouping, ")[0-9]{3}(?:\\1[0-9]{3})*)")
  digits <- sprintf("(?:%1$s(?:[%2$s][0-9]*)?|[%2$s][0-9]+)(?:[eE][-+]?[0-9]+)?", whole, mark)
  grepl(paste0("^[-+\u2212]?(?:", digits, "|Inf|NaN)$"), text, perl = TRUE)
}

is_number_text <- function(text) fits_mark(text, ".") | fits_mark(text, ",")

parse_numbers <- function(text, mark) {
  by_value(text, function(values) {
    values[values %in% missing_marks] <- NA
    values <- gsub(paste0("[", setdiff(c(".", ","), mark), "\\h'\u2019]"), "", values, perl = TRUE)
    core_parse_numbers(sub("\u2212", "-", sub(",", ".", values, fixed = TRUE), fixed = TRUE))
  })
}

given_values <- function(column) setdiff(column, c(NA, missing_marks))

# The decimal marks under which all the values are numbers.
fitting_marks <- function(values) {
  fits <- function(mark, values) all(fits_mark(values, mark))
  Filter(function(mark) fits(mark, utils::head(values, 20)) && fits(mark, values), c(".", ","))
}

# The mark that the file's unambiguous columns agree on, or NULL.
shown_decimal_mark <- function(columns) {
  marks <- lapply(columns, function(column) {
    fitting_marks(given_values(column[grepl("[.,]", column, perl = TRUE)]))
  })
  shown <- unique(unlist(marks[lengths(marks) == 1]))
  if (length(shown) == 1) shown
}

# The marks that a column may be using: none if it is text, both if that cannot be told.
possible_marks <- function(table, values) {
  marks <- fitting_marks(values)
  if (!is.null(table$stated_mark)) {
    # A workbook's numeric cells come with a point, whatever its text cells have.
    return(if (table$delimiter == "" && !any(grepl(",", values)) && length(marks) > 0) {
      marks[1]
    } else {
      intersect(marks, table$stated_mark)
    })
  }
  if (length(marks) < 2) return(marks)
  if (!any(grepl(",", values, fixed = TRUE))) {
    european <- table$delimiter == ";" ||
      (identical(table$shown_mark, ",") && !table$delimiter %in% c(",", ""))
    if (!european || !any(grepl(".", values, fixed = TRUE))) return(".")
  }
  # Between commas, another column's "1,2" is as likely a list as a decimal.
  if (table$delimiter == "," && identical(table$shown_mark, ",")) return(marks)
  table$shown_mark %||% marks
}

# A column that must be numbers. `plausible` may settle "1,234" by rejecting one of its readings.
number_column <- function(table, name, plausible = function(numbers) TRUE) {
  column <- table$columns[[name]]
  values <- given_values(column)
  marks <- possible_marks(table, values)
  if (length(marks) == 0) {
    mark <- table$stated_mark %||% if (sum(fits_mark(values, ",")) > sum(fits_mark(values, "."))) {
      ","
    } else {
      "."
    }
    refuse_cell(table, name, values[!fits_mark(values, mark)][1],
                c(i = "That is not a number with {.arg decimal_mark} {.val {mark}}. Correct the
                       cell or empty it.",
                  i = if (!isTRUE(table$model)) "Give a code for a missing value as {.arg na}, or
                                                 leave rows out with {.arg range}."))
  }
  if (length(marks) == 2) {
    marks <- Filter(function(mark) plausible(parse_numbers(values, mark)), marks)
  }
  if (length(marks) == 2 && commas_group_thousands(table)) {
    marks <- "."
    inform(c("Read the commas in {.field {name}} as setting off thousands, as in
              {.val {grep(',', values, value = TRUE)[1]}}.",
             i = "If they mark decimals, give {.code decimal_mark = \",\"}."))
  }
  if (length(marks) != 1) {
    refuse_cell(table, name, grep("[.,]", values, value = TRUE)[1],
                c(x = "It is ambiguous: the mark may set off thousands or decimals.",
                  i = "Give {.code decimal_mark = \".\"} or {.code decimal_mark = \",\"}."))
  }
  parse_numbers(column, marks)
}

# Those who write decimal commas seldom put commas between cells too, and then some number shows it.
commas_group_thousands <- function(table) {
  table$delimiter == "," && !any(vapply(table$columns, function(column) {
    values <- unique(column[grepl(",", column, fixed = TRUE)])
    any(fits_mark(values, ",") & !fits_mark(values, "."))
  }, NA))
}

refuse_cell <- function(table, name, value, advice, .envir = parent.frame()) {
  cell <- rlang::env(.envir, bad_row = table$rows[match(value, table$columns[[name]])],
                     bad_place = table_place(table), bad_name = name,
                     bad_value = strtrim(value, 60))
  abort(c("Row {bad_row} of {bad_place} has {.val {bad_value}} in the column
           {.field {bad_name}}.", advice), .envir = cell)
}

text_column <- function(table, name) {
  by_value(table$columns[[name]], function(values) {
    values[values %in% "NA"] <- NA
    if (table$delimiter == "") values else unescape_formulas(values)
  })
}

# Unless `strict`, a column whose decimal mark cannot be told stays text.
convert_column <- function(table, name, strict = TRUE) {
  column <- table$columns[[name]]
  values <- given_values(column)
  if (length(values) == 0 && !all(column %in% c(NA, "NA"))) return(text_column(table, name))
  marks <- possible_marks(table, values)
  if (length(marks) == 1) return(parse_numbers(column, marks))
  if (length(marks) == 2 && strict) return(number_column(table, name))
  if (all(toupper(values) %in% c("TRUE", "FALSE"))) return(as.logical(toupper(column)))
  if (all(grepl("^[0-9]{4}-[0-9]{2}-[0-9]{2}$", values)) && !anyNA(as.Date(values, "%F"))) {
    return(by_value(column, as.Date, "%F"))
  }
  text_column(table, name)
}

convert_columns <- function(table, labels = FALSE, strict = TRUE) {
  headers <- names(table$columns)
  columns <- Map(function(name, label) {
    if (label) text_column(table, name) else convert_column(table, name, strict)
  }, headers, rep_len(labels, length(headers)))
  tibble::new_tibble(stats::setNames(columns, headers), nrow = length(table$rows))
}
