# What follows from a fit's estimates: its history, standard errors and cautions.

# `points` is a vector of estimates, or a matrix with a column for each set of them.
assessment_histories <- function(problem, points) {
  call_core(core_assessment_histories(problem, as.matrix(points)))
}

# A row for each age and sex, and a column for each source. `inputs` are one year's.
source_selectivity <- function(fit, history, inputs) {
  sources <- fit$data$sources
  ages <- key_grid(design_levels(fit$problem$design))$age
  given <- matrix(inputs$selectivity, length(ages))[, sources$owner, drop = FALSE] *
    (outer(ages, sources$first_age, ">=") & outer(ages, sources$last_age, "<="))
  selectivity <- matrix(history$selectivity[, 1], length(ages))
  selectivity[, sources$form == "given"] <- given[, sources$form == "given"]
  selectivity
}

selectivity_table <- function(fit, history) {
  problem <- fit$problem
  keys <- key_grid(c(design_levels(problem$design), list(source = fit$data$sources$source)))
  tibble::tibble(keys[3:1],
                 selectivity = c(source_selectivity(fit, history, problem$inputs[[problem$years]])))
}

# The catch that the fit took, by fleet and year. It is less than the data's where the cap binds.
catch_taken <- function(fit, history, at_optimum) {
  problem <- fit$problem
  fleets <- seq_len(problem$design$fleets)
  taken <- matrix(problem$catch, length(fleets))
  if (at_optimum$parts[["harvest_cap"]] == 0) return(c(taken))
  by_year <- function(values) matrix(values, ncol = problem$years)
  for (year in seq_len(problem$years)) {
    inputs <- problem$inputs[[year]]
    selectivity <- source_selectivity(fit, history, inputs)[, fleets, drop = FALSE]
    rates <- by_year(history$rates)[, year]
    wanted <- drop(selectivity %*% rates)
    allowed <- ifelse(wanted > 0.85, (1 - by_year(at_optimum$escape)[, year]) / wanted, 1)
    if (all(allowed == 1)) next
    fish <- by_year(at_optimum$numbers)[, year] * exp(-inputs$natural_mortality / 2) * allowed
    weight <- matrix(inputs$weight, length(fish))[, fleets, drop = FALSE]
    taken[, year] <- rates * colSums(fish * selectivity * weight)
  }
  c(taken)
}

# Derivatives of the log of each year's spawning biomass and recruits, a column for each estimate.
log_history_slopes <- function(fit) {
  step <- diag(1e-6, length(fit$estimates))
  above <- assessment_histories(fit$problem, fit$estimates + step)
  below <- assessment_histories(fit$problem, fit$estimates - step)
  slope <- function(name) log(above[[name]] / below[[name]]) / 2e-6
  list(spawning_biomass = slope("spawning_biomass"), recruits = slope("recruits"))
}

# The delta method, for each row of `slopes`.
log_standard_error <- function(slopes, covariance) {
  sqrt(pmax(0, rowSums((slopes %*% covariance) * slopes)))
}

assessment_series <- function(fit, history, slopes) {
  problem <- fit$problem
  fleets <- seq_len(problem$design$fleets)
  rates <- matrix(history$rates, length(fleets))
  highest <- vapply(seq_len(problem$years), function(year) {
    selectivity <- source_selectivity(fit, history, problem$inputs[[year]])
    max(selectivity[, fleets, drop = FALSE] %*% rates[, year])
  }, 0)
  biomass <- history$spawning_biomass[, 1]
  recruits <- history$recruits[, 1]
  tibble::tibble(
    year = assessment_years(fit), spawning_biomass = biomass, recruits = recruits,
    spawning_biomass_se = biomass * log_standard_error(slopes$spawning_biomass, fit$covariance),
    recruits_se = recruits * log_standard_error(slopes$recruits, fit$covariance),
    relative_biomass = biomass / (exp(fit$estimates[["log_r0"]]) * history$spawning_per_recruit),
    harvest_rate = highest
  )
}

# Finished text, named by kind, for warn_of_problems().
assessment_cautions <- function(fit, slopes) {
  sources <- fit$data$sources
  aged <- sources$owner[sources$source %in% fit$data$ages$source]
  unaged <- sources$source[sources$selectivity %in% c("logistic", "domed") &
                             !seq_len(nrow(sources)) %in% aged]
  c(not_converged = if (!fit$converged) convergence_caution(fit),
    no_scale = scale_caution(fit, slopes),
    all_domed = if (all(sources$form == "domed") && all(is.na(sources$catchability))) {
      paste("Every source has a domed selectivity, so the data cannot fix the scale of the stock:",
            "it may hold any number of old fish that nothing catches. Keep one source logistic.")
    },
    no_ages = if (length(unaged) > 0) {
      sprintf("The selectivity of %s is estimated without age samples, so it rests on its prior.",
              toString(unaged))
    },
    harvest_cap = cap_caution(fit))
}

convergence_caution <- function(fit) {
  heavy <- sum(fit$series$harvest_rate > 0.6)
  paste(c(
    sprintf(paste("The fit did not converge from any of %d starting points: the largest gradient",
                  "is %.3g, for %s. Do not use its estimates."), fit$starts[["tried"]],
            max(abs(fit$gradient)), names(which.max(abs(fit$gradient)))),
    if (heavy >= 5) {
      sprintf(paste("The harvest rate is above 0.6 in %d years, which makes this kind of model",
                    "unstable. Try a later first_year."), heavy)
    } else {
      "Try fewer estimated curves, or another choice of initial."
    }
  ), collapse = " ")
}

# The scale is the mean of log spawning biomass over the years.
scale_caution <- function(fit, slopes) {
  error <- log_standard_error(t(colMeans(slopes$spawning_biomass)), fit$covariance)
  drifted <- max(fit$series$harvest_rate) < 1e-4
  if (!drifted && !isTRUE(error > 0.5)) return(NULL)
  paste("The data cannot fix the scale of the stock:",
        if (drifted || error > 3) {
          "they are fitted about as well by a stock so large that the catches have no effect."
        } else {
          sprintf("its biomass could be %.1f times as large or as small (95%% limits).",
                  exp(1.96 * error))
        },
        "A prior on catchability in sources can fix it, or data from years of heavier fishing.")
}

cap_caution <- function(fit) {
  catch <- fit$data$catch
  short <- 1 - rowsum(fit$taken, catch$year)[, 1] / rowsum(catch$catch, catch$year)[, 1]
  if (!any(short > 0.05, na.rm = TRUE)) return(NULL)
  sprintf(paste("The fitted stock is too small to give the whole catch: the harvest cap withholds",
                "%.0f%% of it in %s. Check the catch, its units and the fleets' weights."),
          100 * max(short, na.rm = TRUE), names(which.max(short)))
}
