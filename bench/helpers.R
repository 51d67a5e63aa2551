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

# A job for fastest() that runs `count` yardsticks (bench/yardstick.cpp).
yardstick_job <- function(count) {
  folder <- tempfile()
  dir.create(folder)
  file.copy("bench/yardstick.cpp", folder)
  binary <- file.path(folder, paste0("yardstick", .Platform$dynlib.ext))
  system2(file.path(R.home("bin"), "R"), stdout = FALSE,
          c("CMD", "SHLIB", "-o", shQuote(binary), shQuote(file.path(folder, "yardstick.cpp"))))
  routine <- getNativeSymbolInfo("run_yardsticks", dyn.load(binary))
  function() .C(routine, as.integer(count), total = 0)$total
}

# The cost of each job in yardsticks per replicate-year, timed in turn with the yardstick itself.
in_yardsticks <- function(jobs, replicate_years, rounds = 7) {
  count <- 1e5
  seconds <- fastest(c(list(yardstick = yardstick_job(count)), jobs), rounds)
  seconds[-1] / replicate_years / (seconds[[1]] / count)
}

# The most memory that this process has held. Linux only.
peak_megabytes <- function() {
  line <- grep("^VmHWM", readLines("/proc/self/status"), value = TRUE)
  as.double(gsub("\\D", "", line)) * 1.024e-3
}
