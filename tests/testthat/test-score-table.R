run <- compared_run()
scores <- performance(run)

test_that("rounding hides neither a small risk nor a small difference", {
  expect_equal(format_percent(c(0.236, 0.004, 0, 0.998, 1, NA)),
               c("24%", "<1%", "0%", ">99%", "100%", "n/a"))
  expect_equal(format_percent(c(0.052, 0.0002)), c("5.2%", "<0.1%"))
  expect_equal(format_percent(c(0.411, 0.414)), c("41.1%", "41.4%"))
  expect_equal(format_scores(c(12345.6, -0.2), "catch"), c("12,346", "0"))
})

test_that("the table has a column for each policy, with the values of the series", {
  table <- performance_table(scores)
  expect_named(table, c("Measure", "static", "halved", "indexed"))
  expect_equal(anyDuplicated(table$Measure), 0)
  expect_false(any(grepl("_", table$Measure)))
  line <- function(table, title) unlist(table[table$Measure == title, -1], use.names = FALSE)
  expect_equal(line(table, "Bycatch limit, BSAI (Mlb)")[1:2], c("5.81", "2.91"))
  expect_equal(line(table, "Years with the limit at its floor, BSAI trawl bycatch")[1], "n/a")
  low <- vapply(names(run$policies), function(policy) {
    100 * mean(year_by_replicate(status_series(run), "spawning_biomass", policy = policy) < 151.5)
  }, 0, USE.NAMES = FALSE)
  title <- "Years with spawning biomass below 30% of unfished"
  expect_equal(line(table, title), paste0(round(low), "%"))
  expect_equal(line(performance_table(scores, formatted = FALSE), paste(title, "(%)")), low)
  expect_equal(line(performance_table(scores, "below_30", "difference", FALSE),
                    paste(title, "(percentage points)")), low - low[1])
  expect_equal(sum(!is.na(performance_table(scores, formatted = FALSE)[-1])),
               sum(!is.na(scores$value)))
  expect_lt(nrow(performance_table(scores, "main")), 30)
})

test_that("it goes to a spreadsheet whatever the policies are called", {
  odd <- performance(simulate(small_stock(), years = 2,
                              policy = list(Measure = fixed_rate(0), "=1" = fixed_rate(0.1))))
  file <- withr::local_tempfile(fileext = ".csv")
  write_results(performance_table(odd, "directed_catch"), file)
  expect_equal(readLines(file)[1], "Measure.1,Measure,'=1")
  expect_refusal(performance_table(odd, "yield"), "measures.*one of")
  expect_refusal(performance_table(odd, column = "policy"), "column.*one of")
  expect_refusal(performance_table(run), "scores.*performance")
})

test_that("it prints in words within the console, and any subset still prints", {
  printed <- capture.output(print(scores))
  expect_lte(length(printed), 50)
  expect_lte(max(nchar(printed)), 80)
  expect_match(printed[3], "static +halved +indexed +standard error")
  expect_match(grep("^Bycatch limit, BSAI \\(Mlb\\)", printed, value = TRUE), "5\\.81 +2\\.91")
  expect_output(print(scores, n = Inf), "Female share")
  expect_output(print(scores[scores$measure == "landed", ]), "Landed catch, BSAI trawl bycatch")
  narrow <- withr::with_options(list(width = 50), capture.output(print(scores)))
  expect_equal(sum(grepl("^Bycatch limit, BSAI", narrow)), 3)
  for (part in list(scores[0, ], scores[1:3], rbind(scores, scores), scores[c(1, NA), ])) {
    expect_output(print(part), "A tibble")
  }
})

test_that("with states of nature the default table keeps the BSAI", {
  states <- states_of_nature(halibut_model(), growth = list(a = NULL, b = weight_scenario(0.8)),
                             regimes = lapply(c(x = 0.7, y = 1, z = 1.3), recruitment_regimes))
  varied <- performance(compared_run(2, model = states))
  printed <- capture.output(print(varied))
  at <- match("Bycatch mortality, BSAI (Mlb)", printed)
  expect_equal(substr(printed[at + 1:6], 3, 21), states$table$state)
  table <- performance_table(varied, "relative_biomass", formatted = FALSE)
  expect_equal(table$State, states$table$state)
  expect_equal(table$halved, 100 * score_of(varied, "halved", "relative_biomass")$value)
})

test_that("the main catch of several fisheries is their total", {
  fleets <- c("commercial", "pots")
  model <- small_stock(fleets = data.frame(fleet = rep(fleets, each = 8), age = 1:8,
                                           selectivity = 1))
  shared <- performance(simulate(model, years = 2, policy = fixed_catch(1:2, fleets)))
  table <- performance_table(shared, "main")
  expect_equal(table$fixed_catch[startsWith(table$Measure, "Catch")], "3.00")
  expect_false(any(grepl("Directed", table$Measure)))
})

test_that("a model's only fleet does not repeat the totals", {
  lone <- performance(simulate(small_stock(), years = 2, policy = fixed_catch(2)))
  expect_equal(performance_table(lone, "catch")$fixed_catch, "2.00")
  own <- lone[lone$measure == "catch" & !is.na(lone$fleet), ]
  expect_equal(performance_table(own)$fixed_catch, "2.00")
  # One fleet of several keeps its rows.
  some <- scores[scores$measure == "catch" & scores$fleet %in% c(NA, "directed"), ]
  expect_equal(3 * nrow(performance_table(some)), nrow(some))
})
