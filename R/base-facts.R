# Descriptions. An object is described once, as a table of facts, and print() and the reports each
# lay that table out.

# Code picks facts by `name`, so that rewording one changes nothing else. A fact has a `heading`,
# or else its `text` is a whole line. `title` is the heading in a report, whose reader does not know
# the package's names. A fact that results rest on is also said in `plain` sentences, in which
# {unit} stands for the model's unit of biomass. With no `text` there is no fact.
fact <- function(name, text, heading = NA_character_, title = heading, plain = NA_character_) {
  if (length(text) == 0) return(NULL)
  columns <- list(name = name, text = text, heading = heading, title = title, plain = plain)
  vctrs::new_data_frame(lapply(columns, function(column) rep_len(unname(column), length(text))))
}

fact_lines <- function(facts, headings = facts$heading) {
  paste0(ifelse(is.na(headings), "", paste0(headings, ": ")), facts$text)
}

# "bsai 0.3, other 0.7".
named_words <- function(values) toString(paste(names(values), format_number(values)))

# "0.2", or "0.14 to 0.2 by sex and age", with the keys by which the column differs. If it differs
# by year, its last values follow, since those are the ones that last.
column_words <- function(table, column, keys = c("fleet", "area", "sex", "age", "year")) {
  keys <- intersect(keys, names(table))
  varying <- Filter(function(key) {
    others <- setdiff(keys, key)
    vctrs::vec_unique_count(table[c(others, column)]) > vctrs::vec_unique_count(table[others])
  }, keys)
  span <- span_words(table[[column]])
  last <- if ("year" %in% varying && !"fleet" %in% varying) span_words(last_rows(table)[[column]])
  paste0(span, if (length(varying) > 0) paste(" by", join_words(varying)),
         if (isTRUE(last != span)) sprintf(" (%s from %d)", last, max(table$year)))
}

# The range, with both ends to the fourth digit of the larger.
span_words <- function(values) {
  ends <- range(values)
  if (is.finite(ends[2]) && ends[2] > 0) ends <- round(ends, 3 - floor(log10(ends[2])))
  paste(unique(format_number(ends)), collapse = " to ")
}

last_rows <- function(table) {
  if (is.null(table[["year"]])) table else table[table$year == max(table$year), ]
}

# One column of a table by fleet, area or year. A short table is given row by row, as
# "2 for sport in bsai from 2020". `year` is the word before a year.
row_words <- function(table, column, year = "from") {
  if (nrow(table) == 0) return("none")
  if (nrow(table) > 8) {
    years <- if (!is.null(table[["year"]])) paste(unique(range(table$year)), collapse = " to ")
    return(toString(c(column_words(table, column), sprintf("in %s", years))))
  }
  words <- c(fleet = "for", area = "in", year = year)
  keys <- intersect(names(words), names(table))
  places <- lapply(keys, function(key) paste(words[[key]], table[[key]]))
  do.call(paste, c(list(format_number(table[[column]])), places, collapse = "; "))
}

# Words round their numbers and sum up their tables, so a description ends with this.
fingerprint_fact <- function(x) fact("fingerprint", fingerprint(x), "Fingerprint")
