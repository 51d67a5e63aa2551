# The year of ?operating_model in plain R, sharing nothing with the engine. `inputs` are as from
# random_inputs(); arrays run over age, sex and area.
plain_arrays <- function(inputs) {
  cube <- function(table, column, keys = c("age", "sex", "area")) {
    tapply(table[[column]], table[keys], sum)
  }
  of_fleet <- function(column) cube(inputs$fleets, column, c("age", "sex", "area", "fleet"))
  kept <- of_fleet("selectivity") * of_fleet("retention")
  list(weight = cube(inputs$biology, "weight"), maturity = cube(inputs$biology, "maturity"),
       m = cube(inputs$biology, "natural_mortality"), fleet_weight = of_fleet("weight"),
       kept = kept,
       killed = kept + (of_fleet("selectivity") - kept) * of_fleet("discard_mortality"),
       moving = cube(inputs$movement, "rate", c("age", "sex", "from", "to")))
}

plain_spawners <- function(stock, numbers) {
  sum((numbers * stock$weight * stock$maturity)[, "female", ])
}

# `f` is by area and fleet.
plain_year <- function(inputs, stock, numbers, f, recruits) {
  by_fleet <- function(values) sweep(values, 3:4, f, "*")
  taken <- apply(by_fleet(stock$killed), 1:3, sum)
  z <- stock$m + taken
  survival <- switch(inputs$timing, continuous = exp(-z), start = (1 - taken) * exp(-stock$m),
                     mid = (exp(-stock$m / 2) - taken) * exp(-stock$m / 2))
  exposed <- if (inputs$timing == "continuous") numbers * (1 - exp(-z)) / z else numbers
  weigh <- function(share) apply(by_fleet(share) * stock$fleet_weight * c(exposed), 3:4, sum)

  alive <- numbers * survival
  last <- nrow(numbers)
  older <- alive
  older[-1, , ] <- alive[-last, , ]
  older[1, , ] <- rep(recruits * inputs$recruitment$share / 2, each = 2)
  if (inputs$plus_group) older[last, , ] <- older[last, , ] + alive[last, , ]
  flows <- stock$moving * c(older)
  list(numbers = older - apply(flows, 1:3, sum) + apply(flows, c(1, 2, 4), sum),
       catch = weigh(stock$killed), landed = weigh(stock$kept))
}

# Starts from the unfished state, which it finds by running until nothing changes.
plain_projection <- function(inputs, rates, years) {
  stock <- plain_arrays(inputs)
  f <- tapply(rates$f, rates[c("area", "fleet")], sum)
  r0 <- inputs$recruitment$r0
  h <- inputs$recruitment$steepness
  numbers <- stock$weight * 0
  repeat {
    before <- numbers
    numbers <- plain_year(inputs, stock, numbers, f * 0, r0)$numbers
    if (max(abs(numbers - before)) < 1e-13) break
  }
  ssb0 <- plain_spawners(stock, numbers)
  long <- function(values) as.data.frame.table(values, responseName = "value")
  result <- list()
  for (year in seq_len(years)) {
    spawners <- plain_spawners(stock, numbers)
    step <- plain_year(inputs, stock, numbers, f,
                       4 * h * r0 * spawners / (ssb0 * (1 - h) + spawners * (5 * h - 1)))
    result$numbers <- rbind(result$numbers, cbind(year, long(numbers)))
    result$catch <- rbind(result$catch, cbind(year, long(step$catch), landed = c(step$landed)))
    numbers <- step$numbers
  }
  result
}
