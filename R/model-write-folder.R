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
