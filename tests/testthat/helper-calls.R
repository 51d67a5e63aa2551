# A small valid call of every export, and of each method with arguments of its own, for
# test-bad-input.R to spoil. The arguments are evaluated after `call_objects`.
valid_calls <- alist(
  # A stock
  von_bertalanffy(1:3, 100, 0.1), weight_at_length(80), length_at_weight(10), maturity_logistic(9),
  selectivity_ramp(80, 70, 120), selectivity_logistic(80, 70, 90), retention_at_length(80, 81, 0.1),
  selectivity_knots(80, c(70, 90), c(0, 1)), round_tonnes_to_net_mlb(1), net_mlb_to_round_tonnes(1),
  beverton_holt(10, 0.7), mean_recruits(10), recruitment_regimes(c(1, 2)), weight_scenario(),
  known_recruits(data.frame(year = 1:2, recruits = 5)), density_growth(increments, adult_age = 3),
  operating_model(model$biology, model$fleets, model$recruitment, model$movement, model$initial,
                  length_selectivity = model$length_selectivity),
  halibut_model(plus_age = 12), model_schedules(model), equilibrium_distribution(model, rates),
  recruitment_share_for(model, 0.2), states_of_nature(model, growth = list(same = NULL)),
  write_model(small_stock(), tempfile()), read_model(write_model(small_stock(), tempfile())),
  # Policies and runs
  policy_fixed_f(rates), policy_fixed_catch(data.frame(fleet = "directed", year = 1, catch = 1)),
  policy_abm(bycatch = halibut_bycatch()), policy_ccc(0.2),
  policy_custom(function(year, observed) data.frame(fleet = "directed", catch = 1)),
  tcey_harvest_rate(), tcey_spr(0.4), tcey_line(data.frame(spawning_biomass = 1:2, tcey = 3:4)),
  psc_static(), psc_index(c(trawl = 1)), psc_table(data.frame(trawl = 0:1, scale = 1:2)),
  halibut_bycatch(), smooth_changes(), cap_changes(0.1), management_error(), error_source(),
  perfect_information(), survey_design(), simulate(model, 2, 1, 3, policy_abm()), stock_series(run),
  catch_series(run), status_series(run), management_series(run), numbers_at_age(run), summary(run),
  performance(run), autoplot(run), autoplot(scores), autoplot(model), plot_tradeoff(scores),
  plot_kobe(run, reference_rate = 0.1), plot_control_rule(policy_abm(), model),
  plot_stock_recruit(model),
  tune_policy(small_stock(), fixed_rate, c(0, 0.3), "relative_biomass", 0.7, nsim = 1, seed = 1,
              years = 5, tolerance = 0.1),
  ccc_model("2C"), ccc_grid(model, 0.2, 30, nsim = 1, seed = 1, years = 4, burn_in = 1),
  ccc_study("2C", nsim = 1, seed = 1, years = 3, burn_in = 1), ccc_change(grid, grid),
  ccc_choose_ceiling(grid),
  # Equilibria and catch limits
  per_recruit(model, 0.2), reference_points(model), best_size_limit(model, c(60, 80), 0.2, f = 0.2),
  catch_limits(data.frame(area = c("a", "b"), exploitable_biomass = 100, harvest_rate = 0.2,
                          other_removals = 3, bycatch_26_32 = 1, bycatch_u26 = 1)),
  slow_up_fast_down(10, 12), hare_model(), hare_scenarios(), hare_biomass_example(),
  catch_shares(published_table("hare_table2_removals")),
  sbr_scenarios(hare_model(), hare_scenarios()), ypr_model("2B"), hare_clark_growth(),
  hare_clark_maturity(), fit_maturity(data.frame(age = 8:11, n = 9, mature = c(1, 3, 6, 8))),
  myhre_model(), myhre_yield(myhre_model(), 0.2), best_entry_age(myhre_model(), 0.2),
  release_mortality_rate(data.frame(condition = c("dead", "good"), count = 9, recovery_rate = 0:1)),
  # Charter
  read_lengths(example("port_samples")), read_series(example("history")),
  read_logbook(example("logbook")), read_at_age(write_results(model$biology, new_csv())),
  write_results(rates, new_csv()), subarea_of_port("Craig"), meyer_lengths(), meyer_harvest(),
  charter_mean_weight(lengths), charter_yield(lengths, harvest), logbook_shares(logbook),
  fish_per_angler(logbook), forecast_harvest(history, methods = c("naive", "trend_3")),
  past_forecasts(forecast), autoplot(forecast), max_size(40), second_fish_max_size(40),
  reverse_slot(40, 60), min_size(30), status_quo(), no_crew_harvest(), one_fish_bag(),
  one_trip_per_day(), closed_days("tue", logbook), annual_limit(2, fish_per_angler(logbook)),
  project_charter(lengths, harvest, list(max_size(45), no_crew_harvest()), draws = 50, seed = 1),
  project_lengths(lengths, harvest, max_size(45)), best_measures(projection, 1e5),
  allocation_risk(projection, 1e5), charter_table(projection), autoplot(projection),
  # Fits and the scorecard
  area4c_data(), effort_index(area4c_data()), fit_production(area4c_data()), confint(production),
  predict(production, catch = 1), autoplot(production), pit_tag_data(),
  split_bycatch(data.frame(mortality = 4), data.frame(area = c("a", "b"), bycatch = 1:2),
                data.frame(length_cm = c(50, 90), count = 2)),
  fit_tags(releases, recoveries, bootstrap = 0), migration(tags), harvest_rates(tags),
  confint(tags), autoplot(tags), reproduce("slides_2018"), summary(reproduce("slides_2018")),
  published_table("myhre_table1_growth")
)

call_objects <- quote({
  example <- function(name) {
    system.file("extdata", paste0("example_", name, ".csv"), package = "halibut")
  }
  new_csv <- function() tempfile(fileext = ".csv")
  model <- halibut_model(plus_age = 12)
  rates <- data.frame(fleet = "directed", area = c("bsai", "other"), f = 0.1)
  increments <- data.frame(age = 1:12, adults = rep(c(1, 90), each = 12), increment = 2)
  run <- simulate(model, 3, 1, 3, list(a = policy_abm(), b = policy_ccc(0.1)), keep = "ages")
  scores <- performance(run)
  grid <- ccc_grid(model, 0.2, c(10, 20), nsim = 1, seed = 1, years = 4, burn_in = 1)
  lengths <- data.frame(subarea = rep(c("a", "b"), each = 4), length_cm = 7:10 * 12, count = 30)
  harvest <- data.frame(subarea = c("a", "b"), harvest = 1000, second_fish = 0.4, crew = 0.1)
  logbook <- read_logbook(example("logbook"))
  history <- data.frame(subarea = "a", year = 2001:2009, harvest = 100 + c(1:5, 3:6))
  forecast <- forecast_harvest(history)
  projection <- project_charter(lengths, harvest, max_size(40:45), draws = 50, seed = 1)
  production <- suppressWarnings(fit_production(area4c_data()))
  releases <- data.frame(area = rep(c("a", "b"), each = 2), length = c(80, 100), released = 900)
  recoveries <- data.frame(releases[1:2], recovery_area = rep(c("a", "b"), each = 4),
                           recovered = c(30, 50, 2, 4, 3, 5, 20, 40))
  tags <- fit_tags(releases, recoveries, bootstrap = 50, seed = 1)
})
