# A stock with every feature of ?operating_model drawn at random, and its year in plain R, which
# shares nothing with the engine. Arrays run over age, sex, area and (for fleets) fleet. Biology and
# recruit shares change in year 4; years 1 to 6 can be its past.
real_stock <- function(seed) {
  withr::local_seed(seed)
  pick <- function(...) sample(list(...), 1)[[1]]
  stock <- list(
    ages = pick(0, 1, 3) + 0:pick(4, 9), sexes = pick("combined", c("female", "male")),
    areas = letters[seq_len(sample(3, 1))], fleets = LETTERS[seq_len(sample(3, 1))],
    timing = pick("continuous", "start", "mid"), plus_group = pick(TRUE, TRUE, FALSE),
    spawning_time = pick(0, 0.3, 1), curve = pick("beverton_holt", "ricker", "hockey_stick"),
    given_lag = pick(NULL, NULL, 0, 2), unfished_year = pick(NULL,
                                                             5), steepness = stats::runif(1, 0.5, 1)
  )
  stock$lag <- stock$given_lag %||% stock$ages[1]
  stock$sex_share <- if (length(stock$sexes) == 1) 1 else pick(c(0.5, 0.5), c(0.7, 0.3))
  cells <- list(age = stock$ages, sex = stock$sexes, area = stock$areas)
  draw <- function(keys, low, high) {
    array(stats::runif(prod(lengths(keys)), low, high), lengths(keys), keys)
  }
  stock$has_fecundity <- pick(TRUE, FALSE)
  stock$periods <- replicate(2, simplify = FALSE, {
    period <- list(weight = draw(cells, 1, 5), maturity = draw(cells, 0, 1),
                   m = draw(cells, 0.2, 0.4),
                   share = c(prop.table(draw(cells["area"], 0.1, 1))))
    period$fecundity <- if (stock$has_fecundity) draw(cells, 0,
                                                      900) else period$weight * period$maturity
    period
  })
  stock$selectivity <- draw(c(cells, list(fleet = stock$fleets)), 0, 1)
  if (stock$lag == 0 && stock$spawning_time > 0) stock$selectivity[1, , , ] <- 0
  stock$moving <- draw(c(cells[1:2], list(from = stock$areas, to = stock$areas)), 0, 0.2)
  stock$f <- draw(list(area = stock$areas, fleet = stock$fleets, year = 1:12), 0, 0.15)
  stock$recruits <- stats::runif(6, 50, 150)
  stock
}

long_table <- function(values, name) {
  table <- as.data.frame.table(values, responseName = name, stringsAsFactors = FALSE)
  for (key in intersect(c("age", "year"), names(table))) table[[key]] <- as.numeric(table[[key]])
  table
}

real_rates <- function(stock, years) {
  rates <- long_table(stock$f, "f")
  rates[rates$year %in% years, ]
}

# `...` are further arguments of operating_model().
real_model <- function(stock, ..., sigma = 0) {
  by_year <- function(table) rbind(table(stock$periods[[1]], 1), table(stock$periods[[2]], 4))
  biology <- by_year(function(period, year) {
    table <- data.frame(long_table(period$weight, "weight"), natural_mortality = c(period$m), year)
    output <- if (stock$has_fecundity) "fecundity" else "maturity"
    table[[output]] <- c(period[[output]])
    table
  })
  share <- by_year(function(period, year) {
    data.frame(year, area = stock$areas, share = period$share)
  })
  combined <- length(stock$sexes) == 1
  recruitment <- get(stock$curve)(100, stock$steepness, sigma, share = share, lag = stock$given_lag,
                                  female_share = if (combined) 0.5 else stock$sex_share[1])
  operating_model(biology, long_table(stock$selectivity, "selectivity"), recruitment,
                  long_table(stock$moving, "rate"), timing = stock$timing,
                  plus_group = stock$plus_group, spawning_time = stock$spawning_time,
                  combined_sexes = combined, unfished_year = stock$unfished_year, main_fleet = "A",
                  ...)
}

real_period <- function(stock, year) stock$periods[[1 + (year >= 4)]]

