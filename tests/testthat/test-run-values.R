test_that("a named series is its channels added up over the areas and fleets asked for", {
  run <- simulate(halibut_model(), 3, 1, 4, policy_abm())
  result <- run$results[[1]]
  catches <- catch_series(run)
  total <- function(column, rows) {
    c(tapply(catches[[column]][rows], catches[rows, c("year", "replicate")], sum))
  }
  roles <- list(directed = "directed", psc = c("psc_trawl", "psc_longline"))
  is_psc <- catches$fleet != "directed"
  expect_equal(run_values(result, "directed_catch", roles = roles), total("catch", !is_psc))
  expect_equal(run_values(result, "psc_limit", "bsai", roles = roles),
               total("limit", is_psc & catches$area == "bsai"))
  expect_identical(run_values(result, "ofl"), rep(NA_real_, 12))
  expect_refusal(run_values(result, "relative_biomass", "bsai"), "whole stock")
})

test_that("the stock at the start of the year is read where it spawns later", {
  result <- simulate(small_stock(spawning_time = 0.5), 1, 1, 1, fixed_rate(0))$results[[1]]
  numbers <- 50 * exp(-0.2 * 0:7) / c(rep(1, 7), 1 - exp(-0.2))
  at_start <- sum(numbers * 1:8 * c(0, 0, 0.5, 1, 1, 1, 1, 1))
  expect_equal(run_values(result, "spawning_biomass", at_start = TRUE), at_start)
  expect_equal(run_values(result, "spawning_biomass"), at_start * exp(-0.1))
  expect_equal(run_values(result, "relative_biomass", at_start = TRUE), 1)
})

test_that("a share of an unfished level of 0 is missing in scores, tables and figures alike", {
  barren <- small_stock(recruitment = mean_recruits(100),
                        biology = data.frame(age = 1:8, weight = 1:8, maturity = 0,
                                             natural_mortality = 0.2))
  run <- simulate(barren, 2, 1, 3, fixed_rate(0.1))
  relative <- function(table) table$value[table$measure == "relative_biomass"]
  expect_identical(relative(performance(run)), NA_real_)
  expect_identical(relative(decision_table(barren, 1, 1, nsim = 2, seed = 1)), NA_real_)
  expect_refusal(autoplot(run, "relative_biomass"), "do not have")
  kobe <- plot_kobe(run, reference_rate = 0.1)
  expect_equal(vapply(plotted(kobe, "GeomPoint"), nrow, 0), c(0, 0, 0), ignore_attr = TRUE)
  expect_match(kobe$labels$caption, "no unfished level")

  # Such replicates do not take the others' medians with them.
  mixed <- model_ensemble(list(update(barren, biology = small_stock()$biology), barren))
  run <- simulate(mixed, 2, 1, 3, fixed_rate(0.1))
  expect_equal(plot_kobe(run, reference_rate = 0.1)$data$relative_biomass,
               with(status_series(run), (spawning_biomass / unfished)[member == 1]))

  # They are left out of both axes, also where only the first years lack the level.
  young <- data.frame(expand.grid(age = 1:8, sex = sexes), numbers = c(50, rep(0, 7)))
  young$unfished <- young$numbers
  run <- simulate(model_ensemble(list(small_stock(), small_stock(initial = young))), 2, 1, 4,
                  fixed_rate(0.1))
  kobe <- plot_kobe(run, reference_rate = 0.1, unfished = "dynamic")
  rate <- status_series(run)$catch / stock_series(run)$biomass
  expect_equal(kobe$data$exploitation_rate, c(rate[1:2], (rate[3:4] + rate[7:8]) / 2))
  expect_match(kobe$labels$caption, "no unfished level")
})
