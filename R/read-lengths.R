#' Read port samples of fish lengths
#'
#' Reads a CSV, TSV or Excel file with a row for each fish, or for each length with a count.
#'
#' Columns left `NULL` are found from the header, in any letter case:
#'
#' * `length`: the one column whose name has "length" or "len", or is "FL".
#' * `subarea`: "subarea", or else "port", "area name" or "area". A column that is empty in most
#'   rows is passed over. With none of them, every fish is in the subarea `"all"`.
#' * `count`: "count", "n", "n fish", "number", "frequency" or the like. With none, or with
#'   `count = FALSE`, a row is a fish; a warning names any other column that may be a count.
#' * `unit`: from the length's header, such as "length_mm" or "Length (in)". Without one, lengths
#'   that can only be millimetres are read as such, with a message; others are refused.
#'
#' A length outside 10 to 300 cm is an error, as is a sample whose median is outside 30 to 200 cm:
#' the unit is then likely wrong. Rows without a length or a subarea are dropped, with a warning
#' that counts them.
#'
#' @inheritSection read_series Files as people save them
#' @inheritParams read_series
#' @param length,subarea,count The names of these columns in the file.
#' @param unit The unit of the lengths: `"mm"`, `"cm"` or `"in"`.
#' @return A tibble with `subarea`, `length_cm`, `count` and the file's other columns under their
#'   own names, but for a column of ports, which is `port`. A column that stood in for the subarea
#'   is kept too.
#' @examples
#' lengths <- read_lengths(system.file("extdata", "example_port_samples.csv", package = "halibut"))
#' lengths
#' charter_mean_weight(lengths[lengths$Sector == "charter", ])
#' @export
read_lengths <- function(file, length = NULL, subarea = NULL, count = NULL, unit = NULL,
                         sheet = NULL, decimal_mark = NULL, encoding = NULL, skip = NULL) {
  if (!is.null(unit)) unit <- check_choice(check_string(unit), names(cm_per_unit), "unit")
  expected <- if (is.null(length)) length_pattern else exact_pattern(check_string(length))
  table <- read_rows(file, sheet, decimal_mark, encoding, skip, expected)
  length <- find_column(table, length, length_pattern, "length", required = TRUE)
  count <- find_count(table, count)
  subarea <- find_subarea(table, subarea)
  if (anyDuplicated(c(length, count, subarea))) {
    abort("{.arg length}, {.arg subarea} and {.arg count} must be different columns.")
  }
  table <- drop_blank_rows(table, length, "with no length")
  if (!is.null(subarea)) table <- drop_blank_rows(table, subarea, "with no subarea")
  if (!is.null(count)) table <- drop_blank_rows(table, count, "with no count")
  if (!is.null(subarea)) table <- drop_totals(table, subarea)
  size <- NROW(table$rows)
  if (size == 0) abort("{.file {table$file}} has no rows with a length.")
  counts <- if (is.null(count)) rep(1, size) else count_column(table, count)
  found <- list(
    subarea = if (is.null(subarea)) rep("all", size) else one_spelling(text_column(table, subarea)),
    length_cm = length_column(table, length, unit, counts > 0), count = counts
  )
  table$columns[c(length, count, subarea[squeezed_key(subarea) == "subarea"])] <- NULL
  ports <- squeezed_key(names(table$columns)) == "port"
  others <- as.list(convert_columns(table, labels = ports, strict = FALSE))
  if (sum(ports) == 1) {
    others[ports] <- lapply(others[ports], one_spelling)
    names(others)[ports] <- "port"
  }
  clash <- names(others) %in% names(found)
  names(others)[clash] <- paste0(names(others)[clash], "_in_file")
  tibble::new_tibble(c(found, others), nrow = size)
}

length_pattern <- "length|(^|_)(len|lngth|fl)(_|mm$|cm$|$)"

count_pattern <- paste0("^(counts?|n|num|number|freq|frequency|qty|quantity|fish|",
                        "(n|no|num|number|count)_?(of_)?(fish|halibut|obs|sampled|measured)|",
                        "(fish|halibut)_?(count|sampled|measured))$")

find_count <- function(table, given) {
  if (isFALSE(given)) return(NULL)
  found <- find_column(table, given, count_pattern, "count")
  if (is.null(found)) {
    doubt_counts(Filter(function(cells) any(is_number_text(utils::head(cells, 20))), table$columns),
                 "Name that column as `count`, or give `count = FALSE`.")
  }
  # These headers may as well number the fish.
  if (is.null(given) && any(header_key(found) %in% c("num", "number", "fish"))) {
    cells <- table$columns[[found]]
    if (length(cells) > 5 && identical(cells, as.character(seq_along(cells)))) {
      abort(c("{.field {found}} in {.file {table$file}} may count the fish or only number them.",
              i = "Give {.code count = \"{found}\"} or {.code count = FALSE}."))
    }
    inform("Took {.field {found}} for a count of fish. If it is not, give {.code count = FALSE}.")
  }
  found
}

doubt_counts <- function(numeric_columns, remedy) {
  keys <- header_key(names(numeric_columns))
  counting <- grepl("(^|_)(counts?|n|freq|frequency|total|tally|qty|(no|num|number)_of)(_|$)", keys)
  doubted <- names(numeric_columns)[(counting | grepl(count_pattern, keys)) &
                                      !grepl(paste0(length_pattern, "|weight"), keys)]
  if (length(doubted) > 0) {
    warn(c("Each row was taken for one fish, though {.field {doubted}} may count them.",
           i = "{remedy}"))
  }
}

