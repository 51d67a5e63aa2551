# Where the stock comes to rest among the areas.

#' Where a stock rests
#'
#' `equilibrium_distribution()` gives the exact equilibrium by area, sex and age under constant
#' fishing, at the start of the year and without recruitment deviations or regimes. It uses the
#' inputs of the model's unfished state. `spawning_biomass` is at spawning time.
#' `recruitment_share_for()` is its inverse: the split of recruits that
#' holds a given share of the biomass in one area.
#'
#' @param model A model from [operating_model()].
#' @param f Fishing rates as for [policy_fixed_f()], without `year`. The default is no fishing.
#' @return `equilibrium_distribution()`: a tibble of `area`, `sex`, `age`, `numbers`, `biomass` and
#'   `spawning_biomass`, all zero if the stock cannot bear `f`. It can be a model's `initial`.
#'
#'   `recruitment_share_for()`: a named vector for the `share` of [beverton_holt()]. The other areas
#'   keep their proportions to each other. If no split gives `biomass_share`, the error, of class
#'   `halibut_unreachable`, states the range that can be held.
#' @examples
#' model <- iphc_model()
#' resting <- equilibrium_distribution(model, f = data.frame(fleet = "directed", f = 0.2))
#' tapply(resting$biomass, resting$area, sum)
#' autoplot(resting)
#'
#' recruitment_share_for(model, biomass_share = 0.234, area = "bsai")
#' @export
equilibrium_distribution <- function(model, f = NULL) {
  spec <- equilibrium_spec(model)
  resting <- call_core(core_equilibrium(spec, constant_rates(f, spec), per_recruit = FALSE))
  numbers <- resting$numbers
  biology <- spec_schedules(spec)$biology
  biomass <- numbers * biology$weight
  tibble::new_tibble(
    c(biology[c("area", "sex", "age")],
      list(numbers = numbers, biomass = biomass,
           spawning_biomass = numbers * spawning_output(biology, resting))),
    nrow = length(numbers), class = "halibut_distribution", units = model_units(model)
  )
}

#' @rdname equilibrium_distribution
#' @param biomass_share The share of the stock to hold in `area`.
#' @param area The name of an area.
#' @param of Whether the share is of total or of spawning biomass.
#' @export
recruitment_share_for <- function(model, biomass_share, area = "bsai", f = NULL,
                                  of = c("biomass", "spawning_biomass")) {
  spec <- equilibrium_spec(model)
  target <- check_number(biomass_share, min = 0, max = 1)
  if (length(spec$areas) < 2) abort("{.arg model} has one area, which holds the whole stock.")
  area <- check_choice(check_string(area), spec$areas)
  rates <- constant_rates(f, spec)
  biology <- spec_schedules(spec)$biology
  of <- check_choice(of, c("biomass", "spawning_biomass"))
  given <- stats::setNames(spec$recruitment$share[, spec$unfished_period], spec$areas)

  here <- stats::setNames(as.double(spec$areas == area), spec$areas)
  elsewhere <- (1 - here) * given
  if (sum(elsewhere) == 0) elsewhere <- 1 - here
  elsewhere <- elsewhere / sum(elsewhere)
  # Biomass is linear in the split, so the two extreme splits give every other.
  held <- vapply(list(elsewhere, here), function(share) {
    spec$recruitment$share[] <- share
    resting <- call_core(core_equilibrium(spec, rates, per_recruit = TRUE))
    biomass <- resting$numbers *
      if (of == "biomass") biology$weight else spawning_output(biology, resting)
    c(sum(biomass[biology$area == area]), sum(biomass))
  }, double(2))
  reach <- held[1, ] / held[2, ]
  if (anyNA(reach) || target < min(reach) - 1e-12 || target > max(reach) + 1e-12) {
    abort(c("No share of recruitment holds {signif(100 * target, 3)}% of the stock in
             {.val {area}}.",
            i = "It holds {signif(100 * reach[1], 3)}% with none of the recruits and
                 {signif(100 * reach[2], 3)}% with all of them. Change the movement or fishing rates
                 to go beyond that."),
          class = "halibut_unreachable", range = range(reach))
  }
  if (abs(diff(reach)) < 1e-12) return(given)
  surplus <- held[1, ] - target * held[2, ]
  share <- min(1, max(0, surplus[1] / (surplus[1] - surplus[2])))
  share * here + (1 - share) * elsewhere
}

# For each fish at the start of the year.
spawning_output <- function(biology, resting) {
  biology$fecundity * resting$left_to_spawn * (biology$sex != "male")
}

# An equilibrium needs sizes that do not change.
equilibrium_spec <- function(model) {
  spec <- model_spec(model)
  if (!is.null(model$growth)) {
    abort(c("Equilibria are for a fixed size at age, and this model has {.arg growth}.",
            i = "Project it with {.fn simulate}, or build a model from {.fn model_schedules}."))
  }
  spec
}

# Rates by fleet, then area.
constant_rates <- function(f, spec) {
  if (is.null(f)) return(double(length(spec$fleets) * length(spec$areas)))
  f <- check_fixed_table(f, "f", "f", c("area", "fleet"))
  rates <- fixed_values(f, "f", spec, years = 1, name = "f")
  rates[is.na(rates)] <- 0
  rates
}

#' @rdname equilibrium_distribution
#' @param object The result of `equilibrium_distribution()`.
#' @param ... Unused.
#' @export
autoplot.halibut_distribution <- function(object, ...) {
  check_dots_empty(...)
  data <- check_table(object, c("area", "sex", "age", "biomass"))
  data$area <- in_order(data$area)
  ggplot(data, aes(.data$age, .data$biomass, fill = .data$area)) +
    geom_col() +
    facet_wrap("sex") +
    plot_scale(nlevels(data$area)) +
    labs(x = "Age", fill = "Area",
         y = paste0("Equilibrium biomass", unit_label(attributes(object)))) +
    plot_theme()
}
