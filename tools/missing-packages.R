# Prints the packages that DESCRIPTION or the command line names and that are absent or too old.
# With --install, takes them from CRAN.
arguments <- commandArgs(trailingOnly = TRUE)
fields <- read.dcf("DESCRIPTION", c("Imports", "LinkingTo", "Suggests"))
entries <- c(trimws(unlist(strsplit(fields, ","))), setdiff(arguments, "--install"))
packages <- sub("[ (].*", "", entries)
versions <- ifelse(grepl(">=", entries), gsub(".*>= *|\\)", "", entries), "0.0")

missing_packages <- function() {
  present <- function(package, version) {
    nzchar(system.file(package = package)) && utils::packageVersion(package) >= version
  }
  unique(packages[!mapply(present, packages, versions)])
}

if (!"--install" %in% arguments) {
  writeLines(missing_packages())
} else if (length(missing_packages()) > 0) {
  if (identical(getOption("repos")[["CRAN"]], "@CRAN@")) utils::chooseCRANmirror(ind = 1)
  if (file.access(.libPaths()[1], 2) != 0) {
    dir.create(Sys.getenv("R_LIBS_USER"), recursive = TRUE, showWarnings = FALSE)
    .libPaths(Sys.getenv("R_LIBS_USER"))
  }
  utils::install.packages(missing_packages(), Ncpus = 2)
  if (length(missing_packages()) > 0) stop("Could not install ", toString(missing_packages()))
}
