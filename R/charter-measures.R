# The charter measures on the size and on the number of fish.

#' Size limits for the charter fishery
#'
#' Measures for [project_charter()] that change the mean weight of the harvest and leave the number
#' of fish alone. A vector of limits gives an option for each, and two vectors give the whole grid.
#' A fish exactly on a limit is legal. Equations are numbered as in Meyer (2012).
#'
#' * `status_quo()` changes nothing: it keeps the rules under which `lengths` were sampled.
#' * `max_size()` is the hybrid method (equation 3). Each fish over the limit is replaced by one at
#'   the limit, which tends to overstate yield.
#' * `second_fish_max_size()` limits one fish of a two-fish bag (equation 4). It needs the column
#'   `second_fish` in the harvest.
#' * `reverse_slot()` keeps fish up to `lower_in` and from `upper_in` (equation 5). Fish between are
#'   replaced by legal ones in their sampled proportions. `upper_in = Inf` gives a maximum size
#'   whose oversize fish are replaced in that way. Where the lower limit in a grid reaches the upper
#'   one, every fish is legal.
#' * `min_size()` replaces short fish in the same way.
#'
#' @param max_in,min_in,lower_in,upper_in Limits in inches.
#' @param method `"limit"` puts every second fish at the limit, so a high limit can project more
#'   than no limit; a message says when it does. `"hybrid"` puts there only those that were over
#'   it.
#' @param highgrading Multiplies the upper tail's share of the projected harvest, up to all of it:
#'   1.1 makes that share 10% larger. It does not change the forced releases.
#' @return A `halibut_measure`.
#' @seealso [no_crew_harvest()] for measures that change the number of fish.
#' @references Meyer, S. (2012). Review of preferred methods to project charter yields under
#'   alternative management measures. Alaska Department of Fish and Game.
#' @examples
#' reverse_slot(35:45, seq(50, 76, by = 2))
#' project_charter(meyer_lengths(), meyer_harvest(), max_size(c(37, 47)))
#' @export
max_size <- function(max_in) {
  new_measure("max_size", max_in = check_limits(max_in, "max_in"))
}

#' @rdname max_size
#' @export
second_fish_max_size <- function(max_in, method = c("limit", "hybrid")) {
  new_measure("second_fish_max_size", max_in = check_limits(max_in, "max_in"),
              method = check_choice(method, c("limit", "hybrid")))
}

