# Each file in calls/ holds `calls`, a small valid call of every export of one topic and of each
# method with arguments of its own, for test-package-bad-input.R to spoil. Their arguments are
# evaluated after `shared_call_objects` and the file's own `objects`.
call_topics <- function() {
  files <- list.files(test_path("calls"), full.names = TRUE)
  lapply(stats::setNames(files, tools::file_path_sans_ext(basename(files))), function(file) {
    topic <- new.env()
    sys.source(file, topic)
    as.list(topic)
  })
}

shared_call_objects <- quote({
  example <- function(name) {
    system.file("extdata", paste0("example_", name, ".csv"), package = "halibut")
  }
  new_csv <- function() tempfile(fileext = ".csv")
  model <- halibut_model(plus_age = 12)
  rates <- data.frame(fleet = "directed", area = c("bsai", "other"), f = 0.1)
  run <- simulate(model, 3, 1, 3, list(a = policy_abm(), b = policy_ccc(0.1)), keep = "ages")
  scores <- performance(run)
})
