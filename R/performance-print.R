# The result of performance() at the console.

# All of `scores` if they fit in a table of `n` lines. Otherwise the main measures, or fewer.
# By default a table that has not been narrowed down to a few measures gives the main ones.
main_scores <- function(scores, n) {
  most <- line_limit(n, 40)
  choices <- list(is_main_score(scores), is_main_score(scores, brief = TRUE))
  is_broad <- is.null(n) && length(unique(scores$measure)) > 12 && any(choices[[1]])
  shown <- if (is_broad) scores[choices[[1]], ] else scores
  for (rows in choices) {
    if (nrow(table_lines(shown)) > most && any(rows)) shown <- scores[rows, ]
  }
  shown
}

line_limit <- function(n, default) {
  check_number(n %||% default, "n", min = 1, whole = TRUE, infinite = TRUE)
}

#' @rdname performance
#' @param x The result of `performance()`.
#' @param n The most lines to show; `Inf` shows every measure. The default shows the main measures,
#'   or up to 40 lines of a subset.
#' @param ... Passed on when `x` has lost columns and prints as a plain tibble.
#' @export
print.halibut_performance <- function(x, n = NULL, ...) {
  # Many states of nature make even the briefest table long.
  most <- line_limit(n, 100)
  added <- setdiff(names(x), c("policy", "state", measure_keys, score_columns))
  if (!is_performance(x) || !all(grepl("^(median|q[0-9]+)$", added))) return(NextMethod())
  about <- attr(x, "about")
  scores <- tibble::as_tibble(x)
  policies <- utils::head(unique(scores$policy), 12)
  shown <- main_scores(scores[scores$policy %in% policies, ], n)
  lines <- utils::head(table_lines(shown), most)
  states <- unique(lines[["state"]])

  writeLines(c(paste("<halibut_performance>", describe_coverage(about)),
               describe_roles(about$roles),
               if (length(states) == 1) paste("State of nature:", state_label(states))))
  values <- score_matrix(shown, lines, policies, "value")
  cells <- format_lines(values, is_share(lines$measure))
  headers <- rbind("", policies)
  if (about$nsim > 1) {
    errors <- score_matrix(shown, lines, policies, "se")
    cells <- cbind(cells, vapply(seq_len(nrow(lines)), function(line) {
      format_scores(sort(errors[line, ], decreasing = TRUE)[1], lines$measure[line],
                    extra_digits = 1, like = values[line, ])
    }, ""))
    headers <- cbind(headers, c("Largest", "standard error"))
  }
  print_wide(measure_titles(lines, about), if (length(states) > 1) state_label(lines$state),
             headers, cells)
  hidden <- nrow(scores) - sum(vctrs::vec_in(shown[names(lines)], lines))
  if (hidden > 0) {
    cat("... and", format_number(hidden, 10),
        "more rows: see performance_table() or tibble::as_tibble().\n")
  }
  invisible(x)
}

# Which fleets count as directed and as bycatch, unless their names say so.
describe_roles <- function(roles) {
  c(if (roles$directed != "directed") paste0("The directed fleet is ", roles$directed, "."),
    if (!all(is_bycatch_name(roles$psc))) paste0("Bycatch is that of ", toString(roles$psc), "."))
}

# Prints a matrix of text under its `headers`. Long titles wrap, and columns that do not fit the
# console follow in another block. With `states`, each title heads the lines of its states.
print_wide <- function(titles, states, headers, cells) {
  columns <- apply(rbind(headers, cells), 2, format, justify = "right")
  widths <- nchar(columns[1, ], "width") + 2
  least <- max(32, nchar(states, "width") + 2)
  room <- max(getOption("width") - least, widths)
  top <- seq_len(nrow(headers))
  while (length(widths) > 0) {
    block <- cumsum(widths) <= room
    width <- max(least, getOption("width") - sum(widths[block]))
    stubs <- lapply(seq_along(titles), function(line) {
      if (is.null(states)) return(strwrap(titles[line], width + 1, exdent = 2))
      c(if (line == 1 || titles[line] != titles[line - 1]) strwrap(titles[line]),
        paste0("  ", states[line]))
    })
    stubs <- c(as.list(character(length(top))), stubs)
    text <- unlist(stubs)
    last <- cumsum(lengths(stubs))
    text[last] <- paste0(format(text[last]), "  ",
                         apply(columns[, block, drop = FALSE], 1, paste, collapse = "  "))
    text <- trimws(text, "right")
    writeLines(text[text != ""])
    columns <- columns[, !block, drop = FALSE]
    widths <- widths[!block]
  }
}
