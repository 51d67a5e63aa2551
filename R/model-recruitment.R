# Stock-recruit curves, the recruits' shares by area, and regimes.

#' Recruitment
#'
#' How many fish enter the first age, counting both sexes, and in which areas.
#'
#' `beverton_holt()`, `ricker()` and `hockey_stick()` give recruits from the spawning biomass of
#' `lag` years before. The hockey stick has its hinge at `0.2 / steepness` of `ssb0`. The other two
#' do not depend on spawning biomass: `mean_recruits()` varies about a mean, and `known_recruits()`
#' takes a given series, as for a hindcast. `vignette("model")` has the equations.
#'
#' Deviations are lognormal and autocorrelated, shared by all areas, and corrected so that their
#' mean is 1 whatever `rho`.
#'
#' @section Shares that vary at random:
#' With `share_sigma`, the areas' shares of recruits vary in each projected year, about means that
#' are still their `share`. So the coastwide recruits and every equilibrium stay as they were. The
#' log of the ratio of two areas' shares has a standard deviation of `sqrt(2) * share_sigma`.
#'
#' @param r0 Unfished recruits.
#' @param steepness The share of `r0` produced at 20% of `ssb0`, from 0.2 to 1. It may exceed 1 for
#'   a Ricker curve, and for a hockey stick whose hinge is below 20%.
#' @param sigma The stationary standard deviation of the log deviations. An innovation's standard
#'   deviation `s` corresponds to `s / sqrt(1 - rho^2)`.
#' @param rho Autocorrelation of the log deviations at a lag of one year.
#' @param share The share of recruits that enters each area. It sums to 1, and its names are the
#'   model's areas. For shares that change, give a data frame of `year`, `area` and `share`, in
#'   which each year holds until the next one given.
#' @param ssb0 The spawning biomass that gives `r0`. The default is the unfished value that `r0`
#'   implies. Any other value changes the true steepness, and moves the unfished equilibrium away
#'   from `r0`.
#' @param regimes From [recruitment_regimes()], or `NULL`.
#' @param lag The years from spawning to the first age. The default is the model's first age.
#'   Parents from before the model's first year are taken to equal that year's spawners. With a lag
#'   of 0 the first age has no spawning output, and if spawning is later than the start of the year
#'   no fleet may catch that age.
#' @param female_share The share of recruits that are female.
#' @param share_sigma,share_rho The stationary standard deviation and the autocorrelation of the
#'   deviations in the areas' shares. The default keeps the shares constant.
#' @return A `halibut_recruitment`, for [operating_model()].
#' @examples
#' beverton_holt(r0 = 30, steepness = 0.75, sigma = 0.6, share = c(bsai = 0.4, other = 0.6))
#' ricker(r0 = 30, steepness = 1.1, lag = 2)
#' mean_recruits(10, sigma = 0.4, regimes = recruitment_regimes(c(0.6, 1.4), duration = c(15, 30)))
#' known_recruits(data.frame(year = 2001:2003, recruits = c(40, 65, 52)))
#' @export
beverton_holt <- function(r0, steepness, sigma = 0, rho = 0, share = c(all = 1), ssb0 = NULL,
                          regimes = NULL, lag = NULL, female_share = 0.5, share_sigma = 0,
                          share_rho = 0) {
  new_curve("beverton_holt", r0, steepness, sigma, rho, share, ssb0, regimes, lag, female_share,
            share_sigma, share_rho)
}

#' @rdname beverton_holt
#' @export
ricker <- function(r0, steepness, sigma = 0, rho = 0, share = c(all = 1), ssb0 = NULL,
                   regimes = NULL, lag = NULL, female_share = 0.5, share_sigma = 0,
                   share_rho = 0) {
  new_curve("ricker", r0, steepness, sigma, rho, share, ssb0, regimes, lag, female_share,
            share_sigma, share_rho)
}

#' @rdname beverton_holt
#' @export
hockey_stick <- function(r0, steepness, sigma = 0, rho = 0, share = c(all = 1), ssb0 = NULL,
                         regimes = NULL, lag = NULL, female_share = 0.5, share_sigma = 0,
                         share_rho = 0) {
  new_curve("hockey_stick", r0, steepness, sigma, rho, share, ssb0, regimes, lag, female_share,
            share_sigma, share_rho)
}

