# Growth, maturity, selectivity and retention as functions of age or length.

# Recycles arguments of length one to the common length, and calls the compiled builder.
build_schedule <- function(builder, arguments, ...) {
  sizes <- lengths(arguments)
  size <- if (any(sizes == 0)) 0 else max(sizes)
  wrong <- names(arguments)[!sizes %in% c(1, size)]
  if (length(wrong) > 0) abort("{.arg {wrong[1]}} must have length 1 or {size}.")
  do.call(builder, c(lapply(unname(arguments), rep_len, size), list(...)))
}

#' Growth and maturity schedules
#'
#' Vectorised builders for the columns of the `biology` table of [operating_model()]. Every
#' argument has length one or a common length, so parameters can differ by sex in one call.
#'
#' * `von_bertalanffy()`: `linf * (1 - exp(-k * (age - t0)))`, and zero before `t0`.
#' * `weight_at_length()`: `a * length^b`. `length_at_weight()` is its inverse.
#' * `maturity_logistic()`: `1 / (1 + exp(-k * (age - a50)))`.
#'
#' The defaults are those of Pacific halibut in Hare and Clark (2005): net lb from fork length in
#' cm, and the maturity of females in 2002-2003.
#'
#' @param age Ages in years.
#' @param linf,t0 Asymptotic length, and the age at length zero.
#' @param k The growth rate, or the slope of the maturity curve, per year.
#' @param length,weight Lengths and weights.
#' @param a,b Coefficient and exponent of the length-weight relation.
#' @param a50 The age at which half are mature.
#' @return A numeric vector.
#' @seealso [selectivity_ramp()] for selectivity and retention.
#' @examples
#' biology <- expand.grid(age = 1:30, sex = c("female", "male"))
#' female <- biology$sex == "female"
#' biology$length <- von_bertalanffy(biology$age, linf = ifelse(female, 151, 103), k = 0.08)
#' biology$weight <- weight_at_length(biology$length)
#' biology$maturity <- maturity_logistic(biology$age)
#' head(biology)
#' length_at_weight(20)
#' @export
von_bertalanffy <- function(age, linf, k, t0 = 0) {
  build_schedule(core_von_bertalanffy, list(
    age = check_numbers(age, min = 0, allow_empty = TRUE), linf = check_numbers(linf, above = 0),
    k = check_numbers(k, above = 0), t0 = check_numbers(t0)
  ))
}

#' @rdname von_bertalanffy
#' @export
weight_at_length <- function(length, a = 6.92e-6, b = 3.24) {
  build_schedule(core_weight_at_length, list(
    length = check_numbers(length, min = 0, allow_empty = TRUE),
    a = check_numbers(a, above = 0), b = check_numbers(b, above = 0)
  ))
}

#' @rdname von_bertalanffy
#' @export
length_at_weight <- function(weight, a = 6.92e-6, b = 3.24) {
  build_schedule(core_length_at_weight, list(
    weight = check_numbers(weight, min = 0, allow_empty = TRUE),
    a = check_numbers(a, above = 0), b = check_numbers(b, above = 0)
  ))
}

#' @rdname von_bertalanffy
#' @export
maturity_logistic <- function(age, a50 = 11.59, k = 0.563) {
  build_schedule(core_logistic, list(
    age = check_numbers(age, min = 0, allow_empty = TRUE), a50 = check_numbers(a50),
    k = check_numbers(k, above = 0)
  ))
}

#' Selectivity and retention at length
#'
#' Vectorised builders for the columns of the `fleets` table of [operating_model()].
#'
#' * `selectivity_ramp()`: 0 up to `from`, 1 from `to`, and a straight line between.
#' * `selectivity_logistic()`: 0.5 at `l50` and 0.95 at `l95`.
#' * `selectivity_knots()`: straight lines between knots, held level beyond the ends.
#' * `retention_at_length()`: the share of fish at or above a minimum size, when lengths at an age
#'   are lognormal around the mean `length`. The fish kept are the heavier ones, so their share by
#'   weight is larger than by number. Give the first as `retention_by_weight` and the second as
#'   `retention`, or give `fleets` a `size_limit` column and the model works out both.
#'
#' @param length Lengths; for `retention_at_length()`, the mean length at each age.
#' @param from,to The lengths where the ramp starts and ends. If equal, it is a knife edge.
#' @param l50,l95 The lengths at 50% and 95% selection.
#' @param knots,values The knots' lengths, in any order, and the selectivity at each.
#' @param size_limit The minimum legal length, in the unit of `length`. A fish at the limit is kept.
#' @param cv Coefficient of variation of length at age. With 0, an age is wholly kept or released.
#' @param by Whether the share is of numbers or of weight.
#' @param b Exponent of the length-weight relation.
#' @return A numeric vector.
#' @examples
#' length <- seq(60, 130, by = 10)
#' selectivity_ramp(length, from = 80, to = 120)
#' selectivity_logistic(length, l50 = 97, l95 = 118)
#' selectivity_knots(length, knots = c(30, 50, 60), values = c(0, 1, 0.6))
#' retention_at_length(length, size_limit = 81.3, cv = 0.1)
#' retention_at_length(length, size_limit = 81.3, cv = 0.1, by = "weight")
#' @export
selectivity_ramp <- function(length, from, to) {
  arguments <- list(length = check_numbers(length, min = 0, allow_empty = TRUE),
                    from = check_numbers(from), to = check_numbers(to))
  selectivity <- build_schedule(core_ramp, arguments)
  if (any(to < from)) abort("{.arg to} must be at least {.arg from}.")
  selectivity
}

#' @rdname selectivity_ramp
#' @export
selectivity_logistic <- function(length, l50, l95) {
  arguments <- list(length = check_numbers(length, min = 0, allow_empty = TRUE),
                    l50 = check_numbers(l50), l95 = check_numbers(l95))
  build_schedule(function(length, l50, l95) {
    if (any(l95 <= l50)) abort("{.arg l95} must be above {.arg l50}.")
    core_logistic(length, l50, log(19) / (l95 - l50))
  }, arguments)
}

#' @rdname selectivity_ramp
#' @export
selectivity_knots <- function(length, knots, values) {
  at <- check_numbers(length, min = 0, allow_empty = TRUE)
  knots <- check_numbers(knots)
  values <- check_numbers(values, min = 0)
  if (NROW(knots) != NROW(values)) abort("{.arg knots} and {.arg values} must be equally long.")
  if (anyDuplicated(knots)) abort("{.arg knots} repeats {knots[anyDuplicated(knots)]}.")
  core_knots(at, sort(knots), values[order(knots)])
}

#' @rdname selectivity_ramp
#' @export
retention_at_length <- function(length, size_limit, cv = 0, by = c("number", "weight"), b = 3.24) {
  build_schedule(core_retention, list(
    length = check_numbers(length, min = 0, allow_empty = TRUE),
    size_limit = check_numbers(size_limit, min = 0), cv = check_numbers(cv, min = 0, max = 10),
    b = check_numbers(b, above = 0)
  ), by_weight = check_choice(by, c("number", "weight")) == "weight")
}
