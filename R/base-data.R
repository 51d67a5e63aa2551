# The tables that ship with the package.

# A table of inst/extdata/published, by its file name without ".csv".
read_published <- function(name) {
  file <- system.file("extdata", "published", paste0(name, ".csv"), package = "halibut",
                      mustWork = TRUE)
  tibble::as_tibble(utils::read.csv(file, check.names = FALSE, encoding = "UTF-8"))
}
