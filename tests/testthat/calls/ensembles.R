calls <- alist(
  ricker(10, 1.2), hockey_stick(10, 0.7), replay(with_past),
  operating_model(with_past$biology, with_past$fleets, with_past$recruitment,
                  past_fishing = with_past$past_fishing, past_recruits = with_past$past_recruits,
                  relative_f = data.frame(fleet = "line", f = 1, fixed = FALSE)),
  model_ensemble(model, data.frame(steepness = c(0.6, 0.8), natural_mortality_scale = 1.1), 1:2),
  policy_control_rule(0.4, relative_f = c(directed = 1),
                      fixed_catch = data.frame(year = 1, fleet = "directed", catch = 1)),
  policy_abm(data.frame(year = 1, tcey = 30), data.frame(year = 1, fleet = "psc_trawl", limit = 1),
             directed_shares = data.frame(fleet = "directed", share = 1))
)

objects <- quote({
  with_past <- small_stock(past_fishing = data.frame(year = 1:2, fleet = "line", catch = 10),
                           past_recruits = data.frame(year = 1:2, recruits = 90))
})
