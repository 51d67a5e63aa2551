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
#' Measures that apply together are taken to be independent: the shares that they leave are
#' multiplied. Where they overlap, as a one-fish bag and an annual limit do, this overstates the
#' savings. To avoid that, compute `anglers` from a logbook that is already cut by the other rule.
#'
#' @param days Weekdays (`"Tuesday"` or `"tue"`) or dates (`Date`, or text as `"2011-07-04"`) that
#'   close together. A list of such vectors gives an option for each, and its names label them.
#'   Dates are those of the season in `logbook` that stand for the days to be closed.
#' @param logbook Fish kept by day: `harvest`, `date` or `weekday`, and optionally `subarea`. The
#'   rows of a logbook will do. Weekdays are shares of all its years; with dates, only their years
#'   count.
#' @param max_fish Fish that an angler may keep in a year. A vector gives an option for each.
#' @param anglers The distribution of fish per angler, as from [fish_per_angler()]: the number of
#'   `anglers` who kept so many `fish` in a year, optionally by `subarea`.
#' @return A `halibut_measure`.
#' @seealso [max_size()] for size limits.
#' @examples
#' harvest <- transform(meyer_harvest(), crew = 0.06)
#' anglers <- data.frame(fish = 1:5, anglers = c(500, 250, 150, 70, 30))
#' week <- data.frame(weekday = c("mon", "tue", "wed", "thu", "fri", "sat", "sun"),
#'                    harvest = c(14, 15, 15, 15, 14, 14, 13))
#' project_charter(meyer_lengths(), harvest,
#'                 list(no_crew_harvest(), annual_limit(2:4, anglers), closed_days("tue", week)))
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
closed_days <- function(days, logbook) {
  check_given(days, "days")
  if (!is.list(days)) days <- list(days)
  if (length(days) == 0) abort("{.arg days} is empty: give weekdays or dates.")
  days <- lapply(days, check_days)
  labels <- closure_labels(days)
  if (anyDuplicated(labels)) abort("{.arg days} repeats {.val {labels[anyDuplicated(labels)]}}.")
  new_measure("closed_days", days = days, logbook = daily_harvest(logbook))
}

#' @rdname no_crew_harvest
#' @export
annual_limit <- function(max_fish, anglers) {
  max_fish <- unique(unname(check_numbers(max_fish, min = 0, whole = TRUE, infinite = TRUE)))
  anglers <- check_table(anglers, c("fish", "anglers"), "subarea")
  table <- data.frame(fish = check_column(anglers, "fish", "anglers", min = 0, max = 1e6),
                      anglers = check_column(anglers, "anglers", "anglers", min = 0, max = 1e12))
  if ("subarea" %in% names(anglers)) table$subarea <- check_labels(anglers, "subarea", "anglers")
  new_measure("annual_limit", max_fish = max_fish, anglers = table)
}

weekday_names <- c("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

# By name or by its first three letters or more, in any locale; NA otherwise.
as_weekday <- function(text) {
  found <- pmatch(label_key(text), tolower(weekday_names), duplicates.ok = TRUE)
  replace(weekday_names[found], nchar(text) < 3, NA)
}

weekday_of <- function(date) weekday_names[(as.integer(date) + 3) %% 7 + 1]

as_iso_date <- function(text) {
  dated <- grepl("^[0-9]{4}[-/][0-9]{1,2}[-/][0-9]{1,2}($|[ T])", text)
  as.Date(ifelse(dated, chartr("/", "-", text), NA_character_), "%Y-%m-%d")
}

check_days <- function(days) {
  if (!is.atomic(days) || length(days) == 0) {
    abort("{.arg days} must be weekdays or dates, not {describe(days)}.")
  }
  text <- as.character(days)
  known <- as_weekday(text)
  known[is.na(known)] <- as.character(as_iso_date(text[is.na(known)]))
  if (anyNA(known)) {
    abort("{.arg days} has {describe(text[is.na(known)][1])}, which is neither a weekday nor a date
           such as \"2011-07-04\".")
  }
  unique(known)
}

closure_labels <- function(days) {
  labels <- vapply(days, function(closed) {
    paste(ifelse(closed %in% weekday_names, substr(closed, 1, 3), closed), collapse = " + ")
  }, "", USE.NAMES = FALSE)
  ifelse(rlang::names2(days) == "", labels, rlang::names2(days))
}

daily_harvest <- function(logbook) {
  logbook <- check_table(logbook, "harvest", c("subarea", "date", "weekday"))
  if ("date" %in% names(logbook)) {
    days <- data.frame(date = check_dates(logbook, "logbook"))
    days$weekday <- weekday_of(days$date)
  } else if ("weekday" %in% names(logbook)) {
    given <- check_labels(logbook, "weekday", "logbook")
    logbook$weekday <- ifelse(is.na(as_weekday(given)), given, as_weekday(given))
    days <- data.frame(weekday = check_labels(logbook, "weekday", "logbook", weekday_names))
  } else {
    abort("{.arg logbook} needs a column {.field date} or {.field weekday}.")
  }
  if ("subarea" %in% names(logbook)) days$subarea <- check_labels(logbook, "subarea", "logbook")
  sum_by(days, harvest = check_column(logbook, "harvest", "logbook", min = 0, max = 1e12))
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

closed_shares <- function(measure, subareas) {
  do.call(cbind, lapply(measure$days, function(days) {
    daily <- measure$logbook
    dates <- as.Date(setdiff(days, weekday_names))
    if (length(dates) > 0) {
      years <- format(daily[["date"]], "%Y")
      outside <- dates[!format(dates, "%Y") %in% years]
      if (length(outside) > 0) {
        abort(c("{.arg days} has {format(outside[1])}, but {.arg logbook} has no dates in that
                 year.", i = "Give the matching dates of the logbook's season."))
      }
      daily <- daily[years %in% format(dates, "%Y"), ]
    }
    shares_by_subarea(daily, subareas, "logbook", daily$harvest, function(own) {
      closed <- own$weekday %in% days
      if (length(dates) > 0) closed <- closed | own$date %in% dates
      sum(own$harvest[closed]) / sum(own$harvest)
    })
  }))
}

harvest_share <- function(harvest, column, kind) {
  if (!column %in% names(harvest)) {
    abort(c("{.fn {kind}} needs the column {.field {column}} in {.arg harvest}.",
            i = "It is a share of each subarea's harvest; {.fn logbook_shares} computes it."))
  }
  harvest_column(harvest, column)
}

# The share of the harvest that a measure removes, by subarea (rows) and its own options (columns).
removed_shares <- function(measure, harvest) {
  column <- function(name) cbind(harvest_share(harvest, name, measure$kind))
  switch(measure$kind,
    no_crew_harvest = column("crew"),
    one_fish_bag = column("second_fish"),
    one_trip_per_day = column("later_trips"),
    closed_days = closed_shares(measure, harvest$subarea),
    annual_limit = shares_by_subarea(
      measure$anglers, harvest$subarea, "anglers", measure$anglers$fish * measure$anglers$anglers,
      function(own) core_annual_limit(own$fish, own$anglers, measure$max_fish)
    )
  )
}
