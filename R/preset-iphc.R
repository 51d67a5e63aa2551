# The stand-in for the IPHC's assessment.

iphc_sets <- c("central", "slow", "nursery", "varying")

#' Pacific halibut as it stands in 2025
#'
#' A two-area model of Pacific halibut, with its past from 1996 to 2024. **It is this package's
#' stand-in, fitted to results that the International Pacific Halibut Commission (IPHC) has
#' published. It is not the IPHC's assessment**, and the IPHC has not reviewed it.
#' `vignette("halibut-today")` shows the fit and its misfits.
#'
#' The areas are `bsai` (Bering Sea and Aleutian Islands, IPHC Area 4) and `other`. The fleets are
#' `directed`, `sport` (with subsistence), and the bycatch fleets `psc_amendment_80`, `psc_trawl`
#' and `psc_longline`. Numbers are millions of fish and weights are net lb, so biomass is in Mlb.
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
#' | `varying` | Fitted by year, and constant at 24% from 2025 | Fitted |
#'
#' **Only `varying` follows the Bering Sea trawl index**, on which [psc_amendment_123()] depends.
#' No set lets the BSAI's share of recruits vary in the future, so all of them understate how far
#' that index will move.
#'
#' The `ensemble` has 1,000 members: the four sets in turn, each with 250 sizes of today's stock.
#'
#' @section Where the inputs come from:
#' The table covers [policy_iphc()] too. An *unverified* value was recalled, and no source for it
#' was seen. Check it before giving advice. SPR is the spawning potential ratio, and the TCEY is the
#' IPHC's limit on all removals but bycatch under 26 inches. The 2020 figures by age and year are
#' from one of that assessment's four models, which has a lower biomass than their average.
#'
# A row of a Markdown table cannot be wrapped.
# nolint start: line_length_linter.
#' | Input | Status | Basis |
#' |---|---|---|
#' | Weight at age, 1996-2020 | Fitted | Growth curves for four years, to the IPHC's 2011 and 2020 assessments |
#' | Weight at age after 2020 | Assumed | As in 2020, which also sets the static unfished biomass |
#' | Weight of fish in the directed catch | Fitted | At least 9.3 lb at any age, which overstates the youngest fish |
#' | Directed, sport and setline selectivity | Fitted | Logistic curves, to the 2020 assessment, whose sport curve is domed for females |
#' | Trawl selectivity | Fitted | To the 2020 assessment's curve for the bycatch of all gears |
#' | Longline bycatch selectivity | Assumed | As the sport fishery's |
#' | Maturity | Assumed | The old curve of Hare and Clark (2005), with no fish mature below age 8 |
#' | Male natural mortality 0.15, steepness 0.75, sigma 0.6 | Assumed | The last two are those of [halibut_model()] |
#' | Female natural mortality, unfished recruits, year classes | Fitted | To spawning biomass and SPR in the 2024 assessment, and recruits in that of 2020 |
#' | Year classes after 2012 | Fitted, weakly | The data barely see them, so they are largely assumed, yet the TCEY of 2025 rests on them |
#' | The stock before 1996 | Assumed | Unfished in 1950, and then fished at one fitted rate |
#' | Future recruitment | Assumed | The mean of 1993-2017, which is a third above that of 2007-2017 |
#' | Movement, and the BSAI's share of recruits | Fitted or assumed | To its share of the setline survey, 1993-2020. The adult rate comes mostly from a prior |
#' | The yearly shares of `varying` | Fitted | Also to a trawl index computed from the survey's hauls, which is not the official one |
#' | Removals by sector, 1996-2020 | Sourced | The 2020 assessment; the model holds the fishing rates that take them |
#' | Removals, 2021-2024 | Assumed | 95% of the adopted TCEY, with 7 Mlb of sport catch. The TCEY of 2022, and 4.5 Mlb of bycatch, are unverified |
#' | Removals by area and gear | Assumed | The BSAI has no sport catch, 60% of bycatch and, from 2013, 15% of the directed catch; longlines take 10% of bycatch |
#' | Amendment 80's bycatch | Assumed | Three quarters of the BSAI's trawl bycatch |
#' | Fish released under the size limit | Assumed | Length at age has a CV of 0.15, and 16% of released fish die |
#' | Uncertainty in today's stock size | Assumed | A CV of 0.15 |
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
#' | The objective for 20% of unfished biomass | Sourced | IPHC (2017); see [iphc_objectives()] |
#' | The objective for 36% of unfished biomass | Unverified | Recalled |
# nolint end
#'
#' @param set One of the four sets, or `"ensemble"`.
#' @param size_limit The directed fishery's minimum length in cm from 2025. The default is today's
#'   32 inches, and 0 drops the limit. The fleet is taken to hook the same fish under any limit.
#' @return A `halibut_model`, or a `halibut_ensemble`.
#' @seealso [policy_iphc()] for today's rules, and [halibut_model()] for the trial model of 2018.
#' @examples
#' model <- iphc_model()
#' model
#' tail(status_series(replay(model)))
#' @export
iphc_model <- function(set = "central", size_limit = 81.3) {
  set <- check_choice(check_string(set), c(iphc_sets, "ensemble"), "set")
  size_limit <- check_halibut_size_limit(size_limit, max = 1000)
  fit <- read_iphc_fit()
  if (set != "ensemble") return(iphc_set(fit, set, size_limit))
  # Stock sizes are dealt in a golden-ratio order, so that a short run meets a fair sample.
  spread <- sqrt(log1p(0.15^2))
  sizes <- vapply(seq_along(iphc_sets), function(index) {
    order <- rank((1:250 * (sqrt(5) - 1) / 2 + index / 4) %% 1)
    stats::qlnorm(stats::ppoints(250)[order], -spread^2 / 2, spread)
  }, double(250))
  model_ensemble(lapply(rlang::set_names(iphc_sets), iphc_set, fit = fit, size_limit = size_limit),
                 data.frame(model = iphc_sets, numbers_scale = as.vector(t(sizes))))
}

