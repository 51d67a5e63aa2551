# Catch and CPUE series, and the split of bycatch among areas.

#' Catch and CPUE of halibut in Area 4C
#'
#' The commercial fishery around the Pribilof Islands, 1985-2004: Tables 1 and 2 of Hare (2005), in
#' the form that [fit_production()] takes.
#'
#' @return A tibble with `year`, `quota` and `catch` in million net lb, and `cpue` (fixed-hook
#'   gear), `cpue_snap` and `cpue_combined` in net lb per skate. The 2004 catch was preliminary.
#' @inherit fit_production references
#' @examples
#' area4c_data()
#' @export
area4c_data <- function() {
  table1 <- read_published("area4c_table1_cpue")
  table2 <- read_published("area4c_table2_catch_effort")
  tibble::tibble(year = table2$year, quota = table2$quota_net_mlb, catch = table2$catch_net_mlb,
                 cpue = table1$cpue_fixed_net_lb_per_skate,
                 cpue_snap = table1$cpue_snap_net_lb_per_skate,
                 cpue_combined = table1$cpue_combined_net_lb_per_skate)
}

#' An index of fishing effort
#'
#' Divides the whole catch by the CPUE of one gear, which gives the effort that this gear alone
#' would have needed (Hare 2005).
#'
#' @param data A data frame with `catch` and `cpue`. Either may be `NA`.
#' @param scale The unit of `catch` over the unit of weight in `cpue`: `1e6` for a catch in million
#'   lb and CPUE in lb per skate.
#' @return `data` as a tibble, with the column `effort`.
#' @seealso [fit_production()] with `method = "equilibrium"` regresses CPUE on effort.
#' @examples
#' effort_index(area4c_data(), scale = 1e6)
#' @export
effort_index <- function(data, scale = 1) {
  data <- check_table(data, c("catch", "cpue"))
  catch <- check_column(data, "catch", "data", min = 0, max = 1e100, allow_na = TRUE)
  data$effort <- check_number(scale, above = 0, max = 1e100) * catch / check_cpue(data)
  tibble::as_tibble(data, .name_repair = "minimal")
}

check_cpue <- function(data) {
  zero <- if (is.numeric(data$cpue)) which(data$cpue == 0)
  if (length(zero) > 0) {
    abort(c("{.arg data$cpue} must be above 0, but row {zero[1]} is 0.",
            i = "Write NA for a year without CPUE."))
  }
  check_column(data, "cpue", "data", min = 1e-100, max = 1e100, allow_na = TRUE)
}

# Gives `year` and `catch` in order of year, and the other columns. No year may be skipped.
check_catch_series <- function(data, name) {
  data$year <- check_column(data, "year", name, min = -1e9, max = 1e9, whole = TRUE)
  data$catch <- check_column(data, "catch", name, min = 0, max = 1e100)
  check_unique(data, "year", name)
  data <- data[order(data$year), ]
  gap <- which(diff(data$year) > 1)[1]
  if (!is.na(gap)) {
    abort(c("{.arg {name}} has no row for the year {data$year[gap] + 1}.",
            i = "Every year needs its catch, even one without CPUE."))
  }
  data
}

check_production_data <- function(data) {
  data <- check_table(data, c("year", "catch", "cpue"))
  if (nrow(data) > 1000) abort("{.arg data} has {nrow(data)} rows; give at most 1000, one a year.")
  data$cpue <- check_cpue(data)
  data <- check_catch_series(data[c("year", "catch", "cpue")], "data")
  if (all(data$catch[-nrow(data)] < 1e-100) && nrow(data) > 1) {
    abort("{.arg data$catch} is 0 throughout, or in all but the last year. The size of the stock
           cannot be estimated without catches.")
  }
  effort_index(data)
}

check_enough_cpue <- function(count, parameters, what = "year") {
  if (count < parameters + 2) {
    abort(c("{.arg data$cpue} has {count} usable {what}{cli::qty(count)}{?s}; this fit needs at
             least {parameters + 2}.", i = "Give a longer series."))
  }
}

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
