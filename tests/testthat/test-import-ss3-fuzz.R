# The made-up report and its side files, mutated. The report is edited so that it needs them all:
# it prints no relative F, and no fecundity late in its forecast.
lines <- example_ss3_lines()
blank <- grepl("^Fecund NA 202[6-9]", lines)
fecundity <- substring(lines[blank][1], 21)
needy <- replace(lines, blank, paste(substr(lines[blank], 1, 20), strrep("0 ", 21)))
needy <- needy[!startsWith(needy, "F ")]

side_files <- list(
  "Forecast-report.sso" = c("Bmark_relF(by_fleet_&seas)", " 0.7 0.3", "Seasonal_apicalF=Fmult",
                            "seas seas_dur longline trawl", "1 1 0.1 0.2"),
  "forecast.ss" = c("1 # benchmarks", "2", "0.4", "0.4", "0 0 0 0 -4 2023 0 0 0 0", "1", "1", "5",
                    "1", "-12345", "11 1 -999 0", "-9999 0 0 0", "1 # fleet relative F"),
  "wtatage.ss_new" = c("20 # ages", paste(c(1995, -2027), "1 1 1 1 -2", fecundity), "-9999")
)

sample_of <- function(lines, name = "Report.sso", frame = parent.frame()) {
  path <- file.path(withr::local_tempdir(.local_envir = frame), name)
  writeLines(lines, path)
  path
}

# Most of a report is rows of numbers, so mutations of its bytes seldom reach what lays it out. This
# one takes a table first, and then changes one of its cells, a whole column, or a whole row.
mutate_table <- function(bytes, seed) {
  lines <- strsplit(rawToChar(bytes), "\r?\n")[[1]]
  withr::with_seed(seed, for (change in seq_len(one_of(c(1, 1, 2, 3)))) {
    rows <- one_of(split(seq_along(lines), cumsum(lines == "")))
    cells <- strsplit(lines[rows], " +")
    row <- some_place(length(rows))
    column <- some_place(max(1, lengths(cells)[row]))
    token <- one_of(c(utils::head(wrong_tokens, -1), rep(c("0", "2", "-1", "_"), 4)))
    switch(one_of(c("cell", "cell", "column", "row", "drop")),
           cell = cells[[row]][column] <- token,
           column = cells[-seq_len(row)] <- lapply(cells[-seq_len(row)], replace, column, token),
           row = cells[[row]][-seq_len(column)] <- token,
           drop = cells[-seq_len(row)] <- "#")
    lines[rows] <- vapply(cells, paste, "", collapse = " ")
  })
  charToRaw(enc2utf8(paste0(lines, "\n", collapse = "")))
}

test_that("a mutated report is read or refused", {
  expect_survives_fuzz(sample_of(lines), read_ss3, 6)
  expect_survives_fuzz(file.path(example_ss3(), "Report.sso.gz"), read_ss3, 4)
  expect_survives_fuzz(sample_of(sub("^2 1 -1", "2 2 -1", lines)), read_ss3, 12, "tables",
                       mutate_table)
  # A wide tolerance lets wrong values through to the steps after the replay.
  lenient <- function(file) read_ss3(file, tolerance = 1e300)
  expect_survives_fuzz(sample_of(needy), lenient, 12, "tables, unchecked", mutate_table)
})

test_that("a mutated side file is read or passed over", {
  for (name in names(side_files)) {
    folder <- ss3_folder(needy)
    expect_survives_fuzz(sample_of(side_files[[name]], name), cases = 4, function(file) {
      file.copy(file, file.path(folder, name), overwrite = TRUE)
      read_ss3(folder)
    })
  }
})
