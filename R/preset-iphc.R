# The stand-in for the IPHC's assessment.

iphc_sets <- c("central", "slow", "nursery", "varying")
iphc_areas <- c("bsai", "other")
iphc_fleet_names <- c("directed", "sport", "psc_amendment_80", "psc_trawl", "psc_longline")
iphc_sigma <- 0.6
iphc_last_year <- 2024

#' Pacific halibut as it stands in 2025
#'
#' A model of Pacific halibut on two areas or eight, with its past to 2024. **It is this package's
#' stand-in, fitted to results that the International Pacific Halibut Commission (IPHC) has
#' published. It is not the IPHC's assessment**, and the IPHC has not reviewed it.
#' `vignette("halibut-today")` shows the fit and its misfits.
#'
#' The two areas are `bsai` (Bering Sea and Aleutian Islands, IPHC Area 4) and `other`. The fleets
#' are `directed`, `sport` (with subsistence), and the bycatch fleets `psc_amendment_80`,
#' `psc_trawl` and `psc_longline`. Numbers are millions of fish and weights are net lb, so biomass
#' is in Mlb.
#'
#' @section The four sets:
#' The data cannot tell the BSAI's share of recruits from the rate at which fish leave it, so there
#' are four sets of these, which fit about equally well.
#'
#' | `set` | The BSAI's share of recruits | Movement out of it |
#' |---|---|---|
#' | `central` | 50%, assumed | Fitted |
#' | `slow` | Fitted | 2% a year, assumed |
#' | `nursery` | 70%, assumed | Fitted |
#' | `varying` | Fitted by year, and constant at 27% from 2025 | Fitted |
#'
#' **Only `varying` follows the Bering Sea trawl index**, on which [psc_amendment_123()] depends.
#' In every set, the BSAI's share of recruits is constant in the future.
#'
#' @section The ensemble:
#' Its 1,000 members take the four sets in turn, and differ in three more ways.
#'
#' * Female natural mortality is normal about the fitted rate, with a standard deviation of 0.02.
#' * Spawning biomass in 2025 is lognormal, with a median of 149 Mlb and a log standard deviation of
#'   0.224. Each member has the unfished recruitment that leads there.
#' * The recruits of 2009-2024 have lognormal errors, which are larger for the later years.
#'
#' Each member lives from 1950 with its own unfished twin, and from 1996 takes the same catches,
#' even if you `update()` its biology. [replay()] gives those 1,000 pasts. `$models` holds the four
#' sets themselves. The `$draws` act from 1950, so they mean something else if you give them to
#' [model_ensemble()]. A column that you add to them acts from 2025.
#'
#' The guide compares the ensemble's risks with those that the IPHC has published. **No complete
#' IPHC decision table was available to compare with**, nor any chance of decline. The chances here
#' may still be too low, since weight at age, maturity and steepness are taken as known.
#'
#' @section Eight regulatory areas:
#' `areas = "regulatory"` gives Areas `2A`, `2B`, `2C`, `3A`, `3B`, `4A`, `4B` and `4CDE`, and a
#' `charter` fleet in 2C and 3A. **This model compares ways to share the catch. It cannot forecast
#' where the fish will be, nor the risk of local depletion, and its removals by area are derived and
#' not observed.** `vignette("whole-coast")` shows its checks and misses.
#'
#' It keeps the two-area model's coastwide numbers, schedules and year classes. They are divided
#' among the areas as in a steady state under the removals of 2013-2020. Fish of age 5 and over are
#' then rescaled by area until they give the shares of the setline survey of 2020, and the past
#' starts there. With `distribution` this is done in the last past year instead, which is then the
#' whole past. That is too short for a [simulated_assessment()], and the default past gives one few
#' data. If that year is after 2025, give `fixed_catch = NULL` to `policy_iphc(adopted = TRUE)`.
#'
#' | `set` | Movement from age 2 |
#' |---|---|
#' | `central` | Rates from tags, with those from each area scaled to fit the survey |
#' | `slow` | Half of those |
#' | `tags` | The rates from tags as they are, which put too many fish in 2B and too few in 2C |
#'
#' The members of the `ensemble` take these sets in turn, and each has the coastwide stock of the
#' same member on two areas. All start from the same shares. Growth is the same in every area, so
#' the fish of 2C and 4B are lighter than those really caught there.
#'
#' @section Bringing it forward:
#' Give each later year's dead catches as `later_catch`. The past then runs through that year, and
#' projections start in the next. Nothing is refitted, so the new year's surveys do not count. Its
#' recruits are those of the curve, and the members differ in them as much as in any projected
#' year's. To fit a new assessment, see `tools/fit-iphc-model.R` in the repository.
#'
#' @section Where the inputs come from:
#' The table covers [policy_iphc()] too. An *unverified* value was recalled, and no source for it
#' was seen. Check it before giving advice. SPR is the spawning potential ratio, and the TCEY is the
#' limit on all removals but bycatch under 26 inches. The 2020 figures by age and year are
#' from one of that assessment's four models, which has a lower biomass than their average.
#'
# A row of a Markdown table cannot be wrapped.
# nolint start: line_length_linter.
#' | Input | Status | Basis |
#' |---|---|---|
#' | Weight at age, 1996-2020 | Fitted | Growth curves for four years, to the IPHC's 2011 and 2020 assessments |
#' | Weight at age after 2020 | Assumed | As in 2020, which also sets the static unfished biomass |
#' | Weight of fish in the directed catch | Fitted | Those that it kills average at least 9.3 lb at any age, which overstates the youngest fish |
#' | Directed, sport and setline selectivity | Fitted | Logistic curves, to the 2020 assessment, whose sport curve is domed for females |
#' | Trawl selectivity | Fitted | To the 2020 assessment's curve for the bycatch of all gears |
#' | Longline bycatch selectivity | Assumed | As the sport fishery's |
#' | Maturity | Assumed | The old curve of Hare and Clark (2005), with no fish mature below age 8 |
#' | Male natural mortality 0.15, steepness 0.75, sigma 0.6 | Assumed | The last two are those of [halibut_model()] |
#' | Female natural mortality, unfished recruits, year classes | Fitted | To spawning biomass and SPR in the 2024 assessment, and recruits in that of 2020 |
#' | Year classes after 2012 | Fitted, weakly | To the 2020 assessment through 2016. The data barely see later ones, and the fit makes that of 2017 strong to reach the biomass of 2025 |
#' | Their prior, from 2013 | Assumed | Centred at 0.74 of the curve, the mean of 2007-2017. The stock's trend rests on this judgement |
#' | The stock before 1996 | Assumed | Unfished in 1950, and then fished at one fitted rate |
#' | Future recruitment | Assumed | The mean of 1993-2017, which is a third above that of 2007-2017 |
#' | Movement, and the BSAI's share of recruits | Fitted or assumed | To its share of the setline survey, 1993-2020. The adult rate comes mostly from a prior |
#' | The yearly shares of `varying` | Fitted | Also to a trawl index computed from the survey's hauls, which is not the official one |
#' | Removals by sector, 1996-2020 | Sourced | The 2020 assessment; the model holds the fishing rates that take them |
#' | Removals, 2021-2024 | Assumed | 95% of the adopted TCEY, with 7 Mlb of sport catch. The TCEYs are sourced, but the 4.5 Mlb of bycatch is unverified |
#' | Removals by area and gear | Assumed | The BSAI has no sport catch, 60% of bycatch and, from 2013, 15% of the directed catch; longlines take 10% of bycatch |
#' | Amendment 80's bycatch | Assumed | Three quarters of the BSAI's trawl bycatch |
#' | Fish released under the size limit | Assumed | Length at age has a CV of 0.15, and 16% of released fish die |
#' | Uncertainty in today's stock size | Assumed | The width of the IPHC's interval for 2026, which is 113 to 272 Mlb |
#' | Uncertainty in female natural mortality | Assumed | The width of the prior in the 2020 assessment, which fixes the rate |
#' | Uncertainty in recent year classes | Assumed | The 2020 assessment's standard errors by age, smoothed by hand and capped at 0.74 |
#' | Bycatch | Assumed | None is landed. Its catch is the weight that dies |
#' | The adopted TCEY of 2025, and the areas' shares of 2024 | Sourced | IPHC releases: 29.7 Mlb, and 6.56 of 35.28 Mlb for the BSAI |
#' | The share of its limit that the directed fleet takes | Calibrated | To the model's own catches of 2024, which are assumed |
#' | SPR 43%, the 30:20 ramp, relative harvest rate 0.75 | Sourced | The IPHC's harvest policy |
#' | Sport share of 26% | Assumed | Near its share of recent removals |
#' | Shares of bycatch over 26 inches | Assumed | From the model's sizes in 2025. The BSAI's real bycatch may be of smaller fish |
#' | Static bycatch limits | Sourced | 50 CFR 679.21. Counting the 315 t of the Community Development Quota as trawl, and the other area's 270 t for longlines, are assumed |
#' | Bycatch demand | Assumed | The unverified 4.5 Mlb at first, and then following the biomass that each gear can kill |
#' | Assessment error: CV 0.15, autocorrelation 0.4 | Unverified | Recalled from the IPHC's own simulations. One error is assumed for both biomass and status |
#' | Other management errors | Assumed | Those of [management_error()] |
#' | Amendment 123's trawl threshold and most limits | Sourced | NOAA's bulletin IB 23-61, and a summary of the Council's motion. The regulation's own table (88 FR 82740) was not seen |
#' | Its setline thresholds, and its limits from 8,000 to 10,999 | Unverified | Recalled |
#' | Today's setline index of 6,500 | Assumed | That it lies between 6,000 and 7,999 is unverified |
#' | Eight areas: rates of movement from tags | Unverified | A matrix without ages, whose original source was not found |
#' | Eight areas: scales on those rates, and shares of recruits | Fitted | To the mean survey shares of 2013-2020 |
#' | Eight areas: `share_sigma` | Calibrated | To how far survey shares drifted in eight years, in 1993-2020. The `share_rho` of 0.8 is assumed |
#' | Eight areas: removals | Derived | Hare's (2011) Table 2, scaled to the coastwide totals by sector and to area totals that follow the adopted TCEYs of 2020, 2021 and 2024 |
#' | Eight areas: removals by fleet | Assumed | Charter boats take 36% of sport and subsistence removals in 2C, and 60% in 3A. Bycatch is divided by gear as on two areas |
#' | Eight areas: shares of bycatch over 26 inches | Sourced | Hare's (2011) Table 2 |
#' | Sport shares of 45% in 2A and 21% in 2B | Assumed | Near those of the sharing plans. That of 2B includes First Nations' catch |
#' | The agreements for 2A and 2B | Sourced | A report of the IPHC's meeting of 2019 |
#' | The objective for 20% of unfished biomass | Sourced | IPHC (2017); see [iphc_objectives()] |
#' | The objective for 36% of unfished biomass | Unverified | Recalled |
# nolint end
#'
#' @param set One of the sets, or `"ensemble"`.
#' @param size_limit The directed fishery's minimum length in cm, in projected years. The default is
#'   today's 32 inches, and 0 drops the limit. The fleet is taken to hook the same fish under any
#'   limit.
#' @param later_catch A data frame of `year`, `area`, `fleet` and `catch`, in Mlb, for 2025 and any
#'   years after it. It needs a row for each fishery that had a catch in 2024, in each year.
#' @param areas `"two"` areas, or the eight `"regulatory"` ones.
#' @param distribution For eight areas, each one's share of the setline survey in the last past
#'   year, named by area. The default is the survey of 2020.
#' @return A `halibut_model`, or a `halibut_ensemble`.
#' @seealso [policy_iphc()] for today's rules, and [halibut_model()] for the trial model of 2018.
#' @examples
#' model <- iphc_model()
#' model
#' tail(status_series(replay(model)))
#'
#' # Made-up catches for 2025: those of 2024, less 15%.
#' last <- subset(catch_series(replay(model)), year == 2024)
#' later <- data.frame(year = 2025, last[c("area", "fleet")], catch = 0.85 * last$catch)
#' tail(status_series(replay(iphc_model(later_catch = later))), 2)
#'
#' coast <- iphc_model(areas = "regulatory")
#' subset(stock_series(replay(coast)), year == 2024)
#' @export
iphc_model <- function(set = "central", size_limit = 81.3, later_catch = NULL,
                       areas = c("two", "regulatory"), distribution = NULL) {
  is_regulatory <- check_choice(areas, c("two", "regulatory")) == "regulatory"
  sets <- if (is_regulatory) regulatory_sets else iphc_sets
  set <- check_choice(check_string(set), c(sets, "ensemble"), "set")
  size_limit <- check_halibut_size_limit(size_limit, max = 1000)
  if (is_regulatory) return(iphc_regulatory(set, size_limit, later_catch, distribution))
  if (!is.null(distribution)) {
    abort("{.arg distribution} is for the eight areas of {.code areas = \"regulatory\"}.")
  }
  fisheries <- iphc_run_in_fishing(1, 0)
  later <- check_later_catch(later_catch, fisheries[fisheries$f > 0, ])
  model <- iphc_two_areas(set, size_limit, later)
  if (set == "ensemble" && !is.null(later)) warn_if_members_short(model)
  model
}

