# The arrays of a model's spec, from its tables.

# A column's values at `rows`, with `default` where it is absent or NA.
values_at <- function(data, column, rows, default) {
  default <- rep_len(default, length(rows))
  if (is.null(data[[column]])) return(default)
  values <- data[[column]][rows]
  values[is.na(values)] <- default[is.na(values)]
  values
}

biology_spec <- function(model, levels, lag) {
  biology <- model$biology
  rows <- locate_rows(biology, levels, "biology")
  immortal <- which(biology$age == max(biology$age) & biology$natural_mortality < 1e-6)
  if (model$plus_group && length(immortal) > 0) {
    abort(c("{.arg biology$natural_mortality} is (nearly) 0 in the plus group, row {immortal[1]},
             so the unfished stock has no equilibrium.",
            i = "Raise it, or set {.code plus_group = FALSE}."))
  }
  # With no lag the first age is this year's offspring, and so not among their parents.
  spawning <- intersect(c("maturity", "fecundity"), names(biology))
  if (lag == 0) biology[biology$age == min(biology$age), spawning] <- 0
  columns <- union(c("length", "weight", "maturity", "natural_mortality"), spawning)
  stats::setNames(lapply(columns, values_at, data = biology, rows = rows, default = 0), columns)
}

gear_spec <- function(fleets, levels, stock_weight) {
  rows <- locate_rows(fleets, levels, "fleets",
                      "Add the missing rows; selectivity is 0 where a fleet catches nothing.")
  by_area <- matrix(stock_weight, nrow = length(levels$sex) * length(levels$age))
  value <- function(column, default) values_at(fleets, column, rows, default)
  retention <- value("retention", 1)
  list(selectivity = value("selectivity", 0),
       weight = value("weight", by_area[, rep(seq_len(ncol(by_area)), each = NROW(levels$fleet))]),
       retention = retention, retention_by_weight = value("retention_by_weight", retention),
       discard_mortality = value("discard_mortality", 1), size_limit = value("size_limit", 0),
       length_cv = value("length_cv", 0))
}

# A curve, or NULL, for each sex, fleet and area.
curve_spec <- function(curves, levels) {
  grid <- key_grid(levels[c("sex", "fleet", "area")])
  spec <- vector("list", nrow(grid))
  if (is.null(curves)) return(spec)
  curves <- vctrs::vec_slice(curves, order(curves$length))
  keys <- intersect(names(grid), names(curves))
  groups <- vctrs::vec_group_loc(curves[keys])
  group <- vctrs::vec_match(grid[keys], groups$key)
  for (index in which(grid$fleet %in% curves$fleet)) {
    if (is.na(group[index])) {
      abort("{.arg length_selectivity} has no curve for
             {describe_keys(grid[index, keys, drop = FALSE])}.")
    }
    rows <- groups$loc[[group[index]]]
    spec[[index]] <- list(x = curves$length[rows], y = curves$selectivity[rows])
  }
  spec
}

movement_spec <- function(movement, levels) {
  moving <- movement$from != movement$to
  if (!any(moving)) return(list(from = integer(), to = integer(), rate = double()))
  movement <- vctrs::vec_slice(movement, moving)
  from <- match(movement$from, levels$area)
  to <- match(movement$to, levels$area)
  movement$pair <- paste(encodeString(movement$from, quote = "\""), "to",
                         encodeString(movement$to, quote = "\""))
  first <- which(!duplicated(movement$pair))
  first <- first[order(from[first], to[first])]
  grid <- c(levels[c("age", "sex")], list(pair = movement$pair[first]), levels["year"])
  rate <- movement$rate[locate_rows(movement, grid, "movement",
                                    "Add the missing rows, with rate 0 where fish do not move.")]

  cells <- key_grid(c(grid[1:2], list(from = movement$from[first]), grid[4]))
  group <- vctrs::vec_group_id(cells)
  leaving <- rowsum(rate, group)[group]
  over <- which(leaving > 1 + 1e-12)[1]
  if (!is.na(over)) {
    cells <- cells[intersect(c("from", "sex", "age", "year"), names(movement))]
    abort(c("{.arg movement} rates {describe_keys(cells[over, , drop = FALSE])} sum to
             {leaving[over]}, which is more than 1.",
            i = "Rates are the shares of an area's fish that leave it in a year."))
  }
  list(from = from[first], to = to[first], rate = rate, most_leaving = max(leaving))
}
