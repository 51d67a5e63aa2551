#' The coastwide stock of Hare (2011)
#'
#' The stock behind Hare's scenarios of spawning biomass per recruit: ages 1 to 50 without a plus
#' group, catch taken at mid-year, and the fleets `commercial`, `sport` (with subsistence) and
#' `bycatch`. Numbers are millions of fish and weights net lb, so biomass is in Mlb.
#'
#' Hare gives no table of his weights and selectivities. The model uses **smooth curves fitted** to
#' the 2007-2009 means in the IPHC's assessment of 2011, a year later than the one he used. None is
#' fitted to his results.
#'
#' | Input | Curve |
#' |---|---|
#' | Length | von Bertalanffy, with a separate curve below age 6; constant from age 30 |
#' | Stock, sport and bycatch weight | A power of length, from the setline survey |
#' | Commercial weight | Follows the survey weight, but stays above the lightest legal weight |
#' | Commercial and sport selectivity | Logistic in length to 130 cm; the survey's for sport |
#' | Bycatch selectivity | The assessment's: 0 at 30 cm, 0.7 at 40, 1 at 50, 0.6 from 60 |
#' | Maturity | Hare and Clark (2005), and none below age 8 as in the assessment |
#'
#' The commercial selectivity and weight are those of fish landed under the 81.3 cm limit.
#'
#' @param recruits Millions of age-1 fish a year. Hare took 75% of the mean for 1995-2004; the
#'   assessment's estimates start in 1996, and to 2004 their mean is 57.19.
#' @param natural_mortality The natural mortality of females and of males, per year.
#' @return A `halibut_model`.
#' @seealso [sbr_scenarios()]; `vignette("hare-2011")`.
#' @examples
#' hare_model()
#' autoplot(hare_model())
#' @export
hare_model <- function(recruits = 0.75 * 57.19,
                       natural_mortality = c(female = 0.15, male = 0.1355)) {
  recruits <- check_number(recruits, above = 0, max = largest_amount)
  mortality <- check_pair(natural_mortality, sexes, min = 0, max = largest_rate)
  fitted <- utils::read.csv(system.file("extdata", "hare_curves.csv", package = "halibut",
                                        mustWork = TRUE))
  tables <- Map(hare_tables, sexes, split(fitted, fitted$sex)[sexes], mortality)
  both_sexes <- function(part) vctrs::vec_rbind(tables$female[[part]], tables$male[[part]])
  operating_model(both_sexes("biology"), both_sexes("fleets"), mean_recruits(recruits),
                  timing = "mid", plus_group = FALSE, length_selectivity = both_sexes("knots"),
                  units = c(biomass = "Mlb", numbers = "million fish"))
}

# The forms that tools/fit-hare-curves.R fits; `p` holds the parameters by name.
hare_curves <- local({
  growth <- function(age, p) von_bertalanffy(age, p[["linf"]], p[["k"]], p[["t0"]])
  ogive <- function(length, p) {
    p[["top"]] * selectivity_logistic(length, p[["l50"]], p[["l50"]] + p[["to_l95"]])
  }
  list(
    juvenile_length = growth, length = growth, commercial = ogive, sport = ogive,
    weight = function(length, p) weight_at_length(length / 100, p[["at_100_cm"]], p[["b"]]),
    commercial_weight = function(weight, p) {
      (p[["lightest"]]^p[["power"]] + (p[["ratio"]] * weight)^p[["power"]])^(1 / p[["power"]])
    }
  )
})

# One sex's rows of the model's tables.
hare_tables <- function(sex, fitted, natural_mortality) {
  curve <- function(name, x) {
    own <- fitted[fitted$curve == name, ]
    hare_curves[[name]](x, stats::setNames(own$value, own$parameter))
  }
  age <- 1:50
  length <- ifelse(age < 6, curve("juvenile_length", age), curve("length", pmin(age, 30)))
  weight <- curve("weight", length)
  # The setline catches nothing below 60 cm, but a logistic curve never reaches zero.
  setline <- function(fleet, knots = seq(60, 130, by = 2)) {
    data.frame(fleet, sex, length = knots, selectivity = curve(fleet, knots) * (knots > 60))
  }
  list(
    biology = data.frame(sex, age, length, weight, natural_mortality,
                         maturity = maturity_logistic(age) * (age >= 8 & sex == "female")),
    fleets = data.frame(fleet = rep(c("commercial", "sport", "bycatch"), each = 50), sex, age,
                        weight = c(curve("commercial_weight", weight), weight, weight)),
    knots = rbind(setline("commercial"), setline("sport"),
                  data.frame(fleet = "bycatch", sex, length = 3:6 * 10,
                             selectivity = c(0, 0.7, 1, 0.6)))
  )
}