new_curve <- function(kind, r0, steepness, sigma, rho, share, ssb0, regimes, lag, female_share,
                      share_sigma, share_rho) {
  new_recruitment(
    kind, r0 = check_number(r0, min = 1e-30, max = largest_amount),
    steepness = check_number(steepness, min = 0.2, max = recruitment_kinds[[kind]]$steepest),
    sigma = check_sigma(sigma), rho = check_rho(rho), share = check_recruit_share(share),
    ssb0 = if (!is.null(ssb0)) check_number(ssb0, above = 0, max = largest_amount^2),
    regimes = check_regimes(regimes),
    lag = if (!is.null(lag)) check_number(lag, min = 0, max = 1000, whole = TRUE),
    female_share = check_female_share(female_share), share_sigma = share_sigma,
    share_rho = share_rho
  )
}

#' @rdname beverton_holt
#' @param mean Mean recruits. It also sets the unfished state, whatever the regimes.
#' @export
mean_recruits <- function(mean, sigma = 0, rho = 0, share = c(all = 1), regimes = NULL,
                          female_share = 0.5, share_sigma = 0, share_rho = 0) {
  new_recruitment("mean_recruits", mean = check_number(mean, above = 0, max = largest_amount),
                  sigma = check_sigma(sigma), rho = check_rho(rho),
                  share = check_recruit_share(share), regimes = check_regimes(regimes),
                  female_share = check_female_share(female_share), share_sigma = share_sigma,
                  share_rho = share_rho)
}

#' @rdname beverton_holt
#' @param data A data frame: `year`, and the `recruits` that enter the first age in that year. The
#'   years must be consecutive; the last carries forward. The unfished state has the recruits of the
#'   model's `unfished_year`, or else of the first year.
#' @export
known_recruits <- function(data, share = c(all = 1), female_share = 0.5, share_sigma = 0,
                           share_rho = 0) {
  data <- keyed_table(data, "data", c("year", "recruits"), "year",
                      list(recruits = up_to(largest_amount)))
  data <- vctrs::vec_slice(data, order(data$year))
  gap <- which(diff(data$year) > 1)
  if (length(gap) > 0) {
    abort("{.arg data} has no row for year {data$year[gap[1]] + 1}: years must be consecutive.")
  }
  new_recruitment("known_recruits", data = data, share = check_recruit_share(share),
                  female_share = check_female_share(female_share), share_sigma = share_sigma,
                  share_rho = share_rho)
}

# `describe` gives a kind in words. A stock-recruit curve has the `steepest` that it allows.
curve_kind <- function(maker, title, steepest) {
  list(maker = maker, steepest = steepest, describe = function(x) {
    sprintf("%s, r0 %s, steepness %s", title, format_number(x$r0), format_number(x$steepness))
  })
}

recruitment_kinds <- list(
  beverton_holt = curve_kind(beverton_holt, "Beverton-Holt", 1),
  ricker = curve_kind(ricker, "Ricker", 100),
  hockey_stick = curve_kind(hockey_stick, "hockey stick", 100),
  mean_recruits = list(maker = mean_recruits,
                       describe = function(x) paste("mean", format_number(x$mean))),
  known_recruits = list(maker = known_recruits, is_known = TRUE, describe = function(x) {
    sprintf("known, %s to %s, with a mean of %s", min(x$data$year), max(x$data$year),
            format_number(mean(x$data$recruits)))
  })
)

recruitment_kind <- function(recruitment) kind_record(recruitment, recruitment_kinds)

follows_curve <- function(recruitment) !is.null(recruitment_kind(recruitment)$steepest)

recruits_are_known <- function(recruitment) isTRUE(recruitment_kind(recruitment)$is_known)

new_recruitment <- function(kind, ..., share_sigma, share_rho) {
  recruitment <- list(kind = kind, ...,
                      share_sigma = check_number(share_sigma, "share_sigma", min = 0, max = 3),
                      share_rho = check_number(share_rho, "share_rho", above = -1, below = 1))
  if (share_sigma > 0 && length(share_areas(recruitment$share)) == 1) {
    abort("{.arg share_sigma} varies the areas' shares of recruits, but {.arg share} has one area.")
  }
  structure(recruitment, class = c("halibut_recruitment", "halibut_part"))
}

check_sigma <- function(sigma) check_number(sigma, "sigma", min = 0, max = 5)

check_rho <- function(rho) check_number(rho, "rho", above = -1, below = 1)

check_share <- function(share, name = "share") {
  share <- check_named(check_numbers(share, name, min = 0, max = 1), name)
  if (abs(sum(share) - 1) > 1e-8) abort("{.arg {name}} must sum to 1, not {sum(share)}.")
  share
}

check_female_share <- function(share) check_number(share, "female_share", above = 0, max = 1)