squeezed_key <- function(header) gsub("_", "", header_key(header), fixed = TRUE)

exact_pattern <- function(header) {
  paste0("^", paste(strsplit(squeezed_key(header), "")[[1]], collapse = "_?"), "$")
}

# The header that the argument names, or else the one that matches `pattern`; NULL if none does.
find_column <- function(table, given, pattern, argument, required = FALSE) {
  headers <- names(table$columns)
  if (!is.null(given)) {
    given <- check_string(given, argument)
    if (given %in% headers) return(given)
    pattern <- exact_pattern(given)
  }
  found <- headers[grepl(pattern, header_key(headers))]
  if (length(found) > 1) {
    abort(c("{.file {table$file}} has {length(found)} {argument} columns: {.field {found}}.",
            i = "Choose one with {.arg {argument}}."))
  }
  if (length(found) == 0 && (required || !is.null(given))) {
    abort(c("{.file {table$file}} has no {.field {given %||% argument}} column.",
            i = "Give one of {.field {headers}} as {.arg {argument}}."))
  }
  if (length(found) == 1) found
}

find_subarea <- function(table, given) {
  if (!is.null(given)) return(find_column(table, given, NULL, "subarea"))
  sparse <- NULL
  for (pattern in c("^sub_?area(_?name)?$", "^port(_?name)?$", "^area_?name$", "^area$")) {
    found <- find_column(table, NULL, pattern, "subarea")
    if (is.null(found)) next
    if (mean(table$columns[[found]] %in% c(NA, missing_marks)) > 0.5) {
      sparse <- c(sparse, found)
      next
    }
    if (!startsWith(pattern, "^sub")) {
      inform(c("Took the subarea from {.field {found}}. Give {.arg subarea} to choose.",
               i = if (!is.null(sparse)) "{.field {sparse}} {?is/are} mostly empty."))
    }
    return(found)
  }
  if (!is.null(sparse)) {
    abort("{.field {sparse[1]}} is mostly empty in {.file {table$file}}. Name the column to use as
           {.arg subarea}.")
  }
  inform("Found no subarea column, so all fish are in {.val all}. Name one with {.arg subarea}.")
  NULL
}

drop_blank_rows <- function(table, name, reason) {
  drop_rows(table, table$columns[[name]] %in% c(NA, missing_marks), reason)
}

count_column <- function(table, name) {
  counts <- number_column(table, name)
  bad <- which(!is.finite(counts) | counts < 0)
  if (length(bad) > 0) {
    refuse_cell(table, name, table$columns[[name]][bad[1]], c(i = "A count is 0 or more."))
  }
  counts
}

header_unit <- function(header) {
  patterns <- c(mm = "(_|length|len|fl)(mm|millimet(er|re)s?)(_|$)",
                cm = "(_|length|len|fl)(cm|centimet(er|re)s?)(_|$)",
                `in` = "(_|length|len|fl)(in$|inch(es)?(_|$))")
  found <- names(patterns)[vapply(patterns, grepl, NA, paste0("_", header_key(header)))]
  if (length(found) == 1) found
}

# `measured` marks the rows that have fish: a table of frequencies may list empty classes.
length_column <- function(table, name, unit, measured) {
  headed <- header_unit(name)
  if (!is.null(unit) && !is.null(headed) && unit != headed) {
    warn("{.arg unit} is {.val {unit}}, but the header {.field {name}} says {.val {headed}}.")
  }
  unit <- unit %||% headed
  inside <- function(cm) cm >= plausible_cm[1] & cm <= plausible_cm[2] & !is.na(cm)
  values <- number_column(table, name, function(numbers) {
    any(vapply(cm_per_unit[unit %||% TRUE], function(cm) all(inside(numbers * cm)), NA))
  })
  middle <- stats::median(values[measured], na.rm = TRUE)
  if (is.null(unit)) {
    if (!isTRUE(middle > plausible_cm[2])) {
      abort(c("The column {.field {name}} of {.file {table$file}} has no unit in its header.",
              i = "Give {.arg unit}: {.val mm}, {.val cm} or {.val in}. The median is {middle}."))
    }
    unit <- "mm"
    inform("Read {.field {name}} in mm, the only {.arg unit} that suits its median of {middle}.")
  }
  # Dividing gives the double nearest to the length in cm; multiplying by 0.1 need not.
  length_cm <- if (unit == "mm") values / 10 else values * cm_per_unit[[unit]]
  absurd <- which(measured & !inside(length_cm))
  if (length(absurd) > 0) {
    refuse_cell(table, name, table$columns[[name]][absurd[1]],
                c(x = "No halibut is that long in {unit}; {length(absurd)} length{?s} {?is/are}
                       outside {plausible_cm[1]} to {plausible_cm[2]} cm.",
                  i = "Check {.arg unit}, or correct or empty those cells."))
  }
  if (isTRUE(middle * cm_per_unit[[unit]] < 30 || middle * cm_per_unit[[unit]] > 200)) {
    abort(c("The median of {.field {name}} in {.file {table$file}} is {middle} {unit}, which is
             absurd for a sample of halibut.", i = "Check {.arg unit}."))
  }
  length_cm
}
