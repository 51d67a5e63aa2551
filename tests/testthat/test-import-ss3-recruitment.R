# No real report at hand has these features, so the made-up one is edited to show them.
lines <- example_ss3_lines()
recruits <- plain_ss3_table(lines, "SPAWN_RECRUIT", "^Yr ")

with_recruits <- function(lines, ...) {
  columns <- list(...)
  edit_ss3_table(lines, "SPAWN_RECRUIT", function(table) replace(table, names(columns), columns))
}

first_recruits <- function(model, nsim = 1) {
  stock_series(simulate(model, nsim, 1, 1, policy_control_rule(0.4)))$recruits
}

test_that("SR_regime multiplies projected recruits, and not the unfished state", {
  folder <- ss3_folder(sub("SR_regime 0", "SR_regime -0.3", lines))
  expect_match(notices(model <- read_ss3(folder)), "SR_regime multiplies .* by 0.741")
  expect_equal(first_recruits(without_deviations(model)),
               recruits$exp_recr[recruits$Yr == 2025] * exp(-0.3), tolerance = 1e-5)
  expect_equal(status_series(replay(model))$unfished[1], plain_derived(lines, "SSB_unfished"),
               tolerance = 2e-5)
})

test_that("a block of the regime is kept only if it lasts through the forecast", {
  with_block <- function(years) {
    ss3_folder(frame = parent.frame(), with_recruits(
      with_parameter(lines, "6 SR_regime_BLK1add_2015 0.4"),
      with_regime = recruits$exp_recr * ifelse(recruits$Yr %in% years, 1.5, 1)
    ))
  }
  expect_equal(quiet_ss3(with_block(2015:2029))$recruitment$regimes$multipliers, 1.5,
               tolerance = 1e-5)
  expect_match(notices(model <- read_ss3(with_block(2015:2024))), "1 to 1.5 in .* 1.5 in 2024")
  expect_null(model$recruitment$regimes)
})

test_that("under curve 4, R0 is the median of projected recruits", {
  folder <- ss3_folder(sub("Function: 3", "Function: 4", lines))
  expect_match(notices(model <- read_ss3(folder)), "no bias correction .* median")
  # The standard error of the median's logarithm is 1.25 sigma / sqrt(n), or 1%.
  expect_equal(stats::median(first_recruits(model, 4000)), 3000, tolerance = 0.03)
})

test_that("curve 10 is read from its alpha and beta", {
  alpha <- 0.9
  beta <- 2e-4
  changed <- append(sub("Function: 3", "Function: 10", lines), after = grep("SR_BH_steep", lines),
                    paste(3:4, c("SR_BH_ln(alpha)", "SR_BH_ln(beta)"), log(c(alpha, beta))))
  model <- suppressWarnings(read_lines(changed))
  output <- recruits$SpawnBio[recruits$Yr == 2025]
  expect_equal(first_recruits(without_deviations(model)), alpha * output / (1 + beta * output),
               tolerance = 1e-5)
})

test_that("deviations that ignore the curve are named, in either layout of the report", {
  told <- function(title) notices(read_ss3(ss3_folder(sub("Function: 3", title, lines))))
  expect_match(told("Function: 3  RecDev_method: 3"), "ignore the stock-recruit curve")
  expect_match(told("\n3 # SR_Function\nRecDev_method: 4"), "ignore the stock-recruit curve")
  expect_no_match(told("Function: 3  RecDev_method: 2"), "ignore")
})

test_that("the twin keeps a regime in the initial equilibrium, and sheds its fishing", {
  numbers <- plain_ss3_table(lines, "NUMBERS_AT_AGE", "^Area ")
  first <- as.vector(t(numbers[numbers$Yr == 1995, as.character(1:20)]))
  twin <- function(lines) subset(suppressWarnings(read_lines(lines))$initial, age > 0)$unfished
  lowered <- edit_ss3_table(lines, "NUMBERS_AT_AGE", function(table) {
    table[table$Era == "INIT", as.character(0:20)] <- table[table$Era == "INIT", -(1:9)] / 2
    table
  })
  expect_equal(twin(lowered), 2 * first)
  initial <- paste("1994 INIT", 0.8 * plain_derived(lines, "SSB_unfished"))
  expect_equal(twin(sub("^1994 INIT .*", initial, lowered)), 1.6 * first, tolerance = 1e-6)
  reduced <- without_table(lowered, "Dynamic_Bzero")
  reduced <- append(reduced, "Init 1 3000 2400", grep("^Yr SpawnBio", reduced))
  expect_equal(twin(reduced), 1.6 * first)
})

test_that("a past that lies off the curve, or hardly varies, is told", {
  told <- function(ratio) {
    notices(read_ss3(ss3_folder(with_recruits(lines, pred_recr = recruits$exp_recr * ratio))))
  }
  swings <- rep_len(c(0.6, 1.4), nrow(recruits))
  expect_no_match(told(0.85 * swings), "Past recruits")
  expect_match(told(0.5 * swings), "average 0.5 times .* up by 100%")
  expect_match(told(1.25 * swings), "average 1.25 times .* down by 20%")
  expect_match(told(swings^0.1), "vary far less .* 0.04, and sigmaR is 0.5")
})
