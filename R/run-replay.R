# A model's past as a run.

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
#' model <- iphc_model()
#' status_series(replay(model))
#'
#' # Projections go on from where the past ends.
#' simulate(model, nsim = 10, seed = 1, years = 5, policy = policy_iphc(adopted = TRUE))
#' @export
replay <- function(model) {
  model <- check_models(model)
  if (is.null(past_years(leading_model(model)))) {
    abort("{.arg model} has no past to replay: give it {.arg past_fishing}.")
  }
  if (is_ensemble(model)) replay_ensemble(model) else replay_run(model)
}

# `models` is a checked model, or an ensemble whose pasts have the same years. Each model's calendar
# holds its fishing.
replay_run <- function(models, nsim = count_members(models), keep = "ages") {
  model <- leading_model(models)
  years <- past_years(model)
  specs <- ensemble_spec(models, function(spec, model) {
    spec$calendar <- past_spec(spec, model)$calendar
    spec
  })
  spec <- specs$models[[1]]
  orders <- c(list(kind = "fixed"), spec$calendar[c("catch", "f")])
  run <- list(models = list(models), states = NULL, policies = list(past = past_policy(model)),
              years = years, nsim = nsim, keep = keep, max_f = past_max_f,
              summary_years = range(years), seed = 0)
  scenarios <- list(new_scenario(specs, orders))
  finish_run(run, scenarios, run_block(scenarios, replay_request(length(years), nsim, keep)))
}

replay_request <- function(years, replicates, keep = "ages") {
  list(seed = 0, max_f = past_max_f, keep = keep, threads = 1, window = c(1L, years),
       first_replicate = 1, replicates = replicates)
}

# The numbers of the `stock` and of its unfished `twin` at the start of a year of the past, or of
# the year after it, with a column for each member of `x`. That year's recruits must be given.
numbers_in_year <- function(x, year) {
  lapply(c(stock = FALSE, twin = TRUE), function(is_twin) {
    if (is_twin && is_ensemble(x)) x$histories["initial_scale"] <- list(x$histories$twin_scale)
    specs <- ensemble_spec(x, function(spec, model) {
      fishing <- model$past_fishing
      model$past_fishing <- if (!is_twin) fishing[fishing$year < year, ] else
        data.frame(year = c(min(fishing$year), year - 1), fleet = spec$fleets[1], f = 0)
      if (is_twin) spec["initial"] <- spec["initial_unfished"]
      spec_for_years(spec, model, year)
    })
    none <- double(length(specs$models[[1]]$areas) * length(specs$models[[1]]$fleets))
    scenario <- list(ensemble = specs, policy = list(kind = "fixed", catch = none * NA, f = none))
    run_block(list(scenario), replay_request(1L, count_members(x)))[[1]]$numbers
  })
}

# Draws share their model's past unless they have histories of their own.
replay_ensemble <- function(ensemble) {
  ensemble["weights"] <- list(NULL)
  if (!is.null(ensemble$histories)) return(replay_run(ensemble))
  ensemble["draws"] <- list(NULL)
  runs <- lapply(ensemble$models, replay_run)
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

past_policy <- function(model) {
  fishing <- model$past_fishing
  if (is.null(fishing[["catch"]])) return(policy_fixed_f(fishing))
  if (is.null(fishing[["f"]])) return(policy_fixed_catch(fishing))
  policy_fixed_f(lived_past(model)[c("year", "area", "fleet", "f")])
}
