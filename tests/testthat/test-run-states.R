test_that("states of nature leave the past as it was", {
  model <- update(halibut_model(sigma = 0),
                  past_fishing = data.frame(year = 1:5, fleet = "directed", f = 0.2))
  states <- states_of_nature(
    model, regimes = list(low = recruitment_regimes(0.5)),
    growth = list(light = weight_scenario(0.5)),
    movement = list(none = NULL, back = data.frame(from = "other", to = "bsai", rate = 0.2)),
    share = list(even = c(bsai = 0.1, other = 0.9)),
    fleets = list(limit = transform(model$fleets, size_limit = 100)), cross = FALSE
  )
  for (state in states$models) expect_equal(stock_series(replay(state)),
                                            stock_series(replay(model)))
  ends <- subset(stock_series(simulate(states, 1, 1, 5, fixed_rate(0.2, "directed"))),
                 year == 10 & area == "bsai")
  expect_equal(anyDuplicated(signif(ends$biomass, 6)), 0)
})

test_that("a state that changes the past is named, and one that cannot is not", {
  model <- small_stock(past_fishing = data.frame(year = 1:9, fleet = "line", f = 0.4))
  curves <- list(same = model$recruitment, flat = beverton_holt(model$recruitment$r0, 0.3))
  expect_message(states_of_nature(model, recruitment = curves), 'state\\s+"recruitment flat"')
  heavier <- transform(model$biology, weight = 2 * weight)
  expect_silent(states <- states_of_nature(model, movement = list(none = NULL),
                                           biology = list(heavier = heavier)))
  expect_equal(stock_series(replay(states$models[[1]])), stock_series(replay(model)))
  expect_error(states_of_nature(model, movement = list(bad = 3)), class = "halibut_error")
  expect_error(states_of_nature(model, share = list(bad = 1)), class = "halibut_error")
})

test_that("a fleet that leaves the fishery after the past catches nothing, and is given nothing", {
  line <- small_stock()$fleets
  pots <- data.frame(fleet = "pots", age = 1:8, selectivity = 1)
  model <- small_stock(fleets = rbind(line, pots), main_fleet = "line",
                       past_fishing = data.frame(year = 1:4, fleet = c("line", "pots"), f = 0.1))
  state <- states_of_nature(model, fleets = list(one = line))$models[[1]]
  expect_equal(stock_series(replay(state)), stock_series(replay(model)))
  catches <- catch_series(simulate(state, 1, 1, 2, fixed_rate(0.1, c("line", "pots"))))
  expect_equal(catches$catch > 0, catches$fleet == "line")
  table <- decision_table(state, 20, 1, 1, seed = 1)
  expect_equal(table$value[table$measure == "removals"], 20)

  expect_refusal(states_of_nature(model, fleets = list(one = pots)), "lacks \"line\"")
  sized <- update(halibut_model(),
                  past_fishing = data.frame(year = 1:2, fleet = "directed", f = 0.1))
  expect_refusal(states_of_nature(sized, fleets = list(one = sized$fleets[1, ])),
                 "lacks \"psc_trawl\" and \"psc_longline\"")
})

test_that("states print what sets each apart", {
  limits <- lapply(c(short = 66, long = 90), function(cm) halibut_model(size_limit = cm)$fleets)
  lines <- utils::capture.output(states_of_nature(halibut_model(), fleets = limits))
  expect_match(lines[which(lines == "  fleets short") + 1], "Discards of directed: size limit 66;")
  expect_match(lines[which(lines == "  fleets long") + 1], "Discards of directed: size limit 90;")
  expect_length(grep("Recruitment:", lines), 1)
})
