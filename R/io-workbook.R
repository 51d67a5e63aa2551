# A sheet of an xlsx or xls workbook as a grid of text.

is_workbook <- function(file) !is.na(reading(file, readxl::format_from_signature(file)))

workbook_sheets <- function(file) {
  if (readxl::format_from_signature(file) == "xlsx") {
    check_file_size(sum(reading(file, utils::unzip(file, list = TRUE))$Length), file)
  }
  reading(file, readxl::excel_sheets(named_as_workbook(file, environment())))
}

# readxl goes by the extension, which may be wrong. The copy lasts as long as the call in `frame`.
named_as_workbook <- function(file, frame) {
  format <- readxl::format_from_signature(file)
  if (readxl::format_from_ext(file) %in% c(format, NA)) return(file)
  copy <- tempfile(fileext = paste0(".", format))
  file.copy(file, copy)
  do.call(on.exit, list(call("unlink", copy), add = TRUE), envir = frame)
  copy
}

read_sheet <- function(file, sheet) {
  all_sheets <- sheets <- workbook_sheets(file)
  path <- named_as_workbook(file, environment())
  read <- function(name, last_row = NA) {
    reading(file, readxl::read_excel(path, name, readxl::cell_limits(c(1, 1), c(last_row, NA)),
                                     col_names = FALSE, col_types = "list", progress = FALSE,
                                     .name_repair = "minimal"))
  }
  if (is.null(sheet)) {
    if (length(sheets) > 1) sheets <- Filter(function(name) ncol(read(name, 100)) > 0, sheets)
    if (length(sheets) == 0) return(list(columns = list(), delimiter = ""))
    if (length(sheets) > 1) {
      abort(c("{.file {file}} has the sheets {.val {sheets}}.", i = "Choose with {.arg sheet}."))
    }
    sheet <- sheets
  }
  if (is.numeric(sheet)) sheet <- sheets[check_count(sheet, max = length(sheets))]
  sheet <- check_choice(check_string(sheet), sheets, "sheet")
  columns <- unname(lapply(read(sheet), sheet_column_text))
  errors <- reading(file, sheet_errors(file, match(sheet, all_sheets)))
  list(columns = with_error_cells(columns, errors), delimiter = "", sheet = sheet)
}

with_error_cells <- function(columns, errors) {
  if (nrow(errors) == 0) return(columns)
  height <- max(lengths(columns), errors$row)
  width <- max(length(columns), errors$column)
  check_memory(8 * height * width, "Delete the stray cells far from the table.")
  lapply(seq_len(width), function(column) {
    own <- errors$column == column
    cells <- if (column <= length(columns)) columns[[column]] else character()
    replace(cells[seq_len(height)], errors$row[own], errors$text[own])
  })
}

sheet_column_text <- function(cells) {
  text <- rep(NA_character_, length(cells))
  dated <- vapply(cells, is.object, NA)
  numeric <- vapply(cells, is.double, NA) & !dated
  other <- !dated & !numeric
  text[numeric] <- exact_text(as.double(unlist(cells[numeric])))
  times <- format(.POSIXct(as.double(unlist(cells[dated])), "UTC"), "%Y-%m-%d %H:%M:%S")
  text[dated] <- sub(" 00:00:00$", "", times)
  text[other] <- vapply(cells[other], as.character, "")
  trim_cells(text)
}

# readxl reads a cell that shows an error, such as #REF!, as an empty one. These functions find such
# cells in the file itself, so that a broken formula is never taken for a value left out.

# What stands for a formula that was saved without its result, as some libraries write them.
uncalculated_cell <- "#UNCALCULATED!"

# The `row`, `column` and `text` of each error in the sheet at this position in the workbook.
sheet_errors <- function(file, position) {
  find <- if (readxl::format_from_signature(file) == "xlsx") xlsx_errors else xls_errors
  find(file, position)
}

xlsx_errors <- function(file, position) {
  xml <- xlsx_sheet_xml(file, position)
  cell <- "<(?:\\w+:)?c(?=[\\s>])"
  broken <- paste0(cell, "[^>]*\\st=[\"']e[\"'][^>]*(?<!/)>(?s:.*?)</(?:\\w+:)?c>")
  # A formula that gives empty text has the type "str" and an empty value.
  unsaved <- paste0(cell, "(?![^>]*\\st=[\"']str[\"'])[^>]*(?<!/)>\\s*",
                    "<(?:\\w+:)?f\\b[^>]*(?:/>|>[^<]*</(?:\\w+:)?f>)\\s*",
                    "(?:<(?:\\w+:)?v\\s*(?:/>|></(?:\\w+:)?v>)\\s*)?</(?:\\w+:)?c>")
  cells <- all_matches(xml, paste0(broken, "|", unsaved))
  text <- first_group(cells, "<(?:\\w+:)?v>([^<]+)<")
  text[is.na(text)] <- uncalculated_cell
  address <- xml_attribute(cells, "r")
  if (anyNA(address)) stop("A cell shows the error ", text[is.na(address)][1], ".")
  data.frame(row = as.double(sub("^[A-Z]+", "", address)),
             column = column_number(sub("[0-9]+$", "", address)), text = text)
}

