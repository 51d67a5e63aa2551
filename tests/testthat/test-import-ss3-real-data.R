# Real assessments. Every expected value is read from the report by read.table().
real_lines <- function(name) readLines(real_data_file("ss3", name, "Report.sso.gz"), warn = FALSE)

real_ss3 <- local({
  models <- list()
  function(name) {
    if (is.null(models[[name]])) models[[name]] <<- quiet_ss3(real_data_file("ss3", name))
    models[[name]]
  }
})

# The SPR target of each run.
spr_targets <- c(hake_2018 = 0.4, hake_2020 = 0.4, sablefish_2015_test = 0.45,
                 sablefish_2015_v324 = 0.45, ai_pacific_cod_2024 = 0.4, petrale_2023_one_sex = 0.3,
                 vermilion_snapper = 0.373, simple_discard = 0.4, swordfish_iotc = 0.4)

for (name in names(spr_targets)) {
  test_that(paste("the history and reference points of", name, "match its report"), {
    lines <- real_lines(name)
    expect_no_warning(model <- real_ss3(name))
    expect_lt(max(history_errors(model, lines)), 1e-4)
    status <- status_series(replay(model))
    expect_lt(worst_error(status$unfished[1], plain_derived(lines, "SSB_Virgin|SPB_Virgin")), 5e-5)
    # SS3 adds 0.1 to the spawning output in its curve, and petrale's falls to 2.5.
    expect_lt(worst_error(status$dynamic_unfished, plain_dynamic_unfished(lines)),
              if (name == "petrale_2023_one_sex") 0.02 else 1e-4)
    if (name != "swordfish_iotc") {
      spr <- plain_ss3_table(lines, "SPR_(SERIES|series)\\S*", "^(Yr|Year) ")$SPR
      expect_lt(worst_error(status$spr, spr[seq_along(status$spr)]), 1e-4)
    }

    points <- reference_points(model, sbr = spr_targets[[name]])
    # The cod run sets its MSY to the SPR target.
    points <- points[c(1, if (name == "ai_pacific_cod_2024") 1 else 4), ]
    reported <- vapply(c("SSB_SPR|SSB_SPRtgt", "SSB_MSY", "Dead_Catch_SPR|TotYield_SPRtgt",
                         "Dead_Catch_MSY|TotYield_MSY"), plain_derived, 0, lines = lines)
    expect_lt(max(abs(c(points$total_spawning_biomass, points$total_catch) / reported - 1)), 2e-4)
  })
}

real_notices <- function(name) notices(read_ss3(real_data_file("ss3", name)))

dynamic_error <- function(model, name) {
  worst_error(status_series(replay(model))$dynamic_unfished,
              plain_dynamic_unfished(real_lines(name)))
}

first_value <- function(model, rule, name) {
  managed_values(simulate(without_deviations(model), 1, 1, 1, rule), name)
}

test_that("red snapper keeps its initial regime, and has its benchmark's shares and relative F", {
  lines <- real_lines("red_snapper_gulf")
  # What is left comes from an R0 that varies by year.
  expect_warning(model <- real_ss3("red_snapper_gulf"), "dynamic\\s+unfished\\s+output")
  expect_lt(dynamic_error(model, "red_snapper_gulf"), 0.012)
  expect_equal(status_series(replay(model))$dynamic_unfished[1], plain_dynamic_unfished(lines)[1],
               tolerance = 1e-5)
  points <- reference_points(model, sbr = plain_derived(lines, "SPR_Btgt"))
  reported <- vapply(c("TotYield_Btgt", "TotYield_MSY"), plain_derived, 0, lines = lines)
  expect_lt(worst_error(points$total_catch[c(1, 4)], reported), 1e-4)
})

test_that("rates that red snapper's forecast was given are not taken for its relative F", {
  lines <- real_lines("red_snapper_gulf")
  # The SPR target, from its share of the unfished output on a Beverton-Holt curve with h = 0.99.
  share <- plain_derived(lines, "SSB_SPRtgt") / plain_derived(lines, "SSB_Unfished")
  rule <- policy_control_rule((3.95 * share + 0.01) / 3.96)
  expect_equal(first_value(suppressWarnings(real_ss3("red_snapper_gulf")), rule, "ofl"),
               plain_derived(lines, "OFLCatch_2017"), tolerance = 1e-4)
})

