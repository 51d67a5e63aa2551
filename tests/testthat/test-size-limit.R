test_that("without release deaths, hard fishing should wait for a cohort's peak biomass", {
  model <- update(myhre_model(), timing = "start")
  gear <- model$fleets
  peak <- gear$age[which.max(gear$weight * exp(-0.175 * gear$age))]
  lengths <- model$biology$length
  best <- best_size_limit(model, size_limit = lengths, release_mortality = 0, f = 1)
  expect_equal(best$size_limit, lengths[model$biology$age == peak])
  expect_equal(best$yield, max(gear$weight * exp(-0.175 * (gear$age - 4))))
})

test_that("no limit is best when every released fish dies", {
  best <- best_size_limit(myhre_model(), release_mortality = 1, length_cv = 0.1, current_limit = 81)
  expect_equal(best$size_limit, 0)
  expect_equal(best$status, "ok")
  expect_gt(best$yield_change, 0)
  expect_equal(best$spawning_biomass_change, 0)
})

test_that("the best limit and its cost agree with models built one by one", {
  capture <- data.frame(length = c(120, 60), selectivity = 1:0)
  limits <- 5:10 * 10
  shares <- c(directed = 0.9, psc_trawl = 0.1)
  best <- best_size_limit(halibut_model(), limits, c(0.1, 0.3), weight_multiplier = c(1, 2),
                          f = c(0.2, 0.4), current_limit = 80, capture_selectivity = capture,
                          shares = shares)
  expect_equal(nrow(best), 8)
  models <- lapply(limits, function(limit) {
    halibut_model(size_limit = limit, directed_selectivity = capture)
  })
  for (row in c(1, 4, 6, 7)) {
    case <- best[row, ]
    each <- function(by, column) {
      vapply(models, function(model) {
        per_recruit(model, f = case$f, shares = shares, release_mortality = case$release_mortality,
                    weight_multiplier = case$weight_multiplier, by = by)[[column]][1]
      }, 0)
    }
    yield <- each("fleet", "yield")
    spawning <- each("stock", "spawning_biomass")
    top <- which.max(yield)
    expect_equal(case$size_limit, limits[top])
    expect_equal(case$yield_change, yield[top] / yield[4] - 1)
    expect_equal(case$spawning_biomass_change, spawning[top] / spawning[4] - 1)
  }
  expect_drawn(best)
  expect_drawn(best[2, ])
})

test_that("holding SBR costs no spawning biomass", {
  best <- best_size_limit(myhre_model(), sbr = 0.3, length_cv = 0.1)
  expect_equal(best$spawning_biomass_change, 0)
  again <- per_recruit(myhre_model(), f = best$f, size_limit = best$size_limit, length_cv = 0.1)
  expect_equal(again$relative_sbr, 0.3)
  expect_drawn(best)
})

test_that("a best limit at the end of those tried is marked", {
  best <- function(...) best_size_limit(myhre_model(), length_cv = 0.1, ...)
  expect_equal(best(size_limit = c(40, 50))$status, "at_bound")
  expect_equal(best(size_limit = c(120, 130))$status, "at_bound")
  expect_equal(best(size_limit = c(40, 70, 130))$status, "ok")
  capped <- best(sbr = 0.3, release_mortality = 0, max_f = 0.2)
  expect_equal(capped$status, "at_bound")
  expect_lte(capped$f, 0.2)
  none <- best(f = 500)
  expect_equal(none$status, "unreachable")
  expect_equal(none$size_limit, NA_real_)
})

test_that("the print warns of selectivity taken from landings", {
  expect_output(print(best_size_limit(halibut_model())), "capture_selectivity")
  expect_refusal(best_size_limit(flat_stock()), "needs a length column")
  expect_refusal(best_size_limit(myhre_model(), f = 0.2, sbr = 0.3), "not several")
})
