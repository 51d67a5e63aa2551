#' Store a model as tables that a colleague can edit
#'
#' `write_model()` writes a folder of CSV files, or one workbook with a sheet for each table.
#' `read_model()` gives back the identical model, or the edited one after the checks of
#' [operating_model()]. It reads files as spreadsheets save them, as [read_series()] does.
#'
#' @section Tables:
#' | Table | Columns | Needed |
#' |---|---|---|
#' | `settings` | `setting`, `value` | always |
#' | `biology`, `fleets` | as in [operating_model()] | always |
#' | `movement`, `initial`, `length_selectivity` | as in [operating_model()] | |
#' | `areas` | `area`, `share` of recruits | for more than one area |
#' | `recruits` | `year`, `recruits` | for [known_recruits()] |
#' | `regimes` | `multiplier` | for [recruitment_regimes()] |
#' | `increments`, `fleet_increments` | as in [density_growth()] | for that growth |
#'
#' Other files and sheets are ignored, unless their names look like a slip for one of these. A
#' column that the model does not use brings a warning, unless it is `note`, `comment` or `source`.
#'
#' @section Settings:
#' A setting that is left out or empty takes the default of its argument.
#'
#' | Setting | Value |
#' |---|---|
#' | `format_version` | 1; required. Later releases will read this format. |
#' | `tables` | The tables that must be there, so that a lost file is an error |
#' | `timing`, `plus_group` | See [operating_model()] |
#' | `length_weight_a`, `length_weight_b`, `biomass_unit`, `numbers_unit` | The same |
#' | `recruitment` | `beverton_holt` (the default), `mean_recruits` or `known_recruits` |
#' | `r0`, `steepness`, `ssb0`, `mean`, `sigma`, `rho` | See [beverton_holt()] |
#' | `regime_shortest`, `regime_longest`, `regime_random_start` | See [recruitment_regimes()] |
#' | `growth` | `weight_scenario` or `density_growth` |
#' | `growth_multiplier`, `growth_over`, `growth_sigma`, `growth_rho` | See [weight_scenario()] |
#' | `growth_adult_age` | See [density_growth()] |
#'
#' @section Safety:
#' The tables are written under a temporary name and read back. Only if they give the identical
#' model do they take the name `path`. A folder that holds other files is never replaced. A
#' workbook's cells keep 16 digits, so a column that needs 17 is stored as text.
#'
#' Policies and runs are stored with [saveRDS()]. They too carry a format version.
#'
#' @param model A model from [operating_model()].
#' @param path A folder, or a file that ends in `.xlsx`. Writing one needs the writexl package.
#' @param overwrite Whether to replace a model that is there.
#' @return `write_model()`: `path`, invisibly. `read_model()`: a `halibut_model`.
#' @examples
#' folder <- tempfile()
#' write_model(halibut_model(), folder)
#' list.files(folder)
#' identical(read_model(folder), halibut_model())
#' unlink(folder, recursive = TRUE)
#' @export
write_model <- function(model, path, overwrite = FALSE) {
  model <- check_model(model)
  check_viable(model)
  path <- check_string(path)
  extension <- tolower(tools::file_ext(path))
  if (extension %in% c("csv", "tsv", "xls", "rds")) {
    abort("{.arg path} must be a folder or end in .xlsx, but it is {.file {path}}.")
  }
  tables <- model_as_tables(model)
  if (extension == "xlsx") {
    sheets <- workbook_tables(lapply(tables, plain_table), exact = TRUE)
    return(write_atomically(path, overwrite, function(file) {
      writexl::write_xlsx(sheets, file)
      check_round_trip(model, file)
    }))
  }
  write_model_folder(path, check_flag(overwrite), function(folder) {
    for (name in names(tables)) {
      write_table_file(tables[[name]], file.path(folder, paste0(name, ".csv")))
    }
    check_round_trip(model, folder)
  })
}

model_file_format <- 1

model_table_names <- c("settings", "biology", "fleets", "areas", "movement", "initial",
                       "length_selectivity", "recruits", "regimes", "increments",
                       "fleet_increments")

