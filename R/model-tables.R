# From long tables to arrays over every combination of their keys.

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
  for (key in intersect(c("area", "from", "to"), columns)) {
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
# refused, since dropping it would change what the table says.
keyed_table <- function(data, name, required, keys, values, levels = NULL, allow_empty = FALSE) {
  columns <- c(keys, values)
  data <- check_table(data, required, setdiff(columns, required), name, allow_empty)
  foreign <- setdiff(intersect(names(data), c("sex", "age", "area", "fleet", "year")), keys)
  if (length(foreign) > 0) {
    abort("{.arg {name}} cannot vary by {.field {foreign[1]}}: drop that column.")
  }
  check_keys(data[intersect(columns, names(data))], name, levels)
}

# A key that is left out means "the same for all". That multiplies an amount, so say what it comes
# to. `levels` are those of the keys that the amount is repeated over if `data` lacks them.
note_repeated_amount <- function(data, column, name, levels) {
  absent <- levels[!names(levels) %in% names(data) & lengths(levels) > 1]
  amounts <- data[[column]]
  if (length(absent) == 0 || !any(amounts > 0, na.rm = TRUE)) return(invisible())
  year <- if (!is.null(data[["year"]])) data$year[which(amounts > 0)[1]]
  in_year <- (data[["year"]] %||% 0) == (year %||% 0)
  total <- sum(amounts[in_year], na.rm = TRUE) # nolint: object_usage_linter.
  plurals <- c(sex = "sexes", area = "areas", age = "ages", fleet = "fleets")
  repeats <- paste(lengths(absent), plurals[names(absent)]) # nolint: object_usage_linter.
  inform(c(paste("{.arg {name}} has no column for {.field {names(absent)}}, so its value of",
                 "{format_number(total)}{if (is.null(year)) '' else paste(' in year', year)}",
                 "applies to each of the {repeats}, and comes to",
                 "{format_number(total * prod(lengths(absent)))} in all."),
           i = paste0("If {format_number(total)} is the total, add the column and divide it",
                      if ("sex" %in% names(absent)) ", or set {.code combined_sexes = TRUE}", ".")))
}

# Every combination of `levels`, the first varying fastest.
key_grid <- function(levels) {
  sizes <- lengths(levels)
  each <- cumprod(c(1, sizes))
  columns <- Map(function(values, times) rep(values, each = times, length.out = prod(sizes)),
                 levels, each[seq_along(levels)])
  vctrs::new_data_frame(columns, n = as.integer(prod(sizes)))
}

# `data` with a column for `key`. If it had none, its rows are repeated for each of `values`.
with_key <- function(data, key, values) {
  if (key %in% names(data)) return(data)
  rows <- nrow(data)
  data <- vctrs::vec_rep(data, length(values))
  data[[key]] <- rep(values, each = rows)
  data
}

# For each of `years`, the latest of `given` that is not after it, or else the earliest.
year_in_force <- function(years, given) {
  given <- sort(unique(given))
  given[pmax(1, findInterval(years, given))]
}

# A column of a table with one row a year, for each of `years`. Each row holds until the next.
values_by_year <- function(data, column, years, name) {
  check_years_covered(stats::setNames(min(data$year), name), years[1])
  data[[column]][match(year_in_force(years, data$year), data$year)]
}

# The row of `data` that holds each combination of `levels`. A key that `data` lacks is the same
# for all. Each fleet carries its own last year forward.
locate_rows <- function(data, levels, name, remedy = "Add the missing rows.") {
  keys <- intersect(names(levels), names(data))
  check_unique(data, keys, name)
  wanted <- key_grid(levels)[keys]
  if (length(keys) == 0) return(rep(1L, nrow(wanted)))
  if (all(c("year", "fleet") %in% keys)) {
    for (fleet in levels$fleet) {
      own <- wanted$fleet == fleet
      wanted$year[own] <- year_in_force(wanted$year[own], data$year[data$fleet == fleet])
    }
  } else if ("year" %in% keys) {
    wanted$year <- year_in_force(wanted$year, data$year)
  }
  rows <- vctrs::vec_match(wanted, data[keys])
  if (anyNA(rows)) {
    absent <- vctrs::vec_unique(wanted[is.na(rows), rev(keys), drop = FALSE])
    more <- if (nrow(absent) > 1) sprintf(", nor for %d more", nrow(absent) - 1) else ""
    abort(c(paste0("{.arg {name}} has no row for {describe_keys(absent[1, , drop = FALSE])}", more,
                   "."), i = remedy))
  }
  rows
}

# The first year for which a table is complete; -Inf if it has no years.
first_year <- function(data) {
  if (length(data$year) == 0) return(-Inf)
  if (is.null(data$fleet)) min(data$year) else max(tapply(data$year, data$fleet, min))
}

check_year <- function(year, name) {
  if (!is.null(year)) check_number(year, name, min = -1e9, max = 1e9, whole = TRUE)
}

check_years_covered <- function(first_years, start) {
  late <- first_years[first_years > start]
  if (length(late) > 0) {
    abort(c("{.arg {names(late)[1]}} starts in year {late[[1]]}, but is needed from year {start}.",
            i = "Give {.arg years} as calendar years, such as
                 {.code years = {late[[1]]}:{late[[1]] + 20}}, or add earlier years to the table."))
  }
}
