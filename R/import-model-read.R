# Reading a model from its files.

#' @rdname write_model
#' @param decimal_mark,encoding The decimal mark and the code page, for files that leave them in
#'   doubt. See [read_series()].
#' @export
read_model <- function(path, decimal_mark = NULL, encoding = NULL) {
  places <- find_model_tables(check_string(path))
  read <- function(name) {
    table <- read_text_table(places[[name]]$file, places[[name]]$sheet, decimal_mark, encoding,
                             expected = "^(setting|age|fleet|area|from|year|multiplier|numbers)$")
    table <- with_header_keys(table)
    table$model <- TRUE
    table$columns[is_note_header(names(table$columns))] <- NULL
    without_errors(table, strict = TRUE)
  }
  check_tables_present("settings", places, path)
  settings <- read_settings(read("settings"))
  listed <- unlist(strsplit(settings[["tables"]] %||% "", "[ ,;]+"))
  check_tables_present(c("biology", "fleets", listed), places, path)
  tables <- lapply(rlang::set_names(setdiff(names(places), "settings")), function(name) {
    model_columns(read(name))
  })
  tables <- with_one_spelling(tables)
  if (!is.null(settings[["main_fleet"]])) {
    settings$main_fleet <- spelt_as(settings$main_fleet, tables$fleets[["fleet"]])
  }
  arguments <- c(
    tables[intersect(arguments_with("stored", "table"), names(tables))],
    settings[intersect(arguments_with("stored", names(setting_types())), names(settings))],
    list(recruitment = stored_recruitment(settings, tables),
         growth = stored_growth(settings, tables),
         length_weight = settings_together(settings, a = "length_weight_a", b = "length_weight_b"),
         units = stored_units(settings))
  )
  model <- do.call(operating_model, Filter(Negate(is.null), arguments))
  warn_of_unused_columns(tables, model_as_tables(model))
  # Format 2 only adds tables and settings, so format 1 takes their defaults. Of those, only the
  # lag changes what a model does.
  if (settings$format_version == 1 && is.null(settings[["lag"]])) note_corrected_lag(model)
  model
}

# Areas and fleets are spelt as in their own tables, whatever their case and spacing elsewhere.
with_one_spelling <- function(tables) {
  areas <- tables[["areas"]][["area"]]
  known <- list(area = areas, from = areas, to = areas, fleet = tables$fleets[["fleet"]])
  known <- lapply(Filter(length, known), one_spelling, key = caseless_key)
  lapply(tables, function(table) {
    for (key in intersect(names(known), names(table))) {
      table[[key]] <- spelt_as(table[[key]], known[[key]])
    }
    table
  })
}

spelt_as <- function(labels, known) {
  spelt <- known[match(caseless_key(labels), caseless_key(known))]
  replace(labels, !is.na(spelt), spelt[!is.na(spelt)])
}

is_note_header <- function(keys) grepl("^(notes?|comments?|sources?)$", keys)

# A header such as "Size limit (cm)" must not leave its default in force in silence.
warn_of_unused_columns <- function(given, used) {
  for (name in names(given)) {
    unused <- setdiff(names(given[[name]]), names(used[[name]]))
    if (length(unused) > 0) {
      warn(c("The table {.val {name}} has {.field {unused}}, which the model does not use.",
             i = "See {.code ?operating_model} for the columns. Call any other {.field note}."))
    }
  }
}

# The file and sheet of each table that is there.
find_model_tables <- function(path) {
  if (dir.exists(path)) {
    files <- list.files(path, "^[^~]")
    labels <- sub("\\.(csv|tsv|txt|xlsx?)$", "", files, ignore.case = TRUE)
    readable <- labels != files
    places <- lapply(file.path(path, files), function(file) list(file = file))
  } else {
    if (!file.exists(path)) abort("{.arg path} {.file {path}} does not exist. Check the path.")
    if (!is_workbook(check_file(path))) {
      abort("{.arg path} must be a model's folder or workbook, and {.file {path}} is neither.")
    }
    labels <- workbook_sheets(path.expand(path))
    readable <- TRUE
    places <- lapply(labels, function(sheet) list(file = path, sheet = sheet))
  }
  keys <- header_key(labels)
  known <- readable & keys %in% model_table_names()
  for (index in which(!known)) {
    doubt_table(labels[index], setdiff(model_table_names(), keys[known]), path,
                rep_len(readable, length(keys))[index])
  }
  twice <- keys[known & duplicated(keys)]
  if (length(twice) > 0) abort("{.file {path}} has the table {.val {twice[1]}} twice. Keep one.")
  stats::setNames(places[known], keys[known])
}

