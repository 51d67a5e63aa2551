# The numbers behind a fan chart, which reports draw too.

fan_titles <- function(model, format = " (%s)") {
  measures <- c("spawning_biomass", "relative_biomass", "dynamic_relative_biomass", "tcey", "catch",
                "directed_catch", "psc_limit", "psc_use")
  c(stats::setNames(paste0(measure_label(measures, model),
                           measure_units(measures, model, format)), measures),
    biomass = paste0("Biomass of all ages", unit_label(model, format = format)),
    recruits = paste0("Recruits", unit_label(model, "numbers", format)))
}

# The replayed past of each state among `scenarios`; NULL for a model without one.
run_pasts <- function(run, scenarios) {
  lapply(seq_along(run$models), function(state) {
    model <- run$models[[state]]
    if (state %in% state_of(run, scenarios$index) && !is.null(past_years(leading_model(model)))) {
      past_of(check_models(model), run$nsim)
    }
  })
}

# The runs that replay a model's past, and which of all their replicates lies behind each of the
# `nsim` projected ones, so that the past has the weights of the future. Members replay one by one,
# since their pasts may start in different years.
past_of <- function(model, nsim) {
  quietly <- function(model) without_notices(replay(model))
  if (!inherits(model, "halibut_ensemble")) return(list(runs = list(quietly(model)), behind = 1))
  members <- members_of(count_members(model), model$weights, seq_len(nsim))
  if (!is.null(model$histories)) return(list(runs = list(quietly(model)), behind = members))
  list(runs = lapply(model$models, quietly), behind = draws_spec(model)$model[members] %||% members)
}

# The quantiles of the years that every past covers.
past_quantiles <- function(past, variable, area, roles) {
  years <- Reduce(intersect, lapply(past$runs, `[[`, "years"))
  values <- do.call(cbind, lapply(past$runs, function(run) {
    values <- fan_values(run$results[[1]], length(run$years), variable, area, roles)
    values[match(years, run$years), , drop = FALSE]
  }))
  tibble::tibble(year = years, fan_quantiles(values[, past$behind, drop = FALSE]), past = TRUE)
}

# The quantiles of each scenario, variable and year, after those of the model's past. `singles`
# holds the first replicates. Years without a value are left out.
fan_data <- function(run, scenarios, pasts, show, area, directed, psc, replicates = 0) {
  data <- stack_scenarios(scenarios, function(index) {
    result <- run$results[[index]]
    if (!is.null(area)) position_in(area, result$areas, "area")
    roles <- fleet_roles(run$policies, result, directed, psc)
    past <- pasts[[state_of(run, index)]]
    vctrs::vec_rbind(!!!lapply(show, function(variable) {
      values <- fan_values(result, length(run$years), variable, area, roles)
      future <- vctrs::data_frame(year = run$years, fan_quantiles(values), past = FALSE,
                                  singles = values[, seq_len(replicates), drop = FALSE])
      # What limits there were in the past is not known.
      before <- if (!is.null(past) && !variable %in% c("psc_limit", "tcey")) {
        past_quantiles(past, variable, area, roles)
      }
      unfished <- switch(variable, spawning_biomass = if (is.null(area)) {
        yearly_total(result, length(run$years), "unfished")
      }, relative_biomass = 1, dynamic_relative_biomass = 1)
      vctrs::data_frame(variable = variable, vctrs::vec_rbind(before, future),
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
  vctrs::data_frame(q05 = bands[1, ], q25 = bands[2, ], median = bands[3, ], q75 = bands[4, ],
                    q95 = bands[5, ])
}

# By year and replicate.
fan_values <- function(result, years, variable, area, roles) {
  if (!is.null(area) && endsWith(variable, "relative_biomass")) {
    abort("{.val {variable}} is for the whole stock: leave out {.arg area}.")
  }
  total <- function(name, fleet = NULL) yearly_total(result, years, name, area, fleet)
  switch(variable,
         relative_biomass = total("spawning_biomass") / total("unfished"),
         dynamic_relative_biomass = total("spawning_biomass") / total("dynamic_unfished"),
         directed_catch = total("catch", roles$directed), psc_limit = total("limit", roles$psc),
         psc_use = total("catch", roles$psc), total(variable))
}
