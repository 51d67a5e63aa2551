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

test_that("recent practice gives every replicate the adopted TCEY of 2025, and a smaller catch", {
  run <- simulate(iphc_model("ensemble"), 200, 1, 2, policy_iphc(adopted = TRUE))
  tcey <- array(managed_values(run, "tcey"), c(2, 2, 200))
  expect_equal(colSums(tcey[, 1, ]), rep(29.7, 200))
  expect_gt(stats::sd(colSums(tcey[, 2, ])), 3)
  expect_equal(tcey[1, 1, ] / 29.7, rep(6.56 / 35.28, 200))
  before <- fleet_values(replay(iphc_models$central), "catch", area = "bsai")[29]
  expect_lt(max(matrix(fleet_values(run, "catch", area = "bsai"), 2)[1, ]), before)
})

test_that("given the adopted limits of 2024, it takes each area's directed catch of that year", {
  adopted <- subset(read_real_data("iphc_tcey.csv"), year == 2024)
  limits <- data.frame(year = 2024, area = c("other", "bsai"),
                       catch = c(tapply(adopted$tcey_mlb, startsWith(adopted$area, "4"), sum)))
  taken <- subset(iphc_data(read_real_data)$removals, year == 2024 & fleet == "directed")$catch
  for (model in iphc_models) {
    earlier <- update(model, past_fishing = subset(model$past_fishing, year <= 2023))
    run <- simulate(earlier, 100, 1, 1, policy_iphc(adopted = TRUE, fixed_catch = limits))
    expect_each_near(rowMeans(matrix(fleet_values(run, "catch"), 2)), taken, 0.05)
  }
})
