# Checks tag releases and recoveries, and lays them out as arrays by area and length.

#' Releases and recoveries of PIT-tagged halibut
#'
#' Legal-sized halibut tagged on the 2003 setline survey, and those found in commercial landings in
#' 2004: Table 2 of Clark and Chen (2005), in the form that [fit_tags()] takes.
#'
#' @return A list of two tibbles. `releases` has `area`, `length` and `released`; `recoveries` has
#'   `area`, `length`, `recovery_area` and `recovered`. `length` is the lower end of a 10 cm class
#'   at release, and the last class is open.
#' @inherit fit_tags references
#' @examples
#' pit_tag_data()
#' @export
pit_tag_data <- function() {
  table <- read_published("pit_table2_recoveries_by_length")
  keys <- tibble::tibble(area = table$release_area, length = table$length_class_lower_cm)
  columns <- grep("^recovered_", names(table), value = TRUE)
  recoveries <- tibble::tibble(
    keys[rep(seq_len(nrow(keys)), each = length(columns)), ],
    recovery_area = rep(toupper(gsub("^recovered_|_n$", "", columns)), nrow(keys)),
    recovered = as.vector(t(table[columns]))
  )
  list(releases = tibble::tibble(keys, released = table$releases_n),
       recoveries = recoveries[recoveries$recovered > 0, ])
}

check_tag_table <- function(data, areas, count, name) {
  data <- check_table(data, c(areas, count), "length", name)
  for (column in areas) data[[column]] <- check_labels(data, column, name)
  if (is.numeric(data[["length"]])) {
    data$length <- check_column(data, "length", name)
  } else if ("length" %in% names(data)) {
    data$length <- check_labels(data, "length", name)
  }
  # Recoveries may be fractions, as the expected counts of a planned experiment are.
  data[[count]] <- check_column(data, count, name, min = 0, max = 1e12, whole = count == "released")
  check_unique(data, c(areas, "length"), name)
  data[intersect(c(areas, "length", count), names(data))]
}

# A list of sets of areas, with no area in two of them.
check_area_sets <- function(sets, known, name, example) {
  is_set <- function(set) is.atomic(set) && length(set) > 0
  if (!is.null(sets) && (!is.list(sets) || is.data.frame(sets) || !all(vapply(sets, is_set, NA)))) {
    abort("{.arg {name}} must be a list such as {.code {example}}, not {describe(sets)}.")
  }
  sets <- lapply(sets, as.character)
  members <- unlist(sets, use.names = FALSE)
  unknown <- setdiff(members, known)
  if (length(unknown) > 0) {
    abort(c("{.arg {name}} has the unknown area {.val {unknown[1]}}.", i = "Use {.val {known}}."))
  }
  if (anyDuplicated(members)) {
    abort("{.arg {name}} has the area {.val {members[anyDuplicated(members)]}} twice.")
  }
  sets
}

# The new name of each of `areas`, named by the old. Areas that `pool` leaves out keep their names.
pooled_names <- function(pool, areas) {
  example <- "list(west = c(\"4A\", \"4B\"))"
  pool <- check_area_sets(pool, areas, "pool", example)
  if (length(pool) > 0 && !rlang::is_dictionaryish(pool)) {
    abort("Each element of {.arg pool} needs a name of its own, as in {.code {example}}.")
  }
  members <- unlist(pool, use.names = FALSE)
  taken <- intersect(names(pool), setdiff(areas, members))
  if (length(taken) > 0) {
    abort(c("{.arg pool} names a pool {.val {taken[1]}}, but the area of that name is not in it.",
            i = "Add the area to the pool, or choose another name."))
  }
  renamed <- stats::setNames(areas, areas)
  renamed[members] <- as.character(rep(names(pool), lengths(pool)))
  renamed
}

# Classes given as text, such as "80-89", go in the order of their first number.
sort_lengths <- function(lengths) {
  lengths <- sort_labels(lengths)
  if (is.numeric(lengths)) return(lengths)
  lengths[order(suppressWarnings(as.double(sub("^\\D*([0-9.]+).*", "\\1", lengths))))]
}

