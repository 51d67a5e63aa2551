test_that("damaged Lowestoft files are read or refused", {
  weights <- saved_file(c("Weights", "1 4", "1991 1993", "1 3", "1", "0,1 0,2 0,4", "0,1 0,3",
                          "0,5", "0,2 0,3 0,6"))
  expect_survives_fuzz(weights, read_at_age, label = "weights")
  landings <- saved_file(c("Landings", "1,1", "1991,1992", "1,3", "5", "70.5", "80"))
  expect_survives_fuzz(landings, read_series, label = "landings")
  tuning <- saved_file(c("Surveys", "102", "Eggs", "1991 1992", "1 1 0 0", "-1 -1", "1 50", "1 60",
                         "Trawl", "1991 1992", "1 1 0.5 0.6", "1 2", "1 5 6", "2 7 8"))
  expect_survives_fuzz(tuning, read_at_age, label = "tuning")
})
