small_grid <- function(..., model = ccc_model("2C"), nsim = 2, seed = 3) {
  ccc_grid(model, ..., nsim = nsim, seed = seed, years = 120, burn_in = 20)
}

test_that("the six statistics are those of an independent simulation", {
  run <- simulate(ccc_model("2C"), nsim = 2, seed = 3, years = 120, policy = policy_ccc(0))
  recruits <- split(stock_series(run)$recruits, stock_series(run)$replicate)
  statistics <- function(rate, ceiling, limit) {
    rowMeans(vapply(recruits, function(recruits) {
      years <- paper_simulation("2C", recruits, rate, ceiling, limit)[21:120, ]
      c(mean(years$catch), stats::sd(years$catch), mean(years$spawning_biomass),
        100 * mean(years$spawning_biomass < 22.5), 100 * mean(years$catch >= 0.9 * ceiling),
        100 * sum(years$female_catch) / sum(years$catch))
    }, double(6)))
  }
  unfished <- statistics(0, Inf, 0)[3]
  for (safeguards in c(TRUE, FALSE)) {
    grid <- small_grid(c(0.2, 0.4), c(19, Inf), limit = 15, safeguards = safeguards)
    expected <- t(mapply(statistics, grid$harvest_rate, grid$ceiling, 15 * safeguards))
    expected[, 3] <- expected[, 3] / unfished
    expect_equal(unname(as.matrix(grid[names(ccc_statistics)])), expected, tolerance = 1e-7)
    expect_equal(grid$unfished_spawning_biomass, rep(unfished, 4))
    expect_gt(max(grid$pct_below_threshold), 0)
  }
})

test_that("policies share their random numbers, and a drawn seed repeats the grid", {
  grid <- small_grid(c(0, 0.05), c(50, Inf), seed = NULL)
  expect_identical(grid$mean_yield[3], grid$mean_yield[4])
  expect_equal(grid$rel_spawning_biomass[1:2], c(1, 1))
  expect_identical(grid$pct_female[1], NA_real_)
  expect_identical(small_grid(c(0, 0.05), c(50, Inf), seed = attr(grid, "seed")), grid)
})

test_that("a grid takes other models, calendar years and the policy's other arguments", {
  grid <- ccc_grid(halibut_model(), 0.2, 10, nsim = 2, years = 2019:2028, burn_in = 0)
  expect_equal(c(grid$mean_yield, grid$pct_near_ceiling), c(10, 100))
  expect_lt(small_grid(0.2, smoothing = smooth_changes(0.1, 0.5))$sd_yield,
            small_grid(0.2)$sd_yield)
})

test_that("a constant catch has no variation, and so no percent change in it", {
  grid <- small_grid(0.3, 3.3)
  expect_identical(grid$sd_yield, 0)
  expect_identical(ccc_change(grid, grid)$sd_yield, NA_real_)
})

test_that("a study is the paper's grid for each area", {
  study <- ccc_study(c("3A", "2C"), growth = "low", nsim = 2, seed = 3, years = 120, burn_in = 20)
  expect_equal(study$area, rep(c("3A", "2C"), each = 54))
  alone <- small_grid((0:8) / 20, c(10, 12.5, 15, 17.5, 20, Inf), 15, 22.5,
                      model = ccc_model("2C", growth = "low"))
  expect_equal(study[study$area == "2C", -1], alone)
})

test_that("percent changes pair the policies in any order", {
  base <- data.frame(harvest_rate = c(0.15, 0.3), ceiling = Inf, mean_yield = c(10, 20),
                     pct_near_ceiling = c(0, 80))
  other <- data.frame(harvest_rate = c(0.1 + 0.2, 0.15), ceiling = Inf, mean_yield = c(25, 9),
                      pct_near_ceiling = c(60, 5))
  change <- ccc_change(base, other)
  expect_equal(change$mean_yield, c(-10, 25))
  expect_equal(change$pct_near_ceiling, c(NA, -25))
  expect_error(ccc_change(base, other[1, ]), "alternative.*0.15", class = "halibut_error")
  expect_error(ccc_change(base[1, ], other), "base.*0.3", class = "halibut_error")
  expect_error(ccc_change(rbind(base, base), other), "repeats", class = "halibut_error")
  expect_error(ccc_change(base[1:2], other), "share none", class = "halibut_error")
  expect_error(ccc_change(change, other), "percent changes", class = "halibut_error")
})

