decision_of <- function(table, measure, column = "value") table[[column]][table$measure == measure]

# One replicate's outcomes after `years`, from the series of a run of its member alone.
plain_outcomes <- function(model, replicate, policy, years, unfished = "unfished") {
  series <- status_series(simulate(model, replicate, 5, years + 1, policy))
  series <- series[series$replicate == replicate, ]
  then <- series$spawning_biomass[years + 1]
  status <- then / series[[unfished]][years + 1]
  c(removals = series$catch[years], spr = series$spr[years],
    fishing_intensity = 1 - series$spr[years], shortfall = 0, spawning_biomass = then,
    relative_biomass = status, decline = then < series$spawning_biomass[1],
    decline_5 = then < 0.95 * series$spawning_biomass[1], below_30 = status < 0.3,
    below_20 = status < 0.2)
}

expect_plain <- function(table, outcomes) {
  expect_equal(table$measure, rownames(outcomes))
  expect_equal(table$value, unname(rowMeans(outcomes)), tolerance = 1e-8)
  expect_equal(table$se, unname(apply(outcomes, 1, sd)) / sqrt(ncol(outcomes)), tolerance = 1e-6)
}

two_fleet_stock <- function(f = c(0.2, 0.1), ...) {
  fleets <- data.frame(fleet = rep(c("line", "net"), each = 8), age = 1:8,
                       selectivity = c(0, 0.3, 0.7, rep(1, 5), rep(1, 4), rep(0.2, 4)))
  past <- if (!is.null(f)) data.frame(year = rep(2011:2020, each = 2), fleet = c("line", "net"), f)
  small_stock(fleets = fleets, recruitment = beverton_holt(100, 0.8, sigma = 0.6),
              past_fishing = past, main_fleet = "line", ...)
}

test_that("the table agrees with a plain loop over the members", {
  members <- lapply(c(0.19, 0.3, 0.5), halibut_model)
  for (unfished in c("static", "dynamic")) {
    table <- decision_table(model_ensemble(members), c(20, 45), nsim = 4, seed = 5,
                            unfished = unfished)
    expect_named(table, c("catch", "years", "measure", "value", "se", "option"))
    catch <- if (unfished == "static") 20 else 45
    years <- if (unfished == "static") 1 else 3
    outcomes <- sapply(1:4, function(i) {
      plain_outcomes(members[[(i - 1) %% 3 + 1]], i, policy_abm(tcey = catch), years,
                     if (unfished == "static") "unfished" else "dynamic_unfished")
    })
    expect_plain(table[table$catch == catch & table$years == years, ], outcomes)
  }
})

test_that("today's halibut model shares its TCEY by today's policy", {
  model <- iphc_model()
  outcomes <- sapply(1:2, plain_outcomes, model = model, policy = policy_iphc(tcey = 35), years = 3)
  expect_plain(decision_table(model, 35, 3, nsim = 2, seed = 5), outcomes)
})

test_that("each member shares the catch as its own last past year did", {
  members <- list(two_fleet_stock(c(0.3, 0.05)), two_fleet_stock(c(0.05, 0.3)))
  outcomes <- sapply(1:5, function(i) {
    member <- members[[(i - 1) %% 2 + 1]]
    last <- subset(catch_series(replay(member)), year == 2020)
    plain_outcomes(member, i, fixed_catch(150 * prop.table(last$catch), last$fleet), 3)
  })
  expect_plain(decision_table(model_ensemble(members), 150, 3, nsim = 5, seed = 5), outcomes)
  drawn <- model_ensemble(members, data.frame(model = 1:2, numbers_scale = 1))
  expect_plain(decision_table(drawn, 150, 3, nsim = 5, seed = 5), outcomes)
})

