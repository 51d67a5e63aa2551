calls <- alist(
  von_bertalanffy(1:3, 100, 0.1), weight_at_length(80), length_at_weight(10), maturity_logistic(9),
  selectivity_ramp(80, 70, 120), selectivity_logistic(80, 70, 90), retention_at_length(80, 81, 0.1),
  selectivity_knots(80, c(70, 90), c(0, 1)), round_tonnes_to_net_mlb(1), net_mlb_to_round_tonnes(1),
  beverton_holt(10, 0.7), mean_recruits(10), recruitment_regimes(c(1, 2)), weight_scenario(),
  known_recruits(data.frame(year = 1:2, recruits = 5)), density_growth(increments, adult_age = 3),
  operating_model(model$biology, model$fleets, model$recruitment, model$movement, model$initial,
                  length_selectivity = model$length_selectivity),
  halibut_model(plus_age = 12), model_schedules(model), equilibrium_distribution(model, rates),
  recruitment_share_for(model, 0.2), states_of_nature(model, growth = list(same = NULL)),
  write_model(small_stock(), tempfile()), read_model(write_model(small_stock(), tempfile()))
)

objects <- quote({
  increments <- data.frame(age = 1:12, adults = rep(c(1, 90), each = 12), increment = 2)
})
