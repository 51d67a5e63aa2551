test_that("the corrected growth gives every printed weight at ages 20 and 30", {
  printed <- published_table("ypr_table2_growth")
  growth <- hare_clark_growth()
  expect_equal(growth$weight[growth$age == 20], printed$weight_age20_net_lb)
  expect_equal(growth$weight[growth$age == 30], printed$weight_age30_net_lb)
  expect_equal(6.92e-6 * growth$length^3.24, growth$weight)
})

test_that("the figures draw the lengths, the size limit and the published ogives", {
  growth <- hare_clark_growth()
  expect_same_values(plotted(autoplot(growth), "GeomLine")[[1]]$y,
                     (growth$weight / 6.92e-6)^(1 / 3.24))
  expect_equal(unique(plotted(autoplot(growth), "GeomHline")[[1]]$yintercept), 81.3)
  curve <- plotted(autoplot(hare_clark_maturity()[1, ]), "GeomLine")[[1]]
  expect_equal(curve$y, stats::plogis(0.515 * (curve$x - 11.96)))
})

test_that("the printed inputs stay available", {
  model <- ypr_model("3A", size_limit = FALSE, inputs = "printed")
  expect_equal(model$length_selectivity$length, c(70, 130))
  expect_equal(model$biology$weight[model$biology$age == 6], c(7, 7))
  expect_refusal(ypr_model("4C"), "`area` must be one of")
})
