calls <- alist(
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
  charter_allocation(5e6, "2C"), meyer_lengths(2012),
  closed_days("tue", logbook, last = 0:1, season_end = "07-14", also = "wed"),
  project_charter(lengths, harvest, list(max_size(45), one_fish_bag(), annual_limit(2)), draws = 50,
                  seed = 1, recent = lengths, recent_rule = max_size(48), logbook = logbook[-1])
)

objects <- quote({
  lengths <- data.frame(subarea = rep(c("a", "b"), each = 4), length_cm = 7:10 * 12, count = 30)
  harvest <- data.frame(subarea = c("a", "b"), harvest = 1000, second_fish = 0.4, crew = 0.1)
  logbook <- read_logbook(example("logbook"))
  history <- data.frame(subarea = "a", year = 2001:2009, harvest = 100 + c(1:5, 3:6))
  forecast <- forecast_harvest(history)
  projection <- project_charter(lengths, harvest, max_size(40:45), draws = 50, seed = 1)
})
