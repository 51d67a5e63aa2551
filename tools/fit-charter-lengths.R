# Fits the parameters in R/charter-meyer.R, and prints them as R code. With the package installed:
#   HALIBUT_DATA=<folder of real data> Rscript tools/fit-charter-lengths.R
library(halibut)

lengths <- read_lengths(file.path(Sys.getenv("HALIBUT_DATA"),
                                  "adfg_2C_charter_length_freq_2010.csv"))
samples <- split(lengths, lengths$subarea)

# A mixture of four lognormals, from the lengths alone. Yield under a slot hangs on a few heavy
# fish, so the likelihood counts each fish by its weight, L^b. A mixture of lognormals in weight is
# one in numbers too, with each log median lower by b sd^2. With two or three components, or by
# numbers, the upper tail is too poor: Table 5 is missed by 4 to 7%.
fit_mixture <- function(sample, b = 3.24) {
  x <- log(sample$length_cm)
  centre <- stats::quantile(rep(x, sample$count), c(0.1, 0.4, 0.7, 0.95), names = FALSE)
  spread <- rep(0.12, 4)
  share <- rep(0.25, 4)
  # EM. The floor on the spread keeps a component from collapsing onto a few fish.
  for (step in 1:20000) {
    density <- vapply(1:4, function(k) share[k] * stats::dnorm(x, centre[k], spread[k]), x)
    weight <- sample$count * sample$length_cm^b * density / rowSums(density)
    share <- colSums(weight) / sum(weight)
    centre <- colSums(weight * x) / colSums(weight)
    spread <- pmax(sqrt(colSums(weight * outer(x, centre, "-")^2) / colSums(weight)), 0.05)
  }
  centre <- centre - b * spread^2
  share <- share / exp(b * centre + (b * spread)^2 / 2)
  data.frame(share = round(share / sum(share), 4), median_cm = round(exp(centre), 1),
             sdlog = round(spread, 3))
}

# Harvests that sum to 45,338, by least squares on the real lengths against Table 3 and the 21
# cells of Table 5 that reproduce() marks as calibration.
fit_harvest <- function() {
  table3 <- published_table("meyer_table3_max_size")
  table3 <- table3[table3$harvest_fish == 45338, ]
  table5 <- published_table("meyer_table5_reverse_slot")
  table5 <- table5[table5$lower_limit_in %% 5 == 0 & table5$upper_limit_in %% 4 == 0, ]
  one_each <- data.frame(subarea = names(samples), harvest = 1)
  mean_weights <- function(measure) {
    projection <- project_charter(lengths, one_each, measure, by_subarea = TRUE)
    matrix(projection$mean_weight_lb, ncol = length(samples), byrow = TRUE)
  }
  weights <- rbind(mean_weights(max_size(table3$max_size_in)),
                   mean_weights(reverse_slot(c(35, 40, 45), seq(52, 76, by = 4))))
  target <- 1e6 * c(table3$yield_mlb, table5$yield_mlb)
  last <- ncol(weights)
  others <- qr.solve(weights[, -last] - weights[, last], target - 45338 * weights[, last])
  stats::setNames(c(round(others), 45338 - sum(round(others))), names(samples))
}

mixtures <- lapply(samples, fit_mixture)
dput(vapply(samples, function(sample) sum(sample$count), 0))
dput(fit_harvest())
for (column in names(mixtures[[1]])) {
  rows <- vapply(mixtures, function(mixture) toString(mixture[[column]]), "")
  cat(sprintf("  %s = rbind(\n%s\n  ),\n", column, paste0("    c(", rows, ")", collapse = ",\n")))
}