test_that("every way of sharing takes the catch", {
  taken <- function(model, ...) {
    decision_of(decision_table(model, c(0, 40), 2, nsim = 2, seed = 1, ...), "removals")
  }
  expect_equal(taken(small_stock()), c(0, 40))
  expect_equal(taken(two_fleet_stock(NULL, relative_f = c(line = 1, net = 2))), c(0, 40))
  expect_equal(taken(two_fleet_stock(), policy = policy_control_rule(0.4)), c(0, 40))
  expect_equal(taken(two_fleet_stock(), policy = fixed_catch(c(1, 3), c("line", "net"))), c(0, 40))
  areas <- small_stock(recruitment = beverton_holt(100, 0.8, share = c(a = 0.3, b = 0.7)))
  expect_equal(taken(areas), c(0, 40))
  smoothed <- policy_abm(function(year, observed) NULL, smoothing = smooth_changes(), every = 2,
                         error = perfect_information(), globals = list(rate = 1))
  expect_message(expect_equal(taken(small_stock(), policy = smoothed), c(0, 40)),
                 "sets aside.*smoothing.*every")
  expect_error(taken(two_fleet_stock(NULL)), "policy_fixed_catch", class = "halibut_error")
  expect_error(taken(small_stock(), policy = fixed_rate(0.1)), "cannot share",
               class = "halibut_error")
  expect_error(taken(small_stock(), policy = fixed_catch(0)), "no catch", class = "halibut_error")
})

test_that("spawning biomass is taken at the start of the year, where spawning is later", {
  model <- two_fleet_stock(spawning_time = 0.5)
  shares <- fixed_catch(c(60, 40), c("line", "net"))
  table <- decision_table(model, 100, 2, nsim = 3, seed = 1, policy = shares)
  fish <- subset(numbers_at_age(simulate(model, 3, 1, 3, shares, keep = "ages")), sex == "female")
  output <- fish$numbers * fish$age * c(0, 0, 0.5, rep(1, 5))[fish$age]
  biomass <- tapply(output, fish[c("year", "replicate")], sum)
  # Unfished females: 50 recruits, with survival exp(-0.2) and a plus group.
  unfished <- sum(50 * exp(-0.2 * 0:7) * 1:8 * c(0, 0, 0.5, 1, 1, 1, 1, 1 / (1 - exp(-0.2))))
  expect_equal(decision_of(table, "spawning_biomass"), mean(biomass[3, ]))
  expect_equal(decision_of(table, "relative_biomass"), mean(biomass[3, ]) / unfished)
  expect_equal(decision_of(table, "decline"), mean(biomass[3, ] < biomass[1, ]))
})

test_that("a stock at rest does not decline, and a catch that cannot be taken is named", {
  expect_warning(table <- decision_table(small_stock(), c(0, 1e5), 1, nsim = 1, seed = 1),
                 "100,000 cannot be taken", class = "halibut_capped")
  expect_equal(decision_of(table, "decline"), c(0, 1))
  expect_equal(decision_of(table, "shortfall"), c(0, 1))
  expect_output(print(table), "Chance of a shortfall")
  # The stock can give this once, and the year after the table's last does not count.
  expect_no_warning(decision_table(small_stock(), 1500, 1, nsim = 1, seed = 1))
  expect_warning(decision_table(small_stock(), 1500, 2, nsim = 1, seed = 1),
                 class = "halibut_capped")
})

test_that("standard errors match the spread of repeated tables", {
  model <- two_fleet_stock()
  withr::local_seed(1)
  tables <- lapply(1:40, function(seed) {
    ensemble <- model_ensemble(model, data.frame(numbers_scale = rlnorm(100, 0, 0.2)))
    decision_table(ensemble, 120, 3, nsim = 100, seed = seed)
  })
  for (measure in c("decline", "spawning_biomass", "spr")) {
    ratio <- sd(sapply(tables, decision_of, measure)) /
      mean(sapply(tables, decision_of, measure, "se"))
    # The 99.9% range of a standard deviation from 40 values.
    expect_gt(ratio, sqrt(qchisq(0.0005, 39) / 39))
    expect_lt(ratio, sqrt(qchisq(0.9995, 39) / 39))
  }
})

