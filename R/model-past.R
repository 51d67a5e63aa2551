#' Replay a model's past
#'
#' Runs the years of a model's `past_fishing`, from its `initial` numbers and with its
#' `past_recruits`. Nothing is random. Use it to check a model against the assessment that it came
#' from, or to see the stock from which projections start.
#'
#' @param model A model with a past, from [operating_model()], or an ensemble of such models from
#'   [model_ensemble()].
#' @return A `halibut_run` of one replicate, whose policy is named `past`, for [stock_series()],
#'   [numbers_at_age()] and the like. An ensemble gives one replicate for each different past.
#' @examples
#' model <- update(halibut_model(),
#'                 past_fishing = data.frame(year = 2011:2020, fleet = "directed", f = 1:10 / 30))
#' status_series(replay(model))
#'
#' # Projections go on from where the past ends.
#' simulate(model, nsim = 10, seed = 1, years = 5, policy = policy_abm())
#' @export
replay <- function(model) {
  model <- check_models(model)
  past <- past_years(leading_model(model))
  if (is.null(past)) {
    abort("{.arg model} has no past to replay: give it {.arg past_fishing}.")
  }
  if (inherits(model, "halibut_ensemble")) return(replay_ensemble(model))
  replay_run(model, model)
}

# `models` is `model` itself, or an ensemble whose members all fish as it does.
replay_run <- function(models, model) {
  years <- past_years(model)
  specs <- ensemble_spec(models, function(spec, model) {
    spec$calendar <- past_spec(spec, model)$calendar
    spec
  })
  spec <- specs$models[[1]]
  orders <- c(list(kind = "fixed"), past_spec(spec, model)[c("catch", "f")])
  run <- list(models = list(models), states = NULL, policies = list(past = past_policy(model)),
              years = years, nsim = count_members(models), keep = "ages", max_f = past_max_f,
              summary_years = range(years), seed = 0)
  request <- list(seed = 0, max_f = past_max_f, keep = "ages", threads = 1,
                  window = c(1L, length(years)), first_replicate = 1, replicates = run$nsim)
  scenarios <- list(new_scenario(specs, orders))
  finish_run(run, scenarios, run_block(scenarios, request))
}

# Draws share their model's past unless they have histories of their own.
replay_ensemble <- function(ensemble) {
  ensemble["weights"] <- list(NULL)
  if (!is.null(ensemble$histories)) return(replay_run(ensemble, ensemble$models[[1]]))
  ensemble["draws"] <- list(NULL)
  runs <- lapply(ensemble$models, function(model) replay_run(model, model))
  run <- runs[[1]]
  layout <- function(run) list(run$years, run$results[[1]][c("fields", "fleets")])
  alike <- vapply(runs, function(other) identical(layout(other), layout(run)), TRUE)
  if (!all(alike)) {
    abort(c("The past of member {.val {model_names(ensemble$models)[!alike][1]}} differs from the
             first member's in its years, its order of fleets or its spawning time.",
            i = "Replay the members one at a time, with {.code lapply(model$models, replay)}."))
  }
  parts <- c("series", "numbers", "capped")
  run$results[[1]][parts] <- bind_blocks(lapply(runs, function(run) run$results[[1]][parts]))
  run$models <- list(ensemble)
  run$nsim <- length(runs)
  run
}

past_max_f <- 20  # as in src/simulation/past.h

past_years <- function(model) {
  years <- model[["past_fishing"]]$year
  if (!is.null(years)) seq.int(as.integer(min(years)), as.integer(max(years)))
}

check_past_fishing <- function(fishing, levels) {
  if (is.null(fishing)) return(NULL)
  name <- "past_fishing"
  keys <- c("year", "area", "fleet")
  fishing <- keyed_table(fishing, name, c("year", "fleet"), keys, c("f", "catch"), levels)
  check_unique(fishing, keys, name)
  if (diff(range(fishing$year)) >= most_years) abort("{.arg {name}} spans too many years.")
  check_one_value(fishing, name, c(f = largest_rate, catch = largest_amount))
}

