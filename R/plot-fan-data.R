# The numbers behind a fan chart, which reports draw too.

fan_titles <- function(model, format = " (%s)") {
  measures <- c("spawning_biomass", "relative_biomass", "dynamic_relative_biomass", "tcey", "catch",
                "directed_catch", "psc_limit", "psc_use")
  c(stats::setNames(paste0(describe_measures(measures)$label,
                           measure_units(measures, model, format)), measures),
    biomass = paste0("Biomass of all ages", unit_label(model, format = format)),
    recruits = paste0("Recruits", unit_label(model, "numbers", format)))
}

# The replayed past of each state among `scenarios`; NULL for a model without one.
run_pasts <- function(run, scenarios) {
  lapply(seq_along(run$models), function(state) NULL)
}

# The quantiles of each scenario, variable and year, after those of the model's past. `singles`
# holds the first replicates. Years without a value are left out.
fan_data <- function(run, scenarios, pasts, show, area, directed, psc, replicates = 0) {
  data <- stack_scenarios(scenarios, function(index) {
    result <- run$results[[index]]
    if (!is.null(area)) position_in(area, result$areas, "area")
    roles <- fleet_roles(run$policies, result$fleets, directed, psc)
    past <- pasts[[state_of(run, index)]]
    vctrs::vec_rbind(!!!lapply(show, function(variable) {
      values <- fan_values(result, length(run$years), variable, area, roles)
      future <- tibble::tibble(year = run$years, fan_quantiles(values), past = FALSE,
                               singles = values[, seq_len(replicates), drop = FALSE])
      # What limits there were in the past is not known.
      before <- if (!is.null(past) && !variable %in% c("psc_limit", "tcey")) {
        values <- fan_values(past$results[[1]], length(past$years), variable, area, roles)
        tibble::tibble(year = past$years, fan_quantiles(values), past = TRUE)
      }
      unfished <- switch(variable, spawning_biomass = if (is.null(area)) result$unfished,
                         relative_biomass = 1, dynamic_relative_biomass = 1)
      tibble::tibble(variable, vctrs::vec_rbind(before, future),
                     unfished = stats::median(unfished %||% NA_real_))
    }))
  })
  data[!is.na(data$median), ]
}

# `values` is by year and replicate.
fan_quantiles <- function(values) {
  bands <- apply(values, 1, function(year) {
    if (anyNA(year)) return(rep(NA_real_, 5))
    stats::quantile(year, c(0.05, 0.25, 0.5, 0.75, 0.95), names = FALSE)
  })
  tibble::tibble(q05 = bands[1, ], q25 = bands[2, ], median = bands[3, ], q75 = bands[4, ],
                 q95 = bands[5, ])
}

# By year and replicate.
fan_values <- function(result, years, variable, area, roles) {
  if (!is.null(area) && endsWith(variable, "relative_biomass")) {
    abort("{.val {variable}} is for the whole stock: leave out {.arg area}.")
  }
  total <- function(name, fleet = NULL) yearly_total(result, years, name, area, fleet)
  switch(variable,
         relative_biomass = total("spawning_biomass") / rep(result$unfished, each = years),
         dynamic_relative_biomass = total("spawning_biomass") / total("dynamic_unfished"),
         directed_catch = total("catch", roles$directed), psc_limit = total("limit", roles$psc),
         psc_use = total("catch", roles$psc), total(variable))
}
