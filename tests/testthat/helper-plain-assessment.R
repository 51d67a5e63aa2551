# The catch-at-age model in plain R, from the equations of ?fit_assessment, and random cases for it.
# Matrices have a row for each age and a column for each sex.

random_assessment_case <- function(seed) {
  withr::local_seed(seed)
  pick <- function(...) list(...)[[sample(...length(), 1)]]
  case <- list(ages = pick(0, 1, 3) + 0:pick(5, 7, 10),
               sexes = pick("combined", c("female", "male")),
               years = 2001:2012, plus_group = pick(TRUE, TRUE, FALSE), time = pick(0, 0.3),
               lag = pick(0, 1, 3), kind = pick("beverton_holt", "ricker", "hockey_stick"),
               steepness = pick(0.3, 0.8), sigma = 0.6,
               initial = pick("deviations", "fished", "unfished"))
  two <- length(case$sexes) == 2
  case$female_share <- if (two) pick(0.5, 0.4) else 0.5
  cells <- expand.grid(age = case$ages, sex = case$sexes, year = case$years,
                       stringsAsFactors = FALSE)
  noise <- function(low, high, count = nrow(cells)) stats::runif(count, low, high)
  case$biology <- data.frame(cells, weight = (cells$age + 1) * noise(0.8, 1.2),
                             maturity = noise(0.2, 1), natural_mortality = noise(0.15, 0.35))
  case$fleets <- do.call(rbind, lapply(c("a", "b", "t"), function(fleet) {
    data.frame(fleet, cells, weight = (cells$age + 1) * noise(0.8, 1.2),
               selectivity = noise(0.2, 1) * (cells$age > case$ages[1]))
  }))
  case$sources <- data.frame(
    source = c("a", "b", "s", "t"),
    selectivity = c(pick("logistic", "domed"), pick("given", "s", "logistic"), "logistic",
                    pick("given", "a", "b", "domed")),
    by_sex = c(two && pick(TRUE, FALSE), FALSE, two && pick(TRUE, FALSE), FALSE),
    timing = c(0.5, 0, pick(0, 0.4, 1), pick(0, 0.7)),
    unit = sample(c("biomass", "numbers"), 4, TRUE),
    first_age = case$ages[c(2, 2, pick(1, 2), 1)],
    last_age = rev(case$ages)[c(1, 1, 1, pick(1, 3))],
    catchability = c(NA, NA, 0.8, NA), catchability_sd = c(NA, NA, 0.2, NA)
  )
  if (identical(case$sources$selectivity[c(2, 4)], c("s", "b"))) case$sources$selectivity[4] <- "s"
  case$catch <- data.frame(year = case$years, fleet = rep(c("a", "b"), each = 12),
                           catch = c(noise(50, 100, 12), 0, noise(0, 40, 11)))
  case$index <- data.frame(year = case$years[-3], survey = rep(c("a", "s", "t"), each = 11),
                           index = noise(500, 1000, 33), cv = noise(0.1, 0.4, 33))
  samples <- expand.grid(year = case$years[-5], source = c("a", "b", "s"), stringsAsFactors = FALSE)
  case$samples <- do.call(rbind, .mapply(function(year, source) {
    listed <- case$ages[pick(2, 3):(length(case$ages) - pick(0, 2))]
    bins <- expand.grid(age = listed, sex = pick(case$sexes, NA), stringsAsFactors = FALSE)
    data.frame(year, source, bins, proportion = c(1, stats::rpois(nrow(bins) - 1, 2)),
               sample_size = 20)
  }, samples, NULL))
  c(case, equation = pick("pope", "baranov"), bias = pick("ramp", "full"))
}

fit_random_case <- function(case) {
  recruitment <- get(case$kind)(1, case$steepness, case$sigma, lag = case$lag,
                                female_share = case$female_share)
  model <- operating_model(case$biology, case$fleets, recruitment, plus_group = case$plus_group,
                           spawning_time = case$time, combined_sexes = length(case$sexes) == 1)
  suppressWarnings(fit_assessment(model, case$catch, case$index, case$samples, case$sources,
                                  case$initial, catch_equation = case$equation,
                                  bias_adjustment = case$bias))
}

plain_table <- function(case, table, column, year, fleet = NULL) {
  rows <- table$year == year & (if (is.null(fleet)) TRUE else table$fleet == fleet)
  matrix(table[[column]][rows], length(case$ages))
}

