# Size at age that changes through a run.

#' Scenarios for weight at age
#'
#' Multiplies the weight of every sex and age, in the stock and in each fleet's catch. Length
#' changes with the `b`-th root of the multiplier, and carries with it any `length_selectivity` and
#' `size_limit` of the model. Selectivity and maturity given at age do not change, and a
#' `fecundity` changes in proportion to weight. The scenario starts in the first projected year.
#'
#' The stock-recruit curve and the static unfished biomass stay those of the model's own weights,
#' so lighter fish show as a lower relative biomass. The dynamic unfished biomass follows the
#' scenario.
#'
#' @param multiplier The lasting multiplier on weight.
#' @param over The number of years over which it moves in a straight line from 1. With 0 it applies
#'   from the first year.
#' @param sigma,rho Stationary standard deviation and autocorrelation of random log deviations.
#'   These start from zero in the first year, and their multiplier has mean 1.
#' @return A `halibut_growth`, for [operating_model()] or [states_of_nature()].
#' @examples
#' weight_scenario(0.8)
#' weight_scenario(1.5, over = 30)
#' weight_scenario(sigma = 0.2, rho = 0.95)
#' @export
weight_scenario <- function(multiplier = 1, over = 0, sigma = 0, rho = 0) {
  structure(list(multiplier = check_number(multiplier, min = 1e-3, max = 1e3),
                 over = check_number(over, min = 0), sigma = check_number(sigma, min = 0, max = 1),
                 rho = check_rho(rho)),
            class = c("halibut_weight_scenario", "halibut_growth", "halibut_part"))
}

#' Density-dependent growth along cohorts
#'
#' Each year a cohort gains an increment of weight that depends on the number of adults in all
#' areas, as in Hare and Clark (2005). The increment runs in a straight line between its values at
#' two numbers of adults, and is level beyond them. Length follows from weight by the model's
#' `length_weight`, and carries `length_selectivity` and `size_limit` with it.
#'
#' The model's `biology` and `fleets` then have no `weight` or `length`. A run starts from the
#' weights that its first year's adults would lead to if they lasted; the unfished state has those
#' of the unfished adults. The plus group weighs what its youngest fish do.
#'
#' @param increments A data frame: `sex`, `age`, `adults`, `increment`. `adults` takes two values.
#'   `increment` is the weight gained on reaching that age; at the first age, the weight itself.
#' @param adult_age The age from which fish of both sexes count as adults.
#' @param fleet_increments The same with a `fleet` column, for fleets whose catch has its own
#'   weights.
#' @return A `halibut_growth`, for [operating_model()].
#' @examples
#' increments <- expand.grid(age = 6:30, adults = c(4, 37))
#' increments$increment <- with(increments, ifelse(age == 6, 8, ifelse(adults == 4, 6.5, 3)))
#' density_growth(increments, adult_age = 10)
#' @export
density_growth <- function(increments, adult_age = 10, fleet_increments = NULL) {
  increments <- check_increments(increments, "increments", NULL)
  if (!is.null(fleet_increments)) {
    fleet_increments <- check_increments(fleet_increments, "fleet_increments", "fleet")
    if (!setequal(fleet_increments$adults, increments$adults)) {
      abort("{.arg fleet_increments} must have the same two {.field adults} as {.arg increments}.")
    }
  }
  structure(list(increments = increments, adult_age = check_count(adult_age, min = 0),
                 fleet_increments = fleet_increments),
            class = c("halibut_density_growth", "halibut_growth", "halibut_part"))
}

check_increments <- function(data, name, fleet) {
  data <- keyed_table(data, name, c(fleet, "age", "adults", "increment"), c(fleet, "sex", "age"),
                      list(adults = up_to(largest_amount), increment = up_to(largest_amount)),
                      unique_by = NULL)
  if (length(unique(data$adults)) != 2) {
    abort("{.arg {name}$adults} must take two values, not {length(unique(data$adults))}.")
  }
  data
}

is_density_growth <- function(growth) inherits(growth, "halibut_density_growth")

check_growth <- function(growth) {
  if (is.null(growth)) return(NULL)
  check_class(growth, "halibut_growth", "weight_scenario")
  remake(if (is_density_growth(growth)) density_growth else weight_scenario, growth)
}

check_density_model <- function(fleets, recruitment) {
  if (!is.null(fleets$weight)) {
    abort("With {.fn density_growth}, give a fleet's weights in {.arg fleet_increments}, not in
           {.arg fleets}.")
  }
  if (!is.null(recruitment$ssb0)) {
    abort("With {.fn density_growth}, {.arg ssb0} follows from {.arg r0}: leave it out.")
  }
}

growth_spec <- function(growth, levels, length_weight) {
  spec <- if (is.null(growth)) {
    list(kind = "fixed")
  } else if (is_density_growth(growth)) {
    density_growth_spec(growth, levels)
  } else {
    knots <- if (growth$over > 0) 1:2 else 2
    list(kind = "scaled", x = c(0, growth$over)[knots], y = c(1, growth$multiplier)[knots],
         sigma = growth$sigma, rho = growth$rho)
  }
  c(spec, list(length_weight = length_weight))
}

density_growth_spec <- function(growth, levels) {
  if (growth$adult_age > max(levels$age)) {
    abort("{.arg adult_age} is {growth$adult_age}, beyond the oldest age, {max(levels$age)}.")
  }
  adults <- range(growth$increments$adults)
  gains <- function(data, name, fleets = NULL) {
    grid <- c(levels[c("age", "sex")], list(adults = adults), fleets)
    data <- check_keys(data, name, levels)
    data$increment[locate_rows(data, grid, name)]
  }
  gain <- array(gains(growth$increments, "increments"),
                c(length(levels$sex) * length(levels$age), 2, 1 + length(levels$fleet)))
  own <- unique(growth$fleet_increments$fleet)
  if (length(own) > 0) {
    values <- gains(growth$fleet_increments, "fleet_increments", list(fleet = own))
    gain[, , 1 + match(own, levels$fleet)] <- values
  }
  list(kind = "density", few_adults = adults[1], many_adults = adults[2],
       adult = rep(as.double(levels$age >= growth$adult_age), length(levels$sex)),
       gain_at_few = gain[, 1, ], gain_change = gain[, 2, ] - gain[, 1, ])
}

#' @export
format.halibut_weight_scenario <- function(x, ...) {
  paste0("weight times ", x$multiplier, if (x$over > 0) paste(" after", x$over, "years"),
         if (x$sigma > 0) sprintf(", varying with sigma %s and rho %s", x$sigma, x$rho))
}

#' @export
format.halibut_density_growth <- function(x, ...) {
  adults <- format_number(range(x$increments$adults))
  gains <- function(table) span_words(table$increment)
  paste0(sprintf("density dependent, from %s to %s fish of age %d and over, with gains of %s",
                 adults[1], adults[2], x$adult_age, gains(x$increments)),
         if (!is.null(x$fleet_increments)) {
           sprintf(" (%s in the catch of %s)", gains(x$fleet_increments),
                   join_words(unique(x$fleet_increments$fleet)))
         })
}
