run <- compared_run()
scores <- performance(run)

test_that("the efficient set leaves out what fishes past the peak of yield", {
  policies <- lapply(c(light = 0.1, near = 0.3, twin = 0.3, past = 1.5), fixed_rate)
  settled <- performance(simulate(small_stock(), years = 100, policy = policies), years = 91:100)
  figure <- plot_tradeoff(settled)
  expect_equal(plotted(figure, "GeomPoint")[[1]]$y, figure$data$y[3:1])
  expect_lt(figure$data$y[4], figure$data$y[2])
  expect_equal(figure$data$efficient, c(TRUE, TRUE, TRUE, FALSE))
  expect_equal(plot_tradeoff(settled, better = c("less", "more"))$data$efficient,
               c(FALSE, TRUE, TRUE, TRUE))
  expect_equal(plot_tradeoff(settled, better = c(y = "more", x = "less"))$data$efficient,
               c(FALSE, TRUE, TRUE, TRUE))
})

test_that("states share the axes of a trade-off, and bars are two paired errors", {
  states <- states_of_nature(halibut_model(), regimes = lapply(c(low = 0.5, high = 2),
                                                               recruitment_regimes))
  varied <- performance(compared_run(5, model = states))
  figure <- plot_tradeoff(varied)
  catch <- score_of(varied, "halved", "directed_catch")
  bars <- plotted(figure, "GeomSegment")[[2]]
  bars <- bars[!duplicated(bars$PANEL), ]
  expect_equal(c(bars$y, bars$yend), catch$value + c(-2, -2, 2, 2) * catch$difference_se)
  ranges <- function(figure) {
    unique(lapply(ggplot2::ggplot_build(figure)$layout$panel_params, `[[`, "y.range"))
  }
  expect_length(ranges(figure), 1)
  expect_length(ranges(plot_tradeoff(varied, scales = "free")), 2)
  cells <- plotted(autoplot(subset(varied, measure == "psc_limit" & area %in% "bsai")), "GeomText")
  expect_equal(cells[[1]]$label[cells[[1]]$x == 2], c("2.91", "2.91"))
})

test_that("a trade-off names the policies that it cannot place", {
  expect_warning(figure <- plot_tradeoff(scores, c("at_floor", area = "bsai", fleet = "psc_trawl")),
                 "static.*halved", class = "halibut_warning")
  expect_equal(figure$data$y, score_of(scores, "indexed", "directed_catch")$value)
})

test_that("the table's colours follow the better side of each measure", {
  figure <- autoplot(scores)
  cell <- function(...) score_of(figure$data, "halved", ...)
  tiles <- plotted(figure, "GeomTile")[[1]]
  expect_equal(unique(tiles$fill[figure$data$advantage > 25]), plot_colours[["sky"]])
  expect_equal(unique(tiles$fill[figure$data$advantage == 0]), "#FFFFFF")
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
  expect_equal(sort(plotted(figure, "GeomLine")[[1]]$y), sort(figure$data$value))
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
  alone <- autoplot(tcey_harvest_rate(0.1, 0, 0), small_stock())$data
  expect_equal(alone$value[alone$variable == "harvest_rate"], rep(0.1, 101))
  expect_equal(max(autoplot(policy_ccc(0.2, 15, 10), ccc_model("2B"))$data$value), 15)
})

test_that("PSC rules are drawn as their equations give them", {
  figure <- autoplot(psc_index(c(setline = 1, trawl = 0.5), start = 3, floor = 0.6, ceiling = 1.2))
  expect_equal(plotted(figure, "GeomLine")[[1]]$y, figure$data$limit)
  slope <- c(setline = 1, trawl = 0.5)[figure$data$index]
  expect_equal(figure$data$limit,
               unname(3 * pmin(1.2, pmax(0.6, 1 - (1 - figure$data$level) * slope))))
  steps <- autoplot(psc_table(data.frame(trawl = c(0, 0.83), limit = c(2, 5))))$data
  expect_equal(steps$limit, ifelse(steps$level < 0.83, 2, 5))
  flat <- subset(plot_control_rule(compared_policies())$data, policy == "halved")
  expect_equal(sum(unique(flat$limit)), round_tonnes_to_net_mlb(3515) / 2)
  expect_equal(unique(autoplot(psc_static(2))$data$limit), 2)
})

