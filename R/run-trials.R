# Short runs of the engine, for figures that try a rule or a rate many times.

# A policy and a model made ready for the compiled loop.
trial_scenario <- function(model, policy, years) {
  without_notices(
    plan_scenarios(list(models = list(model), policies = list(policy), years = years))[[1]]
  )
}

# The year after a model's past, or else the first that all its inputs cover.
first_trial_year <- function(model) {
  if (!is.null(past_years(model))) return(max(past_years(model)) + 1L)
  starts <- c(model_spec(model)$first_years, model$recruitment$data$year[1])
  starts <- starts[is.finite(starts)]
  if (length(starts) > 0) as.integer(max(starts)) else 1L
}

# Runs one replicate, or one for each of an ensemble's `members`. Gives a function that takes what
# run_values() takes after its result, and gives the values by year and replicate.
run_trial <- function(scenario, members = NULL) {
  years <- length(scenario$model$calendar$periods)
  request <- list(seed = 1, max_f = 3, keep = "series", threads = 1, window = c(1L, years),
                  first_replicate = 1, replicates = max(1, length(members)), members = members)
  result <- c(scenario$description, run_block(list(scenario), request)[[1]])
  function(...) matrix(run_values(result, ...), years)
}
