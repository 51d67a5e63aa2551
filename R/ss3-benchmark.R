# The relative F at which SS3 finds its reference points.

# A table of `fleet`, `f` and `fixed`, or NULL if no fleet has fished.
ss3_relative_f <- function(run) {
  usable <- function(f) if (length(f) > 0 && all(is.finite(f)) && any(f > 0)) f
  printed <- usable(ss3_benchmark_rates(run))
  f <- printed %||% usable(ss3_reported_relative_f(run)) %||% usable(ss3_mean_relative_f(run))
  if (is.null(f)) {
    rates <- ss3_rates(run)
    fished <- which(rowSums(rates) > 0)
    if (length(fished) == 0) return(NULL)
    f <- rates[max(fished), ]
    if (length(f) > 1) {
      inform(c("The report gives no relative F for reference points, so that of
                {run$past[max(fished)]} is used.",
               i = "If the run computed them, put {.file Forecast-report.sso} beside the report."))
    }
  }
  table <- data.frame(ss3_fleet_keys(run), f)
  fixed <- if (!is.null(printed)) ss3_fixed_fleets(run, f)
  if (any(fixed)) table$fixed <- fixed
  table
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

# SS3 can hold a bycatch fleet's F constant while it scales the others. The report does not say
# so, but such a fleet keeps the benchmark's F through the forecast.
ss3_fixed_fleets <- function(run, f) {
  forecast <- t(ss3_rates(run, utils::tail(run$forecast, 1)))
  fixed <- run$fleets$bycatch & f > 0 & rowSums(abs(forecast / f - 1) > 1e-4, na.rm = TRUE) == 0
  fixed & any(f[!fixed] > 0)
}

ss3_reported_relative_f <- function(run) {
  file <- ss3_file_in(dirname(run$file), "Forecast-report.sso")
  lines <- if (!is.null(file)) read_ss3_lines(file)
  title <- grep("^Bmark_relF\\(", lines)
  if (length(title) > 0) ss3_number(ss3_words(lines[title[1] + 1]))[run$fleets$id]
}

# The forecast file opens with four settings and then the benchmark's years: six of them before
# version 3.30, and ten since. The fifth and sixth bound the years over which F is averaged. The
# setting after the years is 2 where the benchmark takes the forecast's relative F instead.
ss3_mean_relative_f <- function(run) {
  file <- ss3_file_in(dirname(run$file), c("forecast.ss_new", "forecast.ss"))
  if (is.null(file)) return(NULL)
  text <- paste(sub("#.*", "", read_ss3_lines(file)), collapse = " ")
  settings <- ss3_number(ss3_words(text))
  listed <- if (length(ss3_find(run, "Catch_units\\(1")) > 0) 6 else 10
  if (!isTRUE(settings[1] > 0 && settings[2] < 5 && settings[5 + listed] %in% 1:2)) return(NULL)
  if (settings[5 + listed] == 2) return(as.vector(ss3_rates(run, utils::tail(run$forecast, 1))))
  years <- settings[9:10]
  years <- ifelse(years == -999, run$past[1], ifelse(years <= 0, max(run$past) + years, years))
  if (all(years %in% run$past)) colMeans(ss3_rates(run, years[1]:years[2]))
}
