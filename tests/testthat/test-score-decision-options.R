# The stock rests at 1,000, and next year's is 0.8 * (this year's - catch) + 200.
resting_stock <- function(...) {
  operating_model(
    data.frame(age = 1, weight = 1, maturity = 1, natural_mortality = -log(0.8)),
    data.frame(fleet = "line", selectivity = 1), mean_recruits(200), timing = "start",
    combined_sexes = TRUE, units = c(biomass = "t", numbers = "thousand fish"), ...
  )
}

streams <- list(`Status quo` = 50.25, `Step <down>` = c(50.25, 30, 0), c(10, 20))
labels <- c("Status quo", "Step <down>", "10; 20")
table <- decision_table(resting_stock(), streams, c(1, 4), nsim = 2, seed = 1, first_year = 2025)

report_text <- function(table) {
  path <- withr::local_tempfile(fileext = ".html")
  write_report(table, path)
  paste(readLines(path, encoding = "UTF-8"), collapse = "\n")
}

test_that("each stream is taken year by year, and its last value carries forward", {
  catches <- list(rep(50.25, 4), c(50.25, 30, 0, 0), c(10, 20, 20, 20))
  left <- vapply(catches, Reduce, 0, f = function(stock, catch) 0.8 * (stock - catch) + 200, 1000)
  buffer <- data.frame(year = 2030, buffer = 0.5)
  for (policy in list(NULL, policy_abm(error = perfect_information()),
                      policy_control_rule(0.5, catch_buffer = buffer))) {
    rows <- decision_table(resting_stock(), streams, 4, nsim = 1, seed = 1, policy = policy)
    expect_equal(rows$value[rows$measure == "removals"], c(50.25, 0, 20))
    rows <- rows[rows$measure == "spawning_biomass", ]
    expect_equal(rows$value, left)
    expect_equal(rows$option, labels)
    expect_equal(rows$catch, c(50.25, 50.25, 10))
  }
})

test_that("levels keep their names, and are otherwise called by their catch", {
  options <- function(catch) unique(decision_table(resting_stock(), catch, nsim = 1)$option)
  expect_equal(options(c(low = 10, same = 10, 20)), c("low", "same", "20"))
  expect_equal(options(c(10, 10, 20.5)), c("10", "20.5"))
  expect_warning(expect_equal(options(c(a = 1, a = 2)), c("a", "a.1")), "repeats",
                 class = "halibut_warning")
  expect_message(options(list(1:5)), "stream of 5 years.*after\\s+3")
  expect_refusal(options(list(a = 1, a = 2)), "repeats the name")
  expect_refusal(options(list(a = 1, b = c(2, NA))), "catch\\$b.*element 2")
  expect_refusal(options(list(1, numeric())), "catch\\[\\[2\\]\\].*empty")
  expect_refusal(options(list(a = c(bsai = 1, other = 2))), "has names")
  expect_refusal(options(data.frame(year = 1:2, catch = 3)), "data frame")
})

test_that("options that begin alike are printed, exported, drawn and reported by name", {
  expect_output(print(table), "Option +Status quo +Step <down> +10; 20")
  expect_output(print(table), "Catch from 2027 on \\(t\\) +50.25 +0 +20")
  sheet <- summary(table, formatted = FALSE)
  expect_named(sheet, c("Outcome", "Measure", labels))
  expect_equal(sheet$`Step <down>`[1:3], c(50.25, 30, 0))
  expect_equal(sheet$`Step <down>`[sheet$Measure == "Mean removals (t)"], c(50.25, 0))
  expect_named(summary(table[table$option == "Step <down>", ]), c("Outcome", "Measure", labels[2]))

  points <- plotted(autoplot(table), "GeomPoint")[[1]]
  expect_same_values(points$y, table$value[grepl("^(decline|below)", table$measure)])
  expect_setequal(round(as.double(points$x)), 1:3)

  page <- report_text(table)
  expect_match(page, "With <b>Step &lt;down&gt;</b>, the chance is &gt;", fixed = TRUE)
  expect_match(page, "risks of 3 options for the catch, from 2025 on", fixed = TRUE)
  expect_no_match(page, "<down>|stays the same in every year")
  expect_output(print(table[names(table) != "option"]), "A tibble")
  expect_warning(decision_table(resting_stock(), c(some = 1, all = 1e4), 1, nsim = 1),
                 "The catch of all cannot", class = "halibut_capped")
})

test_that("named options work in several states, under any name", {
  states <- states_of_nature(resting_stock(),
                             regimes = list(low = recruitment_regimes(0.5), usual = NULL))
  both <- decision_table(states, c(State = 5, Measure = 5), 1, nsim = 1, seed = 1)
  sheet <- summary(both, formatted = FALSE)
  expect_equal(sheet$State, sheet$Measure)
  expect_equal(unique(sheet[[1]]), c("All", "regimes low", "regimes usual"))
  expect_match(report_text(both), "With <b>Measure</b>", fixed = TRUE)
})

test_that("a stored table without options is still shown by its catches", {
  stored <- readRDS(test_path("fixtures", "format-2", "objects.rds"))$decision
  expect_false("option" %in% names(stored))
  expect_match(names(summary(stored))[-(1:2)], "^(Catch|TCEY) [0-9]")
  expect_setequal(plotted(autoplot(stored), "GeomPoint")[[1]]$x, stored$catch)
  expect_match(report_text(stored), "risks of holding the")
})
