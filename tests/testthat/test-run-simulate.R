test_that("a run too large for memory is refused at once, with the remedy", {
  expect_refusal(simulate(small_stock(), 1e9, policy = fixed_rate(0)), "GB.*keep = \"summary\"")
  withr::local_options(halibut.memory_limit_gb = 0.001)
  expect_refusal(simulate(small_stock(), 1000, policy = fixed_rate(0)), "memory_limit_gb")
  expect_s3_class(simulate(small_stock(), 1000, policy = fixed_rate(0), keep = "summary"),
                  "halibut_run")
})

test_that("bad arguments are refused by name", {
  run <- function(..., policy = fixed_rate(0.1)) simulate(small_stock(), ..., policy = policy)
  expect_refusal(run(nsim = 0), "nsim")
  expect_refusal(run(years = c(2001, 2003)), "2003 follows 2001")
  expect_refusal(run(seed = 1.5), "seed")
  expect_refusal(run(treads = 2), "Unknown argument.*treads")
  expect_refusal(run(policy = fixed_rate(0.1, "pots")), "unknown value \"pots\"")
  expect_refusal(run(policy = policy_fixed_f(data.frame(fleet = "line", area = "x", f = 1))),
                 "unknown area \"x\"")
  expect_refusal(run(policy = list(fixed_rate(0.1))), "needs a name")
  expect_refusal(simulate(small_stock()), "policy.*missing")
  expect_refusal(fixed_catch(-1), "catch.*row 1 is -1")
})

test_that("a long run shows progress, stops on an interrupt, and leaves R usable", {
  skip_if_not_installed("callr")
  skip_on_cran()
  skip_on_os("windows")
  process <- callr::r_bg(stdout = "|", stderr = "2>&1", function() {
    library(halibut)
    options(cli.progress_show_after = 0, cli.dynamic = TRUE)
    model <- halibut_model()
    stopped <- tryCatch(simulate(model, 1e6, 1, 5000, policy_abm(), keep = "summary"),
                        interrupt = function(condition) "interrupted")
    list(stopped, nrow(stock_series(simulate(model, 1, 1, 3, policy_abm()))))
  })
  withr::defer(process$kill())
  shown <- ""
  while (process$is_alive() && !grepl("Simulating", shown)) {
    process$poll_io(1000)
    shown <- paste0(shown, process$read_output())
  }
  process$interrupt()
  process$wait(60000)
  expect_equal(process$get_result(), list("interrupted", 6))
})

test_that("a run that starts after its inputs have changed says where it starts from", {
  known <- small_stock(recruitment = known_recruits(data.frame(year = 2001:2005, recruits = 1:5)))
  expect_warning(simulate(known, years = 2003:2004, policy = fixed_rate(0)), "inputs of\\s+2001")
  dated <- small_stock(biology = merge(known$biology, data.frame(year = c(1990, 2000))))
  expect_warning(simulate(dated, years = 2020:2021, policy = fixed_rate(0)), "inputs of\\s+1990")
  expect_refusal(simulate(dated, policy = fixed_rate(0)), "years = 1990:2010")
})

test_that("measures against an unfished level of zero are NA, and the others stand", {
  model <- small_stock(recruitment = known_recruits(data.frame(year = 1:2, recruits = c(0, 5))))
  run <- simulate(model, years = 8, policy = fixed_rate(0.1))
  means <- summary(run)
  expect_equal(means$spawning_biomass, mean(stock_series(run)$spawning_biomass))
  expect_equal(c(means$relative_biomass, means$below_30), c(NA_real_, NA_real_))
})

test_that("recruits are told from survivors when the only age is the plus group", {
  run <- simulate(hand_stock(), years = 3, policy = fixed_rate(0, "directed"))
  expect_equal(stock_series(run)$recruits, rep(c(300, 700), 3))
})
