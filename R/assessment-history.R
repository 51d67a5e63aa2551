# What follows from a fit's estimates: its history and standard errors.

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

# A matrix whose product with its transpose is the fit's covariance.
covariance_root <- function(fit) {
  # Heavy fishing can make the covariance singular to rounding, which pivoting allows for.
  upper <- suppressWarnings(chol(fit$covariance, pivot = TRUE))
  upper[seq_len(nrow(upper)) > attr(upper, "rank"), ] <- 0
  t(upper[, order(attr(upper, "pivot")), drop = FALSE])
}

# The delta method: how the log of each year's spawning biomass and recruits changes along each
# column of covariance_root(). A row's sum of squares is then its variance. Differences along single
# parameters would not do, since after heavy fishing they are vast and nearly cancel.
log_history_slopes <- function(fit, root = covariance_root(fit)) {
  if (!fit$converged) {
    unknown <- matrix(NA_real_, fit$problem$years)
    return(list(spawning_biomass = unknown, recruits = unknown))
  }
  lengths <- 1e-5 / pmax(1, sqrt(colSums(root^2)))
  steps <- root * rep(lengths, each = nrow(root))
  above <- assessment_histories(fit$problem, fit$estimates + steps)
  below <- assessment_histories(fit$problem, fit$estimates - steps)
  slope <- function(name) {
    log(above[[name]] / below[[name]]) / rep(2 * lengths, each = fit$problem$years)
  }
  list(spawning_biomass = slope("spawning_biomass"), recruits = slope("recruits"))
}

assessment_series <- function(fit, history, slopes) {
  highest <- history$highest[, 1]
  biomass <- history$spawning_biomass[, 1]
  recruits <- history$recruits[, 1]
  tibble::tibble(
    year = assessment_years(fit), spawning_biomass = biomass, recruits = recruits,
    spawning_biomass_se = biomass * sqrt(rowSums(slopes$spawning_biomass^2)),
    recruits_se = recruits * sqrt(rowSums(slopes$recruits^2)),
    relative_biomass = biomass / (exp(fit$estimates[["log_r0"]]) * history$spawning_per_recruit),
    harvest_rate = if (is_baranov(fit)) -expm1(-highest) else highest
  )
}
