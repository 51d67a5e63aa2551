# Checks of data frames and their columns.

# Returns a plain data frame. Other columns are let through, except near misses of an absent
# optional one: a misspelt `retention` must not fall back to its default in silence.
check_table <- function(data, required, optional = character(), name = deparse(substitute(data)),
                        allow_empty = FALSE) {
  check_given(data, name)
  if (!is.data.frame(data)) abort("{.arg {name}} must be a data frame, not {describe(data)}.")
  columns <- names(data)
  absent <- setdiff(required, columns)
  if (length(absent) > 0) {
    abort(c("{.arg {name}} lacks the {cli::qty(absent)}column{?s} {.field {absent}}.",
            i = "It has {.field {columns}}."))
  }
  known <- columns %in% c(required, optional)
  repeated <- columns[known & duplicated(columns)]
  if (length(repeated) > 0) abort("{.arg {name}} has the column {.field {repeated[1]}} twice.")
  for (column in columns[!known]) check_spelling(column, setdiff(optional, columns), name)
  for (column in columns[known]) {
    if (!is.atomic(data[[column]]) || NCOL(data[[column]]) != 1) {
      abort("{.arg {name}${column}} must be a plain column, not {describe(data[[column]])}.")
    }
  }
  if (nrow(data) == 0 && !allow_empty) abort("{.arg {name}} has no rows.")
  vctrs::new_data_frame(as.list(data), n = nrow(data))
}

check_spelling <- function(column, candidates, name) {
  # A short name has real words for neighbours, such as gear for year, so only its plural counts.
  plain <- gsub("[. ]", "_", tolower(column))
  distance <- utils::adist(sub("^(.{3,4})s$", "\\1", plain), candidates)[1, ]
  # A name of several words may also have each cut short, as discard_mort has.
  shortened <- grepl("^[a-z]{3,}(_[a-z]{2,})+$", plain) &
    grepl(paste0("^", gsub("_", "[a-z]*_", gsub("[^a-z_]", "", plain)), "[a-z]*$"), candidates)
  letters_of <- function(words) lapply(strsplit(words, ""), sort)
  swapped <- distance == 2 & nchar(candidates) >= 5 & letters_of(candidates) %in% letters_of(plain)
  is_near <- distance <= findInterval(nchar(candidates), c(5, 7))
  meant <- candidates[which(shortened | swapped | is_near)]
  if (length(meant) > 0) {
    abort(c("{.arg {name}} has a column {.field {column}}, which looks like {.field {meant[1]}}.",
            i = "Rename it to {.field {meant[1]}}, or drop it."))
  }
}

# A numeric column; `...` are the bounds of check_numbers().
check_column <- function(data, column, name, ...) {
  unname(check_numbers(data[[column]], paste0(name, "$", column), ..., allow_empty = TRUE,
                       item = "row"))
}

# `rules` is named by column. A rule takes what check_labels() takes, and gives the plain column.
check_columns <- function(data, name, rules) {
  for (column in names(rules)) data[[column]] <- rules[[column]](data, column, name)
  data
}

# The rule for a column of numbers, which takes `default` if it is absent. `...` are the bounds.
bounded <- function(..., default = NULL) {
  function(data, column, name) {
    if (is.null(data[[column]])) default else check_column(data, column, name, ...)
  }
}

up_to <- function(highest, ...) bounded(min = 0, max = highest, ...)

same_rule <- function(columns, rule) stats::setNames(rep(list(rule), length(columns)), columns)