model_as_tables <- function(model) {
  recruitment <- model$recruitment
  regimes <- recruitment$regimes
  growth <- model$growth
  tables <- Filter(Negate(is.null), c(
    model[c("biology", "fleets", "movement", "initial", "length_selectivity")],
    list(areas = data.frame(area = names(recruitment$share), share = unname(recruitment$share)),
         recruits = recruitment$data,
         regimes = if (!is.null(regimes)) data.frame(multiplier = regimes$multipliers),
         increments = growth$increments, fleet_increments = growth$fleet_increments)
  ))
  growth_values <- Filter(is.numeric, unclass(growth))
  settings <- Filter(Negate(is.null), c(
    list(format_version = model_file_format, tables = paste(names(tables), collapse = " "),
         timing = model$timing, plus_group = model$plus_group,
         length_weight_a = model$length_weight[["a"]], length_weight_b = model$length_weight[["b"]],
         biomass_unit = model$units[["biomass"]], numbers_unit = model$units[["numbers"]],
         recruitment = recruitment$kind),
    recruitment[intersect(recruitment_settings, names(recruitment))],
    list(regime_shortest = regimes$duration[1], regime_longest = regimes$duration[2],
         regime_random_start = regimes$random_start,
         growth = if (!is.null(growth)) sub("halibut_", "", class(growth)[1])),
    stats::setNames(as.list(growth_values), sprintf("growth_%s", names(growth_values)))
  ))
  as_text <- function(value) if (is.double(value)) exact_text(value) else as.character(value)
  values <- vapply(settings, as_text, "", USE.NAMES = FALSE)
  c(list(settings = data.frame(setting = names(settings), value = values)), tables)
}

check_round_trip <- function(model, path) {
  stored <- tryCatch(suppressMessages(read_model(path)), halibut_error = function(error) NULL)
  if (!identical(stored, model)) {
    abort(c("The model would not read back the same, so it was not written.",
            i = "Names of areas, fleets and units must not be \"NA\", start or end with a space,
                 or differ only in case. Rename them, or use {.fn saveRDS}."))
  }
}

# `write` fills a temporary folder beside `path`, which then takes its name.
write_model_folder <- function(path, overwrite, write) {
  folder <- link_target(path.expand(sub("(.)[/\\\\]+$", "\\1", path)))
  folder <- normalizePath(folder, mustWork = FALSE)
  check_model_folder(folder, overwrite)
  fresh <- tempfile(".halibut", dirname(folder))
  replaced <- paste0(fresh, "-replaced")
  on.exit({
    if (!dir.exists(folder) && dir.exists(replaced)) file.rename(replaced, folder)
    unlink(c(fresh, if (dir.exists(folder)) replaced), recursive = TRUE, expand = FALSE)
  })
  # A folder that cannot be made or renamed is only a warning in R.
  tryCatch({
    dir.create(fresh)
    write(fresh)
    if (dir.exists(folder)) {
      kept <- list.files(folder, system_file_pattern, all.files = TRUE, full.names = TRUE,
                         ignore.case = TRUE)
      file.copy(kept[file.exists(kept)], fresh, recursive = TRUE, copy.date = TRUE)
      Sys.chmod(fresh, file.mode(folder), use_umask = FALSE)
      file.rename(folder, replaced)
    }
    file.rename(fresh, folder)
  }, warning = function(warning) {
    abort(c("Cannot write {.file {path}}.", x = "{conditionMessage(warning)}"))
  })
  invisible(path)
}

# What file browsers, spreadsheets and synchronising programs leave in a folder unasked.
system_file_pattern <- paste0("^(desktop\\.ini|(eh)?thumbs\\.db|\\.DS_Store|\\.localized|Icon\r|",
                              "\\.directory|\\.dropbox|\\._.*|~\\$.*|\\.~lock\\..*#)$")

check_model_folder <- function(folder, overwrite) {
  if (!dir.exists(dirname(folder))) {
    abort("The folder above {.arg path}, {.file {dirname(folder)}}, does not exist. Create it.")
  }
  if (file.exists(folder) && !dir.exists(folder)) {
    abort("{.arg path} {.file {folder}} is a file. Name a folder, or a file that ends in .xlsx.")
  }
  if (folder == normalizePath(getwd())) {
    abort("{.arg path} is the working directory. Name a folder in it.")
  }
  files <- list.files(folder, all.files = TRUE, no.. = TRUE)
  files <- files[!grepl(system_file_pattern, files, ignore.case = TRUE)]
  paths <- file.path(folder, files)
  others <- files[!files %in% paste0(model_table_names, ".csv") | dir.exists(paths)]
  if (length(others) > 0) {
    abort(c("{.file {folder}} holds {.file {others[1]}}, which is no part of a model.",
            i = "Name a new folder, or move such files out of this one."))
  }
  if (length(files) > 0 && !overwrite) {
    abort(c("{.file {folder}} holds a model.", i = "Replace it with {.code overwrite = TRUE}."))
  }
  # Another model may share the linked table, so neither the link nor its target is replaced.
  linked <- files[!Sys.readlink(paths) %in% c("", NA)]
  if (length(linked) > 0) {
    abort(c("{.file {linked[1]}} in {.file {folder}} is a symbolic link to a file elsewhere.",
            i = "Name a new folder, or remove the link."))
  }
}