test_that("after a fished first equilibrium, the twin spawns its own first year class", {
  for (name in c("opakapaka", "hake_adriatic", "herring_ss3om")) {
    expect_no_warning(model <- real_ss3(name))
    expect_lt(dynamic_error(model, name), 1e-4)
  }
})

test_that("lingcod's rule has the forecast's relative F, and its benchmarks their own", {
  lines <- real_lines("lingcod_north_2017")
  model <- real_ss3("lingcod_north_2017")
  expect_equal(reference_points(model, sbr = 0.45)$total_catch[1],
               plain_derived(lines, "TotYield_SPRtgt"), tolerance = 1e-5)
  file <- withr::local_tempfile()
  saveRDS(model, file)
  routes <- list(model, update(model, main_fleet = "2_N_FIX"), readRDS(file),
                 read_model(stored(model)), quiet_ss3(ss3_folder(lines)))
  for (route in routes) {
    expect_equal(first_value(route, policy_control_rule(0.45), "ofl"),
                 plain_derived(lines, "OFLCatch_2017"), tolerance = 1e-5)
  }
  forecast <- plain_forecast(lines)
  fixed <- data.frame(year = 2017:2018, fleet = rep(model$relative_f$fleet, each = 2),
                      catch = unlist(forecast[1:2, -1]))
  rule <- policy_control_rule(0.45, buffer = 0.36556, fixed_catch = fixed)
  expect_lt(forecast_error(model, rule, forecast), 1e-4)
})

test_that("vendace imports, though its age 0 has spawning output", {
  expect_no_warning(model <- real_ss3("vendace"))
  expect_lt(max(history_errors(model, real_lines("vendace"))[-1]), 1e-4)
  expect_match(real_notices("vendace"), "age 0 have spawning output")
})

test_that("a benchmark with other biology is named, with the factor that gives SS3's rule", {
  for (name in c("herring_ss3om", "test_growth_timevary")) {
    lines <- real_lines(name)
    factor <- plain_derived(lines, "SSB_unfished") / plain_derived(lines, "SSB_Virgin")
    expect_no_warning(model <- real_ss3(name))
    expect_match(real_notices(name), paste("SSB_unfished.*`limit` by", signif(factor, 4)))
  }
  rule <- policy_control_rule(0.4, 0.4 * factor, 0.1 * factor, buffer = 0.75)
  expect_lt(forecast_error(model, rule, plain_forecast(lines)), 1e-4)
})

test_that("the user is told that Adriatic hake's past lies below its curve", {
  expect_match(real_notices("hake_adriatic"), "average 0.72 .* up by 39%.* vary far less")
  expect_no_match(real_notices("simple_discard"), "Past recruits")
})

test_that("without its forecast, vermilion snapper's targets show that its bycatch is fixed", {
  lines <- real_lines("vermilion_snapper")
  expect_no_warning(model <- read_lines(lines[!grepl(" FORE ", lines)]))
  expect_equal(model$relative_f$fixed, c(FALSE, FALSE, FALSE, TRUE))
})

test_that("the history imports under a curve that the user gives in place of dogfish's", {
  folder <- real_data_file("ss3", "dogfish_2011")
  expect_refusal(read_ss3(folder), "survival-based.*`recruitment`")
  expect_message(model <- read_ss3(folder, beverton_holt(8542, 0.3)), "eggs\\s+or\\s+pups")
  expect_lt(max(history_errors(model, real_lines("dogfish_2011"))), 1e-4)
})

test_that("seasons and morphs are refused", {
  expect_refusal(read_ss3(real_data_file("ss3", "platoons")), "5 platoons.*Run Stock Synthesis")
  expect_refusal(read_ss3(real_data_file("ss3", "two_morph_seasons_areas")),
                 "2 seasons and 2 growth patterns")
})

