# One age that is all spawners and fully selected: 600 in bsai and 1,400 elsewhere, of an unfished
# 5,000. Fishing is at the start of the year, so every limit can be worked out by hand.
hand_stock <- function(scale = 1) {
  operating_model(
    biology = data.frame(age = 1, weight = 1, maturity = 1, natural_mortality = -log(0.8)),
    fleets = data.frame(fleet = c("directed", "psc_trawl", "psc_longline", "sport"),
                        selectivity = 1),
    recruitment = mean_recruits(1000, share = c(bsai = 0.3, other = 0.7)),
    initial = data.frame(area = c("bsai", "other"), sex = rep(c("female", "male"), each = 2),
                         numbers = scale * c(300, 700)),
    timing = "start"
  )
}

hand_bycatch <- data.frame(fleet = c("psc_trawl", "psc_longline"), area = "bsai", limit = c(30, 12),
                           demand = c(40, 6))

hand_policy <- function(..., error = perfect_information(), bycatch = hand_bycatch) {
  policy_abm(..., error = error, bycatch = bycatch)
}

fleet_values <- function(run, column, fleet = "directed", area = c("bsai", "other")) {
  catches <- catch_series(run)
  catches[[column]][catches$fleet == fleet & catches$area %in% area]
}

managed_values <- function(run, variable) {
  series <- management_series(run)
  series$value[series$variable == variable]
}

# Perfect information, but for the errors given.
only_error <- function(...) {
  do.call(management_error, utils::modifyList(unclass(perfect_information()), list(...)))
}

first_year_of <- function(policy, model = hand_stock()) simulate(model, years = 1, policy = policy)

preset_run <- function(policy, model = halibut_model(), nsim = 4, years = 8) {
  simulate(model, nsim, 1, years, policy)
}

# A stock on any areas, whose fish move evenly toward the recruits' `shares`. Its fleets differ in
# the ages that they take.
coast_stock <- function(shares, ...) {
  fleets <- key_grid(list(age = 1:8, fleet = c("directed", "sport", "charter", "trawl", "pot")))
  fleets$selectivity <- stats::plogis(fleets$age - rep(c(5, 3, 4, 1, 2), each = 8))
  routes <- key_grid(list(from = names(shares), to = names(shares)))
  operating_model(
    data.frame(age = 1:8, weight = 1:8, maturity = stats::plogis(1:8 - 4), natural_mortality = 0.2),
    fleets, beverton_holt(100, 0.8, share = shares, ...),
    data.frame(routes, rate = 0.2 * unname(shares[routes$to])), combined_sexes = TRUE
  )
}

coast_policy <- function(..., error = perfect_information(), bycatch = NULL) {
  policy_abm(..., error = error, bycatch = bycatch)
}
