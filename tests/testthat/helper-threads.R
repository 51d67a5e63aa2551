# Makes the package believe that the machine has `cores` cores. TBB never starts more threads
# than the machine really has, so RcppParallel's other backend is used.
local_cores <- function(cores, frame = parent.frame()) {
  process <- asNamespace("halibut")$this_process
  previous <- process$cores
  withr::defer(process$cores <- previous, frame)
  process$cores <- cores
  withr::local_envvar(RCPP_PARALLEL_BACKEND = "tinythread", RCPP_PARALLEL_NUM_THREADS = cores,
                      .local_envir = frame)
}

# Evaluates `code` in the workspace, as a user's script would, and removes what it made afterwards.
local_workspace <- function(code, frame = parent.frame()) {
  before <- names(globalenv())
  eval(substitute(code), globalenv())
  made <- setdiff(names(globalenv()), c(before, ".Random.seed"))
  withr::defer(rm(list = made, envir = globalenv()), frame)
}

# Calls `fun` in a new R process that has a scheduler's `variables`. parallelly reads those once in
# a process, and may ask Slurm's scontrol about the job, so a stand-in comes first on the path.
under_scheduler <- function(variables, fun) {
  programs <- withr::local_tempdir()
  scontrol <- file.path(programs, "scontrol")
  writeLines(c("#!/bin/sh", "exit 1"), scontrol)
  Sys.chmod(scontrol, "755")
  withr::local_path(programs)
  inherited <- union(core_limit_variables, grep("^SLURM_", names(Sys.getenv()), value = TRUE))
  withr::local_envvar(stats::setNames(rep(NA, length(inherited)), inherited))
  withr::local_envvar(variables)
  callr::r(fun)
}
