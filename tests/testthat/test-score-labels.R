test_that("the package's names become words, and users' names stay as written", {
  expect_equal(place_label(c("bsai", "other", "bsai", NA, "west_1", "bsai", NA),
                           c("psc_trawl", "psc_trawl", NA, "sport", "pot_gear", "pots", NA)),
               c("BSAI trawl bycatch", "Trawl bycatch, other areas", "BSAI", "Sport fishery",
                 "pot_gear, west_1", "pots, BSAI", ""))
  expect_equal(fleet_label("psc_amendment_80"), "Amendment 80 bycatch")
  expect_equal(area_label(c("bsai", "BSAI")), c("bsai", "BSAI"))
  expect_equal(state_label("growth my_idea, plus_group no"), "growth my_idea, plus group no")
  expect_false(any(grepl("_", measure_catalogue()$label)))
})
