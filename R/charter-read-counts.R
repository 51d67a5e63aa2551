# How many fish each row of a length sample stands for.

count_pattern <- paste0("^(counts?|n|num|number|freq|frequency|qty|quantity|fish|",
                        "(n|no|num|number|count)_?(of_)?(fish|halibut|obs|sampled|measured)|",
                        "(fish|halibut)_?(count|sampled|measured))$")

share_pattern <- "(^|_)(prop|proportions?|percent|percentage|pct|perc|share|fraction|prob)(_|$)|^p$"

# Headers of what is recorded about one fish, which are no counts however the lengths run.
attribute_pattern <- paste0(
  "length|weight|(^|_)(len|fl|wt|lbs?|kg|g|age|sex|maturity|girth|depth|year|yr|month|day|date|",
  "week|wk|id|index|no|tag|line|code|class|sector|gaf|area|site|port|station|haul|set|trip|vessel|",
  "sample|lat|latitude|lon|longitude|mm|cm|inch|inches|pounds)(_|$)"
)

# The header of the counts, several headers for a table of frequencies, or NULL. `groups` is the
# header of the subareas, or NULL.
find_count <- function(table, given, length, groups) {
  if (isFALSE(given)) return(NULL)
  if (is.character(given) && length(given) > 1) {
    return(unique(vapply(utils::head(given, 1000), find_column, "", table = table, pattern = NULL,
                         argument = "count", USE.NAMES = FALSE)))
  }
  found <- find_column(table, given, count_pattern, "count")
  if (is.null(found)) return(find_unnamed_counts(table, length, groups))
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

# Counts under headers that do not say so: proportions, or a column for each subarea or year.
find_unnamed_counts <- function(table, length, groups) {
  others <- table$columns[setdiff(names(table$columns), c(length, groups))]
  others <- Filter(function(cells) {
    any(is_number_text(given_values(utils::head(cells[!is.na(cells)], 20))))
  }, others)
  if (length(others) == 0) return(NULL)
  sizes <- numbers_in(table$columns[[length]])
  group <- if (is.null(groups)) character(length(sizes)) else table$columns[[groups]]
  shares <- names(others)[is_share_header(names(others))]
  if (length(shares) == 1 && holds_shares(numbers_in(others[[shares]]), shares, sizes, group)) {
    warn(c("Took {.field {shares}} for the counts. Mean weights are right, but standard errors are
            not, because they take the sum of the counts for the number of fish measured.",
           i = "Scale {.field count} to the fish measured. If a row is one fish, give
                {.code count = FALSE}."))
    return(shares)
  }
  listed <- if (lists_classes(sizes, group)) frequency_headers(lapply(others, numbers_in))
  parts <- listed[!is_total(listed) & !is_share_header(listed)]
  steps <- abs(diff(sort(unique(sizes))))
  even <- length(parts) > 0 && mean(abs(steps - min(steps)) < 1e-6) > 0.5
  if (even && length(parts) > 1 && (is.null(groups) || across_name(parts) != "subarea") &&
        !any(is_count_header(parts))) {
    inform(c("Read {.field {parts}} as counts of fish, a column for each {across_name(parts)}.",
             i = "Choose the columns with {.arg count}, or give {.code count = FALSE} if a row is
                  one fish."))
    return(parts)
  }
  doubt_counts(others, "Name the counts with `count`, or give `count = FALSE`.", listed)
  NULL
}

# NA for a cell that is no number.
numbers_in <- function(cells, mark = ".") {
  by_value(cells, function(values) parse_numbers(ifelse(is_number_text(values), values, NA), mark))
}

is_share_header <- function(headers) {
  keys <- header_key(headers)
  (grepl(share_pattern, keys) | grepl("%", headers, fixed = TRUE)) &
    !grepl("(^|_)(cum|cumulative|mature|female|male|retained|kept)(_|$)", keys)
}

# Shares of a sample add up to the whole, or are headed as no more than that beside length classes.
# A percentage that was measured on each fish, such as its fat, is neither.
holds_shares <- function(values, header, lengths, group) {
  if (repeats_lengths(lengths, group)) return(FALSE)
  whole <- function(sums) all(abs(sums - 1) < 0.03) || all(abs(sums - 100) < 3)
  plain <- grepl("^(of|fish|sample|catch|harvest|total|at|length|_)*$",
                 gsub(share_pattern, "", header_key(header)))
  whole(sum(values, na.rm = TRUE)) || whole(tapply(values, group, sum, na.rm = TRUE)) ||
    plain && (lists_classes(lengths, group) || all(values <= 1, na.rm = TRUE))
}

is_count_header <- function(headers) {
  keys <- header_key(headers)
  counting <- paste0("(^|_)(counts?|n|numbers|freq|frequenc(y|ies)|total|tally|qty|",
                     "(no|num|number)_of)(_|$)")
  (grepl(counting, keys) | grepl(count_pattern, keys) | is_share_header(headers)) &
    !grepl(paste0(length_pattern, "|weight"), keys)
}

repeats_lengths <- function(lengths, group) {
  known <- !is.na(lengths)
  vctrs::vec_duplicate_any(vctrs::data_frame(group = group[known], length = lengths[known]))
}

# Whether the lengths of each group are distinct and in order, as classes are and fish seldom are.
lists_classes <- function(lengths, group) {
  known <- !is.na(lengths)
  if (vctrs::vec_unique_count(lengths[known]) < 3) return(FALSE)
  if (repeats_lengths(lengths, group)) return(FALSE)
  steps <- unlist(lapply(split(lengths[known], group[known]), diff))
  length(steps) > 1 && (all(steps > 0) || all(steps < 0))
}

# The numeric columns beside length classes that may hold frequencies.
frequency_headers <- function(columns) {
  possible <- vapply(columns, function(values) {
    numbering <- length(values) > 4 && identical(as.double(values), as.double(seq_along(values)))
    all(values >= 0, na.rm = TRUE) && !numbering
  }, NA)
  keys <- header_key(names(columns))
  # "Area 2C" and "Port Alexander" are places, where "area" and "port" are not.
  places <- grepl("^(area|site|port|station|year)_(?!id$|no$|code$)", keys, perl = TRUE)
  names(columns)[possible & (places | !grepl(attribute_pattern, keys))]
}

doubt_counts <- function(numeric_columns, remedy, frequencies) {
  doubted <- union(names(numeric_columns)[is_count_header(names(numeric_columns))], frequencies)
  if (length(doubted) > 0) {
    warn(c("Each row was taken for one fish, though {.field {doubted}} may count them.",
           i = "{remedy}"))
  }
}

# What the headers of several columns of counts name.
across_name <- function(headers) {
  keys <- header_key(headers)
  if (all(is_across(headers, "year"))) return("year")
  if (all(grepl("^(f|m|u|(fe)?males?|unknown|unsexed)$", keys))) return("sex")
  if (any(grepl("^(charter|private|(un)?guided)$", keys))) "sector" else "subarea"
}

# A row for each length and column of counts, in which an empty cell is no fish.
stack_counts <- function(table, headers, key) {
  if (key %in% names(table$columns)) {
    abort("{.file {table$file}} has both a {.field {key}} column and a column of counts for each
           {key}. Name one column as {.arg count}.")
  }
  table$columns[is_total(names(table$columns)) & !names(table$columns) %in% headers] <- NULL
  labels <- if (key == "year") across_part(headers, key, "\\2") else headers
  names(table$columns)[names(table$columns) == "count" & !"count" %in% headers] <- "count_in_file"
  table <- stack_columns(table, headers, stats::setNames(list(labels), key), "count")
  table$columns$count[table$columns$count %in% c(NA, missing_marks)] <- "0"
  table
}

count_column <- function(table, name) {
  counts <- number_column(table, name)
  bad <- which(!is.finite(counts) | counts < 0)
  if (length(bad) > 0) {
    refuse_cell(table, name, table$columns[[name]][bad[1]], c(i = "A count is 0 or more."))
  }
  counts
}
