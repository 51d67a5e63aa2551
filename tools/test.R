# Runs the tests against the installed package, and reports each file as it ends. An argument picks
# the files whose names match it. They are shared between two processes, or HALIBUT_TEST_PROCESSES.
# Where HALIBUT_DATA is set nothing has a reason to skip, so a skip fails the run.

test_topics <- function(filter) {
  files <- list.files("tests/testthat", "^test-.*[.][rR]$", full.names = TRUE)
  topics <- gsub("^test-|[.][rR]$", "", basename(files))
  # Long jobs go first, so that the processes finish together.
  topics <- topics[order(!endsWith(topics, "bad-input"), -file.size(files))]
  topics <- grep(filter, topics, value = TRUE)
  if (length(topics) == 0) stop("No test file matches '", filter, "'.", call. = FALSE)
  topics
}

# The reporter does the counting, since the results leave out skips and warnings outside a test.
run_file <- function(topic) {
  log <- tempfile()
  reporter <- testthat::SummaryReporter$new(show_praise = FALSE, omit_dots = TRUE, file = log)
  results <- testthat::test_dir("tests/testthat", filter = paste0("^\\Q", topic, "\\E$"),
                                package = "halibut", load_package = "installed",
                                reporter = reporter, stop_on_failure = FALSE)
  list(counts = c(passed = sum(as.data.frame(results)$passed),
                  failed = reporter$failures$size() + reporter$warnings$size(),
                  skipped = reporter$skips$size()),
       text = readLines(log))
}

# The outcome of a file that testthat could not finish.
broken_file <- function(reason) list(counts = c(passed = 0, failed = 1, skipped = 0), text = reason)

report_file <- function(topic, outcome, start) {
  counts <- outcome$counts
  trouble <- counts[-1][counts[-1] > 0]
  cat(sprintf("%-40s %5d passed in %5.1f s%s\n", topic, counts[["passed"]],
              as.double(Sys.time() - start, units = "secs"),
              paste(sprintf(", %d %s", trouble, names(trouble)), collapse = "")))
  if (length(trouble) > 0) writeLines(outcome$text)
  flush(stdout())
  counts
}

run_here <- function(topics) {
  # Without this, a test that quits R would end the run as a success.
  running <- TRUE
  on.exit(running <- FALSE)
  reg.finalizer(environment(), onexit = TRUE, function(frame) {
    if (running) {
      message("A test ended the process.")
      quit(status = 1)
    }
  })
  Reduce(`+`, lapply(topics, function(topic) {
    start <- Sys.time()
    outcome <- tryCatch(run_file(topic), error = function(e) broken_file(conditionMessage(e)))
    report_file(topic, outcome, start)
  }))
}

# Gives a file to a process. The processes are new ones, not forks, because the package uses no
# threads in a fork. One that has died is replaced, so that the other files still run.
start_job <- function(topic, process = NULL) {
  if (is.null(process) || process$get_state() != "idle") {
    process <- callr::r_session$new(wait_timeout = 60000)
  }
  process$call(run_file, list(topic))
  list(topic = topic, process = process, start = Sys.time())
}

# The outcome of a job, or NULL while it runs. Of callr's codes, 200 is an answer, 301 is a passing
# message, and the rest mean that the process has ended.
job_outcome <- function(job) {
  reply <- if (job$process$poll_process(20) == "ready") job$process$read()
  if (is.null(reply) || reply$code == 301) return(NULL)
  outcome <- if (reply$code != 200) {
    broken_file(paste("The process died:", reply$message))
  } else if (!is.null(reply$error)) {
    broken_file(conditionMessage(reply$error))
  } else {
    reply$result
  }
  outcome$text <- c(outcome$text, setdiff(c(reply$stdout, reply$stderr), ""))
  outcome
}

run_in_processes <- function(topics, processes) {
  jobs <- lapply(utils::head(topics, processes), start_job)
  on.exit(for (job in jobs) job$process$kill())
  waiting <- topics[-seq_along(jobs)]
  counts <- 0
  while (length(jobs) > 0) {
    job <- jobs[[1]]
    outcome <- job_outcome(job)
    if (!is.null(outcome)) {
      counts <- counts + report_file(job$topic, outcome, job$start)
      if (length(waiting) == 0) job$process$close()
      job <- if (length(waiting) > 0) start_job(waiting[1], job$process)
      waiting <- waiting[-1]
    }
    jobs <- c(jobs[-1], if (!is.null(job)) list(job))
  }
  counts
}

local({
  Sys.setenv(NOT_CRAN = "true")
  topics <- test_topics(c(commandArgs(trailingOnly = TRUE), "")[1])
  processes <- as.integer(Sys.getenv("HALIBUT_TEST_PROCESSES", "2"))
  counts <- if (processes > 1) run_in_processes(topics, processes) else run_here(topics)
  cat(sprintf("%d passed, %d failed, %d skipped\n", counts[["passed"]], counts[["failed"]],
              counts[["skipped"]]))
  if (counts[["failed"]] > 0 || (counts[["skipped"]] > 0 && nzchar(Sys.getenv("HALIBUT_DATA")))) {
    quit(status = 1)
  }
})
