# From each replicate's values to the columns of performance().

score_columns <- c("value", "se", "difference", "difference_se")

# The probabilities of the median and of `quantiles`, named by their columns.
check_quantiles <- function(quantiles) {
  quantiles <- check_numbers(quantiles %||% double(), "quantiles", min = 1e-6, max = 1 - 1e-6,
                             allow_empty = TRUE)
  if (length(quantiles) > 100) abort("{.arg quantiles} must hold at most 100 values.")
  names(quantiles) <- sub("0[.]([0-9]{2,}?)0*$", "q\\1", sprintf("%.6f", quantiles), perl = TRUE)
  c(median = 0.5, quantiles[!duplicated(names(quantiles))])
}

score_scenario <- function(measures, reference, quantiles) {
  twins <- vctrs::vec_match(measures$keys, reference$keys)
  is_baseline <- identical(measures$values, reference$values)
  is_spread <- has_quantiles(measures$keys$measure)
  scores <- vapply(seq_along(twins), function(row) {
    free_copies(measures)
    values <- measures$values(row)
    level <- mean_and_error(values)
    c(level, if (is_baseline) 0 * level else mean_and_error(values - reference$values(twins[row])),
      if (is_spread[row] && !anyNA(values)) {
        stats::quantile(values, quantiles, names = FALSE)
      } else {
        NA * quantiles
      })
  }, double(4 + length(quantiles)), USE.NAMES = FALSE)
  score_rows(measures$keys, scores, c(score_columns, names(quantiles)))
}

score_rows <- function(keys, scores, columns = score_columns) {
  keys[columns] <- lapply(seq_along(columns), function(row) scores[row, ])
  keys
}

# A ratio of paired means, r = mean(gained) / mean(given up). To first order its standard error is
# that of mean(gained - r * given up), over |mean(given up)|. The policies of a state share their
# fleets and areas, but not their rows.
yield_gains <- function(measures, reference) {
  change <- function(row) {
    twin <- vctrs::vec_match(vctrs::vec_slice(measures$keys, row), reference$keys)
    measures$values(row) - reference$values(twin)
  }
  use <- which(measures$keys$measure == "psc_use" & is.na(measures$keys$area))
  if (length(use) == 0) return(NULL)
  free_copies(measures)
  given_up <- -change(use)
  saving <- mean_and_error(given_up)
  # Catches are solved to 1e-9, so a smaller saving than this is rounding.
  noise <- max(2 * saving[2], 1e-7 * mean(measures$values(use)), na.rm = TRUE)

  rows <- which(measures$keys$measure == "directed_catch")
  scores <- vapply(rows, function(row) {
    if (abs(saving[1]) <= noise) return(rep(NA_real_, 4))
    free_copies(measures)
    gained <- change(row)
    ratio <- mean(gained) / saving[1]
    c(ratio, mean_and_error(gained - ratio * given_up)[2] / abs(saving[1]), NA, NA)
  }, double(4))
  keys <- vctrs::vec_slice(measures$keys, rows)
  keys$measure <- "yield_gain"
  score_rows(keys, scores)
}
