# The relative F at which SS3 finds its reference points, and that of its forecast.

# A table of `fleet`, `f`, and where they are needed `fixed` and `forecast`; NULL if no fleet has
# fished. `model` is the import so far.
ss3_relative_f <- function(run, model) {
  printed <- usable_rates(ss3_benchmark_rates(run))
  if (nrow(run$fleets) > 1) {
    run$forecast_report <- ss3_lines_beside(run, "Forecast-report.sso")
    run$settings <- ss3_forecast_settings(run)
  }
  stated <- ss3_stated_rates(run)
  forecast <- stated %||% ss3_steady_rates(run)
  f <- printed %||% usable_rates(ss3_reported_line(run, "^Bmark_relF\\(")[run$fleets$id]) %||%
    (if (isTRUE(run$settings$follows_forecast)) forecast) %||%
    ss3_mean_rates(run, run$settings$benchmark_years) %||% ss3_profile_rates(run, model) %||%
    ss3_last_rates(run)
  if (is.null(f)) return(NULL)
  table <- ss3_with_bycatch(run, model, data.frame(ss3_fleet_keys(run), f), !is.null(printed))
  scaled <- !(table[["fixed"]] %||% FALSE)
  if (is.null(stated) && any_in_proportion(forecast[scaled], f[scaled])) forecast <- NULL
  if (!is.null(usable_rates(forecast[scaled])) && !same_shares(forecast[scaled], f[scaled], 1e-3)) {
    table$forecast <- proportions(forecast * scaled)
  }
  if (is.null(forecast)) note_unknown_forecast(run, table$f, scaled)
  table
}

# Two fleets keep the benchmark's proportions to five digits only if the forecast has its relative
# F. Any fleet that departs from them was then given its F as an input, which the OFL ignores.
any_in_proportion <- function(rates, f) {
  ratios <- log(rates / f)
  any(diff(sort(ratios[is.finite(ratios)])) < 2e-5)
}

# A forecast of one year only carries the last year's rates on.
note_unknown_forecast <- function(run, f, scaled) {
  rates <- ss3_rates(run, run$forecast)[, scaled, drop = FALSE]
  if (nrow(rates) < 2 || ncol(rates) < 2 || !any(rates > 0, na.rm = TRUE)) return(invisible())
  if (any(apply(rates, 1, same_shares, f[scaled], 1e-3))) return(invisible())
  inform(c("The report does not show the relative F of its forecast, so {.fn policy_control_rule}
            uses the benchmark's.",
           i = "If they differ, put {.file Forecast-report.sso} beside the report."))
}

usable_rates <- function(f) if (length(f) > 0 && all(is.finite(f) & f >= 0) && any(f > 0)) f

same_shares <- function(one, other, tolerance) {
  isTRUE(sum(abs(proportions(one) - proportions(other))) < tolerance)
}

# The rows F of AGE_SELEX are each fleet's rate times its selectivity.
ss3_benchmark_rates <- function(run) {
  table <- ss3_rows(run$at_age, run$at_age[, "yr"] == run$benchmark)
  if (is.null(table)) return(NULL)
  total <- function(factor, fleet) {
    rows <- ss3_factor(table, factor, fleet)
    if (is.null(rows)) NA else sum(ss3_values(rows, run$ages))
  }
  vapply(run$fleets$id, function(fleet) {
    rate <- total("F", fleet) * if (run$pope) 1 else run$duration
    if (isTRUE(rate == 0)) 0 else rate / total("Asel2", fleet)
  }, 0)
}

# The numbers in the line of Forecast-report.sso that is `below` a title.
ss3_reported_line <- function(run, title, below = 1) {
  line <- run$forecast_report[grep(title, run$forecast_report)[1] + below]
  if (!is.null(line)) ss3_number(ss3_words(line))
}

