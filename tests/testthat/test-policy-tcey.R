test_that("a fitted line sets the TCEY", {
  history <- data.frame(spawning_biomass = c(500, 800, 1500), tcey = c(120, 200, 310))
  run <- first_year_of(hand_policy(tcey_line(history)))
  line <- stats::lm(tcey ~ spawning_biomass, history)
  expect_equal(sum(managed_values(run, "tcey")),
               unname(stats::predict(line, data.frame(spawning_biomass = 1000))))
  expect_refusal(tcey_line(history[c(1, 1), ]), "two different biomasses")
})

test_that("the SPR rule finds the rate whose SPR is the target", {
  # With one age, SPR = 0.2 / (1 - 0.8 (1 - u)), which is 0.5 at u = 0.25.
  run <- first_year_of(hand_policy(tcey_spr(0.5), relative_rate = c(bsai = 1)))
  expect_equal(managed_values(run, "tcey"), 0.25 * c(600, 1400))

  model <- halibut_model(sigma = 0, steepness = 1)
  run <- simulate(model, years = 300, policy = policy_abm(tcey_spr(0.46),
                                                          error = perfect_information()))
  expect_equal(utils::tail(status_series(run)$spawning_biomass, 1) / 505, 0.46, tolerance = 1e-6)
})

test_that("tcey_spr() leaves its SPR on random stocks, under every way of sharing", {
  for (seed in 1:30) {
    stock <- real_stock(seed)
    others <- stock$fleets[-1]
    shared <- seed %% 2 == 0 && length(others) > 0
    policy <- policy_abm(
      tcey_spr(0.7, 0, 0), error = perfect_information(), deduct = "limit",
      directed_shares = if (shared) stats::setNames(0.3, others[1]),
      bycatch = if (length(others) > shared) data.frame(fleet = utils::tail(others, 1), area = "a",
                                                        limit = 8),
      relative_rate = c(a = c(1, 0.02)[1 + (seed %% 3 == 0)])
    )
    run <- suppressWarnings(simulate(real_model(stock, sigma = 0.3), 2, 1, 6, policy),
                            classes = "halibut_capped")
    rates <- subset(catch_series(run), replicate == 2 & year == 6)$fishing_mortality
    expect_equal(real_spr(stock, stock$periods[[2]], t(matrix(rates, length(stock$fleets)))), 0.7,
                 tolerance = 1e-8)
    expect_each_near(status_series(run)$spr, rep(0.7, 12), 1e-8)
  }
})

test_that("tcey_spr() allows for a fleet at its cap, and for bycatch beyond the target", {
  policy <- policy_abm(tcey_spr(0.43, 0, 0), error = perfect_information(), bycatch = NULL,
                       tcey_shares = c(bsai = 0.7))
  expect_warning(run <- simulate(halibut_model(), 1, 1, 3, policy, max_f = 0.5),
                 class = "halibut_capped")
  expect_each_near(status_series(run)$spr, rep(0.43, 3), 1e-8)
  expect_equal(managed_values(preset_run(policy_abm(tcey_spr(0.99)), nsim = 1), "tcey"), rep(0, 16))
})