# The tables that tools/fit-iphc-model.R writes.
read_iphc_fit <- function() {
  lapply(rlang::set_names(c("parameters", "recruits", "shares", "rates")), function(name) {
    read_extdata(file.path("iphc_fit", name))
  })
}

iphc_set <- function(fit, set, size_limit) {
  of_set <- function(table) table[table$set == set, names(table) != "set"]
  values <- c(as.list(of_set(fit$parameters)),
              list(shares = of_set(fit$shares), recruits = fit$recruits))
  # The numbers of 1996 come from a run-in, as do those of the unfished twin.
  in_1996 <- function(f) {
    fishing <- iphc_run_in_fishing(f, c(1950, 1996))
    model <- iphc_stock(values, fishing, sized = c(1950, 2020))
    numbers <- numbers_at_age(replay_run(model))
    numbers[numbers$year == 1996, c("area", "sex", "age", "numbers")]
  }
  initial <- in_1996(values$run_in_f)
  initial$unfished <- in_1996(0)$numbers
  iphc_stock(values, of_set(fit$rates), 1996:2020, initial, size_limit)
}

# Before 1996 the fleets fish at constant rates in fixed proportions.
iphc_run_in_fishing <- function(f, years) {
  fleets <- c("directed", "sport", "psc_amendment_80", "psc_trawl", "psc_longline")
  fishing <- key_grid(list(fleet = fleets, area = c("bsai", "other"), year = years))
  fishing$f <- rep(f * c(1, 0, 0.15, 0.05, 0.04, 1, 0.15, 0, 0.05, 0.01), length(years))
  fishing
}

# `sized` are the years in which size at age changes.
iphc_stock <- function(values, fishing, sized, initial = NULL, size_limit = iphc_size_limit) {
  past <- seq(min(fishing$year), max(fishing$year))
  biology <- iphc_biology(sized, values$female_mortality)
  shares <- values$shares
  years <- unique(c(past[1], shares$year[shares$year > past[1]]))
  bsai <- values_by_year(shares, "bsai", years, "shares")
  share <- data.frame(year = rep(years, each = 2), area = c("bsai", "other"),
                      share = as.vector(rbind(bsai, 1 - bsai)))
  if (length(years) == 1) share$year <- NULL
  multipliers <- values_at(values$recruits, "multiplier", match(past, values$recruits$year), 1)
  operating_model(
    biology, iphc_fleets(biology, size_limit), beverton_holt(values$r0, 0.75, 0.6, share = share),
    iphc_movement(values), initial, units = c(biomass = "Mlb", numbers = "million fish"),
    unfished_year = 2020, past_fishing = fishing,
    past_recruits = data.frame(year = past, multiplier = multipliers)
  )
}

