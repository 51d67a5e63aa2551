# Hare and Clark's (2005) model in plain R, from the published tables and nothing of the engine.

# Gains in weight by age (rows) and sex (columns), at the table's "Min" or "Max" growth.
paper_gains <- function(area, fishery, speed) {
  table <- published_table("ypr_table2_growth")
  table$weight_age6_net_lb[table$flag != "" & table$fishery == "survey"] <- 5
  table$increment_age7_20_net_lb[table$flag != "" & table$fishery == "commercial"] <- 2.2
  rows <- table[table$area == sub("Combined", "All", area) & table$fishery == fishery &
                  table$min_max == speed, ]
  rbind(rows$weight_age6_net_lb, matrix(rows$increment_age7_20_net_lb, 14, 2, byrow = TRUE),
        matrix(rows$increment_age21_30_net_lb, 10, 2, byrow = TRUE))
}

paper_ramp <- function(x, from, to) pmin(pmax((x - from) / (to - from), 0), 1)

# `recruits` enter in each year; the first year is at rest under its own. With `dying`, fish are
# hooked by the higher curve at survey weights, and released under 81 cm. `smooth` is Slow Up Fast
# Down.
paper_simulation <- function(area, recruits, rate, ceiling = Inf, limit = 0, curve = c(80, 120),
                             low_growth = FALSE, dying = NULL, smooth = FALSE) {
  adults <- list("2B" = c(1, 6), "2C" = c(1, 6), "3A" = c(2, 25), Combined = c(4, 37))[[area]]
  fisheries <- c("survey", if (is.null(dying)) "commercial" else "survey")
  slow <- lapply(fisheries, paper_gains, area = area, speed = "Min")
  fast <- if (low_growth) slow else lapply(fisheries, paper_gains, area = area, speed = "Max")
  gains <- function(numbers) {
    crowding <- paper_ramp(sum(numbers[6:30 >= 10, ]), adults[1], adults[2])
    Map(function(slow, fast) crowding * slow + (1 - crowding) * fast, slow, fast)
  }
  maturity <- 1 / (1 + exp(-0.563 * (6:30 - 11.59)))
  numbers <- matrix(recruits[1] / 2 * exp(-0.15 * 0:24), 25, 2)
  numbers[25, ] <- numbers[25, ] / (1 - exp(-0.15))
  weights <- lapply(gains(numbers), apply, 2, cumsum)

  years <- matrix(0, length(recruits), 4,
                  dimnames = list(NULL, c("spawning_biomass", "catch", "female_catch", "landed")))
  for (year in seq_along(recruits)) {
    length <- (weights[[1]] / 6.92e-6)^(1 / 3.24)
    hooked <- paper_ramp(length, curve[1], curve[2])
    dead_number <- dead_weight <- kept_weight <- 1
    if (!is.null(dying)) {
      hooked <- pmax(hooked, paper_ramp(length, 70, 130))
      spread <- sqrt(log(1 + 0.1^2))
      log_mean <- log(length) - spread^2 / 2
      kept_weight <- stats::plnorm(81, log_mean + 3.24 * spread^2, spread, lower.tail = FALSE)
      dead_number <- 1 - (1 - dying) * stats::plnorm(81, log_mean, spread)
      dead_weight <- 1 - (1 - dying) * (1 - kept_weight)
    }
    spawners <- sum(numbers[, 1] * maturity * weights[[1]][, 1])
    exploitable <- numbers * hooked * weights[[2]]
    catch <- min(ceiling, rate * paper_ramp(spawners, limit, 1.5 * limit) * sum(exploitable))
    if (smooth && year > 1) {
      last <- years[year - 1, "catch"]
      catch <- last + (catch - last) / if (catch > last) 3 else 2
    }
    taken <- catch / sum(exploitable * dead_weight)
    years[year, ] <- c(spawners, catch, taken * sum((exploitable * dead_weight)[, 1]),
                       taken * sum(exploitable * kept_weight))

    weights <- Map(function(weight, gain) rbind(0, weight[-25, ]) + gain, weights, gains(numbers))
    survivors <- numbers * (1 - taken * hooked * dead_number) * exp(-0.15)
    numbers <- rbind(recruits[year + 1] / 2, survivors[1:23, ], colSums(survivors[24:25, ]))
  }
  as.data.frame(years)
}

expect_as_paper <- function(model, policy, area, ..., years = 150) {
  run <- suppressMessages(simulate(model, seed = 7, years = years, policy = policy),
                          classes = "halibut_released_fish")
  expected <- paper_simulation(area, stock_series(run)$recruits, ...)
  found <- data.frame(status_series(run), landed = catch_series(run)$landed)[names(expected)]
  testthat::expect_lt(max(abs(as.matrix(found - expected))), 1e-6)
  invisible(expected)
}

# The share of the held-out, undamaged cells of each table that a set of parameters reproduces.
ccc_share_within <- function(parameters, area, size_limit = TRUE) {
  cells <- ccc_published_cells()
  cells <- cells[cells$area %in% area & (cells$size_limit_cm > 0) == size_limit & !cells$fitted &
                   cells$flag == "", ]
  grid <- ccc_study(area, size_limit = size_limit, parameters = parameters, nsim = 20, seed = 1)
  tapply(abs(ccc_look_up(grid, cells) - cells$value) <= cells$tolerance, cells$area, mean)
}
