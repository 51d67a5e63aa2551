# Timing for the benchmarks. Every figure is a ratio of times taken within one run.

# Seconds for each job: the fastest of several rounds, taken in turn so that a busy spell of the
# machine falls on all jobs alike.
fastest <- function(jobs, rounds = 7) {
  time_once <- function(job) {
    gc()
    start <- Sys.time()
    job()
    as.double(Sys.time() - start, units = "secs")
  }
  times <- replicate(rounds, vapply(jobs, time_once, 0))
  stats::setNames(apply(matrix(times, nrow = length(jobs)), 1, min), names(jobs))
}

report <- function(label, value, unit = "", target = NULL) {
  cat(sprintf("%-62s %9.2f %s%s\n", label, value, unit,
              if (is.null(target)) "" else paste0("  (target: ", target, ")")))
}
