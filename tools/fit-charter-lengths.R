# Fits the parameters in R/charter-meyer.R, and prints them as R code. With the package installed:
#   HALIBUT_DATA=<folder of real data> Rscript tools/fit-charter-lengths.R
library(halibut)

lengths <- read_lengths(file.path(Sys.getenv("HALIBUT_DATA"),
                                  "adfg_2C_charter_length_freq_2010.csv"))
samples <- split(lengths, lengths$subarea)

# A mixture of lognormals by maximum likelihood (EM), from the lengths alone. The floor on the
# spread keeps a component from collapsing onto a few fish.
fit_mixture <- function(sample, components = 3) {
  x <- log(sample$length_cm)
  centre <- stats::quantile(rep(x, sample$count), c(0.2, 0.6, 0.95), names = FALSE)
  spread <- rep(0.12, components)
  share <- rep(1 / components, components)
  for (step in 1:5000) {
    density <- vapply(seq_len(components), function(k) {
      share[k] * stats::dnorm(x, centre[k], spread[k])
    }, x)
    fish <- sample$count * density / rowSums(density)
    share <- colSums(fish) / sum(fish)
    centre <- colSums(fish * x) / colSums(fish)
    spread <- pmax(sqrt(colSums(fish * outer(x, centre, "-")^2) / colSums(fish)), 0.05)
  }
  data.frame(share = round(share, 3), median_cm = round(exp(centre), 1), sdlog = round(spread, 3))
}

# Harvests that sum to 45,338, by least squares on the real lengths against Table 3 and the 21
# cells of Table 5 that reproduce() marks as calibration.
fit_harvest <- function() {
  table3 <- subset(published_table("meyer_table3_max_size"), harvest_fish == 45338)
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
for (column in c("share", "median_cm", "sdlog")) dput(unname(unlist(lapply(mixtures, `[[`, column))))