# Survival, catch by area and fleet, and spawning output at spawning time, at rates `f`.
real_fishing <- function(stock, period, numbers, f, time = stock$spawning_time) {
  killing <- sweep(stock$selectivity, 3:4, matrix(f, length(stock$areas), length(stock$fleets)),
                   "*")
  taken <- rowSums(killing, dims = 3)
  m <- period$m
  survival <- switch(stock$timing, continuous = exp(-m - taken), start = (1 - taken) * exp(-m),
                     mid = (exp(-m / 2) - taken) * exp(-m / 2))
  exposed <- if (stock$timing == "continuous") numbers * (1 - survival) / (m + taken) else numbers
  output <- numbers * survival^time * period$fecundity
  if (stock$lag == 0) output[1, , ] <- 0
  list(survival = survival, catch = colSums(killing * c(exposed * period$weight), dims = 2),
       spawning = sum(output[, 1, ]))
}

real_move <- function(stock, numbers) {
  flows <- stock$moving * c(numbers)
  numbers - rowSums(flows, dims = 3) + apply(flows, c(1, 2, 4), sum)
}

real_survivors <- function(stock, alive) {
  last <- nrow(alive)
  older <- alive * 0
  older[-1, , ] <- alive[-last, , ]
  if (stock$plus_group) older[last, , ] <- older[last, , ] + alive[last, , ]
  real_move(stock, older)
}

real_entrants <- function(stock, period, recruits) {
  entering <- period$m * 0
  entering[1, , ] <- recruits * outer(stock$sex_share, period$share)
  real_move(stock, entering)
}

real_per_recruit <- function(stock, period, f = 0) {
  survival <- real_fishing(stock, period, period$m, f)$survival
  entrants <- numbers <- real_entrants(stock, period, 1)
  # The resting numbers n solve n = entrants + A n, where A ages and moves the survivors.
  ageing <- vapply(seq_along(numbers), function(cell) {
    c(real_survivors(stock, replace(numbers * 0, cell, survival[cell])))
  }, c(numbers))
  replace(numbers, TRUE, solve(diag(length(numbers)) - ageing, c(entrants)))
}

real_spr <- function(stock, period, f) {
  output <- function(f) real_fishing(stock, period, real_per_recruit(stock, period, f), f)$spawning
  output(f) / output(0)
}

# Years 1 to `years` from the unfished state. `given` are the recruits of the first years.
real_projection <- function(stock, years, given = NULL) {
  unfished <- real_period(stock, stock$unfished_year %||% 1)
  fish <- twin <- 100 * real_per_recruit(stock, unfished)
  ssb0 <- real_fishing(stock, unfished, fish, 0)$spawning
  h <- stock$steepness
  curve <- function(spawning) {
    d <- spawning / ssb0
    100 * switch(stock$curve, beverton_holt = 4 * h * d / (1 - h + (5 * h - 1) * d),
                 ricker = d * (5 * h)^(1.25 * (1 - d)), hockey_stick = min(1, 5 * h * d))
  }
  result <- list(unfished = ssb0)
  for (year in seq_len(years)) {
    period <- real_period(stock, year)
    step <- function() real_fishing(stock, period, fish, stock$f[, , year])
    result$spawning[year] <- step()$spawning
    result$twin[year] <- real_fishing(stock, period, twin, 0)$spawning
    if (year > 1) {
      parents <- max(1, year - stock$lag)
      recruits <- if (year <= length(given)) given[year] else curve(result$spawning[parents])
      fish <- fish + real_entrants(stock, period, recruits)
      twin <- twin + real_entrants(stock, period, recruits * curve(result$twin[parents]) /
                                     curve(result$spawning[parents]))
      result$spawning[year] <- step()$spawning
      result$twin[year] <- real_fishing(stock, period, twin, 0)$spawning
    }
    result$numbers[[year]] <- fish
    result$catch <- c(result$catch, t(step()$catch))
    fish <- real_survivors(stock, fish * step()$survival)
    twin <- real_survivors(stock, twin * exp(-period$m))
  }
  result
}
