scorecard <- reproduce()

test_that("the scorecard keeps its contract", {
  expect_named(scorecard, c("document", "table", "cell", "published", "computed", "tolerance",
                            "basis", "status", "reason"))
  expect_length(unique(scorecard$document), 8)
  expect_equal(anyDuplicated(scorecard[c("document", "table", "cell")]), 0)
  expect_setequal(scorecard$basis, c("printed", "inferred", "calibrated"))
  expect_setequal(scorecard$status, c("match", "miss", "calibration", "damaged", "no_data"))
  expect_false(anyNA(scorecard$reason[scorecard$status != "match"]))
  scored <- scorecard[scorecard$status %in% c("match", "miss"), ]
  expect_equal(abs(scored$computed - scored$published) <= scored$tolerance + 1e-9,
               scored$status == "match")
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
  expect_output(print(scorecard), "Scored cells.*printed.*inferred.*calibrated")
  expect_output(print(scorecard[scorecard$status == "miss", ]), "A tibble")
  expect_equal(nrow(ggplot2::layer_data(autoplot(scorecard), 2)),
               sum(scorecard$status %in% c("match", "miss")))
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
