# Runs the examples on the help pages of each release against the installed package, since programs
# written for a release must keep working. From the root of a git clone:
#   make library && R_LIBS=output/library Rscript tools/check-released-examples.R [commit ...]
library(halibut)

releases <- commandArgs(trailingOnly = TRUE)
if (length(releases) == 0) releases <- c("675ee63", "7409324")
grDevices::pdf(NULL)

# Whether the page's example ran, or NA where it has none. Values print, so that figures are drawn.
run_example <- function(page) {
  script <- sub("Rd$", "R", page)
  tools::Rd2ex(page, script, commentDonttest = FALSE)
  if (!file.exists(script)) return(NA)
  report <- function(kind, condition) {
    message(kind, " in ", basename(page), ": ", conditionMessage(condition))
  }
  tryCatch(withCallingHandlers({
    utils::capture.output(source(script, new.env(parent = globalenv()), print.eval = TRUE))
    TRUE
  }, warning = function(condition) {
    report("Warning", condition)
    invokeRestart("muffleWarning")
  }), error = function(condition) {
    report("Error", condition)
    FALSE
  })
}

# Whether the release has examples, and all of them ran.
run_release <- function(release) {
  folder <- tempfile()
  archive <- tempfile(fileext = ".tar")
  if (system2("git", c("archive", "--output", shQuote(archive), shQuote(release), "man")) != 0) {
    stop("git cannot read commit ", release, ". Run this from the root of a full clone.")
  }
  utils::untar(archive, exdir = folder)
  previous <- setwd(folder)
  on.exit(setwd(previous))
  ran <- stats::na.omit(vapply(list.files("man", "[.]Rd$", full.names = TRUE), run_example, NA))
  cat(sprintf("%d of the %d examples of %s ran with halibut %s.\n", sum(ran), length(ran), release,
              utils::packageVersion("halibut")))
  length(ran) > 0 && all(ran)
}

if (!all(vapply(releases, run_release, NA))) quit(status = 1)
