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
#' Version 0.1.0 reported as printed only the cells that needed no correction, which overstated how
#' well the printed inputs reproduce.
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
  cells <- vctrs::vec_rbind(!!!lapply(unname(scorers[unique(chosen)]), function(score) score()))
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
