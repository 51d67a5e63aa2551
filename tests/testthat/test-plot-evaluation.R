run <- compared_run()
scores <- performance(run)

test_that("fans are the quantiles of the series, and thin lines its first replicates", {
  figure <- autoplot(run, c("psc_limit", "directed_catch"), area = "bsai", replicates = 2)
  expect_draws(figure)
  catch <- year_by_replicate(catch_series(run), "catch", policy = "halved", area = "bsai",
                             fleet = "directed")
  drawn <- subset(figure$data, policy == "halved" & variable == "directed_catch")
  expect_equal(unname(as.matrix(drawn[c("q05", "q25", "median", "q75", "q95")])),
               unname(t(apply(catch, 1, quantile, c(0.05, 0.25, 0.5, 0.75, 0.95)))))
  singles <- subset(figure$layers[[4]]$data, panel == "halved" & grepl("Directed", title))
  expect_equal(singles$value, as.vector(catch[, 1:2]))
  expect_equal(subset(figure$data, policy == "static" & variable == "psc_limit")$median,
               rep(round_tonnes_to_net_mlb(3515), 20))

  status <- subset(status_series(run), policy == "static")
  expect_equal(autoplot(run, "dynamic_relative_biomass", policy = "static")$data$median,
               as.vector(tapply(status$spawning_biomass / status$dynamic_unfished, status$year,
                                median)))
})

test_that("the figures of a run draw for one replicate, one year and states of nature", {
  single <- simulate(small_stock(), years = 1, policy = fixed_rate(0))
  states <- states_of_nature(small_stock(),
                             growth = list(same = NULL, light = weight_scenario(0.5)))
  varied <- simulate(states, 2, 1, 5, fixed_rate(0.2))
  for (each in list(single, varied)) {
    expect_draws(autoplot(each))
    expect_draws(plot_kobe(each))
    expect_draws(autoplot(performance(each)))
    expect_draws(plot_tradeoff(performance(each)))
  }
  first <- subset(autoplot(varied, "biomass")$data, year == 1)
  expect_equal(first$median[2], first$median[1] / 2)
})

test_that("a stock fished to the reference biomass ends where the Kobe lines cross", {
  model <- small_stock()
  depletion <- function(f) {
    sum(equilibrium_distribution(model, data.frame(fleet = "line", f))$spawning_biomass) /
      sum(equilibrium_distribution(model)$spawning_biomass)
  }
  f <- uniroot(function(f) depletion(f) - 0.4, c(0, 1), tol = 1e-10)$root
  fished <- simulate(model, years = 200, policy = list(on = fixed_rate(f), off = fixed_rate(f / 3)))
  last <- subset(plot_kobe(fished, reference_biomass = 0.4)$data, year == 200)
  expect_equal(last$relative_biomass[1], 0.4)
  expect_each_near(last$reference_rate, rep(last$exploitation_rate[1], 2), 1e-5)
})

test_that("the Kobe corners count every replicate", {
  figure <- plot_kobe(run, reference_rate = 0.04, policy = "static", replicates = 3)
  expect_draws(figure)
  last <- function(series, column) year_by_replicate(series, column, policy = "static", year = 2040)
  low <- last(stock_series(run), "spawning_biomass") < 0.3 * 505
  hard <- last(catch_series(run), "catch") / last(stock_series(run), "biomass") > 0.04
  expect_equal(figure$layers[[1]]$data$share,
               c(mean(!low & !hard), mean(low & !hard), mean(!low & hard), mean(low & hard)))
})

test_that("the efficient set leaves out what fishes past the peak of yield", {
  policies <- lapply(c(light = 0.1, near = 0.3, twin = 0.3, past = 1.5), fixed_rate)
  settled <- performance(simulate(small_stock(), years = 100, policy = policies), years = 91:100)
  figure <- plot_tradeoff(settled)
  expect_draws(figure)
  expect_lt(figure$data$y[4], figure$data$y[2])
  expect_equal(figure$data$efficient, c(TRUE, TRUE, TRUE, FALSE))
  expect_equal(plot_tradeoff(settled, better = c("less", "more"))$data$efficient,
               c(FALSE, TRUE, TRUE, TRUE))
  expect_equal(plot_tradeoff(settled, better = c(y = "more", x = "less"))$data$efficient,
               c(FALSE, TRUE, TRUE, TRUE))
})

test_that("a trade-off names the policies that it cannot place", {
  expect_warning(figure <- plot_tradeoff(scores, c("at_floor", area = "bsai", fleet = "psc_trawl")),
                 "static.*halved", class = "halibut_warning")
  expect_equal(figure$data$y, score_of(scores, "indexed", "directed_catch")$value)
})

