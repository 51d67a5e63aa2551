# A text file as a grid: its encoding, what sets its cells apart, and the call to the one parser.

# The layout is judged from the first lines within `limits`. A Lowestoft file has no grid, and
# comes back as its lines.
read_text_cells <- function(file, encoding, limits) {
  rows <- limits$rows
  text <- decode_file(file, encoding)
  if (grepl("\r", text, fixed = TRUE, useBytes = TRUE)) text <- replace_all(text, "\r\n?", "\n")
  lines <- first_lines(text, rows)
  if (rows[1] == 1 && is_lowestoft(lines)) {
    return(list(lowestoft = utils::head(split_lines(text), rows[2])))
  }
  lines <- utils::head(lines[grepl("[^ ]", lines)], 200)
  delimiter <- find_delimiter(lines)
  gap <- find_gap(lines, delimiter)
  if (is.null(gap)) {
    c(split_cells(text, delimiter, file, limits), delimiter = delimiter)
  } else {
    c(split_cells(gaps_to_tabs(text, gap), "\t", file, limits), delimiter = " ")
  }
}

replace_all <- function(text, pattern, by) gsub(pattern, by, text, perl = TRUE, useBytes = TRUE)

split_lines <- function(text) {
  iconv(strsplit(text, "\n", fixed = TRUE, useBytes = TRUE)[[1]], "UTF-8", "UTF-8", sub = "")
}

# Each quoted cell becomes an "x", so that the delimiters and line breaks in it do not count.
first_lines <- function(text, rows) {
  if (rows[1] == 1) text <- rawToChar(utils::head(charToRaw(text), 1e5))
  lines <- split_lines(replace_all(text, "(?<![^\n,;\t| ])\"[^\"]*\"", "x"))
  lines[seq_along(lines) >= rows[1] & seq_along(lines) <= rows[2]]
}

# The whole file as one string in UTF-8.
decode_file <- function(file, encoding) {
  bytes <- reading(file, readBin(file, "raw", file.size(file)))
  marked <- marked_encoding(utils::head(bytes, 400))
  encoding <- marked %||% encoding
  convert <- function(from) {
    tryCatch(iconv(list(bytes), from, "UTF-8"), error = function(error) NA_character_)
  }
  text <- convert(encoding %||% "UTF-8")
  if (is.null(encoding) && is.na(text)) {
    text <- convert("windows-1252")
    if (!is.na(text)) {
      inform(c("{.file {basename(file)}} is not in UTF-8, so it was read as Windows-1252.",
               i = "If accented letters look wrong, give {.arg encoding}."))
    }
  }
  if (is.na(text) || !validUTF8(text)) {
    abort(c("{.file {file}} is not text in {encoding %||% 'UTF-8 or Windows-1252'}.",
            i = "Give its {.arg encoding}, one of {.fn iconvlist}, or save it as CSV or xlsx."))
  }
  sub("^(?:\\xEF\\xBB\\xBF)+", "", text, perl = TRUE, useBytes = TRUE)
}

# By the byte-order mark or, for UTF-16 without one, by every second byte being zero.
marked_encoding <- function(start) {
  marks <- c("UTF-8" = "efbbbf", "UTF-32LE" = "fffe0000", "UTF-32BE" = "0000feff",
             "UTF-16LE" = "fffe", "UTF-16BE" = "feff")
  found <- names(marks)[startsWith(paste(start, collapse = ""), marks)]
  if (length(found) > 0) return(found[1])
  zero <- start == 0
  odd <- seq_along(zero) %% 2 == 1
  if (sum(zero[!odd]) > length(zero) / 4) return("UTF-16LE")
  if (sum(zero[odd]) > length(zero) / 4) "UTF-16BE"
}

count_of <- function(character, lines) nchar(replace_all(lines, sprintf("[^%s]", character), ""))

# The most lines that have the same number of delimiters.
agreeing_lines <- function(delimiter, lines) max(tabulate(count_of(delimiter, lines)))

# A comma loses a tie, because it may be a decimal mark.
find_delimiter <- function(lines) {
  delimiters <- c("\t", ";", "|", ",")
  agreeing <- vapply(delimiters, agreeing_lines, 0, lines)
  if (max(agreeing) < sum(!startsWith(lines, "#")) / 3 || max(agreeing) == 0) return(",")
  delimiters[which.max(agreeing)]
}

