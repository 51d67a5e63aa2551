#' Recruitment regimes
#'
#' Periods of high and low recruitment. A regime multiplies the year's expected recruits. It does
#' not change the static unfished biomass, but the dynamic unfished biomass follows it.
#'
#' @param multipliers One value for a lasting regime, or several that follow each other in a cycle.
#' @param duration Years that each regime lasts: one number, or a range from which each length is
#'   drawn uniformly.
#' @param random_start If `TRUE`, each replicate starts at a random point of a random regime.
#'   Otherwise all start at the beginning of the first.
#' @return A `halibut_regimes`, for [beverton_holt()], [mean_recruits()] or [states_of_nature()].
#' @examples
#' recruitment_regimes(0.7)
#' recruitment_regimes(c(1.3, 0.7), duration = 20)
#' recruitment_regimes(c(1.3, 0.7), duration = c(15, 30), random_start = TRUE)
#' @export
recruitment_regimes <- function(multipliers, duration = c(15, 30), random_start = FALSE) {
  duration <- unname(check_numbers(duration, min = 1, max = 1e9, whole = TRUE))
  if (length(duration) > 2 || is.unsorted(duration)) {
    abort("{.arg duration} must be one number of years, or the shortest and the longest.")
  }
  structure(list(multipliers = unname(check_numbers(multipliers, min = 0, max = 1e6)),
                 duration = range(duration), random_start = check_flag(random_start)),
            class = c("halibut_regimes", "halibut_part"))
}

check_regimes <- function(regimes) {
  if (is.null(regimes)) return(NULL)
  remake(recruitment_regimes, check_class(regimes, "halibut_regimes", "recruitment_regimes"))
}

#' @export
format.halibut_regimes <- function(x, ...) {
  levels <- paste(format_number(x$multipliers, 3), collapse = " and ")
  if (length(x$multipliers) == 1) return(paste("a lasting regime of", levels))
  sprintf("regimes of %s lasting %s years", levels, paste(unique(x$duration), collapse = " to "))
}
