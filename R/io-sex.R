# Columns in which sex is written as a code, such as 1 and 2.

# The codes as text, named by their sex. NULL and FALSE pass as they are.
check_sex_codes <- function(sex_codes) {
  if (is.null(sex_codes) || isFALSE(sex_codes)) return(sex_codes)
  meanings <- if (is.numeric(sex_codes) || is.character(sex_codes)) tolower(names(sex_codes))
  if (length(meanings) == 0 || anyNA(sex_codes) || !all(meanings %in% c(sexes, "unknown"))) {
    abort(c("{.arg sex_codes} must name the sex of each code, as in
             {.code c(female = 1, male = 2)}, not {describe(sex_codes)}.",
            i = "The names are {.val female}, {.val male} and {.val unknown}."))
  }
  codes <- if (is.numeric(sex_codes)) exact_text(as.double(sex_codes)) else sex_codes
  twice <- anyDuplicated(code_key(codes))
  if (twice > 0) abort("{.arg sex_codes} has the code {.val {codes[[twice]]}} twice. Keep one.")
  stats::setNames(codes, meanings)
}

# A whole number is one code however it is written, as "1", "01" or "1.0".
code_key <- function(codes) sub("^0*([0-9]+?)([.,]0*)?$", "\\1", caseless_key(codes), perl = TRUE)

# The header of the column of sexes, or NA.
sex_header <- function(headers) {
  found <- match(c("sex", "sexcode", "gender", "gendercode"), squeezed_key(headers))
  headers[stats::na.omit(found)[1]]
}

# Writes the sexes in words, in a column that is then called `sex`.
with_sex_words <- function(table, sex_codes) {
  if (!is.character(sex_codes)) return(table)
  headers <- names(table$columns)
  name <- sex_header(headers)
  if (is.na(name)) {
    abort(c("{.arg sex_codes} was given, but {.file {table$file}} has no {.field sex} column.",
            i = "Its columns are {.field {headers}}. Rename one, or leave out {.arg sex_codes}."))
  }
  cells <- table$columns[[name]]
  words <- by_value(cells, function(values) {
    names(sex_codes)[match(code_key(values), code_key(sex_codes))]
  })
  unlisted <- given_values(cells[is.na(words)])
  if (length(unlisted) > 0) {
    refuse_cell(table, name, unlisted[1],
                c(i = "Add that code to {.arg sex_codes}, as {.field female}, {.field male} or
                       {.field unknown}."))
  }
  table$columns[[name]] <- words
  names(table$columns)[headers == name] <- "sex"
  table
}