check_recruit_share <- function(share) {
  if (!is.data.frame(share)) return(check_share(share))
  share <- keyed_table(share, "share", c("area", "share"), c("year", "area"), "share",
                       unique_by = NULL)
  if (is.null(share$year)) return(check_share(stats::setNames(share$share, share$area)))
  share$share <- check_column(share, "share", "share", min = 0, max = 1)
  locate_rows(share, list(area = share_areas(share), year = unique(share$year)), "share")
  totals <- tapply(share$share, share$year, sum)
  wrong <- which(abs(totals - 1) > 1e-8)[1]
  if (!is.na(wrong)) {
    abort("{.arg share} must sum to 1 in each year, not {totals[[wrong]]} as it does in
           {names(totals)[wrong]}.")
  }
  share
}

share_areas <- function(share) if (is.data.frame(share)) unique(share$area) else names(share)

# `...` replaces arguments of the recruitment's maker.
check_recruitment <- function(recruitment, ...) {
  check_class(recruitment, "halibut_recruitment", "beverton_holt")
  remake_kind(recruitment, recruitment_kinds, ...)
}

# Shares run by area and period.
recruitment_spec <- function(model, levels) {
  recruitment <- model$recruitment
  regimes <- recruitment$regimes %||% list(multipliers = 1, duration = 1:2, random_start = FALSE)
  share <- recruitment$share
  if (is.data.frame(share)) {
    share <- share$share[locate_rows(share, levels[c("area", "year")], "share")]
  }
  share <- matrix(share, length(levels$area), length(levels$year))
  share <- share / rep(colSums(share), each = nrow(share))
  known <- recruitment$data
  unfished_known <- known$recruits[max(1, sum(known$year <= model$unfished_year))]
  list(kind = if (follows_curve(recruitment)) recruitment$kind else "constant",
       r0 = recruitment$r0 %||% recruitment$mean %||% unfished_known,
       steepness = recruitment$steepness %||% 1, ssb0 = recruitment$ssb0 %||% 0,
       lag = if (follows_curve(recruitment)) recruitment$lag %||% levels$age[1] else 1,
       female_share = recruitment$female_share,
       share = share, sigma = recruitment[["sigma"]] %||% 0, rho = recruitment[["rho"]] %||% 0,
       share_variation = list(sigma = recruitment$share_sigma, rho = recruitment$share_rho),
       share_centres = share_centres(share, recruitment$share_sigma),
       area_streams = match(levels$area, sort_labels(levels$area)) - 1,
       regimes = list(multipliers = regimes$multipliers, shortest = regimes$duration[1],
                      longest = regimes$duration[2], random_start = regimes$random_start),
       is_scaled_by_one_year = !is.null(known) && is.null(model$unfished_year))
}

# The centres under which random shares have these means; see src/biology/recruit_shares.h.
share_centres <- function(share, sigma) {
  if (sigma == 0) return(double())
  by_period <- lapply(seq_len(ncol(share)), function(period) share[, period])
  distinct <- unique(by_period)
  unlist(lapply(distinct, core_share_centres, sigma)[vctrs::vec_match(by_period, distinct)])
}

#' @export
format.halibut_recruitment <- function(x, ...) {
  toString(c(recruitment_kind(x)$describe(x),
             if (!is.null(x$ssb0)) paste("ssb0", format_number(x$ssb0)),
             if (isTRUE(x$sigma > 0)) paste("sigma", format_number(x$sigma)),
             if (isTRUE(x$rho != 0)) paste("rho", format_number(x$rho)),
             if (!is.null(x$lag)) paste("lag", x$lag),
             if (isTRUE(x$female_share != 0.5)) {
               paste("female share", format_number(x$female_share))
             },
             if (!is.null(x$regimes)) format(x$regimes), recruit_share_words(x$share),
             if (isTRUE(x$share_sigma > 0)) {
               paste("varying with sigma", format_number(x$share_sigma), "and rho",
                     format_number(x$share_rho))
             }))
}

recruit_share_words <- function(share) {
  if (length(share_areas(share)) == 1) return(NULL)
  if (!is.data.frame(share)) return(paste("area shares", named_words(share)))
  last <- last_rows(share)
  sprintf("area shares by year (from %d, %s)", last$year[1],
          named_words(stats::setNames(last$share, last$area)))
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

check_regimes <- function(regimes) {
  if (is.null(regimes)) return(NULL)
  remake(recruitment_regimes, check_class(regimes, "halibut_regimes", "recruitment_regimes"))
}

#' @export
format.halibut_regimes <- function(x, ...) {
  levels <- paste(format_number(x$multipliers, 3), collapse = " and ")
  if (length(x$multipliers) == 1) return(paste("a lasting regime of", levels))
  paste0("regimes of ", levels, " lasting ", paste(unique(x$duration), collapse = " to "), " years",
         if (x$random_start) " from a random start")
}
