test_that("the stock-recruit figure is the slides' equation", {
  figure <- plot_stock_recruit(small_stock(recruitment = beverton_holt(100, 0.75, 0.6, ssb0 = 400)))
  per_recruit <- sum(exp(-0.2 * 2:7) * c(1.5, 4:7, 8 / (1 - exp(-0.2)))) / 2
  expect_equal(plotted(figure, "GeomVline")[[1]]$xintercept,
               c(0.2, 1) * (300 * per_recruit - 100) / 2.75)
  spawners <- figure$data$spawning_biomass
  expected <- spawners * 4 * 0.75 * 100 / (400 * 0.25 + spawners * (5 * 0.75 - 1))
  expect_equal(figure$data$recruits, expected)
  expect_equal(figure$data$q95, expected * exp(0.6 * qnorm(0.95) - 0.6^2 / 2))
})

test_that("Ricker and hockey-stick curves, and each member's, are their equations", {
  members <- list(ricker = small_stock(recruitment = ricker(100, 1.2, ssb0 = 400)),
                  stick = small_stock(recruitment = hockey_stick(50, 0.6, ssb0 = 200)))
  lines <- plotted(plot_stock_recruit(model_ensemble(members)), "GeomLine")[[1]]
  with(lines[lines$group == 1, ], expect_equal(y, x / 4 * exp(log(6) / 0.8 * (1 - x / 400))))
  with(lines[lines$group == 2, ], expect_equal(y, 50 * pmin(1, 3 * x / 200)))
  drawn <- plot_stock_recruit(model_ensemble(members$stick, data.frame(r0_scale = c(1, 2))))$data
  expect_equal(as.vector(tapply(drawn$recruits, drawn$member, max)), c(50, 100))
})

test_that("a model's figure shows both sexes, and areas where they differ", {
  figure <- autoplot(small_stock(
    fleets = data.frame(fleet = "psc_trawl", area = rep(c("bsai", "other"), each = 8), age = 1:8,
                        selectivity = c(1:8, 8:1) / 8),
    recruitment = beverton_holt(100, 0.8, share = c(bsai = 0.5, other = 0.5))
  ))
  expect_equal(levels(figure$data$panel),
               c("Weight", "Share mature", "Selectivity: BSAI trawl bycatch",
                 "Selectivity: trawl bycatch, other areas"))
  lines <- subset(plotted(figure, "GeomLine")[[1]], PANEL == 4)
  expect_equal(lines$y, rep(8:1 / 8, 2))
  expect_gt(lines$linewidth[1], 1.5 * lines$linewidth[9])
  both <- autoplot(model_ensemble(list(stock_with_past(), stock_with_past())))
  expect_equal(subset(plotted(both, "GeomLine")[[1]], PANEL == 2)$y, rep(c(0, 0, 1:6 * 30), 2))
})
