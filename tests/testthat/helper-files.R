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
