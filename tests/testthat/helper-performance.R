# Policies whose limits bind, and reach their floors and ceilings.
compared_policies <- function() {
  list(static = policy_abm(), halved = policy_abm(psc = psc_static(scale = 0.5)),
       indexed = policy_abm(psc = psc_index(c(trawl = 2), floor = 0.6, ceiling = 1.05)))
}

compared_run <- function(nsim = 20, ...,
                         model = halibut_model(depletion = 0.12, sigma = 0.9)) {
  simulate(model, nsim, seed = 3, years = 2021:2040, policy = compared_policies(), ...)
}

score_of <- function(scores, policy, measure, area = NA, fleet = NA) {
  scores[scores$policy == policy & scores$measure == measure & scores$area %in% area &
           scores$fleet %in% fleet, ]
}

# A series' `column` by year and replicate, added up over the rows that `...` picks.
year_by_replicate <- function(series, column, ...) {
  wanted <- list(...)
  for (key in names(wanted)) series <- series[series[[key]] %in% wanted[[key]], ]
  tapply(series[[column]], series[c("year", "replicate")], sum)
}

# Each replicate's value of a measure, from the series alone.
from_series <- function(run, policy, measure, area, fleet, years = run$years) {
  psc_fleets <- c("psc_trawl", "psc_longline")
  areas <- if (is.na(area)) c("bsai", "other") else area
  fleets <- if (is.na(fleet)) c("directed", psc_fleets) else fleet
  table <- function(series, ...) year_by_replicate(series, ..., policy = policy, year = years)
  status <- function(column) table(status_series(run), column)
  catch <- function(column, fleets) table(catch_series(run), column, area = areas, fleet = fleets)
  variation <- function(x) {
    apply(x, 2, function(x) if (all(x[-1] == 0)) sign(x[1]) else sum(abs(diff(x))) / sum(x[-1]))
  }
  static <- function() status("spawning_biomass") / 505
  dynamic <- function() status("spawning_biomass") / status("dynamic_unfished")
  unname(switch(
    measure,
    spawning_biomass = colMeans(table(stock_series(run), measure, area = areas)),
    relative_biomass = colMeans(static()), dynamic_relative_biomass = colMeans(dynamic()),
    final_relative_biomass = static()[length(years), ],
    lowest_relative_biomass = apply(static(), 2, min),
    below_30 = colMeans(static() < 0.3), below_20 = colMeans(static() < 0.2),
    ever_below_30 = apply(static() < 0.3, 2, max), ever_below_20 = apply(static() < 0.2, 2, max),
    dynamic_below_30 = colMeans(dynamic() < 0.3), dynamic_below_20 = colMeans(dynamic() < 0.2),
    directed_catch = colMeans(catch("catch", "directed")),
    directed_variation = variation(catch("catch", "directed")),
    psc_limit = colMeans(catch("limit", psc_fleets)),
    psc_use = colMeans(catch("catch", psc_fleets)),
    limit = , catch = , landed = colMeans(catch(measure, fleets)),
    catch_sd = apply(status("catch"), 2, sd), catch_variation = variation(catch("catch", fleets)),
    female_share = colSums(status("female_catch")) / colSums(status("catch")),
    colMeans(table(management_series(run), "value", variable = measure, area = area, fleet = fleet))
  ))
}

# Draws a figure, which is when most of ggplot2's errors and warnings arise.
expect_draws <- function(figure) {
  withr::local_pdf(NULL)
  testthat::expect_silent(print(figure))
}
