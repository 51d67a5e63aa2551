# How many threads a job may use.

# What has been learnt about this R process. Asking parallelly takes far longer than a short run.
this_process <- new.env(parent = emptyenv())

.onLoad <- function(libname, pkgname) {
  this_process$id <- Sys.getpid()
  this_process$loaded_in_fork <- isNamespaceLoaded("parallel") && parallelly::isForkedChild()
}

# The number of threads to use. A number given as `threads` or as the option halibut.threads is
# obeyed, up to the machine's cores. Otherwise it is as many as this process is allowed.
check_threads <- function(threads) {
  threads <- requested_threads(threads)
  # TBB's pool of threads does not survive a fork, and a job on one thread never calls TBB.
  if (is_forked()) return(1L)
  this_process$cores <- this_process$cores %||% RcppParallel::defaultNumThreads()
  as.integer(min(this_process$cores, threads %||% allowed_threads()))
}

# The number that the user asked for, or NULL.
requested_threads <- function(threads) {
  if (!is.null(threads)) return(check_count(threads, "threads"))
  option <- getOption("halibut.threads")
  if (!is.null(option)) check_count(option, "halibut.threads")
}

is_forked <- function() {
  this_process$loaded_in_fork || Sys.getpid() != this_process$id
}

# The lowest limit set by a scheduler, a container, R CMD check, a future that we are inside, or
# RcppParallel::setThreadOptions(). It is looked up again only when one of the settings changes.
allowed_threads <- function() {
  settings <- list(Sys.getenv(core_limit_variables, names = FALSE),
                   lapply(core_limit_options, getOption))
  if (!identical(settings, this_process$settings)) {
    cores <- withCallingHandlers(parallelly::availableCores(), error = function(error) {
      abort(c("Could not tell how many cores this R session may use.",
              i = "Correct the setting named below, or give {.arg threads}."), parent = error)
    })
    set <- strtoi(Sys.getenv("RCPP_PARALLEL_NUM_THREADS"), 10)
    this_process$allowed <- min(cores, if (isTRUE(set > 0)) set)
    this_process$settings <- settings
  }
  this_process$allowed
}

core_limit_variables <- c(
  "RCPP_PARALLEL_NUM_THREADS", "OMP_NUM_THREADS", "OMP_THREAD_LIMIT", "_R_CHECK_LIMIT_CORES_",
  "SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE", "SLURM_JOB_NUM_NODES", "SLURM_NNODES",
  "SLURM_TASKS_PER_NODE", "PBS_NUM_PPN", "NCPUS", "NSLOTS", "LSB_DJOB_NUMPROC", "PJM_VNODE_CORE",
  "PJM_PROC_BY_NODE", "BIOCPARALLEL_WORKER_NUMBER"
)

core_limit_options <- c(
  "mc.cores",
  paste0("parallelly.availableCores.", c("methods", "methods.excludes", "custom", "fallback",
                                         "logical", "fraction", "omit", "min", "max"))
)