# `later` holds checked catches, which every set takes.
iphc_two_areas <- function(set, size_limit, later) {
  fit <- read_iphc_fit()
  if (!is.null(later)) fit$rates <- vctrs::vec_rbind(fit$rates, with_key(later, "set", iphc_sets))
  if (set == "ensemble") return(iphc_ensemble(fit, read_extdata("iphc_fit/members"), size_limit))
  starts <- iphc_starts(fit, data.frame(set, female_mortality_scale = 1))
  update(iphc_set(fit, set, starts, size_limit))
}

# A row for each year, area and fleet. Each of the `fisheries` must be given, and the rest are 0.
check_later_catch <- function(catch, fisheries) {
  if (is.null(catch)) return(NULL)
  name <- "later_catch"
  last <- iphc_last_year
  levels <- list(fleet = intersect(regulatory_fleets, fisheries$fleet),
                 area = unique(fisheries$area))
  catch <- keyed_table(catch, name, c("year", "area", "fleet", "catch"), c("year", "area", "fleet"),
                       list(catch = up_to(1000)), levels)
  years <- sort(unique(catch$year))
  if (!identical(as.double(years), as.double(last + seq_along(years)))) {
    abort("{.arg {name}} must cover consecutive years from {last + 1}, and has {years}.")
  }
  rows <- key_grid(c(levels, list(year = years)))
  rows$catch <- catch$catch[vctrs::vec_match(rows, catch[names(rows)])]
  missing <- which(is.na(rows$catch) & vctrs::vec_in(rows[1:2], fisheries[names(rows)[1:2]]))[1]
  if (!is.na(missing)) {
    abort(c("{.arg {name}} has no row for {describe_keys(rows[missing, 1:3])}.",
            i = "Give every fishery's dead catch in Mlb, with 0 for one that did not fish."))
  }
  rows$catch[is.na(rows$catch)] <- 0
  rows
}

