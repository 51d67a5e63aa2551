skip_if_not_installed("writexl")

# The models of fixtures/format-2, which version 0.2.0 wrote. Those files are never rewritten.
spawning_stock <- function() {
  fleets <- expand.grid(age = 0:2, fleet = c("Trawl_N", "hook"), stringsAsFactors = FALSE)
  operating_model(
    biology = data.frame(year = rep(c(1998, 2001), each = 3), age = 0:2, weight = c(1, 2, 4) / 3,
                         fecundity = c(0, 150, 900, 0, 140, 850), natural_mortality = 0.3),
    fleets = data.frame(fleets, selectivity = c(0, 0.5, 1)),
    recruitment = ricker(100, 1.5, sigma = 0.4, lag = 1, share = data.frame(
      year = rep(c(1998, 2002), each = 2), area = c("west", "east"), share = c(0.7, 0.3, 0.6, 0.4)
    )),
    initial = data.frame(area = rep(c("west", "east"), each = 3), age = 0:2, numbers = 60:55,
                         unfished = 70:65),
    units = c(biomass = "t", numbers = "thousand fish", spawning = "million eggs"),
    spawning_time = 0.25, combined_sexes = TRUE, unfished_year = 1998, benchmark_year = 2001,
    past_fishing = data.frame(year = rep(2001:2002, each = 2), area = c("west", "east"),
                              fleet = c("Trawl_N", "hook"), f = c(0.1, NA, 0.2, NA),
                              catch = c(NA, 3, NA, 4)),
    past_recruits = data.frame(year = 2002:2003, recruits = c(90, NA), multiplier = c(NA, 1.1)),
    relative_f = data.frame(fleet = c("Trawl_N", "hook"), f = c(1, 0.05), fixed = c(FALSE, TRUE)),
    main_fleet = "hook"
  )
}

two_sex_stock <- function() {
  operating_model(data.frame(age = 2:4, weight = 1:3, maturity = 1, natural_mortality = 0.2),
                  data.frame(fleet = "line", selectivity = 1),
                  hockey_stick(50, 0.6, female_share = 0.55))
}

with_settings <- function(folder, edit) {
  file <- file.path(folder, "settings.csv")
  writeLines(edit(readLines(file)), file)
  folder
}

test_that("format 2 model files open whole", {
  fixture <- function(name) test_path("fixtures", "format-2", name)
  expect_identical(expect_silent(read_model(fixture("spawning"))), spawning_stock())
  expect_identical(expect_silent(read_model(fixture("spawning.xlsx"))), spawning_stock())
  expect_identical(expect_silent(read_model(fixture("two-sexes"))), two_sex_stock())
})

test_that("every argument of a model has its place in the files", {
  placed <- c(arguments_with("stored", c("table", names(setting_types()))), "recruitment", "growth",
              "length_weight", "units")
  expect_setequal(names(formals(operating_model)), placed)
  arguments <- unlist(lapply(recruitment_kinds, function(kind) names(formals(kind$maker))))
  expect_setequal(arguments, c(recruitment_settings, "share", "regimes", "data"))
})

test_that("models with any mix of features come back identical", {
  models <- lapply(1:6, function(seed) {
    stock <- real_stock(seed)
    real_model(stock, past_fishing = real_rates(stock, 1:6),
               past_recruits = data.frame(year = 1:6, recruits = stock$recruits))
  })
  forecast <- update(spawning_stock(), relative_f = data.frame(
    fleet = c("Trawl_N", "hook"), f = 1:2, forecast = 2:1 / 3
  ))
  others <- list(spawning_stock(), forecast,
                 small_stock(recruitment = mean_recruits(5, female_share = 0.4)),
                 small_stock(fleets = data.frame(fleet = c("a_b", "ab"), selectivity = 1)))
  for (model in c(models, others)) {
    expect_identical(read_model(stored(model)), model)
    expect_identical(read_model(stored(model, ".xlsx")), model)
  }
})

test_that("a model that brings a warning can still be stored", {
  fishing <- data.frame(year = 1, fleet = "line", catch = 1e9)
  expect_warning(model <- small_stock(past_fishing = fishing), "cannot be taken")
  folder <- expect_silent(stored(model))
  expect_warning(expect_identical(read_model(folder), model), "cannot be taken")
})

test_that("a format 1 file says so where the corrected lag changes the model", {
  as_format_1 <- function(model, ...) {
    with_settings(stored(model, frame = parent.frame()), function(lines) {
      later <- grepl("^(spawning_time|combined_sexes|female_share),", lines)
      c(sub("format_version,2", "format_version,1", lines[!later]), ...)
    })
  }
  late <- update(two_sex_stock(), recruitment = beverton_holt(50, 0.6))
  expect_message(expect_identical(read_model(as_format_1(late)), late), "of 2 years before")
  expect_identical(expect_silent(read_model(as_format_1(late, "lag,1")))$recruitment$lag, 1)
  expect_silent(read_model(as_format_1(small_stock())))
  expect_silent(read_model(as_format_1(update(late, recruitment = mean_recruits(5)))))
})

test_that("an ensemble is refused, with the way to store it", {
  expect_refusal(write_model(model_ensemble(list(small_stock(), small_stock())), tempfile()),
                 "halibut_ensemble.*saveRDS")
})

test_that("nothing close to a known name is passed over in silence", {
  edited <- function(table, from, to) {
    folder <- stored(spawning_stock())
    file <- file.path(folder, paste0(table, ".csv"))
    writeLines(sub(from, to, readLines(file)), file)
    read_model(folder)
  }
  expect_refusal(edited("settings", "spawning_time", "spawn_time"), "unknown value \"spawn_time\"")
  expect_refusal(edited("settings", "^biomass_unit.*", ""), "needs biomass_unit")
  expect_refusal(edited("settings", "ricker", "mean_recruits"), "does not use")
  expect_refusal(edited("relative_f", "fixed", "fixd"), "looks like fixed")
  expect_refusal(edited("relative_f", "TRUE", "si"), "Row 3 .*\"si\"")
  expect_refusal(edited("initial", "unfished", "unfishd"), "looks like unfished")
  expect_warning(edited("initial", "unfished", "unfished numbers"), "unfished_numbers")
  expect_warning(edited("settings", "(.*)", "\\1,new"), "settings.*new")
  expect_identical(edited("settings", "hook", "HOOK"), spawning_stock())

  for (name in c("Past fishing 2024.csv", "movement.ods", "recruitment.csv")) {
    folder <- stored(small_stock())
    writeLines("year", file.path(folder, name))
    expect_warning(read_model(folder), "was not read")
  }
})

test_that("one setting's decimal comma settles another's", {
  folder <- with_settings(stored(small_stock()), function(lines) {
    sub("r0;100", "r0;1,234", chartr(",.", ";,", lines))
  })
  expect_identical(read_model(folder)$recruitment$r0, 1.234)
})
