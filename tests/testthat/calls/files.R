calls <- alist(
  read_at_age(matrix_file, year = "Season", na = -999, range = "A1:C3", value = "weight"),
  read_lengths(frequency_file, count = c("East", "West")),
  read_lengths(wide_file, unit = "cm", lengths_across = TRUE, sex_codes = c(female = 1, male = 2))
)

objects <- quote({
  matrix_file <- tempfile()
  writeLines(c("Season 1 2+", "2001 0.5 -999", "2002 0.4 0.9"), matrix_file)
  frequency_file <- tempfile()
  writeLines(c("length_cm,East,West", "70,3,1", "90,5,2"), frequency_file)
  wide_file <- tempfile()
  writeLines(c("subarea,sex,70,90", "East,1,3,5", "East,2,1,2"), wide_file)
})
