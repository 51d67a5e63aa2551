mean_a <- sum(c(4, 3, 2, 1) * pounds(c(30, 40, 50, 70))) / 10
mean_b <- sum(c(3, 1) * pounds(c(28, 60))) / 4
weights <- function(measure) project_few(measure, by_subarea = TRUE)$mean_weight_lb

test_that("the status quo is equation 2", {
  result <- project_few()
  expect_equal(result$yield_lb, 1000 * mean_a + 200 * mean_b)
  expect_equal(result$mean_weight_lb, result$yield_lb / 1200)
  expect_identical(c(result$released, result$release_mortality_lb), c(0, 0))
})

test_that("each size limit follows its equation", {
  expect_equal(weights(max_size(45)), c(sum(c(4, 3, 3) * pounds(c(30, 40, 45))) / 10,
                                        sum(c(3, 1) * pounds(c(28, 45))) / 4))
  expect_equal(weights(reverse_slot(35, 65)), c(sum(c(4, 1) * pounds(c(30, 70))) / 5, pounds(28)))
  expect_equal(weights(reverse_slot(35, 65, 1.5)),
               c(sum(c(0.7, 0.3) * pounds(c(30, 70))), pounds(28)))
  expect_equal(weights(reverse_slot(35, 65, 9))[1], pounds(70))
  expect_equal(weights(reverse_slot(45, Inf))[1], sum(c(4, 3) * pounds(c(30, 40))) / 7)
  expect_equal(weights(min_size(45)), c(sum(c(2, 1) * pounds(c(50, 70))) / 3, pounds(60)))
  expect_equal(weights(second_fish_max_size(32)),
               c(0.6, 0.75) * c(mean_a, mean_b) + c(0.4, 0.25) * pounds(32))
  expect_equal(weights(second_fish_max_size(32, "hybrid")),
               c(0.6, 0.75) * c(mean_a, mean_b) + c(0.4, 0.25) * weights(max_size(32)))
})

test_that("size limits combine", {
  expect_equal(weights(list(min_size(35), max_size(60)))[1],
               sum(c(3, 2, 1) * pounds(c(40, 50, 60))) / 6)
  slot <- weights(reverse_slot(42, 65))[1]
  expect_equal(weights(list(reverse_slot(42, 65), second_fish_max_size(55)))[1],
               0.6 * slot + 0.4 * pounds(42))
  expect_equal(weights(list(reverse_slot(42, 65), second_fish_max_size(35, "hybrid")))[1],
               0.6 * slot + 0.4 * mean(pounds(c(30, 35))))
  expect_equal(weights(list(reverse_slot(42, 65), second_fish_max_size(80, "hybrid")))[1], slot)
  expect_equal(weights(list(max_size(45), second_fish_max_size(55, "hybrid"))),
               weights(max_size(45)))
  expect_named(project_few(second_fish_max_size(32))[2], "max_in")
  expect_named(project_few(list(max_size(45), second_fish_max_size(32)))[2:3],
               c("max_in", "second_max_in"))
})

test_that("a fish on a limit is legal, however its length was converted", {
  for (limit in seq(20, 80, by = 0.5)) {
    spellings <- c(limit * 2.54, limit * 25.4 / 10, limit * 25.4 * 0.1, limit / (1 / 2.54),
                   as.double(sprintf("%.2f", limit * 2.54)))
    fish <- data.frame(subarea = "A", length_cm = spellings)
    released <- vapply(list(max_size(limit), list(min_size(limit), reverse_slot(limit, 90)),
                            reverse_slot(15, limit)),
                       function(rule) project_charter(fish, few_harvests[1, ], rule)$released, 0)
    expect_identical(released, c(0, 0, 0))
  }
  near <- data.frame(subarea = "A", length_cm = c(93.98, 93.9801))
  expect_equal(project_charter(near, few_harvests[1, ], max_size(37))$released, 1000)
})

