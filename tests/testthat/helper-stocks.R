timings <- c("continuous", "start", "mid")

# Ages 1 to 8, one fleet; `...` replaces arguments of operating_model().
small_stock <- function(...) {
  arguments <- list(
    biology = data.frame(age = 1:8, weight = 1:8, maturity = c(0, 0, 0.5, 1, 1, 1, 1, 1),
                         natural_mortality = 0.2),
    fleets = data.frame(fleet = "line", age = 1:8, selectivity = c(0, 0.3, 0.7, 1, 1, 1, 1, 1)),
    recruitment = beverton_holt(r0 = 100, steepness = 0.8)
  )
  changes <- list(...)
  arguments[names(changes)] <- changes
  do.call(operating_model, arguments)
}

# The arguments of operating_model() for a stock in which everything varies by every key.
random_inputs <- function(seed, timing = "continuous", sigma = 0) {
  withr::local_seed(seed)
  draw <- function(table, low, high) stats::runif(nrow(table), low, high)
  cells <- list(age = sample(0:3, 1) + seq_len(sample(2:25, 1)), sex = c("female", "male"),
                area = letters[seq_len(sample(4, 1))])
  grid <- function(...) expand.grid(c(...), stringsAsFactors = FALSE)
  biology <- grid(cells)
  biology$weight <- draw(biology, 0.5, 2) * biology$age
  biology$maturity <- draw(biology, 0, 1)
  biology$natural_mortality <- draw(biology, 0.1, 0.4)
  fleets <- grid(cells, list(fleet = LETTERS[seq_len(sample(4, 1))]))
  fleets$selectivity <- draw(fleets, 0, 1.2)
  fleets$weight <- draw(fleets, 0.5, 2) * fleets$age
  fleets$retention <- draw(fleets, 0, 1)
  fleets$discard_mortality <- draw(fleets, 0, 1)
  movement <- grid(cells[1:2], list(from = cells$area, to = cells$area))
  movement$rate <- draw(movement, 0, 0.3)
  share <- stats::setNames(prop.table(stats::runif(length(cells$area))), cells$area)
  shuffle <- function(table) table[sample(nrow(table)), ]
  list(biology = shuffle(biology), fleets = shuffle(fleets), movement = shuffle(movement),
       recruitment = beverton_holt(100, stats::runif(1, 0.5, 1), sigma, share = share, lag = 1),
       timing = timing, plus_group = stats::runif(1) < 0.7)
}

random_rates <- function(inputs, seed, highest = 0.1) {
  rates <- unique(inputs$fleets[c("fleet", "area")])
  rates$f <- withr::with_seed(seed, stats::runif(nrow(rates), 0, highest))
  rates
}

fixed_rate <- function(f, fleet = "line") policy_fixed_f(data.frame(fleet, f))

fixed_catch <- function(catch, fleet = "line") policy_fixed_catch(data.frame(fleet, catch))

# Each value within a share of its own expected value, where expect_equal() compares means.
expect_each_near <- function(actual, expected, tolerance) {
  testthat::expect_length(actual, length(expected))
  testthat::expect_lte(max(abs(actual - expected) / pmax(abs(expected), 1e-300)), tolerance)
}

# The rows of `table` in the order of `like`, matched on `keys`.
rows_like <- function(table, like, keys) {
  table[match(do.call(paste, like[keys]), do.call(paste, table[keys])), ]
}
