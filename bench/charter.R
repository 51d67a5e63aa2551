# The 154-cell slot grid with 2,000 bootstrap draws, against the same job in vectorised R.
library(halibut)
source("bench/helpers.R")

# 3,291 fish measured to 5 mm, as in the samples of 2010.
set.seed(1)
lengths <- do.call(rbind, lapply(split(meyer_lengths(), ~subarea), function(smooth) {
  fish <- sample(smooth$length_cm, round(sum(smooth$count)), TRUE, smooth$count)
  data.frame(subarea = smooth$subarea[1], length_cm = round(2 * fish) / 2)
}))
harvest <- transform(meyer_harvest(), harvest_se = 0.1 * harvest)
lower <- 35:45
upper <- seq(50, 76, by = 2)
draws <- 2000

# No loop over draws or cells: multinomial counts of the distinct lengths, summed between limits.
# It leaves out the unseen large fish that the package adds to a draw.
in_r <- function() {
  cuts <- c(lower * 2.54 + 1e-8, upper * 2.54 - 1e-8)
  cells <- expand.grid(lower = seq_along(lower), upper = length(lower) + seq_along(upper))
  yield <- legal <- illegal_weight <- fish <- 0
  for (row in seq_len(nrow(harvest))) {
    sample <- rle(sort(lengths$length_cm[lengths$subarea == harvest$subarea[row]]))
    size <- sum(sample$lengths)
    counts <- cbind(sample$lengths, stats::rmultinom(draws, size, sample$lengths))
    bin <- findInterval(sample$values, cuts)
    below <- outer(unique(bin), c(seq_along(cuts), Inf), "<") / size
    share <- crossprod(rowsum(counts, bin), below)
    weight <- crossprod(rowsum(counts * (6.921e-6 * sample$values^3.24), bin), below)
    tails <- function(x) x[, cells$lower] + (x[, ncol(x)] - x[, cells$upper])
    variance <- log1p((harvest$harvest_se[row] / harvest$harvest[row])^2)
    kept <- harvest$harvest[row] * c(1, stats::rlnorm(draws, -variance / 2, sqrt(variance)))
    legal_share <- kept * tails(share)
    legal_weight <- kept * tails(weight)
    yield <- yield + kept * legal_weight / legal_share
    legal <- legal + legal_share
    illegal_weight <- illegal_weight + (kept * weight[, ncol(weight)] - legal_weight)
    fish <- fish + kept
  }
  list(yield = yield[1, ], release_mortality = 0.06 * fish * illegal_weight / legal,
       se = apply(yield[-1, ], 2, stats::sd),
       bounds = apply(yield[-1, ], 2, stats::quantile, c(0.025, 0.975), names = FALSE))
}

in_package <- function(threads) {
  suppressMessages(project_charter(lengths, harvest, reverse_slot(lower, upper), draws = draws,
                                   threads = threads))
}

rival <- in_r()
ours <- in_package(1)
stopifnot(all.equal(ours$yield_lb, rival$yield),
          all.equal(ours$release_mortality_lb, rival$release_mortality[1, ]),
          all.equal(ours$yield_upper_lb, rival$bounds[2, ], tolerance = 0.02))

jobs <- list(r = in_r, one = function() in_package(1), all = function() in_package(NULL))
seconds <- fastest(jobs, rounds = 15)
report("Slot grid with 2,000 draws, vectorised R", 1000 * seconds[["r"]], "ms")
report("  project_charter(), one thread", seconds[["r"]] / seconds[["one"]], "times faster")
report("  project_charter(), every core", seconds[["r"]] / seconds[["all"]], "times faster", 10)
