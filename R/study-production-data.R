# Catch and CPUE series.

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
