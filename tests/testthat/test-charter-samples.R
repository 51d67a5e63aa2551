test_that("row order, counts and the spelling of subareas make no difference", {
  each <- few_fish[rev(rep(1:6, few_fish$count)), 1:2]
  each$subarea <- factor(paste0(tolower(each$subarea), c("", " ")))
  expect_equal(project_charter(each, few_harvests[2:1, ], reverse_slot(35, 65)),
               project_few(reverse_slot(35, 65)))
})

test_that("ports are strata, with the textbook standard errors", {
  fish <- data.frame(subarea = "A", port = rep(c("p", "q"), c(3, 2)),
                     length_cm = 2.54 * c(30, 35, 40, 50, 60))
  ports <- data.frame(subarea = "A", port = c("P", "Q"), harvest = c(100, 300))
  p <- pounds(c(30, 35, 40))
  q <- pounds(c(50, 60))
  mean <- 0.25 * mean(p) + 0.75 * mean(q)
  variance <- 0.25^2 * var(p) / 3 + 0.75^2 * var(q) / 2
  expect_equal(unlist(charter_mean_weight(fish, ports)[-1], use.names = FALSE),
               c(5, mean, sqrt(variance)))
  expect_equal(charter_mean_weight(fish)$mean_weight_lb_se, sd(c(p, q)) / sqrt(5))
  harvest <- data.frame(subarea = "A", harvest = 1000, harvest_se = 50)
  expect_equal(charter_yield(fish, harvest, ports)$yield_lb_se,
               sqrt(1000^2 * variance + mean^2 * 50^2 - variance * 50^2))
  expect_equal(project_charter(fish, harvest, reverse_slot(32, 55), ports = ports)$mean_weight_lb,
               weighted.mean(pounds(c(30, 60)), c(0.25 / 3, 0.75 / 2)))
  expect_refusal(charter_mean_weight(fish, ports[1, ]), "lacks \"q\"")
  expect_refusal(charter_mean_weight(fish[1:3, ], ports), "\"Q\", which has no sample")
})

test_that("a subarea needs a sample with legal fish, its own or borrowed", {
  harvest <- data.frame(subarea = c("A", "B", "Haines/Skagway"), harvest = c(1000, 200, 50))
  expect_refusal(project_charter(few_fish, harvest), "no sample for \"Haines/Skagway\".*borrow")
  borrow <- c("Haines/Skagway" = "B")
  merged <- data.frame(subarea = c("A", "B"), harvest = c(1000, 250))
  expect_equal(project_charter(few_fish, harvest, max_size(45), borrow = borrow),
               project_charter(few_fish, merged, max_size(45)))
  expect_equal(charter_yield(few_fish, harvest, borrow = borrow, by_subarea = FALSE),
               charter_yield(few_fish, merged, by_subarea = FALSE))
  harvest$harvest[3] <- 0
  expect_equal(project_charter(few_fish, harvest), project_few())
  expect_refusal(project_few(reverse_slot(25, 65)), "\"B\" has no legal fish.*U25O65")
  expect_refusal(project_few(max_size(29)), "\"A\" has no legal fish")
  expect_refusal(project_charter(transform(few_fish, length_cm = 10 * length_cm), harvest),
                 "length_cm")
})

test_that("forecast mean weights serve in place of lengths", {
  harvest <- transform(few_harvests, mean_weight_lb = c(20, 30))
  expect_equal(project_charter(NULL, harvest, no_crew_harvest())$yield_lb, 900 * 20 + 190 * 30)
  unsampled <- suppressMessages(project_charter(NULL, harvest, second_fish_max_size(50)))
  expect_identical(unsampled$released, NA_real_)
  expect_refusal(project_charter(NULL, harvest, max_size(40)), "needs `lengths`")
})

test_that("lengths cut by a size limit bring a warning where the projection is invalid", {
  smooth <- meyer_lengths()
  inches <- smooth$length_cm / 2.54
  project <- function(kept, ...) {
    suppressMessages(project_charter(smooth[kept, ], meyer_harvest(), ...))
  }
  for (measure in list(max_size(38), reverse_slot(35, 68), min_size(30))) {
    expect_warning(project(inches <= 37, measure), "over 37 in", class = "halibut_cut_reference")
    expect_silent(project(TRUE, measure))
  }
  expect_silent(project(inches <= 37, max_size(35:37)))
  expect_silent(project(inches <= 37))
  expect_silent(project(inches <= 37, max_size(45), reference_rule = status_quo()))
  expect_warning(project(inches <= 37 | smooth$subarea != "Juneau", max_size(45)), "cut")
  slotted <- inches <= 45 | inches >= 68
  expect_silent(project(slotted, reverse_slot(44:45, c(68, 70))))
  expect_warning(project(slotted, reverse_slot(45, 64)), "U45O64")
  expect_warning(project_few(min_size(29), reference_rule = min_size(32)), "were cut")
  expect_warning(project_few(max_size(50), reference_rule = max_size(45)), "were cut")
})

test_that("a slot with few fish above it brings advice to state the rule, which ends the warning", {
  fish <- data.frame(length_cm = 2.54 * c(30:48, 53, 62, 77, 77, 79),
                     count = c(rep(150, 10), 120, 105, 90, 80, 75, 20, 9, 5, 3, rep(1, 5)))
  project <- function(...) {
    suppressMessages(project_charter(fish, data.frame(harvest = 1000), reverse_slot(42, 80), ...))
  }
  expect_notice(project(), "reference_rule = reverse_slot\\(44, 76\\)")
  expect_silent(project(reference_rule = reverse_slot(44, 76)))
})

test_that("releases from a cut sample are said to be too low, wherever they are used", {
  smooth <- meyer_lengths()
  cut <- smooth[smooth$length_cm <= 45 * 2.54 | smooth$length_cm >= 68 * 2.54, ]
  for (rule in list(NULL, reverse_slot(45, 68))) {
    expect_notice(low <- project_charter(cut, meyer_harvest(), reverse_slot(40, 76),
                                         reference_rule = rule), "too low", "halibut_message")
  }
  expect_output(print(low), "too low")
  expect_silent(best_measures(low, 1e6))
  expect_notice(best_measures(vctrs::vec_rbind(project_few(), low), 1e6, count_releases = TRUE),
                "too low")
  expect_notice(charter_table(low, count_releases = TRUE), "too low")
})

test_that("the sizes kept and released sum to the projection", {
  for (measure in list(max_size(c(37, 47.5)), reverse_slot(45, 60, 1.2),
                       second_fish_max_size(32))) {
    sizes <- project_lengths(few_fish, few_harvests, measure)
    totals <- project_few(measure, release_mortality = 1)
    expect_equal(as.vector(tapply(sizes$fish, sizes[c("option", "fate")], sum)),
                 c(totals$harvest, totals$released))
    expect_equal(as.vector(tapply(sizes$weight_lb, sizes[c("option", "fate")], sum)),
                 c(totals$yield_lb, totals$release_mortality_lb))
  }
  sizes <- project_lengths(few_fish, few_harvests, max_size(45))
  expect_equal(sizes$length_in, c(28, 30, 40, 45, 50, 60, 70))
  expect_equal(sizes$fish[1:4], c(150, 400, 300, 350))
})
