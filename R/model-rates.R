# Tables of fishing rates and catches by fleet and area.

check_fixed_table <- function(data, column, name = "data", keys = c("year", "area", "fleet")) {
  values <- stats::setNames(list(up_to(if (column == "f") largest_rate else Inf)), column)
  keyed_table(data, name, c("fleet", column), keys, values, allow_empty = TRUE)
}

# The values by fleet, area and year; NA where a fleet does not fish.
fixed_values <- function(data, column, spec, years, name = "policy") {
  levels <- spec_levels(spec)
  data <- check_keys(data, name, levels)
  if (length(data$year) > 0) check_years_covered(stats::setNames(min(data$year), name), years[1])
  grid <- key_grid(levels[c("fleet", "area")])
  values <- matrix(NA_real_, nrow(grid), length(years))
  for (index in seq_len(nrow(grid))) {
    area <- grid$area[index]
    rows <- which(data$fleet == grid$fleet[index] & (data$area %||% area) == area)
    starts <- data$year[rows] %||% rep(-Inf, length(rows))
    values[index, ] <- c(NA, data[[column]][rows][order(starts)])[
      1 + findInterval(years, sort(starts))
    ]
  }
  values
}

# Fishing rates that are held in proportion: a data frame, or a vector named by fleet.
check_relative_f <- function(relative_f, levels = NULL, name = "relative_f") {
  if (is.null(relative_f)) return(NULL)
  if (is.numeric(relative_f)) {
    relative_f <- data.frame(fleet = names(check_named(relative_f, name)),
                             f = as.vector(relative_f))
  }
  rates <- keyed_table(relative_f, name, c("fleet", "f"), c("area", "fleet"),
                       c("f", "fixed", "forecast"), levels)
  fixed <- rates[["fixed"]] %||% FALSE
  if (!is.logical(fixed) || anyNA(fixed)) abort("{.arg {name}$fixed} must be TRUE or FALSE.")
  for (column in intersect(c("f", "forecast"), names(rates))) {
    rates[[column]] <- check_column(rates, column, name, min = 0, max = largest_amount)
    if (!any(rates[[column]][!fixed] > 0)) {
      abort("{.arg {name}} needs a fleet whose {.field {column}} is above 0 and is not
             {.field fixed}.")
    }
  }
  check_numbers(rates$f * fixed, paste0(name, "$f"), max = largest_rate, item = "row")
  rates
}

# Rates by fleet and area. Only the ratios of the scaled ones matter, so the largest is made 1.
# The forecast's rates have the same sum as the scaled ones, so one factor serves both.
relative_f_spec <- function(rates, spec) {
  if (is.null(rates)) return(NULL)
  fixed <- rates[["fixed"]] %||% FALSE
  by_slot <- function(values) {
    rates$f <- values
    values <- fixed_values(rates, "f", spec, years = 1, name = "relative_f")
    replace(values, is.na(values), 0)
  }
  relative <- function(values) by_slot(values * (1 - fixed) / max(values[!fixed]))
  scaled <- relative(rates$f)
  forecast <- if (!is.null(rates[["forecast"]])) proportions(relative(rates$forecast)) * sum(scaled)
  list(scaled = scaled, fixed = by_slot(rates$f * fixed), forecast = as.double(forecast))
}

# A model's only fleet fishes at one rate in all areas, unless its inputs or its past say otherwise.
lacks_lone_rates <- function(spec) {
  length(spec$fleets) == 1 && is.null(spec$relative_f) &&
    (is.null(spec$past) || length(spec$areas) == 1)
}

lone_rates <- function(spec) data.frame(fleet = spec$fleets, f = 1)
