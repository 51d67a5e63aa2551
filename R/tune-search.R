# The search behind tune_policy(). `try_value(parameter)` gives one row of trials. Returns the
# `best` trial, and all `trials` in order of the parameter.
search_target <- function(try_value, interval, target, tolerance, measure) {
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
  root <- stats::uniroot(surplus, bracket, tol = precision)$root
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
