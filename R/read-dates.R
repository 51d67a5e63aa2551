# A column of text to dates.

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
