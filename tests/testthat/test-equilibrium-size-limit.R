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

# A stock whose own selectivity is that of fish landed under a limit, and its yield and spawning
# biomass per recruit in plain R. A second fleet takes a tenth of the dead catch.
ages <- 1:25
mean_length <- 130 * (1 - exp(-0.13 * ages))
mature <- plogis(ages - 9)
landed_selectivity <- plogis((mean_length - 85) / 4)
trawl_selectivity <- exp(-(ages - 4)^2 / 10)
capture <- data.frame(length = c(100, 40), selectivity = 1:0)
limited_stock <- operating_model(
  data.frame(age = ages, length = mean_length, weight = 1e-5 * mean_length^3, maturity = mature,
             natural_mortality = 0.15),
  data.frame(fleet = rep(c("directed", "trawl"), each = 25), age = ages,
             selectivity = c(landed_selectivity, trawl_selectivity)),
  mean_recruits(1), length_weight = c(1e-5, 3)
)

# A `limit` of NA is the stock as given. Each age is wholly kept or wholly released.
plain_limit <- function(limit, f, release_mortality, multiplier = 1, trawl_share = 0) {
  length <- mean_length * multiplier^(1 / 3)
  weight <- 1e-5 * length^3
  met <- if (is.na(limit)) landed_selectivity else pmin(1, pmax(0, (length - 40) / 60))
  kept <- met * (is.na(limit) | length >= limit)
  dying <- kept + (met - kept) * release_mortality
  at <- function(trawl_f) {
    z <- 0.15 + f * dying + trawl_f * trawl_selectivity
    numbers <- exp(-cumsum(c(0, z[-25]))) / c(rep(1, 24), 1 - exp(-z[25]))
    exposed <- numbers * weight * (1 - exp(-z)) / z
    c(yield = f * sum(kept * exposed), spawning = sum(numbers * weight * mature) / 2,
      share = trawl_f * sum(trawl_selectivity * exposed) / sum((z - 0.15) * exposed))
  }
  gap <- function(trawl_f) at(trawl_f)[["share"]] - trawl_share
  at(if (trawl_share == 0) 0 else stats::uniroot(gap, 0:1, tol = 1e-13)$root)[1:2]
}

test_that("the best limit and its cost agree with plain R", {
  limits <- 5:11 * 10
  best <- best_size_limit(limited_stock, limits, c(0.1, 0.3), weight_multiplier = c(1, 2),
                          f = c(0.2, 0.4), current_limit = 80, capture_selectivity = capture,
                          shares = c(directed = 0.9, trawl = 0.1))
  expect_equal(nrow(best), 8)
  for (row in 1:8) {
    case <- best[row, ]
    plain <- vapply(limits, plain_limit, double(2), case$f, case$release_mortality,
                    case$weight_multiplier, 0.1)
    top <- which.max(plain["yield", ])
    expect_equal(case$size_limit, limits[top])
    expect_equal(c(case$yield, case$spawning_biomass), unname(plain[, top]))
    expect_equal(c(case$yield_change, case$spawning_biomass_change),
                 unname(plain[, top] / plain[, 4] - 1))
  }
  marked <- ggplot2::layer_data(autoplot(best), 3)
  expect_equal(marked$x, rep(best$size_limit, 2))
  expect_equal(marked$y, 100 * c(best$yield_change, best$spawning_biomass_change))
  expect_drawn(best[2, ])
})

test_that("without a current limit, changes are from the model's own selectivity", {
  best <- best_size_limit(limited_stock, 5:11 * 10, 0.16, weight_multiplier = c(1, 2), f = 0.2,
                          capture_selectivity = capture)
  for (row in 1:2) {
    change <- plain_limit(best$size_limit[row], 0.2, 0.16, row) /
      plain_limit(NA, 0.2, 0.16, row) - 1
    expect_equal(c(best$yield_change[row], best$spawning_biomass_change[row]), unname(change))
  }
  expect_match(attr(best, "heading")[2], "model as given, with each row's release_mortality")
})

test_that("holding SBR costs no spawning biomass", {
  best <- best_size_limit(limited_stock, 5:11 * 10, 0.16, sbr = 0.3, capture_selectivity = capture)
  expect_equal(best$spawning_biomass_change, 0)
  expect_equal(plain_limit(best$size_limit, best$f, 0.16)[[2]] / plain_limit(0, 0, 0)[[2]], 0.3)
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