check_recovered_within_released <- function(releases, recoveries) {
  keys <- intersect(c("area", "length"), names(releases))
  rows <- match_keys(recoveries, releases, keys, "releases")
  recovered <- tally(recoveries$recovered, rows, nrow(releases))
  row <- which(recovered > releases$released)[1]
  if (!is.na(row)) {
    abort("{.arg recoveries} has {recovered[row]} fish from
           {describe_keys(releases[row, keys, drop = FALSE])}, more than the
           {releases$released[row]} in row {row} of {.arg releases}.")
  }
}

# Gives `areas`, `lengths`, `released` [area, length] and `recovered` [area, length, area].
tag_counts <- function(releases, recoveries, pool, drop) {
  releases <- check_tag_table(releases, "area", "released", "releases")
  recoveries <- check_tag_table(recoveries, c("area", "recovery_area"), "recovered", "recoveries")
  if (is.null(releases$length) != is.null(recoveries$length)) {
    abort("Give {.field length} in both {.arg releases} and {.arg recoveries}, or in neither.")
  }
  named <- sort_labels(c(releases$area, recoveries$area, recoveries$recovery_area))
  if (!is.null(drop) && !is.atomic(drop)) {
    abort("{.arg drop} must be a vector of areas, not {describe(drop)}.")
  }
  drop <- unlist(check_area_sets(as.list(unique(drop)), named, "drop", "\"2A\""))
  renamed <- pooled_names(pool, setdiff(named, drop))
  recoveries <- recoveries[recoveries$recovered > 0 & !recoveries$area %in% drop, ]
  check_recovered_within_released(releases, recoveries)
  recoveries <- recoveries[!recoveries$recovery_area %in% drop, ]
  releases <- releases[releases$released > 0 & !releases$area %in% drop, ]
  if (nrow(recoveries) == 0) {
    abort("{.arg recoveries} has no recovered fish in the areas fitted. Give at least one.")
  }

  areas <- sort_labels(unname(renamed[releases$area]))
  untagged <- setdiff(renamed[recoveries$recovery_area], areas)
  if (length(untagged) > 0) {
    abort(c("{.arg recoveries} has fish found in {.val {untagged}}, where none were released.",
            i = "Without releases, movement into an area cannot be told from its harvest rate.",
            i = "Join it to a neighbour with {.arg pool}, or leave it out with {.arg drop}."))
  }
  lengths <- sort_lengths(releases$length %||% "all")
  shape <- c(length(areas), length(lengths), length(areas))
  if (shape[1] * (shape[1] + shape[2]) > 2500) {
    abort(c("{.arg releases} has {shape[1]} area{?s} and {shape[2]} length class{?es}: too many.",
            i = "Group the lengths into wider classes, or {.arg pool} the areas."))
  }
  area_of <- function(area) match(renamed[area], areas)
  release_of <- function(data) {
    area_of(data$area) + shape[1] * (match(data$length %||% "all", lengths) - 1)
  }
  cell <- release_of(recoveries) + prod(shape[1:2]) * (area_of(recoveries$recovery_area) - 1)
  list(areas = areas, lengths = lengths,
       released = matrix(tally(releases$released, release_of(releases), prod(shape[1:2])),
                         shape[1]),
       recovered = array(tally(recoveries$recovered, cell, prod(shape)), shape))
}

# A value for each row of `wanted`, from one number, a vector named by area, or a table that has a
# column called `name`. `...` are the bounds of check_numbers().
values_by_area <- function(x, name, wanted, ...) {
  if (!is.data.frame(x)) {
    values <- check_numbers(x, name, ...)
    if (is.null(names(values))) {
      if (length(values) == 1) return(rep(values, nrow(wanted)))
      abort("{.arg {name}} has {length(values)} values without names. Name them by area.")
    }
    x <- stats::setNames(data.frame(names(values), unname(values)), c("area", name))
  }
  x <- check_table(x, name, names(wanted), name)
  check_unique(x, names(wanted), name)
  check_column(x, name, name, ...)[match_keys(wanted, x, names(wanted), name)]
}
