# 1,000 bootstrap refits of the PIT tag model, against optim() on the same likelihood in R.
library(halibut)
source("bench/helpers.R")

refits <- 1000
tags <- pit_tag_data()
fit_pit <- function(...) {
  fit_tags(tags$releases, tags$recoveries, pool = list("4" = c("4A", "4B", "4D")), drop = "2A",
           share_selectivity = list(c("2B", "2C"), c("3B", "4")), seed = 1, ...)
}
fit <- fit_pit(bootstrap = refits)

# The rival is vectorised, leaves out the routes without recoveries, starts from the estimates and
# scales its parameters. They are logs: of moving over staying, of harvest, and of selectivity.
cells <- predict(fit)
cells <- cells[cells$expected > 0, ]
from <- match(cells$area, fit$areas)
to <- match(cells$recovery_area, fit$areas)
release <- match(paste(from, cells$length), unique(paste(from, cells$length)))
route <- from + 5 * (to - 1)
moves <- sort(unique(route[from != to]))
origin <- (moves - 1) %% 5 + 1
curve <- paste(c(1, 1, 2, 3, 3)[to], cells$length)
curves <- unique(curve[cells$length != 100])
design <- 1 * cbind(outer(route, moves, "=="), outer(to, 1:5, "=="), outer(curve, curves, "=="))
leaves <- 1 * outer(1:5, origin, "==")
released_in <- 1 * outer(1:5, from, "==")
moving <- seq_along(moves)

probability <- function(x) exp(drop(design %*% x)) / (1 + drop(leaves %*% exp(x[moving])))[from]
objective <- function(x, recovered, missed) {
  p <- probability(x)
  if (!isTRUE(max(p) < 1)) return(Inf)
  -sum(recovered * log(p) + missed * log1p(-p))
}
gradient <- function(x, recovered, missed) {
  p <- probability(x)
  slope <- missed * p / (1 - p) - recovered
  odds <- exp(x[moving])
  result <- drop(slope %*% design)
  by_origin <- (released_in %*% slope) / (1 + leaves %*% odds)
  result[moving] <- result[moving] - odds * by_origin[origin]
  result
}
missed <- cells$released - cells$recovered
best <- optim(rep(-3, ncol(design)), objective, gradient, recovered = cells$recovered,
              missed = missed, method = "BFGS", control = list(maxit = 1000, reltol = 1e-12),
              hessian = TRUE)
fates <- c(cells$recovered,
           cells$released[!duplicated(release)] - rowsum(cells$recovered, release))
fate_release <- c(release, unique(release))

# Gives the rates of staying, a column for each refit.
bootstrap_in_r <- function(count, gradient) {
  control <- list(maxit = 1000, parscale = 1 / sqrt(diag(best$hessian)))
  apply(rmultinom(count, sum(fates), fates), 2, function(drawn) {
    recovered <- drawn[seq_along(release)]
    x <- optim(best$par, objective, gradient, recovered = recovered, method = "BFGS",
               missed = rowsum(drawn, fate_release)[release] - recovered, control = control)$par
    1 / (1 + drop(leaves %*% exp(x[moving])))
  })
}

set.seed(1)
staying <- subset(migration(fit), from == to)
stopifnot(abs(1 / (1 + leaves %*% exp(best$par[moving])) - staying$rate) < 1e-4,
          abs(apply(bootstrap_in_r(refits, gradient), 1, sd) / staying$sd - 1) < 0.2)

# Without a gradient optim() is so slow that a twentieth of the refits is timed.
seconds <- fastest(list(
  one_thread = function() fit_pit(bootstrap = refits, threads = 1),
  all_threads = function() fit_pit(bootstrap = refits),
  gradient = function() bootstrap_in_r(refits, gradient),
  differences = function() bootstrap_in_r(refits / 20, NULL)
), rounds = 3) * c(1, 1, 1, 20)

report("1,000 tag refits: fit_tags(), one thread", 1000 * seconds[["one_thread"]], "ms")
report("  faster than optim()", seconds[["differences"]] / seconds[["one_thread"]], "times", 20)
report("  faster than optim() given the exact gradient",
       seconds[["gradient"]] / seconds[["one_thread"]], "times")
report("  the same, with fit_tags() on every core",
       seconds[["gradient"]] / seconds[["all_threads"]], "times")
