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
  list(header = find_column(table, given, length_pattern, "length", required = TRUE), unit = unit)
}

# Columns are twins if they give the same lengths, but for rounding to a coarser unit. NULL if they
# are not, or if no column has all the lengths.
finest_twin <- function(table, unit) {
  values <- lapply(table$columns, function(cells) {
    parse_numbers(ifelse(by_value(cells, is_number_text), cells, NA), table$shown_mark %||% ".")
  })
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
