# Tuning a policy to a target.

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
#' @param tolerance The precision of the parameter, as a share of the width of `interval`. By
#'   default the search stops sooner where the measure has Monte Carlo error: once the measure is on
#'   the good side of the target and within a tenth of its standard error, or the parameter is known
#'   to a tenth of its own. For a measure without such error, the default is 1e-6.
#' @param quantile The probability of a quantile over replicates to tune in place of the mean, such
#'   as 0.5 for the median.
#' @inheritParams performance
#' @return A `halibut_tuning`: a list of the `parameter`, the tuned `policy`, the `value` of the
#'   measure with its Monte Carlo standard error `se`, the `target`, the `seed`, and a tibble of all
#'   `trials`, which `autoplot()` draws.
#' @examples
#' at_rate <- function(f) policy_fixed_f(data.frame(fleet = "directed", f = f))
#' tuned <- tune_policy(iphc_model(), at_rate, interval = c(0, 0.4), measure = "catch",
#'                      target = 25, nsim = 50, seed = 1, years = 20)
#' tuned
#' autoplot(tuned)
#' @export
tune_policy <- function(model, policy, interval, measure, target, nsim = 1000, seed = NULL,
                        years = 50, summary_years = NULL, threads = NULL, max_f = 3,
                        tolerance = NULL, directed = NULL, psc = NULL, quantile = NULL) {
  states <- check_states(model)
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
  if (!is.null(tolerance)) tolerance <- check_number(tolerance, min = 1e-12, max = 0.1)
  levels <- levels_for(measure$measure)
  quantile <- check_tuned_quantile(quantile, measure$measure)
  seed <- check_seed(seed)

  # The number of trials is not known beforehand, so the bar counts toward a usual one.
  start_job("Tuning", if (is.null(tolerance)) 14 else 9 + ceiling(-log2(tolerance)))
  try_value <- function(parameter) {
    run <- without_capped(simulate(
      states, nsim, seed, years, policy_at(policy, parameter), threads, "summary", max_f,
      summary_years, thresholds = levels$thresholds, spr_limit = levels$spr_limit
    ))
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
  structure(list(parameter = best$parameter, policy = policy_at(policy, best$parameter),
                 value = best$value, se = best$se, target = target, measure = measure,
                 name = names(formals(policy))[1], nsim = nsim, seed = seed,
                 trials = search$trials, units = model_units(states$models[[1]]),
                 quantile = quantile), class = "halibut_tuning")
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
      " trials of ", count_words(x$nsim, "replicate"), ", seed ",
      format(x$seed, scientific = FALSE), "\n", sep = "")
  invisible(x)
}

# The measure that tune_policy() aims at, and its value in one trial.

