# Mortality, weight, fecundity and movement, from an SS3 report.
# Schedules are arrays by age, sex and year of the model.

ss3_natural_mortality <- function(run) {
  by_year <- ss3_table(run, "Natural_Mortality", c("sex", "yr", "0"), rows = "^(?!.* M )")
  mortality <- ss3_schedule(run, by_year, positive = TRUE)
  if (!is.null(mortality)) return(mortality * run$duration)
  last <- ss3_end_biology(run, "m") %||%
    ss3_mortality_table(run, "Natural_Mortality(?!_Bmark)") %||%
    ss3_lacks(run, "the table Natural_Mortality")
  mortality <- array(last * run$duration, c(dim(last), length(run$years)))
  varying <- ss3_unfished_mortality(run, mortality)
  mortality <- varying %||% mortality
  benchmark <- ss3_mortality_table(run, "Natural_Mortality_Bmark")
  if (!is.null(varying) && sum(benchmark) > 0) mortality[, , 1] <- benchmark * run$duration
  mortality
}

ss3_mortality_table <- function(run, keyword) {
  table <- ss3_table(run, keyword, c("sex", "0"), notes = 2)
  if (is.null(table)) return(NULL)
  values <- ss3_values(table[match(seq_along(run$sexes), table[, "sex"]), , drop = FALSE], run$ages)
  if (!anyNA(values)) values
}

# Older reports print M for the last year alone. Where it varies, it shows as the total mortality of
# the stock that is never fished. That table is wrong in forecast years and for the two oldest ages,
# which keep their last year's ratio to the age before. NULL where M is constant.
ss3_unfished_mortality <- function(run, last) {
  table <- ss3_table(run, "Z_AT_AGE_Annual_\\d +No_fish", c("sex", "yr", "0"))
  sound <- seq_len(length(run$ages) - 2)
  if (is.null(table) || length(sound) == 0) return(NULL)
  total <- ss3_schedule(run, ss3_rows(table, table[, "yr"] %in% run$past), run$ages[sound])
  if (is.null(total)) return(NULL)
  ratio <- total / last[sound, , , drop = FALSE]
  if (!any(abs(ratio - 1) >= 1e-4, na.rm = TRUE)) return(NULL)
  last * ratio[pmin(seq_along(run$ages), max(sound)), , , drop = FALSE]
}

# A column of the last year's biology, by age and sex.
ss3_end_biology <- function(run, column) {
  table <- run$end_biology
  if (!column %in% colnames(table)) return(NULL)
  rows <- match(outer(run$ages, seq_along(run$sexes), paste), paste(table[, "age"], table[, "sex"]))
  if (!anyNA(rows)) matrix(ss3_column(table, column)[rows], length(run$ages))
}

ss3_stock_weight <- function(run) {
  table <- ss3_table(run, "MEAN_BODY_WT\\(begin", c("morph", "yr", "0"))
  ss3_schedule(run, table, positive = TRUE) %||% ss3_weight_from_biomass(run) %||%
    ss3_lacks(run, "the table MEAN_BODY_WT(Begin) or BIOMASS_AT_AGE")
}

ss3_weight_from_biomass <- function(run) {
  table <- ss3_table(run, "BIOMASS_AT_AGE", c("area", "sex", "yr", "beg/mid"), rows = " B ")
  if (is.null(table)) return(NULL)
  years <- c(run$past, run$forecast)
  biomass <- rowsum(t(ss3_values(table, run$ages)), paste(table[, "sex"], table[, "yr"]))
  biomass <- t(biomass[match(outer(seq_along(run$sexes), years, paste), rownames(biomass)), ,
                       drop = FALSE])
  numbers <- rowSums(aperm(run$numbers[, , , -(1:2), drop = FALSE], c(1, 2, 4, 3)), dims = 3)
  weight <- ss3_in_force(run, matrix(biomass / as.vector(numbers), ncol = length(years)), years)
  if (!is.null(weight)) array(weight, c(dim(numbers)[1:2], length(run$years)))
}

