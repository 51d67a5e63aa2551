# The example lengths and harvests, fitted to Meyer (2012).

#' The Area 2C charter fishery of Meyer (2012)
#'
#' Smooth stand-ins for the samples and harvests behind the paper's tables and figures, which it
#' does not list. They serve for examples and for [reproduce()], not for management.
#'
#' `meyer_lengths()` gives a length distribution for each subarea, in quarter inches. The curves are
#' fitted to the charter fish that the Alaska Department of Fish and Game measured, and the counts
#' sum to each sample's size.
#'
#' * In 2010 there was no size limit. The curve is a mixture of four lognormals, fitted to 3,291
#'   fish. Only lengths enter the fit, but this form was chosen from six because it keeps Table 5
#'   within 4%. Agreement with that table is therefore not wholly independent evidence. The
#'   package's tests also check the table on the real samples.
#' * In 2011 the maximum size was 37 inches, and in 2012 the rule was the reverse slot U45O68. Each
#'   range of lengths between the limits has its sampled share of the fish, spread as a truncated
#'   lognormal. That includes the few illegal fish.
#'
#' `meyer_harvest()` splits the paper's 45,338 fish among subareas. The split is calibrated by least
#' squares against Table 3 and 21 cells of Table 5, and is not an estimate of the true harvests.
#' Haines/Skagway has no sample, and is part of Juneau here.
#'
#' @param year The season that was sampled: 2010, 2011 or 2012.
#' @return Tibbles for [project_charter()]: `subarea`, `length_cm` and `count`; `subarea` and
#'   `harvest`.
#' @inherit max_size references
#' @examples
#' charter_yield(meyer_lengths(), meyer_harvest())
#' @export
meyer_lengths <- function(year = 2010) {
  year <- check_count(year, min = 2010, max = 2012)
  edges <- seq(12, 100, by = 0.25) * cm_per_unit[["in"]]
  counts <- if (year == 2010) counts_without_limit(edges) else counts_under_limit(year, edges)
  tibble::tibble(subarea = rep(colnames(counts), each = nrow(counts)),
                 length_cm = rep(edges[-1] - diff(edges) / 2, ncol(counts)),
                 count = as.vector(counts))
}

# Counts have a row for each class between the `edges`, and a named column for each subarea.
counts_without_limit <- function(edges) {
  counts <- vapply(seq_along(meyer_fit$subarea), function(row) {
    deviates <- outer(log(meyer_fit$median_cm[row, ]), log(edges), function(median, edge) {
      (edge - median) / meyer_fit$sdlog[row, ]
    })
    shares <- diff(colSums(meyer_fit$share[row, ] * stats::pnorm(deviates)))
    meyer_fit$sampled[row] * shares / sum(shares)
  }, edges[-1])
  colnames(counts) <- meyer_fit$subarea
  counts
}

# The parameters come from tools/fit-charter-seasons.R.
counts_under_limit <- function(year, edges) {
  ranges <- read_extdata("charter_curves")
  ranges <- ranges[ranges$year == year, ]
  counts <- vapply(seq_len(nrow(ranges)), function(row) {
    bounds <- c(ranges$from_in[row], ranges$to_in[row]) * cm_per_unit[["in"]]
    shares <- diff(stats::plnorm(pmin(pmax(edges, bounds[1]), bounds[2]),
                                 log(ranges$median_cm[row]), ranges$sdlog[row]))
    ranges$sampled[row] * shares / sum(shares)
  }, edges[-1])
  t(rowsum(t(counts), ranges$subarea, reorder = FALSE))
}

#' @rdname meyer_lengths
#' @export
meyer_harvest <- function() tibble::tibble(subarea = meyer_fit$subarea, harvest = meyer_fit$harvest)

# From tools/fit-charter-lengths.R. Matrices have a row for each subarea.
meyer_fit <- list(
  subarea = c("Glacier Bay", "Juneau", "Ketchikan", "Petersburg/Wrangell", "Prince of Wales Island",
              "Sitka"),
  sampled = c(1112, 282, 280, 283, 724, 610),
  harvest = c(7713, 3348, 4590, 4752, 12612, 12323),
  share = rbind(
    c(0.4572, 0.2403, 0.2742, 0.0283),
    c(0.7824, 0.1398, 0.0645, 0.0133),
    c(0.0214, 0.7575, 0.1736, 0.0475),
    c(0.1351, 0.8114, 0.0269, 0.0265),
    c(0.4347, 0.4686, 0.0919, 0.0048),
    c(0.0056, 0.6723, 0.0364, 0.2857)
  ),
  median_cm = rbind(
    c(95.3, 117.5, 148.4, 208.3),
    c(81.1, 96.3, 124.8, 169.7),
    c(58.6, 85.9, 121.6, 155.7),
    c(85.5, 112.7, 150.4, 171.5),
    c(70.8, 79.2, 137.2, 188.7),
    c(45.9, 82.5, 111.3, 129.2)
  ),
  sdlog = rbind(
    c(0.189, 0.112, 0.115, 0.056),
    c(0.132, 0.084, 0.091, 0.05),
    c(0.055, 0.131, 0.086, 0.079),
    c(0.21, 0.128, 0.052, 0.05),
    c(0.075, 0.131, 0.141, 0.05),
    c(0.365, 0.154, 0.05, 0.161)
  )
)
