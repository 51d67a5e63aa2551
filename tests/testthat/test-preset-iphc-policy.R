iphc_models <- iphc_model("ensemble")$models

test_that("Amendment 123 gives the limit of its table in every cell, and on each edge", {
  cells <- data.frame(setline = c(5999, 6000, 7999, 8000, 10999, 11000),
                      trawl = rep(c(149999, 150000), each = 6),
                      tonnes = c(1134, 1309, 1309, 1396, 1396, 1745,
                                 1134, 1396, 1396, 1571, 1571, 1745))
  policies <- Map(function(setline, trawl) {
    policy_iphc(psc = psc_amendment_123(setline, trawl), error = perfect_information())
  }, cells$setline, cells$trawl)
  run <- simulate(iphc_models$central, 1, 1, 1, stats::setNames(policies, letters[1:12]))
  expect_equal(net_mlb_to_round_tonnes(fleet_values(run, "limit", "psc_amendment_80", "bsai")),
               cells$tonnes)
  twice <- policy_iphc(psc = psc_amendment_123(),
                       surveys = survey_design(first_index = c(6500, 127000)))
  expect_refusal(simulate(iphc_models$central, 1, 1, 1, twice), "first_index")
})
