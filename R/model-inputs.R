# Checks of the tables that describe a stock. Each returns the table in its plain form.

check_biology <- function(biology, levels, sized_by_growth) {
  highest <- c(length = largest_amount, weight = largest_amount, maturity = 1,
               natural_mortality = largest_rate, fecundity = largest_amount)
  has_fecundity <- is.data.frame(biology) && "fecundity" %in% names(biology)
  required <- c("age", if (!sized_by_growth) "weight", if (!has_fecundity) "maturity",
                "natural_mortality")
  biology <- keyed_table(biology, "biology", required, c("year", "area", "sex", "age"),
                         names(highest), levels)
  sizes <- intersect(c("weight", "length", "fecundity"), names(biology))
  if (sized_by_growth && length(sizes) > 0) {
    abort("With {.fn density_growth}, size comes from the growth model: drop {.field {sizes}} from
           {.arg biology}.")
  }
  for (column in intersect(names(highest), names(biology))) {
    biology[[column]] <- check_column(biology, column, "biology", min = 0, max = highest[[column]])
  }
  ages <- sort(unique(biology$age))
  gap <- which(diff(ages) > 1)
  if (length(gap) > 0) {
    abort("{.arg biology} has no row for age {ages[gap[1]] + 1}: ages must be consecutive.")
  }
  biology
}

fleet_value_limits <- c(selectivity = largest_selectivity, weight = largest_amount, retention = 1,
                        retention_by_weight = 1, discard_mortality = 1,
                        size_limit = largest_amount, length_cv = 10)

# `by_length` names the fleets whose selectivity is given at length.
check_fleets <- function(fleets, levels, by_length) {
  required <- c("fleet", if (length(by_length) == 0) "selectivity")
  fleets <- keyed_table(fleets, "fleets", required, c("year", "area", "fleet", "sex", "age"),
                        names(fleet_value_limits), levels)
  for (column in intersect(names(fleet_value_limits), names(fleets))) {
    # A fleet may leave a column wholly NA, to take its default beside fleets that fill it.
    absent <- is.na(fleets[[column]])
    defaulted <- if (column == "selectivity") {
      fleets$fleet %in% by_length
    } else {
      any(!absent) & !fleets$fleet %in% fleets$fleet[!absent]
    }
    fleets[[column]] <- check_column(fleets, column, "fleets", min = 0,
                                     max = fleet_value_limits[[column]], allow_na = TRUE)
    if (any(absent & !defaulted)) {
      abort("{.arg fleets${column}} is NA in row {which(absent & !defaulted)[1]}: give a value.")
    }
  }
  check_one_source(fleets, by_length)
  fleets
}

# Selectivity and retention each come from one place for a fleet.
check_one_source <- function(fleets, by_length) {
  having <- function(rows) unique(fleets$fleet[which(rows)])
  by_age <- having(!is.na(fleets[["selectivity"]]))
  neither <- setdiff(fleets$fleet, c(by_age, by_length))
  if (length(neither) > 0) {
    abort("Fleet {.val {neither[1]}} has no selectivity: give it in {.arg fleets} or in
           {.arg length_selectivity}.")
  }
  both <- intersect(by_age, by_length)
  if (length(both) > 0) {
    abort("Fleet {.val {both[1]}} has selectivity in both {.arg fleets} and
           {.arg length_selectivity}: keep one.")
  }
  releasing <- c(having(fleets[["retention"]] < 1), having(fleets[["retention_by_weight"]] < 1))
  both <- intersect(having(fleets[["size_limit"]] > 0), releasing)
  if (length(both) > 0) {
    abort("Fleet {.val {both[1]}} has both a {.field size_limit} and a {.field retention} below 1:
           keep one.")
  }
}

check_length_selectivity <- function(curves, levels) {
  if (is.null(curves)) return(NULL)
  name <- "length_selectivity"
  curves <- keyed_table(curves, name, c("fleet", "length", "selectivity"),
                        c("area", "fleet", "sex"), c("length", "selectivity"), levels)
  curves$length <- check_column(curves, "length", name, min = 0, max = largest_amount)
  curves$selectivity <- check_column(curves, "selectivity", name, min = 0,
                                     max = largest_selectivity)
  check_unique(curves, c("area", "fleet", "sex", "length"), name)
  curves
}

check_movement <- function(movement, levels) {
  if (is.null(movement)) return(NULL)
  movement <- keyed_table(movement, "movement", c("from", "to", "rate"),
                          c("year", "from", "to", "sex", "age"), "rate", levels, allow_empty = TRUE)
  movement$rate <- check_column(movement, "rate", "movement", min = 0, max = 1)
  check_unique(movement, c("year", "from", "to", "sex", "age"), "movement")
  movement
}

check_initial <- function(initial, levels) {
  if (is.null(initial)) return(NULL)
  initial <- keyed_table(initial, "initial", "numbers", c("area", "sex", "age"),
                         c("numbers", "unfished"), levels)
  for (column in intersect(c("numbers", "unfished"), names(initial))) {
    initial[[column]] <- check_column(initial, column, "initial", min = 0, max = largest_amount)
  }
  initial
}

check_length_weight <- function(length_weight) {
  values <- check_numbers(length_weight, above = 0, max = largest_amount)
  if (setequal(names(values), c("a", "b"))) values <- values[c("a", "b")]
  if (length(values) != 2 || values[[2]] < 1 || values[[2]] > 10) {
    abort("{.arg length_weight} must be {.code c(a, b)} of {.code a * length^b}, with b from 1 to
           10.")
  }
  c(a = values[[1]], b = values[[2]])
}

check_units <- function(units) {
  if (is.null(units)) return(NULL)
  if (!is.character(units) || anyNA(units) || anyDuplicated(names(units)) ||
        !setequal(setdiff(names(units), "spawning"), c("biomass", "numbers"))) {
    abort("{.arg units} must be like {.code c(biomass = \"t\", numbers = \"thousand fish\")}.")
  }
  units[intersect(c("biomass", "numbers", "spawning"), names(units))]
}
