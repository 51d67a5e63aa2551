# The fishing that would hold a run's stock at a reference biomass.

# The exploitation rate and SPR at which a scenario's mean pattern of fishing would hold the stock
# at `reference_biomass`. A projection serves every model, where an equilibrium would need fixed
# sizes and no regimes.
fishing_for_biomass <- function(run, index, reference_biomass) {
  none <- c(exploitation_rate = NA_real_, spr = NA_real_)
  result <- run$results[[index]]
  rates <- channel_keys(result, "fishing_mortality")[c("area", "fleet")]
  rates$f <- rowMeans(run_values(result, "fishing_mortality", each = TRUE))
  if (max(rates$f) == 0) return(none)
  rates$f <- rates$f / max(rates$f)
  model <- check_models(run$models[[state_of(run, index)]])
  years <- max(600, length(run$years))
  scenario <- trial_scenario(model, policy_fixed_f(rates), run$years[1] - 1L + seq_len(years))
  scenario$ensemble$models <- lapply(scenario$ensemble$models, hold_inputs, length(run$years))
  if (!is.null(scenario$ensemble$draws$sigma)) scenario$ensemble$draws$sigma[] <- 0
  count <- min(run$nsim, if (is_ensemble(model)) 40 else 1)
  members <- sort(replicate_members(model, run$nsim))
  members <- members[ceiling(run$nsim * (seq_len(count) - 0.5) / count)]
  settled <- function(multiple) {
    scenario$policy$f <- multiple * scenario$policy$f
    total <- run_trial(scenario, members)
    late <- function(name) colMeans(total(name)[years - 0:299, , drop = FALSE])
    share <- function(part, whole) mean(ifelse(late(whole) > 0, late(part) / late(whole), 0))
    c(excess = share("spawning_biomass", "dynamic_unfished") - reference_biomass,
      exploitation_rate = share("catch", "biomass"), spr = mean(late("spr")))
  }
  excess <- function(multiple) settled(multiple)[["excess"]]
  # Selectivity may be on any scale, so the rate has no natural bound.
  upper <- Find(function(multiple) isTRUE(excess(multiple) < 0), 8^(0:13))
  if (is.null(upper) || !isTRUE(excess(0) > 0)) {
    warn(c("No fishing in the pattern of {.val {run_scenarios(run)$policy[index]}} holds spawning
            biomass at {percent_axis(reference_biomass)} of unfished, so its panel has no corners.",
           i = "Give {.arg reference_rate} or {.arg reference_spr}, or another
                {.arg reference_biomass}."))
    return(none)
  }
  settled(stats::uniroot(excess, c(0, upper), tol = 1e-9 * upper)$root)[names(none)]
}

# Every year of a spec gets the inputs of its `last`, counted from 1, and no recruitment deviations.
hold_inputs <- function(spec, last) {
  calendar <- spec$calendar
  calendar$periods[] <- calendar$periods[last]
  calendar$known[] <- calendar$known[last]
  calendar$recruits[] <- calendar$multipliers[] <- NA
  spec$calendar <- calendar
  spec$recruitment$sigma <- 0
  if (length(spec$growth[["x"]]) > 1) {
    spec$growth$y[] <- stats::approx(spec$growth$x, spec$growth$y, last - 1, rule = 2)$y
  }
  spec
}
