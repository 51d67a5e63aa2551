# Counting, printing and drawing a scorecard.

cell_bases <- c("printed", "inferred", "calibrated")

cell_tests <- c("model", "formula", "arithmetic")

cell_statuses <- c("match", "miss", "calibration", "damaged", "no_data")

publication_titles <- c(
  myhre_1974 = "Myhre (1974)", hare_clark_2005_ccc = "Hare and Clark (2005), CCC",
  hare_clark_2005_ypr = "Hare and Clark (2005), YPR", hare_2005_area4c = "Hare (2005), Area 4C",
  clark_chen_2005 = "Clark and Chen (2005)", hare_2011 = "Hare (2011)", meyer_2012 = "Meyer (2012)",
  slides_2018 = "Slides (2018)"
)

#' @rdname reproduce
#' @param object A scorecard.
#' @param by The columns to count by: any of `"document"`, `"table"`, `"basis"` and `"tests"`.
#' @param ... Unused.
#' @export
summary.halibut_scorecard <- function(object, by = c("document", "basis"), ...) {
  check_dots_empty(...)
  if (!is.character(by) || length(by) == 0) check_string(by)
  for (column in by) check_choice(column, c("document", "table", "basis", "tests"), "by")
  cells <- check_table(object, c(by, "status"), name = "object", allow_empty = TRUE)
  groups <- vctrs::vec_group_loc(cells[unique(by)])
  orders <- list(basis = cell_bases, tests = cell_tests)
  ranks <- Map(function(key, name) match(key, c(orders[[name]], key)), groups$key,
               names(groups$key))
  groups <- vctrs::vec_slice(groups, do.call(order, unname(ranks)))
  counted <- lapply(rlang::set_names(cell_statuses), function(status) cells$status == status)
  if (all(c("copies_fit", "status_as_printed") %in% names(cells))) {
    counted$match_copies_fit <- counted$match & cells$copies_fit
    counted$match_as_printed <- cells$status_as_printed %in% "match"
    counted$miss_as_printed <- cells$status_as_printed %in% "miss"
  }
  counts <- lapply(counted, function(is) vapply(groups$loc, function(rows) sum(is[rows]), 0L))
  tibble::as_tibble(c(groups$key, counts))
}

# A whole scorecard prints its counts, and a subset of one prints its cells.
#' @export
print.halibut_scorecard <- function(x, ...) {
  if (!identical(dim(x), attr(x, "cells")) || !"tests" %in% names(x)) return(NextMethod())
  count <- function(is) format_number(sum(is), 10)
  cat("<halibut_scorecard> ", format_number(nrow(x), 10), " cells\n", sep = "")
  print_matches("Matches with the inputs as printed, by what the cell tests:", x$status_as_printed,
                x$document, factor(x$tests, cell_tests))
  print_matches("Matches of the cells that test a model, after corrections and calibration:",
                replace(x$status, x$tests != "model" | x$copies_fit, NA), x$document,
                factor(x$basis, cell_bases))
  aside <- list("used in a calibration" = x$status == "calibration",
                "so near a cell used in a calibration that they could hardly fail" = x$copies_fit,
                "damaged or lost in the scan" = x$status == "damaged",
                "without the data to check them" = x$status == "no_data")
  aside <- Filter(any, aside)
  if (length(aside) > 0) {
    cat("\nCells that are not evidence for a corrected or calibrated model:\n",
        sprintf("  %s %s\n", format(vapply(aside, count, ""), justify = "right"), names(aside)),
        sep = "")
  }
  invisible(x)
}

# Prints "3 of 4" for each publication and group, leaving out those with no match and no miss.
print_matches <- function(title, status, document, group) {
  scored <- status %in% c("match", "miss")
  if (!any(scored)) return(invisible())
  keys <- list(in_order(unname(publication_titles[document[scored]])), droplevels(group[scored]))
  matched <- status[scored] == "match"
  describe_matches <- function(is) {
    paste(format_number(sum(is), 10), "of", format_number(length(is), 10))
  }
  counts <- tapply(matched, keys, describe_matches, default = "")
  if (nrow(counts) > 1) counts <- rbind(counts, All = tapply(matched, keys[2], describe_matches))
  colnames(counts) <- tools::toTitleCase(colnames(counts))
  cat("\n", title, "\n", sep = "")
  print(counts, quote = FALSE, right = TRUE, print.gap = 3)
}

#' @rdname reproduce
#' @param as_printed Whether to draw the results from the inputs as printed, in place of those on
#'   each cell's best basis.
#' @export
autoplot.halibut_scorecard <- function(object, ..., as_printed = FALSE) {
  check_dots_empty(...)
  results <- paste0(c("computed", "status"), if (check_flag(as_printed)) "_as_printed")
  panel <- if (as_printed) "tests" else "basis"
  cells <- check_table(object, c("document", "published", "tolerance", panel, results),
                       name = "object")
  cells[c("computed", "status")] <- cells[results]
  cells <- cells[cells$status %in% c("match", "miss") & !is.na(cells$computed), ]
  if (nrow(cells) == 0) abort("{.arg object} has no scored cell to draw.")
  error <- cells$computed - cells$published
  cells$tolerances <- pmax(-5, pmin(5, ifelse(error == 0, 0, error / cells$tolerance)))
  cells$document <- factor(cells$document, rev(unique(cells$document)))
  cells[[panel]] <- factor(cells[[panel]], if (as_printed) cell_tests else cell_bases)
  ggplot2::ggplot(cells, ggplot2::aes(.data$tolerances, .data$document, colour = .data$status)) +
    ggplot2::geom_vline(xintercept = c(-1, 1), colour = plot_colours[["grey"]]) +
    ggplot2::geom_point(position = ggplot2::position_jitter(0, 0.3, seed = 1), size = 0.6) +
    ggplot2::facet_wrap(panel, nrow = 1, labeller = ggplot2::as_labeller(tools::toTitleCase)) +
    ggplot2::scale_x_continuous(breaks = -2:2 * 2) +
    ggplot2::scale_y_discrete(labels = publication_titles) +
    plot_scale(2, limits = c("match", "miss"), labels = c("Match", "Miss")) +
    ggplot2::labs(x = "Computed minus published value, in tolerances", y = NULL, colour = NULL,
                  caption = "Grey lines mark the tolerance. Errors beyond 5 are drawn at 5.") +
    plot_theme()
}
