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

# Each replicate's value of a measure of thresholds, from its `status` by year and replicate.
from_status <- function(status, measure) {
  below <- status < as.numeric(sub(".*_", "", measure)) / 100
  unname(switch(
    sub("^dynamic_", "", sub("_[0-9.]+$", "", measure)),
    below = colMeans(below), ever_below = apply(below, 2, max),
    worst_year_below = as.double(below[which.max(rowMeans(below)), ]),
    rebuilt = apply(!below, 2, max),
    years_to_rebuild = apply(below, 2, function(below) which(c(!below, TRUE))[1] - 1)
  ))
}

# A run's series as plain tables, which from_series() can take in place of the run.
series_of <- function(run) {
  list(years = run$years, status = status_series(run), stock = stock_series(run),
       catch = catch_series(run), management = management_series(run))
}

# Each replicate's value of a measure, from the series alone.
from_series <- function(run, policy, measure, area, fleet, years = run$years) {
  series <- if (inherits(run, "halibut_run")) series_of(run) else run
  psc_fleets <- c("psc_trawl", "psc_longline")
  areas <- if (is.na(area)) c("bsai", "other") else area
  fleets <- if (is.na(fleet)) c("directed", psc_fleets) else fleet
  if (startsWith(measure, "directed_")) {
    fleets <- "directed"
    measure <- sub("^directed_", "", sub("variation", "catch_variation", measure))
  }
  table <- function(series, ...) year_by_replicate(series, ..., policy = policy, year = years)
  status <- function(column) table(series$status, column)
  catch <- function(column, fleets) table(series$catch, column, area = areas, fleet = fleets)
  variation <- function(x) {
    apply(x, 2, function(x) if (all(x[-1] == 0)) sign(x[1]) else sum(abs(diff(x))) / sum(x[-1]))
  }
  large_changes <- function(x) colMeans(abs(diff(x)) > 0.15 * x[-nrow(x), ])
  static <- function() status("spawning_biomass") / 505
  dynamic <- function() status("spawning_biomass") / status("dynamic_unfished")
  if (grepl("(below|rebuilt|rebuild)_[0-9]", measure) && !startsWith(measure, "spr")) {
    return(from_status(if (startsWith(measure, "dynamic")) dynamic() else static(), measure))
  }
  unname(switch(
    measure,
    spawning_biomass = colMeans(table(series$stock, measure, area = areas)),
    relative_biomass = colMeans(static()), dynamic_relative_biomass = colMeans(dynamic()),
    final_relative_biomass = static()[length(years), ],
    lowest_relative_biomass = apply(static(), 2, min),
    spr = colMeans(status("spr")), spr_below_35 = colMeans(status("spr") < 0.35),
    psc_limit = colMeans(catch("limit", psc_fleets)),
    psc_use = colMeans(catch("catch", psc_fleets)),
    limit = , catch = , landed = colMeans(catch(measure, fleets)),
    discards = colMeans(catch("catch", fleets) - catch("landed", fleets)),
    closed = colMeans(catch("catch", fleets) == 0),
    change_above_15 = large_changes(catch("catch", fleets)),
    limit_change_above_15 = large_changes(table(series$management, "value", variable = "tcey")),
    tcey = colMeans(table(series$management, "value", variable = "tcey", area = areas)),
    tcey_variation = variation(table(series$management, "value", variable = "tcey")),
    catch_sd = apply(status("catch"), 2, sd), catch_variation = variation(catch("catch", fleets)),
    female_share = colSums(status("female_catch")) / colSums(status("catch")),
    colMeans(table(series$management, "value", variable = measure, area = area, fleet = fleet))
  ))
}

# Every measure, at the default levels: 30% and 20% of unfished, and an SPR of 35%.
measure_catalogue <- function() {
  kinds <- halibut:::measure_kinds[c("measure", "unit", "better", "label")]
  vctrs::vec_rbind(!!!lapply(vctrs::vec_chop(kinds), function(kind) {
    if (!grepl("#", kind$measure)) return(kind)
    levels <- if (startsWith(kind$measure, "spr")) "35" else c("30", "20")
    at_levels <- function(text) vapply(levels, sub, "", pattern = "#", x = text, USE.NAMES = FALSE)
    tibble::tibble(measure = at_levels(kind$measure), kind[c("unit", "better")],
                   label = at_levels(kind$label))
  }))
}
