test_that("the three runs of Cunningham and Martell's one-area model replay to 1e-9", {
  read <- function(name) read_real_data("one_area_reference", paste0(name, ".csv"))
  at_age <- read("input_at_age")
  keys <- at_age[c("sex", "age")]
  model <- operating_model(
    biology = data.frame(keys, weight = at_age$weight_net_lb, maturity = at_age$maturity,
                         natural_mortality = at_age$M),
    fleets = do.call(rbind, lapply(c("IFQ", "PSC", "SPT", "PER"), function(fleet) {
      data.frame(fleet, keys, selectivity = at_age[[paste0("sel_", fleet)]])
    })),
    recruitment = beverton_holt(r0 = 3e7, steepness = 0.75, ssb0 = 3e7),
    initial = data.frame(keys, numbers = at_age$initial_n)
  )
  catches <- split(read("output_catch_by_gear"), ~run)
  stocks <- split(read("output_by_year"), ~run)
  numbers <- split(read("output_numbers_at_age"), ~run)
  expect_length(catches, 3)
  for (name in names(catches)) {
    caught <- transform(catches[[name]], fleet = gear)
    rates <- data.frame(caught[c("year", "fleet")], f = caught[["F"]])
    run <- simulate(model, years = 100, policy = policy_fixed_f(rates), keep = "ages")
    stock <- stocks[[name]][stocks[[name]]$year < 100, ]
    series <- stock_series(run)
    expect_each_near(series$spawning_biomass[stock$year], stock$ssb_lb, 1e-9)
    expect_each_near(series$biomass[stock$year], stock$total_biomass_lb, 1e-9)
    expect_each_near(series$recruits[stock$year + 1], stock$recruits_produced_n, 1e-9)
    expect_each_near(rows_like(catch_series(run), caught, c("year", "fleet"))$catch,
                     caught$dead_catch_lb, 1e-9)
    ages <- transform(numbers[[name]], sex = ifelse(sex == "F", "female", "male"))
    expect_each_near(rows_like(numbers_at_age(run), ages, c("year", "sex", "age"))$numbers,
                     ages$n, 1e-9)
  }
})

test_that("the 1996-2011 hindcast stays within 2.5% of the IPHC's spawning biomass", {
  at_age <- read_real_data("iphc2011_at_age_by_year.csv")
  series <- read_real_data("iphc2011_timeseries.csv")
  series <- series[series$year %in% 1996:2011, ]
  maturity <- read_real_data("iphc2011_maturity.csv")
  keys <- at_age[c("year", "sex", "age")]
  or_bycatch <- function(weight) ifelse(is.na(weight), at_age$bycatch_weight_net_lb, weight)
  weight <- or_bycatch(at_age$survey_weight_net_lb)
  fleet <- function(fleet, selectivity, weight) data.frame(fleet, keys, selectivity, weight)
  model <- operating_model(
    biology = data.frame(
      keys, weight, natural_mortality = ifelse(keys$sex == "F", 0.15, 0.135474),
      maturity = c(0, maturity$prop_mature_female)[1 + match(keys$age, maturity$age, nomatch = 0)]
    ),
    fleets = rbind(
      fleet("commercial", at_age$sel_commercial_est, or_bycatch(at_age$commercial_weight_net_lb)),
      fleet("bycatch", at_age$sel_bycatch, at_age$bycatch_weight_net_lb),
      fleet("sport", at_age$sel_survey, weight)
    ),
    recruitment = known_recruits(data.frame(year = series$year, recruits = series$recruits_age1_n)),
    initial = at_age[at_age$year == 1996, c("sex", "age", "numbers")]
  )
  removals <- data.frame(
    year = series$year, fleet = rep(c("commercial", "bycatch", "sport"), each = nrow(series)),
    catch = with(series, c(commercial_lb + wastage_lb, bycatch_lb, sport_lb + personal_use_lb))
  )
  run <- simulate(model, years = 1996:2011, policy = policy_fixed_catch(removals))
  expect_each_near(stock_series(run)$spawning_biomass, series$spawning_biomass_Mlb * 1e6, 0.025)
  expect_each_near(rows_like(catch_series(run), removals, c("year", "fleet"))$catch,
                   removals$catch, 1e-9)
})
