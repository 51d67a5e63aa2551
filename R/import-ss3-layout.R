# The years, ages, sexes, areas and fleets of an SS3 run, the refusal of runs that a model cannot
# hold, and the reading of the report's tables as series and schedules in that layout.

# The report with its layout and the tables that several steps share.
ss3_assessment <- function(report) {
  series <- ss3_table(report, "TIME_SERIES", c("area", "yr", "era", "seas", "spawnbio"))
  numbers <- ss3_table(report, "NUMBERS_AT_AGE(\\s|$)",
                       c("area", "sex", "morph", "yr", "beg/mid", "era"), rows = " B ")
  report$parameters <- ss3_labelled(report, "PARAMETERS", "^\\s*\\d+ +(SR_|Herm|MoveParm)")
  check_ss3_structure(report, series, numbers)
  check_ss3_whole(report)
  if (is.null(series)) ss3_lacks(report, "the table TIME_SERIES")
  if (is.null(numbers)) ss3_lacks(report, "the table NUMBERS_AT_AGE")
  run <- c(report, ss3_years(report, series))
  run$series <- series
  run$sexes <- if (any(numbers[, "sex"] == "2")) sexes else "combined"
  areas <- length(unique(series[, "area"]))
  run$areas <- if (areas == 1) "all" else paste0("area_", seq_len(areas))
  run$morphs <- numbers[match(seq_along(run$sexes), numbers[, "sex"]), "morph"]
  run$duration <- c(ss3_number(ss3_setting(report, "Season_Durations")), 1)[1]
  run$pope <- any(startsWith(colnames(series), "hrate:_"))
  run$empirical <- identical(ss3_setting(report, "Empirical_wt_at_age")[1], "1") ||
    length(ss3_find(report, "MEAN_BODY_WT.*wtatage")) > 0
  run <- c(run, ss3_numbers_at_age(run, numbers))
  run$fleets <- ss3_fleet_list(run)
  run$at_age <- ss3_table(report, "AGE_SELEX", c("factor", "fleet", "yr", "sex"), sprintf(
    "^(Fecund|(Asel2|bodywt|Aret|Amort) +(%s)|F +\\d+ +%d) ", paste(run$fleets$id, collapse = "|"),
    run$benchmark
  ))
  if (is.null(run$at_age)) ss3_lacks(report, "the rows Asel2, bodywt and Fecund of AGE_SELEX")
  if (!is.null(ss3_factor(run$at_age, "Fecund", sex = 2))) {
    ss3_refuse(report, "males in its spawning output", "AGE_SELEX")
  }
  run$end_biology <- ss3_table(report, "Biology_at_age", c("sex", "age", "m", "len_mid", "sd_mid"))
  run
}

