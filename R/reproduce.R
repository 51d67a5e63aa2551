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
#'   `summary()`, the counts by document and basis; `tibble::as_tibble()` shows the cells.
#' @seealso [published_table()] for the tables as printed.
#' @examples
#' scorecard <- reproduce("myhre_1974")
#' scorecard
#' tibble::as_tibble(scorecard)
#' @export
reproduce <- function(document = NULL) {
  keys <- c(myhre_1974 = "myhre", hare_clark_2005_ccc = "ccc", hare_clark_2005_ypr = "ypr",
            hare_2005_area4c = "area4c", clark_chen_2005 = "pit", hare_2011 = "hare",
            meyer_2012 = "meyer", slides_2018 = "slides")
  chosen <- vapply(document %||% names(keys), check_choice, "", names(keys), "document")
  vctrs::vec_rbind(!!!lapply(paste0("reproduce_", keys[unique(chosen)]), do.call, list(),
                             envir = environment()))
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
