# Writing a model as a folder of CSV files or a workbook.

#' Store a model as tables that a colleague can edit
#'
#' `write_model()` writes a model as a folder of CSV files, or as one workbook with a sheet for each
#' table. `read_model()` gives back the identical model. If the tables were edited, it gives the
#' edited model, after the checks of [operating_model()]. It reads files as spreadsheets save them,
#' as [read_series()] does, and refuses a cell that shows an error such as `#REF!`.
#'
#' @section Tables:
#' | Table | Columns | Needed |
#' |---|---|---|
#' | `settings` | `setting`, `value` | Always |
#' | `biology`, `fleets` | As in [operating_model()] | Always |
#' | `movement`, `initial`, `length_selectivity` | As in [operating_model()] | No |
#' | `past_fishing`, `past_recruits`, `relative_f` | As in [operating_model()] | No |
#' | `areas` | `area`, `share` of recruits, and optionally `year` | For more than one area |
#' | `recruits` | `year`, `recruits` | For [known_recruits()] |
#' | `regimes` | `multiplier` | For [recruitment_regimes()] |
#' | `increments`, `fleet_increments` | As in [density_growth()] | For that growth |
#'
#' Other files and sheets are ignored, but one whose name is close to a table that the model lacks
#' brings an error or a warning. So does a column that the model does not use, unless it is called
#' `note`, `comment` or `source`. The oldest age may be written with a plus sign, as in "30+".
#'
#' @section Settings:
#' A setting that is left out or empty takes the default of its argument, and an unknown setting is
#' an error. `TRUE` and `FALSE` may also be written as yes and no, or as 1 and 0.
#'
#' | Setting | Value |
#' |---|---|
#' | `format_version` | 2. It is required. |
#' | `tables` | The tables that must be there, so that a lost file is an error |
#' | `timing`, `plus_group`, `spawning_time`, `combined_sexes` | See [operating_model()] |
#' | `unfished_year`, `benchmark_year`, `main_fleet`, `caution` | See [operating_model()] |
#' | `length_weight_a`, `length_weight_b` | The two parts of `length_weight` |
#' | `biomass_unit`, `numbers_unit`, `spawning_unit` | The parts of `units` |
#' | `recruitment` | The name of the function, such as `beverton_holt` (the default) or `ricker` |
#' | `r0`, `steepness`, `ssb0`, `mean`, `sigma`, `rho` | See [beverton_holt()] |
#' | `lag`, `female_share`, `share_sigma`, `share_rho` | See [beverton_holt()] |
#' | `regime_shortest`, `regime_longest`, `regime_random_start` | See [recruitment_regimes()] |
#' | `growth` | `weight_scenario` or `density_growth` |
#' | `growth_multiplier`, `growth_over`, `growth_sigma`, `growth_rho` | See [weight_scenario()] |
#' | `growth_adult_age` | See [density_growth()] |
#'
#' @section Safety:
#' The tables are written under a temporary name and read back. They take the name `path` only if
#' they give the identical model. A folder that holds other files is never replaced, but files that
#' the system leaves there, such as `desktop.ini`, are allowed and kept. If `path` is a symbolic
#' link, the model is written where it points. A workbook's cells keep 16 digits, so a column that
#' needs 17 is stored as text.
#'
#' Store ensembles, policies and runs with [saveRDS()]. They too carry a format version.
#'
#' @param model A model from [operating_model()].
#' @param path A folder, or a file that ends in `.xlsx`. Writing one needs the writexl package.
#' @param overwrite Whether to replace a model that is there.
#' @return `write_model()`: `path`, invisibly. `read_model()`: a `halibut_model`.
#' @examples
#' model <- read_model(system.file("extdata", "example_stock.xlsx", package = "halibut"))
#' folder <- tempfile()
#' write_model(model, folder)
#' list.files(folder)
#' identical(read_model(folder), model)
#' unlink(folder, recursive = TRUE)
#' @export
write_model <- function(model, path, overwrite = FALSE) {
  check_given(model, "model")
  if (is_ensemble(model)) {
    abort(c("{.arg model} is a {.cls halibut_ensemble}, and {.fn write_model} stores one model.",
            i = "Store the ensemble with {.fn saveRDS}, or write one of {.code model$models}."))
  }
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
      write_workbook(sheets, file)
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

model_file_format <- 2

model_table_names <- function() {
  c("settings", arguments_with("stored", "table"), "areas", "recruits", "regimes", "increments",
    "fleet_increments")
}

model_as_tables <- function(model) {
  recruitment <- model$recruitment
  regimes <- recruitment$regimes
  growth <- model$growth
  share <- recruitment$share
  if (!is.data.frame(share)) share <- data.frame(area = names(share), share = unname(share))
  tables <- Filter(Negate(is.null), c(
    model[arguments_with("stored", "table")],
    list(areas = share, recruits = recruitment$data,
         regimes = if (!is.null(regimes)) data.frame(multiplier = regimes$multipliers),
         increments = growth$increments, fleet_increments = growth$fleet_increments)
  ))
  # Left out where they are 0, so that a release without them can open the file.
  recruitment[names(which(unlist(recruitment[c("share_sigma", "share_rho")]) == 0))] <- NULL
  growth_values <- Filter(is.numeric, unclass(growth))
  settings <- Filter(Negate(is.null), c(
    list(format_version = model_file_format, tables = paste(names(tables), collapse = " ")),
    model[arguments_with("stored", names(setting_types()))],
    list(length_weight_a = model$length_weight[["a"]],
         length_weight_b = model$length_weight[["b"]]),
    stats::setNames(as.list(model$units), sprintf("%s_unit", names(model$units))),
    list(recruitment = recruitment$kind),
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
  # The user has already heard what operating_model() has to say of this model.
  stored <- tryCatch(suppressWarnings(suppressMessages(read_model(path)), "halibut_warning"),
                     halibut_error = function(error) NULL)
  if (!identical(stored, model)) {
    abort(c("The model would not read back the same, so it was not written.",
            i = "Names of areas, fleets and units must not be \"NA\", start or end with a space,
                 or differ only in case. Rename them, or use {.fn saveRDS}."))
  }
}

# Replacing a model's folder whole or not at all.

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
  others <- files[!files %in% paste0(model_table_names(), ".csv") | dir.exists(paths)]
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
