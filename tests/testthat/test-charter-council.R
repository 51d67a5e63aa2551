# Two seasons of June, with one fish a day and a further fish for each day of the month in 2012.
june <- data.frame(date = c(as.Date("2011-06-01") + 0:29, as.Date("2012-06-01") + 0:29),
                   harvest = c(rep(1, 30), 1 + 1:30))
fish_left <- function(measure, total = sum(june$harvest), ...) {
  project_charter(NULL, data.frame(harvest = total, mean_weight_lb = 10), measure, ...)
}

test_that("the allocation follows the tiers of the catch sharing plan", {
  expect_equal(charter_allocation(1e6 * c(0, 9, 10, 10.8, 12, 20, 22, 25, 30), "3A"),
               1e6 * c(0, 1.701, 1.89, 1.89, 2.1, 3.5, 3.5, 3.5, 4.2))
  expect_equal(charter_allocation(1e6 * c(4, 5, 5.755, 6), "2c"), c(732000, 915000, 915000, 954000))
  expect_equal(charter_allocation(4e6, c("2C", "3A")), c(732000, 756000))
  expect_refusal(charter_allocation(4.45, "2C"), "millions")
  expect_refusal(charter_allocation(4e6, "4A"), "4A")
})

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

test_that("a one-fish bag and an annual limit leave 167 fish of the example logbook, not 127", {
  logbook <- read_logbook(example_file("logbook"))
  harvest <- merge(aggregate(harvest ~ subarea, logbook, sum), logbook_shares(logbook))
  harvest$mean_weight_lb <- 10
  measures <- list(one_fish_bag(), annual_limit(2, fish_per_angler(logbook)))
  together <- expect_silent(project_charter(NULL, harvest, measures, logbook = logbook))
  expect_equal(together$harvest, 167)
  expect_notice(project_charter(NULL, harvest, measures), "counts twice.*logbook")
  harvest$second_fish <- 0.1
  expect_notice(project_charter(NULL, harvest, measures, logbook = logbook),
                "differ from those in `harvest\\$second_fish`", "halibut_message")
  expect_refusal(fish_left(annual_limit(2)), "anglers")
  expect_refusal(fish_left(annual_limit(2), logbook = june), "angler")
  expect_notice(fish_left(one_fish_bag(), logbook = june), "look like totals")
  expect_notice(fish_left(status_quo(), logbook = june), "Ignored", "halibut_message")
})

test_that("measures applied together agree with a walk through random logbooks, fish by fish", {
  withr::local_seed(1)
  for (case in 1:12) {
    logbook <- data.frame(angler = sample(12, 150, TRUE), date = sample(june$date, 150, TRUE),
                          trip = sample(c(1, 1, 2), 150, TRUE), harvest = sample(0:2, 150, TRUE))
    logbook <- rbind(logbook, data.frame(angler = 1, date = june$date, trip = 1, harvest = 1))
    logbook <- transform(logbook, crew = angler > 10, subarea = c("A", "B")[1 + angler %% 2])
    banned <- sample(c(TRUE, FALSE), 3, TRUE)
    walk <- function(subarea, tuesdays, limit) {
      own <- logbook[logbook$subarea == subarea, ]
      closed <- as.Date(c("2011-06-28", "2012-06-26")) - rep(7 * seq_len(tuesdays) - 7, each = 2)
      open <- own[!own$date %in% closed & !(banned[1] & own$crew) & !(banned[2] & own$trip > 1), ]
      fish <- open[rep(order(open$date), open$harvest[order(open$date)]), ]
      count <- function(...) ave(seq_len(nrow(fish)), paste(...), FUN = seq_along)
      fish$second <- count(fish$angler, fish$date) > 1
      if (banned[3]) fish <- fish[!fish$second, ]
      fish <- fish[count(fish$angler, format(fish$date, "%Y")) <= limit, ]
      weight <- ifelse(fish$second, pounds(28), 20)
      1000 * c(nrow(fish), sum(weight)) / sum(own$harvest)
    }
    measures <- c(list(annual_limit(c(3, Inf)), closed_days("tue", last = c(0, 3)),
                       second_fish_max_size(28)),
                  list(no_crew_harvest(), one_trip_per_day(), one_fish_bag())[banned])
    harvest <- data.frame(subarea = c("A", "B"), harvest = 1000, mean_weight_lb = 20)
    result <- suppressWarnings(project_charter(NULL, harvest, measures, by_subarea = TRUE,
                                               logbook = logbook))
    cells <- expand.grid(subarea = c("A", "B"), limit = c(3, Inf), tuesdays = c(0, 3))
    expect_equal(rbind(result$harvest, result$yield_lb),
                 mapply(walk, cells$subarea, cells$tuesdays, cells$limit))
  }
})