# The spawning output of a female, by age and year.
ss3_fecundity <- function(run) {
  table <- ss3_factor(run$at_age, "Fecund") %||% ss3_lacks(run, "the rows Fecund of AGE_SELEX")
  values <- ss3_values(table, run$ages)
  year <- ss3_column(table, "yr")
  ahead <- year %in% run$forecast
  blank <- ahead & colSums(values) %in% 0
  values[, blank] <- NA
  listed <- if (any(blank) || (run$empirical && sum(ahead) == 1)) ss3_listed_fecundity(run)
  if (!is.null(listed)) {
    values[, ahead] <- listed[, match(year[ahead], run$years)]
  } else if (any(blank)) {
    warn(c("The report has no fecundity from {min(year[blank])} on, so an earlier year's is carried
            forward.", i = "That can differ much from the forecast's. Put {.file wtatage.ss_new}
                            beside the report."))
  }
  ss3_in_force(run, values, year) %||% ss3_lacks(run, "the rows Fecund of AGE_SELEX")
}

# With empirical weights, some versions print the last past fecundity for the first forecast year,
# and zeros after it. The right values are fleet -2 of the file of weights, where a negative year
# holds from then on.
ss3_listed_fecundity <- function(run) {
  lines <- ss3_lines_beside(run, c("wtatage.ss_new", "wtatage.ss"))
  lines <- grep("^\\s*(?!-9999)-?\\d+\\s+-?\\d+\\s+1(\\s+\\d+){2}\\s+-2\\s", lines, value = TRUE,
                perl = TRUE)
  if (length(lines) == 0) return(NULL)
  table <- ss3_cells(lines, c("yr", "seas", "sex", "pattern", "birth", "fleet", 0:max(run$ages)),
                     run$file)
  ss3_in_force(run, ss3_values(table, run$ages), abs(ss3_column(table, "yr")))
}

# When in the year fish spawn, and the multiplier on fecundity. SS3 can multiply the output of a
# one-sex model by a female share, and older reports do not print the time. Both show in the
# unfished output, sum(N fecundity exp(-M time)).
ss3_spawning <- function(run, fecundity, mortality) {
  females <- rowSums(run$numbers[, 1, , 1, drop = FALSE]) * (run$ages > 0)
  reported <- ss3_spawning_output(run, run$virgin)
  ratio <- function(time) reported / sum(females * fecundity[, 2] * exp(-mortality[, 1, 2] * time))
  time <- ss3_number(c(ss3_setting(run, "Spawn_timing_in_season")[1],
                       ss3_setting(run, "spawntiming as frac. of year")[1]))[1]
  if (is.na(time)) time <- (ss3_number(ss3_setting(run, "Spawn_month"))[1] - 1) / 12
  if (is.na(time)) {
    later <- isTRUE(ratio(0) < 1 - 1e-4 && ratio(1) > 1)
    time <- if (later) stats::uniroot(function(at) ratio(at) - 1, 0:1, tol = 1e-9)$root else 0
  }
  halved <- length(run$sexes) == 1 && isTRUE(ratio(time) < 0.9)
  list(time = time, female_share = if (halved) round(ratio(time), 4) else 1)
}

# Spawning output is a weight if it is the mature biomass. With empirical weights SS3 does not know
# that biomass, so the fecundity of old fish is compared with their weight.
ss3_output_is_weight <- function(run) {
  if (!run$empirical && all(c("spawnbio", "mature_bio") %in% colnames(run$recruits))) {
    ratio <- ss3_column(run$recruits, "spawnbio") / ss3_column(run$recruits, "mature_bio")
    if (any(is.finite(ratio))) {
      usual <- stats::median(ratio[is.finite(ratio)])
      return(any(abs(usual / c(1, run$spawning$female_share) - 1) < 0.05))
    }
  }
  older <- run$ages >= max(run$ages) / 2
  isTRUE(abs(log(stats::median(run$fecundity[older, 2] / run$weight[older, 1, 2]))) < log(2.5))
}

# SS3 moves both sexes alike, at the rate of the age reached.
ss3_movement <- function(run) {
  if (length(run$areas) == 1) return(NULL)
  table <- ss3_table(run, "MOVEMENT", c("source_area", "dest_area", "0"), rows = "^\\s*\\d")
  if (is.null(table) && length(ss3_find(run, "MOVEMENT")) == 0 &&
        any(grepl("^MoveParm", names(run$parameters)))) {
    ss3_lacks(run, "the table MOVEMENT")
  }
  table <- if (!is.null(table)) ss3_rows(table, table[, "source_area"] != table[, "dest_area"])
  if (is.null(table)) return(NULL)
  area <- function(column) rep(run$areas[ss3_column(table, column)], each = length(run$ages))
  rate <- ss3_values(table, run$ages)
  rate[1, ] <- 0
  data.frame(from = area("source_area"), to = area("dest_area"), age = run$ages,
             rate = as.vector(rate))
}
