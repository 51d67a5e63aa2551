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
  before <- ls(globalenv())
  eval(substitute(code), globalenv())
  made <- setdiff(ls(globalenv()), before)
  withr::defer(rm(list = made, envir = globalenv()), frame)
}
