# Tables with ages, years or lengths across the columns, turned into a row for each cell.

# The groups are the sex and the number. A length also has the end of its class.
across_patterns <- c(
  age = paste0("^(?:(f|m|female|male)_?)?(?:x|a|n|p|w|wt|weight|sel|mat|(?:[a-z]+_)*?ages?)?_?",
               "([0-9]{1,3})(?:_?(?:plus|p|yrs?|years?))?$"),
  year = "^()(?:x|y|yr|year)?_?((?:1[89]|2[0-2])[0-9]{2})$",
  length = paste0("^(?:(f|m|female|male)[_.]?)?(?:(?:x|l|fl|len|length|mm|cm|in)[_.]?)*",
                  "[<>\u2264\u2265]?=?([0-9]+(?:[.][0-9]+)?)",
                  "(?:(?:-<?|to)([0-9]+(?:[.][0-9]+)?))?",
                  "[+]?[_(]?(?:mm|cm|in|inch|inches)?[)]?[+]?$")
)

# Which headers are an age ("6", "Age 6", "a6", "F6", "30+"), a year ("2001", "X2001") or a length
# ("72.5", "L70", "70-74 cm").
is_across <- function(headers, key) {
  grepl(across_patterns[[key]], across_key(headers, key), perl = TRUE) &
    (key == "length" | !grepl("^[-.,]|[<\u2264]", headers))
}

across_part <- function(headers, key, group) {
  sub(across_patterns[[key]], group, across_key(headers, key), perl = TRUE)
}

across_key <- function(headers, key) {
  if (key != "length") return(header_key(sub("^([0-9]+)[.,]0+$", "\\1", headers)))
  # No fish is 1.005 long in any unit, so the comma in "1,005" sets off thousands.
  key <- gsub("(?<![0-9])[12]\\K,(?=[0-9]{3}(?![0-9]))", "", caseless_key(headers), perl = TRUE)
  gsub("\\p{Pd}", "-", chartr(",", ".", key), perl = TRUE)
}

# Whether a row of cells reads as a header with one of `keys` across it. Unlike a row of data, it
# has no other numbers, and its ages or years are in order.
is_across_header <- function(cells, keys) {
  cells <- cells[!is.na(cells)]
  any(vapply(keys, function(key) {
    across <- is_across(cells, key)
    if (!any(diff(which(across)) == 1) || any(is_number_text(cells[!across]))) return(FALSE)
    if (key == "length") return(TRUE)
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
# `keys` are those that the reader takes, the required one first. Unless `sexed`, an F or M before
# an age is not a sex.
lengthen <- function(table, keys, value, sexed = TRUE) {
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
  check_across(table, headers[!across], key)
  totals <- !across & (is_total(headers) | names(table$columns) %in% c("mean", "average", "all"))
  if (value %in% c(key, names(table$columns)[!across & !totals])) refuse_value_name(table, value)
  labels <- across_letters(table, headers[across], key, sexed)
  labels[[key]] <- across_part(headers[across], key, "\\2")
  if (anyDuplicated(vctrs::new_data_frame(labels))) {
    abort("{.file {table$file}} has two columns for one {key}. Choose a block with {.arg range}.")
  }
  inform(c("Read the columns {.field {headers[across][1]}} to {.field {rev(headers[across])[1]}} as
            {key}s. Their cells are in the column {.field {value}}.",
           i = if (!is.null(labels$sex)) "Took F for females and M for males. If the letters mean
                                          something else, such as fishing or natural mortality,
                                          give {.code sex_codes = FALSE}.",
           i = if (any(totals)) "Left out {.field {headers[totals]}}."))
  stacked <- names(table$columns)[across]
  table$columns[totals] <- NULL
  for (name in setdiff(names(table$columns), stacked)) table <- drop_totals(table, name)
  stack_columns(table, stacked, labels, value)
}

# `others` are the headers that are not across.
check_across <- function(table, others, key) {
  odd <- others[grepl("^[-<>=. ]*[0-9]|[<\u2264]=? ?[0-9]+$", others)]
  if (length(odd) > 0) {
    abort(c("{.file {table$file}} has {key}s across its columns, but {.field {odd[1]}} is not one
             {key}.", i = "Rename that column, or leave it out with {.arg range}."))
  }
}

# The F or M that starts each header, as a list with a column of sexes. Letters that are not sexes
# give a column `series` where both occur.
across_letters <- function(table, headers, key, sexed) {
  marks <- across_part(headers, key, "\\1")
  if (all(marks == "")) return(list())
  if (sexed && is.na(sex_header(names(table$columns)))) {
    return(list(sex = unname(c(f = "female", m = "male")[substr(marks, 1, 1)])))
  }
  if (length(unique(marks)) == 1) return(list())
  if ("series" %in% names(table$columns)) {
    abort("{.file {table$file}} has F and M in its headers, and a column {.field series} too. Choose
           one block of columns with {.arg range}.")
  }
  list(series = toupper(marks))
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
