# Writes inst/extdata/example_ss3/Report.sso.gz: a made-up stock in the layout of a Stock Synthesis
# report. Stock Synthesis did not run, and neither does the package: the dynamics below are plain
# R, so the file is an independent check of read_ss3(). Run it from the package's root.

ages <- 0:20
past <- 1995:2024
forecast <- 2025:2029
years <- c(past, forecast)
benchmark <- past[1] - 3
r0 <- 3000
steepness <- 0.7
sigma <- 0.5
spr_target <- 0.4
buffer <- 0.95
fleets <- c("longline", "trawl")

# Biology, with a column for each sex. Fish are spread over 4-cm bins of length.
mortality <- matrix(rep(c(0.18, 0.22), each = length(ages)), ncol = 2)
mean_length <- function(age) outer(1 - exp(-0.2 * (age + 1)), c(90, 72))
edges <- seq(8, 116, by = 4)
bins <- edges + 2
bin_weight <- 1e-5 * bins^3
spread <- function(means) {
  t(vapply(means, function(mean) diff(pnorm(c(-Inf, edges[-1], Inf), mean, 0.1 * mean)), bins))
}
at_age <- function(at_length, time) {
  apply(mean_length(ages + time), 2, function(means) spread(means) %*% at_length)
}
weight <- at_age(bin_weight, 0)
fecundity <- at_age(bin_weight * plogis((bins - 58) / 4), 0)[, 1] * (ages > 0)

# The longline fleet releases small fish, under a size limit that rises in 2010.
curves <- function(fleet, year) {
  if (fleet == 2) {
    return(list(Lsel = exp(-((bins - 45) / 18)^2), Ret = 1 + 0 * bins, Mort = 0 * bins))
  }
  limit <- if (year >= 2010 || year == benchmark) 55 else 45
  list(Lsel = plogis((bins - 52) / 5), Ret = plogis((bins - limit) / 2), Mort = 0.2 + 0 * bins)
}
gear <- function(fleet, year) {
  curve <- curves(fleet, year)
  curve$Keep <- curve$Lsel * curve$Ret
  curve$Dead <- curve$Keep + (curve$Lsel - curve$Keep) * curve$Mort
  parts <- curve[c("Lsel", "Dead", "Keep")]
  list(curve = curve, numbers = lapply(parts, at_age, 0.5),
       weight = lapply(parts, function(part) at_age(part * bin_weight, 0.5)))
}
gears <- lapply(setNames(nm = c(benchmark, years)), function(year) lapply(1:2, gear, year))

total_mortality <- function(f, year) {
  gear <- gears[[as.character(year)]]
  mortality + f[1] * gear[[1]]$numbers$Dead + f[2] * gear[[2]]$numbers$Dead
}
# Fish met, killed and kept, by weight and then by number, with a column for each fleet.
catches <- function(numbers, f, year) {
  z <- total_mortality(f, year)
  exposed <- numbers * (1 - exp(-z)) / z
  vapply(1:2, function(fleet) {
    gear <- gears[[as.character(year)]][[fleet]]
    f[fleet] * vapply(c(gear$weight, gear$numbers), function(part) sum(part * exposed), 0)
  }, double(6))
}
per_recruit <- function(z) {
  numbers <- 0.5 * exp(-apply(rbind(0, z[-length(ages), ]), 2, cumsum))
  numbers[length(ages), ] <- numbers[length(ages), ] / (1 - exp(-z[length(ages), ]))
  numbers
}
output <- function(numbers) sum(numbers[, 1] * fecundity)
virgin <- r0 * per_recruit(mortality)
ssb0 <- output(virgin)
curve <- function(ssb) {
  4 * steepness * r0 * ssb / (ssb0 * (1 - steepness) + ssb * (5 * steepness - 1))
}
grow_older <- function(numbers, z) {
  left <- numbers * exp(-z)
  rbind(0, left[seq_len(length(ages) - 2), ], colSums(tail(left, 2)))
}

# Reference points, at a relative F of three to one.
relative_f <- c(0.75, 0.25)
equilibrium <- function(rate) {
  numbers <- per_recruit(total_mortality(rate * relative_f, benchmark))
  spr <- output(numbers) * r0 / ssb0
  recruits <- r0 * (4 * steepness * spr - (1 - steepness)) / ((5 * steepness - 1) * spr)
  c(spr = spr, ssb = recruits * output(numbers),
    dead = recruits * sum(catches(numbers, rate * relative_f, benchmark)[2, ]))
}
f_spr <- uniroot(function(rate) equilibrium(rate)[["spr"]] - spr_target, 0:1, tol = 1e-12)$root
f_msy <- optimize(function(rate) equilibrium(rate)[["dead"]], 0:1, maximum = TRUE, tol = 1e-10)[[1]]

# The history, and then a forecast under the 40-10 rule.
set.seed(2)
deviations <- c(exp(rnorm(length(past), -sigma^2 / 2, sigma)), rep(1, length(forecast)))
effort <- approx(c(1995, 2008, 2016, 2024), c(0.04, 0.26, 0.22, 0.16), past)$y
states <- list()
numbers <- twin <- virgin
for (index in seq_along(years)) {
  year <- years[index]
  ssb <- output(numbers)
  numbers[1, ] <- curve(ssb) * deviations[index] / 2
  twin[1, ] <- curve(output(twin)) * deviations[index] / 2
  ramp <- min(1, (ssb / ssb0 - 0.1) / 0.3 * 0.4 / (ssb / ssb0))
  f <- if (year %in% past) {
    effort[index] * c(0.7, 0.3) * exp(rnorm(2, 0, 0.1))
  } else {
    f_spr * relative_f * buffer * ramp
  }
  states[[index]] <- list(year = year, era = if (year %in% past) "TIME" else "FORE", f = f,
                          numbers = numbers, twin = output(twin), catch = catches(numbers, f, year))
  numbers <- grow_older(numbers, total_mortality(f, year))
  twin <- grow_older(twin, mortality)
}
unfished <- function(year, era) {
  list(year = year, era = era, f = c(0, 0), numbers = virgin, twin = ssb0, catch = matrix(0, 6, 2))
}
states <- c(list(unfished(past[1] - 2, "VIRG"), unfished(past[1] - 1, "INIT")), states)

