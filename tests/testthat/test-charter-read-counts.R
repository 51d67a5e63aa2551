test_that("a column that may count the fish is never passed over in silence", {
  for (header in c("Number of fish sampled", "Sample count", "Frequency (n)", "fish_n", "Total")) {
    file <- saved_file(c(paste0("subarea,length_cm,", header), "A,80,7", "A,90,2"))
    expect_warning(read_lengths(file), "may count them")
    expect_equal(read_lengths(file, count = header)$count, c(7, 2))
    expect_silent(read_lengths(file, count = FALSE))
  }
  renamed <- stats::setNames(few_fish, c("subarea", "length_cm", "n_fish"))
  expect_warning(project_charter(renamed, few_harvests), "n_fish")
})
