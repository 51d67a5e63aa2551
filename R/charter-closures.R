# The days that closed_days() closes, and the share of the harvest that fell on them.

weekday_names <- c("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

# By name or by its first three letters or more, in any locale; NA otherwise.
as_weekday <- function(text) {
  found <- pmatch(label_key(text), tolower(weekday_names), duplicates.ok = TRUE)
  replace(weekday_names[found], nchar(text) < 3, NA)
}

weekday_of <- function(date) weekday_names[(as.integer(date) + 3) %% 7 + 1]

check_days <- function(days, name) {
  if (is.null(days)) return("none")
  if (!is.atomic(days)) abort("{.arg {name}} must be weekdays or dates, not {describe(days)}.")
  text <- as.character(days)
  none <- tolower(text) %in% c("none", "no closure")
  if (all(none)) return("none")
  if (any(none)) {
    abort(c("{.arg {name}} closes {.val none} together with other days.",
            i = "Give options as a list, such as {.code list(\"none\", \"tue\")}."))
  }
  known <- as_weekday(text)
  known[is.na(known)] <- as.character(as_iso_date(text[is.na(known)]))
  if (anyNA(known)) {
    abort("{.arg {name}} has {describe(text[is.na(known)][1])}, which is neither a weekday nor a
           date such as \"2011-07-04\".")
  }
  unique(known)
}

check_last <- function(last, days) {
  last <- unique(unname(check_numbers(last, min = 0, max = 53, whole = TRUE)))
  dates <- setdiff(unlist(days), c(weekday_names, "none"))
  if (length(dates) > 0) {
    abort(c("{.arg last} counts weekdays, but {.arg days} has the date {dates[1]}.",
            i = "Give dates in {.arg also}."))
  }
  last
}

check_season_end <- function(season_end, last) {
  season_end <- check_string(season_end)
  if (is.null(last)) abort("{.arg season_end} is where {.arg last} counts from: give both.")
  if (is.na(as_iso_date(paste0("2001-", season_end)))) {
    abort("{.arg season_end} must be a month and day, such as \"08-31\", not
           {describe(season_end)}.")
  }
  season_end
}

closure_labels <- function(days) {
  labels <- vapply(days, function(closed) {
    paste(ifelse(closed %in% weekday_names, substr(closed, 1, 3), closed), collapse = " + ")
  }, "", USE.NAMES = FALSE)
  ifelse(rlang::names2(days) == "", labels, rlang::names2(days))
}

# A measure's options, named by their labels. Each closes its `days` outright, and the `last` so
# many of its `weekdays`.
closures <- function(measure) {
  also <- setdiff(measure$also, "none")
  one <- function(days, label, last) {
    days <- setdiff(days, "none")
    if (identical(last, 0)) days <- character()
    counted <- !is.na(last) && length(days) > 0
    parts <- c(if (length(also) > 0) closure_labels(list(also)),
               if (length(days) > 0) paste0(if (counted) paste0("last ", last, " "), label))
    list(label = if (length(parts) == 0) "none" else paste(parts, collapse = " and "),
         days = c(if (!counted) days, also), weekdays = if (counted) days, last = last)
  }
  last <- measure$last %||% NA
  each <- function(values) rep(values, each = length(last))
  options <- Map(one, each(measure$days), each(closure_labels(measure$days)), last)
  names(options) <- vapply(options, `[[`, "", "label")
  options[!duplicated(names(options))]
}

daily_harvest <- function(logbook) {
  logbook <- check_table(logbook, "harvest", c("subarea", "date", "weekday"))
  if ("date" %in% names(logbook)) {
    days <- data.frame(date = check_dates(logbook))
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

# For each option, which rows of `daily` are `counted` (those of the years of its dates, if it has
# any), and which are `closed`.
closed_rows <- function(measure, daily) {
  if (!is.null(measure$last) && is.null(daily[["date"]])) {
    abort("{.arg last} needs a column {.field date} in {.arg logbook}.")
  }
  year <- if (!is.null(daily[["date"]])) by_value(daily$date, format, "%Y")
  seasons <- lapply(split(daily[["date"]] %||% character(), year %||% character()), range)
  options <- closures(measure)
  dates <- lapply(options, closed_dates, seasons, measure$season_end)
  warn_idle_days(options, do.call(c, unname(dates)), seasons, daily)
  Map(function(option, closed) {
    years <- substr(setdiff(option$days, weekday_names), 1, 4)
    on_date <- if (length(closed) > 0) daily$date %in% closed else FALSE
    list(counted = if (length(years) > 0) year %in% years else rep(TRUE, nrow(daily)),
         closed = daily$weekday %in% option$days | on_date)
  }, options, dates)
}

# `seasons` has the first and last date of each year of the logbook.
closed_dates <- function(option, seasons, season_end) {
  dates <- as_iso_date(setdiff(option$days, weekday_names))
  outside <- dates[!format(dates, "%Y") %in% names(seasons)]
  if (length(outside) > 0) {
    abort(c("{.fn closed_days} has {format(outside[1])}, but {.arg logbook} has no dates in that
             year.", i = "Give the matching dates of the logbook's season."))
  }
  for (year in if (length(option$weekdays) > 0) names(seasons)) {
    end <- seasons[[year]][2]
    if (!is.null(season_end)) end <- as_iso_date(paste0(year, "-", season_end))
    weeks <- end - seq_len(7 * option$last) + 1
    dates <- c(dates, weeks[weekday_of(weeks) %in% option$weekdays & format(weeks, "%Y") == year])
  }
  dates
}

# A day that the logbook does not cover would seem to save nothing.
warn_idle_days <- function(options, dates, seasons, daily) {
  dates <- sort(unique(dates))
  spans <- seasons[format(dates, "%Y")]
  outside <- which(dates < vapply(spans, min, 0) | dates > vapply(spans, max, 0))
  if (length(outside) > 0) {
    warn(c("No saving is counted for {length(outside)} closed date{?s} outside the logbook's season
            ({paste(spans[[outside[1]]], collapse = ' to ')}), starting with
            {format(dates[outside[1]])}.", i = "Use a logbook that covers every closed date."))
  }
  weekdays <- unlist(lapply(options, function(option) c(option$days, option$weekdays)))
  idle <- setdiff(intersect(weekdays, weekday_names), daily$weekday[daily$harvest > 0])
  if (length(idle) > 0) {
    warn(c("{.arg logbook} has no harvest on any {idle}, so no saving is counted for that day.",
           i = "Use a logbook from a season when it was open."))
  }
}

closed_shares <- function(measure, subareas) {
  do.call(cbind, lapply(unname(closed_rows(measure, measure$logbook)), function(rows) {
    daily <- cbind(measure$logbook, closed = rows$closed)[rows$counted, ]
    shares_by_subarea(daily, subareas, "logbook", daily$harvest, function(own) {
      sum(own$harvest[own$closed]) / sum(own$harvest)
    })
  }))
}
