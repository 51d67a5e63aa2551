# The stock and the fleets' catch shares of Hare (2011).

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
  fitted <- read_extdata("hare_curves")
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
    fleets = data.frame(fleet = rep(hare_fleets, each = 50), sex, age,
                        weight = c(curve("commercial_weight", weight), weight, weight)),
    knots = rbind(setline("commercial"), setline("sport"),
                  data.frame(fleet = "bycatch", sex, length = 3:6 * 10,
                             selectivity = c(0, 0.7, 1, 0.6)))
  )
}

#' Hare's five scenarios, and catch shares from removals
#'
#' Hare (2011) compared five ways to account for bycatch and wastage. Removals that a scenario does
#' not count as catch are treated as a loss of recruits.
#'
#' | Scenario | Counted as catch | Recruits lost |
#' |---|---|---|
#' | 1 | All removals, as commercial catch; there is no bycatch | none |
#' | 2 | The same | 10% |
#' | 3 | Commercial, sport and subsistence; bycatch and wastage over 32 inches | 10% |
#' | 4 | Also bycatch and wastage from 26 to 32 inches | 5% |
#' | 5 | Also those under 26 inches | none |
#'
#' Wastage is the fish that the commercial fishery kills but does not land. Wastage over 32 inches
#' is counted in the `commercial` fleet and smaller wastage in `bycatch`. Subsistence is counted in
#' `sport`.
#'
#' @param removals A data frame in the form of Hare's Table 2, all in one unit: `commercial`,
#'   `sport`, `subsistence`, `bycatch_u26`, `bycatch_26_32`, `bycatch_o32`, `wastage_u26`,
#'   `wastage_26_32`, `wastage_o32`, and `area` if it has several rows. The names may end in
#'   `_net_mlb`, as in `published_table("hare_table2_removals")`. `hare_scenarios()` sums the areas,
#'   leaving out a row named `CW`, `coastwide` or `total`. Without `removals` it uses Hare's rounded
#'   shares.
#' @param recruitment_loss The share of recruits lost in each of the five scenarios.
#' @return `hare_scenarios()`: a tibble of `scenario`, `fleet`, `share` and `recruitment_loss`, to
#'   edit or extend and give to [sbr_scenarios()].
#'
#'   `catch_shares()`: a tibble of `scenario` (3 to 5), `area`, `fleet`, its `removals` and its
#'   `share` of the area's, which is `NA` where there are none.
#' @examples
#' hare_scenarios()
#' removals <- published_table("hare_table2_removals")
#' autoplot(catch_shares(removals))
#'
#' removals$sport_net_mlb <- 2 * removals$sport_net_mlb
#' sbr_scenarios(hare_model(), hare_scenarios(removals))
#' @export
hare_scenarios <- function(removals = NULL, recruitment_loss = c(0, 0.1, 0.1, 0.05, 0)) {
  loss <- unname(check_numbers(recruitment_loss, min = 0, below = 1))
  if (length(loss) != 5) {
    abort("{.arg recruitment_loss} must be five numbers, one for each scenario, not
           {length(loss)}.")
  }
  share <- c(0.78, 0.16, 0.06, 0.73, 0.15, 0.12, 0.7, 0.14, 0.16)
  if (!is.null(removals)) {
    removals <- check_removals(removals)
    counted <- !is_total_area(removals$area) | all(is_total_area(removals$area))
    totals <- lapply(removals[counted, removal_columns], sum)
    share <- catch_shares(data.frame(totals))$share
    if (anyNA(share)) abort("{.arg removals} holds nothing that Scenario 3 counts as catch.")
  }
  number <- c(1, 2, rep(3:5, each = 3))
  tibble::tibble(scenario = as.character(number),
                 fleet = c("commercial", "commercial", rep(hare_fleets, 3)), share = c(1, 1, share),
                 recruitment_loss = loss[number])
}

hare_fleets <- c("commercial", "sport", "bycatch")

removal_columns <- c("commercial", "sport", "subsistence", "bycatch_u26", "bycatch_26_32",
                     "bycatch_o32", "wastage_u26", "wastage_26_32", "wastage_o32")

check_removals <- function(removals) {
  removals <- check_table(removals, character(), "area")
  names(removals) <- sub("_net_mlb$", "", names(removals))
  removals <- check_table(removals, removal_columns, "area")
  check_unique(removals, "area", "removals")
  removals$area <- removals[["area"]] %||% "all"
  removals$area <- check_labels(removals, "area", "removals")
  check_columns(removals, "removals", same_rule(removal_columns, up_to(1e20)))
}

#' @rdname hare_scenarios
#' @export
catch_shares <- function(removals) {
  removals <- check_removals(removals)
  total <- function(columns) unname(rowSums(removals[columns]))
  bycatch <- list("3" = "bycatch_o32")
  bycatch[["4"]] <- c(bycatch[["3"]], "bycatch_26_32", "wastage_26_32")
  bycatch[["5"]] <- c(bycatch[["4"]], "bycatch_u26", "wastage_u26")
  by_scenario <- lapply(names(bycatch), function(scenario) {
    amounts <- rbind(total(c("commercial", "wastage_o32")), total(c("sport", "subsistence")),
                     total(bycatch[[scenario]]))
    tibble::tibble(scenario, area = rep(removals$area, each = 3),
                   fleet = rep(hare_fleets, ncol(amounts)), removals = c(amounts),
                   share = nan_as_na(c(proportions(amounts, margin = 2))))
  })
  new_analysis(vctrs::vec_rbind(!!!by_scenario), "halibut_catch_shares",
               "Shares of the removals that each scenario counts as catch")
}

#' @rdname hare_scenarios
#' @param object A result of `catch_shares()`.
#' @param ... Unused.
#' @export
autoplot.halibut_catch_shares <- function(object, ...) {
  check_dots_empty(...)
  data <- plotted_rows(object, c("scenario", "area", "fleet", "share"))
  data$area <- factor(data$area, rev(unique(data$area)))
  ggplot(data, aes(100 * .data$share, .data$area, fill = in_order(.data$fleet))) +
    geom_col(position = position_stack(reverse = TRUE)) +
    facet_wrap(vars(paste("Scenario", .data$scenario))) +
    plot_scale(3, labels = c(commercial = "Commercial", sport = "Sport and subsistence",
                             bycatch = "Bycatch and wastage")) +
    scale_y_discrete(labels = c(CW = "Coastwide")) +
    labs(x = "Share of the catch (%)", y = "Area", fill = NULL) +
    plot_theme()
}
