calls <- alist(
  decision_table(model, c(20, 40), years = 1:2, nsim = 2, seed = 1), summary(decisions),
  autoplot(decisions)
)

objects <- quote({
  decisions <- decision_table(small_stock(), c(5, 10), nsim = 2, seed = 1)
})