# An xlsx file is a zip archive whose parts point to each other (ECMA-376, part 2).
xlsx_sheet_xml <- function(file, position) {
  parts <- utils::unzip(file, list = TRUE)
  read <- function(name) {
    index <- match(tolower(name), tolower(parts$Name))
    connection <- unz(file, parts$Name[index], "rb")
    on.exit(close(connection))
    rawToChar(readBin(connection, "raw", parts$Length[index]))
  }
  tags <- function(name, tag) all_matches(read(name), sprintf("<(?:\\w+:)?%s\\s[^>]*>", tag))
  follow <- function(folder, name, attribute, wanted) {
    links <- tags(paste0(folder, "_rels/", name, ".rels"), "Relationship")
    target <- xml_attribute(links, "Target")[basename(xml_attribute(links, attribute)) == wanted][1]
    if (startsWith(target, "/")) substring(target, 2) else paste0(folder, target)
  }
  book <- follow("", "", "Type", "officeDocument")
  sheet <- all_matches(read(book), "<(?:\\w+:)?sheet\\s(?:\"[^\"]*\"|'[^']*'|[^>])*>")[position]
  read(follow(sub("[^/]*$", "", book), basename(book), "Id", xml_attribute(sheet, "\\w+:id")))
}

all_matches <- function(text, pattern) {
  regmatches(text, gregexpr(pattern, text, perl = TRUE, useBytes = TRUE))[[1]]
}

first_group <- function(text, pattern) {
  found <- grepl(pattern, text, perl = TRUE, useBytes = TRUE)
  group <- sub(paste0("(?s)^.*?", pattern, ".*$"), "\\1", text, perl = TRUE, useBytes = TRUE)
  replace(group, !found, NA)
}

xml_attribute <- function(tags, name) first_group(tags, sprintf("\\s%s=[\"']([^\"']*)[\"']", name))

# An xls workbook is a run of records, each a type, a size and a body (Microsoft's MS-XLS).
xls_errors <- function(file, position) {
  bytes <- as.integer(xls_stream(file))
  word <- function(at) bytes[at] + 256 * bytes[at + 1]
  # Where the bodies start, from the record at `at` to the end of its part. Charts nest in a sheet.
  records <- function(at) {
    bodies <- double()
    depth <- 0
    while (at + 3 <= length(bytes)) {
      bodies[length(bodies) + 1] <- at + 4
      type <- bytes[at] + 256 * bytes[at + 1]
      depth <- depth + (type == 0x809) - (type == 0x0a)
      if (depth == 0) break
      at <- at + 4 + bytes[at + 2] + 256 * bytes[at + 3]
    }
    bodies
  }
  book <- records(1)
  sheet <- book[word(book - 4) == 0x85][position]
  cells <- records(word(sheet) + 65536 * word(sheet + 2) + 1)
  type <- word(cells - 4)
  typed <- cells[type == 0x205 & bytes[cells + 7] == 1]
  computed <- cells[type == 0x06 & bytes[cells + 6] == 2 & word(cells + 12) == 0xffff]
  errors <- c(`0` = "#NULL!", `7` = "#DIV/0!", `15` = "#VALUE!", `23` = "#REF!", `29` = "#NAME?",
              `36` = "#NUM!", `42` = "#N/A")
  text <- unname(errors[as.character(bytes[c(typed + 6, computed + 8)])])
  data.frame(row = word(c(typed, computed)) + 1, column = word(c(typed, computed) + 2) + 1,
             text = replace(text, is.na(text), "#ERROR!"))
}

# The records lie in a compound file: numbered sectors, chained by a table (Microsoft's MS-CFB).
xls_stream <- function(file) {
  bytes <- readBin(file, "raw", file.size(file))
  integers <- function(raw) readBin(raw, "integer", length(raw) %/% 4, endian = "little")
  header <- integers(bytes[1:512])
  size <- 2^as.integer(bytes[31])
  cut <- function(source, sectors, size) source[outer(seq_len(size), sectors * size, `+`)]
  read <- function(sectors) cut(bytes, sectors + 1, size)
  chain <- function(sector, links) {
    sectors <- integer()
    while (isTRUE(sector >= 0) && length(sectors) < length(links)) {
      sectors[length(sectors) + 1] <- sector
      sector <- links[sector + 1]
    }
    sectors
  }
  tables <- header[20:128]
  following <- header[18]
  for (extra in seq_len(min(header[19], length(bytes) / size))) {
    listed <- integers(read(following))
    tables <- c(tables, utils::head(listed, -1))
    following <- listed[length(listed)]
  }
  links <- integers(read(tables[tables >= 0]))
  entries <- matrix(read(chain(header[13], links)), nrow = 128)
  names <- apply(entries[1:18, , drop = FALSE], 2, function(name) rawToChar(name[name != 0]))
  entry <- integers(entries[, stats::na.omit(match(c("workbook", "book"), tolower(names)))[1]])
  if (entry[31] >= header[15]) return(read(chain(entry[30], links)))
  # A short stream lies in sectors of 64 bytes within the first entry's stream.
  short <- read(chain(integers(entries[, 1])[30], links))
  cut(short, chain(entry[30], integers(read(chain(header[16], links)))), 64)
}
