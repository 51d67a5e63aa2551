# How headers and labels are matched, whatever their case and spacing.

# Headers compare by this key: "Length (cm)", " LENGTH_CM" and "lengthCm" are all "length_cm".
header_key <- function(header) {
  words <- tolower(gsub("([a-z]{2})([A-Z])", "\\1_\\2", header))
  gsub("^_|_$", "", gsub("[^\\p{L}\\p{N}]+", "_", words, perl = TRUE))
}

squeezed_key <- function(header) gsub("_", "", header_key(header), fixed = TRUE)

exact_pattern <- function(header) {
  paste0("^", paste(strsplit(squeezed_key(header), "")[[1]], collapse = "_?"), "$")
}

caseless_key <- function(labels) {
  by_value(as.character(labels), function(values) {
    tolower(gsub("[\\h\\v]+", "", iconv(enc2utf8(values), "UTF-8", "UTF-8", "byte"), perl = TRUE))
  })
}

# Labels compare by this key, without case, spaces or the punctuation that joins words. So
# "ELFIN_COVE" is "Elfin Cove", but "1-1" is not "11".
label_key <- function(labels) {
  by_value(as.character(labels), function(values) {
    gsub("(?<=\\p{L})(?:[-_/.&]+(?=\\p{L})|_(?=\\p{N})|[.]$)", "", caseless_key(values),
         perl = TRUE)
  })
}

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

# The header that the argument names, or else the one that matches `pattern`; NULL if none does.
find_column <- function(table, given, pattern, argument, required = FALSE) {
  headers <- names(table$columns)
  if (!is.null(given)) {
    given <- check_string(given, argument)
    if (given %in% headers) return(given)
    pattern <- exact_pattern(given)
  }
  found <- headers[grepl(pattern, header_key(headers))]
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
