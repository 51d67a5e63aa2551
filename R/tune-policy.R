#' Tune a policy to a risk or a catch
#'
#' Finds the value of one parameter at which a measure of [performance()] equals a target. Every
#' trial uses the same random numbers, so the search sees no noise.
#'
#' The search tries nine values across `interval`, and then narrows in between the two on either
#' side of the target. If several values meet the target, as on both sides of the peak of a catch,
#' it takes the lowest and warns. If none does, it raises an error of class `halibut_unreachable`
#' that gives the range it found.
#'
#' A risk moves in steps, so it may not meet its target exactly. The answer then errs on the good
#' side: a risk is at most the target, and a catch or biomass is at least the target. A miss larger
#' than the standard error raises a warning. The answer fits these replicates, so with another
#' `seed` it will miss the target by about `se`.
#'
#' @param model A model from [operating_model()]. With [states_of_nature()], the measure is the mean
#'   over states, each with the same weight.
#' @param policy A function of one number that returns a policy.
#' @param interval The lowest and highest values of that number.
#' @param measure A measure of [performance()] other than `yield_gain`. Its name sets any threshold,
#'   as in `"below_25"`, `"years_to_rebuild_40"` or `"spr_below_30"`. For one area or fleet, write
#'   `c("catch", area = "bsai", fleet = "directed")`.
#' @param target The value that it should have.
#' @param nsim,seed,years,summary_years,threads,max_f See [simulate()][simulate.halibut_model].
#' @param tolerance The precision of the parameter, as a share of the width of `interval`.
#' @param quantile The probability of a quantile over replicates to tune in place of the mean, such
#'   as 0.5 for the median.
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
                        tolerance = 1e-6, directed = NULL, psc = NULL, quantile = NULL) {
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
  levels <- levels_for(measure$measure)
  quantile <- check_tuned_quantile(quantile, measure$measure)
  seed <- check_seed(seed)

  try_value <- function(parameter) {
    run <- withCallingHandlers(
      simulate(model, nsim, seed, years, policy_at(policy, parameter), threads, keep = "summary",
               max_f = max_f, summary_years = summary_years, thresholds = levels$thresholds,
               spr_limit = levels$spr_limit),
      halibut_capped = function(warning) invokeRestart("muffleWarning")
    )
    score <- mean_over_states(run, measure, directed, psc, quantile)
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
                 trials = search$trials, units = model_units(source), quantile = quantile),
            class = "halibut_tuning")
}

policy_at <- function(policy, parameter) {
  made <- withCallingHandlers(policy(parameter), error = function(error) {
    abort("{.arg policy} failed at {format_number(parameter)}: mend it, or narrow {.arg interval}.",
          parent = error)
  })
  check_policy(made, sprintf("policy(%s)", format_number(parameter)))
}

#' @export
print.halibut_tuning <- function(x, ...) {
  show <- function(value, digits = 4) {
    if (is_share(x$measure$measure)) paste0(format_number(100 * value, digits), "%") else
      format_number(value, digits)
  }
  statistic <- if (!is.null(x[["quantile"]])) paste0(", quantile ", format_number(x$quantile))
  cat("<halibut_tuning> ", x$name, " = ", format_number(x$parameter, 5), "\n  ",
      measure_titles(x$measure, x), statistic, ": ", show(x$value), "\n  Target ", show(x$target),
      if (!is.na(x$se)) c(", standard error ", show(x$se, 2)), "\n  ", nrow(x$trials),
      " trials of ", format_number(x$nsim, 10), if (x$nsim == 1) " replicate" else " replicates",
      ", seed ", format(x$seed, scientific = FALSE), "\n", sep = "")
  invisible(x)
}
