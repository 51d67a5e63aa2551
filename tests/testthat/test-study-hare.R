test_that("the shipped curves lie near the assessment's schedules", {
  real <- model_schedules(hare_real_model())
  smooth <- model_schedules(hare_model())
  grown <- real$biology$age >= 6
  expect_lt(max(abs(smooth$biology$weight / real$biology$weight - 1)[grown]), 0.1)
  expect_lt(max(abs(smooth$biology$maturity - real$biology$maturity)), 0.01)
  commercial <- real$fleets$fleet == "commercial"
  expect_lt(max(abs(smooth$fleets$selectivity - real$fleets$selectivity)[commercial]), 0.05)
})

test_that("scenarios meet the baseline's SBR, and the west keeps its ratio", {
  model <- hare_model()
  matched <- sbr_scenarios(model, baseline = 3)
  baseline <- per_recruit(model, 0.2, c(commercial = 0.78, sport = 0.16, bycatch = 0.06), 0.1)
  fifth <- per_recruit(model, matched$harvest_rate[5],
                       c(commercial = 0.7, sport = 0.14, bycatch = 0.16), by = "fleet")
  expect_equal(matched$harvest_rate[3], 0.2)
  expect_equal(matched$relative_sbr, rep(baseline$relative_sbr, 5))
  expect_equal(matched$western_rate, 0.75 * matched$harvest_rate)
  expect_equal(matched$catch_bycatch[c(1, 5)], c(0, 0.75 * 57.19 * fifth$catch[3]))
})

test_that("Figure 4 has a dot at every 0.01, marks the baseline's rate, and keeps its colours", {
  model <- hare_model()
  matched <- sbr_scenarios(model)
  shares <- c(commercial = 0.78, sport = 0.16, bycatch = 0.06)
  third <- per_recruit(model, 0:40 / 100, shares, 0.1)
  alone <- autoplot(matched[3, ])
  expect_equal(plotted(alone, "GeomPoint")[[1]]$y, 100 * third$relative_sbr)
  expect_equal(plotted(alone, "GeomPoint")[[1]]$x, 0.75 * 57.19 * third$catch)
  expect_equal(plotted(alone, "GeomPoint")[[3]]$y, 100 * third$relative_sbr[21])
  expect_equal(plotted(alone, "GeomHline")[[1]]$yintercept, 100 * third$relative_sbr[21])
  rings <- function(rows) plotted(autoplot(matched[rows, ]), "GeomPoint")[[2]]
  expect_equal(rings(1:5)$x, matched$catch)
  expect_equal(rings(3:5)$colour, rings(1:5)$colour[3:5])

  between_dots <- autoplot(sbr_scenarios(model, harvest_rate = 0.215)[3, ])
  expect_equal(plotted(between_dots, "GeomPoint")[[3]]$y,
               100 * per_recruit(model, 0.215, shares, 0.1)$relative_sbr)
  expect_equal(nrow(plotted(between_dots, "GeomPoint")[[1]]), 41)
})

test_that("scenarios can be edited, in any row order", {
  model <- hare_model()
  shuffled <- sbr_scenarios(model, hare_scenarios()[11:1, ])
  expect_equal(rev(shuffled$harvest_rate), sbr_scenarios(model)$harvest_rate)
  lossy <- sbr_scenarios(model, hare_scenarios(recruitment_loss = c(0, 0.8, 0.1, 0, 0)))
  expect_equal(lossy$status, c("ok", "unreachable", "ok", "ok", "ok"))
  expect_error(sbr_scenarios(model, harvest_rate = 1, baseline = "1"),
               class = "halibut_unreachable")
  expect_refusal(sbr_scenarios(model, hare_scenarios()[-4, ]), "scenario 3` must sum to 1")
  expect_refusal(sbr_scenarios(halibut_model()), "unknown value \"commercial\"")
})

test_that("shares come from a table of removals, whose total row is not counted again", {
  removals <- published_table("hare_table2_removals")
  expect_equal(round(hare_scenarios(removals)$share, 2), hare_scenarios()$share)
  removals$sport_net_mlb[1] <- 50
  expect_equal(hare_scenarios(removals), hare_scenarios(removals[1:8, ]))
  bars <- plotted(autoplot(catch_shares(removals[1, ])), "GeomCol")[[1]]
  counted <- c(commercial = 0.659, sport = 50 + 0.031, bycatch = 0.155)
  expect_same_values(with(bars, xmax - xmin)[bars$PANEL == 1], 100 * proportions(counted))
  expect_refusal(catch_shares(removals[-3]), "lacks the column sport")
})
