test_that("a column that may count the fish is never passed over in silence", {
  for (header in c("Number of fish sampled", "Sample count", "Frequency (n)", "fish_n", "Total")) {
    file <- saved_file(c(paste0("subarea,length_cm,", header), "A,80,7", "A,90,2"))
    expect_warning(read_lengths(file), "may count them")
    expect_equal(read_lengths(file, count = header)$count, c(7, 2))
    expect_silent(read_lengths(file, count = FALSE))
  }
  renamed <- stats::setNames(few_fish, c("subarea", "length_cm", "n_fish"))
  expect_warning(project_charter(renamed, few_harvests), "n_fish")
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
