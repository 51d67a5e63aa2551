edit_lines <- function(folder, table, edit) {
  file <- file.path(folder, paste0(table, ".csv"))
  writeLines(edit(readLines(file)), file)
  folder
}

test_that("a colleague's edits take effect, however the file was saved", {
  folder <- stored()
  edit_lines(folder, "settings", function(lines) sub("steepness,.*", "Steepness,0.9", lines))
  for (table in c("settings", "biology")) {
    edit_lines(folder, table, function(lines) {
      c("Edited in Nuuk", "", chartr(",.", ";,", c(toupper(lines[1]), lines[-1])))
    })
  }
  writeLines("anything", file.path(folder, "notes.txt"))
  expected <- halibut_model()
  expected$recruitment$steepness <- 0.9
  expect_identical(read_model(folder), expected)
})

test_that("keys match in any case, and a column that is not used is named", {
  folder <- edit_lines(stored(), "movement", function(lines) replace(lines, 3, toupper(lines[3])))
  expect_identical(read_model(folder), halibut_model())
  edit_lines(folder, "fleets", function(lines) sub("size_limit", "Size limit (cm)", lines))
  expect_warning(read_model(folder), "size_limit_cm", class = "halibut_warning")
})

test_that("a stored model that has lost or gained something is refused", {
  with_setting <- function(line) {
    edit_lines(stored(frame = parent.frame()), "settings", function(lines) c(lines, line))
  }
  expect_refusal(read_model(with_setting("sigmar,0.5")), "unknown value \"sigmar\"")
  expect_refusal(read_model(with_setting("rho,0.5")), "repeats setting rho")
  expect_refusal(read_model(with_setting("mean,5")), "mean, which recruitment .* does not use")
  expect_refusal(read_model(with_setting("growth_over,5")), "needs growth")
  expect_refusal(read_model(with_setting("ssb0,lots")), "Row .*lots")

  folder <- stored()
  file.rename(file.path(folder, "movement.csv"), file.path(folder, "movment.csv"))
  expect_refusal(read_model(folder), "looks like \"movement\"")
  file.remove(file.path(folder, "movment.csv"))
  expect_refusal(read_model(folder), "lacks the table \"movement\"")
  edit_lines(folder, "settings", function(lines) sub("version,2", "version,3", c(lines, "new,1")))
  expect_refusal(read_model(folder), "format 3, from a later release")
  expect_refusal(read_model(withr::local_tempdir()), "lacks the table \"settings\"")
  expect_refusal(read_model(file.path(folder, "biology.csv")), "folder or workbook")
})

test_that("a plus group and a flag may be written as people write them", {
  folder <- stored()
  oldest <- max(halibut_model()$biology$age)
  edit_lines(folder, "biology", function(lines) {
    sub(sprintf("(^|,)%d,", oldest), sprintf("\\1%d+,", oldest), lines)
  })
  flagged <- function(word) {
    edit_lines(folder, "settings", function(lines) {
      sub("(plus_group,).*", paste0("\\1", word), lines)
    })
  }
  for (word in c("yes", "1")) expect_identical(read_model(flagged(word)), halibut_model())
  expect_false(read_model(flagged("No"))$plus_group)
  expect_refusal(read_model(flagged("maybe")), "Row .*\"maybe\"")
})
