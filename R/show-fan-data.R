# The numbers behind a fan chart, which reports draw too.

fan_titles <- function(model) {
  measures <- intersect(names(named_series), measure_kinds$measure)
  titles <- paste0(measure_label(measures, model), measure_units(measures, model))
  c(stats::setNames(titles, measures), biomass = paste0("Biomass of all ages", unit_label(model)),
    recruits = paste0("Recruits", unit_label(model, "numbers")))
}

# The replayed past of each state among `scenarios`; NULL for a model without one.
run_pasts <- function(run, scenarios) {
  lapply(seq_along(run$models), function(state) {
    model <- run$models[[state]]
    if (state %in% state_of(run, scenarios$index) && !is.null(past_years(leading_model(model)))) {
      past_of(model, run$nsim)
    }
  })
}

# The runs that replay a model's past, and which of all their replicates lies behind each of the
# `nsim` projected ones, so that the past has the weights of the future. Members replay one by one,
# since their pasts may start in different years.
past_of <- function(model, nsim) {
  recall("pasts", list(model, nsim), function(inputs) replay_pasts(check_models(inputs[[1]]), nsim))
}

replay_pasts <- function(model, nsim) {
  # Every replicate of a lone model has the same past.
  members <- replicate_members(model, if (count_members(model) > 1) nsim else 1)
  quietly <- function(model) without_notices(replay(model))
  ensemble <- as_ensemble(model)
  if (!is.null(ensemble$histories)) {
    ensemble["weights"] <- list(NULL)
    run <- without_notices(replay_run(ensemble, max(members), "series"))
    return(list(runs = list(run), behind = members))
  }
  list(runs = lapply(ensemble$models, quietly), behind = member_models(model)[members])
}

# The quantiles of the years that every past covers.
past_quantiles <- function(past, variable, area, roles, at_start = FALSE) {
  years <- Reduce(intersect, lapply(past$runs, `[[`, "years"))
  values <- do.call(cbind, lapply(past$runs, function(run) {
    values <- run_values(run$results[[1]], variable, area, at_start = at_start, roles = roles)
    matrix(values, length(run$years))[match(years, run$years), , drop = FALSE]
  }))
  vctrs::data_frame(year = years, fan_quantiles(values[, past$behind, drop = FALSE]), past = TRUE)
}

# The quantiles of each scenario, variable and year, after those of the model's past. `singles`
# holds the first replicates. Years without a value are left out. Scenarios that have a `baseline`,
# which is the position of another result, give their differences from it in each replicate.
fan_data <- function(run, scenarios, pasts, show, area, directed, psc, replicates = 0) {
  values_of <- function(index, variable) {
    result <- run$results[[index]]
    for (each in area) position_in(each, result$areas, "area")
    matrix(run_values(result, variable, area, roles = roles[[index]]), length(run$years))
  }
  roles <- lapply(run$results, fleet_roles, policies = run$policies, directed = directed, psc = psc)
  befores <- Map(function(past, state) {
    if (is.null(past)) return(NULL)
    lapply(rlang::set_names(show), function(variable) {
      if (is.null(named_series[[variable]]$is_limit)) {
        past_quantiles(past, variable, area, roles[[state * length(run$policies)]])
      }
    })
  }, pasts, seq_along(pasts))
  data <- stack_scenarios(scenarios[names(scenarios) != "baseline"], function(index) {
    baseline <- scenarios[["baseline"]][match(index, scenarios$index)]
    vctrs::vec_rbind(!!!lapply(show, function(variable) {
      values <- values_of(index, variable)
      if (!is.null(baseline)) values <- values - values_of(baseline, variable)
      rows <- vctrs::data_frame(year = run$years, fan_quantiles(values), past = FALSE,
                                singles = values[, seq_len(replicates), drop = FALSE])
      if (!is.null(baseline)) {
        return(vctrs::data_frame(variable = variable, rows, mean = rowMeans(values),
                                 unfished = NA_real_))
      }
      vctrs::data_frame(variable = variable,
                        vctrs::vec_rbind(befores[[state_of(run, index)]][[variable]], rows),
                        unfished = unfished_level(run, index, variable, area))
    }))
  })
  data[!is.na(data$median), ]
}

# The level that a series' thresholds are shares of, if it has any. The dynamic level moves, so
# spawning biomass itself has none under a rule that steers by that.
unfished_level <- function(run, index, variable, area) {
  if (!is.null(named_series[[variable]]$over)) return(1)
  if (variable != "spawning_biomass" || !is.null(area) || leading_unfished(run) == "dynamic") {
    return(NA_real_)
  }
  stats::median(run_values(run$results[[index]], "unfished"))
}

# `values` is by year and replicate. A year with any NA has no quantiles.
fan_quantiles <- function(values) {
  bands <- core_row_quantiles(values, c(0.05, 0.25, 0.5, 0.75, 0.95))
  vctrs::new_data_frame(stats::setNames(split(bands, col(bands)),
                                        c("q05", "q25", "median", "q75", "q95")))
}