# A column of names, as text. With `known`, each must be one of those.
check_labels <- function(data, column, name, known = NULL) {
  labels <- as.character(data[[column]])
  blank <- which(is.na(labels) | labels == "")
  if (length(blank) > 0) abort("{.arg {name}${column}} is missing (NA or blank) in row {blank[1]}.")
  unknown <- if (!is.null(known)) which(!labels %in% known)
  if (length(unknown) > 0) {
    abort(c("{.arg {name}${column}} has the unknown value {.val {labels[unknown[1]]}} in row
             {unknown[1]}.", i = "Use one of {.val {known}}."))
  }
  labels
}

sexes <- c("female", "male")

# read.csv() turns a column of "F" into FALSE.
check_sex <- function(data, name, known = sexes) {
  if (identical(known, "combined")) {
    if (all(data$sex %in% known)) return(NULL)
    abort(c("{.arg {name}} has a {.field sex} column, but the model has {.arg combined_sexes}.",
            i = "Drop the column, and give one row for the fish of both sexes."))
  }
  spellings <- c(female = "female", f = "female", false = "female", male = "male", m = "male")
  given <- check_labels(data, "sex", name)
  distinct <- unique(given)
  sex <- unname(spellings[tolower(trimws(distinct))])
  data$sex <- ifelse(is.na(sex), distinct, sex)[match(given, distinct)]
  check_labels(data, "sex", name, sexes)
}

describe_keys <- function(keys) {
  paste(names(keys), vapply(keys, as.character, ""), collapse = ", ")
}

check_unique <- function(data, keys, name) {
  keys <- intersect(keys, names(data))
  if (nrow(data) > 1 && length(keys) == 0) {
    abort("{.arg {name}} has {nrow(data)} rows, and no key column to tell them apart.")
  }
  first <- vctrs::vec_duplicate_id(data[keys])
  row <- which(first != seq_along(first))[1]
  if (!is.na(row)) {
    abort(c("{.arg {name}} repeats {describe_keys(data[row, keys, drop = FALSE])}, in rows
             {first[row]} and {row}.", i = "Keep one row for each combination."))
  }
}

# Checks the key columns that `data` has, and puts them in their plain form. `levels` holds the
# values that each key may take.
check_keys <- function(data, name, levels) {
  columns <- names(data)
  if ("sex" %in% columns) data$sex <- check_sex(data, name, levels$sex %||% sexes)
  if ("year" %in% columns) {
    data$year <- check_column(data, "year", name, min = -1e9, max = 1e9, whole = TRUE)
  }
  if ("age" %in% columns) {
    data$age <- check_column(data, "age", name, min = 0, max = 1e6, whole = TRUE)
    outside <- if (!is.null(levels$age)) which(!data$age %in% levels$age)
    if (length(outside) > 0) {
      abort("{.arg {name}$age} is {data$age[outside[1]]} in row {outside[1]}, outside the ages of
             {.arg biology}, {min(levels$age)} to {max(levels$age)}.")
    }
  }
  for (key in intersect(c("area", if ("to" %in% columns) c("from", "to")), columns)) {
    data[[key]] <- check_areas(data, key, name, levels$area)
  }
  if ("fleet" %in% columns) data$fleet <- check_labels(data, "fleet", name, levels$fleet)
  data
}

check_areas <- function(data, column, name, areas) {
  labels <- check_labels(data, column, name)
  unknown <- if (!is.null(areas)) which(!labels %in% areas)
  if (length(unknown) > 0) {
    abort(c("{.arg {name}${column}} has the unknown area {.val {labels[unknown[1]]}} in row
             {unknown[1]}.",
            i = "The areas are the names of the recruitment's {.arg share}: {.val {areas}}."))
  }
  labels
}

# Checks a table and keeps only its `keys` and `values`. A key that the table cannot vary by is
# refused, since dropping it would change what the table says. `values` names the other columns,
# or is a list of their rules for check_columns(). No two rows may be alike in `unique_by`. Make
# that NULL for a table that goes to locate_rows(), which checks it too.
keyed_table <- function(data, name, required, keys, values, levels = NULL, allow_empty = FALSE,
                        unique_by = keys) {
  columns <- c(keys, names(values) %||% values)
  data <- check_table(data, required, setdiff(columns, required), name, allow_empty)
  foreign <- setdiff(intersect(names(data), c("sex", "age", "area", "fleet", "year")), keys)
  if (length(foreign) > 0) {
    abort("{.arg {name}} cannot vary by {.field {foreign[1]}}: drop that column.")
  }
  data <- check_keys(data[intersect(columns, names(data))], name, levels)
  data <- check_columns(data, name, values)
  if (!is.null(unique_by)) check_unique(data, unique_by, name)
  data
}
