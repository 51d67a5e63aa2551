# The table of settings in a model's files, and the recruitment and growth that it describes.

recruitment_settings <- c("r0", "steepness", "mean", "sigma", "rho", "ssb0", "lag", "female_share")

# Settings that are arguments of operating_model() as they stand.
argument_settings <- c("timing", "plus_group", "spawning_time", "combined_sexes", "unfished_year",
                       "benchmark_year", "main_fleet")

setting_types <- list(
  text = c("tables", "biomass_unit", "numbers_unit", "spawning_unit", "main_fleet"),
  choice = c("timing", "recruitment", "growth"),
  flag = c("plus_group", "combined_sexes", "regime_random_start"),
  number = c("format_version", "spawning_time", "unfished_year", "benchmark_year",
             "length_weight_a", "length_weight_b", recruitment_settings, "regime_shortest",
             "regime_longest",
             paste0("growth_", c("multiplier", "over", "sigma", "rho", "adult_age")))
)

read_settings <- function(table) {
  data <- check_table(model_columns(table), c("setting", "value"), name = "settings")
  data$setting <- header_key(check_labels(data, "setting", "settings"))
  check_unique(data, "setting", "settings")
  numbers <- table$columns$value[data$setting %in% setting_types$number]
  table$shown_mark <- shown_decimal_mark(as.list(numbers))
  value_in <- function(row) {
    name <- data$setting[row]
    text <- data$value[row]
    cell <- slice_table(table, row)
    if (name %in% setting_types$number) return(number_column(cell, "value"))
    if (name %in% setting_types$flag) return(flag_column(cell, "value"))
    if (name %in% setting_types$choice) header_key(text) else text
  }
  rows <- which(!is.na(data$value))
  settings <- stats::setNames(lapply(rows, value_in), data$setting[rows])
  check_settings_given(settings, "format_version", "A stored model")
  check_count(settings$format_version, "format_version")
  check_format(settings, model_file_format, "model")
  check_labels(data, "setting", "settings", unlist(setting_types, use.names = FALSE))
  warn_of_unused_columns(list(settings = data), list(settings = data[c("setting", "value")]))
  settings
}

# Settings that must be given together, as a vector; NULL if none is. `...` are their names.
settings_together <- function(settings, ...) {
  needed <- c(...)
  given <- intersect(needed, names(settings))
  check_settings_given(settings, needed, paste("The setting", given[1]), length(given) > 0)
  unlist(lapply(needed, function(name) settings[[name]]))
}

stored_units <- function(settings) {
  settings_together(settings, biomass = "biomass_unit", numbers = "numbers_unit",
                    spawning = if (!is.null(settings[["spawning_unit"]])) "spawning_unit")
}

check_settings_given <- function(settings, needed, user, applies = TRUE) {
  absent <- setdiff(needed, names(settings))
  if (applies && length(absent) > 0) {
    abort("{user} needs {.field {absent[1]}}, which the stored model lacks.")
  }
}

# What is stored for a part must be used by it: a value left unread would be a silent mistake.
make_stored_part <- function(kind, makers, setting, arguments, prefix = "") {
  kind <- check_choice(check_string(kind, setting), names(makers), setting)
  arguments <- Filter(Negate(is.null), arguments)
  unused <- setdiff(names(arguments), names(formals(makers[[kind]])))
  if (length(unused) > 0) {
    unused <- switch(unused[1], data = "recruits", increments = , fleet_increments = unused[1],
                     paste0(prefix, unused[1]))
    abort("The stored model has {.field {unused}}, which {setting} {.val {kind}} does not use.
           Remove it, or change the setting {.field {setting}}.")
  }
  do.call(makers[[kind]], arguments)
}

stored_recruitment <- function(settings, tables) {
  arguments <- settings[intersect(recruitment_settings, names(settings))]
  arguments$data <- tables[["recruits"]]
  if (!is.null(tables$areas)) {
    arguments$share <- keyed_table(tables$areas, "areas", c("area", "share"), c("year", "area"),
                                   "share")
  }
  duration <- settings_together(settings, "regime_shortest", "regime_longest")
  regimes <- Filter(Negate(is.null), list(duration = duration,
                                          random_start = settings$regime_random_start))
  if (!is.null(tables$regimes) || length(regimes) > 0) {
    check_settings_given(tables, "regimes", "A setting for regimes")
    regimes$multipliers <- check_table(tables$regimes, "multiplier", name = "regimes")$multiplier
    arguments$regimes <- do.call(recruitment_regimes, regimes)
  }
  make_stored_part(settings[["recruitment"]] %||% "beverton_holt", recruitment_makers(),
                   "recruitment", arguments)
}

stored_growth <- function(settings, tables) {
  arguments <- settings[startsWith(names(settings), "growth_")]
  names(arguments) <- sub("growth_", "", names(arguments))
  arguments <- c(arguments, tables[intersect(c("increments", "fleet_increments"), names(tables))])
  check_settings_given(settings, "growth", "A value for growth", length(arguments) > 0)
  if (is.null(settings[["growth"]])) return(NULL)
  makers <- list(weight_scenario = weight_scenario, density_growth = density_growth)
  make_stored_part(settings[["growth"]], makers, "growth", arguments, prefix = "growth_")
}
