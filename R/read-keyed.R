# The steps shared by the readers of series, at-age tables and logbooks.

key_columns <- c("subarea", "area", "port", "fleet", "sex", "from", "to", "angler", "vessel")

read_rows <- function(file, ...) {
  table <- read_text_table(file, ...)
  if (length(table$rows) == 0) abort("{.file {table$file}} has a header but no rows.")
  table
}

# `given` holds the file's header, or NULL, for each column that the user may name. The first is
# required. `...` goes to read_text_table().
read_keyed_table <- function(file, given, across, value, ...) {
  required <- names(given)[1]
  if (!is.null(value)) value <- check_string(value)
  given <- Filter(Negate(is.null), given)
  given <- Map(check_string, given, names(given))
  table <- read_rows(file, ..., expected = exact_pattern(given[[required]] %||% required),
                     across = across)
  table <- with_header_keys(table, given)
  table <- without_errors(table, if (table$delimiter == "") names(table$columns) else required)
  if (!is.null(across)) table <- lengthen(table, across, value)
  keys <- names(table$columns)
  if (!is.null(value) && !value %in% keys) {
    warn("{.arg value} was not used, because {.file {basename(table$file)}} has no ages or years
          across its columns.")
  }
  if (!required %in% keys) refuse_missing_column(table, required)
  for (key in intersect(c(keys[1], required, "year", "age", "date", key_columns), keys)) {
    numbers <- key %in% c(required, "year", "age", "date") &&
      (key == required || mean(is_number_text(unique(table$columns[[key]]))) >= 0.5)
    table <- drop_totals(table, key, isTRUE(numbers))
  }
  drop_blank_rows(table, required, paste("with no", required))
}

# Names the columns by their keys, and keeps the file's own `headers` for each.
with_header_keys <- function(table, given = list()) {
  headers <- names(table$columns)
  keys <- sub("^sub_area$", "subarea", header_key(headers))
  keys[keys == ""] <- headers[keys == ""]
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
  rows <- convert_columns(table, labels | keys %in% c("date", required))
  rows[[required]] <- number_column(table, required)
  rows[labels] <- lapply(rows[labels], one_spelling)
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
holds_codes <- function(key, values) {
  naming <- paste0("(^|_)(stat_?area|area|code|id|station|region|district|zone|division|stratum|",
                   "licen[cs]e)(_(no|number))?$")
  (grepl(naming, key) && !grepl("(^|_)(swept|per|by)_", key)) ||
    any(grepl("^0[0-9]+$", values))
}