# The `thresholds` and `spr_limit` that a run needs in order to give `measure`.
levels_for <- function(measure) {
  levels <- list(thresholds = default_thresholds, spr_limit = default_spr_limit)
  level_of <- describe_measures(measure)$level_of
  if (is.na(level_of)) return(levels)
  level <- suppressWarnings(as.numeric(sub(".*_", "", measure))) / 100
  highest <- c(thresholds = 2, spr_limit = 1)[[level_of]]
  if (!isTRUE(level >= 1e-4 && level <= highest)) {
    abort("{.arg measure} is {.val {measure}}, but its name must end in a percentage from 0.01 to
           {100 * highest}.")
  }
  replace(levels, level_of, level)
}

check_tuned_quantile <- function(quantile, measure) {
  if (is.null(quantile)) return(NULL)
  if (!describe_measures(measure)$has_quantiles) {
    abort("{.val {measure}} is one risk for all replicates together: leave {.arg quantile} out.")
  }
  check_number(quantile, above = 0, below = 1)
}

# The value and its standard error. States share their random numbers, so for a mean they are
# averaged within each replicate. For a quantile, their mean error is an upper bound.
mean_over_states <- function(run, measure, directed, psc, quantile) {
  total <- 0
  for (result in run$results) {
    roles <- fleet_roles(run$policies, result, directed, psc)
    measures <- scenario_measures(run, result, roles)
    values <- measures$values(locate_measure(measures$keys, measure, "measure"))
    total <- total + if (is.null(quantile)) values else quantile_and_error(values, quantile)
  }
  mean <- total / length(run$results)
  if (is.null(quantile)) mean_and_error(mean) else mean
}

# The share of n values below a quantile has a standard error of sqrt(p (1 - p) / n). The slope of
# the quantiles, over two such errors on each side, turns that into the quantile's own.
quantile_and_error <- function(values, probability) {
  if (anyNA(values)) return(c(NA_real_, NA_real_))
  error <- sqrt(probability * (1 - probability) / length(values))
  ends <- pmin(pmax(probability + c(-2, 2) * error, 0), 1)
  found <- stats::quantile(values, c(probability, ends), names = FALSE)
  c(found[1], if (length(values) > 1) error * diff(found[-1]) / diff(ends) else NA)
}

# The search behind tune_policy(). `try_value(parameter)` gives one row of trials. Returns the
# `best` trial, and all `trials` in order of the parameter.
search_target <- function(try_value, interval, target, tolerance, measure) {
  heeds_error <- is.null(tolerance)
  tolerance <- tolerance %||% 1e-6
  good_side <- if (describe_measures(measure$measure)$better < 0) -1 else 1
  trials <- NULL
  # Positive where the target is met. Never zero, so that a level stretch is followed to its edge.
  surplus_of <- function(value) {
    ifelse(value == target, .Machine$double.xmin, good_side * (value - target))
  }
  surplus <- function(parameter) {
    if (!parameter %in% trials$parameter) {
      trials <<- vctrs::vec_rbind(trials, try_value(parameter))
      trials <<- trials[order(trials$parameter), ]
    }
    surplus_of(trials$value[match(parameter, trials$parameter)])
  }
  crossings <- function() which(diff(surplus_of(trials$value) > 0) != 0)
  precision <- max(tolerance * diff(interval), .Machine$double.xmin)

  for (parameter in seq(interval[1], interval[2], length.out = 9)) surplus(parameter)
  if (length(crossings()) == 0) {
    # A peak or a trough may pass the target between two trials.
    nearest <- which.min(abs(trials$value - target))
    side <- sign(surplus_of(trials$value[nearest]))
    around <- trials$parameter[pmin(pmax(nearest + c(-1, 1), 1), nrow(trials))]
    stats::optimize(function(parameter) side * surplus(parameter), around,
                    tol = max(precision, 1e-3 * diff(interval)))
  }
  crossed <- crossings()
  if (length(crossed) == 0) {
    return(list(best = touching_trial(trials, target, measure), trials = trials))
  }
  bracket <- trials$parameter[crossed[1] + 0:1]
  if (length(crossed) > 1) {
    warn(c("The target is crossed more than once; the lowest value was taken.",
           i = "Another lies between {format_number(trials$parameter[crossed[2]])} and
                {format_number(trials$parameter[crossed[2] + 1])}: narrow {.arg interval} for it."),
         class = "halibut_several_solutions")
  }
  slope <- abs(diff(trials$value[crossed[1] + 0:1]) / diff(bracket))
  # uniroot() stops at a zero.
  root <- stats::uniroot(function(parameter) {
    left <- surplus(parameter)
    ends <- trials[crossings()[1] + 0:1, ]
    is_done <- heeds_error && parameter %in% ends$parameter &&
      is_within_error(ends, surplus_of(ends$value), slope)
    if (is_done) 0 else left
  }, bracket, tol = precision)$root
  met <- trials[surplus_of(trials$value) > 0, ]
  best <- met[which.min(abs(met$parameter - root)), ]

  slack <- max(best$se, 100 * tolerance * diff(range(trials$value)), na.rm = TRUE)
  if (abs(best$value - target) > slack) {
    warn(c("{.field {measure$measure}} jumps past the target of {format_number(target)}; the nearest
            value that meets it is {format_number(best$value)}.",
           i = "More replicates make the steps of a risk smaller."), class = "halibut_inexact")
  }
  list(best = best, trials = trials)
}

# Whether the two trials on either side of the target leave only a tenth of a standard error to
# gain. A risk may step over that margin, so their distance counts too, at the measure's `slope`.
is_within_error <- function(ends, surpluses, slope) {
  miss <- max(surpluses)
  error <- ends$se[which.max(surpluses)]
  isTRUE(miss <= error && min(miss, slope * diff(ends$parameter)) <= error / 10)
}

# Without a crossing, only a trial that is on the target will do.
touching_trial <- function(trials, target, measure) {
  reach <- range(trials$value)
  touching <- which(abs(trials$value - target) <= 1e-8 * abs(target))
  if (length(touching) == 1) return(trials[touching, ])
  abort(c("No {if (length(touching) > 0) 'single ' else ''}value in {.arg interval} gives
           {.field {measure$measure}} its {.arg target} of {format_number(target)}.",
          i = "It runs from {format_number(reach[1])} to {format_number(reach[2])} for values
               between {format_number(range(trials$parameter))}.",
          i = "Widen {.arg interval}, change {.arg target}, or tune another parameter."),
        class = "halibut_unreachable", range = reach)
}

#' @rdname tune_policy
#' @param object The result of `tune_policy()`.
#' @param ... Unused.
#' @export
autoplot.halibut_tuning <- function(object, ...) {
  check_dots_empty(...)
  ggplot(object$trials, aes(.data$parameter, .data$value)) +
    geom_ribbon(aes(ymin = .data$value - error_bar(.data$se),
                    ymax = .data$value + error_bar(.data$se)),
                fill = plot_colours[["blue"]], alpha = 0.2) +
    reference_lines(data.frame(at = object$target, label = "Target")) +
    geom_line(colour = plot_colours[["blue"]]) +
    annotate("point", object$parameter, object$value, size = 3, colour = plot_colours[["red"]]) +
    scale_y_continuous(labels = measure_axis(object$measure$measure)) +
    labs(x = object$name, y = wrap_label(measure_titles(object$measure, object), 40),
         caption = "Point: the tuned value. Band: two standard errors.") +
    plot_theme()
}
