# Descriptions. An object is described once, as a table of facts, and print() and the reports each
# lay that table out.

# Code picks facts by `name`, so that rewording one changes nothing else. A fact has a `heading`,
# or else its `text` is a whole line. `title` is the heading in a report, whose reader does not know
# the package's names. With no `text` there is no fact.
fact <- function(name, text, heading = NA_character_, title = heading) {
  if (length(text) == 0) return(NULL)
  vctrs::data_frame(name = name, text = unname(text), heading = heading, title = title)
}

fact_lines <- function(facts, headings = facts$heading) {
  paste0(ifelse(is.na(headings), "", paste0(headings, ": ")), facts$text)
}
