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

test_that("no measure on the number of fish is passed over on a logbook", {
  expect_setequal(setdiff(number_kinds(charter_kinds()), names(charter_field("bans"))),
                  c("one_fish_bag", "closed_days", "annual_limit"))  # those in logbook_left()
})

test_that("the projected lengths take the logbook too", {
  # A one-fish bag leaves 2 of these 3 fish, and the ban on crew takes one of those.
  logbook <- data.frame(harvest = 2:1, crew = c(FALSE, TRUE))
  measures <- list(one_fish_bag(), no_crew_harvest())
  sizes <- expect_silent(project_lengths(few_fish, few_harvests[1:2], measures, logbook = logbook))
  expect_equal(sum(sizes$fish), 1200 / 3)
})