check_past_recruits <- function(recruits, fishing) {
  if (is.null(recruits)) return(NULL)
  name <- "past_recruits"
  if (is.null(fishing)) {
    abort("{.arg {name}} needs {.arg past_fishing}, whose years are those of the past.")
  }
  recruits <- keyed_table(recruits, name, "year", "year", c("recruits", "multiplier"))
  check_unique(recruits, "year", name)
  first <- min(fishing$year)
  if (min(recruits$year) < first) {
    abort(c("{.arg {name}} starts in {min(recruits$year)}, before the past does, in {first}.",
            i = "Drop the earlier rows, or give {.arg past_fishing} for those years."))
  }
  absent <- setdiff(seq(first, max(fishing$year))[-1], recruits$year)
  if (length(absent) > 0) {
    abort("{.arg {name}} has no row for year {absent[1]}: it needs every past year after the first.")
  }
  check_one_value(recruits, name, c(recruits = largest_amount, multiplier = 1e6))
}

# Each row must have a value in one of the two columns that `highest` names.
check_one_value <- function(data, name, highest) {
  columns <- intersect(names(highest), names(data))
  if (length(columns) == 0) abort("{.arg {name}} needs a column {.or {.field {names(highest)}}}.")
  for (column in columns) {
    data[[column]] <- check_column(data, column, name, min = 0, max = highest[[column]],
                                   allow_na = length(columns) > 1)
  }
  row <- which(rowSums(!is.na(data[columns])) != 1)[1]
  if (!is.na(row)) {
    abort("Row {row} of {.arg {name}} needs a value in one of {.or {.field {columns}}}, and NA in
           the other.")
  }
  data
}

# For each fleet, area and past year, the row of `past_fishing` in force; NA if none is yet.
past_rows <- function(spec, model) {
  fishing <- model$past_fishing
  fishing$row <- seq_len(nrow(fishing))
  as.vector(fixed_values(fishing, "row", spec, past_years(model), "past_fishing"))
}

past_spec <- function(spec, model) {
  years <- past_years(model)
  if (is.null(years)) return(NULL)
  rows <- past_rows(spec, model)
  list(calendar = calendar_spec(spec, model, years, is_first = TRUE, is_past = TRUE),
       catch = values_at(model$past_fishing, "catch", rows, NA_real_),
       f = values_at(model$past_fishing, "f", rows, NA_real_))
}

# The rates and dead catches of the past, as the engine found them.
lived_past <- function(model, spec = model_spec(model)) {
  spec$past <- past_spec(spec, model)
  spec$calendar <- spec$past$calendar
  keys <- key_grid(list(fleet = spec$fleets, area = spec$areas, year = past_years(model)))
  vctrs::vec_cbind(rev(keys), vctrs::new_data_frame(call_core(core_past_fishing(spec))))
}

past_policy <- function(model) {
  fishing <- model$past_fishing
  if (is.null(fishing[["catch"]])) return(policy_fixed_f(fishing))
  if (is.null(fishing[["f"]])) return(policy_fixed_catch(fishing))
  policy_fixed_f(lived_past(model)[c("year", "area", "fleet", "f")])
}

# Tells the user, once, what the past does that its tables do not show.
review_past <- function(model, spec) {
  fishing <- model$past_fishing
  if (is.null(fishing)) return(invisible())
  note_repeated_amount(fishing, "catch", "past_fishing", list(area = spec$areas))
  lived <- lived_past(model, spec)
  rows <- past_rows(spec, model)
  catch <- values_at(fishing, "catch", rows, NA_real_)
  keys <- lived[c("fleet", "area", "year")]
  carried <- which(fishing$year[rows] < lived$year & catch > 0)[1]
  if (!is.na(carried)) {
    inform(c("{.arg past_fishing} has no row for {describe_keys(keys[carried, ])}, so the catch of
              {format_number(catch[carried])} in {fishing$year[rows[carried]]} holds.",
             i = "Give a catch of 0 for a year in which a fleet did not fish."))
  }
  short <- which(lived$catch < catch * (1 - 1e-8) |
                   lived$f < values_at(fishing, "f", rows, NA_real_) * (1 - 1e-8))[1]
  if (!is.na(short)) {
    warn(c("The past fishing of {describe_keys(keys[short, ])} cannot be taken: the stock yields
            only {format_number(lived$catch[short])}.",
           i = "Check the units of {.arg past_fishing}, {.arg initial} and the weights."),
         class = "halibut_capped")
  }
}
