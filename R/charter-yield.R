#' Mean weight and yield of a charter season
#'
#' Estimates what was landed (Meyer 2012, equations 1 and 2). A fish's net weight is
#' `6.921e-6 * length_cm^3.24` lb, and yield is harvest times mean weight, subarea by subarea.
#'
#' Standard errors take each port's fish as a simple random sample. Fish from one trip are alike, so
#' the true errors are larger. The standard error of yield includes that of the harvest, by
#' Goodman's estimate of the variance of a product. A port or subarea with one fish has no standard
#' error.
#'
#' @inheritParams project_charter
#' @param lengths Sampled fish: `subarea`, `length_cm`, and optionally `count` and `port`.
#' @param harvest Fish kept: `subarea`, `harvest`, and optionally `harvest_se` and
#'   `error_correlation`.
#' @param by_subarea `FALSE` gives the total for the area.
#' @return A tibble with `subarea`, `sampled` (fish measured), `mean_weight_lb` and
#'   `mean_weight_lb_se`. `charter_yield()` adds `harvest`, `yield_lb` and `yield_lb_se`, and leaves
#'   out subareas without harvest.
#' @examples
#' charter_mean_weight(meyer_lengths())
#' charter_yield(meyer_lengths(), meyer_harvest(), by_subarea = FALSE)
#' @export
charter_yield <- function(lengths, harvest, ports = NULL, borrow = NULL, by_subarea = TRUE) {
  by_subarea <- check_flag(by_subarea)
  lengths <- check_lengths(lengths, !is.null(ports))
  harvest <- check_harvest(harvest)
  samples <- match_samples(lengths, harvest$subarea, ports, borrow)
  means <- sample_means(samples$strata)
  own <- means[samples$sample, ]
  fish <- harvest$harvest
  error <- harvest[["harvest_se"]] %||% numeric(length(fish))
  common <- sqrt(harvest_column(harvest, "error_correlation"))
  check_memory(64 * length(fish)^2, "Use fewer subareas.")
  harvest_covariance <- outer(error * common, error * common)
  diag(harvest_covariance) <- error^2
  weight_covariance <- outer(samples$sample, samples$sample, "==") * own$mean_weight_lb_se^2
  weight_covariance[outer(samples$sample, samples$sample, "!=")] <- 0
  covariance <- outer(fish, fish) * weight_covariance - harvest_covariance * weight_covariance +
    outer(own$mean_weight_lb, own$mean_weight_lb) * harvest_covariance
  yield <- fish * own$mean_weight_lb
  if (by_subarea) {
    return(tibble::tibble(subarea = harvest$subarea, own, harvest = fish, yield_lb = yield,
                          yield_lb_se = sqrt(pmax(diag(covariance), 0))))
  }
  tibble::tibble(sampled = sum(means$sampled), mean_weight_lb = sum(yield) / sum(fish),
                 mean_weight_lb_se = sqrt(sum(outer(fish, fish) * weight_covariance)) / sum(fish),
                 harvest = sum(fish), yield_lb = sum(yield),
                 yield_lb_se = sqrt(max(sum(covariance), 0)))
}

#' @rdname charter_yield
#' @export
charter_mean_weight <- function(lengths, ports = NULL) {
  lengths <- check_lengths(lengths, !is.null(ports))
  if (nrow(lengths) == 0) abort("{.arg lengths$count} is 0 in every row.")
  subareas <- unique(lengths$subarea)
  subareas <- subareas[order(label_key(subareas), method = "radix")]
  tibble::tibble(subarea = subareas, sample_means(match_samples(lengths, subareas, ports)$strata))
}

# The stratified mean, sum(W w), and its variance, sum(W^2 s^2 / n).
sample_means <- function(strata) {
  weight <- net_weight_lb(strata$length_cm)
  in_stratum <- function(values) stats::ave(values, strata$stratum, FUN = sum)
  size <- in_stratum(strata$count)
  part <- strata$count / size
  squares <- part * (weight - in_stratum(part * weight))^2 / ifelse(size > 1, size - 1, NA)
  sums <- sum_by(strata["sample"], sampled = strata$count, mean = strata$share * part * weight,
                 variance = strata$share^2 * squares)
  tibble::new_tibble(list(sampled = sums$sampled, mean_weight_lb = sums$mean,
                          mean_weight_lb_se = sqrt(sums$variance)))
}