test_that("the table's colours follow the better side of each measure", {
  figure <- autoplot(scores)
  expect_draws(figure)
  cell <- function(...) score_of(figure$data, "halved", ...)
  expect_equal(cell("directed_catch", "bsai")$advantage,
               100 * (cell("directed_catch", "bsai")$value /
                        score_of(scores, "static", "directed_catch", "bsai")$value - 1))
  forgone <- cell("effort_forgone", "bsai", "psc_trawl")
  expect_equal(forgone$advantage, -100 * forgone$difference)
  expect_equal(cell("psc_use", "bsai")$advantage, 0)
  expect_true(all(figure$data$advantage[figure$data$policy == "static"] == 0))
})

test_that("TCEY rules are drawn as their equations give them", {
  model <- halibut_model()
  history <- data.frame(spawning_biomass = c(100, 300), tcey = c(10, 70))
  figure <- plot_control_rule(list(
    ramp = policy_abm(tcey_harvest_rate(0.2), relative_rate = c(bsai = 1),
                      smoothing = smooth_changes(on = "tcey", previous = c(bsai = 1, other = 1))),
    line = policy_abm(tcey_line(history)), ccc = policy_ccc(0.25, ceiling = 60, limit = 100)
  ), model)
  expect_draws(figure)
  curve <- function(name, what) subset(figure$data, policy == name & variable == what)
  ramp <- function(x, from, to) pmin(1, pmax(0, (x - from) / (to - from)))
  with(curve("ramp", "harvest_rate"), expect_equal(value, 0.2 * ramp(relative_biomass, 0.2, 0.3)))
  with(curve("line", "tcey"), expect_equal(value, pmax(0, 0.3 * spawning_biomass - 20)))

  schedules <- model_schedules(model)
  directed <- schedules$fleets[schedules$fleets$fleet == "directed", ]
  numbers <- rows_like(model$initial, directed, c("area", "sex", "age"))$numbers
  per_spawner <- sum(numbers * directed$selectivity * directed$weight) / 202
  with(curve("ccc", "tcey"), expect_equal(
    value, pmin(60, 0.25 * ramp(spawning_biomass, 100, 150) * per_spawner * spawning_biomass)
  ))
  expect_draws(autoplot(tcey_spr(0.4), small_stock()))
  expect_draws(autoplot(policy_ccc(0.2, 15, 10), ccc_model("2B")))
})

test_that("PSC rules are drawn as their equations give them", {
  figure <- autoplot(psc_index(c(setline = 1, trawl = 0.5), start = 3, floor = 0.6, ceiling = 1.2))
  expect_draws(figure)
  slope <- c(setline = 1, trawl = 0.5)[figure$data$index]
  expect_equal(figure$data$limit,
               unname(3 * pmin(1.2, pmax(0.6, 1 - (1 - figure$data$level) * slope))))
  steps <- autoplot(psc_table(data.frame(trawl = c(0, 0.83), limit = c(2, 5))))$data
  expect_equal(steps$limit, ifelse(steps$level < 0.83, 2, 5))
  expect_draws(plot_control_rule(compared_policies()))
  expect_draws(autoplot(psc_static()))
})

test_that("the stock-recruit figure is the slides' equation", {
  figure <- plot_stock_recruit(small_stock(recruitment = beverton_holt(100, 0.75, 0.6, ssb0 = 400)))
  expect_draws(figure)
  spawners <- figure$data$spawning_biomass
  expected <- spawners * 4 * 0.75 * 100 / (400 * 0.25 + spawners * (5 * 0.75 - 1))
  expect_equal(figure$data$recruits, expected)
  expect_equal(figure$data$q95, expected * exp(0.6 * qnorm(0.95) - 0.6^2 / 2))
})

test_that("what cannot be drawn is refused", {
  expect_refusal(autoplot(compared_run(2, keep = "summary")), "keep = \"series\"")
  expect_refusal(autoplot(run, "yield"), "show.*one of")
  expect_refusal(autoplot(run, "relative_biomass", area = "bsai"), "whole stock")
  expect_refusal(autoplot(simulate(small_stock(), policy = fixed_rate(0)), "tcey"), "do not have")
  expect_refusal(plot_kobe(run, state = "low"), "no states")
  expect_refusal(plot_tradeoff(scores, "effort_forgone"), "area bsai, fleet psc_trawl")
  expect_refusal(plot_tradeoff(scores[1:4]), "all its columns")
  expect_refusal(autoplot(fixed_rate(0.1)), "no control rule")
  expect_refusal(plot_control_rule(policy_ccc(0.2), rule = "psc"), "no PSC limits")
})