test_that("states each get their own table, which prints, plots and exports in words", {
  model <- two_fleet_stock(units = c(biomass = "t", numbers = "fish", spawning = "eggs"))
  states <- states_of_nature(model, regimes = list(low = recruitment_regimes(0.5), usual = NULL))
  table <- decision_table(states, c(50, 150), nsim = 20, seed = 2, thresholds = 0.425)
  alone <- decision_table(model, c(50, 150), nsim = 20, seed = 2, thresholds = 0.425)
  expect_equal(table$value[table$state == "regimes usual"], alone$value)
  text <- paste(capture.output(print(table)), collapse = "\n")
  for (words in c("Catch each year (t)", "Mean (eggs)", "Chance below 42.5% of unfished",
                  "start of 2024, after 3 years of catch", "Fishing in 2023", "regimes low")) {
    expect_match(text, words, fixed = TRUE)
  }
  file <- withr::local_tempfile(fileext = ".csv")
  write_results(summary(alone, formatted = FALSE), file)
  sheet <- read.csv(file, check.names = FALSE)
  expect_equal(sheet[sheet$Measure == "Chance lower than today (%)", "Catch 150 t"],
               100 * decision_of(alone[alone$catch == 150, ], "decline"))
  for (drawn in list(table, alone[alone$catch == 50, ])) {
    is_chance <- grepl("^(decline|below)", drawn$measure)
    expect_equal(sort(plotted(autoplot(drawn), "GeomPoint")[[1]]$y), sort(drawn$value[is_chance]))
  }
  expect_output(print(alone[1, ]), "Mean removals")
  expect_output(print(alone["value"]), "A tibble")
})

test_that("a model without a past can start in a calendar year", {
  biology <- merge(small_stock()$biology, data.frame(year = 2030:2031))
  biology$weight <- biology$weight * (biology$year - 2029)
  table <- decision_table(small_stock(biology = biology), 0, 1, nsim = 1, first_year = 2030)
  expect_equal(decision_of(table, "relative_biomass"), 2)
  expect_output(print(table), "start of 2031, after 1 year")
  expect_error(decision_table(two_fleet_stock(), 1, first_year = 2030), "ends in 2020",
               class = "halibut_error")
})

test_that("likely slips are refused with a remedy", {
  expect_error(decision_table(small_stock(), 1, 2027), "years = 3", class = "halibut_error")
  expect_error(decision_table(small_stock(), 1, thresholds = 30), "0.3", class = "halibut_error")
  expect_error(decision_table(small_stock(), 1, threshold = 0.3), "threshold",
               class = "halibut_error")
})

test_that("a decline counts as one of over 5% only beyond 5%", {
  # The stock rests at 1,000. A catch at the start of the year lowers next year's by 0.8 of itself.
  model <- operating_model(
    data.frame(age = 1, weight = 1, maturity = 1, natural_mortality = -log(0.8)),
    data.frame(fleet = "line", selectivity = 1), mean_recruits(200), timing = "start",
    combined_sexes = TRUE
  )
  declines <- c(0.03, 0.049, 0.051, 0.07)
  table <- decision_table(model, 1000 * declines / 0.8, 1, nsim = 2, seed = 1)
  expect_equal(decision_of(table, "spawning_biomass"), 1000 * (1 - declines))
  expect_equal(decision_of(table, "decline"), c(1, 1, 1, 1))
  expect_equal(decision_of(table, "decline_5"), c(0, 0, 1, 1))
})

test_that("the halibut stock has the same risks in any unit of weight", {
  risks <- function(model, scale) {
    table <- decision_table(model, 35 * scale, 3, 20, seed = 1)
    table$value / ifelse(table$measure %in% c("removals", "spawning_biomass"), scale, 1)
  }
  for (model in list(halibut_model(), iphc_model())) {
    for (unit in list(c(t = 453.59237), c(`thousand lb` = 1000))) {
      other <- model
      other$biology$weight <- unit * model$biology$weight
      if (!is.null(model$fleets$weight)) other$fleets$weight <- unit * model$fleets$weight
      other$units[["biomass"]] <- names(unit)
      expect_message(converted <- risks(other, unname(unit)), "net\\s+weight")
      expect_equal(converted, risks(model, 1), tolerance = 1e-7)
    }
  }
  unknown <- update(halibut_model(), units = c(biomass = "boxes", numbers = "fish"))
  expect_warning(risks(unknown, 1), "net Mlb", class = "halibut_warning")
})