test_that("releases are harvest * p / (1 - p), pooled or by subarea", {
  illegal_lb <- c(1000 * sum(c(0.2, 0.1) * pounds(c(50, 70))), 200 * 0.25 * pounds(60))
  pooled <- project_few(max_size(45), release_mortality = 0.1)
  expect_equal(pooled$released, 1200 * 350 / 850)
  expect_equal(pooled$release_mortality_lb, 0.1 * sum(illegal_lb) * 1200 / 850)
  apart <- project_few(max_size(45), releases = "subarea")
  expect_equal(apart$released, 1000 * 3 / 7 + 200 / 3)
  expect_equal(apart$release_mortality_lb, 0.06 * sum(illegal_lb / c(0.7, 0.75)))
  expect_equal(project_few(min_size(45), releases = "subarea")$released, 1000 * 7 / 3 + 200 * 3)
  expect_equal(project_few(second_fish_max_size(45), releases = "subarea")$released,
               400 * 3 / 7 + 50 / 3)
  expect_warning(none <- project_few(second_fish_max_size(20)), "second fish")
  expect_identical(none$released, NA_real_)
})

test_that("measures on numbers remove their shares, and multiply", {
  left <- function(measure) project_few(measure, by_subarea = TRUE)$harvest
  expect_equal(left(no_crew_harvest()), c(900, 190))
  expect_equal(left(one_fish_bag()), c(600, 150))
  expect_equal(left(one_trip_per_day()), c(980, 100))
  anglers <- data.frame(fish = c(1, 2, 5), anglers = c(10, 5, 4))
  expect_equal(project_few(annual_limit(c(0, 2, 4, Inf), anglers))$harvest,
               1200 * c(0, 28, 36, 40) / 40)
  measures <- list(max_size(c(45, 55)), no_crew_harvest(), annual_limit(c(2, 4), anglers))
  expect_notice(all <- project_few(measures), "counts twice")
  expect_equal(all$harvest, 1090 * c(0.7, 0.7, 0.9, 0.9))
  expect_equal(all$yield_lb[3], 0.9 * sum(c(900, 190) * weights(max_size(45))))
  expect_equal(project_few(list(one_fish_bag(), second_fish_max_size(32)))$yield_lb,
               600 * mean_a + 150 * mean_b)
})

test_that("rules that make no sense are refused", {
  expect_refusal(reverse_slot(50, 45), "below")
  expect_refusal(max_size(NA), "max_in")
  expect_refusal(project_few(list(max_size(40), max_size(45))), "twice")
  expect_refusal(project_few(list(max_size(40), reverse_slot(35, 60))), "together")
  expect_refusal(project_few(list(max_size(40), min_size(45))), "min_in")
  expect_refusal(project_few("max"), "must be a measure")
  expect_refusal(project_charter(few_fish, few_harvests[1:2], one_fish_bag()), "second_fish")
  expect_refusal(project_few(reverse_slot(1:1e5 / 1e4, 50 + 1:1e5 / 1e4)), "memory")
  expect_output(print(reverse_slot(35:45, seq(50, 76, 2))), "154 options: U35O50")
})

test_that("a second-fish limit that forbids nothing does nothing", {
  for (first in list(max_size(40), reverse_slot(40, Inf))) {
    both <- project_few(list(first, second_fish_max_size(c(40, 60))))
    expect_equal(both$yield_lb, rep(project_few(first)$yield_lb, 2))
  }
  expect_message(project_few(second_fish_max_size(c(32, 60))), "more yield.*1\\s+option")
  expect_silent(project_few(second_fish_max_size(60, "hybrid")))
})

test_that("a grid keeps the cells whose limits meet or cross, as no limit", {
  grid <- project_few(reverse_slot(c(45, 50, 55), c(50, 65)))
  expect_equal(nrow(grid), 6)
  open <- grid$lower_in >= grid$upper_in
  expect_equal(grid$yield_lb[open], rep(project_few()$yield_lb, 2))
  expect_equal(grid$released[open], c(0, 0))
  expect_refusal(reverse_slot(68, 45), "68 is not below 45")
})

test_that("each kind of charter measure has a whole record under its maker's name", {
  fields <- c("maker", "limits", "values", "labels", "needs_lengths", "settings", "share", "table",
              "removes", "needs_columns", "bans", "per_angler")
  for (name in names(charter_kinds())) {
    kind <- charter_kinds()[[name]]
    expect_identical(kind$maker, getExportedValue("halibut", name))
    expect_identical(setdiff(names(kind), fields), character())
    expect_identical(is.null(kind$labels), is.null(kind$limits))
    expect_identical(is.null(kind$removes), is.null(kind$table))
  }
  expect_identical(anyDuplicated(names(limit_field("title"))), 0L)
})
