test_that("damaged text files are read or refused", {
  start <- function(name) saved_file(readLines(example_file(name), 25), frame = parent.frame())
  expect_survives_fuzz(start("history"), read_series, label = "history")
  expect_survives_fuzz(start("season"), read_logbook, label = "logbook")
  expect_survives_fuzz(start("port_samples"), read_lengths, label = "port samples")
  aligned <- saved_file(c("Weights", "Year  F1   F2   M1   M2+", "1991  0,5  1,5  0,4  1,1 # new",
                          "1992  0,6  NA   0,5  1,2", "Mean  0,6  1,5  0,5  1,2", "Source: survey"))
  expect_survives_fuzz(aligned, read_at_age, label = "ages across")
  quoted <- saved_file(c("\"\";\"Area\";\"1991\";\"1992\"", "1;\"I-II\";1.200,5;3",
                         "2;\"Gasp\u00e9; \"\"north\"\"\";#N/A;-999"))
  expect_survives_fuzz(quoted, function(file) read_series(file, na = -999, range = "A1:E9"),
                       label = "years across")
  classes <- saved_file(c("length_cm\tlength_mm\tEast\tWest\tTotal", "70\t700\t3\t1\t4",
                          "80\t800\t5\t\t5", "90\t900\t1\t2\t3"))
  expect_survives_fuzz(classes, read_lengths, label = "frequencies")
  wide <- saved_file(c("port,sex,60-69 cm,70-79 cm,80+", "East,1,3,5,1", "West,2,,2,4"))
  expect_survives_fuzz(wide, label = "lengths across", function(file) {
    read_lengths(file, lengths_across = TRUE, sex_codes = c(female = 1, male = 2))
  })
})
