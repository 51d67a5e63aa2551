# The stocks of the conditional constant catch analysis (Hare and Clark 2005).

ccc_areas <- c("2B", "2C", "3A", "Combined")

#' The stock of the conditional constant catch study
#'
#' The simulation model of Hare and Clark (2005) for one IPHC area, or for the three combined: two
#' sexes, recruits at age 6 in alternating regimes, growth that slows as adults become many, and one
#' fleet, `directed`, whose selectivity follows length. Numbers are in millions and weights in net
#' lb, so biomass is in Mlb. It runs under any policy.
#'
#' The paper's alternatives are `growth = "low"`, `recruitment = "low"` and `size_limit = FALSE`.
#' Its safeguards belong to the policy: see `safeguards` in [ccc_study()].
#'
#' @section Parameters:
#' * `"printed"`: the published inputs. At low harvest rates they give about 70% more yield in 3A
#'   than the paper's tables.
#' * `"calibrated"`: six values for each area are fitted to one column of each published table.
#'   They are the two ends of the selectivity curve with the size limit and without it, the number
#'   of adults at which growth is slowest, and the ratio of high to low recruitment. With them the
#'   other columns of all eight tables are reproduced.
#' * `"inferred"`: the published inputs with two round changes that the fit points to. Growth in 3A
#'   is slowest at 15 million adults, not 25 (so 27, not 37, for the areas combined), and high
#'   recruitment is twice the low, with the mean unchanged. These reproduce every area but 2B.
#'
#' `vignette("ccc-policy")` compares them.
#'
#' @section What the paper leaves unsaid:
#' These conventions are inferred from its tables. Natural mortality is 0.15, ages run from 6 to a
#' plus group at 30, and fishing is at the start of the year. Regimes last 15 to 30 years, and
#' recruitment deviations have mean 1. Spawning biomass and length come from survey weights, and
#' yield from commercial weights. Growth is fastest at the fewest adults. Three misprints are
#' corrected: combined high recruitment is 11.95 million, 3A males weigh 5 lb at age 6, and the
#' fastest commercial increment of combined males is 2.2 lb.
#'
#' A run starts unfished at the mean of the two regimes, so leave a burn-in out of its summaries.
#' [simulate()][simulate.halibut_model] reports biomass relative to that starting state. The paper
#' and [ccc_grid()] report it relative to the mean of an unfished run, which differs by a few
#' percent.
#'
#' @section Release mortality:
#' The paper gives a selectivity and weights for the landed catch, and kills no undersized fish.
#' Giving `release_mortality` models the releases too. The gear then hooks fish by the higher of
#' the paper's two selectivity curves, at the stock's weights. Those under 81 cm are released, and
#' the given share of them die. Dead releases count in the catch that a policy sets, and undersized
#' fish in the exploitable biomass. Results therefore differ from the paper's even at 0: to see what
#' release mortality costs, compare with `release_mortality = 0`. With `size_limit = FALSE` the same
#' gear keeps all it hooks.
#'
#' @param area `"2B"`, `"2C"`, `"3A"` or `"Combined"`.
#' @param size_limit Whether the minimum size of 81 cm applies.
#' @param parameters Which set of parameters to use; see below.
#' @param growth `"low"` holds size at age at its smallest, whatever the number of adults.
#' @param recruitment `"low"` stays in the unproductive regime.
#' @param release_mortality The share of released undersized fish that die, or `NULL` to leave
#'   releases out as the paper does.
#' @param length_cv The coefficient of variation of length at age. With `release_mortality`, it
#'   decides how many fish of each age are undersized. The default is an assumption.
#' @return A `halibut_model`.
#' @references Hare, S.R. and Clark, W.G. 2005. Updated simulation analysis of the CCC harvest
#'   policy with separate accounting of males and females. IPHC Report of Assessment and Research
#'   Activities 2004.
#' @seealso [policy_ccc()], and [ccc_grid()] for many policies at once.
#' @examples
#' model <- ccc_model("3A", parameters = "calibrated")
#' model
#' policies <- list(ccc = policy_ccc(0.25, ceiling = 45, limit = 37),
#'                  sufd = policy_ccc(0.25, limit = 37, smoothing = smooth_changes()))
#' simulate(model, nsim = 20, seed = 1, years = 300, policy = policies, summary_years = 101:300)
#' @export
ccc_model <- function(area, size_limit = TRUE,
                      parameters = c("printed", "calibrated", "inferred"),
                      growth = c("density_dependent", "low"), recruitment = c("regimes", "low"),
                      release_mortality = NULL, length_cv = 0.1) {
  area <- check_choice(check_string(area), ccc_areas, "area")
  if (!is.null(release_mortality)) {
    release_mortality <- check_number(release_mortality, min = 0, max = 1)
  }
  parameters <- check_choice(parameters, c("printed", "calibrated", "inferred"))
  growth <- check_choice(growth, c("density_dependent", "low"))
  recruitment <- check_choice(recruitment, c("regimes", "low"))
  length_cv <- check_number(length_cv, min = 0, max = 1)
  build_ccc_model(area, ccc_parameters(area, parameters), check_flag(size_limit), growth,
                  recruitment, release_mortality, length_cv)
}