# The tables that tools/fit-iphc-model.R writes.
read_iphc_fit <- function() {
  lapply(rlang::set_names(c("parameters", "recruits", "shares", "rates")), function(name) {
    read_extdata(file.path("iphc_fit", name))
  })
}

iphc_values <- function(fit, set) {
  of_set <- function(table) table[table$set == set, names(table) != "set"]
  c(as.list(of_set(fit$parameters)),
    list(shares = of_set(fit$shares), rates = of_set(fit$rates), recruits = fit$recruits))
}

# The first column of each of the `starts` is this set's own.
iphc_set <- function(fit, set, starts, size_limit) {
  values <- iphc_values(fit, set)
  cells <- key_grid(list(age = iphc_ages, sex = sexes, area = iphc_areas))[3:1]
  initial <- data.frame(cells, numbers = starts$stock[, 1], unfished = starts$twin[, 1])
  iphc_stock(values, values$rates, 1996:2020, initial, size_limit)
}

# The numbers of 1996, of the `stock` and of its `twin`, with a column for each row of `draws`. They
# come from a run-in that starts unfished in 1950, and are in proportion to r0.
iphc_starts <- function(fit, draws) {
  run_in <- function(set) {
    values <- iphc_values(fit, set)
    iphc_stock(values, iphc_run_in_fishing(values$run_in_f, c(1950, 1995)), sized = c(1950, 2020))
  }
  ensemble <- new_ensemble(lapply(rlang::set_names(unique(draws$set)), run_in),
                           data.frame(model = draws$set, draws[names(draws) != "set"]),
                           histories = list(years = 1950:1995))
  numbers_in_year(ensemble, 1996L)
}

