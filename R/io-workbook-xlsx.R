# The sheets of an xlsx workbook, and where their cells lie. The file is a zip archive whose parts
# point to each other (ECMA-376, part 2).

# As open_workbook() describes it, without the names.
open_xlsx <- function(file) {
  read <- part_reader(file)
  links <- function(folder, name) {
    tags <- xml_tags(read(paste0(folder, "_rels/", name, ".rels")), "Relationship")
    target <- xml_attribute(tags, "Target")
    data.frame(id = xml_attribute(tags, "Id"), type = sub(".*/", "", xml_attribute(tags, "Type")),
               part = ifelse(startsWith(target, "/"), substring(target, 2), paste0(folder, target)))
  }
  top <- links("", "")
  book <- top$part[match("officeDocument", top$type)]
  tabs <- xml_tags(read(book), "sheet")
  parts <- links(sub("[^/]*$", "", book), basename(book))
  shared <- parts[parts$part %in% utils::unzip(file, list = TRUE)$Name, ]
  lapply(shared$part[shared$type %in% "sharedStrings"], read)
  lapply(lapply(shared$part[shared$type %in% "styles"], read), check_number_formats)
  parts <- parts[match(xml_attribute(tabs, "\\w+:id"), parts$id), ]
  if (anyNA(parts)) stop("Its list of sheets is damaged.")
  list(hidden = xml_attribute(tabs, "state") %in% c("hidden", "veryHidden"),
       worksheet = parts$type == "worksheet",
       cells = function(tab) xlsx_cells(read(parts$part[tab])))
}

# readxl crashes on a list of number formats that holds anything else.
check_number_formats <- function(styles) {
  formats <- first_group(styles, "<(?:\\w+:)?numFmts\\b[^>]*(?<!/)>(.*?)</(?:\\w+:)?numFmts")
  whole <- paste0("<(?=[^<]*?\\snumFmtId\\s*=)(?=[^<]*?\\sformatCode\\s*=)",
                  "(?:\"[^\"]*+\"|'[^']*+'|[^>\"']++)*+>|</[^>]*>|\\s")
  if (!replace_all(formats, whole, "") %in% c("", NA)) stop("Its number formats are damaged.")
}

xlsx_cells <- function(xml) {
  found <- core_sheet_cells(xml)
  # Newer spreadsheets have errors of their own, which must still be known for errors.
  shown <- iconv(found$shown, "UTF-8", "UTF-8", sub = "")
  shown[!is_error_text(shown)] <- "#ERROR!"
  shown[found$shown == ""] <- uncalculated_cell
  vctrs::data_frame(row = found$row, column = found$column,
                    error = replace(rep(NA_character_, length(found$row)), found$broken, shown))
}

# A function that gives the text of the part with some name, if that is whole.
part_reader <- function(file) {
  parts <- utils::unzip(file, list = TRUE)
  function(name) {
    index <- match(tolower(name), tolower(parts$Name))
    if (is.na(index)) stop("A part of the workbook is missing.")
    connection <- unz(file, parts$Name[index], "rb")
    on.exit(close(connection))
    bytes <- readBin(connection, "raw", parts$Length[index])
    xml <- if (length(grepRaw(as.raw(0), bytes, fixed = TRUE)) == 0) rawToChar(bytes) else ""
    if (!core_is_whole_xml(xml)) stop("The part ", name, " is damaged or cut short.")
    xml
  }
}

xml_tags <- function(text, name) {
  pattern <- sprintf("<(?:\\w+:)?%s\\s(?:\"[^\"]*+\"|'[^']*+'|[^>\"']++)*+>", name)
  regmatches(text, gregexpr(pattern, text, perl = TRUE, useBytes = TRUE))[[1]]
}

first_group <- function(text, pattern) {
  found <- grepl(pattern, text, perl = TRUE, useBytes = TRUE)
  group <- sub(paste0("(?s)^.*?", pattern, ".*$"), "\\1", text, perl = TRUE, useBytes = TRUE)
  replace(group, !found, NA)
}

xml_attribute <- function(tags, name) {
  first_group(tags, sprintf("\\s%s\\s*=\\s*[\"']([^\"']*)[\"']", name))
}
