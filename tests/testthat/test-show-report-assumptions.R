test_that("policies that differ are never described alike", {
  described <- function(model, ...) {
    page <- report_text(simulate(model, 2, 1, 3, list(...)))
    sub("^Policy: \\w+ ", "",
        report_words(page, "<h3>Policy: .*?(?=<details>|<h3>Terms|<h3>Policy)"))
  }
  catches <- described(stock_with_past(), a = policy_control_rule(0.4, fixed_catch = c(10, 10)),
                       b = policy_control_rule(0.4, fixed_catch = c(45, 45)))
  expect_match(catches[1], "10; 10")
  expect_match(catches[2], "45; 45")
  halved <- transform(halibut_bycatch(), limit = limit / 2)
  limits <- described(halibut_model(), a = policy_abm(),
                      b = policy_abm(tcey_shares = c(bsai = 0.3), bycatch = halved))
  expect_match(limits[1], "base limit of 4.64 Mlb")
  expect_match(limits[2], "base limit of 2.32 Mlb.*Fixed shares of the TCEY: BSAI 0.3")
})

test_that("today's biomass, its share and the unfished level of a decision report agree", {
  table <- decision_table(stock_with_past(0.2, spawning_time = 0.8), 10, nsim = 2, seed = 1)
  words <- report_words(report_text(table))
  number <- function(pattern) {
    as.numeric(gsub(",", "", sub(paste0(".*", pattern, ".*"), "\\1", words)))
  }
  level <- number("at spawning, or ([0-9.,]+) at the start of the year")
  expect_lte(abs(100 * number("mean spawning biomass is ([0-9.,]+)") / level -
                   number("or ([0-9]+)% of unfished")), 0.7)
})

test_that("a report says what sets each state apart, outside the folded details", {
  limits <- list(kept = iphc_model()$fleets, dropped = iphc_model(size_limit = 0)$fleets)
  run <- simulate(states_of_nature(iphc_model(), fleets = limits), 1, 1, 2, policy_iphc())
  page <- report_text(run, compare = "state")
  states <- report_words(page, "<h3>The stock: .*?<details>")
  expect_equal(grepl("size limit of 81.3 cm (32 inches), and 16% of them die", states,
                     fixed = TRUE), c(TRUE, FALSE))
  expect_no_match(report_words(page, "<p class=\"lead\">.*?<h2>Performance"), "abm")
})
