# Cells and rows that hold no data: codes for missing values, spreadsheet errors and totals.

# Empties the cells that `na` lists. A number matches however it is written, so -999 finds "-999.0".
# A named code holds for that column alone.
without_codes <- function(table, na) {
  if (length(na) == 0 && !is.function(na)) return(table)
  if (!is.character(na) && !is.numeric(na)) {
    abort("{.arg na} must be numbers or text, such as {.code c(-999, \"ND\")}, not {describe(na)}.")
  }
  owners <- names(na) %||% character(length(na))
  headers <- names(table$columns)
  owned <- lapply(owners, function(owner) headers[owner == "" | same_header(headers, owner)])
  unknown <- owners[lengths(owned) == 0]
  if (length(unknown) > 0) {
    abort(c("{.arg na} names {.field {unknown[1]}}, which is not a column of {.file {table$file}}.",
            i = "The columns are {.field {names(table$columns)}}."))
  }
  text <- trimws(if (is.numeric(na)) exact_text(as.double(na)) else composed(na))
  table$columns <- Map(function(column, header) {
    codes <- text[!is.na(text) & vapply(owned, function(own) header %in% own, NA)]
    numbers <- parse_numbers(codes[fits_mark(codes, ".")], ".")
    by_value(column, function(values) {
      plain <- grepl("^[-+\u2212]?[0-9]*([.][0-9]*|,([0-9]{1,2}|0+))?([eE][-+]?[0-9]+)?$", values)
      coded <- composed(values) %in% codes
      plain <- plain & is_number_text(values)
      equal <- parse_numbers(chartr(",", ".", values[plain]), ".") %in% numbers
      coded[plain] <- coded[plain] | equal
      replace(values, coded, NA)
    })
  }, table$columns, headers)
  table
}

# Warns of a number such as -999 that stands apart from the rest of its column.
doubt_codes <- function(columns, file) {
  codes <- lapply(Filter(is.numeric, columns), function(column) {
    values <- unique(column[is.finite(column)])
    nines <- values[abs(values) %in% c(9, 99, 99.9, 99.99, 999, 999.9, 999.99, 10^(4:9) - 1)]
    rest <- setdiff(values, nines)
    alone <- all(rest >= 0) | nines <= pmin(-999, 2 * min(rest, 0))
    c(nines[nines < 0 & alone], nines[nines >= 999 & nines > 10 * max(rest, 0) & any(rest > 0)],
      if (identical(values[values < 0], -1) && sum(column %in% -1) > 1 && any(values > 1)) -1)
  })
  found <- unique(unlist(codes))
  if (length(found) == 0) return(invisible())
  warn(c("{.file {basename(file)}} has {found} in {.field {names(codes)[lengths(codes) > 0]}},
          which may be a code for a missing value.",
         i = "If it is, give {.code na = {deparse(found)}}."))
}

# The errors that spreadsheets show, in any of their languages, and "###" from a narrow column.
is_error_text <- function(text) {
  grepl("^(#\\p{Lu}[\\p{Lu}/0_ ]*[!?]|#N/?[ADV]|#GETTING_DATA|#{3,}|Err:[0-9]{3})$", text,
        perl = TRUE)
}

# An error in a column that is `needed` is refused. Elsewhere it becomes a missing value, with a
# warning. So does "#N/A" in a text file, where it often means no more than that, unless `strict`.
without_errors <- function(table, needed = names(table$columns), strict = FALSE) {
  for (name in names(table$columns)) {
    column <- table$columns[[name]]
    marked <- which(startsWith(column, "#") | startsWith(column, "Err:"))
    broken <- marked[is_error_text(column[marked])]
    if (length(broken) == 0) next
    errors <- column[broken]
    fatal <- errors[name %in% needed & (strict | table$delimiter == "" | errors != "#N/A")]
    if (length(fatal) > 0) refuse_error_cell(table, name, fatal[1], offer_na = !strict)
    warn(c("Row {table$rows[broken[1]]} of {table_place(table)} has the spreadsheet error
            {.val {errors[1]}} in the column {.field {name}}.",
           i = "Read {length(broken)} such cell{?s} as missing. If that is right, give
                {.code na = {deparse1(unique(errors))}}."))
    table$columns[[name]][broken] <- NA
  }
  table
}

refuse_error_cell <- function(table, name, error, offer_na) {
  refuse_cell(table, name, error, c(
    x = if (error == uncalculated_cell) {
      "That is a formula without a result. Open the workbook in a spreadsheet and save it again."
    } else {
      "That is a spreadsheet error. Correct the formula, or type the value."
    },
    i = if (offer_na) "To read such cells as missing, give {.code na = \"{error}\"}."
  ))
}

total_pattern <- "(?:grand |sub[- ]?)?totals?"

# Among labels, a total is "Total", or "Sitka total" where Sitka is a label too. Among years, ages
# or lengths, which are `numbers`, any word for a summary marks one.
is_total <- function(labels, numbers = FALSE) {
  by_value(labels, function(values) {
    has <- function(pattern) grepl(pattern, values, ignore.case = TRUE, perl = TRUE)
    if (numbers) {
      return(has(sprintf("\\b(%s|sum|all|overall|mean|average|avg|median)\\b", total_pattern)))
    }
    total <- has(sprintf("^(%s(\\W+all\\b.*)?|sum):?$", total_pattern))
    partial <- which(has(total_pattern) & !total)
    if (length(partial) == 0) return(total)
    part <- sub(sprintf("^%1$s\\W+(for )?|\\W+%1$s:?$", total_pattern), "", values[partial],
                ignore.case = TRUE, perl = TRUE)
    replace(total, partial, part != values[partial] & label_key(part) %in% label_key(values))
  })
}

drop_totals <- function(table, name, numbers = FALSE) {
  drop_rows(table, is_total(table$columns[[name]], numbers), "of totals")
}

drop_blank_rows <- function(table, name, reason) {
  drop_rows(table, table$columns[[name]] %in% c(NA, missing_marks), reason)
}

drop_rows <- function(table, drop, reason, say = warn) {
  if (!any(drop)) return(table)
  report_dropped(unique(table$rows[drop]), table$file, reason, say)
  slice_table(table, !drop)
}

slice_table <- function(table, rows) {
  table$rows <- table$rows[rows]
  table$row_names <- table$row_names[rows]
  table$columns <- lapply(table$columns, `[`, rows)
  table
}

report_dropped <- function(rows, file, reason, say) {
  if (length(rows) == 0) return(invisible())
  say("Dropped {length(rows)} row{?s} {reason} from {.file {basename(file)}}:
       {toString(c(utils::head(rows, 5), if (length(rows) > 5) '...'))}.")
}
