# The split of bycatch mortality among areas and sizes.

#' Split pooled bycatch mortality among areas and sizes
#'
#' Shares out a total that is only known for several areas together, in proportion to the bycatch
#' that observers recorded in each, and divides each share into legal and sublegal fish by their
#' weight in the observers' length samples (Hare 2005). This assumes that the areas have the same
#' observer coverage and discard mortality rate.
#'
#' @param total A data frame with `mortality`, a weight, and `year` if it has several rows.
#' @param records Observer records: a data frame with `area`, `bycatch` (a weight in any one unit)
#'   and optionally `year`. Rows for the same area and year add up, and an area without any in a
#'   year gets nothing. Without `year`, the same shares hold in all years.
#' @param lengths Measured fish: a data frame with `length_cm` and optionally `count`, `area` and
#'   `year`. Without `area` or `year`, the sample stands for all. With `NULL` the sizes are not
#'   split.
#' @param size_limit_cm The minimum legal length, by default 32 inches. A fish at the limit is
#'   legal.
#' @param b Exponent of the length-weight relation.
#' @return A tibble with `year` (if `total` has it), `area`, `share` and `mortality`, and with
#'   `lengths` also `legal` and `sublegal`. Weights are in the unit of `total`.
#' @inherit fit_production references
#' @examples
#' # Example data
#' split_bycatch(
#'   total = data.frame(mortality = 4),
#'   records = data.frame(area = c("4C", "4D", "4E", "4E"), bycatch = c(150, 350, 200, 300)),
#'   lengths = data.frame(length_cm = c(50, 65, 80, 95), count = c(40, 30, 15, 10))
#' )
#' @export
split_bycatch <- function(total, records, lengths = NULL, size_limit_cm = 81.28, b = 3.24) {
  total <- check_bycatch_table(total, "mortality", "year", "total", "year")
  check_unique(total, "year", "total")
  keys <- intersect("year", names(total))
  records <- check_bycatch_table(records, c("area", "bycatch"), "year", "records", keys)
  size_limit_cm <- check_number(size_limit_cm, min = 0)
  b <- check_number(b, above = 0, max = 10)

  if (length(keys) > 0) total <- total[order(total$year), ]
  areas <- sort_labels(records$area)
  row <- rep(seq_len(nrow(total)), each = length(areas))
  split <- tibble::tibble(total[row, keys, drop = FALSE], area = rep(areas, nrow(total)))
  observed <- sum_matching(split, records, records$bycatch)
  in_all_areas <- stats::ave(observed, row, FUN = sum)
  refuse_unsampled(split[keys], in_all_areas == 0 & total$mortality[row] > 0, "records", "bycatch")
  split$share <- ifelse(in_all_areas > 0, observed / in_all_areas, 0)
  split$mortality <- split$share * total$mortality[row]
  if (is.null(lengths)) return(split)

  lengths <- check_bycatch_table(lengths, "length_cm", c("count", "area", "year"), "lengths", keys)
  check_column(lengths, "length_cm", "lengths", above = 0, max = 300)
  weight <- (lengths[["count"]] %||% 1) * weight_at_length(lengths$length_cm, b = b)
  sampled <- sum_matching(split, lengths, weight)
  refuse_unsampled(split[intersect(c(keys, "area"), names(lengths))],
                   sampled == 0 & split$mortality > 0, "lengths", "fish")
  legal <- sum_matching(split, lengths,
                        weight * retention_at_length(lengths$length_cm, size_limit_cm))
  split$legal <- split$mortality * ifelse(sampled > 0, legal / sampled, 0)
  split$sublegal <- split$mortality - split$legal
  split
}

check_bycatch_table <- function(data, required, optional, name, total_keys) {
  data <- check_table(data, required, optional, name)
  data <- data[intersect(c(required, optional), names(data))]
  if ("year" %in% setdiff(names(data), total_keys)) {
    abort("{.arg {name}} has a {.field year} column, so {.arg total} needs one too.")
  }
  for (column in names(data)) {
    data[[column]] <- switch(column,
                             area = check_labels(data, column, name),
                             year = check_column(data, column, name, whole = TRUE),
                             check_column(data, column, name, min = 0, max = 1e100))
  }
  data
}

# For each row of `wanted`, the sum of `values` over the rows of `data` with its year and area.
sum_matching <- function(wanted, data, values) {
  keys <- intersect(c("year", "area"), names(data))
  groups <- vctrs::vec_unique(wanted[keys])
  group <- vctrs::vec_match(data[keys], groups)
  used <- !is.na(group)
  tally(values[used], group[used], nrow(groups))[vctrs::vec_match(wanted[keys], groups)]
}

refuse_unsampled <- function(keys, unsampled, name, what) {
  if (!any(unsampled)) return(invisible())
  abort(c("{.arg {name}} has no {what} to split the mortality by.",
          x = if (ncol(keys) > 0) "None is given for {describe_keys(keys[which(unsampled)[1], ])}.",
          i = "Add some, or leave out a key column so that the samples are pooled."))
}
