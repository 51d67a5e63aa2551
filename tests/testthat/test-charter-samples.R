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
               project_charter(few_fish, merged, max_size(45)), ignore_attr = "basis")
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

test_that("stray names and pooled sectors are said aloud", {
  expect_message(project_few(borrow = c(Stika = "A")), "Ignored \"Stika\"")
  ports <- data.frame(subarea = c("A", "C"), port = "x", harvest = 1)
  expect_message(project_charter(cbind(few_fish, port = "x"), few_harvests, ports = ports),
                 "Ignored \"C\"")
  expect_message(project_charter(cbind(few_fish, Sector = c("charter", "private")), few_harvests),
                 "differ in\\s+Sector")
})

test_that("ports read as subareas can be weighted as strata", {
  fish <- data.frame(subarea = c("Craig", "Klawock"), length_cm = 2.54 * c(30, 50))
  ports <- data.frame(subarea = "Prince of Wales Island", port = fish$subarea, harvest = c(9, 1))
  harvest <- data.frame(subarea = ports$subarea[1], harvest = 10)
  expect_equal(suppressMessages(project_charter(fish, harvest, ports = ports))$yield_lb,
               9 * pounds(30) + pounds(50))
})

test_that("without a subarea, a table is the same for all", {
  fish <- data.frame(length_cm = 2.54 * c(30, 50))
  weight <- mean(pounds(c(30, 50)))
  expect_equal(project_charter(fish, few_harvests)$yield_lb, 1200 * weight)
  expect_equal(project_charter(fish, data.frame(harvest = 10))$yield_lb, 10 * weight)
  expect_equal(forecast_harvest(data.frame(year = 2001:2012, harvest = 50))$harvest, 50)
})