# The report. Like Stock Synthesis, it prints six digits.
row <- function(...) {
  words <- lapply(list(...), function(x) if (is.numeric(x)) sprintf("%g", x) else x)
  paste(unlist(words), collapse = " ")
}
each <- function(values, rows) unlist(lapply(values, rows))
by_sex <- function(rows) each(1:2, rows)

listed <- c(benchmark, years)
fleet_columns <- c("sel(B)", "dead(B)", "retain(B)", "sel(N)", "dead(N)", "retain(N)", "F")

tables <- list(
  DEFINITIONS = c(
    "N_seasons: 1", "Season_Durations: 1", "Spawn_month: 1", "Spawn_timing_in_season: 0", "#",
    "Fleet fleet_type timing area Fleet_name", paste(1:2, "1 -1 1", fleets)
  ),
  PARAMETERS = c("Num Label Value", row(1, "SR_LN(R0)", log(r0)), row(2, "SR_BH_steep", steepness),
                 row(3, "SR_sigmaR", sigma), "4 SR_regime 0", "5 SR_autocorr 0"),
  DERIVED_QUANTITIES = c("Label Value", row("SSB_unfished", ssb0), mapply(
    row, c("SSB_SPR", "Dead_Catch_SPR", "SPR_MSY", "SSB_MSY", "Dead_Catch_MSY"),
    c(equilibrium(f_spr)[-1], equilibrium(f_msy))
  )),
  TIME_SERIES = c(
    row("Area Yr Era Seas Bio_all SpawnBio Recruit_0",
        outer(fleet_columns, 1:2, paste, sep = ":_")),
    each(states, function(state) {
      row(1, state$year, state$era, 1, sum(state$numbers * weight), output(state$numbers),
          sum(state$numbers[1, ]), rbind(state$catch, state$f))
    })
  ),
  "SPAWN_RECRUIT Function: 3" = c(
    "Yr SpawnBio exp_recr pred_recr", each(states[-(1:2)], function(state) {
      row(state$year, output(state$numbers), curve(output(state$numbers)), sum(state$numbers[1, ]))
    })
  ),
  LEN_SELEX = c(row("Factor Fleet Yr Sex", bins), each(c(benchmark, 1995, 2010), function(year) {
    each(1:2, function(fleet) {
      curve <- gears[[as.character(year)]][[fleet]]$curve
      by_sex(function(sex) {
        each(names(curve), function(name) row(name, fleet, year, sex, curve[[name]]))
      })
    })
  })),
  AGE_SELEX = c(row("Factor Fleet Yr Seas Sex Morph", ages), each(listed, function(year) {
    c(row("Fecund NA", year, "1 1 1", fecundity), each(1:2, function(fleet) {
      gear <- gears[[as.character(year)]][[fleet]]
      by_sex(function(sex) {
        met <- gear$numbers$Lsel[, sex]
        keys <- c(fleet, year, 1, sex, sex)
        c(row("Asel2", keys, met),
          if (year == benchmark) row("F", keys, f_msy * relative_f[fleet] * met),
          row("bodywt", keys, gear$weight$Lsel[, sex] / met))
      })
    }))
  })),
  NUMBERS_AT_AGE = c(
    row("Area Bio_Pattern Sex Platoon Morph Yr Seas Beg/Mid Era", ages),
    by_sex(function(sex) {
      each(states, function(state) {
        row(1, 1, sex, 1, sex, state$year, "1 B", state$era, state$numbers[, sex])
      })
    })
  ),
  BIOLOGY = c("Bin Len_lo Len_mean Wt_F Wt_M",
              mapply(row, seq_along(bins), edges, bins, bin_weight, bin_weight)),
  Biology_at_age_in_endyr = c("Morph Sex int_Age M Len_Mid SD_Mid", by_sex(function(sex) {
    length <- mean_length(ages + 0.5)[, sex]
    mapply(row, sex, sex, ages, mortality[, sex], length, 0.1 * length)
  })),
  "MEAN_BODY_WT(Begin)" = c(row("Morph Yr Seas", ages), by_sex(function(sex) {
    each(c(benchmark, past[1]), function(year) row(sex, year, 1, weight[, sex]))
  })),
  Dynamic_Bzero = c("Spawning_Biomass_Report_1 No_fishery_for_Z=M_and_dynamic_Bzero", "Yr Area: 1",
                    each(states, function(state) row(state$year, state$era, state$twin)))
)

dir.create("inst/extdata/example_ss3", showWarnings = FALSE)
file <- gzfile("inst/extdata/example_ss3/Report.sso.gz", "wb", compression = 9)
writeLines(c(
  "# MADE-UP EXAMPLE. This is no real stock, and Stock Synthesis did not write this file.",
  "# tools/make-example-ss3.R wrote it, in the layout of a version 3.30 report.",
  "# The forecast follows the 40-10 rule at an SPR of 0.4, with a buffer of 0.95.", "",
  paste("Y", sub(" .*", "", names(tables))),
  each(names(tables), function(name) c("", name, tables[[name]]))
), file)
close(file)
