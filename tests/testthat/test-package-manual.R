test_that("each test that the guide to the model cites is there", {
  # R CMD check has the installed guide, and not the source's.
  places <- c(test_path("..", "..", "vignettes", "model.Rmd"),
              system.file("doc", "model.Rmd", package = "halibut"))
  places <- places[file.exists(places)]
  skip_if(length(places) == 0, "The package was built without its guides.")
  guide <- paste(readLines(places[1]), collapse = " ")
  matches <- function(pattern) regmatches(guide, gregexpr(pattern, guide))[[1]]
  cited <- matches("`test-[^`]+`: \"[^\"]+\"")
  expect_gt(length(cited), 0)
  expect_length(cited, length(matches("`test-")))
  is_there <- vapply(cited, function(citation) {
    file <- test_path(sub("^`([^`]+)`.*", "\\1", citation))
    opening <- sub("^`[^`]+`: ", "test_that(", citation)
    file.exists(file) && any(startsWith(readLines(file), opening))
  }, TRUE)
  expect_identical(cited[!is_there], character())
})
