# How headers and labels are matched, whatever their case and spacing.

# Unicode can store an accented letter as one character, or as a letter and a mark. This gives the
# first form. `...` goes to utf8_normalize().
composed <- function(text, ...) {
  wide <- grep("[^\\x01-\\x7F]", text, perl = TRUE, useBytes = TRUE)
  if (length(wide) == 0) return(text)
  valid <- iconv(enc2utf8(as.character(text[wide])), "UTF-8", "UTF-8", "byte")
  replace(text, wide, by_value(valid, utf8::utf8_normalize, ...))
}

# Headers compare by this key: "Length (cm)", " LENGTH_CM" and "lengthCm" are all "length_cm".
header_key <- function(header) {
  words <- tolower(gsub("([a-z]{2})([A-Z])", "\\1_\\2", composed(header, remove_ignorable = TRUE)))
  gsub("^_|_$", "", gsub("[^\\p{L}\\p{M}\\p{N}]+", "_", words, perl = TRUE))
}

# A key without its underscores, but for those that keep "1_1" from "11" and "i_ii" from "iii".
squeezed_key <- function(header) {
  key <- gsub("(?<=[0-9])_(?=[0-9])|(?<![a-z])[ivx]+\\K_(?=[ivx]+(?![a-z]{2}))", " ",
              header_key(header), perl = TRUE)
  chartr(" ", "_", gsub("_", "", key, fixed = TRUE))
}

# The headers whose `squeezed_key()` is that of `header`. A sign, as in "<32", must agree too.
same_header <- function(headers, header) {
  signs <- function(text) gsub("^-(?=[0-9])(*SKIP)(*FAIL)|[^<>]", "", text, perl = TRUE)
  if (header %in% headers) return(headers == header)
  squeezed_key(headers) == squeezed_key(header) & signs(headers) == signs(header)
}

exact_pattern <- function(header) {
  paste0("^", paste(strsplit(squeezed_key(header), "")[[1]], collapse = "_?"), "$")
}

# A label is made of words and codes. A code is a Roman numeral with any subdivision, or one or two
# letters. What sets two codes apart has a meaning: "I-II" is not "III", and "4C-E" is not "4CE".
code_pattern <- "(?<!\\p{L})(?:(?:(?:sub)?area|div)?[ivx]++[a-k]{0,2}|\\p{L}{1,2})(?!\\p{L})"

# Labels without case and spaces. A space stays between two codes or two numbers, except before the
# subdivision of a Roman numeral, as in "IV a". With `joined`, the punctuation within words and
# initials goes too, and an underscore is a space.
caseless_key <- function(labels, joined = FALSE) {
  by_value(as.character(labels), function(values) {
    key <- tolower(composed(values, map_case = TRUE, map_quote = TRUE, remove_ignorable = TRUE))
    swap <- function(pattern, by) gsub(pattern, by, key, perl = TRUE)
    key <- swap("[\\h\\v]+", " ")
    if (joined) {
      key <- swap("(?<=[\\p{L}\\p{N}])_+(?=[\\p{L}\\p{N}])", " ")
      key <- swap("\\p{Pd}", "-")
      key <- swap("(?<!\\p{L})([^\\P{L}ivx])[.] ?(?=\\p{L}[.])", "\\1")
    }
    key <- swap("(?<!\\p{L})[ivx]++\\K (?=[a-hjk]{1,2}(?!\\p{L}))", "")
    # Each gap that has a meaning is marked, so that it outlasts the others.
    key <- swap(sprintf("%1$s\\K(?: ?([-/.&]+) ?| )(?=%1$s)", code_pattern), "\t\\1")
    key <- swap("(?<=[ivx]) ?([-/.&]+) ?(?=[ivx]++(?!\\p{L}{2}))", "\t\\1")
    key <- swap("(?<=\\p{N}) (?=[.,]?\\p{N})", "\t")
    key <- swap(" ", "")
    if (joined) swap("(?<=\\p{L})(?:[-_/.&]+(?=\\p{L})|[.]$)", "") else key
  })
}