plain_selectivity <- function(case, estimates, source, year) {
  own <- case$sources[case$sources$source == source, ]
  owner <- case$sources[case$sources$source %in% own$selectivity, ]
  if (nrow(owner) == 0) owner <- own
  curve <- vapply(case$sexes, function(sex) {
    suffix <- paste(c(owner$source, if (owner$by_sex) sex), collapse = ":")
    value <- function(name) estimates[[paste0(name, ":", suffix)]]
    limb <- function(middle, width) log(19) * (case$ages - value(middle)) / exp(value(width))
    if (owner$selectivity == "given") return(case$ages + 0)
    stats::plogis(limb("a50", "log_width")) *
      (if (owner$selectivity == "domed") stats::plogis(-limb("b50", "log_descent_width")) else 1) *
      (if (owner$by_sex && sex == "male") exp(value("log_male_height")) else 1)
  }, case$ages + 0)
  if (owner$selectivity == "given") {
    curve <- plain_table(case, case$fleets, "selectivity", year, owner$source)
  }
  curve * (case$ages >= own$first_age & case$ages <= own$last_age)
}

plain_start <- function(case, estimates, rate) {
  first <- case$years[1]
  s <- plain_selectivity(case, estimates, "a", first)
  survival <- exp(-plain_table(case, case$biology, "natural_mortality", first)) *
    if (case$equation == "pope") 1 - rate * s else (1 - rate)^s
  alive <- apply(rbind(1, utils::head(survival, -1)), 2, cumprod)
  last <- nrow(alive)
  if (case$plus_group) alive[last, ] <- alive[last, ] / (1 - survival[last, ])
  share <- if (ncol(alive) == 1) 1 else c(case$female_share, 1 - case$female_share)
  sweep(alive, 2, share, "*")
}

# One year's fishing. A fleet's rate is among the `estimates`, or else is the one that takes its
# catch. `exposed` are the fish on which the rates act.
plain_fishing <- function(case, estimates, numbers, year) {
  mortality <- plain_table(case, case$biology, "natural_mortality", year)
  fleets <- c("a", "b")
  s <- lapply(fleets, function(fleet) plain_selectivity(case, estimates, fleet, year))
  catch <- case$catch$catch[case$catch$year == year]
  free <- exp(estimates[paste0("log_rate:", fleets, ":", year)])
  v <- 0
  for (step in seq_len(if (case$equation == "pope") 1 else 200)) {
    z <- mortality + v
    exposed <- numbers * if (case$equation == "pope") exp(-mortality / 2) else (1 - exp(-z)) / z
    biomass <- vapply(1:2, function(fleet) {
      sum(exposed * s[[fleet]] * plain_table(case, case$fleets, "weight", year, fleets[fleet]))
    }, 0)
    rates <- ifelse(is.na(free), catch / biomass, free)
    before <- v
    v <- rates[1] * s[[1]] + rates[2] * s[[2]]
    if (max(abs(v - before)) < 1e-15) break
  }
  u <- if (case$equation == "pope") ifelse(v > 0.85, 0.95 - 0.1 * exp(-(v - 0.85) / 0.1), v) else v
  misses <- log(rates * biomass / catch)[!is.na(free)] / 0.01
  list(numbers = numbers, exposed = exposed, allowed = ifelse(v > 0, u / v, 1),
       survival = exp(-mortality) * if (case$equation == "pope") 1 - u else exp(-v),
       penalty = 100 * sum((v - u)^2) + sum(misses^2) / 2)
}

