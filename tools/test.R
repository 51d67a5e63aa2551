# Runs the tests against the installed package. An argument picks the files whose names match it.
# Without one, the files are shared between two processes, or HALIBUT_TEST_PROCESSES.
# Where HALIBUT_DATA is set nothing has a reason to skip, so a skip fails the run.

# The reporter does the counting, since the results leave out skips and warnings outside a test.
run_tests <- function(filter) {
  reporter <- testthat::SummaryReporter$new()
  results <- testthat::test_dir("tests/testthat", filter = filter, package = "halibut",
                                load_package = "installed", reporter = reporter,
                                stop_on_failure = FALSE)
  c(passed = sum(as.data.frame(results)$passed), skipped = reporter$skips$size(),
    failed = reporter$failures$size() + reporter$warnings$size())
}

# The processes are new ones, not forks, because the package uses no threads in a fork.
run_tests_in_parallel <- function(processes) {
  files <- list.files("tests/testthat", "^test.*[.][rR]$", full.names = TRUE)
  topics <- gsub("^test[-_]?|[.][rR]$", "", basename(files))
  # Long jobs go first, so that the processes finish together.
  topics <- topics[order(topics != "bad-input", -file.size(files))]
  cluster <- parallel::makeCluster(processes)
  on.exit(parallel::stopCluster(cluster))
  reports <- parallel::clusterApplyLB(cluster, topics, function(topic, run) {
    time <- system.time(text <- utils::capture.output(counts <- run(paste0("^", topic, "$"))))
    list(counts = counts, text = text, seconds = time[["elapsed"]])
  }, run_tests)
  for (index in order(topics)) {
    report <- reports[[index]]
    cat(sprintf("%-32s %5d passed in %5.1f s\n", topics[index], report$counts[["passed"]],
                report$seconds))
    if (any(report$counts[c("failed", "skipped")] > 0)) writeLines(report$text)
  }
  Reduce(`+`, lapply(reports, `[[`, "counts"))
}

local({
  Sys.setenv(NOT_CRAN = "true")
  filter <- commandArgs(trailingOnly = TRUE)
  processes <- as.integer(Sys.getenv("HALIBUT_TEST_PROCESSES", "2"))
  counts <- if (length(filter) == 0 && processes > 1) {
    run_tests_in_parallel(processes)
  } else {
    run_tests(if (length(filter) > 0) filter)
  }
  cat(sprintf("%d passed, %d failed, %d skipped\n", counts[["passed"]], counts[["failed"]],
              counts[["skipped"]]))
  if (counts[["failed"]] > 0 || (counts[["skipped"]] > 0 && nzchar(Sys.getenv("HALIBUT_DATA")))) {
    quit(status = 1)
  }
})