iphc_movement <- function(values) {
  rate_out <- ifelse(iphc_ages < 8, values$young_out, values$adult_out)
  data.frame(from = rep(c("bsai", "other"), each = length(iphc_ages)),
             to = rep(c("other", "bsai"), each = length(iphc_ages)), age = iphc_ages,
             rate = c(rate_out, rep(values$inward, length(iphc_ages))) * (iphc_ages >= 2))
}

# The schedules of iphc_model(). Its help page says where each value comes from.

iphc_ages <- 1:30
iphc_size_limit <- 81.3

# Von Bertalanffy curves, in cm, whose weights follow those of the IPHC's assessments.
iphc_growth <- data.frame(
  sex = rep(c("female", "male"), each = 4), year = c(1996, 2004, 2011, 2020),
  linf = c(175.2, 148.3, 146.4, 122.1, 115.5, 100.6, 97.2, 92.1),
  k = c(0.0785, 0.0939, 0.0822, 0.1420, 0.1063, 0.1329, 0.1204, 0.1561),
  t0 = c(0.11, -0.01, -0.54, 0.43, -0.70, -0.57, -1.18, -0.42)
)

# Logistic in age, for females and males: the age at half height, the slope, and the height.
iphc_curves <- list(
  directed = list(a50 = c(10.88, 8.82), slope = c(0.71, 1.57), top = c(1, 0.30)),
  sport = list(a50 = c(5.99, 7.54), slope = c(2.31, 0.87), top = c(1, 0.48)),
  setline = list(a50 = c(8.08, 8.87), slope = c(1.10, 0.96), top = c(1, 0.53))
)

iphc_selectivity <- function(gear) {
  cells <- key_grid(list(age = iphc_ages, sex = sexes))
  cells$selectivity <- if (gear == "trawl") {
    selectivity_knots(cells$age, c(1, 2, 3, 4, 6, 9), c(0, 0.07, 0.6, 1, 1, 0.7))
  } else {
    curve <- lapply(iphc_curves[[gear]], rep, each = length(iphc_ages))
    curve$top * stats::plogis(curve$slope * (cells$age - curve$a50))
  }
  cells
}

# Log length, and so log weight, runs in straight lines between the years of the curves.
iphc_biology <- function(years, female_mortality) {
  biology <- key_grid(list(age = iphc_ages, sex = sexes, year = years))
  knots <- unique(iphc_growth$year)
  at_knots <- vapply(knots, function(year) {
    curve <- vctrs::vec_rep_each(iphc_growth[iphc_growth$year == year, ], length(iphc_ages))
    log(von_bertalanffy(rep(iphc_ages, 2), curve$linf, curve$k, curve$t0))
  }, double(2 * length(iphc_ages)))
  blend <- apply(diag(length(knots)), 1, function(unit) selectivity_knots(years, knots, unit))
  biology$length <- exp(as.vector(at_knots %*% t(blend)))
  biology$weight <- weight_at_length(biology$length)
  is_female <- biology$sex == "female"
  biology$maturity <- maturity_logistic(biology$age) * (is_female & biology$age >= 8)
  biology$natural_mortality <- ifelse(is_female, female_mortality, 0.15)
  biology
}

# The fitted curve and weights of the directed fleet are those of the fish that it kills under the
# 32-inch limit. Dividing by the shares that die gives those of the fish that it hooks, so that
# another limit can be tried. That limit holds from 2025.
iphc_fleets <- function(biology, size_limit) {
  length_cv <- 0.15
  discard_mortality <- 0.16
  dying <- lapply(c(number = "number", weight = "weight"), function(by) {
    kept <- retention_at_length(biology$length, iphc_size_limit, length_cv, by)
    kept + (1 - kept) * discard_mortality
  })
  directed <- data.frame(
    fleet = "directed", biology[c("year", "sex", "age")],
    selectivity = iphc_selectivity("directed")$selectivity / dying$number,
    weight = sqrt(biology$weight^2 + 9.3^2) * dying$number / dying$weight,
    size_limit = iphc_size_limit, length_cv, discard_mortality
  )
  today <- directed[directed$year == max(directed$year), ]
  today$year <- 2025
  today$size_limit <- size_limit
  gears <- c(sport = "sport", psc_amendment_80 = "trawl", psc_trawl = "trawl",
             psc_longline = "sport")
  others <- lapply(names(gears), function(fleet) {
    data.frame(fleet, year = min(biology$year), iphc_selectivity(gears[[fleet]]))
  })
  vctrs::vec_rbind(directed, today, !!!others)
}
