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