# The forecast file opens with four settings and then the benchmark's years: six of them before
# version 3.30, and ten since. The fifth and sixth bound the years over which F is averaged. The
# next setting is 2 where the benchmark takes the forecast's relative F instead. Then come the kind
# of forecast, its length, a multiplier, and its own years, of which F has the third and fourth.
# Newer files can list those years by factor after -12345, and F is factor 11.
ss3_forecast_settings <- function(run) {
  lines <- ss3_lines_beside(run, c("forecast.ss_new", "forecast.ss"))
  text <- utils::head(grep("^ *[^# ]", lines, value = TRUE), 200)
  values <- ss3_number(ss3_words(paste(sub("#.*", "", text), collapse = " ")))
  later <- values[-seq_len(if (length(ss3_find(run, "Catch_units\\(1")) > 0) 10 else 14)]
  if (!isTRUE(values[2] < 5 && later[1] %in% 1:2)) return(NULL)
  years <- later[7:8]
  if (later[5] %in% -12345) {
    factors <- matrix(later[5 + 1:48], 4)
    years <- factors[3:4, match(11, factors[1, cumsum(factors[1, ] %in% -9999) == 0])]
  }
  averaged <- any(grepl("^ *1 *#.*fleet.relative.F", text))
  list(benchmark_years = if (isTRUE(values[1] > 0) && later[1] == 1) values[9:10],
       follows_forecast = later[1] == 2, forecast_years = if (averaged && later[2] %in% 1:5) years)
}

# The mean rates between two years, as a forecast file gives them: -999 is the first year, and
# others that are not positive count back from the last.
ss3_mean_rates <- function(run, years) {
  years <- ifelse(years == -999, run$past[1], ifelse(years <= 0, max(run$past) + years, years))
  if (length(years) == 0 || !all(years %in% run$past)) return(NULL)
  usable_rates(colMeans(ss3_rates(run, years[1]:years[2])))
}

# Fixed catches, caps and allocations change the forecast's rates, so the side files come first.
ss3_stated_rates <- function(run) {
  if (length(run$forecast) == 0) return(NULL)
  listed <- ss3_reported_line(run, "^Seasonal_apicalF=Fmult", below = 2)[-(1:2)]
  (if (length(listed) == nrow(run$fleets)) usable_rates(listed)) %||%
    ss3_mean_rates(run, run$settings$forecast_years)
}

# The rates of the forecast's last years, where they keep exactly the same proportions. Proportions
# that only creep to rest come from an allocation of the catch. Bycatch fleets may have a fixed F,
# so they do not count.
ss3_steady_rates <- function(run) {
  if (length(run$forecast) == 0) return(NULL)
  rates <- ss3_rates(run, rev(run$forecast))
  directed <- rates[, !run$fleets$bycatch, drop = FALSE]
  like_last <- function(tolerance) {
    sum(cumprod(apply(directed, 1, same_shares, directed[1, ], tolerance)))
  }
  if (like_last(2e-5) > 1 && like_last(2e-5) == like_last(2e-4)) usable_rates(rates[1, ])
}

# The yield curve of SPR/YPR_Profile is drawn at the benchmark's relative F. Where fishing is
# slight, each fleet's catch is its F times the catch that a unit of its F would take.
ss3_profile_rates <- function(run, model) {
  table <- ss3_table(run, "SPR/YPR_Profile", c("fmult", "spr"), rows = "^\\s*\\d")
  if (is.null(table) || nrow(run$fleets) == 1) return(NULL)
  slight <- which(ss3_column(table, "spr") > 0.999 & ss3_column(table, "fmult") > 0)
  fleet <- sub("^catch:_(\\d+)$|^.*\\((\\d+)\\)(dead)?$", "\\1\\2", colnames(table))
  catch <- usable_rates(ss3_number(table[slight[1], match(run$fleets$id, fleet)]))
  if (is.null(catch)) return(NULL)
  unit <- per_recruit(model, f = 1e-8, by = "fleet",
                      relative_f = data.frame(ss3_fleet_keys(run), f = 1))
  unit <- unit$catch[match(run$fleets$name, unit$fleet)]
  usable_rates(proportions(ifelse(catch > 0, catch / unit, 0)))
}

