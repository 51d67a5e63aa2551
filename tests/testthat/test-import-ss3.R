# The made-up report was computed in plain R by tools/make-example-ss3.R, without the package.
lines <- example_ss3_lines()
example <- quiet_ss3(example_ss3())

test_that("the history and the dynamic unfished output match the report", {
  expect_lt(max(history_errors(example, lines)), 2e-5)
  status <- status_series(replay(example))
  expect_equal(status$year, 1995:2024)
  expect_lt(worst_error(status$dynamic_unfished, plain_dynamic_unfished(lines)), 2e-5)
  expect_equal(status$unfished[1], plain_derived(lines, "SSB_unfished"), tolerance = 2e-5)
  expect_equal(example$recruitment[c("r0", "steepness", "sigma")],
               list(r0 = 3000, steepness = 0.7, sigma = 0.5))
})

test_that("reference points match the report", {
  points <- reference_points(example, sbr = 0.4)
  points <- points[match(c("F40", "MSY"), points$reference), ]
  reported <- vapply(c("SSB_SPR", "SSB_MSY", "Dead_Catch_SPR", "Dead_Catch_MSY"), plain_derived, 0,
                     lines = lines)
  expect_lt(worst_error(c(points$total_spawning_biomass, points$total_catch), reported), 2e-5)
})

test_that("the 40-10 rule gives the report's forecast", {
  expect_lt(forecast_error(example, policy_control_rule(0.4, buffer = 0.95), plain_forecast(lines)),
            2e-5)
})

test_that("a report may be plain, gzipped, from Windows, or named by an SS_output() list", {
  expect_equal(quiet_ss3(file.path(example_ss3(), "Report.sso.gz")), example)
  windows <- ss3_folder(c("#C caf\xe9", gsub("e([+-])(\\d\\d)\\b", "e\\10\\2", lines)), "\r\n")
  expect_equal(quiet_ss3(windows), example)
  expect_equal(quiet_ss3(list(inputs = list(dir = windows, repfile = "Report.sso"))), example)
  file.rename(file.path(windows, "Report.sso"), file.path(windows, "Report2.sso"))
  expect_equal(quiet_ss3(list(inputs = list(dir = windows, repfile = "Report2.sso"))), example)
  expect_refusal(read_ss3(list(inputs = list(dir = windows, repfile = "Report.sso"))),
                 "no longer there")
  expect_refusal(read_ss3(list(timeseries = 1)), "not one from `SS_output")
  expect_refusal(read_ss3(windows), "holds no 'Report.sso'")
})

test_that("columns are found by name, and under their older names", {
  older <- edit_ss3_table(lines, "TIME_SERIES", function(table) cbind(rev(table), extra = "_"))
  older <- sub("Factor Fleet Yr (Seas )?Sex", "factor fleet year \\1gender", older)
  older <- sub("Len_lo Len_mean Wt_F Wt_M", "Low Mean_Size Wt_len_F Wt_len_M", older)
  older <- sub("Sex Platoon", "Gender SubMorph", sub("(Begin)", "(begin)", older, fixed = TRUE))
  expect_equal(read_lines(older), example)
})

test_that("a replay that misses names the year, the quantity and the error", {
  spoil <- function(title, column, factor) {
    edit_ss3_table(lines, title, function(table) {
      row <- max(which(table$Yr == 2007))
      table[row, column] <- table[row, column] * factor
      table
    })
  }
  expect_refusal(read_lines(spoil("TIME_SERIES", "SpawnBio", 1.25)),
                 "in 2007, spawning output is .* an error of 20%")
  expect_refusal(read_lines(spoil("TIME_SERIES", "retain(B):_2", 0.5)),
                 "in 2007, landed catch of trawl .* 100%")
  expect_refusal(read_lines(spoil("TIME_SERIES", "dead(B):_1", 0)), "2007, dead catch of longline")
  expect_refusal(read_lines(spoil("TIME_SERIES", "F:_1", 1.01)), "in 2007, .* of longline")
  expect_refusal(read_lines(spoil("NUMBERS_AT_AGE", "5", 1.01)), "2007, numbers at age 5, male")
  expect_equal(read_lines(spoil("NUMBERS_AT_AGE", "5", 1.01), tolerance = 0.02), example)
  expect_refusal(read_lines(spoil("NUMBERS_AT_AGE", "5", NaN)), "missing or impossible values")
  expect_refusal(read_lines(spoil("TIME_SERIES", "F:_1", -1)), "do not make a model")
})

test_that("a benchmark that differs from the report's gives a warning", {
  changed <- sub("^Dead_Catch_MSY .*", "Dead_Catch_MSY 1000", lines)
  expect_warning(read_lines(changed), "dead\\s+catch\\s+at\\s+MSY\\s+differs",
                 class = "halibut_warning")
})

