# The text of a Stock Synthesis (SS3) report, and its tables. Tables are found by keyword and
# columns by name, because their places change between versions.

find_ss3_report <- function(path) {
  if (is.list(path) && !is.data.frame(path)) path <- ss3_output_path(path)
  path <- path.expand(check_string(path, "path"))
  if (!file.exists(path)) abort("{.arg path} {.file {path}} does not exist. Check the path.")
  if (!dir.exists(path)) return(path)
  ss3_file_in(path, "Report.sso") %||%
    abort(c("The folder {.file {path}} holds no {.file Report.sso} or {.file Report.sso.gz}.",
            i = "Give the folder in which Stock Synthesis ran, or the report itself."))
}

# A list from r4ss::SS_output() remembers where it was read.
ss3_output_path <- function(output) {
  inputs <- if (is.list(output[["inputs"]])) output[["inputs"]]
  folder <- inputs[["dir"]]
  if (!rlang::is_string(folder)) {
    abort(c("{.arg path} is a list, but not one from {.code SS_output()}: it has no
             {.field inputs$dir}.", i = "Give the folder of the run, or its {.file Report.sso}."))
  }
  named <- inputs[["repfile"]]
  files <- if (rlang::is_string(named)) c(file.path(folder, named), named[basename(named) != named])
  found <- Filter(file.exists, c(files, sprintf("%s.gz", files), if (is.null(files)) folder))
  if (length(found) == 0) {
    abort(c("This {.code SS_output()} list was read from {.file {folder}}, and its report is no
             longer there.",
            i = "The report itself is needed. Give its present folder as {.arg path}."))
  }
  found[1]
}

# The first of `names` that a folder holds, plain or gzipped and in any case; otherwise NULL.
ss3_file_in <- function(folder, names) {
  files <- list.files(folder)
  found <- match(tolower(rbind(names, paste0(names, ".gz"))), tolower(files))
  if (any(!is.na(found))) file.path(folder, files[stats::na.omit(found)[1]])
}

# The lines of a plain or gzipped file. The attribute `whole` says whether the last line ends.
read_ss3_lines <- function(file) {
  unreadable <- function(condition) {
    abort(c("Cannot read {.file {file}}: it is damaged or cut off.",
            x = "{conditionMessage(condition)}", i = "Copy it again from the Stock Synthesis run."))
  }
  packed <- tryCatch(gzfile(file, "rb"), error = unreadable, warning = unreadable)
  on.exit(close(packed))
  chunks <- list(raw())
  repeat {
    chunk <- tryCatch(readBin(packed, "raw", 2^23), error = unreadable, warning = unreadable)
    if (length(chunk) == 0) break
    chunks <- c(chunks, list(chunk))
    check_file_size(sum(lengths(chunks)), file)
  }
  bytes <- if (length(chunks) == 2) chunks[[2]] else unlist(chunks)
  text <- rawConnection(bytes)
  on.exit(close(text), add = TRUE)
  lines <- readLines(text, warn = FALSE, skipNul = TRUE, encoding = "UTF-8")
  foreign <- !validUTF8(lines)
  lines[foreign] <- iconv(lines[foreign], "latin1", "UTF-8")
  structure(lines, whole = any(bytes[length(bytes)] == charToRaw("\n\r")))
}

# The lines of the first of `names` in the report's folder; otherwise NULL.
ss3_lines_beside <- function(report, names) {
  file <- ss3_file_in(dirname(report$file), names)
  if (!is.null(file)) read_ss3_lines(file)
}

read_ss3_report <- function(file) {
  lines <- read_ss3_lines(file)
  if (length(lines) == 0) abort("{.file {file}} is empty. Run Stock Synthesis again to write it.")
  worded <- grep("^ *[A-Za-z]", lines, perl = TRUE, useBytes = TRUE)
  report <- list(
    file = file, lines = lines, worded = worded,
    openings = sub("^ +", "", substr(lines[worded], 1, 80), perl = TRUE),
    breaks = c(grep("^\\s*(#|$)", lines, perl = TRUE, useBytes = TRUE), length(lines) + 1L)
  )
  if (length(ss3_find(report, "(DEFINITIONS|LIKELIHOOD|PARAMETERS|TIME_SERIES)(\\s|$)")) == 0) {
    abort(c("{.file {file}} is not a Stock Synthesis report, or is cut off before its first table.",
            i = "Give the {.file Report.sso} that a finished run writes, or its folder."))
  }
  report
}

# The numbers of the lines that open with `pattern`, in any case.
ss3_find <- function(report, pattern) {
  report$worded[grep(paste0("^(?:", pattern, ")"), report$openings, ignore.case = TRUE,
                     perl = TRUE)]
}

ss3_words <- function(line) {
  words <- strsplit(line, "[ \t]+")[[1]]
  words[nzchar(words)]
}

# The words after a label such as "N_seasons:", or NULL.
ss3_setting <- function(report, label) {
  line <- ss3_find(report, label)
  if (length(line) == 0) return(NULL)
  ss3_words(sub(paste0("^ *(?:", label, ")\\S*"), "", report$lines[line[1]], ignore.case = TRUE,
                perl = TRUE))
}

# SS3 writes "_", "-", "NA" or "XX" for a missing number.
ss3_number <- function(text) {
  numbers <- suppressWarnings(as.double(text))
  dim(numbers) <- dim(text)
  numbers
}

ss3_synonyms <- c(
  gender = "sex", year = "yr", submorph = "platoon", low = "len_lo", wt_len_f = "wt_f",
  wt_len_m = "wt_m", wt_len = "wt_f", wt = "wt_f", int_age = "age", spawn_bio = "spawnbio"
)

# The last table under `keyword` whose header has `columns`, as a matrix of text with lower-case
# column names; otherwise NULL. Only rows that match the pattern `rows` are split into cells.
ss3_table <- function(report, keyword, columns, rows = NULL, notes = 10) {
  for (title in rev(ss3_find(report, keyword))) {
    for (line in report$worded[report$worded > title & report$worded <= title + notes]) {
      header <- tolower(ss3_words(report$lines[line]))
      known <- header %in% names(ss3_synonyms)
      header[known] <- ss3_synonyms[header[known]]
      header <- sub("^enc\\(", "sel(", header)
      if (!all(columns %in% header)) next
      last <- report$breaks[report$breaks > line][1] - 1L
      text <- report$lines[seq_len(last - line) + line]
      if (!is.null(rows)) text <- text[grepl(rows, text, perl = TRUE, useBytes = TRUE)]
      return(if (length(text) > 0) ss3_cells(text, header))
    }
  }
  NULL
}

# Short rows are filled with NA, and words beyond the header are dropped.
ss3_cells <- function(text, header) {
  split <- strsplit(text, " ", fixed = TRUE)
  words <- unlist(split)
  filled <- nzchar(words)
  row <- rep.int(seq_along(split), lengths(split))[filled]
  column <- sequence(tabulate(row, length(text)))
  inside <- column <= length(header)
  cells <- matrix(NA_character_, length(text), length(header), dimnames = list(NULL, header))
  cells[(row + (column - 1) * length(text))[inside]] <- words[filled][inside]
  cells
}

ss3_column <- function(table, name) ss3_number(table[, name])

ss3_rows <- function(table, keep) if (any(keep, na.rm = TRUE)) table[which(keep), , drop = FALSE]

# The columns that are headed by an age or a length, as numbers with a column for each row.
ss3_values <- function(table, headings = NULL) {
  numbered <- ss3_number(colnames(table))
  columns <- if (is.null(headings)) which(!is.na(numbered)) else match(headings, numbered)
  t(ss3_number(unname(table[, columns, drop = FALSE])))
}

# The values of the second column of a list of labels, such as PARAMETERS, by label.
ss3_labelled <- function(report, keyword, rows) {
  table <- ss3_table(report, keyword, c("label", "value"), rows)
  if (is.null(table)) double() else stats::setNames(ss3_column(table, "value"), table[, "label"])
}

ss3_lacks <- function(report, what) {
  abort(c("{.file {report$file}} lacks {what}, which the import needs.",
          i = "Set the detailed output to 1 in {.file starter.ss}, and run Stock Synthesis again.
               With {.code -stopph 0 -nohess} and the saved parameters, it need not estimate."))
}

# A report has no closing line. One that is cut between two lines lacks its last table, which its
# list of contents promises. The reports of MCMC draws never have that table.
check_ss3_whole <- function(report) {
  has <- function(pattern) length(ss3_find(report, pattern)) > 0
  promised <- has("Y Dynamic_Bzero") ||
    (has("X Dynamic_Bzero(?!.*---)") && !has("SPR/YPR_Profile|SELEX_database"))
  unfinished <- promised && !has("Dynamic_Bzero|Spawning_Biomass_Report") &&
    !grepl("_mce_", basename(report$file))
  if (unfinished || !attr(report$lines, "whole")) {
    abort(c("{.file {report$file}} is cut off: it ends at line {length(report$lines)},
             {if (unfinished) 'before the table Dynamic_Bzero' else 'in the middle of that line'}.",
            i = "Copy it again, or run Stock Synthesis to its end with the detailed output set to 1
                 in {.file starter.ss}."))
  }
}
