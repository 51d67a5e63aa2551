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