#' @rdname max_size
#' @export
reverse_slot <- function(lower_in, upper_in, highgrading = 1) {
  lower_in <- check_limits(lower_in, "lower_in")
  upper_in <- check_limits(upper_in, "upper_in", infinite = TRUE)
  if (min(lower_in) >= max(upper_in)) {
    abort("{.arg lower_in} must be below {.arg upper_in}, but {min(lower_in)} is not below
           {max(upper_in)}.")
  }
  new_measure("reverse_slot", lower_in = lower_in, upper_in = upper_in,
              highgrading = check_number(highgrading, above = 0))
}

#' @rdname max_size
#' @export
min_size <- function(min_in) {
  new_measure("min_size", min_in = check_limits(min_in, "min_in"))
}

#' @rdname max_size
#' @export
status_quo <- function() new_measure("status_quo")

check_limits <- function(x, name, infinite = FALSE) {
  limits <- unique(unname(check_numbers(x, name, above = 0, infinite = infinite)))
  absurd <- limits[is.finite(limits) & limits > 1000]
  if (length(absurd) > 0) abort("{.arg {name}} is in inches, but it has {absurd[1]}.")
  limits
}

new_measure <- function(.kind, ...) {
  structure(list(kind = .kind, ...), class = c("halibut_measure", "halibut_part"))
}

measure_makers <- function() {
  list(status_quo = status_quo, max_size = max_size, min_size = min_size,
       reverse_slot = reverse_slot, second_fish_max_size = second_fish_max_size,
       no_crew_harvest = no_crew_harvest, one_fish_bag = one_fish_bag,
       one_trip_per_day = one_trip_per_day, closed_days = closed_days, annual_limit = annual_limit)
}

# A list of measures, named by kind.
check_measures <- function(measure, name = "measure") {
  measures <- if (inherits(measure, "halibut_measure")) list(measure) else measure
  if (!is.list(measures) || length(measures) == 0 ||
        !all(vapply(measures, inherits, NA, "halibut_measure"))) {
    abort("{.arg {name}} must be a measure, such as {.code max_size(37)}, or a list of them, not
           {describe(measure)}.")
  }
  measures <- lapply(measures, remake_kind, lapply(measure_makers(), function(m) list(maker = m)))
  kinds <- vapply(measures, `[[`, "", "kind", USE.NAMES = FALSE)
  if (anyDuplicated(kinds)) {
    abort(c("{.arg {name}} has {.fn {kinds[anyDuplicated(kinds)]}} twice, but the measures of a list
             apply together.", i = "To compare limits, give them as a vector to one measure."))
  }
  if (all(c("max_size", "reverse_slot") %in% kinds)) {
    abort(c("{.arg {name}} has {.fn max_size} and {.fn reverse_slot}, which cannot apply together.",
            i = "Project each, and join the results with {.fn vctrs::vec_rbind}."))
  }
  stats::setNames(measures, kinds)[kinds != "status_quo" | length(kinds) == 1]
}

# A measure's own options, with a label for each.
measure_options <- function(measure) {
  options <- function(label, ...) vctrs::new_data_frame(list(label = label, ...))
  switch(measure$kind,
    max_size = options(paste0("max ", measure$max_in, " in"), max_in = measure$max_in),
    min_size = options(paste0("min ", measure$min_in, " in"), min_in = measure$min_in),
    second_fish_max_size = options(paste0("second fish max ", measure$max_in, " in"),
                                   second_max_in = measure$max_in),
    reverse_slot = {
      lower <- rep(measure$lower_in, times = length(measure$upper_in))
      upper <- rep(measure$upper_in, each = length(measure$lower_in))
      above <- ifelse(is.finite(measure$upper_in), paste0("O", measure$upper_in), "")
      options(as.vector(outer(paste0("U", measure$lower_in), above, paste0)), lower_in = lower,
              upper_in = upper)
    },
    annual_limit = {
      fish <- measure$max_fish
      options(ifelse(fish < Inf, paste(fish, "fish a year"), "no annual limit"), max_fish = fish)
    },
    closed_days = {
      days <- names(closures(measure))
      options(ifelse(days == "none", "no closure", paste("closed", days)), closed_days = days)
    },
    options(gsub("_", " ", measure$kind))
  )
}

count_options <- function(measure) {
  if (measure$kind == "closed_days") return(length(closures(measure)))
  prod(lengths(unclass(measure)[intersect(varied_limits, names(measure))]))
}

varied_limits <- c("max_in", "min_in", "lower_in", "upper_in", "max_fish")

# Every combination of the measures' options: `table` has their labels and limits, and `chosen` each
# measure's option in each row.
combine_measures <- function(measures) {
  own <- lapply(measures, measure_options)
  sizes <- vapply(own, nrow, 0L)
  chosen <- Map(function(size, run) rep_len(rep(seq_len(size), each = run), prod(sizes)),
                sizes, cumprod(sizes) / sizes)
  parts <- unname(Map(vctrs::vec_slice, own, chosen))
  labels <- do.call(paste, c(lapply(parts, `[[`, "label"), sep = ", "))
  limits <- do.call(c, lapply(parts, function(part) as.list(part)[-1]))
  kinds <- rep(paste(names(measures), collapse = " + "), length(labels))
  list(table = vctrs::new_data_frame(c(list(option = labels), limits, list(measure = kinds))),
       chosen = chosen)
}

# Every size limit of every option, as the core takes them.
size_limits <- function(measures, options) {
  limits <- list(min_in = 0, max_in = Inf, lower_in = Inf, upper_in = Inf, second_max_in = Inf,
                 highgrading = measures$reverse_slot$highgrading %||% 1,
                 second_hybrid = identical(measures$second_fish_max_size$method, "hybrid"))
  given <- intersect(names(limits), names(options))
  limits[given] <- as.list(options)[given]
  limits <- lapply(limits, function(limit) rep_len(as.double(limit), nrow(options)))
  no_slot <- limits$lower_in >= limits$upper_in
  limits$lower_in[no_slot] <- limits$upper_in[no_slot] <- Inf
  clash <- which(limits$min_in > pmin(limits$max_in, limits$lower_in, limits$second_max_in))
  if (length(clash) > 0) {
    abort("{.arg min_in} is above a maximum in the option {.val {options$option[clash[1]]}}.")
  }
  limits
}

#' @export
format.halibut_measure <- function(x, ...) {
  count <- count_options(x)
  varied <- intersect(varied_limits, names(x))
  x[varied] <- lapply(unclass(x)[varied], utils::head, 4)
  labels <- utils::head(measure_options(x)$label, 4)
  if (count == 1) return(labels)
  paste0(format_number(count, 9), " options: ", paste(labels, collapse = "; "),
         if (count > 4) "; ...")
}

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
