lines <- example_ss3_lines()
series <- plain_ss3_table(lines, "TIME_SERIES", "^Area ")
mean_rates <- function(years) unname(colMeans(series[series$Yr %in% years, c("F:_1", "F:_2")]))

test_that("relative F that is not printed comes from the files beside the report", {
  folder <- ss3_folder(lines[!startsWith(lines, "F ") & !startsWith(lines, "SPR_MSY")])
  expect_match(notices(model <- read_ss3(folder)), "no relative F .* 2024")
  expect_equal(model$relative_f$f, mean_rates(2024))
  writeLines(c("1 # benchmarks", "2", "0.4", "0.4", "0 0 0 0 -4 2023 0 0 0 0 # years", "1"),
             file.path(folder, "forecast.ss"))
  expect_equal(quiet_ss3(folder)$relative_f$f, mean_rates(2020:2023))
  writeLines(c("Bmark_relF(by_fleet_&seas)", " 0.9 0.1"), file.path(folder, "Forecast-report.sso"))
  expect_equal(quiet_ss3(folder)$relative_f$f, c(0.9, 0.1))
})

# The forecast's rates of the second fleet are multiplied by `factors`.
with_forecast_trawl <- function(factors) {
  edit_ss3_table(lines, "TIME_SERIES", function(table) {
    ahead <- table$Era == "FORE"
    table$`F:_2`[ahead] <- table$`F:_2`[ahead] * factors
    table
  })
}

test_that("the forecast's relative F comes from the side files, or else from its steady rates", {
  forecast_of <- function(folder) suppressWarnings(quiet_ss3(folder))$relative_f$forecast
  expect_null(forecast_of(example_ss3()))
  folder <- ss3_folder(with_forecast_trawl(c(5, 4, 2, 2, 2)))
  expect_equal(forecast_of(folder), proportions(mean_rates(2029) * 1:2), tolerance = 1e-5)
  expect_match(notices(read_ss3(folder)), "forecast has its own relative F")
  creeping <- ss3_folder(with_forecast_trawl(2 + 10^-(2:6)))
  expect_match(notices(model <- read_ss3(creeping)), "does not show the relative F of its forecast")
  expect_null(model$relative_f$forecast)

  with_years <- function(years, basis = 1) {
    writeLines(c("1", "2", "0.4", "0.4", strrep("0 ", 10), "1", "1", "5", "1", years,
                 paste(basis, "# fleet relative F")), file.path(folder, "forecast.ss_new"))
    forecast_of(folder)
  }
  expect_equal(with_years("0 0 -2 -1 0 0"), proportions(mean_rates(2022:2023)))
  expect_equal(with_years(c("-12345", "10 1 0 0", "11 1 -999 1996", "-9999 0 0 0")),
               proportions(mean_rates(1995:1996)))
  expect_equal(with_years("0 0 -2 -1 0 0", basis = 2), proportions(mean_rates(2029) * 1:2),
               tolerance = 1e-5)
  writeLines(c("Seasonal_apicalF=Fmult*Alloc*seas_dur", "seas seas_dur longline trawl",
               "1 1 0.02 0.06"), file.path(folder, "Forecast-report.sso"))
  expect_equal(forecast_of(folder), c(0.25, 0.75))
})

test_that("a bycatch fleet's F is fixed only on evidence, and a doubt is told", {
  as_bycatch <- function(lines) sub("^2 1 -1", "2 2 -1", lines)
  without <- function(lines, pattern) lines[!grepl(pattern, lines)]
  past_only <- without(as_bycatch(lines), " FORE ")
  expect_null(expect_no_warning(read_lines(past_only))$relative_f$fixed)
  expect_warning(model <- read_lines(without(past_only, "^Dead_Catch_SPR")),
                 "bycatch\\s+fleet\\s+\"trawl\"", class = "halibut_warning")
  expect_null(model$relative_f$fixed)

  no_target <- function(lines) without(as_bycatch(lines), "^Dead_Catch_SPR")
  expect_null(expect_no_warning(read_lines(no_target(lines)))$relative_f$fixed)
  kept <- with_forecast_trawl(model$relative_f$f[2] / series$`F:_2`[series$Era == "FORE"])
  expect_equal(suppressWarnings(read_lines(no_target(kept)))$relative_f$fixed, c(FALSE, TRUE))

  folder <- ss3_folder(without(as_bycatch(lines), "^F |^SPR_MSY"))
  writeLines(c("Bmark_relF(by_fleet_&seas)", "1 0"), file.path(folder, "Forecast-report.sso"))
  expect_equal(quiet_ss3(folder)$relative_f[c("f", "fixed")],
               data.frame(f = c(1, mean_rates(2029)[2]), fixed = c(FALSE, TRUE)))
})
