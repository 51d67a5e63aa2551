# Rows of the scorecard. A cell is a match or a miss by its tolerance, unless `status` sets it
# aside as "calibration", "damaged" or "no_data". `reason` is kept for every cell that is not a
# match, and for matches whose basis is not "printed", where it says what was inferred or fitted.
score_cells <- function(document, table, cell, published, computed, tolerance, basis,
                        reason = NA_character_, status = NA_character_) {
  rows <- tibble::tibble(document, table, cell, published = as.double(published),
                         computed = as.double(computed), tolerance, basis,
                         status = as.character(status), reason = as.character(reason))
  # The slack is for binary rounding alone: 0.31 - 0.30 exceeds 0.01 in floating point.
  within <- abs(rows$computed - rows$published) <= rows$tolerance * (1 + 1e-9)
  scored <- is.na(rows$status)
  rows$status[scored] <- ifelse(within[scored] %in% TRUE, "match", "miss")
  rows$reason[rows$status == "match" & rows$basis == "printed"] <- NA_character_
  rows
}

# A table of inst/extdata/published, by its file name without ".csv".
read_published <- function(name) {
  file <- system.file("extdata", "published", paste0(name, ".csv"), package = "halibut",
                      mustWork = TRUE)
  tibble::as_tibble(utils::read.csv(file, check.names = FALSE, encoding = "UTF-8"))
}