# The values that a calibration may change: the ends of the two selectivity ramps, in cm, the
# millions of adults at the slowest growth, and high recruitment over low.
ccc_parameters <- function(area, parameters) {
  if (parameters == "calibrated") {
    fitted <- read_extdata("ccc_calibrated", comment.char = "#")
    return(unlist(fitted[fitted$area == area, -1]))
  }
  growth <- ypr_growth_parameters()
  means <- ccc_regime_means(area)
  values <- c(limit_from = 80, limit_to = 120,
              many_adults = max(growth$adults[growth$area == area]),
              regime_ratio = means[2] / means[1], no_limit_from = 70, no_limit_to = 130)
  if (parameters == "inferred") {
    values[["regime_ratio"]] <- 2
    if (area %in% c("3A", "Combined")) values[["many_adults"]] <- values[["many_adults"]] - 10
  }
  values
}

build_ccc_model <- function(area, values, size_limit, growth = "density_dependent",
                            recruitment = "regimes", release_mortality = NULL, length_cv = 0) {
  sizes <- ypr_weights()
  sizes <- sizes[sizes$area == area, ]
  sizes$adults[sizes$growth == "current"] <- values[["many_adults"]]
  sizes$increment[sizes$age == 6] <- sizes$weight[sizes$age == 6]
  stock <- sizes[sizes$fishery == "survey", ]
  with_releases <- !is.null(release_mortality)
  caught <- if (with_releases) stock else sizes[sizes$fishery == "commercial", ]
  caught$fleet <- "directed"

  slow <- stock$growth == "current"
  biology <- data.frame(stock[slow, c("sex", "age")], maturity = ypr_maturity(stock$age[slow]),
                        natural_mortality = 0.15)
  fleets <- caught[slow, c("fleet", "sex", "age")]
  if (with_releases && size_limit) {
    fleets <- data.frame(fleets, size_limit = 81, length_cv, discard_mortality = release_mortality)
  }
  if (growth == "low") {
    biology$weight <- stock$weight[slow]
    biology$length <- length_at_weight(biology$weight)
    fleets$weight <- caught$weight[slow]
  }
  columns <- c("sex", "age", "adults", "increment")
  operating_model(
    biology, fleets, ccc_recruitment(area, values[["regime_ratio"]], recruitment),
    timing = "start", length_selectivity = ccc_selectivity(values, size_limit, with_releases),
    growth = if (growth != "low") density_growth(stock[columns], 10, caught[c("fleet", columns)]),
    units = c(biomass = "Mlb", numbers = "million fish")
  )
}

ccc_selectivity <- function(values, size_limit, with_releases) {
  limited <- unname(values[c("limit_from", "limit_to")])
  free <- unname(values[c("no_limit_from", "no_limit_to")])
  if (!with_releases) {
    return(data.frame(fleet = "directed", length = if (size_limit) limited else free,
                      selectivity = 0:1))
  }
  # The higher of two ramps bends at their ends, and where their lines cross.
  crossing <- (limited[1] * diff(free) - free[1] * diff(limited)) / (diff(free) - diff(limited))
  ends <- c(limited, free)
  knots <- sort(unique(c(ends, crossing[which(crossing > min(ends) & crossing < max(ends))])))
  data.frame(fleet = "directed", length = knots,
             selectivity = pmax(selectivity_ramp(knots, limited[1], limited[2]),
                                selectivity_ramp(knots, free[1], free[2])))
}

# Millions of recruits in the low and the high regime.
ccc_regime_means <- function(area) {
  printed <- read_published("ccc_inputs_recruitment")
  means <- printed$recruits_age6_millions[printed$area == area & printed$period != "All years"]
  # The table has 11.84, but the text and the table's own mean over all years have 11.95.
  if (area == "Combined") means[2] <- 11.95
  means
}

# The mean of the two regimes is the printed one, whatever their ratio.
ccc_recruitment <- function(area, ratio, recruitment) {
  level <- mean(ccc_regime_means(area))
  multipliers <- 2 * c(1, ratio) / (1 + ratio)
  rho <- 0.1
  sigma <- 0.4 / sqrt(1 - rho^2)  # the paper's 0.4 is the standard deviation of the innovations
  if (recruitment == "low") return(mean_recruits(level * multipliers[1], sigma, rho))
  mean_recruits(level, sigma, rho,
                regimes = recruitment_regimes(multipliers, c(15, 30), random_start = TRUE))
}