ss3_refuse <- function(report, feature, table,
                       remedy = "Build the model from tables with {.fn operating_model}.") {
  abort(c("Cannot import {.file {report$file}}: its table {table} shows {feature}.",
          i = "A model has one season a year, one growth pattern for each sex, and females as its
               only spawners.", i = remedy))
}

check_ss3_structure <- function(report, series, numbers) {
  count <- function(table, column) {
    if (column %in% colnames(table)) length(unique(stats::na.omit(table[, column]))) else 1
  }
  morphs <- count(numbers, "bio_pattern") * count(numbers, "platoon") * count(numbers, "sex")
  counts <- c(seasons = count(series, "seas"), "growth patterns (morphs)" =
                count(numbers, "bio_pattern"), "platoons (growth morphs)" =
                count(numbers, "platoon"), "settlement times" = count(numbers, "morph") %/% morphs)
  several <- counts[counts > 1]
  if (length(several) > 0) {
    ss3_refuse(report, paste(several, names(several), collapse = " and "),
               if (identical(names(several), "seasons")) "TIME_SERIES" else "NUMBERS_AT_AGE",
               "Run Stock Synthesis again with one of each, or build an annual model from tables
                with {.fn operating_model}.")
  }
  labels <- names(report$parameters)
  if (any(startsWith(as.character(labels), "Herm"))) {
    ss3_refuse(report, "fish that change sex (hermaphroditism)", "PARAMETERS")
  }
  if (any(grepl("^MoveParm.*_(BLK|DEV|ENV|Trend)", labels, ignore.case = TRUE))) {
    ss3_refuse(report, "movement that varies by year, of which it prints only the last year",
               "PARAMETERS")
  }
}

# The model's tables hold the benchmark's inputs, the unfished state's, and each year's. SS3 keeps
# the first two three and two years before the history.
ss3_years <- function(report, series) {
  year <- ss3_column(series, "yr")
  past <- sort(unique(year[series[, "era"] %in% "TIME"]))
  if (length(past) == 0 || any(diff(past) != 1)) ss3_lacks(report, "years of TIME_SERIES")
  # A run without a forecast may list years that have no values.
  ahead <- year[which(series[, "era"] == "FORE" & ss3_column(series, "spawnbio") > 0)]
  forecast <- max(past) + seq_len(sum(unique(ahead) > max(past), na.rm = TRUE))
  check_ss3_count(length(past) + length(forecast), "years", report$file)
  list(past = past, forecast = forecast, benchmark = past[1] - 3, virgin = past[1] - 2,
       years = c(past[1] - 3:2, past, forecast))
}

# `numbers` by age, sex, area and year, from the unfished year on. Where fish settle after age 0,
# the ages start there.
ss3_numbers_at_age <- function(run, table) {
  years <- c(run$past[1] - 2:1, run$past, run$forecast)
  check_ss3_count(ncol(table), "ages", run$file)
  check_ss3_count(prod(length(run$sexes), length(run$areas), length(years), ncol(table)),
                  "cells in one table", run$file)
  wanted <- key_grid(list(sex = seq_along(run$sexes), area = seq_along(run$areas), yr = years))
  rows <- match(do.call(paste, wanted), paste(table[, "sex"], table[, "area"], table[, "yr"]))
  values <- ss3_values(table[rows, , drop = FALSE])
  unfished <- rowSums(values[, wanted$yr == years[1], drop = FALSE])
  if (!all(is.finite(values[, wanted$yr <= max(run$past)])) || !any(unfished > 0)) {
    abort(c("{.file {run$file}} has missing or impossible values in the table NUMBERS_AT_AGE.",
            i = "Check that the run finished and converged, and run Stock Synthesis again."))
  }
  ages <- which(cumsum(unfished) > 0) - 1
  list(ages = ages, numbers = array(values[ages + 1, ], dimnames = list(NULL, NULL, NULL, years),
                                    lengths(list(ages, run$sexes, run$areas, years))))
}

# The fleets that fish: their numbers in the report, names, areas and whether they are bycatch.
ss3_fleet_list <- function(run) {
  columns <- grep("^dead\\(b\\):_", colnames(run$series), value = TRUE)
  id <- sort(ss3_number(sub(".*_", "", columns)))
  if (length(id) == 0) ss3_lacks(run, "the columns dead(B) of TIME_SERIES")
  check_ss3_count(length(id), "fleets", run$file)
  # The table of fleets will have this many rows.
  check_ss3_count(length(id) * as.double(length(run$numbers)), "cells in one table", run$file)
  table <- ss3_table(run, "DEFINITIONS", c("fleet_type", "area"), notes = 400)
  listed <- function(column, label) {
    if (column %in% colnames(table)) table[, column] else ss3_setting(run, label)
  }
  # Early versions of 3.30 open each fleet's row with its type, and have no header.
  unheaded <- grep("^ *\\d .*# Fleet:_\\d", utils::head(run$lines, 1000), value = TRUE)
  type <- listed("fleet_type", "fleet_type:") %||% substr(trimws(unheaded), 1, 1)
  if ("4" %in% type) ss3_refuse(run, "a predator fleet", "DEFINITIONS")
  name <- as.character(listed("fleet_name", "fleet_names"))[id]
  name[is.na(name)] <- paste0("fleet_", id[is.na(name)])
  # A fleet fishes one area, so its catch shows the area where the definitions do not.
  area <- ss3_number(as.character(listed("area", "fleet_area"))[id])
  for (index in which(!area %in% seq_along(run$areas))) {
    catch <- ss3_column(run$series, paste0("dead(b):_", id[index]))
    area[index] <- ss3_column(run$series, "area")[which.max(replace(catch, is.na(catch), 0))]
  }
  vctrs::data_frame(id = id, name = make.unique(name, "_"), area = area,
                    bycatch = as.character(type)[id] %in% "2")
}

# A fleet's column of TIME_SERIES, as a matrix of `years` by fleet.
ss3_fleet_series <- function(run, quantity, years = run$past) {
  if (quantity == "f" && run$pope) quantity <- "hrate"
  columns <- match(paste0(quantity, ":_", run$fleets$id), colnames(run$series))
  if (anyNA(columns)) ss3_lacks(run, sprintf("the columns %s of TIME_SERIES", quantity))
  rows <- match(outer(years, run$fleets$area, paste),
                paste(run$series[, "yr"], run$series[, "area"]))
  values <- ss3_number(run$series[cbind(rows, rep(columns, each = length(years)))])
  matrix(values, length(years), nrow(run$fleets))
}

# A column of TIME_SERIES, summed over areas.
ss3_total <- function(run, column, years) {
  values <- ss3_column(run$series, column)
  year <- ss3_column(run$series, "yr")
  vapply(years, function(each) sum(values[year %in% each], na.rm = TRUE), 0)
}

ss3_spawning_output <- function(run, years) ss3_total(run, "spawnbio", years)

ss3_factor <- function(table, factor, fleet = NULL, sex = NULL) {
  keep <- table[, "factor"] == factor
  if (!is.null(fleet)) keep <- keep & table[, "fleet"] == fleet
  if (!is.null(sex)) keep <- keep & table[, "sex"] == sex
  ss3_rows(table, keep)
}

# From `values` with a column for each of the years `given`, a column for each of the model's years.
# A row holds until the next. The benchmark's row serves only the benchmark, which takes the last
# past year's where it has none. The unfished state has the first year's.
ss3_in_force <- function(run, values, given) {
  usable <- is.finite(colSums(values))
  own <- which(usable & given >= run$past[1])
  if (length(own) == 0) return(NULL)
  own <- own[order(given[own])]
  wanted <- c(max(run$past), run$years[-1])
  columns <- own[pmax(1, findInterval(wanted, given[own]))]
  columns[1] <- c(which(usable & given == run$benchmark & colSums(values) > 0), columns[1])[1]
  values[, columns, drop = FALSE]
}

# A table's rows as values by age (or length), sex and year of the model; NULL if a sex has none.
# With `positive`, a row of zeros is one that SS3 did not fill.
ss3_schedule <- function(run, table, headings = run$ages, positive = FALSE) {
  if (is.null(table)) return(NULL)
  values <- ss3_values(table, headings)
  if (positive) values[, which(colSums(values) == 0)] <- NA
  sex <- if ("sex" %in% colnames(table)) table[, "sex"] else match(table[, "morph"], run$morphs)
  year <- ss3_column(table, "yr")
  by_sex <- lapply(seq_along(run$sexes), function(each) {
    ss3_in_force(run, values[, sex %in% each, drop = FALSE], year[sex %in% each])
  })
  if (any(lengths(by_sex) == 0)) return(NULL)
  aperm(array(unlist(by_sex), c(nrow(values), length(run$years), length(by_sex))), c(1, 3, 2))
}

# A long table of arrays by age, sex and year, with only the years in which something changes.
ss3_long <- function(run, arrays) {
  stacked <- do.call(rbind, lapply(arrays, matrix, ncol = length(run$years)))
  later <- stacked[, -1, drop = FALSE] != stacked[, -ncol(stacked), drop = FALSE]
  changes <- c(TRUE, colSums(later) > 0)
  keys <- key_grid(list(age = run$ages, sex = run$sexes, year = run$years[changes]))
  columns <- lapply(arrays, function(values) as.vector(values[, , changes]))
  vctrs::new_data_frame(c(rev(keys), columns))
}
