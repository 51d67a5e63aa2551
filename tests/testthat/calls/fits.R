calls <- alist(
  area4c_data(), effort_index(area4c_data()), fit_production(area4c_data()), confint(production),
  predict(production, catch = 1), autoplot(production), pit_tag_data(),
  split_bycatch(data.frame(mortality = 4), data.frame(area = c("a", "b"), bycatch = 1:2),
                data.frame(length_cm = c(50, 90), count = 2)),
  fit_tags(releases, recoveries, bootstrap = 0), migration(tags), harvest_rates(tags),
  confint(tags), autoplot(tags), reproduce("slides_2018"), summary(reproduce("slides_2018")),
  autoplot(scorecard), published_table("myhre_table1_growth")
)

objects <- quote({
  scorecard <- reproduce("myhre_1974")
  production <- suppressWarnings(fit_production(area4c_data()))
  releases <- data.frame(area = rep(c("a", "b"), each = 2), length = c(80, 100), released = 900)
  recoveries <- data.frame(releases[1:2], recovery_area = rep(c("a", "b"), each = 4),
                           recovered = c(30, 50, 2, 4, 3, 5, 20, 40))
  tags <- fit_tags(releases, recoveries, bootstrap = 50, seed = 1)
})
