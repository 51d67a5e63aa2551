test_that("the series have the promised columns", {
  run <- simulate(halibut_model(), 2, 1, 2030:2032, list(a = policy_abm()), keep = "ages")
  keys <- c("policy", "replicate", "year", "area")
  expect_named(stock_series(run), c(keys, "spawning_biomass", "biomass", "recruits"))
  expect_named(catch_series(run),
               c(keys, "fleet", "limit", "catch", "landed", "fishing_mortality", "capped"))
  expect_named(numbers_at_age(run), c(keys, "sex", "age", "numbers"))
  expect_equal(unique(stock_series(run)$year), 2030:2032)
  expect_equal(run$seed, 1)
  expect_equal(run$package_version, as.character(utils::packageVersion("halibut")))
  expect_output(print(run), "2 replicates, years 2030 to 2032, seed 1.*Mlb")
})
