# Years by replicates, without the first year, whose recruits are the initial ones.
recruit_multipliers <- function(..., nsim = 4000, years = 41) {
  run <- simulate(small_stock(recruitment = mean_recruits(1, ...)), nsim, seed = 1, years = years,
                  policy = fixed_rate(0))
  matrix(stock_series(run)$recruits, years)[-1, ]
}

test_that("recruitment multipliers average 1, with the stated spread and autocorrelation", {
  for (rho in c(0, 0.8, -0.5)) {
    multipliers <- recruit_multipliers(sigma = 0.6, rho = rho)
    by_replicate <- colMeans(multipliers)
    expect_lt(abs(mean(by_replicate) - 1), 4 * stats::sd(by_replicate) / sqrt(4000))
    logs <- log(multipliers)
    expect_each_near(apply(logs, 1, stats::sd), rep(0.6, 40), 0.05)
    expect_lt(abs(stats::cor(c(logs[-1, ]), c(logs[-40, ])) - rho), 0.01)
    expect_lt(abs(stats::cor(c(logs[, -1]), c(logs[, -4000]))), 0.02)
  }
})

test_that("log deviations are normal, out to the tails", {
  z <- c(log(recruit_multipliers(sigma = 1, nsim = 20000, years = 51))) + 0.5
  edges <- c(-Inf, seq(-4, 4, by = 0.125), Inf)
  counts <- tabulate(findInterval(z, edges), length(edges) - 1)
  expect_gt(stats::chisq.test(counts, p = diff(stats::pnorm(edges)))$p.value, 0.001)
})

test_that("regimes are lasting, periodic or of random length", {
  expect_equal(unique(c(recruit_multipliers(regimes = recruitment_regimes(0.7), nsim = 2))), 0.7)
  periodic <- recruit_multipliers(regimes = recruitment_regimes(c(2, 0.5), 5), nsim = 2)
  expect_equal(periodic[, 2], rep(c(2, 0.5), each = 5, times = 4))

  random <- recruit_multipliers(regimes = recruitment_regimes(c(2, 0.5), c(3, 6)))
  durations <- apply(random, 2, function(series) rle(series)$lengths[2])
  expect_equal(c(table(durations)) / 4000, c("3" = 1, "4" = 1, "5" = 1, "6" = 1) / 4,
               tolerance = 0.08)
  shifted <- recruit_multipliers(regimes = recruitment_regimes(c(2, 0.5), 5, random_start = TRUE))
  expect_equal(mean(shifted[1, ] == 2), 0.5, tolerance = 0.06)
})

varied_model <- halibut_model(rho = 0.5, regimes = recruitment_regimes(c(1.3, 0.7), c(3, 9)),
                              growth = weight_scenario(sigma = 0.1, rho = 0.9))

test_that("results are identical for any threads, nsim and other policies", {
  policies <- list(abm = policy_abm(psc = psc_index(c(trawl = 1))), ccc = policy_ccc(0.2, 40),
                   spr = policy_abm(tcey_spr(0.46)), quota = fixed_catch(2, "directed"))
  series <- function(...) catch_series(simulate(varied_model, seed = 7, years = 12, ...))
  expected <- series(nsim = 41, policy = policies, threads = 1)
  expect_identical(series(nsim = 41, policy = policies, threads = 2), expected)
  local_cores(5)
  expect_identical(check_threads(5), 5L)
  expect_identical(series(nsim = 41, policy = policies, threads = 5), expected)
  expect_identical(series(nsim = 3, policy = policies), expected[expected$replicate <= 3, ])
  for (name in names(policies)) {
    expect_identical(series(nsim = 41, policy = policies[name]),
                     expected[expected$policy == name, ])
  }
})

test_that("every policy meets the same world", {
  policies <- list(none = fixed_rate(0, "directed"), abm = policy_abm())
  status <- split(status_series(simulate(varied_model, 5, 1, 20, policies)), ~policy)
  expect_identical(status$abm$dynamic_unfished, status$none$dynamic_unfished)
  expect_gt(stats::sd(status$abm$dynamic_unfished), 0)
})

test_that("a seed leaves R's generator alone, and no seed follows it", {
  recruits <- function(seed) {
    stock_series(simulate(varied_model, 2, seed, 4, fixed_rate(0, "directed")))$recruits
  }
  withr::local_seed(1)
  state <- .Random.seed
  expect_false(any(recruits(1)[3:8] %in% recruits(2)))
  expect_identical(.Random.seed, state)
  first <- recruits(NULL)
  expect_false(identical(recruits(NULL), first))
  expect_identical(withr::with_seed(1, recruits(NULL)), first)
})

test_that("the kernels agree in closed loop", {
  series <- lapply(core_kernels(), function(kernel) {
    withr::local_options(halibut.kernel = kernel)
    stock_series(simulate(varied_model, 5, 1, 50, policy_abm()))$biomass
  })
  for (biomass in series) expect_each_near(biomass, series[[length(series)]], 1e-8)
})

test_that("weight scenarios scale weight, and carry selectivity through length", {
  fixed <- halibut_model(sigma = 0)
  run <- function(model, f = 0) simulate(model, 1, 1, 12, fixed_rate(f, "directed"))
  biomass <- function(growth) {
    model <- update(fixed, growth = growth,
                    recruitment = mean_recruits(20, share = c(bsai = 1, other = 0)))
    series <- stock_series(run(model))
    series$biomass[series$area == "bsai"]
  }
  expect_equal(biomass(weight_scenario(1.5, over = 10)) / biomass(NULL),
               pmin(1.5, 1 + 0.05 * 0:11))

  light <- transform(fixed$biology, weight = 0.7 * weight, length = 0.7^(1 / 3.24) * length)
  first_catch <- function(model) catch_series(run(model, 0.2))$catch[1:6]
  expect_equal(first_catch(update(fixed, growth = weight_scenario(0.7))),
               first_catch(update(fixed, biology = light)))
  expect_lt(first_catch(update(fixed, biology = light))[1], 0.65 * first_catch(fixed)[1])

  wandering <- small_stock(recruitment = mean_recruits(1), growth = weight_scenario(sigma = 0.2))
  series <- matrix(stock_series(simulate(wandering, 4000, 1, 5, fixed_rate(0)))$biomass, 5)
  expect_equal(mean(series[5, ] / series[1, ]), 1, tolerance = 0.015)
  expect_equal(stats::sd(log(series[5, ])), 0.2, tolerance = 0.05)
})

test_that("states of nature cross with policies in one call", {
  model <- halibut_model()
  low <- recruitment_regimes(0.7)
  states <- states_of_nature(model, regimes = list(usual = NULL, low = low),
                             share = list(even = c(bsai = 0.5, other = 0.5)),
                             movement = list(none = NULL, some = model$movement))
  policies <- list(a = policy_abm(), b = fixed_rate(0.1, "directed"))
  series <- stock_series(simulate(states, 2, 3, 5, policies))
  expect_equal(nrow(unique(series[c("state", "policy")])), 8)
  alone <- update(model, movement = NULL, recruitment = beverton_holt(
    model$recruitment$r0, 0.75, 0.6, share = c(bsai = 0.5, other = 0.5), regimes = low
  ))
  chosen <- series$state == "regimes low, movement none, share even"
  expect_identical(series$biomass[chosen], stock_series(simulate(alone, 2, 3, 5, policies))$biomass)
  apart <- states_of_nature(model, regimes = list(low = low), timing = list(mid = "mid"),
                            cross = FALSE)
  expect_equal(apart$table$state, c("base", "regimes low", "timing mid"))
})