test_that("a file that is cut off, empty or no report is refused", {
  for (share in c(0.02, 0.3, 0.6, 0.9)) {
    expect_refusal(read_lines(utils::head(lines, share * length(lines))), "cut off")
  }
  expect_refusal(quiet_ss3(ss3_folder(paste(lines, collapse = "\n"), "")), "cut off.*middle")
  packed <- withr::local_tempfile(fileext = ".gz")
  writeBin(readBin(file.path(example_ss3(), "Report.sso.gz"), "raw", 9000), packed)
  expect_refusal(read_ss3(packed), "cut off")
  expect_refusal(read_lines(character()), "is empty")
  expect_refusal(read_lines(c("year,catch", "2001,3")), "not a Stock Synthesis report")
  withr::local_options(halibut.file_limit_mb = 0.05)
  expect_refusal(read_ss3(example_ss3()), "too large")
})

test_that("a missing table is named, with the remedy", {
  for (title in c("NUMBERS_AT_AGE", "TIME_SERIES", "AGE_SELEX", "LEN_SELEX", "BIOLOGY")) {
    expect_refusal(read_lines(without_table(lines, title)), paste0("lacks .*", title, ".*starter"))
  }
  for (factor in c("Asel2", "bodywt", "Fecund")) {
    expect_refusal(read_lines(lines[!startsWith(lines, factor)]), paste("lacks the rows", factor))
  }
  expect_refusal(read_lines(sub("Platoon Morph", "Platoon M", lines)), "lacks .*NUMBERS_AT_AGE")
  expect_refusal(read_lines(sub("Wt_M", "W", lines)), "lacks the table BIOLOGY")
  no_spread <- edit_ss3_table(lines, "Biology_at_age_in_endyr", function(table) {
    replace(table, "SD_Mid", "_")
  })
  expect_refusal(read_lines(no_spread), "lacks the table Biology_at_age")
  expect_equal(read_lines(without_table(lines, "Dynamic_Bzero")), example)
})

test_that("structures that a model cannot hold are refused by name", {
  doubled <- function(title, columns) {
    read_lines(edit_ss3_table(lines, title, function(table) {
      rbind(table, replace(table, columns, table[columns] + 2))
    }))
  }
  expect_refusal(doubled("TIME_SERIES", "Seas"), "TIME_SERIES shows 2 seasons")
  expect_refusal(doubled("NUMBERS_AT_AGE", c("Bio_Pattern", "Morph")), "2 growth patterns")
  expect_refusal(doubled("NUMBERS_AT_AGE", c("Platoon", "Morph")), "2 platoons")
  expect_refusal(doubled("NUMBERS_AT_AGE", "Morph"), "2 settlement times")
  expect_refusal(read_lines(with_parameter(lines, "6 Herm_Infl_age 5")), "change sex")
  expect_refusal(read_lines(with_parameter(lines, "6 MoveParm_A_BLK1repl_2000 1")), "movement")
  expect_refusal(read_lines(sub("^2 1 -1", "2 4 -1", lines)), "predator")
  expect_refusal(read_lines(sub("^(Fecund NA 2000 1) 1", "\\1 2", lines)), "males in its spawning")
})

test_that("each of SS3's curves is converted, or the user is asked for one", {
  with_curve <- function(number, shape, third = NULL) {
    changed <- sub("Function: 3", paste("Function:", number), lines)
    changed <- append(changed, third, grep("SR_BH_steep", changed))
    sub("SR_BH_steep 0.7", paste("SR_shape", shape), changed)
  }
  curve_of <- function(...) suppressWarnings(read_lines(with_curve(...)))$recruitment
  # At a fifth of unfished output, SS3's Ricker gives 0.2 exp(0.8 b) of r0.
  expect_equal(curve_of(2, 1.5)[c("kind", "steepness")],
               list(kind = "ricker", steepness = 0.2 * exp(1.2)))
  expect_equal(curve_of(5, 0.25, "3 SR_hockey_min_R 0")[c("kind", "steepness")],
               list(kind = "hockey_stick", steepness = 0.8))
  expect_equal(curve_of(4, 1)[c("kind", "mean")], list(kind = "mean_recruits", mean = 3000))
  expect_match(notices(read_ss3(ss3_folder(with_curve(6, 0.7)))), "level above the unfished")
  expect_refusal(curve_of(5, 0.25, "3 SR_hockey_min_R 0.1"), "hockey stick with a floor")
  expect_refusal(curve_of(8, 0.7), "Shepherd.*`recruitment`.*r0 = 3000")
  for (given in list(ricker(2500, 0.9), mean_recruits(2000, sigma = 0.3))) {
    model <- read_lines(with_curve(8, 0.7), recruitment = given)
    expect_equal(model$recruitment, given)
    expect_lt(max(history_errors(model, lines)), 2e-5)
  }
  expect_warning(read_lines(lines, recruitment = mean_recruits(10, share = c(a = 0.5, b = 0.5))),
                 "replace\\s+`share`")
})

test_that("the user is told of the largest fleet, and of forecast recruits off the curve", {
  told <- notices(read_ss3(example_ss3()))
  expect_match(told, "main fleet is longline")
  expect_no_match(told, "one sex|eggs|off the|Past recruits|SSB_unfished|regime|forecast")
  raised <- edit_ss3_table(lines, "SPAWN_RECRUIT", function(table) {
    transform(table, pred_recr = ifelse(Yr > 2024, 1.2 * exp_recr, pred_recr))
  })
  expect_match(notices(read_ss3(ss3_folder(raised))), "off the stock-recruit curve, at 1.2 times")
  braced <- ss3_folder(gsub("longline", "{stop()}", lines))
  expect_match(notices(read_ss3(braced)), "{stop()}", fixed = TRUE)
})

