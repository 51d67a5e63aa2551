# Choosing among the options of a charter projection, and laying them out as a table.

#' Choose measures that fit an allocation
#'
#' `best_measures()` lists the least restrictive options that fit: those for which no other option
#' that fits is at least as loose in every limit. A single limit gives one row, and a grid gives the
#' edge of the region that fits. `allocation_risk()` gives every option's chance of exceeding the
#' allocation. The risk covers the errors that [project_charter()] lists under Uncertainty.
#'
#' Projections of different measures can be joined with [vctrs::vec_rbind()], and each kind then
#' gives its own best options. Risks need the draws of a single projection.
#'
#' @param projection A result of [project_charter()], or some of its rows.
#' @param allocation_lb The allocation in net lb, as from [charter_allocation()].
#' @param buffer The share of the allocation to hold back.
#' @param risk The highest acceptable probability of exceeding the allocation, which needs a
#'   projection with `draws`. The projected value must fit as well.
#' @param count_releases Whether release mortality counts against the allocation. `NULL` follows
#'   the `count_releases` that was given to [project_charter()].
#' @return Rows of `projection`, with `counted_lb` (what counts against the allocation), `margin_lb`
#'   (the allocation less that) and, where there are draws, `risk`. `best_measures()` puts the
#'   smallest margin first; if nothing fits, it warns and gives no rows.
#' @examples
#' harvest <- transform(meyer_harvest(), harvest_se = 0.1 * harvest)
#' slots <- project_charter(meyer_lengths(), harvest, reverse_slot(40:45, seq(60, 76, by = 2)),
#'                          draws = 500, seed = 1, count_releases = TRUE)
#' best_measures(slots, 931000)
#' best_measures(slots, 931000, risk = 0.1)
#' allocation_risk(slots, 931000)[c("option", "counted_lb", "risk")]
#' @export
best_measures <- function(projection, allocation_lb, buffer = 0, risk = NULL,
                          count_releases = NULL) {
  scored <- against_allocation(projection, allocation_lb, count_releases, !is.null(risk))
  fits <- fits_allocation(scored, allocation_lb, buffer, risk)
  if (!any(fits)) {
    warn(c("No option fits the allocation of {format_number(allocation_lb, 7)} lb.",
           i = "The lowest comes to {format_number(min(scored$counted_lb), 7)} lb. Try tighter
                limits, or add a measure."))
  }
  fitting <- scored[fits, ]
  best <- fitting[is_least_restrictive(fitting), ]
  best[order(best$margin_lb), ]
}

#' @rdname best_measures
#' @export
allocation_risk <- function(projection, allocation_lb, count_releases = NULL) {
  against_allocation(projection, allocation_lb, count_releases, TRUE)
}

# The choice is kept in a column, which outlasts joins and files as an attribute would not.
releases_count <- function(projection, count_releases) {
  if (!is.null(count_releases)) return(check_flag(count_releases))
  chosen <- if (is.data.frame(projection)) unique(projection[["count_releases"]])
  if (length(chosen) == 0) return(FALSE)
  if (!rlang::is_bool(chosen)) {
    abort("The column {.field count_releases} is neither TRUE in all rows nor FALSE in all. Give
           {.arg count_releases}, so that all the options are judged alike.")
  }
  chosen
}

# `scored` is from against_allocation().
fits_allocation <- function(scored, allocation_lb, buffer, risk) {
  fits <- scored$counted_lb <= allocation_lb * (1 - check_number(buffer, min = 0, below = 1))
  if (!is.null(risk)) fits <- fits & scored$risk <= check_number(risk, min = 0, max = 1)
  fits %in% TRUE
}

# Adds each option's `verdict`: "best" as best_measures() finds it, else "fits", "close" if it is
# under the allocation but fails the buffer or the risk, or "over". Without an allocation there is
# nothing to add.
judge_options <- function(projection, allocation_lb, buffer, risk, count_releases) {
  if (is.null(allocation_lb)) {
    if (!is.null(risk) || check_number(buffer, min = 0, below = 1) > 0) {
      abort("{.arg risk} and {.arg buffer} need an allocation: give {.arg allocation_lb}.")
    }
    return(projection[names(projection) != "verdict"])
  }
  # The caller has already warned of releases that are too low.
  scored <- without_notices(against_allocation(projection, allocation_lb, count_releases,
                                               !is.null(risk)))
  fits <- fits_allocation(scored, allocation_lb, buffer, risk)
  scored$verdict <- c("over", "close")[1 + (scored$margin_lb >= 0)]
  scored$verdict[fits] <- c("fits", "best")[1 + is_least_restrictive(scored[fits, ])]
  scored
}

check_projection <- function(projection, count_releases, name = "projection") {
  counted <- c("yield_lb", if (count_releases) "release_mortality_lb")
  rows <- check_table(projection, counted, name = name)
  if ("subarea" %in% names(rows)) {
    abort("{.arg {name}} is by subarea, but this needs totals: drop {.arg by_subarea}.")
  }
  if (count_releases) warn_low_releases(projection)
  for (limit in intersect(names(limit_field("looser")), names(rows))) {
    check_column(rows, limit, name, infinite = TRUE, allow_na = TRUE)
  }
  Reduce(`+`, lapply(counted, function(column) check_column(rows, column, name, min = 0)))
}

warn_low_releases <- function(projection) {
  if (!"Releases" %in% names(attr(projection, "notes"))) return(invisible())
  warn(c("The release mortality counted is too low, because the lengths were sampled under a size
          limit. An option may seem to fit that does not.",
         i = "Project from {.arg lengths} of a year with no limit, with these as {.arg recent}."))
}

against_allocation <- function(projection, allocation_lb, count_releases, needs_risk) {
  count_releases <- releases_count(projection, count_releases)
  counted <- check_projection(projection, count_releases)
  allocation_lb <- check_number(allocation_lb, above = 0)
  drawn <- attr(projection, "draws")
  columns <- if (!is.null(drawn) && all(names(drawn$options) %in% names(projection))) {
    tryCatch(vctrs::vec_match(draw_keys(projection), drawn$options),
             vctrs_error_incompatible_type = function(error) NULL)
  }
  if (!tibble::is_tibble(projection)) projection <- tibble::as_tibble(projection)
  projection$counted_lb <- counted
  projection$margin_lb <- allocation_lb - counted
  projection$risk <- NULL
  if (!is.null(columns) && !anyNA(columns)) {
    projection$risk <- vapply(columns, function(column) {
      total <- drawn$yield[, column]
      if (count_releases && drawn$release_mortality > 0) {
        total <- total + drawn$release_mortality * drawn$released_weight[, column]
      }
      mean(total > allocation_lb, na.rm = TRUE)
    }, 0)
  } else if (needs_risk) {
    abort(c("A risk needs bootstrap draws for every row of {.arg projection}.",
            i = "Give {.code draws = 2000} to {.fn project_charter}, and use its rows unchanged."))
  }
  projection
}

# Taken from the loosest, an option need only be compared with those already found to be best.
is_least_restrictive <- function(options) {
  limits <- intersect(names(limit_field("looser")), names(options))
  if (length(limits) == 0 || nrow(options) == 0) return(rep(TRUE, nrow(options)))
  looseness <- t(as.matrix(options[limits])) * limit_field("looser")[limits]
  looseness[is.na(looseness)] <- Inf
  kind <- vctrs::vec_group_id(options[["measure"]] %||% numeric(nrow(options)))
  best <- integer()
  for (row in do.call(order, c(unname(asplit(looseness, 1)), decreasing = TRUE))) {
    rivals <- looseness[, best[kind[best] == kind[row]], drop = FALSE]
    beaten <- colSums(rivals < looseness[, row]) == 0 & colSums(rivals > looseness[, row]) > 0
    if (!any(beaten)) best <- c(best, row)
  }
  seq_len(nrow(options)) %in% best
}

#' A projection as a two-way table
#'
#' Spreads one limit across the columns, as a council reads a grid of reverse slots.
#'
#' @inheritParams best_measures
#' @param value The column to show.
#' @param across The limit that heads the columns. `NULL` means the first that varies.
#' @param count_releases Whether to add release mortality to `yield_lb`. `NULL` follows the
#'   `count_releases` that was given to [project_charter()].
#' @return A tibble with a row for each combination of the other limits, ready for
#'   [write_results()].
#' @examples
#' slots <- project_charter(meyer_lengths(), meyer_harvest(), reverse_slot(42:45, c(64, 66, 68)))
#' charter_table(slots)
#' @export
charter_table <- function(projection, value = "yield_lb", across = NULL, count_releases = NULL) {
  value <- check_string(value)
  count_releases <- releases_count(if (value == "yield_lb") projection, count_releases)
  rows <- check_table(projection, c(value, if (count_releases) "release_mortality_lb"))
  if (count_releases) {
    if (value != "yield_lb") {
      abort("{.arg count_releases} adds to {.field yield_lb}, but {.arg value} is {.val {value}}.")
    }
    warn_low_releases(projection)
    rows$yield_lb <- check_column(rows, "yield_lb", "projection") +
      check_column(rows, "release_mortality_lb", "projection")
  }
  keys <- option_columns(rows)
  if (length(keys) == 0) abort("{.arg projection} has no limits to spread across a table.")
  across <- check_choice(across %||% c(varying_columns(rows, keys), keys)[1], keys, "across")
  keys <- c(setdiff(keys, across), intersect("subarea", names(rows)),
            varying_columns(rows, intersect("measure", names(rows))))
  check_unique(rows, c(keys, across), "projection")
  table <- vctrs::vec_unique(rows[keys])
  row <- vctrs::vec_match(rows[keys], table)
  heads <- unique(rows[[across]])
  check_memory(8 * length(heads) * nrow(table), "Spread another limit across the table.")
  cells <- lapply(heads, function(head) {
    own <- rows[[across]] %in% head
    rows[[value]][own][match(seq_len(nrow(table)), row[own])]
  })
  tibble::new_tibble(c(as.list(table), stats::setNames(cells, paste0(across, "_", heads))),
                     nrow = nrow(table))
}

counted_title <- function(count_releases) {
  if (count_releases) "Yield and release mortality" else "Yield"
}

option_columns <- function(rows) intersect(names(rows), names(limit_field("title")))

varying_columns <- function(rows, columns) {
  Filter(function(column) vctrs::vec_unique_count(rows[[column]]) > 1, columns)
}
