pounds <- function(inches) 6.921e-6 * (2.54 * inches)^3.24

# Two subareas, small enough to work by hand.
few_fish <- data.frame(subarea = c("A", "A", "A", "A", "B", "B"),
                       length_cm = 2.54 * c(30, 40, 50, 70, 28, 60), count = c(4, 3, 2, 1, 3, 1))
few_harvests <- data.frame(subarea = c("A", "B"), harvest = c(1000, 200),
                           second_fish = c(0.4, 0.25), crew = c(0.1, 0.05),
                           later_trips = c(0.02, 0.5))

project_few <- function(...) without_bias_notice(project_charter(few_fish, few_harvests, ...))

# Every size limit projected without `recent` brings the same message. Others still come through.
without_bias_notice <- function(code) {
  withCallingHandlers(code, halibut_message = function(message) {
    if (grepl("biased", conditionMessage(message))) invokeRestart("muffleMessage")
  })
}

# cli wraps messages, so line breaks are folded before `pattern` is matched.
expect_notice <- function(code, pattern, class = "halibut_warning") {
  notice <- testthat::expect_condition(code, class = class)
  testthat::expect_match(gsub("\\s+", " ", conditionMessage(notice)), pattern)
}

example_file <- function(name) {
  system.file("extdata", paste0("example_", name, ".csv"), package = "halibut", mustWork = TRUE)
}

# Two seasons of June, with one fish a day and a further fish for each day of the month in 2012.
june <- data.frame(date = c(as.Date("2011-06-01") + 0:29, as.Date("2012-06-01") + 0:29),
                   harvest = c(rep(1, 30), 1 + 1:30))

fish_left <- function(measure, total = sum(june$harvest), ...) {
  project_charter(NULL, data.frame(harvest = total, mean_weight_lb = 10), measure, ...)
}
