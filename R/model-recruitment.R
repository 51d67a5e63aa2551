#' Recruitment
#'
#' How many fish enter the first age, counting both sexes, and in which areas.
#'
#' * `beverton_holt()`: `4 h r0 S / (ssb0 (1 - h) + S (5 h - 1))` from last year's spawning biomass
#'   `S`, with steepness `h`.
#' * `mean_recruits()`: a mean that does not depend on spawning biomass.
#' * `known_recruits()`: a given series, as for a hindcast. The unfished state uses its first year.
#'
#' Deviations are lognormal and autocorrelated, shared by all areas, and corrected so that their
#' mean is 1 whatever `rho`.
#'
#' @param r0 Unfished recruits.
#' @param steepness The share of `r0` produced at 20% of `ssb0`, from 0.2 to 1.
#' @param sigma The stationary standard deviation of the log deviations. An innovation's standard
#'   deviation `s` corresponds to `s / sqrt(1 - rho^2)`.
#' @param rho Autocorrelation of the log deviations at a lag of one year.
#' @param share The share of recruits that enters each area. It sums to 1, and its names are the
#'   model's areas.
#' @param ssb0 The spawning biomass that gives `r0`. The default is the unfished value that `r0`
#'   implies. Any other value changes the true steepness, and moves the unfished equilibrium away
#'   from `r0`.
#' @param regimes From [recruitment_regimes()], or `NULL`.
#' @return A `halibut_recruitment`, for [operating_model()].
#' @examples
#' beverton_holt(r0 = 30, steepness = 0.75, sigma = 0.6, share = c(bsai = 0.4, other = 0.6))
#' mean_recruits(10, sigma = 0.4, regimes = recruitment_regimes(c(0.6, 1.4), duration = c(15, 30)))
#' known_recruits(data.frame(year = 2001:2003, recruits = c(40, 65, 52)))
#' @export
beverton_holt <- function(r0, steepness, sigma = 0, rho = 0, share = c(all = 1), ssb0 = NULL,
                          regimes = NULL) {
  new_recruitment(
    "beverton_holt", r0 = check_number(r0, min = 1e-30, max = largest_amount),
    steepness = check_number(steepness, min = 0.2, max = 1), sigma = check_sigma(sigma),
    rho = check_rho(rho), share = check_share(share),
    ssb0 = if (!is.null(ssb0)) check_number(ssb0, above = 0, max = largest_amount^2),
    regimes = check_regimes(regimes)
  )
}

#' @rdname beverton_holt
#' @param mean Mean recruits. It also sets the unfished state, whatever the regimes.
#' @export
mean_recruits <- function(mean, sigma = 0, rho = 0, share = c(all = 1), regimes = NULL) {
  new_recruitment("mean_recruits", mean = check_number(mean, above = 0, max = largest_amount),
                  sigma = check_sigma(sigma), rho = check_rho(rho), share = check_share(share),
                  regimes = check_regimes(regimes))
}

#' @rdname beverton_holt
#' @param data A data frame: `year`, and the `recruits` that enter the first age in that year. The
#'   years must be consecutive; the last carries forward.
#' @export
known_recruits <- function(data, share = c(all = 1)) {
  data <- keyed_table(data, "data", c("year", "recruits"), "year", "recruits")
  data$recruits <- check_column(data, "recruits", "data", min = 0, max = largest_amount)
  check_unique(data, "year", "data")
  data <- vctrs::vec_slice(data, order(data$year))
  gap <- which(diff(data$year) > 1)
  if (length(gap) > 0) {
    abort("{.arg data} has no row for year {data$year[gap[1]] + 1}: years must be consecutive.")
  }
  new_recruitment("known_recruits", data = data, share = check_share(share))
}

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

new_recruitment <- function(kind, ...) {
  structure(list(kind = kind, ...), class = c("halibut_recruitment", "halibut_part"))
}

check_sigma <- function(sigma) check_number(sigma, "sigma", min = 0, max = 5)

check_rho <- function(rho) check_number(rho, "rho", above = -1, below = 1)

check_share <- function(share, name = "share") {
  share <- check_named(check_numbers(share, name, min = 0, max = 1), name)
  if (abs(sum(share) - 1) > 1e-8) abort("{.arg {name}} must sum to 1, not {sum(share)}.")
  share
}

check_regimes <- function(regimes) {
  if (is.null(regimes)) return(NULL)
  remake(recruitment_regimes, check_class(regimes, "halibut_regimes", "recruitment_regimes"))
}

# `...` replaces arguments of the recruitment's maker.
check_recruitment <- function(recruitment, ...) {
  check_class(recruitment, "halibut_recruitment", "beverton_holt")
  remake_kind(recruitment, recruitment_makers(), ...)
}

recruitment_makers <- function() {
  list(beverton_holt = beverton_holt, mean_recruits = mean_recruits,
       known_recruits = known_recruits)
}

recruitment_spec <- function(recruitment) {
  regimes <- recruitment$regimes %||% list(multipliers = 1, duration = 1:2, random_start = FALSE)
  list(follows_spawners = recruitment$kind == "beverton_holt",
       r0 = recruitment$r0 %||% recruitment$mean %||% recruitment$data$recruits[1],
       steepness = recruitment$steepness %||% 1, ssb0 = recruitment$ssb0 %||% 0, known = double(),
       share = recruitment$share / sum(recruitment$share), sigma = recruitment$sigma %||% 0,
       rho = recruitment$rho %||% 0,
       regimes = list(multipliers = regimes$multipliers, shortest = regimes$duration[1],
                      longest = regimes$duration[2], random_start = regimes$random_start))
}

#' @export
format.halibut_recruitment <- function(x, ...) {
  kind <- switch(
    x$kind,
    beverton_holt = sprintf("Beverton-Holt, r0 %s, steepness %s", format_number(x$r0), x$steepness),
    mean_recruits = paste("mean", format_number(x$mean)),
    known_recruits = sprintf("known, %s to %s", min(x$data$year), max(x$data$year))
  )
  toString(c(kind, if (isTRUE(x$sigma > 0)) paste("sigma", format_number(x$sigma)),
             if (isTRUE(x$rho != 0)) paste("rho", format_number(x$rho)),
             if (!is.null(x$regimes)) format(x$regimes)))
}

#' @export
format.halibut_regimes <- function(x, ...) {
  levels <- paste(format_number(x$multipliers, 3), collapse = " and ")
  if (length(x$multipliers) == 1) return(paste("a lasting regime of", levels))
  sprintf("regimes of %s lasting %s years", levels, paste(unique(x$duration), collapse = " to "))
}
