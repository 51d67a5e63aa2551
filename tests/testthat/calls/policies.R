calls <- alist(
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
  ccc_choose_ceiling(grid)
)

objects <- quote({
  grid <- ccc_grid(model, 0.2, c(10, 20), nsim = 1, seed = 1, years = 4, burn_in = 1)
})
