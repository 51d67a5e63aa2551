scorecard <- reproduce()

test_that("the scorecard keeps its contract", {
  expect_named(scorecard, c("document", "table", "cell", "published", "computed", "tolerance",
                            "basis", "status", "reason", "tests", "copies_fit",
                            "computed_as_printed", "status_as_printed"))
  expect_length(unique(scorecard$document), 8)
  expect_equal(anyDuplicated(scorecard[c("document", "table", "cell")]), 0)
  expect_setequal(scorecard$basis, c("printed", "inferred", "calibrated"))
  expect_setequal(scorecard$status, c("match", "miss", "calibration", "damaged", "no_data"))
  expect_false(anyNA(scorecard$reason[scorecard$status != "match"]))
})

test_that("a cell is judged by its tolerance, on its best basis and as printed", {
  score <- function(computed, basis = "inferred", ...) {
    score_cells("paper", "Table", "cell", 0.3, computed, 0.01, basis, "why", ...)
  }
  expect_equal(score(c(0.31, 0.29, 0.3101, 0.2899, NA))$status,
               c("match", "match", "miss", "miss", "miss"))
  expect_equal(score(rep(0.3, 3), as_printed = c(0.31, 0.32, NA))$status_as_printed,
               c("match", "miss", NA))
  expect_equal(score(0.3, c("printed", "inferred", "calibrated"))$status_as_printed,
               c("match", "match", NA))
  aside <- score(0.3, status = c("calibration", "damaged"), as_printed = 0.4, copies_fit = TRUE)
  expect_equal(aside$status_as_printed, c("miss", NA))
  expect_equal(aside$copies_fit, c(FALSE, FALSE))
})

ccc <- scorecard[scorecard$document == "hare_clark_2005_ccc", ]

test_that("every held-out, legible cell of the CCC tables is reproduced", {
  expect_equal(as.vector(table(ccc$table[ccc$status == "match"])),
               c(192, 186, 240, 240, 240, 240, 176, 240))
  expect_equal(sum(ccc$status == "miss"), 0)
  expect_equal(sum(is.na(ccc$published) & grepl("ceiling none", ccc$cell)), 2 * 6 * 8)
})

test_that("the CCC's printed parameters suit 2C and miss 3A", {
  share <- tapply(ccc$status_as_printed == "match", ccc$table, mean, na.rm = TRUE)
  expect_gt(share[["Table 3"]], 0.9)
  expect_lt(share[["Table 4"]], 0.5)
  expect_equal(is.na(ccc$status_as_printed), ccc$status == "damaged")
})

test_that("cells that repeat a fitted one are counted apart", {
  # In Table 3, a ceiling of 20 never binds at a rate of 0.05; one of 12.5 does at 0.40.
  copies <- function(cell) ccc$copies_fit[ccc$table == "Table 3" & ccc$cell == cell]
  expect_true(copies("mean_yield, rate 0.05, ceiling 20"))
  expect_false(copies("mean_yield, rate 0.40, ceiling 12.5"))
  expect_equal(summary(ccc, "document")$match_copies_fit, 738)
  expect_setequal(scorecard$basis[scorecard$copies_fit], "calibrated")
})

test_that("no match is lost", {
  counts <- summary(scorecard, by = "document")
  reached <- c(myhre_1974 = 35, hare_clark_2005_ccc = 1754, hare_clark_2005_ypr = 250,
               hare_2005_area4c = 19, clark_chen_2005 = 105, hare_2011 = 308, meyer_2012 = 215)
  for (document in names(reached)) {
    expect_gte(counts$match[counts$document == document], reached[[document]], label = document)
  }
  expect_gte(sum(counts$match) / sum(counts$match + counts$miss), 0.92)
})

test_that("it prints its counts, and a subset prints its cells", {
  expect_output(print(scorecard), "as printed.*YPR +82 of 192.*calibration.*CCC +1,016 of 1,016")
  expect_output(print(reproduce("slides_2018")), "4 without the data")
  expect_output(print(scorecard[scorecard$status == "miss", ]), "A tibble")
  expect_equal(nrow(ggplot2::layer_data(autoplot(scorecard), 2)),
               sum(scorecard$status %in% c("match", "miss")))
  effort <- scorecard[scorecard$cell == "Effort in 1985", ]
  effort$computed_as_printed <- effort$published - 2 * effort$tolerance
  expect_equal(plotted(autoplot(effort, as_printed = TRUE), "GeomPoint")[[1]]$x, -2)
  expect_equal(reproduce("myhre_1974")$computed,
               scorecard$computed[scorecard$document == "myhre_1974"])
  expect_refusal(reproduce("myhre"), "myhre_1974")
  expect_refusal(published_table("table1"), "myhre_table1_growth")
})

test_that("every table and figure is redrawn, or has a reason", {
  files <- list.files(system.file("extdata", "coverage", package = "halibut"), full.names = TRUE)
  coverage <- do.call(rbind, lapply(files, utils::read.csv, colClasses = "character"))
  expect_setequal(coverage$document, scorecard$document)
  expect_true(all(coverage$vignette != "" | coverage$note != ""))
  skip_if_not(dir.exists(test_path("..", "..", "vignettes")), "The sources are not at hand")
  pages <- paste0(setdiff(coverage$vignette, ""), ".Rmd")
  expect_true(all(file.exists(test_path("..", "..", "vignettes", pages))))
})
