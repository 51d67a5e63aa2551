# The draws behind iphc_model("ensemble"), and the published risks that check the method.
# tools/fit-iphc-model.R uses these too.

# The standard error of a log year class, from the last year's recruits back. These follow those of
# the IPHC's 2020 model by age, smoothed by hand and capped at 0.74.
iphc_class_errors <- c(0.74, 0.74, 0.74, 0.64, 0.6, 0.53, 0.45, 0.24, rep(0.22, 8))

# The table of 1,000 members that iphc_ensemble() takes. They take the sets in turn. Each block of a
# hundred has one value from each hundredth of every distribution, so that a short run is fair.
draw_iphc_members <- function(fit, data) {
  withr::local_seed(1)
  sets <- fit$parameters$set
  normals <- function() {
    within <- replicate(100, sample(10))
    strata <- c(replicate(10, sample(100)))
    stats::qnorm((strata - 1 + (within[cbind(rep(1:10, each = 100), strata)] - 0.5) / 10) / 100)
  }
  # Mortality has a hundred values, each of which belongs to one set, so there are few run-ins.
  levels <- matrix(replicate(100 / length(sets), sample(length(sets))), length(sets))
  levels <- levels + length(sets) * (col(levels) - 1)
  shuffled <- function() t(apply(levels, 1, sample))
  mortality <- stats::qnorm(stats::ppoints(100), fit$parameters$female_mortality[1], 0.02)
  members <- data.frame(set = sets,
                        female_mortality = signif(mortality[replicate(10, shuffled())], 4),
                        r0 = fit$parameters$r0[1])
  target <- data$today * exp(0.224 * normals())
  for (age in rev(seq_along(iphc_class_errors))) {
    sd <- iphc_class_errors[age]
    members[[as.character(data$last + 1 - age)]] <- signif(exp(sd * normals() - sd^2 / 2), 3)
  }
  members$r0 <- signif(iphc_r0_for(fit, members, target), 6)
  members
}

# By the secant method, from stocks large enough to give the catches.
iphc_r0_for <- function(fit, members, target) {
  miss <- function(r0) {
    members$r0 <- r0
    run <- simulate(iphc_ensemble(fit, members), nrow(members), 1, 1,
                    policy_fixed_f(data.frame(fleet = "directed", f = 0)))
    status_series(run)$spawning_biomass / target - 1
  }
  r0 <- members$r0 * (members$female_mortality / stats::median(members$female_mortality)) * 1.6
  before <- list(r0 = 1.2 * r0, miss = miss(1.2 * r0))
  for (step in 1:20) {
    here <- miss(r0)
    if (max(abs(here)) < 1e-7) return(r0)
    change <- ifelse(abs(here) < 1e-9, 0, here * (r0 - before$r0) / (here - before$miss))
    before <- list(r0 = r0, miss = here)
    r0 <- r0 - change
  }
  stop("No r0 gives some member's biomass.")
}

# The values to compare with the IPHC's, for the ensembles of 2024 and of 2019. The table of 2019 is
# at that year's TCEY, and its risks are on dynamic unfished biomass.
iphc_risks <- function(today, earlier) {
  below_46 <- function(ensemble, year) {
    past <- status_series(replay(ensemble))
    mean(past$spr[past$year == year] < 0.46)
  }
  table <- decision_table(earlier, 38.61, years = 1:3, seed = 1, unfished = "dynamic")
  status <- status_series(simulate(today, 1000, 1, 1, policy_iphc()))
  limits <- stats::quantile(status$spawning_biomass / status$dynamic_unfished, c(0.025, 0.975))
  stats::setNames(c(table$value[table$measure == "below_30"],
                    table$value[table$measure == "below_20"][3], limits,
                    below_46(today, 2017), below_46(earlier, 2019)),
                  c(paste0("below_30_in_", 2021:2023), "below_20_in_2023", "lower_limit_in_2025",
                    "upper_limit_in_2025", "spr_below_46_in_2017", "spr_below_46_in_2019"))
}