# A sheet or file that is not read, though its name is close to a table that the model lacks.
doubt_table <- function(label, absent, path, readable) {
  key <- squeezed_key(label)
  wanted <- squeezed_key(absent)
  meant <- absent[readable & utils::adist(key, wanted) <= 2]
  if (length(meant) > 0) {
    abort("{.file {path}} has a table {.val {label}}, which looks like {.val {meant[1]}}. Rename it
           or remove it.")
  }
  within <- function(part, whole) nchar(part) > 3 && grepl(part, whole, fixed = TRUE)
  related <- absent[vapply(wanted, function(name) {
    within(sub("s$", "", name), key) || within(key, name)
  }, NA)]
  if (length(related) > 0) {
    warn(c("{.val {label}} in {.file {path}} was not read.",
           i = "If it is the table {.val {related[1]}}, save it under that name as a sheet or a CSV
                file."))
  }
}

check_tables_present <- function(needed, places, path) {
  absent <- setdiff(needed, names(places))[1]
  if (is.na(absent)) return(invisible())
  optional <- !absent %in% c("settings", "biology", "fleets")
  abort(c("{.file {path}} lacks the table {.val {absent}}.",
          i = if (optional) "To do without it, take it out of the setting {.field tables}." else
            "See {.code ?write_model} for the tables of a model."))
}

# Columns that a model reads as numbers must be numbers; the rest are labels or notes.
model_columns <- function(table) {
  declared <- function(type) unlist(lapply(model_arguments(), `[[`, type))
  numeric <- c("year", "age", declared("numbers"))
  flags <- declared("flags")
  table <- without_plus_sign(table)
  columns <- lapply(names(table$columns), function(name) {
    if (name %in% flags) return(flag_column(table, name))
    if (name %in% numeric) number_column(table, name) else text_column(table, name)
  })
  vctrs::new_data_frame(stats::setNames(columns, names(table$columns)), n = length(table$rows))
}

# The table of settings in a model's files, and the recruitment and growth that it describes.

recruitment_settings <- c("r0", "steepness", "mean", "sigma", "rho", "ssb0", "lag", "female_share",
                          "share_sigma", "share_rho")

# The names of the settings of each type: arguments of operating_model(), and those of its parts.
setting_types <- function() {
  own <- function(type) arguments_with("stored", type)
  list(text = c("tables", "biomass_unit", "numbers_unit", "spawning_unit", own("text")),
       choice = c(own("choice"), "recruitment", "growth"),
       flag = c(own("flag"), "regime_random_start"),
       number = c("format_version", own("number"), "length_weight_a", "length_weight_b",
                  recruitment_settings, "regime_shortest", "regime_longest",
                  paste0("growth_", c("multiplier", "over", "sigma", "rho", "adult_age"))))
}

read_settings <- function(table) {
  types <- setting_types()
  data <- check_table(model_columns(table), c("setting", "value"), name = "settings")
  data$setting <- header_key(check_labels(data, "setting", "settings"))
  check_unique(data, "setting", "settings")
  # The values are all written as text, so a minus sign has been guarded like a formula's.
  if (table$delimiter != "") table$columns$value <- unescape_formulas(table$columns$value)
  numbers <- table$columns$value[data$setting %in% types$number]
  table$shown_mark <- shown_decimal_mark(as.list(numbers))
  value_in <- function(row) {
    name <- data$setting[row]
    text <- data$value[row]
    cell <- slice_table(table, row)
    if (name %in% types$number) return(number_column(cell, "value"))
    if (name %in% types$flag) return(flag_column(cell, "value"))
    if (name %in% types$choice) header_key(text) else text
  }
  rows <- which(!is.na(data$value))
  settings <- stats::setNames(lapply(rows, value_in), data$setting[rows])
  check_settings_given(settings, "format_version", "A stored model")
  check_count(settings$format_version, "format_version")
  check_format(settings, model_file_format, "model")
  check_labels(data, "setting", "settings", unlist(types, use.names = FALSE))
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
                                   "share", unique_by = NULL)
  }
  duration <- settings_together(settings, "regime_shortest", "regime_longest")
  regimes <- Filter(Negate(is.null), list(duration = duration,
                                          random_start = settings$regime_random_start))
  if (!is.null(tables$regimes) || length(regimes) > 0) {
    check_settings_given(tables, "regimes", "A setting for regimes")
    regimes$multipliers <- check_table(tables$regimes, "multiplier", name = "regimes")$multiplier
    arguments$regimes <- do.call(recruitment_regimes, regimes)
  }
  make_stored_part(settings[["recruitment"]] %||% "beverton_holt",
                   lapply(recruitment_kinds, `[[`, "maker"), "recruitment", arguments)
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
