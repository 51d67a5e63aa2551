# Scores laid out with a line for each measure and a column for each policy.

#' A table of performance to hand to others
#'
#' Lays out the result of [performance()] with a row for each measure and a column for each policy.
#' Measures are named in words, with their area, fleet and unit, and shares are percentages. Pass
#' the table to `knitr::kable()` for a document, or to [write_results()] for a spreadsheet.
#'
#' Amounts have at least three significant digits, and percentages are whole numbers. Percentages
#' gain a decimal if all in their row are small, or if rounding would make them all alike. A cell is
#' `n/a` where the policy has no such value, such as the floor of a static limit. A model's only
#' area or fleet has no rows that would repeat the totals.
#'
#' @param scores The result of [performance()], or some of its rows.
#' @param measures `"all"` for every row of `scores`, `"main"` for the main measures, or names from
#'   the `measure` column of `scores`.
#' @param column The column of `scores` to show, such as `"se"` or `"difference"`. Differences and
#'   standard errors of shares are in percentage points.
#' @param formatted Whether the cells are rounded text, such as `"24%"`. With `FALSE` they are
#'   unrounded numbers for a spreadsheet to calculate with, and the labels of shares end in `(%)`.
#' @return A tibble with the columns `Measure`, `State` if the run has states of nature, and one for
#'   each policy.
#' @examples
#' policies <- list(static = policy_iphc(), halved = policy_iphc(psc = psc_static(scale = 0.5)))
#' scores <- performance(simulate(iphc_model(), 50, seed = 1, years = 30, policy = policies))
#' performance_table(scores, "main")
#' performance_table(scores, "directed_catch", column = "difference", formatted = FALSE)
#' @export
performance_table <- function(scores, measures = "all", column = "value", formatted = TRUE) {
  rows <- check_performance(scores)
  column <- check_choice(check_string(column), names(Filter(is.double, rows)), "column")
  formatted <- check_flag(formatted)
  if (identical(measures, "main")) {
    if (any(is_main_score(rows))) rows <- main_rows(rows, "main", attr(scores, "about"))
  } else if (!identical(measures, "all")) {
    rows <- rows[rows$measure %in% check_choices(measures, unique(rows$measure), "measures"), ]
  }
  rows <- without_lone_fleet(without_lone_area(rows, "all"))
  lines <- table_lines(rows, attr(scores, "about"))
  policies <- unique(scores$policy)
  cells <- score_matrix(rows, lines, policies, column)
  titles <- measure_titles(lines, attr(scores, "about"))
  shares <- is_share(lines$measure)
  in_points <- shares & grepl("^difference|(^|_)se$", column)
  titles[in_points] <- paste(titles[in_points], "(percentage points)")
  cells[in_points | shares & !formatted, ] <- 100 * cells[in_points | shares & !formatted, ]
  if (formatted) {
    cells <- format_lines(cells, shares & !in_points)
  } else {
    titles[shares & !in_points] <- paste(titles[shares & !in_points], "(%)")
  }
  labels <- c(list(Measure = titles),
              if (!is.null(lines[["state"]])) list(State = state_label(lines$state)))
  # A policy may itself be called "Measure" or "State".
  names(labels) <- utils::tail(make.unique(c(policies, names(labels))), length(labels))
  columns <- lapply(rlang::set_names(seq_along(policies), policies), function(each) cells[, each])
  tibble::new_tibble(c(labels, columns), nrow = nrow(lines))
}

# Whether `x` is still some rows of one result, however it was subset or edited.
is_performance <- function(x) {
  about <- attr(x, "about")
  keys <- c("policy", intersect("state", names(x)), measure_keys)
  if (!is.data.frame(x) || !is.list(about) || !all(c(keys, score_columns) %in% names(x))) {
    return(FALSE)
  }
  columns <- as.list(x)
  nrow(x) > 0 && all(vapply(columns[score_columns], is.double, TRUE), x$policy %in% about$policies,
                     vapply(columns[measure_keys], is.character, TRUE), !is.na(x$measure)) &&
    !vctrs::vec_duplicate_any(vctrs::new_data_frame(columns[keys]))
}