ss3_last_rates <- function(run) {
  rates <- ss3_rates(run)
  fished <- which(rowSums(rates) > 0)
  if (length(fished) == 0) return(NULL)
  if (ncol(rates) > 1) {
    inform(c("The report gives no relative F for reference points, so that of
              {run$past[max(fished)]} is used.",
             i = "If the run computed them, put {.file Forecast-report.sso} beside the report."))
  }
  rates[max(fished), ]
}

# SS3 can hold a bycatch fleet's F constant while it scales the others, and the report does not say
# which it did. `are_rates` tells the rates at MSY from mere proportions.
ss3_with_bycatch <- function(run, model, table, are_rates) {
  bycatch <- run$fleets$bycatch
  if (!any(bycatch) || !any(table$f[!bycatch] > 0)) return(table)
  if (are_rates) {
    bycatch <- bycatch & table$f > 0
    fixed <- if (any(bycatch)) {
      ss3_fixed_by_benchmarks(run, model, table, bycatch) %||%
        ss3_fixed_by_forecast(run, table$f, bycatch)
    }
    doubtful <- bycatch & is.null(fixed)
  } else {
    # The proportions leave out a fixed fleet, which has its F in the forecast.
    ahead <- colSums(ss3_rates(run, utils::tail(run$forecast, 1)), na.rm = TRUE)
    fixed <- bycatch & table$f <= 1e-6 & ahead > 0
    table$f[fixed] <- ahead[fixed]
    doubtful <- bycatch & !fixed
  }
  if (any(doubtful)) {
    warn(c("The report does not show whether SS3 held the F of bycatch {cli::qty(sum(doubtful))}
            fleet{?s} {.val {table$fleet[doubtful]}} fixed. Here it scales with the others'.",
           i = "To hold it fixed, give the model's {.field relative_f} that F and a column
                {.field fixed}; see {.code ?operating_model}."))
  }
  if (any(fixed)) table$fixed <- fixed
  table
}

# The choice of fixed fleets that gives the report's catch at its other targets; NULL unless one
# choice is clearly the best. Catch is taken per unit of spawning output, which needs no curve.
ss3_fixed_by_benchmarks <- function(run, model, table, bycatch) {
  if (sum(bycatch) > 6) return(NULL)
  output <- run$derived[c("ssb_btgt", "ssb_spr")]
  reported <- run$derived[c("dead_catch_btgt", "dead_catch_spr")] / output
  spr <- run$derived[c("spr_btgt", "spr_spr")]
  # The SPR target is not printed, but follows from its spawning output.
  if (!isTRUE(spr[1] > 0) && isTRUE(output[2] > 0)) {
    spr[2] <- output[2] / curve_recruits(model, output[2]) /
      per_recruit(model, f = 0, relative_f = table)$spawning_biomass
  }
  target <- which(spr > 0 & spr < 1 & reported > 0)[1]
  if (is.na(target)) return(NULL)
  choices <- as.matrix(expand.grid(lapply(bycatch, function(is) unique(c(FALSE, is)))))
  errors <- apply(choices, 1, function(fixed) {
    point <- ss3_equilibrium(model, spr[[target]], data.frame(table, fixed = unname(fixed)))
    ss3_error(point$catch / point$spawning_biomass, reported[[target]])
  })
  best <- sort(errors)[1:2]
  if (best[1] < 0.02 && best[2] > 3 * best[1] + 1e-4) unname(choices[which.min(errors), ])
}

# A fixed fleet keeps the benchmark's F in a forecast year in which the directed fleets do not.
ss3_fixed_by_forecast <- function(run, f, bycatch) {
  kept <- abs(t(ss3_rates(run, run$forecast)) - f) <= 1e-4 * f
  telling <- which(colSums(!kept[!run$fleets$bycatch, , drop = FALSE]) > 0)
  if (length(telling) > 0) bycatch & rowSums(kept[, telling, drop = FALSE], na.rm = TRUE) > 0
}