# Before 1996 the fleets fish at constant rates in fixed proportions.
iphc_run_in_fishing <- function(f, years) {
  fishing <- key_grid(list(fleet = iphc_fleet_names, area = iphc_areas, year = years))
  fishing$f <- rep(f * c(1, 0, 0.15, 0.05, 0.04, 1, 0.15, 0, 0.05, 0.01), length(years))
  fishing
}

# `sized` are the years in which size at age changes. Recruits are given for every past year, and
# for 1996 after a run-in. The model is left for its user to check, since that takes most of the
# time.
iphc_stock <- function(values, fishing, sized, initial = NULL, size_limit = iphc_size_limit) {
  past <- seq(min(fishing$year), max(fishing$year))
  biology <- iphc_biology(sized, values$female_mortality)
  shares <- values$shares
  years <- unique(c(past[1], shares$year[shares$year > past[1]]))
  bsai <- values_by_year(shares, "bsai", years, "shares")
  share <- data.frame(year = rep(years, each = 2), area = iphc_areas,
                      share = as.vector(rbind(bsai, 1 - bsai)))
  if (length(years) == 1) share$year <- NULL
  given <- union(past, 1996)
  multipliers <- values_at(values$recruits, "multiplier", match(given, values$recruits$year), 1)
  structure(class = "halibut_model", list(
    biology = biology, fleets = iphc_fleets(biology, size_limit, max(iphc_last_year, past) + 1),
    recruitment = beverton_holt(values$r0, 0.75, iphc_sigma, share = share),
    movement = iphc_movement(values), initial = initial,
    units = c(biomass = "Mlb", numbers = "million fish"), unfished_year = 2020,
    past_fishing = fishing, past_recruits = data.frame(year = given, multiplier = multipliers),
    format_version = model_format
  ))
}
