# Real IPHC and ADF&G data carry no licence, so they lie outside the package.
real_data_file <- function(...) {
  folder <- Sys.getenv("HALIBUT_DATA")
  testthat::skip_if(folder == "", "HALIBUT_DATA is not set, so the real data are not at hand")
  file.path(folder, ...)
}

read_real_data <- function(...) {
  utils::read.csv(real_data_file(...))
}

# cli wraps messages, so line breaks are folded before `pattern` is matched.
expect_refusal <- function(code, pattern) {
  error <- testthat::expect_error(code, class = "halibut_error")
  testthat::expect_match(gsub("\\s+", " ", conditionMessage(error)), pattern)
}
