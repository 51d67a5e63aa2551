test_that("PSC rules follow the indices, between floor and ceiling", {
  trawl_run <- function(rule, setline, trawl) {
    first_year_of(hand_policy(psc = list(psc_trawl = rule),
                              surveys = survey_design(first_index = c(setline, trawl))))
  }
  limit <- function(...) fleet_values(trawl_run(...), "limit", "psc_trawl", "bsai")
  both <- psc_index(c(setline = 0.5, trawl = 1))
  expect_equal(limit(both, 0.8, 1.2), 30 * 0.9 * 1.2)
  expect_equal(limit(both, 0.2, 0.2), 20)
  expect_equal(limit(both, 3, 3), 40)
  expect_equal(managed_values(trawl_run(both, 0.2, 0.2), "at_floor"), 1)
  expect_equal(managed_values(trawl_run(both, 3, 3), "at_ceiling"), 1)
  expect_equal(limit(psc_index(c(setline = 9, trawl = 9)), 0.1, 0.1), 20)
  expect_equal(limit(psc_index(c(trawl = 1), scale = 0.5), 1, 3), 20)
  expect_equal(limit(psc_static(scale = 0.5), 2, 2), 15)

  steps <- psc_table(data.frame(setline = c(0, 1, 0, 1), trawl = c(0, 0, 0.7, 0.7), limit = 1:4))
  expect_equal(c(limit(steps, 0.9, 0.6), limit(steps, 1, 0.6), limit(steps, 0.1, 0.7),
                 limit(steps, 5, 5)), 1:4)
})
