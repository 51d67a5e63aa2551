# Installs CRAN's newest versions of the dependencies whose behaviour changes most between releases,
# with whatever newer packages they need, into the library named by the argument. No other library
# is changed. `make test-newest` runs the tests with that library first on the path.
packages <- c("future", "ggplot2", "globals", "parallelly")

destination <- commandArgs(trailingOnly = TRUE)
if (length(destination) != 1) stop("Give the library to install into.", call. = FALSE)
dir.create(destination, showWarnings = FALSE, recursive = TRUE)
.libPaths(c(destination, .libPaths()))

if (identical(getOption("repos")[["CRAN"]], "@CRAN@")) utils::chooseCRANmirror(ind = 1)
available <- utils::available.packages()
absent <- setdiff(packages, rownames(available))
if (length(absent) > 0) stop("CRAN offers no ", toString(absent), " for this R.", call. = FALSE)

installed <- function() {
  found <- utils::installed.packages(destination, noCache = TRUE)
  stats::setNames(found[, "Version"], found[, "Package"])
}
behind <- function() {
  versions <- installed()[packages]
  packages[is.na(versions) | versions != available[packages, "Version"]]
}

if (length(behind()) > 0) utils::install.packages(behind(), destination, available = available)
if (length(behind()) > 0) stop("Could not install ", toString(behind()), ".", call. = FALSE)
writeLines(paste(names(installed()), installed()))