test_that("the user is told of one sex, of eggs, and of SS3's own adjustments to recruits", {
  expect_message(read_ss3(real_data_file("ss3", "vermilion_snapper")),
                 "one\\s+sex.*eggs.*REC.*off\\s+the\\s+stock")
  expect_message(read_ss3(real_data_file("ss3", "petrale_2023_one_sex")), "adds\\s+0.1")
})

test_that("the history also follows from the dead catches", {
  for (name in c("sablefish_2015_test", "vermilion_snapper")) {
    lines <- real_lines(name)
    series <- plain_ss3_table(lines, "TIME_SERIES", "^Area ")
    series <- series[series$Era == "TIME", ]
    catches <- real_ss3(name)$past_fishing[c("year", "fleet")]
    catches$catch <- unlist(series[startsWith(names(series), "dead(B)")], use.names = FALSE)
    run <- replay(update(real_ss3(name), past_fishing = catches))
    expect_lt(worst_error(status_series(run)$spawning_biomass, series$SpawnBio), 2e-4)
  }
})

test_that("natural mortality that varies is recovered where only the last year's is printed", {
  lines <- real_lines("ai_pacific_cod_2024")
  older <- lines[-ss3_span(lines, "Natural_Mortality")]
  model <- suppressWarnings(quiet_ss3(ss3_folder(older)))
  expect_lt(max(history_errors(model, lines)), 1e-4)
})

test_that("a one-sex run that counts only females as spawners is recognised", {
  halved <- edit_ss3_table(real_lines("hake_2018"), "TIME_SERIES", function(table) {
    replace(table, "SpawnBio", table$SpawnBio / 2)
  })
  expect_message(model <- suppressWarnings(read_ss3(ss3_folder(halved))), "50%\\s+of\\s+mature")
  expect_lt(max(history_errors(model, halved)), 1e-4)
})

test_that("the 40-10 rule gives SS3's own forecast catches", {
  settings <- list(hake_2018 = c(0.4, 1), simple_discard = c(0.4, 0.75),
                   sablefish_2015_test = c(0.45, 0.913))
  for (name in names(settings)) {
    model <- real_ss3(name)
    forecast <- plain_forecast(real_lines(name))
    fixed <- if (name == "sablefish_2015_test") {
      data.frame(year = forecast$Yr[1:2], fleet = rep(c("HKL", "POT", "TWL"), each = 2),
                 catch = unlist(forecast[1:2, -1]))
    }
    rule <- policy_control_rule(settings[[name]][1], buffer = settings[[name]][2],
                                fixed_catch = fixed)
    expect_lt(forecast_error(model, rule, forecast), 1e-3)
  }
})

test_that("hake's forecast has the fecundity of its file of weights", {
  lines <- real_lines("hake_2020")
  series <- plain_ss3_table(lines, "TIME_SERIES", "^Area ")
  series <- series[series$Era == "FORE", ]
  model <- without_deviations(real_ss3("hake_2020"))
  rates <- data.frame(year = series$Yr, fleet = "Fishery", f = series$`F:_1`)
  run <- simulate(model, 1, 1, nrow(series), policy_fixed_f(rates))
  expect_lt(worst_error(status_series(run)$spawning_biomass, series$SpawnBio), 1e-4)
})

test_that("three rules are compared on hake and sablefish in five lines", {
  for (name in c("hake_2018", "sablefish_2015_test")) {
    model <- real_ss3(name)
    rules <- lapply(c(F40 = 0.4, F45 = 0.45, F50 = 0.5), policy_control_rule)
    run <- suppressMessages(simulate(model, nsim = 1000, seed = 1, years = 50, policy = rules))
    scores <- performance(run)
    figure <- autoplot(scores)

    expect_equal(run$years, max(model$past_fishing$year) + 1:50)
    # A higher SPR leaves more fish.
    expect_true(all(diff(scores$value[scores$measure == "relative_biomass"]) > 0))
    expect_setequal(as.character(figure$data$policy), names(rules))
  }
})