# `case$adjustment` is named by deviation, where the bias adjustment is not the full one.
plain_history <- function(case, estimates) {
  biology <- function(column, year) plain_table(case, case$biology, column, year)
  spawners <- function(numbers, survival, year) {
    fecundity <- biology("weight", year) * biology("maturity", year)
    output <- (numbers * survival^case$time * fecundity)[, 1]
    sum(if (case$lag == 0) output[-1] else output)
  }
  multiplier <- function(name) {
    exp(estimates[name] - (case$adjustment[name] %||% (case$sigma^2 / 2)))
  }
  r0 <- exp(estimates[["log_r0"]])
  h <- case$steepness
  unfished <- r0 * plain_start(case, estimates, 0)
  ssb0 <- spawners(unfished, exp(-biology("natural_mortality", 2001)), 2001)
  curve <- function(d) {
    is_rounded <- case$kind == "hockey_stick" && any(startsWith(names(estimates), "log_rate"))
    if (is_rounded && abs(5 * h * d - 1) < 0.1) return(5 * h * d - (5 * h * d - 0.9)^2 / 0.4)
    switch(case$kind, beverton_holt = 4 * h * d / (1 - h + (5 * h - 1) * d),
           ricker = d * exp(log(5 * h) / 0.8 * (1 - d)), hockey_stick = min(1, 5 * h * d))
  }
  rate <- 0
  if (case$initial == "fished") rate <- stats::plogis(estimates[["logit_initial_harvest_rate"]])
  numbers <- r0 * plain_start(case, estimates, rate)
  if (case$initial != "unfished") {
    numbers <- numbers * c(1, multiplier(paste0("initial_deviation:", case$ages[-1])))
  }
  fish_year <- function(numbers, year) {
    fished <- plain_fishing(case, estimates, numbers, year)
    c(fished, spawners = spawners(numbers, fished$survival, year))
  }
  history <- list()
  for (y in seq_along(case$years)) {
    year <- case$years[y]
    # No fleet takes the first age, so this year's spawners do not depend on its recruits.
    parents <- fish_year(numbers, year)
    if (y > 1 && case$lag > 0) parents <- history[[max(1, y - case$lag)]]
    numbers[1, ] <- unfished[1, ] * multiplier(paste0("deviation:", year)) *
      if (y == 1) 1 else curve(parents$spawners / ssb0)
    history[[y]] <- fish_year(numbers, year)
    left <- numbers * history[[y]]$survival
    numbers <- rbind(0, utils::head(left, -1))
    numbers[nrow(left), ] <- numbers[nrow(left), ] + case$plus_group * left[nrow(left), ]
  }
  stats::setNames(history, case$years)
}

plain_objective <- function(case, estimates) {
  history <- plain_history(case, estimates)
  seen <- function(source, year, at_catch = FALSE) {
    now <- history[[as.character(year)]]
    timing <- case$sources$timing[case$sources$source == source]
    plain_selectivity(case, estimates, source, year) *
      if (at_catch) now$exposed else now$numbers * now$survival^timing
  }
  index <- vapply(split(case$index, case$index$survey), function(rows) {
    own <- case$sources[case$sources$source == rows$survey[1], ]
    predicted <- vapply(rows$year, function(year) {
      weight <- if (own$source == "s") {
        plain_table(case, case$biology, "weight", year)
      } else {
        plain_table(case, case$fleets, "weight", year, own$source)
      }
      sum(seen(own$source, year) * if (own$unit == "numbers") 1 else weight)
    }, 0)
    r <- stats::na.omit(log(c(rows$index / predicted, own$catchability)))
    precision <- stats::na.omit(c(1 / log(1 + rows$cv^2), own$catchability_sd^-2))
    sum(precision * (r - stats::weighted.mean(r, precision))^2) / 2
  }, 0)
  ages <- vapply(split(case$samples, case$samples[c("year", "source")]), function(rows) {
    fish <- seen(rows$source[1], rows$year[1], at_catch = rows$source[1] != "s")
    fish <- rowsum(fish, pmin(pmax(case$ages, min(rows$age)), max(rows$age)))
    if (anyNA(rows$sex)) fish <- rowSums(fish)
    p <- rows$proportion / sum(rows$proportion)
    -20 * sum(p * log((c(fish) / sum(fish) + 1e-6) / (p + 1e-6)))
  }, 0)
  oldest <- max(case$ages)
  width <- c(log(oldest / 5), 1)
  priors <- list(log_r0 = c(0, Inf), logit_initial_harvest_rate = c(-2, 2), a50 = oldest / c(4, 2),
                 b50 = oldest / c(1, 2), log_width = width, log_descent_width = width,
                 log_male_height = 0:1, deviation = c(0, case$sigma),
                 initial_deviation = c(0, case$sigma), log_rate = c(0, Inf))
  priors <- do.call(rbind, priors[sub(":.*", "", names(estimates))])
  sum(index, ages, ((estimates - priors[, 1]) / priors[, 2])^2 / 2,
      vapply(history, `[[`, 0, "penalty"))
}

# The catch of each row of `case$catch`, less the part that the harvest cap holds back at each age.
plain_taken <- function(case, estimates) {
  history <- plain_history(case, estimates)
  unlist(.mapply(function(year, fleet, catch) {
    now <- history[[as.character(year)]]
    exposed <- now$exposed * plain_selectivity(case, estimates, fleet, year) *
      plain_table(case, case$fleets, "weight", year, fleet)
    catch * stats::weighted.mean(now$allowed, exposed)
  }, case$catch, NULL))
}