check_performance <- function(x, name = deparse(substitute(x))) {
  if (inherits(x, "halibut_rebuilding")) {
    abort("{.arg {name}} holds chances by year. Draw them with {.fn autoplot}, or call
           {.fn performance} without {.arg by_year}.")
  }
  check_class(x, "halibut_performance", "performance", name)
  if (!is_performance(x)) {
    abort("{.arg {name}} must be one or more rows of one {.fn performance} table, with all its
           columns.")
  }
  tibble::as_tibble(x)
}

# The distinct states and measures of `scores`, measure by measure.
table_lines <- function(scores, about = NULL) {
  lines <- vctrs::vec_unique(scores[intersect(c("state", measure_keys), names(scores))])
  lines[measure_order(replace(lines, "measure", list(as_if_static(lines$measure, about)))), ]
}

# A model's only `area` is its total, so those rows lose its name, and their repeats are dropped.
without_lone_area <- function(scores, area) {
  if (!all(scores$area %in% c(NA, area))) return(scores)
  scores$area <- NA_character_
  scores[!duplicated(scores[intersect(c("policy", "state", measure_keys), names(scores))]), ]
}

# Likewise a model's only fleet: its rows are dropped if they merely repeat the totals.
without_lone_fleet <- function(scores) {
  own <- !is.na(scores$fleet)
  if (length(unique(scores$fleet[own])) != 1) return(scores)
  others <- scores[intersect(c("policy", "state", "measure", "area", "value"), names(scores))]
  repeats <- own & vctrs::vec_in(others, others[!own, ])
  line <- vctrs::vec_group_id(scores[measure_keys])
  scores[line %in% line[!repeats], ]
}

# One `column` of `scores`, with a row for each of `lines` and a column for each of `heads`, which
# are values of the column `by`.
score_matrix <- function(scores, lines, heads, column, by = "policy") {
  cells <- matrix(NA_real_, nrow(lines), length(heads))
  places <- cbind(vctrs::vec_match(scores[names(lines)], lines), match(scores[[by]], heads))
  shown <- !is.na(rowSums(places))
  cells[places[shown, , drop = FALSE]] <- scores[[column]][shown]
  cells
}

# A matrix as text, line by line, to the decimals that suit the same line of `like`. `shares` marks
# the lines to give as percentages.
format_lines <- function(cells, shares, like = cells) {
  decimals <- vapply(seq_len(nrow(cells)), function(line) {
    if (shares[line]) percent_decimals(like[line, ]) else amount_decimals(like[line, ])
  }, 0)
  text <- array("", dim(cells))
  for (lines in split(seq_along(decimals), paste(decimals, shares))) {
    format <- if (shares[lines[1]]) format_percent else format_decimals
    text[lines, ] <- format(cells[lines, ], decimals[lines[1]])
  }
  text
}

# Whether each row belongs in a "brief" or "main" table, or in the main table of a "report". That
# follows from its measure's `shown`, and from its `place`, which picks these rows:
# * "total": the total alone. "stock": that, and in a report each area too.
# * "areas": each area's, since bycatch rules differ in one area and look alike in the total.
# * "directed": as "areas", unless the total catch is the main one. "shared": the total, if it is.
# * "each": every row.
is_main_score <- function(scores, table = "main") {
  kinds <- describe_measures(scores$measure)
  areas <- length(unique(stats::na.omit(scores$area)))
  is_total <- is.na(scores$area) & is.na(scores$fleet)
  by_area <- is.na(scores$fleet) & !is.na(scores$area) == (areas > 1)
  of_total <- main_catch(scores) == "catch"
  is_shown <- kinds$shown != "more"
  if (table == "brief") {
    # Of several levels of one measure, only the first is shown.
    kind <- measure_kind(scores$measure)
    is_shown <- kinds$shown == "brief" & scores$measure == scores$measure[match(kind, kind)]
  }
  if (areas > few_areas) by_area <- by_area | is_total
  in_report <- table == "report"
  if (in_report) by_area <- by_area | is_total & kinds$shown == "brief"
  places <- cbind(total = is_total, stock = is_total | in_report, areas = by_area,
                  directed = by_area & !of_total, shared = is_total & of_total,
                  each = !in_report | is.na(scores$fleet))
  is_shown & places[cbind(seq_along(is_shown), match(kinds$place, colnames(places)))]
}

# A table can give every measure for this many areas, and still be read.
few_areas <- 3

# The rows of a "brief" or "main" table. Of many areas it has only the directed catches, and the
# closures and effects of bycatch limits that reach 1%. Groups keep their rows.
main_rows <- function(scores, table = "main", about = NULL) {
  groups <- about$groups
  as_led <- replace(scores, "measure", list(as_if_static(scores$measure, about)))
  rows <- scores[is_main_score(as_led, table) | table == "main" & is_main_score(scores), ]
  if (length(setdiff(scores$area, c(NA, names(groups)))) <= few_areas) return(rows)
  is_limit <- !is.na(rows$fleet)
  line <- vctrs::vec_group_id(rows[measure_keys])
  is_notable <- (is_limit | rows$measure == "directed_closed") &
    line %in% line[which(rows$value >= 0.01)]
  is_group <- rows$area %in% names(groups)
  of_area <- table == "main" & (is_notable | rows$measure == "directed_catch")
  with_pools_joined(rows[is.na(rows$area) | ifelse(is_group, !is_limit, of_area), ])
}

# Areas in which a fleet has the same values, as it has in a pool, share one line.
with_pools_joined <- function(rows) {
  own <- which(!is.na(rows$fleet) & !is.na(rows$area))
  lines <- vctrs::vec_split(own, rows[own, measure_keys])
  lines$key$values <- lapply(lines$val, function(line) rows$value[line])
  for (alike in vctrs::vec_group_loc(lines$key[c("measure", "fleet", "values")])$loc) {
    if (length(alike) == 1) next
    rows$area[unlist(lines$val[alike])] <- join_words(area_label(lines$key$area[alike], FALSE))
  }
  rows[!duplicated(rows[intersect(c("policy", "state", measure_keys), names(rows))]), ]
}

# Where several fleets fish and none is bycatch, the total matters more than the main fleet's part.
main_catch <- function(scores) {
  fleets <- unique(stats::na.omit(scores$fleet))
  is_shared <- length(fleets) > 1 && "catch" %in% scores$measure && !"psc_use" %in% scores$measure
  if (is_shared) "catch" else "directed_catch"
}

describe_coverage <- function(about) {
  sprintf("Means of %s over years %d to %d", count_words(about$nsim, "replicate"), about$years[1],
          about$years[2])
}
