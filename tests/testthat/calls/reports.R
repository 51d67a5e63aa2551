calls <- alist(performance_table(scores), write_report(plain_run, tempfile(fileext = ".html")))

objects <- quote({
  plain_run <- simulate(small_stock(), 1, 1, 2, fixed_rate(0.1), keep = "summary")
})
