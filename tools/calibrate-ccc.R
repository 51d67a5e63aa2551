# Fits the "calibrated" parameters of ccc_model(), and writes inst/extdata/ccc_calibrated.csv.
#
#   make library && R_LIBS=output/library Rscript tools/calibrate-ccc.R
#
# For each area, four values are fitted to its table with the size limit, and then two more to its
# table without. Only the widest sound ceiling column of each table is used. The fit is least
# squares, each cell weighted by its tolerance, starting from the printed values.
package <- asNamespace("halibut")

# Finite differences are wide, since percents of years move in steps.
limit_steps <- c(limit_from = 1, limit_to = 1, many_adults = 0.2, regime_ratio = 0.05)
no_limit_steps <- c(no_limit_from = 1, no_limit_to = 1)

# The seed is not the scorecard's, so held-out cells are judged on other random numbers too.
misfit <- function(values, cells) {
  area <- cells$area[1]
  inputs <- package$ccc_policy_inputs(area)
  model <- package$build_ccc_model(area, values, size_limit = cells$size_limit_cm[1] > 0)
  grid <- halibut::ccc_grid(model, unique(cells$harvest_rate), cells$ceiling[1], inputs$limit,
                            inputs$threshold, nsim = 50, seed = 2005, threads = 1)
  (package$ccc_look_up(grid, cells) - cells$value) / cells$tolerance
}

# Gauss-Newton, halving any step that does not help, until the sum of squares falls by under 1%.
fit <- function(values, steps, cells) {
  moved <- function(change) replace(values, names(change), values[names(change)] + change)
  residuals <- misfit(values, cells)
  repeat {
    slopes <- vapply(names(steps), function(name) {
      (misfit(moved(steps[name]), cells) - residuals) / steps[[name]]
    }, residuals)
    change <- -qr.solve(slopes, residuals)
    change <- change / max(1, abs(change / steps) / 20)
    for (share in 2^-(0:4)) {
      trial <- misfit(moved(share * change), cells)
      gain <- 1 - sum(trial^2) / sum(residuals^2)
      if (gain > 0) break
    }
    if (gain > 0) {
      values <- moved(share * change)
      residuals <- trial
    }
    if (gain < 0.01) break
  }
  message(sprintf("Table %d, ceiling %s: %d cells, root mean square %.2f tolerances",
                  cells$table[1], cells$ceiling[1], nrow(cells), sqrt(mean(residuals^2))))
  values
}

cells <- package$ccc_published_cells()
cells <- cells[cells$fitted, ]
fitted <- vapply(package$ccc_areas, function(area) {
  own <- cells[cells$area == area, ]
  values <- fit(package$ccc_parameters(area, "printed"), limit_steps, own[own$size_limit_cm > 0, ])
  fit(values, no_limit_steps, own[own$size_limit_cm == 0, ])
}, double(6))

fitted <- data.frame(area = colnames(fitted), round(t(fitted), 2))
print(fitted, row.names = FALSE)
writeLines(c("# Written by tools/calibrate-ccc.R: fitted to published results, not published.",
             "# Selectivity ramps in cm; millions of adults at the slowest growth; high over low.",
             utils::capture.output(utils::write.csv(fitted, quote = FALSE, row.names = FALSE))),
           "inst/extdata/ccc_calibrated.csv")
