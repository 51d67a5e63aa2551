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

# The library of an earlier release, which is built from the repository's history when first needed.
release_library <- function(commit) {
  library <- file.path("output", paste0("release-", commit))
  if (dir.exists(file.path(library, "halibut"))) return(library)
  source <- tempfile()
  archive <- tempfile(fileext = ".tar")
  stopifnot(system2("git", c("archive", "-o", shQuote(archive), commit)) == 0)
  utils::untar(archive, exdir = source)
  dir.create(library, recursive = TRUE, showWarnings = FALSE)
  utils::install.packages(source, library, repos = NULL, type = "source", quiet = TRUE)
  library
}

# Each job's time over its time in that release. `setup` is code that gives a list of jobs. It runs
# in two R processes, one for each version, which then take turns.
against_release <- function(commit, setup, rounds = 9) {
  libraries <- list(c(release_library(commit), .libPaths()), .libPaths())
  sessions <- lapply(libraries, function(paths) {
    callr::r_session$new(callr::r_session_options(libpath = paths))
  })
  on.exit(lapply(sessions, function(session) session$close()))
  prepare <- function(setup) {
    library(halibut)
    names(assign("jobs", eval(setup, globalenv()), globalenv()))
  }
  time_once <- function(name) {
    gc()
    start <- Sys.time()
    suppressMessages(get("jobs", globalenv())[[name]]())
    as.double(Sys.time() - start, units = "secs")
  }
  in_both <- function(...) sapply(sessions, function(session) session$run(...), simplify = FALSE)
  vapply(in_both(prepare, list(setup))[[1]], function(name) {
    times <- replicate(rounds, unlist(in_both(time_once, list(name))))
    min(times[2, ]) / min(times[1, ])
  }, 0)
}

# The most memory that this process has held. Linux only.
peak_megabytes <- function() {
  line <- grep("^VmHWM", readLines("/proc/self/status"), value = TRUE)
  as.double(gsub("\\D", "", line)) * 1.024e-3
}