test_that("the stock-recruit figure is the slides' equation", {
  figure <- plot_stock_recruit(small_stock(recruitment = beverton_holt(100, 0.75, 0.6, ssb0 = 400)))
  per_recruit <- sum(exp(-0.2 * 2:7) * c(1.5, 4:7, 8 / (1 - exp(-0.2)))) / 2
  expect_equal(plotted(figure, "GeomVline")[[1]]$xintercept,
               c(0.2, 1) * (300 * per_recruit - 100) / 2.75)
  spawners <- figure$data$spawning_biomass
  expected <- spawners * 4 * 0.75 * 100 / (400 * 0.25 + spawners * (5 * 0.75 - 1))
  expect_equal(figure$data$recruits, expected)
  expect_equal(figure$data$q95, expected * exp(0.6 * qnorm(0.95) - 0.6^2 / 2))
})

test_that("a federal control rule is drawn as its equations give it", {
  model <- stock_with_past(timing = "start")
  figure <- plot_control_rule(list(
    west = policy_control_rule(0.45, buffer = 0.9, fixed_catch = 1),
    dynamic = policy_control_rule(0.45, 0.5, 0.05, "f", unfished = "dynamic")
  ), model_ensemble(list(model, model)))
  curve <- function(name, what) subset(figure$data, policy == name & variable == what)
  status <- curve("west", "tcey")$relative_biomass
  expect_equal(curve("west", "tcey")$value / curve("west", "ofl")$value,
               0.9 * pmin(1, pmax(0, (status - 0.1) / 0.3) * 0.4 / status))
  with(curve("dynamic", "harvest_rate"),
       expect_equal(value / max(value), pmin(1, pmax(0, (relative_biomass - 0.05) / 0.45))))
  thin <- plotted(figure, "GeomLine")[[2]]
  expect_equal(thin$y[thin$group == 1], curve("west", "ofl")$value)
})

test_that("a look-up in real units holds the other index at its first level", {
  table <- expand.grid(setline = c(0, 6000), trawl = c(0, 150000))
  table$scale <- c(0.6, 0.7, 0.8, 1)
  policy <- policy_abm(psc = psc_table(table), bycatch = halibut_bycatch()[1, ],
                       surveys = survey_design(first_index = c(setline = 7000, trawl = 160000)))
  drawn <- plot_control_rule(list(table = policy, static = policy_abm()))$data
  steps <- subset(drawn, policy == "table" & index == "setline")
  expect_equal(range(subset(drawn, policy == "static" & index == "setline")$level), c(0, 14000))
  expect_equal(steps$limit / max(steps$limit), ifelse(steps$level < 6000, 0.8, 1))
  expect_refusal(plot_control_rule(policy_abm(psc = function(year, observed) 1), rule = "psc"),
                 "by a function")
})

test_that("Ricker and hockey-stick curves, and each member's, are their equations", {
  members <- list(ricker = small_stock(recruitment = ricker(100, 1.2, ssb0 = 400)),
                  stick = small_stock(recruitment = hockey_stick(50, 0.6, ssb0 = 200)))
  lines <- plotted(plot_stock_recruit(model_ensemble(members)), "GeomLine")[[1]]
  with(lines[lines$group == 1, ], expect_equal(y, x / 4 * exp(log(6) / 0.8 * (1 - x / 400))))
  with(lines[lines$group == 2, ], expect_equal(y, 50 * pmin(1, 3 * x / 200)))
  drawn <- plot_stock_recruit(model_ensemble(members$stick, data.frame(r0_scale = c(1, 2))))$data
  expect_equal(as.vector(tapply(drawn$recruits, drawn$member, max)), c(50, 100))
})

test_that("a model's figure shows both sexes, and areas where they differ", {
  figure <- autoplot(small_stock(
    fleets = data.frame(fleet = "psc_trawl", area = rep(c("bsai", "other"), each = 8), age = 1:8,
                        selectivity = c(1:8, 8:1) / 8),
    recruitment = beverton_holt(100, 0.8, share = c(bsai = 0.5, other = 0.5))
  ))
  expect_equal(levels(figure$data$panel),
               c("Weight", "Share mature", "Selectivity: BSAI trawl bycatch",
                 "Selectivity: trawl bycatch, other areas"))
  lines <- subset(plotted(figure, "GeomLine")[[1]], PANEL == 4)
  expect_equal(lines$y, rep(8:1 / 8, 2))
  expect_gt(lines$linewidth[1], 1.5 * lines$linewidth[9])
  both <- autoplot(model_ensemble(list(stock_with_past(), stock_with_past())))
  expect_equal(subset(plotted(both, "GeomLine")[[1]], PANEL == 2)$y, rep(c(0, 0, 1:6 * 30), 2))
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
