# Writing tables and files, whole or not at all.

#' Write results to CSV, TSV or xlsx
#'
#' Writes any of the package's tables, or any data frame, for a spreadsheet to open.
#'
#' The file appears whole or not at all. If the disk is full, you get an error and any old file
#' stays as it was.
#'
#' Text files are in UTF-8 and keep every digit; a workbook keeps 16. Text that a spreadsheet would
#' run as a formula, because it starts with `=`, `+`, `-` or `@`, stays text: in CSV and TSV it gets
#' a leading apostrophe, which the package's readers remove.
#'
#' If `file` is a symbolic link, the file that it points to is written and the link stays.
#'
#' @param x A data frame or, for xlsx, a named list of them, one for each sheet.
#' @param file A path that ends in `.csv`, `.tsv` or `.xlsx`. Workbooks need the writexl package.
#' @param overwrite Whether to replace a file that exists.
#' @return `file`, invisibly.
#' @seealso [performance_table()], and `summary()` of a [decision_table()], give tables with labels
#'   and units that are ready to write. [read_series()] reads a table.
#' @examples
#' file <- tempfile(fileext = ".csv")
#' write_results(data.frame(year = 2011:2012, rule = c("=37 in", "U45O68")), file)
#' readLines(file)
#' unlink(file)
#' @export
write_results <- function(x, file, overwrite = FALSE) {
  write_table_file(x, file, overwrite)
}

# With `exact`, a workbook's column that needs 17 digits is stored as text, which the package's
# readers turn back into the same numbers.
write_table_file <- function(x, file, overwrite = FALSE, exact = FALSE) {
  check_given(x, "x")
  file <- check_string(file)
  format <- tolower(tools::file_ext(file))
  if (!format %in% c("csv", "tsv", "xlsx")) {
    abort("{.arg file} must end in .csv, .tsv or .xlsx, but it is {.file {file}}.")
  }
  if (is.data.frame(x)) x <- list(results = x)
  if (!is.list(x) || length(x) == 0 || !all(vapply(x, is.data.frame, NA))) {
    abort("{.arg x} must be a data frame or a named list of them, not {describe(x)}.")
  }
  tables <- lapply(x, plain_table)
  if (format == "xlsx") {
    sheets <- workbook_tables(tables, exact)
    return(write_atomically(file, overwrite, function(path) write_workbook(sheets, path)))
  }
  if (length(tables) > 1) {
    abort("{.arg x} has {length(tables)} tables, but a text file holds one. Write to .xlsx.")
  }
  delimiter <- if (format == "csv") "," else "\t"
  write_atomically(file, overwrite, function(path) write_text_table(tables[[1]], path, delimiter))
}

# `write` fills a temporary file beside `file`, which then takes its name.
write_atomically <- function(file, overwrite, write) {
  path <- link_target(path.expand(check_string(file)))
  overwrite <- check_flag(overwrite)
  if (dir.exists(path)) abort("{.arg file} {.file {file}} is a folder. Name a file in it.")
  if (!dir.exists(dirname(path))) {
    abort("The folder of {.arg file}, {.file {dirname(path)}}, does not exist. Create it first.")
  }
  if (file.exists(path) && !overwrite) {
    abort(c("{.arg file} {.file {file}} exists.", i = "Replace it with {.code overwrite = TRUE}."))
  }
  # Renaming would get past a file's protection, and would replace a device.
  if (file.exists(path) && (file.access(path, 2) != 0 || normalizePath(dirname(path)) == "/dev")) {
    abort("{.arg file} {.file {file}} is protected against writing. Name another file.")
  }
  temporary <- tempfile(".halibut", dirname(path), paste0(".", tools::file_ext(file)))
  on.exit(unlink(temporary))
  # A full disk or a failed rename is only a warning in R. Leaving at a warning from close() would
  # keep the connection open, so the first is noted and the call goes on.
  failure <- NULL
  note <- function(condition) failure <<- failure %||% condition
  attempt <- function(code) {
    tryCatch(suppressWarnings(withCallingHandlers(code, warning = note)), error = note)
  }
  attempt(write(temporary))
  if (tolower(tools::file_ext(file)) == "xlsx") attempt(check_workbook_parts(temporary))
  if (file.exists(path)) attempt(Sys.chmod(temporary, file.mode(path), use_umask = FALSE))
  if (is.null(failure)) attempt(file.rename(temporary, path))
  if (!is.null(failure)) {
    abort(c("Cannot write {.file {file}}.", x = "{conditionMessage(failure)}"))
  }
  invisible(file)
}

# writexl puts a workbook together from temporary files, and does not notice when one is cut short.
stop_cut_short <- function() {
  stop("The workbook was cut short. Make room on its disk, and on that of ", tempdir(), ".")
}

check_workbook_parts <- function(path) {
  parts <- grep("[.](xml|rels)$", utils::unzip(path, list = TRUE)$Name, value = TRUE)
  tryCatch(lapply(parts, part_reader(path)), error = function(error) stop_cut_short())
}

