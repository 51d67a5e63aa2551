# The options of a decision table: levels or streams of catch, and their names.

# A named list of streams, each cut to the `years` that the table covers.
check_options <- function(catch, years) {
  check_given(catch, "catch")
  if (is.data.frame(catch)) {
    abort("{.arg catch} must be a vector of levels or a list of streams, not a data frame. If each
           column is an option, use {.code as.list()}.")
  }
  if (sum(dim(catch) > 1) > 1) {
    abort("{.arg catch} must be a vector of levels or a list of streams, not a matrix. If each row
           is an option, use {.code split(catch, row(catch))}.")
  }
  if (length(catch) == 0) abort("{.arg catch} is empty: give at least one value.")
  if (length(catch) > 1000) abort("{.arg catch} has {length(catch)} levels: give at most 1,000.")
  given <- rlang::names2(catch)
  streams <- if (rlang::is_bare_list(catch)) {
    check_named(catch[given != ""], "catch")
    Map(check_stream, catch, ifelse(given == "", sprintf("catch[[%d]]", seq_along(catch)),
                                    paste0("catch$", given)))
  } else {
    as.list(check_numbers(catch, "catch", min = 0, max = largest_amount))
  }
  streams <- unname(streams)
  if (any(lengths(streams) > years)) {
    inform("{.arg catch} has a stream of {max(lengths(streams))} years, but the table ends after
            {years}. To use the rest, raise {.arg years}.")
  }
  labels <- ifelse(given == "", vapply(streams, stream_label, ""), given)
  kept <- !duplicated(Map(list, labels, streams))
  repeated <- given[kept][duplicated(given[kept]) & given[kept] != ""]
  if (length(repeated) > 0) {
    warn("{.arg catch} repeats the name {.val {repeated[1]}}, so its later levels are numbered.")
  }
  stats::setNames(lapply(streams[kept], utils::head, years), make.unique(labels[kept]))
}

check_stream <- function(stream, name) {
  stream <- check_numbers(stream, name, min = 0, max = largest_amount)
  if (length(stream) > 1 && !is.null(names(stream))) {
    abort("{.arg {name}} has names, but a stream is the total catch of each year from the first on.
           If that is what it holds, use {.code unname()}.")
  }
  unname(stream)
}

stream_label <- function(stream) paste(format_number(stream, 7), collapse = "; ")

first_catches <- function(streams) vapply(streams, `[`, 0, 1, USE.NAMES = FALSE)

carry_forward <- function(stream, years) stream[pmin(seq_len(years), length(stream))]

# Whether the options go by name. Otherwise each is one level of catch, and is shown as that.
needs_names <- function(options) {
  any(lengths(options) > 1, names(options) != make.unique(vapply(options, stream_label, "")))
}

# A stored table may have no options.
has_named_options <- function(about) isTRUE(about[["by_name"]])

# The column that tells the options apart.
option_key <- function(about) if (has_named_options(about)) "option" else "catch"

# What each of the options in `rows` is called: its name, or "35.3 Mlb".
option_words <- function(rows, about, unit = unit_label(about, format = " %s")) {
  if (has_named_options(about)) return(unique(rows$option))
  paste0(format_number(unique(rows$catch), 7), unit)
}

option_title <- function(about) if (has_named_options(about)) "Option" else catch_title(about)

# "TCEY each year (Mlb)".
catch_title <- function(about, when = "each year") {
  paste0(if (sets_tcey(about$policy)) "TCEY " else "Catch ", when, unit_label(about))
}

# The catches of named options, as a matrix with a titled row for each year until none changes.
option_catches <- function(options, about) {
  streams <- about$options[options]
  count <- max(lengths(streams))
  years <- year_words(about$first_year - 1 + seq_len(count), about)
  when <- if (count == 1) "each year" else
    c(paste("in", years[-count]), paste("from", years[count], "on"))
  matrix(vapply(streams, carry_forward, double(count), count), count,
         dimnames = list(catch_title(about, when), NULL))
}