test_that("forecast fecundity that is not printed comes from the file of weights", {
  blank <- grepl("^Fecund NA 202[6-9]", lines)
  changed <- replace(lines, blank, paste(substr(lines[blank], 1, 20), strrep("0 ", 21)))
  folder <- ss3_folder(changed)
  expect_warning(quiet_ss3(folder), "wtatage.ss_new")
  writeLines(paste(c(1995, -2027), "1 1 1 1 -2 0", strrep(c("1 ", "2 "), 20), "# fecundity"),
             file.path(folder, "wtatage.ss_new"))
  expect_warning(biology <- quiet_ss3(folder)$biology, "forecast.s\\s+spawning\\s+output")
  adults <- biology[biology$sex == "female" & biology$age == 9 & biology$year > 2024, ]
  expect_equal(adults$year, c(2025, 2027))
  expect_equal(adults$fecundity, 1:2)
})

# No real report at hand has the features below, so the made-up one is edited to show them.

test_that("a run without a forecast, or with years that have no values, imports", {
  none <- read_lines(lines[!grepl("FORE|^\\w+ +\\w+ 202[5-9] ", lines)])
  blank <- edit_ss3_table(lines, "TIME_SERIES", function(table) {
    table[table$Era == "FORE", -(1:4)] <- 0
    table
  })
  expect_equal(none, example)
  expect_equal(read_lines(blank), example)
})

test_that("spawning later in the year is read, or found from the unfished output", {
  numbers <- plain_ss3_table(lines, "NUMBERS_AT_AGE", "^Area ")
  females <- as.matrix(numbers[numbers$Sex == 1, as.character(0:20)])
  fecundity <- scan(text = substring(grep("^Fecund", lines, value = TRUE)[1], 21), quiet = TRUE)
  # The two oldest ages are given the survival of age 18, which is nearly theirs.
  survival <- (females[-1, 2:20] / females[-nrow(females), 1:19])[, pmin(1:21, 19)]
  later <- edit_ss3_table(lines, "TIME_SERIES", function(table) {
    table$SpawnBio[-nrow(table)] <- (females[-nrow(females), ] * survival^0.25) %*% fecundity
    table
  })
  stated <- sub("in_season: 0", "in_season: 0.25", later)
  for (report in list(stated, later[!startsWith(later, "Spawn_")])) {
    expect_match(notices(model <- read_ss3(ss3_folder(report))), "spawners of an earlier year")
    expect_equal(model$spawning_time, 0.25, tolerance = 1e-4)
    expect_lt(max(history_errors(model, report)), 1e-4)
  }
})

test_that("fish that settle at age 1 start the model there", {
  settled <- edit_ss3_table(lines, "NUMBERS_AT_AGE", function(table) replace(table, "0", 0))
  # The report's catches still hold fish of age 0, and its recruits are those of age 0.
  model <- suppressWarnings(read_lines(settled, tolerance = 0.1))
  expect_equal(range(model$biology$age), c(1, 20))
  expect_equal(model$recruitment$r0, 1500 * sum(exp(-c(0.18, 0.22))), tolerance = 1e-5)
  expect_equal(model$recruitment$female_share, plogis(0.04), tolerance = 1e-5)
})

test_that("retention by age is read", {
  released <- edit_ss3_table(lines, "TIME_SERIES", function(table) {
    kept <- c("retain(B):_2", "retain(N):_2")
    replace(table, kept, 0.6 * table[kept])
  })
  rows <- paste(rep(c("Aret", "Amort"), each = 2), "2 1995 1", 1:2, 1,
                rep(strrep(c("0.6 ", "1 "), 21), each = 2))
  released <- append(released, rows, grep("^Fecund", released)[1])
  expect_lt(max(history_errors(read_lines(released), released)), 2e-5)
})

test_that("without benchmark rows, the benchmark has the last past year's inputs", {
  model <- suppressWarnings(read_lines(lines[!grepl("^\\w+ +(\\w+ )?1992 ", lines)]))
  expect_equal(subset(model$fleets, year == 1992)[-2], ignore_attr = TRUE,
               subset(example$fleets, year == 1992)[-2])
})

test_that("a weight that is undefined where no fish are selected counts as 0", {
  undefined <- sub("^(bodywt 2 .*) \\S+$", "\\1 -nan", lines)
  fleets <- suppressWarnings(read_lines(undefined, tolerance = 0.1))$fleets
  expect_equal(fleets$weight, ifelse(fleets$fleet == "trawl" & fleets$age == 20, 0,
                                     example$fleets$weight))
})

test_that("importing leaves the random numbers alone", {
  withr::local_seed(1)
  before <- .Random.seed
  quiet_ss3(example_ss3())
  expect_identical(.Random.seed, before)
})
