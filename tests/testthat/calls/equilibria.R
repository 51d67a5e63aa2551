calls <- alist(
  per_recruit(model, 0.2), reference_points(model), best_size_limit(model, c(60, 80), 0.2, f = 0.2),
  catch_limits(data.frame(area = c("a", "b"), exploitable_biomass = 100, harvest_rate = 0.2,
                          other_removals = 3, bycatch_26_32 = 1, bycatch_u26 = 1)),
  slow_up_fast_down(10, 12), hare_model(), hare_scenarios(), hare_biomass_example(),
  catch_shares(published_table("hare_table2_removals")),
  sbr_scenarios(hare_model(), hare_scenarios()), ypr_model("2B"), hare_clark_growth(),
  hare_clark_maturity(), fit_maturity(data.frame(age = 8:11, n = 9, mature = c(1, 3, 6, 8))),
  myhre_model(), myhre_yield(myhre_model(), 0.2), best_entry_age(myhre_model(), 0.2),
  release_mortality_rate(data.frame(condition = c("dead", "good"), count = 9, recovery_rate = 0:1))
)
