# The result of performance() as a wide table.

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
  check_class(x, "halibut_performance", "performance", name)
  if (!is_performance(x)) {
    abort("{.arg {name}} must be one or more rows of one {.fn performance} table, with all its
           columns.")
  }
  tibble::as_tibble(x)
}

# The distinct states and measures of `scores`, measure by measure.
table_lines <- function(scores) {
  lines <- vctrs::vec_unique(scores[intersect(c("state", measure_keys), names(scores))])
  lines[measure_order(lines), ]
}

# All of `scores` if they fit in a table of `n` lines. Otherwise the main measures, or fewer.
# By default a table that has not been narrowed down to a few measures gives the main ones.
main_scores <- function(scores, n) {
  most <- line_limit(n)
  by_area <- !is.na(scores$area) == (length(unique(stats::na.omit(scores$area))) > 1)
  is_total <- is.na(scores$area) & is.na(scores$fleet)
  of_fisheries <- c("directed_catch", "directed_variation", "psc_limit", "psc_use")
  of_stock <- c("spawning_biomass", "relative_biomass", "dynamic_relative_biomass", "below_30",
                "below_20", "yield_gain")
  choices <- list(
    (scores$measure %in% of_stock & is_total) | (scores$measure %in% of_fisheries & by_area) |
      scores$measure %in% c("at_floor", "at_ceiling", "effort_forgone", "near_ceiling"),
    scores$measure %in% c("relative_biomass", "below_30", "directed_catch", "psc_use") & is_total
  )
  is_broad <- is.null(n) && length(unique(scores$measure)) > 12 && any(choices[[1]])
  shown <- if (is_broad) scores[choices[[1]], ] else scores
  for (rows in choices) {
    if (nrow(table_lines(shown)) > most && any(rows)) shown <- scores[rows, ]
  }
  shown
}

line_limit <- function(n) check_number(n %||% 40, "n", min = 1, whole = TRUE, infinite = TRUE)

# The same decimals for a whole line: three for shares, and otherwise three significant digits.
format_scores <- function(values, measure, extra_digits = 0) {
  largest <- max(abs(values[is.finite(values)]), 0)
  decimals <- if (largest == 0) 0 else max(0, 2 - floor(log10(largest)))
  if (describe_measures(measure)$unit == "share") decimals <- 3
  text <- formatC(values, min(decimals + extra_digits, 12), format = "f", big.mark = ",")
  replace(text, is.na(values), "-")
}

describe_coverage <- function(about) {
  sprintf("Means of %s replicate%s over years %d to %d", format_number(about$nsim, 10),
          if (about$nsim > 1) "s" else "", about$years[1], about$years[2])
}

#' @rdname performance
#' @param x The result of `performance()`.
#' @param n The most lines to show; `Inf` shows every measure. The default shows the main measures,
#'   or up to 40 lines of a subset.
#' @param ... Passed on when `x` has lost columns and prints as a plain tibble.
#' @export
print.halibut_performance <- function(x, n = NULL, ...) {
  most <- line_limit(n)
  known <- c("policy", "state", measure_keys, score_columns)
  if (!is_performance(x) || !all(names(x) %in% known)) return(NextMethod())
  about <- attr(x, "about")
  scores <- tibble::as_tibble(x)
  policies <- utils::head(unique(scores$policy), 12)
  shown <- main_scores(scores[scores$policy %in% policies, ], n)
  lines <- table_lines(shown)
  lines <- lines[seq_len(min(most, nrow(lines))), ]
  line <- vctrs::vec_match(shown[names(lines)], lines)

  cat("<halibut_performance> ", describe_coverage(about), "\nDirected: ", about$roles$directed,
      if (length(about$roles$psc) > 0) c(". PSC: ", toString(about$roles$psc)),
      if (length(about$policies) > 1) c(". Baseline: ", about$baseline), "\n", sep = "")
  cells <- vapply(seq_len(nrow(lines)), function(index) {
    rows <- shown[which(line == index), ]
    values <- rows$value[match(policies, rows$policy)]
    error <- sort(rows$se, decreasing = TRUE)[1]
    c(format_scores(values, lines$measure[index]),
      format_scores(c(error, values), lines$measure[index], extra_digits = 1)[1])
  }, character(length(policies) + 1))
  titles <- measure_titles(lines, about, lines$measure)
  if (length(unique(lines[["state"]])) > 1) {
    titles <- paste(format(replace(titles, duplicated(titles), "")), lines$state)
  } else if (!is.null(lines[["state"]])) {
    cat("State: ", lines$state[1], "\n", sep = "")
  }
  dimnames(cells) <- list(c(policies, "max se"), titles)
  print(t(cells), quote = FALSE, right = TRUE)
  hidden <- nrow(scores) - sum(!is.na(line))
  if (hidden > 0) {
    cat("... and", format_number(hidden, 10), "more rows: see tibble::as_tibble(), or subset().\n")
  }
  invisible(x)
}
