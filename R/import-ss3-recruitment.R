# Recruitment from an SS3 report: the curve, the past recruits, their shares by sex and area, and
# the year classes with which the stock and its unfished twin start.

# Recruits by area (rows) and year (columns).
ss3_recruits <- function(run, years) {
  colSums(run$numbers[1, , , as.character(years), drop = FALSE], dims = 2)
}

ss3_past_recruits <- function(run) {
  years <- run$past[-1]
  if (length(years) == 0) return(NULL)
  data.frame(year = years, recruits = unname(colSums(ss3_recruits(run, years))))
}

# `given` is the user's checked recruitment, or NULL. The past needs the report's shares either way.
ss3_recruitment <- function(run, given) {
  unfished <- run$numbers[1, , , 1, drop = FALSE]
  shares <- list(share = ss3_area_shares(run), female_share = 0.5)
  if (length(run$sexes) == 2) shares$female_share <- sum(unfished[, 1, , ]) / sum(unfished)
  if (is.null(given)) return(ss3_curve(run, sum(unfished), shares))
  replaced <- c(share = !identical(given$share, c(all = 1)),
                female_share = (given$female_share %||% 0.5) != 0.5)
  replaced <- replaced & !mapply(identical, shares, unclass(given)[names(shares)])
  if (any(replaced)) {
    warn(c("The report's shares of recruits replace {.arg {names(which(replaced))}} of
            {.arg recruitment}, because the past needs them.",
           i = "Change them afterwards with {.fn update}."))
  }
  do.call(check_recruitment, c(list(given), shares), quote = TRUE)
}

ss3_area_shares <- function(run) {
  if (length(run$areas) == 1) return(c(all = 1))
  years <- run$years[-1]
  shares <- proportions(ss3_recruits(run, years), 2)
  unfished <- shares[, 1]
  shares <- ss3_in_force(run, shares, years)
  shares[, 2] <- unfished
  shares[, 1] <- ss3_benchmark_shares(run) %||% unfished
  if (isTRUE(all(abs(shares - unfished) < 1e-6))) return(stats::setNames(unfished, run$areas))
  data.frame(year = rep(run$years, each = length(run$areas)), area = run$areas,
             share = as.vector(shares))
}

# The mean shares by area of the benchmark's years, or NULL if they are not printed.
ss3_benchmark_shares <- function(run) {
  for (column in c("frac/sex", "value")) {
    table <- ss3_table(run, "RECRUITMENT_DIST_(Bmark|BENCHMARK)", c("area", column), notes = 2)
    if (is.null(table)) next
    shares <- vapply(seq_along(run$areas), function(area) {
      sum(ss3_column(table, column)[table[, "area"] %in% area])
    }, 0)
    if (isTRUE(sum(shares) > 0)) return(proportions(shares))
  }
}

# A column of SPAWN_RECRUIT in the given years; NA where it is not printed.
ss3_recruit_series <- function(run, column, years) {
  if (!column %in% colnames(run$recruits)) return(rep(NA_real_, length(years)))
  ss3_column(run$recruits, column)[match(years, run$recruits[, "yr"])]
}

# A number in the notes of SPAWN_RECRUIT, which are on its title line or, in newer reports, below.
ss3_recruit_setting <- function(run, pattern) {
  text <- run$lines[outer(0:80, utils::tail(ss3_find(run, "SPAWN_RECRUIT(\\s|$)"), 20), "+")]
  ss3_number(regmatches(text, regexpr(pattern, text, perl = TRUE)))[1]
}

ss3_curve_number <- function(run) {
  ss3_recruit_setting(run, "Function: *\\K\\d+|^ *\\d+(?= *# *SR_Function)")
}

ss3_parameter <- function(run, label) {
  unname(c(run$parameters[names(run$parameters) %in% label], 0)[1])
}

# The regime multiplies the curve's recruits. One that holds from the last past year through the
# forecast has come to stay. Otherwise it returns to its base value.
ss3_regime <- function(run) {
  base <- exp(ss3_parameter(run, "SR_regime"))
  if (!any(grepl("^SR_(regime_|envlink)", names(run$parameters)))) return(base)
  years <- c(max(run$past), run$forecast)
  if (length(years) == 1) years <- utils::tail(run$past, 2)
  shown <- ss3_recruit_series(run, "with_regime", years) /
    ss3_recruit_series(run, "exp_recr", years)
  lasting <- isTRUE(all(abs(shown / shown[1] - 1) < 1e-4) && abs(shown[1] / base - 1) > 1e-4)
  if (lasting) shown[1] else base
}

# Mean recruits over the curve's. SS3 makes no bias correction for curve 4, whose R0 is therefore
# the median of lognormal recruits.
ss3_mean_multiplier <- function(run) {
  ss3_regime(run) * exp((ss3_curve_number(run) == 4) * ss3_parameter(run, "SR_sigmaR")^2 / 2)
}

ss3_curve_names <- c("flat-topped Beverton-Holt", "Ricker", "Beverton-Holt", "constant",
                     "hockey stick with a floor", "flat-topped Beverton-Holt", "survival-based",
                     "Shepherd", "Ricker-power")

