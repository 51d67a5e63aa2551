# The tables that ship with the package.

# A table of inst/extdata, by its path without ".csv". `...` goes to read.csv().
read_extdata <- function(name, ...) {
  file <- system.file("extdata", paste0(name, ".csv"), package = "halibut", mustWork = TRUE)
  utils::read.csv(file, check.names = FALSE, encoding = "UTF-8", ...)
}

read_published <- function(name) tibble::as_tibble(read_extdata(file.path("published", name)))
