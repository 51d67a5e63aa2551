# A table that sets published values beside computed ones, with one number in each cell.
#
# The data are long: `rows` is a data frame of row labels, `column` the heading of each value, and
# `values` a named list of vectors, such as list(Published = , Computed = ). Numbers are rounded to
# `digits`; text is taken as HTML. A `section` puts a heading above each run of rows.
#
# It writes HTML without the optional closing tags, a third of the size of knitr::kable()'s.
side_by_side <- function(rows, column, values, digits = 2, caption = NULL, section = "") {
  section <- rep_len(section, nrow(rows))
  key <- do.call(paste, c(list(section), unname(as.list(rows))))
  first <- !duplicated(key)
  headings <- unique(column)
  cells <- do.call(paste0, lapply(unname(values), function(x) {
    paste0("<td>", if (is.numeric(x)) fixed_digits(x, digits) else x)
  }))
  grid <- tapply(cells, list(factor(key, key[first]), factor(column, headings)), identity,
                 default = strrep("<td>", length(values)))
  labels <- do.call(paste0, lapply(unname(as.list(rows)), function(x) paste0("<th>", x[first])))
  titled <- !duplicated(section[first]) & nzchar(section[first])
  titles <- sprintf("<tr><th colspan=%d>%s", ncol(rows) + length(values) * length(headings),
                    section[first])
  knitr::raw_html(c(
    "<div style='overflow-x: auto'><table class='beside'>",
    sprintf("<caption>%s</caption>", caption), sprintf("<colgroup span=%d>", ncol(rows)),
    strrep(sprintf("<colgroup span=%d>", length(values)), length(headings)),
    "<thead><tr>", sprintf("<th rowspan=2>%s", names(rows)),
    sprintf("<th colspan=%d>%s", length(values), headings),
    "<tr>", strrep(paste0("<th>", names(values), collapse = ""), length(headings)), "<tbody>",
    paste0(ifelse(titled, titles, ""), "<tr>", labels, apply(grid, 1, paste, collapse = "")),
    "</table></div>"
  ))
}

# Adding 0 turns a rounded -0 into 0.
fixed_digits <- function(x, digits) {
  ifelse(is.na(x), "", sprintf("%.*f", as.integer(digits), round(x, digits) + 0))
}

# Print this once in a page that has such tables.
side_by_side_style <- knitr::raw_html("<style>
.beside { font-size: 80%; border-collapse: collapse }
.beside td, .beside th { padding: 1px 3px; border: none }
.beside td { text-align: right }
.beside tbody th { text-align: left; font-weight: normal; white-space: nowrap }
.beside tbody th[colspan] { font-weight: bold; background: #f0f0f0 }
.beside thead tr + tr th { font-weight: normal; font-size: 85% }
.beside colgroup + colgroup { border-left: 1px solid #bbb }
</style>")
