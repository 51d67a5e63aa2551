# A temporary file with these lines, saved in `encoding` after the bytes in `mark`.
saved_file <- function(lines, encoding = "UTF-8", mark = NULL, ending = "\n", extension = ".csv",
                       frame = parent.frame()) {
  file <- withr::local_tempfile(fileext = extension, .local_envir = frame)
  text <- enc2utf8(paste0(lines, ending, collapse = ""))
  writeBin(c(as.raw(mark), iconv(text, "UTF-8", encoding, toRaw = TRUE)[[1]]), file)
  file
}

stored <- function(model = halibut_model(), extension = "", frame = parent.frame()) {
  write_model(model, file.path(withr::local_tempdir(.local_envir = frame), paste0("m", extension)))
}

# A tibble under the file's own headers, from the steps that every reader shares. Columns become
# numbers, logicals or dates where every cell is one, except those named in `text`.
read_table_file <- function(file, sheet = NULL, text = character(), decimal_mark = NULL, ...) {
  table <- halibut:::read_text_table(file, sheet, decimal_mark = decimal_mark, ...)
  table <- halibut:::without_errors(table)
  labels <- halibut:::header_key(names(table$columns)) %in% halibut:::header_key(text)
  halibut:::convert_columns(table, labels = labels)
}

little_endian <- function(x, size = 4) writeBin(as.integer(x), raw(), size, endian = "little")

# A zip archive of these texts or bytes, uncompressed. Its checksums come from the trailer of a gzip
# file.
write_archive <- function(parts, file) {
  number <- little_endian
  packed <- tempfile()
  on.exit(unlink(packed))
  checksum <- function(bytes) {
    output <- gzfile(packed, "wb")
    writeBin(bytes, output)
    close(output)
    utils::tail(readBin(packed, "raw", file.size(packed)), 8)[1:4]
  }
  body <- listing <- raw()
  for (name in names(parts)) {
    bytes <- if (is.raw(parts[[name]])) parts[[name]] else charToRaw(parts[[name]])
    facts <- c(number(c(20, 0, 0, 0, 33), 2), checksum(bytes), number(rep(length(bytes), 2)),
               number(c(nchar(name), 0), 2))
    listing <- c(listing, number(0x02014b50), number(20, 2), facts, raw(10), number(length(body)),
                 charToRaw(name))
    body <- c(body, number(0x04034b50), facts, charToRaw(name), bytes)
  }
  writeBin(c(body, listing, number(c(0x06054b50, 0)), number(rep(length(parts), 2), 2),
             number(c(length(listing), length(body))), raw(2)), file)
  file
}

archive_parts <- function(file) {
  folder <- withr::local_tempdir()
  utils::unzip(file, exdir = folder)
  lapply(rlang::set_names(utils::unzip(file, list = TRUE)$Name), function(name) {
    readChar(file.path(folder, name), file.size(file.path(folder, name)), useBytes = TRUE)
  })
}

# A worksheet with these values, named by their addresses in the order of the rows.
sheet_xml <- function(...) {
  values <- list(...)
  cells <- sprintf(ifelse(vapply(values, is.numeric, NA), "<c r='%s'><v>%s</v></c>",
                          "<c r='%s' t='inlineStr'><is><t>%s</t></is></c>"),
                   names(values), unlist(values))
  rows <- tapply(cells, as.integer(sub("[A-Z]+", "", names(values))), paste, collapse = "")
  paste0("<worksheet><sheetData>",
         paste0("<row r='", names(rows), "'>", rows, "</row>\n", collapse = ""),
         "</sheetData></worksheet>")
}

# An xlsx file of the named texts in `sheets`.
xml_workbook <- function(sheets, types = "worksheet", states = "visible", frame = parent.frame()) {
  ids <- paste0("s", seq_along(sheets))
  links <- function(id, type, target) {
    tags <- sprintf("<Relationship Id='%s' Type='relationships/%s' Target='%s'/>", id, type, target)
    paste0("<Relationships>", paste(tags, collapse = "\n"), "</Relationships>")
  }
  tabs <- sprintf("<sheet name='%s' state='%s' r:id='%s'/>", names(sheets), states, ids)
  write_archive(c(
    list(`_rels/.rels` = links("book", "officeDocument", "xl/workbook.xml"),
         `xl/workbook.xml` = paste0("<workbook><sheets>", paste(tabs, collapse = "\n"),
                                    "</sheets></workbook>"),
         `xl/_rels/workbook.xml.rels` = links(ids, types, paste0(ids, ".xml"))),
    stats::setNames(as.list(sheets), paste0("xl/", ids, ".xml"))
  ), withr::local_tempfile(fileext = ".xlsx", .local_envir = frame))
}
