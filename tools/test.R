# Runs the tests against the installed package. Where HALIBUT_DATA is set nothing has a reason to
# skip, so a skip fails the run.
filter <- commandArgs(trailingOnly = TRUE)
Sys.setenv(NOT_CRAN = "true")
results <- as.data.frame(testthat::test_dir(
  "tests/testthat", filter = if (length(filter) > 0) filter, package = "halibut",
  load_package = "installed", reporter = "summary", stop_on_failure = FALSE
))
failed <- sum(results$failed) + sum(results$error) + sum(results$warning)
skipped <- sum(results$skipped)
cat(sprintf("%d passed, %d failed, %d skipped\n", sum(results$passed), failed, skipped))
if (failed > 0 || (skipped > 0 && nzchar(Sys.getenv("HALIBUT_DATA")))) quit(status = 1)