# Labels compare by this key. So "ELFIN_COVE" is "Elfin Cove", but "1-1" is not "11".
label_key <- function(labels) caseless_key(labels, joined = TRUE)

# Gives labels with one key their commonest spelling, or in a tie the one in mixed case.
one_spelling <- function(labels, key = label_key) {
  spellings <- unique(labels)
  keys <- key(spellings)
  if (!anyDuplicated(keys)) return(labels)
  position <- match(labels, spellings)
  one_case <- spellings == toupper(spellings) | spellings == tolower(spellings)
  ranked <- order(-tabulate(position), one_case, nchar(spellings), spellings, method = "radix")
  spellings[ranked][match(keys, keys[ranked])][position]
}

# The labels of the column `name` in one spelling, with a message that lists the changes.
respelt <- function(labels, name) {
  labels <- composed(labels)
  spelt <- one_spelling(labels)
  changed <- which(spelt != labels)
  changed <- changed[!duplicated(labels[changed])]
  if (length(changed) > 0) {
    quoted <- function(text) encodeString(strtrim(text[changed], 60), quote = "\"")
    inform(c("In {.field {name}}, read {changes}.",
             i = "If they are not the same, give them names that differ in more than case, spacing
                  and punctuation."),
           .envir = rlang::env(changes = paste(quoted(labels), "as", quoted(spelt))))
  }
  spelt
}

# Whether a header says that its column names things, even where the names are numbers.
is_label_header <- function(headers) {
  naming <- paste0("(^|_)((sub|stat)?_?(area|division)|port|fleet|survey|stock|gear|sector|",
                   "species|site|station|region|district|zone|stratum|rectangle|code|id|",
                   "licen[cs]e)(_(no|number|name))?$")
  keys <- header_key(headers)
  grepl(naming, keys) & !grepl("(^|_)(swept|per|by)_", keys)
}

# Text is taken for labels, except remarks, and the units and identifiers in which case can matter.
holds_labels <- function(headers) {
  free <- "(^|_)(notes?|comments?|remarks?|description|date|id|key|tag|url|file)$|^units?$"
  keys <- header_key(headers)
  !grepl(free, keys) | is_label_header(sub("_id$", "", keys))
}

# convert_columns(), with each column of labels in one spelling. Names such as "4.1" and "4.10" stay
# text, because as numbers they would be one. Numbers under "survey" or "stock" are its abundance.
labelled_columns <- function(table, text = FALSE, strict = TRUE) {
  rows <- convert_columns(table, text, strict)
  for (name in names(rows)) {
    column <- rows[[name]]
    if (is.numeric(column) && is_label_header(name) && !grepl("(survey|stock)$", tolower(name)) &&
          length(given_values(table$columns[[name]])) > sum(!is.na(unique(column)))) {
      rows[[name]] <- column <- text_column(table, name)
    }
    if (!is.character(column)) next
    # Each block of a Lowestoft file is a fleet of its own.
    free <- !holds_labels(name) || isTRUE(table$long)
    rows[[name]] <- if (free) composed(column) else respelt(column, name)
  }
  rows
}

# The header that the argument names, or else the one that matches `pattern`; NULL if none does.
find_column <- function(table, given, pattern, argument, required = FALSE) {
  headers <- names(table$columns)
  if (!is.null(given)) given <- composed(check_string(given, argument))
  found <- headers[if (is.null(given)) grepl(pattern, header_key(headers)) else
    same_header(headers, given)]
  if (length(found) > 1) {
    abort(c("{.file {table$file}} has {length(found)} {argument} columns: {.field {found}}.",
            i = "Choose one with {.arg {argument}}."))
  }
  if (length(found) == 0 && (required || !is.null(given))) {
    abort(c("{.file {table$file}} has no {.field {given %||% argument}} column.",
            i = "Give one of {.field {headers}} as {.arg {argument}}."))
  }
  if (length(found) == 1) found
}
