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

flag_words <- c(true = TRUE, t = TRUE, yes = TRUE, y = TRUE, "1" = TRUE,
                false = FALSE, f = FALSE, no = FALSE, n = FALSE, "0" = FALSE)

flag_column <- function(table, name) {
  cells <- table$columns[[name]]
  flags <- unname(flag_words[tolower(cells)])
  unknown <- cells[is.na(flags) & !cells %in% c(NA, "NA")]
  if (length(unknown) > 0) {
    refuse_cell(table, name, unknown[1], c(i = "Write TRUE or FALSE, yes or no, or 1 or 0."))
  }
  flags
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

as_iso_date <- function(text) {
  dated <- grepl("^[0-9]{4}[-/][0-9]{1,2}[-/][0-9]{1,2}($|[ T])", text)
  as.Date(ifelse(dated, chartr("/", "-", text), NA_character_), "%Y-%m-%d")
}

date_column <- function(table, name, date_format) {
  text <- table$columns[[name]]
  values <- given_values(text)
  dates <- as_iso_date(values)
  if (!is.null(date_format)) {
    stated <- dates_in_format(values, date_format)
    dates[!is.na(stated)] <- stated[!is.na(stated)]
  } else if (anyNA(dates)) {
    # A separator, but not the space before a time of day.
    slashed <- gsub("[-.]|,? (?![0-9]+:|[AaPp][Mm]$|UTC)", "/", values, perl = TRUE)
    compact <- if (all(nchar(values) == 8)) "%Y%m%d"
    orders <- lapply(c("%m/%d/%Y", "%d/%m/%Y", "%d/%b/%Y", "%b/%d/%Y", compact), dates_in_format,
                     values = slashed)
    orders <- Filter(Negate(anyNA), unique(orders))
    if (length(orders) == 1) dates <- orders[[1]]
  }
  # Day numbers among dates in words come from a spreadsheet that converted only some cells, and it
  # may have swapped their day and month.
  serial <- is.na(dates) & grepl("^[2-6][0-9]{4}([.,][0-9]+)?$", values)
  if (any(serial) && all(serial | !is.na(as_iso_date(values)))) {
    dates[serial] <- as.Date("1899-12-30") + as.double(substr(values[serial], 1, 5))
    inform(c("Read {.field {name}} as Excel's day numbers, so {values[serial][1]} is
              {format(dates[serial][1])}.",
             i = "If the workbook counted from 1904, as old Macs did, add 1462 days."))
  }
  bad <- is.na(dates) | dates < as.Date("1800-01-01")
  if (any(bad)) {
    refuse_cell(table, name, values[bad][1], c(i = if (serial[bad][1]) {
      "That is an Excel day number among dates in text. Format the whole column as dates."
    } else {
      "Say how dates are written with {.arg date_format}, such as {.val %m/%d/%Y}, or
       {.val %m/%d/%y} if any year has two digits. Or correct the cell."
    }))
  }
  dates[match(text, values)]
}

# strptime() ignores what follows its format, so "%y" would read 2020 from "2011". Here only a time
# of day may follow, and "%y" also takes a year written in full.
dates_in_format <- function(values, format) {
  whole <- function(text, format) {
    dates <- as.Date(sprintf("%s\001", strtrim(text, 200)), paste0(format, "\001"))
    replace(dates, which(dates < as.Date("1800-01-01")), NA)
  }
  untimed <- sub("[ T]+[0-9]{1,2}:[0-9]{2}[0-9:.]* ?([AaPp][Mm]|Z|UTC)?$", "", values)
  dates <- rep(as.Date(NA), length(values))
  if (nchar(format) > 100) abort("{.arg date_format} is too long to be a format for dates.")
  for (each in unique(c(format, gsub("%y", "%Y", sub("%D", "%m/%d/%y", format), fixed = TRUE)))) {
    for (text in list(values, untimed)) {
      if (anyNA(dates)) dates[is.na(dates)] <- whole(text[is.na(dates)], each)
    }
  }
  dates
}
