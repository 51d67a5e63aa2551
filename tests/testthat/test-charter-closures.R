test_that("the last so many Tuesdays are counted back in each year", {
  # The Tuesdays are the 7th to 28th in 2011, and the 5th to 26th in 2012.
  result <- fish_left(closed_days("tue", june, last = 0:4))
  expect_equal(525 - result$harvest, cumsum(c(0, 1 + 1 + c(26, 19, 12, 5))))
  expect_identical(result$option[1:2], c("no closure", "closed last 1 Tue"))
  expect_identical(best_measures(result, 4800)$closed_days, "last 2 Tue")
  expect_equal(525 - fish_left(closed_days("tue", june, 1, season_end = "06-19"))$harvest, 21)
  wednesdays <- 5 + sum(1 + c(6, 13, 20, 27))
  expect_equal(525 - fish_left(closed_days("tue", june, 0:1, also = "wed"))$harvest,
               wednesdays + c(0, 28))
  expect_equal(525 - fish_left(closed_days(list("tue", c("tue", "sat")), june, 0:1))$harvest,
               c(0, 28, 28 + 1 + 31))
  expect_refusal(closed_days("2012-06-05", june, last = 1), "counts weekdays")
  expect_refusal(closed_days("tue", june, 1, "31 August"), "month and day")
  expect_refusal(closed_days(c("none", "tue"), june), "list")
  expect_refusal(fish_left(closed_days("tue", data.frame(weekday = "tue", harvest = 1), 1)), "date")
})

test_that("a closure that the logbook does not cover brings a warning", {
  expect_notice(fish_left(closed_days("2012-07-04", june)), "outside.*2012-07-04")
  expect_notice(fish_left(closed_days("tue", june, last = 5)), "2 closed dates outside")
  expect_notice(fish_left(closed_days("tue", june, 1, "08-31")), "outside")
  expect_notice(fish_left(closed_days("tue", data.frame(weekday = "mon", harvest = 1))),
                "no harvest on any Tuesday")
  expect_silent(fish_left(closed_days(list(NULL, "2012-06-30"), june)))
})

test_that("closed weekdays and dates count each day once", {
  days <- as.Date("2011-07-04") + 0:7
  logbook <- data.frame(subarea = rep(c("a", "B"), each = 8), date = days,
                        harvest = c(1:8, rep(1, 8)))
  closures <- list("mon", c("Monday", "2011-07-04", "2011-07-05"), holiday = days[1])
  result <- project_few(closed_days(closures, logbook), by_subarea = TRUE)
  expect_equal(result$harvest, c(1000, 200) * (1 - c(9 / 36, 2 / 8, 11 / 36, 3 / 8, 1 / 36, 1 / 8)))
  expect_identical(result$closed_days[c(1, 5)], c("Mon", "holiday"))
  expect_refusal(project_few(closed_days("2013-07-04", logbook)), "2013-07-04")
  expect_refusal(project_few(closed_days("mon", logbook[1:8, ])),
                 "no harvest for the subarea \"B\"")
  expect_refusal(closed_days("Funday", logbook), "Funday")
})