# The rows of a large sheet pass through a file of their own, so they can be lost from a whole part.
write_workbook <- function(tables, path) {
  writexl::write_xlsx(tables, path)
  stored <- tryCatch({
    book <- open_xlsx(path)
    vapply(seq_along(tables), function(tab) sum(book$cells(tab)$row > 1), 0)
  }, error = function(error) stop_cut_short())
  filled <- function(column) sum(!is.na(if (is.character(column)) column[column != ""] else column))
  if (any(stored < vapply(tables, function(table) sum(vapply(table, filled, 0)), 0))) {
    stop_cut_short()
  }
}

# The path at the end of any symbolic links. It need not exist yet.
link_target <- function(path) {
  for (step in 1:40) {
    target <- Sys.readlink(path)
    if (is.na(target) || target == "") return(path)
    path <- if (startsWith(target, "/")) target else file.path(dirname(path), target)
  }
  abort("{.file {basename(path)}} is a symbolic link that leads back to itself. Remove it.")
}

plain_table <- function(table) {
  if (ncol(table) == 0) abort("{.arg x} has a table without columns.")
  columns <- Map(function(column, name) {
    if (!is.atomic(column) || NCOL(column) != 1) {
      abort("{.arg x} has the column {.field {name}}, which is not a plain vector. Drop it.")
    }
    if (inherits(column, c("Date", "POSIXct"))) return(column)
    if (is.numeric(column) || is.logical(column)) as.vector(column) else
      enc2utf8(as.character(column))
  }, as.list(table), names(table))
  vctrs::new_data_frame(columns, n = nrow(table))
}

# The fewest digits, from 15, that read back as the same double.
exact_text <- function(numbers) {
  by_value(numbers, function(values) {
    text <- sprintf("%.15g", values)
    loose <- which(is.finite(values))
    for (format in c("%.16g", "%.17g")) {
      loose <- loose[core_parse_numbers(text[loose]) != values[loose]]
      text[loose] <- sprintf(format, values[loose])
    }
    replace(text, is.na(values) & !is.nan(values), NA)
  })
}

# Text that already has apostrophes before such a start gets one more, so that this can be undone.
escape_formulas <- function(text) sub("^(?='*(?:\\s*[-=+@]|[\t\r]))", "'", text, perl = TRUE)

unescape_formulas <- function(text) sub("^'(?='*(?:\\s*[-=+@]|[\t\r\n]))", "", text, perl = TRUE)

write_text_table <- function(table, path, delimiter) {
  quote_text <- function(text) {
    text <- escape_formulas(text)
    quoted <- grepl("[\",;|\t\r\n]", text)
    text[quoted] <- paste0("\"", gsub("\"", "\"\"", text[quoted], fixed = TRUE), "\"")
    text
  }
  cells <- lapply(unname(table), function(column) {
    text <- if (is.character(column)) {
      by_value(column, quote_text)
    } else if (is.numeric(column)) {
      exact_text(as.double(column))
    } else {
      as.character(column)
    }
    replace(text, is.na(text), "")
  })
  rows <- do.call(paste, c(cells, sep = delimiter))
  # A row of nothing but missing values must not pass for an empty row.
  rows[rows == strrep(delimiter, ncol(table) - 1)] <- paste(rep("NA", ncol(table)),
                                                            collapse = delimiter)
  lines <- c(paste(quote_text(enc2utf8(names(table))), collapse = delimiter), rows)
  # Without a byte-order mark, Excel garbles letters beyond ASCII.
  if (any(Encoding(lines) == "UTF-8")) lines[1] <- paste0("\ufeff", lines[1])
  connection <- file(path, "wb")
  on.exit(close(connection))
  writeLines(lines, connection, useBytes = TRUE)
}

workbook_tables <- function(tables, exact) {
  if (!requireNamespace("writexl", quietly = TRUE)) {
    abort(c("Writing xlsx needs the {.pkg writexl} package.",
            i = "Run {.code install.packages(\"writexl\")}, or write to .csv."))
  }
  sheets <- names(check_named(tables, "x"))
  bad <- nchar(sheets) > 31 | grepl("[][*:?/\\\\]|^'|'$", sheets) | duplicated(tolower(sheets))
  if (any(bad)) {
    abort(c("{.arg x} has the name {.val {sheets[bad][1]}}, which a sheet cannot have.",
            i = "Use distinct names of at most 31 letters, digits and spaces."))
  }
  lapply(tables, function(table) {
    if (nrow(table) >= 2^20) {
      abort("{.arg x} has {nrow(table)} rows, more than a sheet holds. Write to .csv.")
    }
    table[] <- lapply(table, function(column) {
      if (!exact || !is.double(column) || is.object(column)) return(column)
      finite <- column[is.finite(column)]
      kept <- all(core_parse_numbers(sprintf("%.16g", finite)) == finite) && !any(is.nan(column))
      if (kept) column else exact_text(column)
    })
    table
  })
}
