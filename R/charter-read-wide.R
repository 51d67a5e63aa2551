# Length frequencies with a column for each length class, and a row for each sample.

# As read_lengths() returns it.
wide_length_sample <- function(table, subarea, unit, sex_codes) {
  if (!is.null(table$row_names) && looks_like_years(table$row_names)) {
    table$columns <- c(list(year = table$row_names), table$columns[names(table$columns) != "year"])
  }
  headers <- names(table$columns)
  across <- is_across(headers, "length")
  if (!any(across)) {
    abort(c("{.arg lengths_across} is TRUE, but no header of {.file {table$file}} is a length, such
             as {.val 70}, {.val L70} or {.val {'70-74 cm'}}. It has {.field {headers}}.",
            i = "If that row is not the header, give {.arg skip} or {.arg range}."))
  }
  check_across(table, headers[!across], "length")
  classes <- headers[across]
  totals <- headers[!across & is_total(headers)]
  table$columns[totals] <- NULL
  labels <- replace(table, "columns", list(table$columns[setdiff(headers, c(classes, totals))]))
  check_classes(labels, classes)
  subarea <- find_subarea(labels, subarea)
  for (name in names(labels$columns)) {
    table <- drop_totals(table, name, numbers = looks_like_years(table$columns[[name]]))
  }
  table <- without_errors(table, c(classes, subarea))
  if (!is.null(subarea)) table <- drop_blank_rows(table, subarea, "with no subarea")
  table <- stack_classes(with_sex_words(table, sex_codes), classes, totals, !isFALSE(sex_codes))
  length_sample(table, "length", subarea, "count", classes_unit(classes, unit, table$file))
}

# Headers that would lose fish or give them wrong lengths. `labels` has the table's other columns.
check_classes <- function(labels, classes) {
  for (name in utils::head(names(labels$columns), 1)) {
    cells <- labels$columns[[name]]
    again <- cells[caseless_key(cells) %in% caseless_key(name)]
    if (length(again) > 0) {
      refuse_cell(labels, name, again[1], c(i = "That is a second header, with other lengths. Read
                                                 each table with its own {.arg range}."))
    }
  }
  ends <- utils::strcapture("^X([0-9]+)[.]([0-9]+)$", classes, data.frame(lower = 0, upper = 0))
  if (mean(ends$upper > ends$lower & !is.na(ends$lower)) > 0.5) {
    abort(c("{.file {labels$file}} has headers such as {.field {classes[!is.na(ends$lower)][1]}},
             which is how R rewrites a class with two ends.",
            i = "Head each column with its length or its class, such as {.val 90-99}."))
  }
  numbered <- grep("(?<!\\p{N})\\p{N}{2,4}(?!\\p{N})", names(labels$columns), perl = TRUE)
  unread <- Filter(function(cells) any(numbers_in(cells) > 0, na.rm = TRUE),
                   labels$columns[numbered])
  if (length(unread) > 0) {
    warn(c("{.field {names(unread)}} {?is/are} not read as {?a length/lengths}, so any fish there
            are not counted.",
           i = "To count them, give a header such as {.val 90} or {.val 90+}."))
  }
}

# A row for each sample and class, with its `length` and `count`. An empty cell is no fish.
stack_classes <- function(table, classes, totals, sexed) {
  labels <- across_letters(table, classes, "length", sexed)
  lower <- as.double(across_part(classes, "length", "\\2"))
  upper <- as.double(across_part(classes, "length", "\\3"))
  middles <- ifelse(is.na(upper), lower, (lower + upper) / 2)
  labels$length <- class_text(middles, table)
  open <- grepl("^[^0-9]*[<>\u2264\u2265]|[+]", classes)
  if (anyDuplicated(vctrs::new_data_frame(c(labels, list(open = open))))) {
    abort("{.file {table$file}} has two columns for one length. Choose a block with {.arg range}.")
  }
  counts <- each_message_once(lapply(rlang::set_names(classes), function(name) {
    table$columns[[name]][table$columns[[name]] %in% c(NA, missing_marks)] <- "0"
    count_column(table, name)
  }))
  inform(c("Read the columns {.field {classes[1]}} to {.field {rev(classes)[1]}} as lengths, and
            their cells as counts of fish.",
           i = if (!all(is.na(upper))) "A class with two ends has the length midway between them.",
           i = if (!is.null(labels$sex)) "Took F for females and M for males. If the letters mean
                                          something else, give {.code sex_codes = FALSE}.",
           i = if (length(totals) > 0) "Left out {.field {totals}}."))
  doubt_classes(counts, open)
  table$columns[classes] <- lapply(counts, class_text, table)
  clash <- names(table$columns) %in% c("length", "count")
  names(table$columns)[clash] <- paste0(names(table$columns)[clash], "_in_file")
  stack_columns(table, classes, labels, "count")
}

# Numbers as cells of `table`. With an exponent, a mark cannot be taken to set off thousands.
class_text <- function(numbers, table) {
  text <- sub("([.][0-9]{3})$", "\\1e0", exact_text(numbers))
  chartr(".", table$stated_mark %||% ".", text)
}

# `counts` has a vector for each class. `open` marks the classes that have one end, such as "150+".
doubt_classes <- function(counts, open) {
  filled <- names(counts)[open & vapply(counts, sum, 0) > 0]
  if (length(filled) > 0) {
    warn(c("The fish in {.field {filled}} were given the length in the header, which is only a bound
            on theirs.", i = "Head such a column with the mean length of its fish."))
  }
  sums <- Reduce(`+`, counts)
  sums <- sums[sums > 0]
  whole <- all(abs(sums - 1) < 0.03) || all(abs(sums - 100) < 3)
  if (whole && any(unlist(counts) %% 1 != 0)) {
    warn(c("Each row adds up to a whole, so the counts are proportions. Samples that are pooled then
            weigh alike, and standard errors are wrong.",
           i = "Scale {.field count} to the fish measured."))
  }
}

# The unit that is given, or else the one in the headers. NULL if there is neither.
classes_unit <- function(classes, unit, file) {
  headed <- unique(unlist(lapply(gsub("[0-9]+|[.,+]", " ", classes), header_unit)))
  if (length(headed) > 1) {
    abort("{.file {file}} has lengths in {.val {headed}}. Choose one block with {.arg range}.")
  }
  if (!is.null(unit) && !is.null(headed) && unit != headed) {
    warn("{.arg unit} is {.val {unit}}, but the headers say {.val {headed}}.")
  }
  unit %||% headed
}
