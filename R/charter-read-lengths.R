# Reading port samples of lengths.

#' Read port samples of fish lengths
#'
#' Reads a text or Excel file that has a row for each fish, a row for each length with a count of
#' fish, or a column for each length.
#'
#' Columns left `NULL` are found from the header, in any letter case:
#'
#' * `length` is the column of numbers whose name has "length" or "len", or is "FL". Several such
#'   columns are accepted if they give the same lengths, as in millimetres and centimetres.
#' * `subarea` is the column "subarea", or else "port", "area name" or "area". A column that is
#'   mostly empty is passed over. A "site" column is taken in place of such a column, or of an
#'   "area" of codes that vary within a site. Without any of them, every fish is in the subarea
#'   `"all"`.
#' * `count` is the column "count", "n", "n fish", "number", "frequency" or the like. Without one,
#'   or with `count = FALSE`, each row is one fish. A warning names any other column that may hold
#'   counts.
#' * `unit` comes from the header of the lengths, such as "length_mm" or "Length (in)". Without
#'   one, lengths that can only be millimetres are read as such, and others are refused.
#'
#' Evenly spaced lengths beside several columns of numbers are read as a table of frequencies, with
#' a column for each subarea, year, sex or sector. A column of proportions is taken for the counts,
#' with a warning, because standard errors need the number of fish that were measured.
#'
#' With `lengths_across = TRUE`, each row is a sample and its cells count the fish of each length.
#' The headers may be written as "70", "72.5", "L70" or "70 cm", and "F70" and "M70" are the sexes.
#' A class such as "70-74" has the length midway between its ends. The fish in an open class, such
#' as "150+", get that length, with a warning. An empty cell is no fish, and totals are left out.
#' Other columns are kept but not counted. A warning names any that may be a class, such as "U70".
#'
#' A length under 10 cm or over 300 cm is an error, and so is a median under 30 cm or over 200 cm,
#' because the unit is then likely wrong. Rows of totals, rows without a length or a subarea, and
#' lengths of 0 or less are dropped with a warning that counts them.
#'
#' @inheritSection read_series Labels
#' @inheritSection read_series Files as people save them
#' @inheritParams read_series
#' @param length,subarea,count The names of these columns in the file. `count` may name several
#'   columns of a table of frequencies.
#' @param unit The unit of the lengths: `"mm"`, `"cm"` or `"in"`.
#' @param lengths_across Whether the lengths run across the columns, as their headers.
#' @return A tibble with `subarea`, `length_cm` and `count`. The file's other columns follow under
#'   their own names, except that a column of ports is called `port`. A column that stood in for
#'   the subarea is kept too.
#' @examples
#' lengths <- read_lengths(system.file("extdata", "example_port_samples.csv", package = "halibut"))
#' lengths
#' charter_mean_weight(lengths[lengths$Sector == "charter", ])
#'
#' file <- tempfile(fileext = ".csv")
#' writeLines(c("subarea,sex,70,80,90", "Sitka,1,4,9,6", "Sitka,2,7,3,"), file)
#' read_lengths(file, unit = "cm", lengths_across = TRUE, sex_codes = c(female = 1, male = 2))
#' unlink(file)
#' @export
read_lengths <- function(file, length = NULL, subarea = NULL, count = NULL, unit = NULL,
                         sheet = NULL, decimal_mark = NULL, encoding = NULL, skip = NULL,
                         na = NULL, range = NULL, lengths_across = FALSE, sex_codes = NULL) {
  if (!is.null(unit)) unit <- check_choice(check_string(unit), names(cm_per_unit), "unit")
  sex_codes <- check_sex_codes(sex_codes)
  if (check_flag(lengths_across)) {
    if (!is.null(length) || !is.null(count)) {
      abort("With {.arg lengths_across}, the headers are the lengths and the cells are the counts.
             Leave out {.arg length} and {.arg count}.")
    }
    table <- read_rows(file, sheet, decimal_mark, encoding, skip, NULL, na, range, "length")
    return(wide_length_sample(table, subarea, unit, sex_codes))
  }
  expected <- if (is.null(length)) length_pattern else exact_pattern(check_string(length))
  table <- read_rows(file, sheet, decimal_mark, encoding, skip, expected, na, range)
  measure <- find_length(table, length, unit)
  length <- measure$header
  subarea <- find_subarea(table, subarea)
  for (name in c(subarea, length)) table <- drop_totals(table, name, numbers = name == length)
  count <- find_count(table, count, length, subarea)
  if (anyDuplicated(c(length, count, subarea))) {
    abort("{.arg length}, {.arg subarea} and {.arg count} must be different columns.")
  }
  table <- without_errors(table, c(length, count, subarea))
  table <- drop_blank_rows(table, length, "with no length")
  if (!is.null(subarea)) table <- drop_blank_rows(table, subarea, "with no subarea")
  if (NROW(count) > 1) {
    key <- across_name(count)
    if (key == "subarea" && !is.null(subarea)) key <- "group"
    table <- stack_counts(table, count, key)
    if (key == "subarea") subarea <- key
    count <- "count"
  }
  if (!is.null(count)) table <- drop_blank_rows(table, count, "with no count")
  length_sample(with_sex_words(table, sex_codes), length, subarea, count, measure$unit)
}

# `length`, `subarea` and `count` are headers; the last two may be NULL.
length_sample <- function(table, length, subarea, count, unit) {
  if (is.null(subarea)) {
    site <- names(table$columns)[header_key(names(table$columns)) %in% c("site", "site_name")]
    inform(c("Found no subarea column, so all fish are in {.val all}.
              Name one with {.arg subarea}.",
             i = if (length(site) > 0) "For a sample from each site, give
                                        {.code subarea = \"{site[1]}\"}."))
  }
  all_counts <- if (is.null(count)) rep(1, NROW(table$rows)) else count_column(table, count)
  unmeasured <- all_counts > 0 & is_unmeasured(table$columns[[length]])
  table <- drop_rows(table, unmeasured, "with a length of 0 or less")
  counts <- all_counts[!unmeasured]
  size <- NROW(table$rows)
  if (size == 0) abort("{.file {table$file}} has no rows with a length.")
  places <- if (is.null(subarea)) "all" else respelt(text_column(table, subarea), subarea)
  found <- list(subarea = rep_len(places, size),
                length_cm = length_column(table, length, unit, counts > 0), count = counts)
  table$columns[c(length, count, subarea[squeezed_key(subarea) == "subarea"])] <- NULL
  ports <- squeezed_key(names(table$columns)) == "port"
  # The spellings of a column that stood in for the subarea have been reported.
  table$columns[intersect(subarea, names(table$columns))] <- list(places)
  others <- as.list(labelled_columns(table, ports, strict = FALSE))
  if (sum(ports) == 1) names(others)[ports] <- "port"
  doubt_codes(others, table$file)
  clash <- names(others) %in% names(found)
  names(others)[clash] <- paste0(names(others)[clash], "_in_file")
  tibble::new_tibble(c(found, others), nrow = size)
}

find_subarea <- function(table, given) {
  if (!is.null(given)) return(find_column(table, given, NULL, "subarea"))
  sparse <- NULL
  patterns <- c("^sub_?area(_?name)?$", "^port(_?name)?$", "^area_?name$", "^area$")
  for (pattern in append(patterns, site_pattern(table), after = 3)) {
    found <- find_column(table, NULL, pattern, "subarea")
    if (is.null(found)) next
    # Sites only stand in for a column that cannot serve. Otherwise their fish are one sample.
    has_area <- "area" %in% header_key(names(table$columns))
    if (startsWith(pattern, "^site") && is.null(sparse) && !has_area) next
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
  NULL
}

# The pattern for a column of named sites, unless an "area" column says more. Areas that are only
# numbers, or codes that vary within a site, are fishing grounds whose codes each port reuses. The
# IPHC's areas are not, and nor are codes that sort the sites into groups.
site_pattern <- function(table) {
  keys <- header_key(names(table$columns))
  sites <- table$columns[keys %in% c("site", "site_name")]
  if (length(sites) != 1 || all(is_number_text(given_values(sites[[1]])))) return(NULL)
  areas <- table$columns[keys == "area"]
  if (length(areas) == 1) {
    codes <- given_values(areas[[1]])
    pairs <- vctrs::vec_unique(vctrs::data_frame(site = sites[[1]], area = areas[[1]]))
    groups_sites <- !anyDuplicated(pairs$site) && length(unique(codes)) > 1
    regulatory <- grepl("^(area ?)?[234][a-e]{1,3}$", codes, ignore.case = TRUE)
    if (groups_sites || length(codes) > 0 && all(regulatory)) return(NULL)
    reused <- all(grepl("[0-9]", codes)) && anyDuplicated(stats::na.omit(pairs)$site) > 0
    if (!all(is_number_text(codes)) && !reused) return(NULL)
  }
  "^site(_name)?$"
}

# Which column of a port sample holds the lengths, and in which unit.

length_pattern <- "length|(^|_)(len|lngth|fl)(_|mm$|cm$|$)"

# The `header` of the lengths, and their `unit` if it is given or a twin column shows it. Columns of
# text or codes about the length, such as its type, are passed over.
find_length <- function(table, given, unit) {
  headers <- grep(length_pattern, header_key(names(table$columns)))
  if (is.null(given) && length(headers) > 1) {
    columns <- table$columns[headers]
    coded <- grepl("(type|code|method|units?|flag|source|id)$", header_key(names(columns)))
    columns <- Filter(function(cells) isTRUE(mean(is_number_text(given_values(cells))) > 0.5),
                      columns[!coded])
    if (length(columns) > 0) table$columns <- columns
    twin <- if (length(columns) > 1) finest_twin(table, unit)
    if (!is.null(twin)) return(twin)
  }
  if (is.null(given) && length(headers) != 1 && is_across_header(names(table$columns), "length")) {
    abort(c("{.file {table$file}} has no single column of lengths.",
            i = "If its headers are lengths, give {.code lengths_across = TRUE}. Otherwise give one
                 of {.field {names(table$columns)}} as {.arg length}."))
  }
  list(header = find_column(table, given, length_pattern, "length", required = TRUE), unit = unit)
}

# Columns are twins if they give the same lengths, but for rounding to a coarser unit. NULL if they
# are not, or if no column has all the lengths.
finest_twin <- function(table, unit) {
  values <- lapply(table$columns, numbers_in, table$shown_mark %||% ".")
  middles <- vapply(values, stats::median, 0, na.rm = TRUE)
  units <- vapply(names(values), function(header) header_unit(header) %||% NA_character_, "")
  if (all(is.na(units))) {
    longest <- which.max(middles)
    units[longest] <- if (middles[longest] > plausible_cm[2]) "mm" else unit %||% NA
  }
  known <- which(!is.na(units))[1]
  if (is.na(known) || !all(is.finite(middles))) return(NULL)
  middle_cm <- middles[known] * cm_per_unit[[units[known]]]
  units[is.na(units)] <- vapply(middles[is.na(units)], function(middle) {
    names(which.min(abs(middle * cm_per_unit - middle_cm)))
  }, "")
  steps <- cm_per_unit[units]
  complete <- vapply(values, function(own) sum(!is.na(own)), 0) == sum(filled_cells(values) > 0)
  best <- order(!complete, !units %in% unit, steps)[1]
  agree <- vapply(seq_along(values), function(other) {
    rounding <- if (units[other] == units[best]) 1e-9 else max(steps[c(best, other)])
    all(abs(values[[other]] * steps[other] - values[[best]] * steps[best]) < rounding, na.rm = TRUE)
  }, NA)
  if (!all(agree) || !complete[best]) return(NULL)
  inform("{.field {names(values)}} give the same lengths. Took {.field {names(values)[best]}}, in
          {units[best]}.")
  list(header = names(values)[best], unit = unit %||% units[[best]])
}

# Agencies write 0 or a negative code for a fish that was not measured.
is_unmeasured <- function(cells) by_value(cells, grepl, pattern = "^(-[0-9.,]+|0+([.,]0*)?)$")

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
                  i = "Check {.arg unit}, or correct those cells. To leave them out, give
                       {.code na = {deparse1(utils::head(unique(values[absurd]), 10))}}."))
  }
  if (isTRUE(middle * cm_per_unit[[unit]] < 30 || middle * cm_per_unit[[unit]] > 200)) {
    abort(c("The median of {.field {name}} in {.file {table$file}} is {middle} {unit}, which is
             absurd for a sample of halibut.", i = "Check {.arg unit}."))
  }
  length_cm
}