# In a table lined up for the eye, a run of blanks sets two cells apart. The wider gaps come first,
# because they leave a name such as "Glacier Bay" whole.
gaps <- c(tabs = " *\t[ \t]*", wide = "[ \t]{2,}|\t", spaces = "[ \t]+")

gaps_to_tabs <- function(text, gap) {
  text <- replace_all(text, "(?m)^[ \t]+|[ \t]+$", "")
  # A comment after a row's last number goes. A header's "#" joins the first name.
  text <- replace_all(text, "(?<=[0-9])[ \t]+#(?![A-Z/0]+[!?]|N/A)[^\n]*", "")
  text <- replace_all(text, "(?m)^#+[ \t]+", "#")
  replace_all(text, paste0("(?<![^\n \t])\"[^\"\n]*\"(*SKIP)(*FAIL)|", gap), "\t")
}

# The pattern in `gaps` that sets the cells apart, or NULL if `delimiter` does.
find_gap <- function(lines, delimiter) {
  if (delimiter == "\t" && !has_spaced_numbers(lines)) {
    return(if (has_tab_runs(lines)) gaps[["tabs"]])
  }
  # A comma between digits may be part of a number; any other delimiter rules a line out.
  plain <- lines[!grepl("[;|]|(?<![0-9]),|,(?![0-9])", lines, perl = TRUE)]
  agreeing <- vapply(gaps, function(gap) {
    tabbed <- gaps_to_tabs(plain, gap)
    numbered <- grepl("(^|\t)[-+]?[.,]?[0-9][-+0-9.,eE]*(\t|$)", tabbed, useBytes = TRUE)
    widths <- count_of("\t", tabbed)
    usual <- which.max(tabulate(widths[numbered] + 1)) - 1
    if (usual > 0 && !joins_numbers(tabbed)) sum(widths == usual) else 0
  }, 0)
  # Tabs are blanks themselves, so they lose a tie.
  needed <- agreeing_lines(delimiter, lines) + (delimiter != "\t")
  if (max(agreeing) >= needed) gaps[[which.max(agreeing)]]
}

# Whether some cell between tabs is several numbers, and not one with its thousands spaced.
joins_numbers <- function(lines) {
  cells <- trimws(unlist(strsplit(lines, "\t", fixed = TRUE)))
  !all(is_number_text(grep("^[-+]?[0-9.]+( +[-+]?[0-9.]+)+$", cells, value = TRUE)))
}

# Whether a file with tabs uses spaces too: between numbers, or throughout its header.
has_spaced_numbers <- function(lines) {
  cells <- strsplit(trimws(lines), " *\t[ \t]*")
  first <- which(lengths(cells) > 1)[1]
  joins_numbers(lines) ||
    (isTRUE(first > 1) && all(is_number_text(cells[[first]])) && grepl(" ", lines[first - 1]))
}

# Two tabs in a row usually hold an empty cell. They are padding only if the rows differ in their
# tabs and yet all fill as many cells as the header.
has_tab_runs <- function(lines) {
  lines <- lines[grepl("[^ \t]", lines)]
  filled <- count_of("\t", gaps_to_tabs(lines, gaps[["tabs"]]))
  if (!any(filled > 0)) return(FALSE)
  full <- which(filled == max(filled))
  rows <- seq(min(full), max(which(filled > 0)))
  rows <- rows[rows %in% full | !startsWith(lines[rows], "#")]
  all(rows %in% full) && length(unique(count_of("\t", lines[rows]))) > 1 &&
    length(unique(count_of("\t", trimws(lines[rows], "right")))) > 1
}

split_cells <- function(text, delimiter, file, limits = range_limits(NULL)) {
  shape <- core_text_shape(text, delimiter)
  if (shape$open_quote > 0) {
    abort("Row {shape$open_quote} of {.file {file}} opens a quote that does not close with its cell.
           Close the quote or remove it.")
  }
  rows <- grid_rows(shape$rows[in_limits(shape$rows, limits$rows)])
  positions <- shape$columns[in_limits(shape$columns, limits$columns)]
  check_memory(24 * length(positions) * (length(rows) + 1000),
               "Remove unused columns, or split the file.")
  columns <- core_split_cells(text, delimiter, rows, positions)
  # The parser trims only the blanks of ASCII.
  if (grepl("[\\x80-\\xFF]", text, perl = TRUE, useBytes = TRUE)) {
    columns <- lapply(columns, by_value, trim_cells)
  }
  list(columns = columns, rows = rows, positions = positions)
}
