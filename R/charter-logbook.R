# Checks a logbook, and gives its shares of the harvest and its fish per angler.

#' Shares of the harvest from charter logbooks
#'
#' `logbook_shares()` gives the shares that [no_crew_harvest()], [one_fish_bag()],
#' [one_trip_per_day()] and [second_fish_max_size()] need; `merge()` them into the harvest.
#' `fish_per_angler()` gives the distribution that [annual_limit()] needs. All rows count, so filter
#' the logbook to the years wanted.
#'
#' @param logbook A row for each angler on each trip, with `subarea` and `harvest` (fish kept).
#'   Other columns are used where present:
#'
#'   * `crew`: `TRUE` (or 1, or "yes") for a skipper or crew member.
#'   * `trip`: the number of the trip in the vessel's day, from 1. With `vessel` and `date`, any
#'     numbers that rise through the day will do.
#'   * `angler` and `date`: with both, an angler's trips on one day make one bag. `angler`, a
#'     licence number for example, is required by `fish_per_angler()`.
#' @return `logbook_shares()`: a tibble with `subarea`, `second_fish` (fish beyond the first of a
#'   bag) and, where the logbook allows, `crew` and `later_trips`.
#'
#'   `fish_per_angler()`: a tibble with `subarea`, `fish` (kept in a year, in all subareas) and
#'   `anglers`. One who fished in several subareas is split among them by the fish kept there.
#' @examples
#' logbook <- read_logbook(system.file("extdata", "example_logbook.csv", package = "halibut"))
#' logbook_shares(logbook)
#' fish_per_angler(logbook)
#' @export
logbook_shares <- function(logbook) {
  rows <- check_logbook(logbook)
  fish <- rows$harvest
  bag <- if (all(c("angler", "date") %in% names(rows))) {
    vctrs::vec_group_id(rows[c("angler", "date")])
  } else {
    seq_along(fish)
  }
  bag_size <- rowsum(fish, bag)[bag]
  # A bag's fish beyond the first are spread over its rows, so that row order does not matter.
  parts <- list(harvest = fish, second_fish = fish * (1 - 1 / pmax(bag_size, 1)))
  for (kind in charter_kinds()[names(charter_field("bans"))]) {
    if (all(kind$needs_columns %in% names(rows))) parts[[kind$share]] <- fish * kind$bans(rows)
  }
  totals <- sum_by(rows["subarea"], !!!parts)
  shares <- lapply(totals[-(1:2)], function(part) part / pmax(totals$harvest, 1))
  tibble::tibble(subarea = totals$subarea, !!!shares)
}

#' @rdname logbook_shares
#' @export
fish_per_angler <- function(logbook) {
  rows <- check_logbook(logbook, "angler")
  rows <- rows[rows$harvest > 0, ]
  if (nrow(rows) == 0) abort("{.arg logbook} has no fish kept.")
  if ("date" %in% names(rows)) rows$year <- by_value(rows$date, format, "%Y")
  angler <- vctrs::vec_group_id(rows[intersect(c("angler", "year"), names(rows))])
  fish <- rowsum(rows$harvest, angler)[angler]
  tibble::as_tibble(sum_by(data.frame(subarea = rows$subarea, fish), anglers = rows$harvest / fish))
}

check_logbook <- function(logbook, required = NULL) {
  optional <- union(unlist(charter_field("needs_columns", names(charter_field("bans")))),
                    c("vessel", "angler", "date"))
  rows <- check_table(logbook, c("subarea", "harvest", required), optional, "logbook")
  rows$subarea <- one_spelling(check_labels(rows, "subarea", "logbook"))
  rows$harvest <- check_column(rows, "harvest", "logbook", min = 0, max = 1000, whole = TRUE)
  if ("date" %in% names(rows)) rows$date <- check_dates(rows)
  for (column in intersect(c("angler", "vessel"), names(rows))) {
    rows[[column]] <- label_key(check_labels(rows, column, "logbook"))
  }
  rows
}

is_later_trip <- function(rows) {
  trip <- check_column(rows, "trip", "logbook", min = 0)
  if (!all(c("vessel", "date") %in% names(rows))) {
    return(check_column(rows, "trip", "logbook", min = 1, max = 24, whole = TRUE) > 1)
  }
  day <- vctrs::vec_group_id(rows[c("vessel", "date")])
  rising <- order(trip)
  trip > trip[rising][match(day, day[rising])]
}

check_dates <- function(logbook) {
  dates <- by_value(logbook$date, function(values) as_iso_date(as.character(values)))
  if (anyNA(dates)) {
    abort("{.arg logbook$date} must be dates, such as 2011-07-04, but row {which(is.na(dates))[1]}
           is {describe(as.character(logbook$date[is.na(dates)][1]))}.")
  }
  dates
}

check_yes_no <- function(data, column, name) {
  data[[column]] <- label_key(check_labels(data, column, name))
  unname(flag_words[check_labels(data, column, name, names(flag_words))])
}

# The distinct rows of `keys`, sorted, with the sum of each vector in `...`.
sum_by <- function(keys, ...) {
  groups <- vctrs::vec_unique(keys)
  groups <- vctrs::vec_slice(groups, do.call(order, c(unname(as.list(groups)), method = "radix")))
  group <- vctrs::vec_match(keys, groups)
  sums <- lapply(rlang::list2(...), function(values) as.vector(rowsum(values, group)))
  vctrs::new_data_frame(c(as.list(groups), sums))
}
