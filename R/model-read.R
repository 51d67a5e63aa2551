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
    tables[intersect(argument_tables, names(tables))],
    settings[intersect(argument_settings, names(settings))],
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
  known <- readable & keys %in% model_table_names
  for (index in which(!known)) {
    doubt_table(labels[index], setdiff(model_table_names, keys[known]), path,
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
  numeric <- c("year", "age", "length", "maturity", "natural_mortality", names(fleet_value_limits),
               "fecundity", "rate", "numbers", "unfished", "share", "recruits", "multiplier", "f",
               "catch", "adults", "increment")
  table <- without_plus_sign(table)
  columns <- lapply(names(table$columns), function(name) {
    if (name == "fixed") return(flag_column(table, name))
    if (name %in% numeric) number_column(table, name) else text_column(table, name)
  })
  vctrs::new_data_frame(stats::setNames(columns, names(table$columns)), n = length(table$rows))
}

flag_column <- function(table, name) {
  cells <- table$columns[[name]]
  flags <- rep(c(TRUE, FALSE), each = 5)[
    match(tolower(cells), c("true", "t", "yes", "y", "1", "false", "f", "no", "n", "0"))
  ]
  unknown <- cells[is.na(flags) & !cells %in% c(NA, "NA")]
  if (length(unknown) > 0) {
    refuse_cell(table, name, unknown[1], c(i = "Write TRUE or FALSE, yes or no, or 1 or 0."))
  }
  flags
}
