# Time and memory to read port samples, as the file grows to a million rows.
library(halibut)
source("bench/helpers.R")

sample_file <- function(rows) {
  file <- tempfile(fileext = ".csv")
  utils::write.csv(data.frame(
    subarea = sample(meyer_harvest()$subarea, rows, TRUE),
    date = as.Date("2010-05-01") + sample(120, rows, TRUE), sector = sample(2, rows, TRUE),
    length_mm = sample(500:2000, rows, TRUE)
  ), file)
  file
}

# The most that R's heap grows. A fresh process has no slack in its heap for garbage to fill.
peak_mb <- function(file) {
  callr::r(function(file) {
    halibut::read_lengths(system.file("extdata", "example_port_samples.csv", package = "halibut"))
    before <- sum(gc(reset = TRUE)[, 2])
    halibut::read_lengths(file)
    used <- gc()
    sum(used[, ncol(used)]) - before
  }, list(file))
}

set.seed(1)
files <- c(quarter = sample_file(250000), million = sample_file(1e6))
jobs <- lapply(files, function(file) function() read_lengths(file))
memory <- vapply(files, peak_mb, 0)
seconds <- fastest(c(jobs, base = function() utils::read.csv(files[["million"]])), rounds = 3)
report("Reading a million rows", seconds[["million"]], "s")
report("  against read.csv()", seconds[["million"]] / seconds[["base"]], "times as long")
report("  time, against a quarter of the rows", seconds[["million"]] / seconds[["quarter"]],
       "times", "about 4")
report("  peak memory, against a quarter of the rows", memory[["million"]] / memory[["quarter"]],
       "times", "about 4")
report("  peak memory, against the file's size",
       memory[["million"]] * 2^20 / file.size(files[["million"]]), "times")
unlink(files)
