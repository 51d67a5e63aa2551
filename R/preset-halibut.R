# The operating model of the 2018 slides.

#' The two-area Pacific halibut model
#'
#' The operating model proposed in 2018 for abundance-based management (ABM) of halibut bycatch:
#' areas `bsai` (Bering Sea and Aleutian Islands) and `other`, and in each the fleets `directed`,
#' `psc_trawl` and `psc_longline`. Numbers are millions of fish and weights net lb, so biomass is in
#' Mlb. `directed` stands for all removals other than bycatch (prohibited species catch, PSC).
#'
#' **Many of its values are trial ones, so it is not for advice.** For the stock as it stands today,
#' use [iphc_model()].
#'
#' @section Sources and assumptions:
#'
#' | Input | Basis |
#' |---|---|
#' | `steepness`, `sigma`, `plus_age` | The 2018 operating model slides |
#' | `linf`, `k`, `t0`, `natural_mortality` | Cunningham and Martell's one-area model (2018) |
#' | `length_weight`, `maturity` | Hare and Clark (2005) |
#' | `unfished_spawning_biomass`, `depletion` | IPHC (2017): 202 Mlb in 2018, 40% of unfished |
#' | `directed_selectivity` | IPHC 2011 assessment |
#' | `trawl_selectivity` | **Assumed** equal to that assessment's curve for all bycatch |
#' | `longline_selectivity` | **Assumed**: larger fish than the trawl's |
#' | `movement_out`, `movement_in` | **Assumed**: the larger of the slides' two trial rates |
#' | `first_moving_age` | The slides' assumption that ages 0 and 1 do not move |
#' | `bsai_recruitment` | **Assumed**; gives the BSAI its 23.4% of the setline survey (IPHC 2017) |
#' | `rho`, `discard_mortality`, `length_cv` | **Assumed** |
#' | The starting age structure | **Assumed**: at rest under one directed fishing rate |
#'
#' Cunningham and Martell's `r0` of 30 million gives an unfished spawning biomass of 665 Mlb, where
#' the IPHC's 2017 figures imply 505. The preset follows the IPHC, so that limits in tonnes meet a
#' stock of the right size. Give `r0 = 30` for the other. `vignette("two-area-model")` shows how
#' much the assumptions matter.
#'
#' @param depletion Starting spawning biomass as a share of unfished.
#' @param total_biomass Starting biomass of all ages in Mlb, in place of `depletion`. Above the
#'   unfished level, either one scales up the unfished numbers. Both are at the model's own
#'   weights, before any `growth` scenario.
#' @param bsai_recruitment The share of recruits that enters the BSAI.
#' @param movement_out,movement_in Yearly shares that leave the BSAI for the other area, and the
#'   reverse: one value for all moving ages, or one for each age.
#' @param first_moving_age The first age to which a single movement rate applies.
#' @param unfished_spawning_biomass In Mlb; it sets `r0`.
#' @param r0 Unfished age-1 recruits in millions, in place of `unfished_spawning_biomass`.
#' @param steepness,sigma,rho,regimes See [beverton_holt()].
#' @param plus_age The oldest age, a plus group.
#' @param linf,k,t0 Growth of females and males, in cm; see [von_bertalanffy()].
#' @param natural_mortality Of females and males, per year.
#' @param length_weight,growth,timing See [operating_model()].
#' @param maturity `a50` and `k` of [maturity_logistic()].
#' @param directed_selectivity,trawl_selectivity,longline_selectivity Knots: data frames of `length`
#'   in cm and `selectivity`.
#' @param size_limit A minimum length in cm for the directed fleet. The default selectivity is that
#'   of the fish landed under the 81.3 cm limit, so give the selectivity of capture with it.
#' @param discard_mortality,length_cv The share of undersized fish that die, and the coefficient of
#'   variation of length at age. They matter only with a `size_limit`.
#' @param sport Whether to add a fleet `sport`, with the directed fleet's selectivity, to take sport
#'   and subsistence removals apart from it.
#' @return A `halibut_model`.
#' @examples
#' halibut_model()
#' halibut_model(total_biomass = 500, movement_out = 0.01, bsai_recruitment = 0.25)
#' @export
halibut_model <- function(
    depletion = 0.4, total_biomass = NULL, bsai_recruitment = 0.52, movement_out = 0.05,
    movement_in = 0, first_moving_age = 2, unfished_spawning_biomass = 505, r0 = NULL,
    steepness = 0.75, sigma = 0.6, rho = 0, regimes = NULL, plus_age = 30,
    linf = c(female = 150.85, male = 102.98), k = c(female = 0.0795, male = 0.0975),
    t0 = c(female = -0.597, male = -1.234), natural_mortality = c(female = 0.15, male = 0.138),
    length_weight = c(a = 6.92e-6, b = 3.24), maturity = c(a50 = 11.59, k = 0.563),
    directed_selectivity = data.frame(length = 7:12 * 10,
                                      selectivity = c(0, 0.06, 0.26, 0.56, 0.86, 1)),
    trawl_selectivity = data.frame(length = 3:6 * 10, selectivity = c(0, 0.7, 1, 0.6)),
    longline_selectivity = data.frame(length = c(45, 75), selectivity = c(0, 1)),
    size_limit = 0, discard_mortality = 0.16, length_cv = 0.1, sport = FALSE, growth = NULL,
    timing = "continuous") {
  check_either(!missing(depletion), total_biomass, "depletion", "total_biomass")
  check_either(!missing(unfished_spawning_biomass), r0, "unfished_spawning_biomass", "r0")
  ages <- seq_len(check_count(plus_age, min = 2, max = 1000))
  length_weight <- check_length_weight(length_weight)
  maturity <- check_pair(maturity, c("a50", "k"))
  by_sex <- function(x, name, ...) rep(check_pair(x, sexes, name, ...), each = length(ages))

  biology <- key_grid(list(age = ages, sex = sexes))
  biology$length <- von_bertalanffy(biology$age, by_sex(linf, "linf"), by_sex(k, "k"),
                                    by_sex(t0, "t0"))
  biology$weight <- weight_at_length(biology$length, length_weight[[1]], length_weight[[2]])
  biology$maturity <- maturity_logistic(biology$age, maturity[1], maturity[2]) *
    (biology$sex == "female")
  biology$natural_mortality <- by_sex(natural_mortality, "natural_mortality", above = 0)

  curves <- rbind(fleet_curve("directed", directed_selectivity),
                  fleet_curve("psc_trawl", trawl_selectivity),
                  fleet_curve("psc_longline", longline_selectivity),
                  if (check_flag(sport)) fleet_curve("sport", directed_selectivity))
  fleets <- data.frame(fleet = unique(curves$fleet), size_limit = 0,
                       discard_mortality = check_number(discard_mortality, min = 0, max = 1),
                       length_cv = check_number(length_cv, min = 0, max = 10))
  fleets$size_limit[1] <- check_halibut_size_limit(size_limit)

  moving <- ages >= check_count(first_moving_age, min = 0)
  movement <- rbind(
    data.frame(from = "bsai", to = "other", age = ages, rate = rate_at_age(movement_out, moving)),
    data.frame(from = "other", to = "bsai", age = ages, rate = rate_at_age(movement_in, moving))
  )
  bsai <- check_number(bsai_recruitment, min = 0, max = 1)
  recruitment <- beverton_holt(r0 %||% 1, steepness, sigma, rho, c(bsai = bsai, other = 1 - bsai),
                               regimes = regimes)
  model <- operating_model(biology, fleets, recruitment, movement, timing = timing,
                           length_selectivity = curves, length_weight = length_weight,
                           units = c(biomass = "Mlb", numbers = "million fish"))
  model$recruitment$r0 <- r0 %||%
    (check_number(unfished_spawning_biomass, above = 0) / check_viable(model)$spawning_biomass)
  update(model, initial = depleted_numbers(model, depletion, total_biomass), growth = growth)
}

