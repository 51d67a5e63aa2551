#' Measures that cut the number of charter fish
#'
#' Measures for [project_charter()] that remove a share of each subarea's harvest and leave mean
#' weight alone. Each assumes that the fish are not taken some other way, by rebooking for example,
#' so the savings are the most that can be expected.
#'
#' The first three take their share from a column of the harvest, which [logbook_shares()] computes:
#' `crew` for `no_crew_harvest()`, `second_fish` for `one_fish_bag()` and `later_trips` for
#' `one_trip_per_day()`.
#'
#' Measures that apply together may save the same fish. Give `logbook` to [project_charter()], and
#' it applies them together to that logbook. They then need no shares or tables of their own.
#'
#' Savings are relative to the season in the logbook. "No closure" and "no annual limit" leave its
#' harvest as it was, so they do not add back fish that a rule of that season saved.
#'
#' Version 0.1.0 gave no warning when a closed day was outside the logbook and so saved nothing.
#'
#' @param days Weekdays (`"Tuesday"` or `"tue"`) or dates (`Date`, or text as `"2011-07-04"`) that
#'   close together. A list of such vectors gives an option for each, and its names label them.
#'   `"none"` is the option of no closure. Dates are those of the season in `logbook` that stand for
#'   the days to be closed.
#' @param logbook Fish kept by day: `harvest`, `date` or `weekday`, and optionally `subarea`. The
#'   rows of a logbook will do. Weekdays are shares of all its years; with dates, only their years
#'   count.
#' @param last Closes only the last so many of each weekday in `days`, in each year of the logbook.
#'   A vector gives an option for each, so `closed_days("tue", logbook, last = 0:13)` runs from no
#'   closure to the last 13 Tuesdays.
#' @param season_end The month and day that `last` counts back from, such as `"08-31"`. Later days
#'   stay open. `NULL` means the logbook's last date in each year, so give it if the logbook has a
#'   few trips long after the main season.
#' @param also Weekdays or dates that are closed in every option, such as all Wednesdays.
#' @param max_fish Fish that an angler may keep in a year. A vector gives an option for each, and
#'   `Inf` is the option of no annual limit.
#' @param anglers The distribution of fish per angler, as from [fish_per_angler()]: the number of
#'   `anglers` who kept so many `fish` in a year, optionally by `subarea`.
#' @return A `halibut_measure`.
#' @seealso [max_size()] for size limits.
#' @examples
#' logbook <- read_logbook(system.file("extdata", "example_season.csv", package = "halibut"))
#' harvest <- data.frame(subarea = c("North", "South"), harvest = 20000, mean_weight_lb = 14)
#' project_charter(NULL, harvest, closed_days(list("none", "tue", c("tue", "thu")), logbook))
#'
#' measures <- list(closed_days("tue", last = c(0, 4, 8)), annual_limit(c(3, Inf)))
#' project_charter(NULL, harvest, measures, logbook = logbook)
#' @export
no_crew_harvest <- function() new_measure("no_crew_harvest")

#' @rdname no_crew_harvest
#' @export
one_fish_bag <- function() new_measure("one_fish_bag")

#' @rdname no_crew_harvest
#' @export
one_trip_per_day <- function() new_measure("one_trip_per_day")

#' @rdname no_crew_harvest
#' @export
closed_days <- function(days, logbook = NULL, last = NULL, season_end = NULL, also = NULL) {
  check_given(days, "days")
  if (length(days) == 0) abort("{.arg days} is empty: give weekdays, dates or {.val none}.")
  if (!is.list(days)) days <- list(days)
  days <- lapply(days, check_days, "days")
  labels <- closure_labels(days)
  if (anyDuplicated(labels)) abort("{.arg days} repeats {.val {labels[anyDuplicated(labels)]}}.")
  if (!is.null(last)) last <- check_last(last, days)
  if (!is.null(season_end)) season_end <- check_season_end(season_end, last)
  new_measure("closed_days", days = days, logbook = if (!is.null(logbook)) daily_harvest(logbook),
              last = last, season_end = season_end,
              also = if (!is.null(also)) check_days(also, "also"))
}

#' @rdname no_crew_harvest
#' @export
annual_limit <- function(max_fish, anglers = NULL) {
  max_fish <- unique(unname(check_numbers(max_fish, min = 0, whole = TRUE, infinite = TRUE)))
  if (is.null(anglers)) return(new_measure("annual_limit", max_fish = max_fish))
  anglers <- check_table(anglers, c("fish", "anglers"), "subarea")
  table <- data.frame(fish = check_column(anglers, "fish", "anglers", min = 0, max = 1e6),
                      anglers = check_column(anglers, "anglers", "anglers", min = 0, max = 1e12))
  if ("subarea" %in% names(anglers)) table$subarea <- check_labels(anglers, "subarea", "anglers")
  new_measure("annual_limit", max_fish = max_fish, anglers = table)
}

# Where each measure on the number of fish finds its shares: in the harvest, or in its own table.
share_columns <- c(no_crew_harvest = "crew", one_fish_bag = "second_fish",
                   one_trip_per_day = "later_trips")
table_arguments <- c(closed_days = "logbook", annual_limit = "anglers")
number_measures <- c(names(share_columns), names(table_arguments))

has_own_shares <- function(measure, harvest) {
  if (measure$kind %in% names(share_columns)) {
    share_columns[[measure$kind]] %in% names(harvest)
  } else {
    !is.null(measure[[table_arguments[[measure$kind]]]])
  }
}

# Applies `share_of` to each subarea's rows of a measure's table, or to all if it has no subareas.
# The result has a row for each subarea.
shares_by_subarea <- function(table, subareas, name, fish, share_of) {
  keys <- if ("subarea" %in% names(table)) label_key(table$subarea)
  do.call(rbind, lapply(subareas, function(subarea) {
    own <- if (is.null(keys)) rep(TRUE, nrow(table)) else keys == label_key(subarea)
    if (sum(fish[own]) == 0) {
      abort(c("{.arg {name}} has no harvest for the subarea {.val {subarea}}.",
              i = "Add its rows, or drop the {.field subarea} column to pool them all."))
    }
    share_of(table[own, , drop = FALSE])
  }))
}

harvest_share <- function(harvest, column, kind) {
  if (!column %in% names(harvest)) {
    abort(c("{.fn {kind}} needs the column {.field {column}} in {.arg harvest}.",
            i = "It is a share of each subarea's harvest; {.fn logbook_shares} computes it. Or give
                 {.arg logbook} to {.fn project_charter}."))
  }
  harvest_column(harvest, column)
}

# The share of the harvest that a measure removes, by subarea (rows) and its own options (columns).
removed_shares <- function(measure, harvest) {
  if (!has_own_shares(measure, harvest) && measure$kind %in% names(table_arguments)) {
    abort("{.fn {measure$kind}} needs its argument {.arg {table_arguments[[measure$kind]]}}, or else
           a {.arg logbook} in {.fn project_charter}.")
  }
  switch(measure$kind,
    closed_days = closed_shares(measure, harvest$subarea),
    annual_limit = shares_by_subarea(
      measure$anglers, harvest$subarea, "anglers", measure$anglers$fish * measure$anglers$anglers,
      function(own) core_annual_limit(own$fish, own$anglers, measure$max_fish)
    ),
    cbind(harvest_share(harvest, share_columns[[measure$kind]], measure$kind))
  )
}
