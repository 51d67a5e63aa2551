# The charter measures on the number of fish. Their records add to the fields in
# R/charter-measures.R:
#
# * `share`, the column of the harvest with the share that it removes. Or else `table`, the argument
#   from which `removes(measure, subareas)` finds the shares by subarea and option.
# * `needs_columns` of a logbook, and `bans(rows)`, which says which of its rows are forbidden. A
#   measure that does anything else to a logbook needs code in logbook_left().
# * `per_angler`, if it limits an angler's catch and so overlaps with every other measure.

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

no_crew_harvest_kind <- list(maker = no_crew_harvest, share = "crew", needs_columns = "crew",
                             bans = function(rows) check_yes_no(rows, "crew", "logbook"))

#' @rdname no_crew_harvest
#' @export
one_fish_bag <- function() new_measure("one_fish_bag")

one_fish_bag_kind <- list(maker = one_fish_bag, share = "second_fish", per_angler = TRUE)

#' @rdname no_crew_harvest
#' @export
one_trip_per_day <- function() new_measure("one_trip_per_day")

one_trip_per_day_kind <- list(maker = one_trip_per_day, share = "later_trips",
                              needs_columns = "trip", bans = function(rows) is_later_trip(rows))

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

closed_days_kind <- list(
  maker = closed_days, table = "logbook", needs_columns = "date",
  limits = list(closed_days = list(title = "Closed days"), closed_share = list(looser = -1)),
  values = function(measure) list(closed_days = names(closures(measure))),
  labels = function(values) {
    ifelse(values$closed_days == "none", "no closure", paste("closed", values$closed_days))
  },
  removes = function(measure, subareas) closed_shares(measure, subareas)
)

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

annual_limit_kind <- list(
  maker = annual_limit, table = "anglers", needs_columns = c("angler", "date"),
  limits = list(max_fish = list(title = "Annual limit (fish)", looser = 1)), per_angler = TRUE,
  labels = function(values) {
    ifelse(values$max_fish < Inf, paste(values$max_fish, "fish a year"), "no annual limit")
  },
  removes = function(measure, subareas) {
    table <- measure$anglers
    shares_by_subarea(table, subareas, "anglers", table$fish * table$anglers,
                      function(own) core_annual_limit(own$fish, own$anglers, measure$max_fish))
  }
)

# The kinds of those `measures` that act on the number of fish.
number_kinds <- function(measures) {
  intersect(names(measures), names(c(charter_field("share"), charter_field("table"))))
}

has_own_shares <- function(measure, harvest) {
  kind <- charter_kinds()[[measure$kind]]
  if (is.null(kind$table)) kind$share %in% names(harvest) else !is.null(measure[[kind$table]])
}

# Applies `share_of` to each subarea's rows of a measure's table, or to all if it has no subareas.
# The result has a row for each subarea.
shares_by_subarea <- function(table, subareas, name, fish, share_of) {
  keys <- if ("subarea" %in% names(table)) label_key(table$subarea)
  do.call(rbind, lapply(subareas, function(subarea) {
    own <- if (is.null(keys)) rep(TRUE, nrow(table)) else keys == label_key(subarea)
    if (sum(fish[own]) == 0) refuse_empty_subarea(subarea, name)
    share_of(table[own, , drop = FALSE])
  }))
}

refuse_empty_subarea <- function(subarea, name) {
  abort(c("{.arg {name}} has no harvest for the subarea {.val {subarea}}.",
          i = "Add its rows, or drop the {.field subarea} column to pool them all."))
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
  kind <- charter_kinds()[[measure$kind]]
  if (is.null(kind$table)) return(cbind(harvest_share(harvest, kind$share, measure$kind)))
  if (!has_own_shares(measure, harvest)) {
    abort("{.fn {measure$kind}} needs its argument {.arg {kind$table}}, or else
           a {.arg logbook} in {.fn project_charter}.")
  }
  kind$removes(measure, harvest$subarea)
}
