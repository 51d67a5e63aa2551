# Brings the package in a library up to date, and does no more work than the changes need. The
# arguments are the library and any options for R CMD INSTALL. `make library` runs this, with
# tools/development.mk as the user's Makevars.
#
# The package is built in a copy beside the library. So each library has objects of its own, and
# those that other tools leave in src/, with flags unknown, are never linked.
arguments <- commandArgs(trailingOnly = TRUE)
destination <- arguments[1]
copy <- paste0(destination, "-build")
installed <- file.path(destination, "halibut")

# Files are compared by content, because a file that is moved into place keeps its old date.
checksums <- function(root) {
  previous <- setwd(root)
  on.exit(setwd(previous))
  files <- c(Sys.glob(c("DESCRIPTION", "NAMESPACE", "LICENSE", "NEWS.md", ".Rinstignore")),
             list.files(c("R", "data", "inst", "man", "src"), recursive = TRUE, full.names = TRUE))
  tools::md5sum(grep("^src/.*[.](o|d|so|dll|rds)$", files, value = TRUE, invert = TRUE))
}

# All that shapes an object besides our own sources. Dependency files leave out other packages'
# headers, so the builds of those packages stand for them.
compiler_settings <- function() {
  makefiles <- c("src/Makevars", file.path(paste0(R.home("etc"), Sys.getenv("R_ARCH")), "Makeconf"),
                 tools::makevars_site(), "tools/development.mk")
  flags <- system2("make", c("-s", paste("-f", shQuote(makefiles)), "settings"), stdout = TRUE)
  if (!is.null(attr(flags, "status"))) stop("make could not read the compiler settings.")
  linked <- sub("[ (].*", "", trimws(strsplit(read.dcf("DESCRIPTION", "LinkingTo"), ",")[[1]]))
  builds <- lapply(linked, utils::packageDescription, fields = c("Version", "Built"))
  unname(c(R.version.string, flags, unlist(builds)))
}

# A stamp is a file that records what its folder was made from.
has_stamp <- function(file, lines) file.exists(file) && identical(readLines(file), lines)

update_copy <- function(sources, settings) {
  stamp <- file.path(copy, ".settings")
  if (!has_stamp(stamp, settings)) {
    unlink(copy, recursive = TRUE)
    dir.create(copy, recursive = TRUE)
    writeLines(settings, stamp)
  }
  # Only src/ is worth keeping. The rest is copied afresh, so that no deleted folder stays behind.
  unlink(file.path(copy, setdiff(list.files(copy), "src")), recursive = TRUE)
  copied <- checksums(copy)
  unlink(file.path(copy, setdiff(names(copied), names(sources))), expand = FALSE)
  changed <- names(sources)[!paste(sources, names(sources)) %in% paste(copied, names(copied))]
  targets <- file.path(copy, changed)
  for (folder in unique(dirname(targets))) dir.create(folder, FALSE, recursive = TRUE)
  if (!all(file.copy(changed, targets, overwrite = TRUE))) stop("Could not copy to ", copy, ".")
}

sources <- checksums(".")
settings <- compiler_settings()
parts <- split(paste(sources, names(sources)), startsWith(names(sources), "src/"))
wanted <- list(core = c(settings, parts[["TRUE"]]), rest = c(R.version.string, parts[["FALSE"]]))
stamps <- c(core = file.path(installed, ".core"), rest = file.path(installed, ".rest"))
current <- mapply(has_stamp, stamps, wanted)
if (all(current)) {
  cat(installed, "is up to date.\n")
  quit()
}

update_copy(sources, settings)
if (!current[["core"]]) {
  # make would not link again for an object that is dropped. The installed core is removed, not
  # overwritten, so that an R process that has it loaded does not crash.
  binaries <- Sys.glob(file.path(c(copy, installed), c("src", "libs"), "*.so"))
  unlink(c(stamps[["core"]], binaries))
}
dir.create(destination, showWarnings = FALSE)
# Most of an installation is byte compiling, which a change to the C++ alone does not need.
status <- tools::Rcmd(c("INSTALL", if (current[["rest"]]) "--libs-only",
                        shQuote(c(arguments[-1], paste0("--library=", destination), copy))))
if (status != 0) quit(status = 1)
for (part in names(stamps)) writeLines(wanted[[part]], stamps[[part]])
