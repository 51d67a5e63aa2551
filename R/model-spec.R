# From a model to the plain list that the core reads (src/r_model.cpp). Arrays run over age, sex,
# fleet, area and period, in that order. A period is a stretch of years with no change of input.

model_format <- 1L

check_model <- function(model, name = "model") {
  check_class(model, "halibut_model", "operating_model", name)
  check_format(model, model_format, "model")
  check_model_inputs(model)
}

model_levels <- function(model) {
  list(age = sort(unique(model$biology$age)), sex = sexes, fleet = unique(model$fleets$fleet),
       area = names(model$recruitment$share))
}

is_bycatch_name <- function(fleets) grepl("^(psc|bycatch)", fleets, ignore.case = TRUE)

# The fleet that is meant where none is named. It goes by name, so that row order cannot change it.
main_fleet <- function(fleets) {
  aside <- is_bycatch_name(fleets)
  candidates <- sort(fleets[!aside | all(aside)], method = "radix")
  named <- stats::na.omit(match(c("directed", "commercial"), tolower(candidates)))
  if (length(named) > 0) return(candidates[named[1]])
  if (length(candidates) > 1) {
    inform(c("Taking {.val {candidates[1]}}, the first by name, as the model's main fleet.",
             i = "Choose with {.arg directed}, {.arg shares} or {.arg exploitable}."),
           .frequency = "regularly", .frequency_id = toString(c("halibut", candidates)))
  }
  candidates[1]
}

# A model holds only its inputs, and they are checked at every use. So an edit in place takes
# effect or is refused, and is never ignored.
model_spec <- function(model) {
  model <- check_model(model)
  levels <- model_levels(model)
  starts <- sort(unique(c(model$biology$year, model$fleets$year, model$movement$year)))
  levels$year <- if (length(starts) > 0) starts else -Inf
  check_memory(prod(lengths(levels)) * 400, "Use fewer ages, fleets, areas or years of input.")

  biology <- biology_spec(model, levels[c("age", "sex", "area", "year")])
  initial <- model$initial
  list(
    ages = levels$age, fleets = levels$fleet, areas = levels$area, period_starts = levels$year,
    timing = model$timing, plus_group = model$plus_group, kernel = chosen_kernel(),
    biology = biology, gear = gear_spec(model$fleets, levels, biology$weight),
    curves = curve_spec(model$length_selectivity, levels),
    movement = movement_spec(model$movement, levels),
    recruitment = recruitment_spec(model$recruitment),
    growth = growth_spec(model$growth, levels, model$length_weight),
    initial = if (!is.null(initial)) {
      initial$numbers[locate_rows(initial, levels[c("age", "sex", "area")], "initial")]
    },
    first_years = vapply(model[c("biology", "fleets", "movement")], first_year, 0)
  )
}

chosen_kernel <- function() {
  check_choice(getOption("halibut.kernel", "auto"), c("auto", core_kernels()), "halibut.kernel")
}

# A column's values at `rows`, with `default` where it is absent or NA.
values_at <- function(data, column, rows, default) {
  default <- rep_len(default, length(rows))
  if (is.null(data[[column]])) return(default)
  values <- data[[column]][rows]
  values[is.na(values)] <- default[is.na(values)]
  values
}

biology_spec <- function(model, levels) {
  biology <- model$biology
  rows <- locate_rows(biology, levels, "biology")
  immortal <- which(biology$age == max(biology$age) & biology$natural_mortality < 1e-6)
  if (model$plus_group && length(immortal) > 0) {
    abort(c("{.arg biology$natural_mortality} is (nearly) 0 in the plus group, row {immortal[1]},
             so the unfished stock has no equilibrium.",
            i = "Raise it, or set {.code plus_group = FALSE}."))
  }
  columns <- c("length", "weight", "maturity", "natural_mortality")
  stats::setNames(lapply(columns, values_at, data = biology, rows = rows, default = 0), columns)
}

gear_spec <- function(fleets, levels, stock_weight) {
  rows <- locate_rows(fleets, levels, "fleets",
                      "Add the missing rows; selectivity is 0 where a fleet catches nothing.")
  by_area <- matrix(stock_weight, nrow = 2 * length(levels$age))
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
  list(from = from[first], to = to[first], rate = rate)
}

# Adds what depends on the years of a run.
spec_for_years <- function(spec, model, years) {
  check_years_covered(spec$first_years, years[1])
  spec$period_of_year <- findInterval(years, spec$period_starts) - 1L
  known <- model$recruitment$data
  if (!is.null(known)) {
    # Given initial numbers already hold the first year's recruits.
    check_years_covered(c(known_recruits = min(known$year)), years[1] + !is.null(spec$initial))
    spec$recruitment$known <- known$recruits[match(year_in_force(years, known$year), known$year)]
  }
  outdated <- spec$period_of_year[1] > 0 || any(known$year[-1] <= years[1])
  if (outdated && is.null(spec$initial)) {
    warn(c("The run starts in {years[1]}, from the unfished state under the inputs of
            {min(spec$period_starts[is.finite(spec$period_starts)], known$year)}.",
           i = "Give the model {.arg initial} numbers, or drop the years before the run."))
  }
  spec
}