test_that("the rule gives the paper's ceilings from the paper's tables", {
  cells <- read_published("ccc_tables1_8")
  panel <- function(statistic) {
    rows <- cells[cells$table <= 4 & cells$harvest_rate == 0.25 & cells$statistic == statistic, ]
    stats::setNames(rows[c("area", "harvest_rate", "ceiling_mlb", "value")],
                    c("area", "harvest_rate", "ceiling", statistic))
  }
  grid <- merge(panel("pct_near_ceiling"), panel("rel_spawning_biomass"))
  chosen <- ccc_choose_ceiling(grid[rev(seq_len(nrow(grid))), ])
  chosen <- chosen[match(ccc_areas, chosen$area), ]
  expect_equal(chosen$ceiling, c(12.5, 15, 45, 80))
  expect_equal(chosen$limited_by, c("biomass", "biomass", "stability", "both"))

  combined <- grid[grid$area == "Combined", ]
  expect_equal(ccc_choose_ceiling(combined, 0, 0)[c("ceiling", "limited_by")],
               tibble::tibble(ceiling = 90, limited_by = "grid"))
  expect_equal(ccc_choose_ceiling(combined, 60, 0.5)[c("ceiling", "limited_by")],
               tibble::tibble(ceiling = NA_real_, limited_by = "biomass"))
  expect_error(ccc_choose_ceiling(grid, 0.6), "percent", class = "halibut_error")
  expect_error(ccc_choose_ceiling(grid[grid$ceiling == Inf, ]), "finite", class = "halibut_error")
})

test_that("grids and changes print and plot, whole or in part", {
  study <- ccc_study(c("2B", "3A"), nsim = 1, seed = 1, years = 30, burn_in = 10)
  change <- ccc_change(study, study)
  expect_output(print(study), "in Mlb; seed 1")
  expect_output(print(study[0, 1:2]), "harvest_rate")
  expect_output(print(change["mean_yield"]), "Percent change")
  panels <- function(object) nrow(ggplot2::ggplot_build(autoplot(object))$layout$layout)
  expect_equal(panels(study), 12)
  points <- plotted(autoplot(study[study$area == "2B", ]), "GeomPoint")[[1]]
  expect_equal(points$y[points$PANEL == 1], study$mean_yield[study$area == "2B"])
  expect_equal(panels(study[20, ]), 6)
  expect_equal(panels(change[change$area == "2B", 1:5]), 2)
  expect_error(autoplot(study[1:3]), "no values", class = "halibut_error")
})

test_that("bad arguments are named", {
  good <- list(model = ccc_model("2C"), harvest_rate = 0.2, nsim = 1)
  bad <- list(model = "2C", harvest_rate = 25, ceiling = NA, limit = "a", threshold = -1,
              safeguards = NULL, nsim = 0, seed = 0.5, years = 50, burn_in = 499, smooth = 1)
  for (name in names(bad)) {
    arguments <- c(good[names(good) != name], bad[name])
    expect_error(do.call(ccc_grid, arguments), name, class = "halibut_error")
  }
  expect_error(small_grid((1:200) / 200, 1:200), "40,000", class = "halibut_error")
  expect_error(ccc_study(NULL), "area", class = "halibut_error")
  expect_error(ccc_study(c("2B", "4A")), "4A", class = "halibut_error")
  expect_error(ccc_study("2B", limit = 3), "limit", class = "halibut_error")
})

test_that("a note that every policy would give is given once", {
  model <- ccc_model("2C", release_mortality = 0.25)
  notes <- capture_messages(ccc_grid(model, 1:2 / 10, c(15, Inf), nsim = 1, seed = 1, years = 110))
  expect_length(grep("releases fish", notes), 1)
})
