# The text of a Stock Synthesis (SS3) report, and its tables. Tables are found by keyword and
# columns by name, because their places change between versions.

read_ss3_report <- function(file) {
  lines <- read_ss3_lines(file)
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
  words <- strsplit(line, " ", fixed = TRUE)[[1]]
  words[nzchar(words)]
}

# The words after a label such as "N_seasons:", or NULL.
ss3_setting <- function(report, label) {
  line <- ss3_find(report, label)
  if (length(line) == 0) return(NULL)
  ss3_words(sub(paste0("^ *(?:", label, ")\\S*"), "", report$lines[line[1]], ignore.case = TRUE,
                perl = TRUE))
}

# SS3 writes "_", "-", "NA" or "XX" for a missing number. An infinite one counts as missing too.
ss3_number <- function(text) {
  numbers <- suppressWarnings(as.double(text))
  numbers[is.infinite(numbers)] <- NA
  dim(numbers) <- dim(text)
  numbers
}

ss3_synonyms <- c(
  gender = "sex", year = "yr", submorph = "platoon", low = "len_lo", wt_len_f = "wt_f",
  wt_len_m = "wt_m", wt_len = "wt_f", wt = "wt_f", int_age = "age", spawn_bio = "spawnbio",
  with_env = "with_regime"
)

# The last table under `keyword` whose header has `columns`, as a matrix of text with lower-case
# column names; otherwise NULL. Only rows that match the pattern `rows` are split into cells.
ss3_table <- function(report, keyword, columns, rows = NULL, notes = 10) {
  for (title in rev(utils::tail(ss3_find(report, keyword), 20))) {
    for (line in report$worded[report$worded > title & report$worded <= title + notes]) {
      header <- tolower(ss3_words(report$lines[line]))
      known <- header %in% names(ss3_synonyms)
      header[known] <- ss3_synonyms[header[known]]
      header <- sub("^enc\\(", "sel(", header)
      if (!all(columns %in% header)) next
      last <- report$breaks[report$breaks > line][1] - 1L
      text <- report$lines[seq_len(last - line) + line]
      if (!is.null(rows)) text <- text[grepl(rows, text, perl = TRUE, useBytes = TRUE)]
      return(if (length(text) > 0) ss3_cells(text, header, report$file))
    }
  }
  NULL
}

# Short rows are filled with NA, and words beyond the header are dropped.
ss3_cells <- function(text, header, file) {
  spaces <- nchar(text, "bytes") - nchar(gsub(" ", "", text, fixed = TRUE), "bytes")
  check_ss3_count(sum(as.double(pmax(spaces, length(header)))), "cells in one table", file)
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
