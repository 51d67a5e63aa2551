value_of <- function(points, reference, column = "f") {
  points[[column]][points$reference == reference]
}

test_that("SBR rates and F0.1 match closed forms", {
  points <- reference_points(flat_stock(), sbr = 0.4)
  # SBR is (1 - exp(-M)) / (1 - exp(-Z)). Yield is F / Z, with slope M / Z^2 and no maximum.
  expect_equal(value_of(points, "F40"), -log(1 - (1 - exp(-0.2)) / 0.4) - 0.2, tolerance = 1e-10)
  expect_equal(value_of(points, "F0.1"), 0.2 * (sqrt(10) - 1), tolerance = 1e-7)
  expect_equal(points$reference, c("F40", "F0.1", "Fmax"))
  expect_equal(points$status, c("ok", "ok", "unreachable"))
  expect_equal(value_of(points, "Fmax"), NA_real_)
  expect_equal(reference_points(flat_stock(), sbr = NULL)$reference, c("F0.1", "Fmax"))
})

test_that("Fmax is the top of a two-age parabola", {
  model <- operating_model(data.frame(age = 1:2, weight = c(1, 4), maturity = 1,
                                      natural_mortality = 0.2),
                           data.frame(fleet = "line", selectivity = 1), mean_recruits(1),
                           timing = "start", plus_group = FALSE)
  grown <- 4 * exp(-0.2) # yield is u (1 + (1 - u) grown)
  expect_equal(value_of(reference_points(model), "Fmax"), (1 + grown) / (2 * grown),
               tolerance = 1e-7)
})

test_that("MSY matches an independent search, also near collapse", {
  for (h in c(0.21, 0.4, 0.6)) {
    yield <- function(f) {
      sbr <- (1 - exp(-0.2)) / (1 - exp(-0.2 - f))
      f / (f + 0.2) * 50 * (4 * h * sbr - (1 - h)) / ((5 * h - 1) * sbr)
    }
    best <- stats::optimize(yield, c(0, 5), maximum = TRUE, tol = 1e-10)
    points <- reference_points(flat_stock(recruitment = beverton_holt(50, h)))
    expect_equal(value_of(points, "MSY"), best$maximum, tolerance = 1e-6)
    expect_equal(value_of(points, "MSY", "total_yield"), best$objective)
  }
  # The first has no surplus. The second spawns before it is caught, so after a local peak its yield
  # climbs higher still.
  for (h in c(0.2, 0.8)) {
    points <- reference_points(flat_stock(recruitment = beverton_holt(50, h)))
    expect_equal(value_of(points, "MSY", "status"), "unreachable")
  }
})

test_that("a run of the two-area model at MSY yields it", {
  model <- halibut_model(sigma = 0)
  shares <- c(directed = 0.85, psc_trawl = 0.15)
  points <- reference_points(model, shares = shares)
  rate <- value_of(points, "MSY", "harvest_rate")
  run <- settled_run(model, per_recruit(model, rate, shares, by = "fleet"), years = 600)
  expect_equal(sum(run$catch$landed), value_of(points, "MSY", "total_yield"), tolerance = 1e-8)
  expect_equal(sum(run$stock$spawning_biomass), value_of(points, "MSY", "total_spawning_biomass"),
               tolerance = 1e-8)
  expect_drawn(points)
})

test_that("an SBR beyond either end is unreachable", {
  # Fish are caught from age 3, so SBR cannot fall below the share that ages 1 to 3 hold.
  floor <- 0.9 * (1 - exp(-0.6))
  points <- reference_points(flat_stock("start", selectivity = c(0, 0, 1)),
                             sbr = c(0.95, 0.9, floor + 1e-6, floor - 1e-6), recruitment_loss = 0.1)
  expect_equal(points$status[1:4], c("unreachable", "ok", "ok", "unreachable"))
  expect_equal(points$f[1:4], c(NA, 0, 1, NA), tolerance = 1e-4)
  expect_drawn(points)
  expect_refusal(reference_points(flat_stock(), sbr = 35), "`sbr` .* at most 1")
})

test_that("spr is another name for sbr", {
  expect_equal(reference_points(small_stock(), spr = c(0.45, 0.2)),
               reference_points(small_stock(), c(0.45, 0.2)))
  expect_refusal(reference_points(small_stock(), 0.3, spr = 0.4), "sbr.*spr.*not both")
  expect_refusal(reference_points(small_stock(), spr = 40), "`spr` must be")
})
