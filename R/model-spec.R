# From a model to the plain list that the core reads (src/r_model.cpp). Arrays run over age, sex,
# fleet, area and period, in that order. A period is a stretch of years with no change of input.

model_spec <- function(model) checked_model_spec(check_model(model))

# `fleets` puts the model's fleets in another order.
checked_model_spec <- function(model, fleets = unique(model$fleets$fleet)) {
  recall("specs", list(model, fleets), function(inputs) do.call(build_model_spec, inputs))
}

build_model_spec <- function(model, fleets) {
  levels <- model_levels(model)
  levels$fleet <- fleets
  by_year <- c(model[c("biology", "fleets", "movement")],
               list(share = if (is.data.frame(model$recruitment$share)) model$recruitment$share))
  starts <- sort(unique(unlist(lapply(by_year, `[[`, "year"), use.names = FALSE)))
  levels$year <- if (length(starts) > 0) starts else -Inf
  check_memory(prod(lengths(levels)) * 400, "Use fewer ages, fleets, areas or years of input.")

  recruitment <- recruitment_spec(model, levels)
  biology <- biology_spec(model, levels[c("age", "sex", "area", "year")], recruitment$lag)
  initial <- model$initial
  rows <- if (!is.null(initial)) locate_rows(initial, levels[c("age", "sex", "area")], "initial")
  spec <- list(
    ages = levels$age, sexes = levels$sex, fleets = levels$fleet, areas = levels$area,
    period_starts = levels$year, kernel = chosen_kernel(), biology = biology,
    gear = gear_spec(model$fleets, levels, biology$weight),
    curves = curve_spec(model$length_selectivity, levels),
    movement = movement_spec(model$movement, levels), recruitment = recruitment,
    growth = growth_spec(model$growth, levels, model$length_weight),
    initial = initial$numbers[rows], initial_unfished = initial[["unfished"]][rows],
    first_years = vapply(by_year, first_year, 0), largest_rate = largest_rate
  )
  spec <- c(spec, model[arguments_with("in_spec")])
  spec$unfished_period <- period_of(spec, model$unfished_year, "unfished_year") %||% 1L
  spec$benchmark_period <- period_of(spec, model$benchmark_year, "benchmark_year") %||%
    spec$unfished_period
  spec$relative_f <- relative_f_spec(model$relative_f, spec)
  check_recruits_unfished(spec)
  spec
}

period_of <- function(spec, year, name) {
  if (is.null(year)) return(NULL)
  check_years_covered(spec$first_years, year, paste0(
    "{.arg ", name, "} is {start}, but {.arg {input}} starts in year {first}."
  ))
  findInterval(year, spec$period_starts)
}

# Recruits that are spawned in the middle of their own year cannot have been fished since its start.
check_recruits_unfished <- function(spec) {
  if (spec$recruitment$lag > 0 || spec$spawning_time == 0) return(invisible())
  fleet <- call_core(core_fleet_taking_first_age(spec))
  if (fleet == 0) return(invisible())
  abort(c("Fleet {.val {spec$fleets[fleet]}} catches age {spec$ages[1]}, but with a {.arg lag} of 0
           and a {.arg spawning_time} of {spec$spawning_time} those fish are not yet spawned when
           the year starts.",
          i = "Set its selectivity at that age to 0, or {.arg spawning_time} to 0."))
}

chosen_kernel <- function() {
  check_choice(getOption("halibut.kernel", "auto"), c("auto", core_kernels()), "halibut.kernel")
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
