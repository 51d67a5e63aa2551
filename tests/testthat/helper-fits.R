# Simulators for the fits, written apart from the package's own equations.

# Harvest rises to 1.6 times the rate at MSY, falls to a fifth of it, and rises again.
two_way_harvest <- c(seq(0.2, 1.6, length.out = 12), seq(1.4, 0.2, length.out = 6), rep(0.2, 8),
                     seq(0.3, 0.9, length.out = 9))

# `harvest` is relative to the rate at MSY.
simulate_production <- function(r = 0.4, k = 1000, q = 0.01, depletion = 1, sigma = 0, fox = FALSE,
                                harvest = two_way_harvest) {
  rate <- harvest * if (fox) r else r / 2
  biomass <- depletion * k
  for (year in seq_along(rate)[-1]) {
    last <- biomass[year - 1]
    growth <- if (fox) log(k / last) else 1 - last / k
    biomass[year] <- last * (1 + r * growth - rate[year - 1])
  }
  data.frame(year = 1980 + seq_along(rate), catch = rate * biomass,
             cpue = q * biomass * exp(stats::rnorm(length(rate), sd = sigma)), true = biomass)
}

true_tags <- list(
  migration = rbind(c(0.85, 0.15, 0), c(0.1, 0.8, 0.1), c(0.05, 0.2, 0.75)),
  harvest = outer(c(0.2, 0.12, 0.16), c(0.4, 1, 0.7)),
  scanning = c(a = 0.5, b = 0.3, c = 0.4), survival = c(a = 0.9, b = 0.8, c = 0.85), detection = 0.9
)

# Each fish has one fate. Without `noise`, the counts are their expectations.
simulate_tags <- function(released, truth = true_tags, noise = TRUE) {
  areas <- names(truth$scanning)
  keys <- expand.grid(area = seq_along(areas), length = seq_len(ncol(truth$harvest)))
  recovered <- mapply(function(area, length) {
    p <- truth$survival[area] * truth$migration[area, ] * truth$harvest[, length] *
      truth$scanning * truth$detection
    if (noise) stats::rmultinom(1, released, c(p, 1 - sum(p)))[seq_along(p)] else released * p
  }, keys$area, keys$length)
  releases <- data.frame(area = areas[keys$area], length = 70 + 10 * keys$length, released)
  list(releases = releases,
       recoveries = data.frame(releases[rep(seq_len(nrow(keys)), each = length(areas)), 1:2],
                               recovery_area = areas, recovered = as.vector(recovered)))
}

fit_simulated_tags <- function(tags, ...) {
  fit_tags(tags$releases, tags$recoveries, survival = true_tags$survival,
           scanning = true_tags$scanning, detection = true_tags$detection, ...)
}

fit_pit <- function(..., seed = 1) {
  tags <- pit_tag_data()
  fit_tags(tags$releases, tags$recoveries, pool = list("4" = c("4A", "4B", "4D")), drop = "2A",
           share_selectivity = list(c("2B", "2C"), c("3B", "4")), seed = seed, ...)
}

without_cautions <- function(code) {
  suppressWarnings(code, classes = "halibut_warning")
}
