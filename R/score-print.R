# Scores and runs at the console.

# All of `scores` if they fit in a table of `n` lines. Otherwise the main measures, or fewer.
# By default a table that has not been narrowed down to a few measures gives the main ones.
main_scores <- function(scores, n, about) {
  most <- line_limit(n, 40 + 6 * length(about$groups))
  has_gain <- any(!is.na(scores$value[scores$measure == "yield_gain"]))
  choices <- lapply(c("main", "brief"), main_rows, about = about,
                    scores = scores[has_gain | scores$measure != "yield_gain", ])
  is_broad <- is.null(n) && length(unique(scores$measure)) > 12 && nrow(choices[[1]]) > 0
  shown <- if (is_broad) choices[[1]] else scores
  for (rows in choices) {
    if (nrow(table_lines(shown)) > most && nrow(rows) > 0) shown <- rows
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
  shown <- main_scores(scores[scores$policy %in% policies, ], n, about)
  lines <- utils::head(table_lines(shown, about), most)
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
# console follow in another block. With `states`, each title heads the lines of its states. A
# `corner` says what the headers are, and sets each block apart.
print_wide <- function(titles, states, headers, cells, corner = "") {
  columns <- apply(rbind(headers, cells), 2, format, justify = "right")
  widths <- nchar(columns[1, ], "width") + 2
  least <- max(32, nchar(states, "width") + 2)
  room <- max(getOption("width") - least, widths)
  while (length(widths) > 0) {
    block <- cumsum(widths) <= room
    width <- max(least, getOption("width") - sum(widths[block]))
    stubs <- lapply(seq_along(titles), function(line) {
      if (is.null(states)) return(strwrap(titles[line], width + 1, exdent = 2))
      c(if (line == 1 || titles[line] != titles[line - 1]) strwrap(titles[line]),
        paste0("  ", states[line]))
    })
    stubs <- c(as.list(rep(corner, nrow(headers))), stubs)
    text <- unlist(stubs)
    last <- cumsum(lengths(stubs))
    text[last] <- paste0(format(text[last]), "  ",
                         apply(columns[, block, drop = FALSE], 1, paste, collapse = "  "))
    text <- trimws(text, "right")
    writeLines(c(if (corner != "") "", text[text != ""]))
    columns <- columns[, !block, drop = FALSE]
    widths <- widths[!block]
  }
}

#' Summarise a run
#'
#' The main results of each policy, as means over replicates and years. [performance()] gives every
#' measure, with standard errors.
#'
#' @param object A run from [simulate()][simulate.halibut_model].
#' @param years Consecutive years to cover, so as to leave out a burn-in. The default is the run's
#'   `summary_years`.
#' @param ... Unused.
#' @return A tibble with a row for each `policy` and `state`, and these columns:
#'
#'   * `spawning_biomass`, in the model's unit of spawning output if it has one, and otherwise in
#'     its unit of biomass.
#'   * `relative_biomass`: spawning biomass as a share of the static unfished level.
#'   * `below_30`: the share of years in which it is below 30% of that level.
#'   * `catch`: the dead catch of all fleets. Each fleet also has a `catch_` column.
#' @examples
#' run <- simulate(iphc_model(), nsim = 100, seed = 1, policy = policy_iphc())
#' summary(run, years = 2045:2074)
#' @export
summary.halibut_run <- function(object, years = NULL, ...) {
  check_dots_empty(...)
  run <- check_run(object, "object")
  by_scenario(run, function(result) {
    means <- main_means(run, result, years)
    names <- ifelse(is.na(means$fleet), means$measure, paste(means$measure, means$fleet, sep = "_"))
    stats::setNames(as.list(means$value), names)
  })
}

main_means <- function(run, result, years = NULL, threshold = 0.3, prefix = "") {
  measures <- scenario_measures(run, result, roles = NULL, years, threshold)
  shown <- c("spawning_biomass", "catch",
             paste0(prefix, c("relative_biomass", paste0("below_", threshold_percent(threshold)))))
  rows <- which(is.na(measures$keys$area) & measures$keys$measure %in% shown)
  means <- vctrs::vec_slice(measures$keys, rows)
  means$value <- vapply(rows, function(row) nan_as_na(mean(measures$values(row))), 0)
  means
}

#' @export
print.halibut_run <- function(x, ...) {
  run <- check_run(x, "x")
  cat("<halibut_run> ", count_words(run$nsim, "replicate"),
      ", years ", min(run$years), " to ", max(run$years), ", seed ",
      format(run$seed, scientific = FALSE), "\n",
      "Means over years ", run$summary_years[1], " to ", run$summary_years[2], "\n", sep = "")
  hidden <- length(run$results) - print_main_means(run)
  if (hidden > 0) {
    cat("... and", format_number(hidden, 10), "more policies or states: see summary().\n")
  }
  capped <- capped_years(run)
  if (!is.null(capped)) {
    cat("A fleet could not take its limit or rate ", count_words(sum(capped$years), "time"),
        ": see `capped` in catch_series().\n", sep = "")
  }
  invisible(x)
}

# A line for each measure and state, and a column for each policy. Counts the results shown.
print_main_means <- function(run) {
  scenarios <- tibble::as_tibble(run_scenarios(run))
  policies <- utils::head(names(run$policies), 12)
  states <- utils::head(run$states$state, 6)
  # Policies vary fastest.
  shown <- which(scenarios$policy %in% policies)[seq_len(length(policies) * max(1, length(states)))]
  means <- lapply(run$results[shown], main_means, run = run, threshold = run$thresholds[1],
                  prefix = unfished_prefix(list(unfished = leading_unfished(run))))
  means <- vctrs::vec_cbind(vctrs::vec_rep_each(scenarios[shown, ], vapply(means, nrow, 0L)),
                            vctrs::vec_rbind(!!!means))
  if (length(unique(means$fleet)) == 2) means <- means[is.na(means$fleet), ]  # one fleet takes all
  lines <- table_lines(means)
  print_wide(measure_titles(lines, run$models[[1]]), if (!is.null(states)) state_label(lines$state),
             rbind(policies),
             format_lines(score_matrix(means, lines, policies, "value"), is_share(lines$measure)))
  length(shown)
}
