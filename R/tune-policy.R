#' Tune a policy to a risk or a catch
#'
#' Finds the value of one parameter at which a measure of [performance()] equals a target. Every
#' trial uses the same random numbers, so the search sees no noise.
#'
#' Nine values across `interval` are tried first, and the target is then closed in on between two of
#' them. If it is crossed more than once, as a catch is on either side of its peak, the lowest value
#' is taken, with a warning. If no value reaches it, the error, of class `halibut_unreachable`,
#' states the range that was found.
#'
#' A risk moves in steps, so the answer is the one on the good side: the risk is at most the target,
#' and a catch or biomass at least the target. A step wider than the standard error raises a
#' warning. The answer fits these replicates; another `seed` will miss the target by about `se`.
#'
#' @param model A model from [operating_model()]. With [states_of_nature()], the measure is the mean
#'   over states, each with the same weight.
#' @param policy A function of one number that returns a policy.
#' @param interval The lowest and highest values of that number.
#' @param measure A measure of [performance()] other than `yield_gain`, such as `"below_30"`. For
#'   one area or fleet, write `c("catch", area = "bsai", fleet = "directed")`.
#' @param target The value that it should have.
#' @param nsim,seed,years,summary_years,threads,max_f See [simulate()][simulate.halibut_model].
#' @param tolerance The precision of the parameter, as a share of the width of `interval`.
#' @inheritParams performance
#' @return A `halibut_tuning`: a list of the `parameter`, the tuned `policy`, the `value` of the
#'   measure with its Monte Carlo standard error `se`, the `target`, the `seed`, and a tibble of all
#'   `trials`, which `autoplot()` draws.
#' @examples
#' tuned <- tune_policy(halibut_model(), function(rate) policy_abm(tcey_harvest_rate(rate)),
#'                      interval = c(0.1, 0.3), measure = "below_30", target = 0.1,
#'                      nsim = 50, seed = 1, years = 30, tolerance = 1e-3)
#' tuned
#' autoplot(tuned)
#' @export
tune_policy <- function(model, policy, interval, measure, target, nsim = 1000, seed = NULL,
                        years = 50, summary_years = NULL, threads = NULL, max_f = 3,
                        tolerance = 1e-6, directed = NULL, psc = NULL) {
  model <- check_runnable(model)
  check_given(policy, "policy")
  if (!rlang::is_closure(policy) || length(formals(policy)) == 0) {
    abort(c("{.arg policy} must be a function of one number, not {describe(policy)}.",
            i = "For example {.code function(rate) policy_abm(tcey_harvest_rate(rate))}."))
  }
  interval <- unname(check_numbers(interval, min = -1e100, max = 1e100))
  if (length(interval) != 2 || interval[1] >= interval[2]) {
    abort("{.arg interval} must be two numbers, the lower first.")
  }
  measure <- check_measure(measure)
  target <- check_number(target)
  tolerance <- check_number(tolerance, min = 1e-12, max = 0.1)
  seed <- check_seed(seed)

  try_value <- function(parameter) {
    run <- withCallingHandlers(
      simulate(model, nsim, seed, years, policy_at(policy, parameter), threads, keep = "summary",
               max_f = max_f, summary_years = summary_years),
      halibut_capped = function(warning) invokeRestart("muffleWarning")
    )
    score <- mean_over_states(run, measure, directed, psc)
    if (!is.finite(score[1])) {
      abort("{.arg measure} is undefined when the parameter is {format_number(parameter)}: choose
             another, or narrow {.arg interval}.")
    }
    tibble::tibble(parameter, value = score[1], se = score[2], capped = !is.null(capped_years(run)))
  }
  search <- each_message_once(search_target(try_value, interval, target, tolerance, measure))
  best <- search$best
  if (best$capped) {
    warn("At the tuned value some limits or rates could not be met; see {.arg max_f}.",
         class = "halibut_capped")
  }
  source <- if (inherits(model, "halibut_states")) model$models[[1]] else model
  structure(list(parameter = best$parameter, policy = policy_at(policy, best$parameter),
                 value = best$value, se = best$se, target = target, measure = measure,
                 name = names(formals(policy))[1], nsim = nsim, seed = seed,
                 trials = search$trials, units = model_units(source)), class = "halibut_tuning")
}

policy_at <- function(policy, parameter) {
  made <- withCallingHandlers(policy(parameter), error = function(error) {
    abort("{.arg policy} failed at {format_number(parameter)}: mend it, or narrow {.arg interval}.",
          parent = error)
  })
  check_policy(made, sprintf("policy(%s)", format_number(parameter)))
}

# States share their random numbers, so they are averaged within each replicate.
mean_over_states <- function(run, measure, directed, psc) {
  total <- 0
  for (result in run$results) {
    roles <- fleet_roles(run$policies, result, directed, psc)
    measures <- scenario_measures(run, result, roles)
    total <- total + measures$values(locate_measure(measures$keys, measure, "measure"))
  }
  mean_and_error(total / length(run$results))
}

#' @export
print.halibut_tuning <- function(x, ...) {
  cat("<halibut_tuning> ", x$name, " = ", format_number(x$parameter, 5), "\n  ",
      measure_titles(x$measure, x, x$measure$measure), " is ", format_number(x$value),
      if (!is.na(x$se)) c(" (se ", format_number(x$se, 2), ")"), " against a target of ",
      format_number(x$target), "\n  ", nrow(x$trials), " trials with nsim ",
      format_number(x$nsim, 10), " and seed ", format(x$seed, scientific = FALSE), "\n", sep = "")
  invisible(x)
}
