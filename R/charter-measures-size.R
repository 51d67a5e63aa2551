# The charter measures on the size of fish. Besides the fields in R/charter-measures.R, a record may
# say that it `needs_lengths`, and give the core `settings(measure)` that are the same in all
# options. The measure is NULL there if it is not in force.

#' Size limits for the charter fishery
#'
#' Measures for [project_charter()] that change the mean weight of the harvest and leave the number
#' of fish alone. A vector of limits gives an option for each, and two vectors give the whole grid.
#' A fish exactly on a limit is legal. Equations are numbered as in Meyer (2012).
#'
#' * `status_quo()` changes nothing: it keeps the rules under which `lengths` were sampled.
#' * `max_size()` is the hybrid method (equation 3). Each fish over the limit is replaced by one at
#'   the limit, which tends to overstate yield.
#' * `second_fish_max_size()` limits one fish of a two-fish bag (equation 4). It needs the column
#'   `second_fish` in the harvest.
#' * `reverse_slot()` keeps fish up to `lower_in` and from `upper_in` (equation 5). Fish between are
#'   replaced by legal ones in their sampled proportions. `upper_in = Inf` gives a maximum size
#'   whose oversize fish are replaced in that way. Where the lower limit in a grid reaches the upper
#'   one, every fish is legal.
#' * `min_size()` replaces short fish in the same way.
#'
#' @param max_in,min_in,lower_in,upper_in Limits in inches.
#' @param method `"limit"` puts every second fish at the limit, so a high limit can project more
#'   than no limit; a message says when it does. `"hybrid"` puts there only those that were over
#'   it.
#' @param highgrading Multiplies the upper tail's share of the projected harvest, up to all of it:
#'   1.1 makes that share 10% larger. It does not change the forced releases.
#' @return A `halibut_measure`.
#' @seealso [no_crew_harvest()] for measures that change the number of fish.
#' @references Meyer, S. (2012). Review of preferred methods to project charter yields under
#'   alternative management measures. Alaska Department of Fish and Game.
#' @examples
#' reverse_slot(35:45, seq(50, 76, by = 2))
#' project_charter(meyer_lengths(), meyer_harvest(), max_size(c(37, 47)))
#' @export
max_size <- function(max_in) {
  new_measure("max_size", max_in = check_limits(max_in, "max_in"))
}

max_size_kind <- list(
  maker = max_size, needs_lengths = TRUE,
  limits = list(max_in = list(title = "Maximum size (in)", looser = 1, none = Inf)),
  labels = function(values) paste0("max ", values$max_in, " in")
)

#' @rdname max_size
#' @export
second_fish_max_size <- function(max_in, method = c("limit", "hybrid")) {
  new_measure("second_fish_max_size", max_in = check_limits(max_in, "max_in"),
              method = check_choice(method, c("limit", "hybrid")))
}

second_fish_max_size_kind <- list(
  maker = second_fish_max_size,
  limits = list(second_max_in = list(title = "Second fish's maximum (in)", looser = 1, none = Inf)),
  values = function(measure) list(second_max_in = measure$max_in),
  labels = function(values) paste0("second fish max ", values$second_max_in, " in"),
  settings = function(measure) list(second_hybrid = identical(measure$method, "hybrid"))
)

#' @rdname max_size
#' @export
reverse_slot <- function(lower_in, upper_in, highgrading = 1) {
  lower_in <- check_limits(lower_in, "lower_in")
  upper_in <- check_limits(upper_in, "upper_in", infinite = TRUE)
  if (min(lower_in) >= max(upper_in)) {
    abort("{.arg lower_in} must be below {.arg upper_in}, but {min(lower_in)} is not below
           {max(upper_in)}.")
  }
  new_measure("reverse_slot", lower_in = lower_in, upper_in = upper_in,
              highgrading = check_number(highgrading, above = 0))
}

reverse_slot_kind <- list(
  maker = reverse_slot, needs_lengths = TRUE,
  limits = list(lower_in = list(title = "Lower limit (in)", looser = 1, none = Inf),
                upper_in = list(title = "Upper limit (in)", looser = -1, none = Inf)),
  labels = function(values) {
    above <- ifelse(is.finite(values$upper_in), paste0("O", values$upper_in), "")
    as.vector(outer(paste0("U", values$lower_in), above, paste0))
  },
  settings = function(measure) list(highgrading = measure$highgrading %||% 1)
)

#' @rdname max_size
#' @export
min_size <- function(min_in) {
  new_measure("min_size", min_in = check_limits(min_in, "min_in"))
}

min_size_kind <- list(
  maker = min_size, needs_lengths = TRUE,
  limits = list(min_in = list(title = "Minimum size (in)", looser = -1, none = 0)),
  labels = function(values) paste0("min ", values$min_in, " in")
)

#' @rdname max_size
#' @export
status_quo <- function() new_measure("status_quo")

status_quo_kind <- list(maker = status_quo)

check_limits <- function(x, name, infinite = FALSE) {
  limits <- unique(unname(check_numbers(x, name, above = 0, infinite = infinite)))
  absurd <- limits[is.finite(limits) & limits > 1000]
  if (length(absurd) > 0) abort("{.arg {name}} is in inches, but it has {absurd[1]}.")
  limits
}

# Every size limit of every option, as the core takes them.
size_limits <- function(measures, options) {
  limits <- as.list(limit_field("none"))
  settings <- charter_field("settings")
  for (kind in names(settings)) limits <- c(limits, settings[[kind]](measures[[kind]]))
  given <- intersect(names(limits), names(options))
  limits[given] <- as.list(options)[given]
  limits <- lapply(limits, function(limit) rep_len(as.double(limit), nrow(options)))
  no_slot <- limits$lower_in >= limits$upper_in
  limits$lower_in[no_slot] <- limits$upper_in[no_slot] <- Inf
  clash <- which(limits$min_in > pmin(limits$max_in, limits$lower_in, limits$second_max_in))
  if (length(clash) > 0) {
    abort("{.arg min_in} is above a maximum in the option {.val {options$option[clash[1]]}}.")
  }
  limits
}
