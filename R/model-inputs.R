# Checks of the tables that describe a stock. Each returns the table in its plain form.

biology_columns <- list(length = up_to(largest_amount), weight = up_to(largest_amount),
                        maturity = up_to(1), natural_mortality = up_to(largest_rate),
                        fecundity = up_to(largest_amount))

check_biology <- function(biology, model) {
  sized_by_growth <- is_density_growth(model$growth)
  has_fecundity <- is.data.frame(biology) && "fecundity" %in% names(biology)
  required <- c("age", if (!sized_by_growth) "weight", if (!has_fecundity) "maturity",
                "natural_mortality")
  biology <- keyed_table(biology, "biology", required, c("year", "area", "sex", "age"),
                         names(biology_columns), model_levels(model), unique_by = NULL)
  sizes <- intersect(c("weight", "length", "fecundity"), names(biology))
  if (sized_by_growth && length(sizes) > 0) {
    abort("With {.fn density_growth}, size comes from the growth model: drop {.field {sizes}} from
           {.arg biology}.")
  }
  biology <- check_columns(biology, "biology", biology_columns)
  ages <- sort(unique(biology$age))
  gap <- which(diff(ages) > 1)
  if (length(gap) > 0) {
    abort("{.arg biology} has no row for age {ages[gap[1]] + 1}: ages must be consecutive.")
  }
  biology
}

# A fleet may leave a column wholly NA, to take its default beside fleets that fill it.
fleet_value_columns <- lapply(
  c(selectivity = largest_selectivity, weight = largest_amount, retention = 1,
    retention_by_weight = 1, discard_mortality = 1, size_limit = largest_amount, length_cv = 10),
  up_to, allow_na = TRUE
)

check_fleets <- function(fleets, model) {
  by_length <- unique(model$length_selectivity$fleet)
  required <- c("fleet", if (length(by_length) == 0) "selectivity")
  fleets <- keyed_table(fleets, "fleets", required, c("year", "area", "fleet", "sex", "age"),
                        names(fleet_value_columns), model_levels(model), unique_by = NULL)
  for (column in intersect(names(fleet_value_columns), names(fleets))) {
    absent <- is.na(fleets[[column]])
    defaulted <- if (column == "selectivity") {
      fleets$fleet %in% by_length
    } else {
      any(!absent) & !fleets$fleet %in% fleets$fleet[!absent]
    }
    fleets <- check_columns(fleets, "fleets", fleet_value_columns[column])
    if (any(absent & !defaulted)) {
      abort("{.arg fleets${column}} is NA in row {which(absent & !defaulted)[1]}: give a value.")
    }
  }
  check_one_source(fleets, by_length)
  check_arguments_agree(fleets, model)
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

check_arguments_agree <- function(fleets, model) {
  curves <- model$length_selectivity
  if (!is.null(curves)) check_labels(curves, "fleet", "length_selectivity", unique(fleets$fleet))
  uses_length <- !is.null(curves) || any(fleets$size_limit > 0, na.rm = TRUE)
  if (is_density_growth(model$growth)) {
    check_density_model(fleets, model$recruitment)
  } else if (uses_length && is.null(model$biology$length)) {
    abort("{.arg biology} needs a {.field length} column for a size limit or selectivity at
           length.")
  }
  if (model$combined_sexes && model$recruitment$female_share != 0.5) {
    abort("With {.arg combined_sexes} all mature fish are spawners: leave {.arg female_share} out.")
  }
}

curve_columns <- list(length = up_to(largest_amount), selectivity = up_to(largest_selectivity))

check_length_selectivity <- function(curves, model) {
  if (is.null(curves)) return(NULL)
  keys <- c("area", "fleet", "sex")
  keyed_table(curves, "length_selectivity", c("fleet", names(curve_columns)), keys, curve_columns,
              model_levels(model), unique_by = c(keys, "length"))
}

check_movement <- function(movement, model) {
  if (is.null(movement)) return(NULL)
  keyed_table(movement, "movement", c("from", "to", "rate"), c("year", "from", "to", "sex", "age"),
              list(rate = up_to(1)), model_levels(model), allow_empty = TRUE)
}

initial_columns <- list(numbers = up_to(largest_amount), unfished = up_to(largest_amount))

check_initial <- function(initial, model) {
  if (is.null(initial)) return(NULL)
  keyed_table(initial, "initial", "numbers", c("area", "sex", "age"), initial_columns,
              model_levels(model), unique_by = NULL)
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

# A fleet's rows of `length_selectivity`, from the `knots` of its curve.
fleet_curve <- function(fleet, knots, name = deparse(substitute(knots))) {
  rules <- list(length = up_to(Inf), selectivity = up_to(Inf))
  knots <- keyed_table(knots, name, names(rules), NULL, names(rules), unique_by = "length")
  data.frame(fleet, check_columns(knots, name, rules))
}
