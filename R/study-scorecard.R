# The scorecard of the published analyses.

#' Check the package against the publications
#'
#' Recomputes the values in seven publications with the package's own functions, and compares each
#' with the published value. An eighth source, the slides of 2018, prints no numerical result, so
#' its rows only say what cannot be checked. `vignette("scorecard")` discusses the result.
#'
#' @section Two results for each cell:
#' `computed_as_printed` and `status_as_printed` use the inputs as published, with nothing fitted.
#' Conventions that a publication omits, such as its range of ages, still have to be supplied. The
#' conditional constant catch (CCC) tables use `parameters = "printed"` of [ccc_model()], which
#' corrects three misprints. Both columns are `NA` where an input was not published.
#'
#' `computed` and `status` use the cell's best `basis`:
#'
#' * `printed`: the inputs as published.
#' * `inferred`: with a stated correction, or a convention that the publication omits.
#' * `calibrated`: with parameters fitted to other results in the same publication.
#'
#' A cell is a `match` if it is within the `tolerance`, and otherwise a `miss`. It is not scored if
#' its status is `calibration` (it was used in a fit), `damaged` (it is illegible or lost in the
#' scanned text) or `no_data` (its inputs are not available).
#'
#' @section How much a match shows:
#' `tests` says what a cell is evidence for:
#'
#' * `model`: a population model or a statistical fit.
#' * `formula`: a management formula, such as Slow Up Fast Down, applied to printed numbers.
#' * `arithmetic`: only a sum, ratio or percentage of printed numbers.
#'
#' `copies_fit` is `TRUE` for a calibrated cell that would match if we merely copied the nearest
#' cell used in the calibration. Such a cell could hardly fail, so it is counted apart.
#'
#' @param document Any of `"myhre_1974"`, `"hare_clark_2005_ccc"`, `"hare_clark_2005_ypr"` (yield
#'   per recruit, YPR), `"hare_2005_area4c"`, `"clark_chen_2005"`, `"hare_2011"`, `"meyer_2012"` and
#'   `"slides_2018"`. `NULL` means all.
#' @return A `halibut_scorecard`: a tibble with `document`, `table`, `cell`, `published`,
#'   `computed`, `tolerance` (absolute), `basis`, `status`, `reason`, `tests`, `copies_fit`,
#'   `computed_as_printed` and `status_as_printed`. A whole scorecard prints its counts, and a
#'   subset prints its cells.
#'
#'   `summary()` counts the cells of each status. It adds `match_copies_fit`, the matches that could
#'   hardly fail, and `match_as_printed` and `miss_as_printed`. `autoplot()` shows how far each
#'   scored cell is from the published value.
#' @seealso [published_table()] for the tables as printed.
#' @examples
#' scorecard <- reproduce("myhre_1974")
#' scorecard
#' head(scorecard)
#' summary(scorecard, by = "tests")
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
  start_job("Recomputing the publications", length(unique(chosen)))
  cells <- vctrs::vec_rbind(!!!lapply(unname(scorers[unique(chosen)]), function(score) {
    # A publication is one step, whether it starts many jobs or none.
    finish <- start_job("Recomputing a publication", 1)
    cells <- score()
    finish()
    cells
  }))
  tibble::new_tibble(cells, class = "halibut_scorecard", cells = dim(cells))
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

# Rows of the scorecard; ?reproduce describes the columns. A cell is a match or a miss by its
# tolerance, unless `status` sets it aside as "calibration", "damaged" or "no_data". `reason` is
# kept for every cell that is not a match, and for matches that needed an inference or a fit.
#
# `as_printed` is the value from the published inputs, with no correction and no fit. Give it
# wherever a correction changes the value, and NA where an input was not published.
score_cells <- function(document, table, cell, published, computed, tolerance, basis,
                        reason = NA_character_, status = NA_character_, tests = "model",
                        copies_fit = FALSE, as_printed = NULL) {
  rows <- tibble::tibble(document, table, cell, published = as.double(published),
                         computed = as.double(computed), tolerance, basis,
                         status = as.character(status), reason = as.character(reason), tests,
                         copies_fit)
  verdict <- function(values) {
    ifelse(is_within(values, rows$published, rows$tolerance), "match", "miss")
  }
  scored <- is.na(rows$status)
  rows$status[scored] <- verdict(rows$computed)[scored]
  rows$reason[rows$status == "match" & rows$basis == "printed"] <- NA_character_
  rows$copies_fit <- rows$copies_fit & scored
  rows$computed_as_printed <- as.double(
    as_printed %||% replace(rows$computed, rows$basis == "calibrated", NA)
  )
  # A cell that a calibration used is still a fair test of the printed inputs.
  unjudged <- is.na(rows$computed_as_printed) | rows$status %in% c("damaged", "no_data")
  rows$status_as_printed <- replace(verdict(rows$computed_as_printed), unjudged, NA)
  rows
}

# The slack is for binary rounding alone: 0.31 - 0.30 exceeds 0.01 in floating point.
is_within <- function(values, published, tolerance) {
  (abs(values - published) <= tolerance * (1 + 1e-9)) %in% TRUE
}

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
  ggplot(cells, aes(.data$tolerances, .data$document, colour = .data$status)) +
    geom_vline(xintercept = c(-1, 1), colour = plot_colours[["grey"]]) +
    geom_point(position = position_jitter(0, 0.3, seed = 1), size = 0.6, show.legend = TRUE) +
    facet_wrap(panel, nrow = 1, labeller = as_labeller(tools::toTitleCase)) +
    scale_x_continuous(breaks = -2:2 * 2) +
    scale_y_discrete(labels = publication_titles) +
    plot_scale(2, limits = c("match", "miss"), labels = c("Match", "Miss")) +
    labs(x = "Computed minus published value, in tolerances", y = NULL, colour = NULL,
         caption = "Grey lines mark the tolerance. Errors beyond 5 are drawn at 5.") +
    plot_theme()
}