ss3_curve <- function(run, r0, shares) {
  # The parameters are log(R0), those of the curve's shape, and then sigmaR.
  parameters <- run$parameters[grepl("^SR_", names(run$parameters))]
  number <- ss3_curve_number(run)
  if (is.na(number) || length(parameters) < 3) {
    ss3_lacks(run, "the table SPAWN_RECRUIT or the recruitment rows of PARAMETERS")
  }
  shape <- parameters[[2]]
  ssb0 <- ss3_spawning_output(run, run$virgin)
  multiplier <- ss3_mean_multiplier(run)
  random <- list(sigma = ss3_parameter(run, "SR_sigmaR"), rho = ss3_parameter(run, "SR_autocorr"),
                 regimes = if (!identical(multiplier, 1)) {
                   ss3_checking(run, recruitment_regimes(multiplier))
                 })
  if (number == 4) return(ss3_checking(run, do.call(mean_recruits, c(r0, random, shares))))
  # SS3's Ricker has the slope b, and its hockey stick the hinge as a share of unfished output.
  curve <- if (number %in% c(1, 3, 6)) {
    list(beverton_holt, r0, shape)
  } else if (number == 2) {
    list(ricker, r0, exp(0.8 * shape) / 5)
  } else if (number == 5 && parameters[[3]] %in% 0) {
    list(hockey_stick, r0, 0.2 / shape)
  } else if (number == 10) {
    # R = alpha S / (1 + beta S), with their logarithms as the third and fourth parameters.
    recruits <- function(output) unname(exp(parameters[3]) / (1 / output + exp(parameters[4])))
    list(beverton_holt, recruits(ssb0), recruits(0.2 * ssb0) / recruits(ssb0))
  } else {
    abort(c("The table SPAWN_RECRUIT of {.file {run$file}} shows a stock-recruit curve that halibut
             lacks: number {number}{if (number %in% 1:9) paste0(', ', ss3_curve_names[number])}.",
            i = "To import the history, give a curve for the future as {.arg recruitment}, such as
                 {.fn beverton_holt}. The run has r0 = {signif(r0, 6)} and sigma =
                 {random$sigma}."))
  }
  ss3_checking(run, do.call(curve[[1]], c(curve[-1], ssb0 = ssb0, random, shares)))
}

curve_recruits <- function(model, spawning_output) {
  call_core(core_expected_recruits(model_spec(model), spawning_output))
}

# The stock that is never fished starts with the same year classes, without the fishing that came
# before the first year. The initial equilibrium differs from the unfished one by that fishing, and
# by a regime, which the twin keeps. Age 0 is not spawned until the first year, so it is left to
# ss3_twin_recruits().
ss3_initial <- function(run) {
  in_year <- function(index) as.vector(run$numbers[, , , index])
  keys <- key_grid(list(age = run$ages, sex = run$sexes, area = run$areas))
  spared <- ifelse(in_year(2) > 0 & keys$age > 0,
                   ss3_initial_regime(run) * in_year(1) / in_year(2), 1)
  data.frame(rev(keys), numbers = in_year(3), unfished = in_year(3) * spared)
}

# The initial equilibrium over the unfished one, in the run without fishing. A report that lacks
# that run still shows the multiplier on the initial recruits.
ss3_initial_regime <- function(run) {
  output <- ss3_dynamic_unfished(run, run$past[1] - 2:1)
  ratios <- c(output[2] / output[1], ss3_recruit_series(run, "pred_recr", "Init") /
                ss3_recruit_series(run, "exp_recr", "Init"), 1)
  ratios[is.finite(ratios) & ratios > 0][1]
}

# `initial`, with the twin's first recruits from its own spawners, as in every later year.
ss3_twin_recruits <- function(run, model) {
  initial <- model$initial
  females <- rowSums(array(initial$unfished, dim(run$numbers)[1:3])[, 1, , drop = FALSE])
  output <- sum(females * (run$ages > 0) * run$fecundity[, 3] *
                  exp(-run$mortality[, 1, 3] * run$spawning$time))
  own <- ss3_spawning_output(run, run$past[1]) - ss3_youngest_output(run, run$past[1])
  recruits <- curve_recruits(model, c(output, own))
  youngest <- initial$age == 0 & all(recruits > 0)
  initial$unfished[youngest] <- initial$unfished[youngest] * recruits[1] / recruits[2]
  initial
}

# The output of the stock that was never fished; NULL if it is not printed.
ss3_dynamic_unfished <- function(run, years = run$past) {
  title <- ss3_find(run, "Spawning_Biomass_Report\\S* +No_fish")
  if (length(title) == 0) return(NULL)
  lines <- run$lines[title[length(title)] + seq_len(length(run$past) + 6)]
  lines <- grep("^\\s*\\d+ +(VIRG|INIT|TIME) ", lines, value = TRUE)
  if (length(lines) == 0) return(NULL)
  table <- ss3_cells(lines, c("yr", "era", run$areas), run$file)
  totals <- rowSums(ss3_number(table[match(years, table[, "yr"]), -(1:2), drop = FALSE]))
  if (!anyNA(totals)) totals
}