rate_at_age <- function(rate, moving, name = deparse(substitute(rate))) {
  rates <- unname(check_numbers(rate, name, min = 0, max = 1))
  if (length(rates) == 1) return(rates * moving)
  if (length(rates) != length(moving)) {
    abort("{.arg {name}} must be one rate, or one for each of the {length(moving)} ages.")
  }
  rates
}

# The equilibrium under the directed fishing rate that gives the target. Scaling the unfished
# numbers down instead would start the run with too few young fish. Scaling only covers what
# fishing cannot: a target above the unfished level, or below that at the highest rate.
depleted_numbers <- function(model, depletion, total_biomass) {
  spec <- model_spec(model)
  biology <- spec_schedules(spec)$biology
  if (is.null(total_biomass)) {
    weight <- biology$weight * biology$maturity
    target <- check_number(depletion, above = 0, max = 100) *
      check_viable(model, spec)$spawning_biomass
  } else {
    weight <- biology$weight
    target <- check_number(total_biomass, above = 0, max = largest_amount)
  }
  directed <- rep(spec$fleets == "directed", length(spec$areas))
  resting <- function(f, per_recruit = FALSE) {
    call_core(core_equilibrium(spec, f * directed, per_recruit))$numbers
  }
  excess <- function(f) sum(weight * resting(f)) - target
  highest <- 5
  if (model$timing != "continuous") {
    highest <- exp(-max(biology$natural_mortality)) / max(1, model$length_selectivity$selectivity)
  }
  # At a steepness of 0.2 any fishing empties the stock, so there is no rate to find.
  f <- if (excess(0) <= 0 || excess(1e-9) <= -target) {
    0
  } else if (excess(highest) >= 0) {
    highest
  } else {
    stats::uniroot(excess, c(0, highest), tol = 1e-12)$root
  }
  numbers <- resting(f, per_recruit = TRUE)
  data.frame(biology[c("area", "sex", "age")], numbers = numbers * target / sum(weight * numbers))
}
