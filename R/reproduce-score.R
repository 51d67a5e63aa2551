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

# A table of inst/extdata/published, by its file name without ".csv".
read_published <- function(name) {
  file <- system.file("extdata", "published", paste0(name, ".csv"), package = "halibut",
                      mustWork = TRUE)
  tibble::as_tibble(utils::read.csv(file, check.names = FALSE, encoding = "UTF-8"))
}
