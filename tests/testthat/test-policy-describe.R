test_that("a policy names its amounts, its shares and what its rules in R were made with", {
  rule_at <- function(rate) function(year, observed) rate * observed$exploitable_biomass
  lines <- format(policy_iphc(tcey = rule_at(0.17), psc = psc_amendment_123(setline = 8100),
                              tcey_shares = c(bsai = 0.2), deduct = "limit"))
  for (words in c("refers to exploitable biomass, made with rate = 0.17", "today's setline 8,100",
                  "TCEY: bsai 0.2", "the whole bycatch limit", "0.26 for sport in other",
                  "psc_trawl in other: base limit 2.819, demand 1.62 with elasticity 1, 78%")) {
    expect_match(lines, words, fixed = TRUE, all = FALSE)
  }
  expect_match(format(policy_control_rule(0.4, fixed_catch = c(100, 90))),
               "Fixed catches: 100; 90 in the first 2 years", all = FALSE)
})

test_that("every argument of a simulated assessment is described in words", {
  others <- list(model = halibut_model(), sources = data.frame(source = "line", sample_size = 20),
                 index_cv = 0.3, sample_size = 50, survey_every = 2, fit = function(data) NULL,
                 overdispersion = 2, initial = "fished", catch_equation = "pope", data_lag = 1,
                 catch_error = error_source(bias = -0.1), bias_adjustment = "full",
                 mean_deviation = 0)
  expect_named(others, names(formals(simulated_assessment)))
  words <- function(...) {
    toString(utils::head(format(policy_abm(assessment = simulated_assessment(...))), -1))
  }
  described <- vapply(names(others), function(name) do.call(words, others[name]), "")
  expect_equal(anyDuplicated(c(words(), described)), 0)
})

test_that("policies and parts that differ beyond the digits shown still print apart", {
  printed <- function(x) toString(utils::capture.output(print(x)))
  long <- data.frame(year = 1:40, fleet = "line", f = 0.1)
  pairs <- list(list(tcey_spr(0.43), tcey_spr(0.430001)),
                list(policy_fixed_f(long), policy_fixed_f(within(long, f[40] <- 0.2))))
  for (pair in pairs) expect_false(printed(pair[[1]]) == printed(pair[[2]]))
})
