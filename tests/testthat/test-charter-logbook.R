test_that("logbook rows give the shares", {
  logbook <- data.frame(subarea = c("A", "A", "A", "A", "B"), vessel = 1, trip = c(7, 7, 8, 9, 10),
                        date = as.Date("2011-07-04") + c(0, 0, 0, 1, 2),
                        angler = c("x", "y", "Y", "z", "x"),
                        crew = c("no", "no", "no", "yes", "no"),
                        harvest = c(2, 1, 1, 1, 2))
  expect_equal(logbook_shares(logbook),
               tibble::tibble(subarea = c("A", "B"), second_fish = c(0.4, 0.5), crew = c(0.2, 0),
                              later_trips = c(0.2, 0)))
  expect_equal(logbook_shares(logbook[c("subarea", "harvest")])$second_fish, c(0.2, 0.5))
  anglers <- fish_per_angler(logbook)
  expect_equal(anglers, tibble::tibble(subarea = c("A", "A", "A", "B"), fish = c(1, 2, 4, 4),
                                       anglers = c(1, 1, 0.5, 0.5)))
  expect_equal(project_few(annual_limit(2, anglers), by_subarea = TRUE)$harvest, c(800, 100))
})
