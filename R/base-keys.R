# From long tables to arrays over every combination of their keys.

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

# Refuses inputs that begin after `start`. `first_years` is named by input. A `refusal` in the
# caller's own words may use {input}, {first} and {start}.
check_years_covered <- function(first_years, start, refusal = NULL) {
  late <- first_years[first_years > start]
  if (length(late) == 0) return(invisible())
  abort(refusal %||% c("{.arg {input}} starts in year {first}, but is needed from year {start}.",
                       i = "Give {.arg years} as calendar years, such as
                            {.code years = {first}:{first + 20}}, or add earlier years to the
                            table."),
        .envir = rlang::env(input = names(late)[1], first = late[[1]]))
}

# A column's values at `rows`, with `default` where it is absent or NA.
values_at <- function(data, column, rows, default) {
  default <- rep_len(default, length(rows))
  if (is.null(data[[column]])) return(default)
  values <- data[[column]][rows]
  values[is.na(values)] <- default[is.na(values)]
  values
}

# The row of `table` for each row of `wanted`, by the `keys` that `table` has.
match_keys <- function(wanted, table, keys, name) {
  keys <- intersect(keys, names(table))
  as_text <- function(data) {
    vctrs::new_data_frame(lapply(data[keys], as.character), n = nrow(data))
  }
  rows <- vctrs::vec_match(as_text(wanted), as_text(table))
  absent <- which(is.na(rows))[1]
  if (!is.na(absent)) {
    abort(c("{.arg {name}} has no row for {describe_keys(wanted[absent, keys, drop = FALSE])}.",
            i = "Add one, or correct the name."))
  }
  rows
}

# Applies a vectorised function once for each distinct value.
by_value <- function(x, transform, ...) {
  values <- unique(x)
  results <- transform(values, ...)
  if (is.character(x) && identical(results, values)) unname(x) else results[match(x, values)]
}

# Sums of `values` in each of the groups 1 to `count`.
tally <- function(values, group, count) {
  sums <- numeric(count)
  sums[sort(unique(group))] <- rowsum(values, group)
  sums
}

sort_labels <- function(labels) {
  sort(unique(labels), method = "radix")
}
