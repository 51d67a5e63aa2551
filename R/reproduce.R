#' Recompute the publications
#'
#' Computes, live, each published value that can be recomputed, and scores it against the print.
#' `vignette("scorecard")` discusses the result.
#'
#' A cell is scored once, on its best `basis`:
#'
#' * `printed`: the inputs as published.
#' * `inferred`: with a stated correction, or a convention that the publication omits.
#' * `calibrated`: with parameters fitted to other published results.
#'
#' Its `status` is `match` or `miss` by the tolerance, unless it is set aside as `calibration` (used
#' in a fit, so no evidence), `damaged` (in the scan) or `no_data` (its inputs were never printed).
#'
#' @param document Any of `"myhre_1974"`, `"hare_clark_2005_ccc"`, `"hare_clark_2005_ypr"`,
#'   `"hare_2005_area4c"`, `"clark_chen_2005"`, `"hare_2011"`, `"meyer_2012"` and `"slides_2018"`.
#'   `NULL` means all.
#' @return A `halibut_scorecard`: a tibble with `document`, `table`, `cell`, `published`,
#'   `computed`, `tolerance` (absolute), `basis`, `status` and `reason`. It prints as its
#'   `summary()`, the counts by document and basis; a subset of it prints its cells. `autoplot()`
#'   shows how far each scored cell is from the print.
#' @seealso [published_table()] for the tables as printed.
#' @examples
#' scorecard <- reproduce("myhre_1974")
#' scorecard
#' head(scorecard)
#' autoplot(scorecard)
#' @export
reproduce <- function(document = NULL) {
  scorers <- list(myhre_1974 = reproduce_myhre, hare_clark_2005_ccc = reproduce_ccc,
                  hare_clark_2005_ypr = reproduce_ypr, hare_2005_area4c = reproduce_area4c,
                  clark_chen_2005 = reproduce_pit, hare_2011 = reproduce_hare,
                  meyer_2012 = reproduce_meyer, slides_2018 = reproduce_slides)
  chosen <- document %||% names(scorers)
  if (!is.character(chosen) || length(chosen) == 0) check_string(document)
  for (name in chosen) check_choice(name, names(scorers), "document")
  cells <- vctrs::vec_rbind(!!!lapply(unname(scorers[unique(chosen)]), function(score) score()))
  tibble::new_tibble(cells, class = "halibut_scorecard", cells = dim(cells))
}

cell_bases <- c("printed", "inferred", "calibrated")

cell_statuses <- c("match", "miss", "calibration", "damaged", "no_data")

#' @rdname reproduce
#' @param object A scorecard.
#' @param by The columns to count by.
#' @param ... Unused.
#' @export
summary.halibut_scorecard <- function(object, by = c("document", "basis"), ...) {
  check_dots_empty(...)
  if (!is.character(by) || length(by) == 0) check_string(by)
  for (column in by) check_choice(column, c("document", "table", "basis"), "by")
  cells <- check_table(object, c(by, "status"), name = "object", allow_empty = TRUE)
  groups <- vctrs::vec_group_loc(cells[unique(by)])
  ranks <- Map(function(key, name) match(key, c(if (name == "basis") cell_bases, key)),
               groups$key, names(groups$key))
  groups <- vctrs::vec_slice(groups, do.call(order, unname(ranks)))
  counts <- lapply(rlang::set_names(cell_statuses), function(status) {
    vapply(groups$loc, function(rows) sum(cells$status[rows] == status), 0L)
  })
  tibble::as_tibble(c(groups$key, counts))
}

# A part taken from a scorecard was taken to be looked at, so it prints as its cells.
#' @export
print.halibut_scorecard <- function(x, ...) {
  if (!identical(dim(x), attr(x, "cells"))) return(NextMethod())
  matched <- function(match, miss) {
    sprintf("%s of %s match (%.1f%%)", format_number(match, 10), format_number(match + miss, 10),
            100 * match / (match + miss))
  }
  bases <- summary(x, by = "basis")
  bases <- bases[bases$match + bases$miss > 0, ]
  cat("<halibut_scorecard> ", format_number(nrow(x), 10), " published values\n", sep = "")
  print(as.data.frame(summary(x)), row.names = FALSE)
  if (nrow(bases) > 0) {
    cat("Scored cells: ", matched(sum(bases$match), sum(bases$miss)), "\n",
        paste0("  ", format(bases$basis), "  ", matched(bases$match, bases$miss), "\n"), sep = "")
  }
  invisible(x)
}

#' @rdname reproduce
#' @export
autoplot.halibut_scorecard <- function(object, ...) {
  check_dots_empty(...)
  cells <- check_table(object, c("document", "published", "computed", "tolerance", "basis",
                                 "status"), name = "object")
  cells <- cells[cells$status %in% c("match", "miss") & !is.na(cells$computed), ]
  if (nrow(cells) == 0) abort("{.arg object} has no scored cell to draw.")
  error <- cells$computed - cells$published
  cells$tolerances <- pmax(-5, pmin(5, ifelse(error == 0, 0, error / cells$tolerance)))
  cells$document <- factor(cells$document, rev(unique(cells$document)))
  cells$basis <- factor(cells$basis, cell_bases)
  ggplot2::ggplot(cells, ggplot2::aes(.data$tolerances, .data$document, colour = .data$status)) +
    ggplot2::geom_vline(xintercept = c(-1, 1), colour = plot_colours[["grey"]]) +
    ggplot2::geom_point(position = ggplot2::position_jitter(0, 0.3, seed = 1), size = 0.8,
                        alpha = 0.6) +
    ggplot2::facet_wrap("basis", nrow = 1) +
    plot_scale(2, limits = c("match", "miss")) +
    ggplot2::labs(x = "Computed less published, in tolerances (held within 5)", y = NULL,
                  colour = NULL) +
    plot_theme()
}

#' Tables as published
#'
#' The publications' tables as their authors printed them, uncorrected. A `flag` column, where there
#' is one, is `ocr` for a cell damaged in the scan and `misprint` where the publication contradicts
#' itself. The flags are model-labelled. `mlb` in a column's name is million net lb.
#'
#' @param name A table's name, or `NULL` to list the names. Each starts with its source:
#'
#'   | Prefix | Source |
#'   |---|---|
#'   | `area4c` | Hare (2005), Area 4C |
#'   | `ccc` | Hare and Clark (2005), conditional constant catch |
#'   | `hare` | Hare (2011) |
#'   | `meyer` | Meyer (2012) |
#'   | `myhre` | Myhre (1974) |
#'   | `pit` | Clark and Chen (2005) |
#'   | `slides` | The 2018 slides on the operating model for abundance-based management |
#'   | `ypr` | Hare and Clark (2005), yield per recruit |
#' @return A tibble, or for `NULL` the names.
#' @examples
#' published_table()
#' published_table("myhre_table1_growth")
#' @export
published_table <- function(name = NULL) {
  files <- list.files(system.file("extdata", "published", package = "halibut"), "\\.csv$")
  known <- tools::file_path_sans_ext(files)
  if (is.null(name)) known else read_published(check_choice(check_string(name), known, "name"))
}
