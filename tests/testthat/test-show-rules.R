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
