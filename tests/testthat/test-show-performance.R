run <- compared_run()
scores <- performance(run)

test_that("the efficient set leaves out what fishes past the peak of yield", {
  policies <- lapply(c(light = 0.1, near = 0.3, twin = 0.3, past = 1.5), fixed_rate)
  settled <- performance(simulate(small_stock(), years = 100, policy = policies), years = 91:100)
  figure <- plot_tradeoff(settled)
  expect_equal(plotted(figure, "GeomPoint")[[1]]$y, figure$data$y[3:1])
  expect_lt(figure$data$y[4], figure$data$y[2])
  expect_equal(figure$data$efficient, c(TRUE, TRUE, TRUE, FALSE))
  expect_equal(plot_tradeoff(settled, better = c("less", "more"))$data$efficient,
               c(FALSE, TRUE, TRUE, TRUE))
  expect_equal(plot_tradeoff(settled, better = c(y = "more", x = "less"))$data$efficient,
               c(FALSE, TRUE, TRUE, TRUE))
})

test_that("states share the axes of a trade-off, and bars are two paired errors", {
  states <- states_of_nature(halibut_model(), regimes = lapply(c(low = 0.5, high = 2),
                                                               recruitment_regimes))
  varied <- performance(compared_run(5, model = states))
  figure <- plot_tradeoff(varied)
  catch <- score_of(varied, "halved", "directed_catch")
  bars <- plotted(figure, "GeomSegment")[[2]]
  bars <- bars[!duplicated(bars$PANEL), ]
  expect_equal(c(bars$y, bars$yend), catch$value + c(-2, -2, 2, 2) * catch$difference_se)
  ranges <- function(figure) {
    unique(lapply(ggplot2::ggplot_build(figure)$layout$panel_params, `[[`, "y.range"))
  }
  expect_length(ranges(figure), 1)
  expect_length(ranges(plot_tradeoff(varied, scales = "free")), 2)
  cells <- plotted(autoplot(subset(varied, measure == "psc_limit" & area %in% "bsai")), "GeomText")
  expect_equal(cells[[1]]$label[cells[[1]]$x == 2], c("2.91", "2.91"))
})

test_that("a trade-off names the policies that it cannot place", {
  expect_warning(figure <- plot_tradeoff(scores, c("at_floor", area = "bsai", fleet = "psc_trawl")),
                 "static.*halved", class = "halibut_warning")
  expect_equal(figure$data$y, score_of(scores, "indexed", "directed_catch")$value)
})

test_that("the table's colours follow the better side of each measure", {
  figure <- autoplot(scores)
  cell <- function(...) score_of(figure$data, "halved", ...)
  tiles <- plotted(figure, "GeomTile")[[1]]
  expect_equal(unique(tiles$fill[figure$data$advantage > 25]), plot_colours[["sky"]])
  expect_equal(unique(tiles$fill[figure$data$advantage == 0]), "#FFFFFF")
  expect_equal(cell("directed_catch", "bsai")$advantage,
               100 * (cell("directed_catch", "bsai")$value /
                        score_of(scores, "static", "directed_catch", "bsai")$value - 1))
  forgone <- cell("effort_forgone", "bsai", "psc_trawl")
  expect_equal(forgone$advantage, -100 * forgone$difference)
  expect_equal(cell("psc_use", "bsai")$advantage, 0)
  expect_true(all(figure$data$advantage[figure$data$policy == "static"] == 0))
})

test_that("what cannot be drawn is refused", {
  expect_refusal(autoplot(compared_run(2, keep = "summary")), "keep = \"series\"")
  expect_refusal(autoplot(run, "yield"), "show.*one of")
  expect_refusal(autoplot(run, "relative_biomass", area = "bsai"), "whole stock")
  expect_refusal(autoplot(simulate(small_stock(), policy = fixed_rate(0)), "tcey"), "do not have")
  expect_refusal(plot_kobe(run, state = "low"), "no states")
  expect_refusal(plot_tradeoff(scores, "effort_forgone"), "area bsai, fleet psc_trawl")
  expect_refusal(plot_tradeoff(scores[1:4]), "all its columns")
  expect_refusal(autoplot(fixed_rate(0.1)), "no control rule")
  expect_refusal(plot_control_rule(policy_ccc(0.2), rule = "psc"), "no PSC limits")
})
