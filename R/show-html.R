# The pieces that every report is made of. Users' text reaches a page only as the child of an
# htmltools tag or through escape_html(), so that it stays text.

escape_html <- function(text) htmltools::htmlEscape(enc2utf8(as.character(text)), attribute = TRUE)

html_name <- function(text) paste0("<b>", escape_html(text), "</b>")

# The attributes that show an element only while each named control has one of the given
# positions (inst/report/report.js). A list starts at its first choice, and every box is ticked.
shown_for <- function(...) {
  positions <- Filter(Negate(is.null), list(...))
  hidden <- !all(vapply(positions[names(positions) != "policy"], is.element, TRUE, el = 1))
  c(stats::setNames(lapply(positions, paste, collapse = " "), sprintf("data-%s", names(positions))),
    if (hidden) list(hidden = NA))
}

# The same as text, for markup that is pasted together because it has thousands of elements.
shown_text <- function(...) {
  attributes <- shown_for(...)
  paste(sprintf(" %s=\"%s\"", names(attributes), replace(attributes, is.na(attributes), "")),
        collapse = "")
}

policy_text <- function(count) vapply(seq_len(count), function(each) shown_text(policy = each), "")

choice_control <- function(name, label, choices) {
  if (length(choices) < 2) return(NULL)
  tags <- htmltools::tags
  tags$label(label, tags$select(name = name, lapply(seq_along(choices), function(position) {
    tags$option(value = position, choices[position])
  })))
}

policy_control <- function(label, choices) {
  if (length(choices) < 2) return(NULL)
  tags <- htmltools::tags
  tags$fieldset(tags$legend(label), lapply(seq_along(choices), function(position) {
    tags$label(tags$input(type = "checkbox", name = "policy", value = position, checked = NA),
               choices[position])
  }))
}

# Repeats a list's choice in words, since the controls are not printed.
chosen_words <- function(name, label, choices) {
  if (length(choices) < 2) return(NULL)
  lapply(seq_along(choices), function(position) {
    htmltools::tags$span(!!!do.call(shown_for, stats::setNames(list(position), name)),
                         paste0(label, ": ", choices[position], "."))
  })
}

html_view <- function(...) {
  parts <- Filter(Negate(is.null), list(...))
  if (length(parts) > 0) htmltools::tags$p(class = "view", parts)
}

html_note <- function(...) htmltools::tags$p(class = "note", paste(c(...), collapse = " "))

# `items` is markup.
html_list <- function(items, shown = "") {
  htmltools::HTML(paste0("<ul>", paste0("<li", shown, ">", items, "</li>", collapse = "\n"),
                         "</ul>"))
}

html_terms <- function(terms) {
  htmltools::HTML(paste0("<dl>", paste0("<dt>", escape_html(names(terms)), "</dt><dd>",
                                        escape_html(terms), "</dd>", collapse = "\n"), "</dl>"))
}

# A matrix of text under `headers`, each row led by its title. `rows` and `columns` are from
# shown_text(), and `marked` cells stand out. Rows with the same `headings` are grouped under it.
# `notes` go under their cells in small type, and `shades` are from shade().
html_table <- function(corner, headers, titles, cells, rows = "", columns = "", marked = FALSE,
                       headings = NULL, notes = "", shades = "") {
  starts <- if (!is.null(headings)) {
    ifelse(c(TRUE, headings[-1] != utils::head(headings, -1)),
           sprintf("%s<tr><th scope=\"rowgroup\" colspan=\"%d\"><span>%s</span></th></tr>\n",
                   c("", rep("</tbody><tbody>", length(titles) - 1)), length(headers) + 1,
                   escape_html(headings)), "")
  }
  columns <- rep_len(columns, length(headers))
  cells <- matrix(paste0("<td", rep(columns, each = length(titles)), shades,
                         ifelse(marked, " class=\"marked\">", ">"), escape_html(cells),
                         ifelse(notes == "", "", paste0("<small>", escape_html(notes), "</small>")),
                         "</td>"), length(titles))
  htmltools::HTML(paste0(
    "<div class=\"scroll\" tabindex=\"0\"><table", if (!is.null(headings)) " class=\"blocks\"",
    "><thead><tr><th scope=\"col\">", escape_html(corner), "</th>",
    paste0("<th scope=\"col\"", columns, ">", escape_html(headers), "</th>", collapse = ""),
    "</tr></thead><tbody>\n",
    paste0(starts, "<tr", rows, "><th scope=\"row\">", escape_html(titles), "</th>",
           do.call(paste0, split(cells, col(cells))), "</tr>\n", collapse = ""),
    "</tbody></table></div>"
  ))
}

# The attribute that gives a cell a colour at an opacity; nothing where either is NA or 0.
shade <- function(colour, opacity) {
  is_shaded <- !is.na(colour) & opacity > 0 & !is.na(opacity)
  ifelse(is_shaded, sprintf(" style=\"background:%s%02x\"", colour, as.integer(255 * opacity)), "")
}

html_cautions <- function(cautions) lapply(cautions, htmltools::tags$p, class = "caution")

# A link that holds the table itself, as write_results() would write it.
html_download <- function(table, name, text) {
  file <- tempfile(fileext = ".csv")
  on.exit(unlink(file))
  write_results(table, file)
  encoded <- gsub("\n", "", jsonlite::base64_enc(readBin(file, "raw", file.size(file))),
                  fixed = TRUE)
  htmltools::tags$p(class = "screen", htmltools::tags$a(
    download = name, href = paste0("data:text/csv;charset=utf-8;base64,", encoded),
    paste(text, "(CSV)")
  ))
}

range_words <- function(values, format) {
  escape_html(paste(unique(format(range(values))), collapse = " to "))
}
