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
