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

#' @rdname max_size
#' @export
second_fish_max_size <- function(max_in, method = c("limit", "hybrid")) {
  new_measure("second_fish_max_size", max_in = check_limits(max_in, "max_in"),
              method = check_choice(method, c("limit", "hybrid")))
}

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

#' @rdname max_size
#' @export
min_size <- function(min_in) {
  new_measure("min_size", min_in = check_limits(min_in, "min_in"))
}

#' @rdname max_size
#' @export
status_quo <- function() new_measure("status_quo")

check_limits <- function(x, name, infinite = FALSE) {
  limits <- unique(unname(check_numbers(x, name, above = 0, infinite = infinite)))
  absurd <- limits[is.finite(limits) & limits > 1000]
  if (length(absurd) > 0) abort("{.arg {name}} is in inches, but it has {absurd[1]}.")
  limits
}

new_measure <- function(.kind, ...) {
  structure(list(kind = .kind, ...), class = c("halibut_measure", "halibut_part"))
}

measure_makers <- function() {
  list(status_quo = status_quo, max_size = max_size, min_size = min_size,
       reverse_slot = reverse_slot, second_fish_max_size = second_fish_max_size,
       no_crew_harvest = no_crew_harvest, one_fish_bag = one_fish_bag,
       one_trip_per_day = one_trip_per_day, closed_days = closed_days, annual_limit = annual_limit)
}

# A list of measures, named by kind.
check_measures <- function(measure, name = "measure") {
  measures <- if (inherits(measure, "halibut_measure")) list(measure) else measure
  if (!is.list(measures) || length(measures) == 0 ||
        !all(vapply(measures, inherits, NA, "halibut_measure"))) {
    abort("{.arg {name}} must be a measure, such as {.code max_size(37)}, or a list of them, not
           {describe(measure)}.")
  }
  measures <- lapply(measures, remake_kind, measure_makers())
  kinds <- vapply(measures, `[[`, "", "kind", USE.NAMES = FALSE)
  if (anyDuplicated(kinds)) {
    abort(c("{.arg {name}} has {.fn {kinds[anyDuplicated(kinds)]}} twice, but the measures of a list
             apply together.", i = "To compare limits, give them as a vector to one measure."))
  }
  if (all(c("max_size", "reverse_slot") %in% kinds)) {
    abort(c("{.arg {name}} has {.fn max_size} and {.fn reverse_slot}, which cannot apply together.",
            i = "Project each, and join the results with {.fn vctrs::vec_rbind}."))
  }
  stats::setNames(measures, kinds)[kinds != "status_quo" | length(kinds) == 1]
}

# A measure's own options, with a label for each.
measure_options <- function(measure) {
  options <- function(label, ...) vctrs::new_data_frame(list(label = label, ...))
  switch(measure$kind,
    max_size = options(paste0("max ", measure$max_in, " in"), max_in = measure$max_in),
    min_size = options(paste0("min ", measure$min_in, " in"), min_in = measure$min_in),
    second_fish_max_size = options(paste0("second fish max ", measure$max_in, " in"),
                                   second_max_in = measure$max_in),
    reverse_slot = {
      lower <- rep(measure$lower_in, times = length(measure$upper_in))
      upper <- rep(measure$upper_in, each = length(measure$lower_in))
      above <- ifelse(is.finite(measure$upper_in), paste0("O", measure$upper_in), "")
      options(as.vector(outer(paste0("U", measure$lower_in), above, paste0)), lower_in = lower,
              upper_in = upper)
    },
    annual_limit = {
      fish <- measure$max_fish
      options(ifelse(fish < Inf, paste(fish, "fish a year"), "no annual limit"), max_fish = fish)
    },
    closed_days = {
      days <- names(closures(measure))
      options(ifelse(days == "none", "no closure", paste("closed", days)), closed_days = days)
    },
    options(gsub("_", " ", measure$kind))
  )
}

count_options <- function(measure) {
  if (measure$kind == "closed_days") return(length(closures(measure)))
  prod(lengths(unclass(measure)[intersect(varied_limits, names(measure))]))
}

varied_limits <- c("max_in", "min_in", "lower_in", "upper_in", "max_fish")

# Every combination of the measures' options: `table` has their labels and limits, and `chosen` each
# measure's option in each row.
combine_measures <- function(measures) {
  own <- lapply(measures, measure_options)
  sizes <- vapply(own, nrow, 0L)
  chosen <- Map(function(size, run) rep_len(rep(seq_len(size), each = run), prod(sizes)),
                sizes, cumprod(sizes) / sizes)
  parts <- unname(Map(vctrs::vec_slice, own, chosen))
  labels <- do.call(paste, c(lapply(parts, `[[`, "label"), sep = ", "))
  limits <- do.call(c, lapply(parts, function(part) as.list(part)[-1]))
  kinds <- rep(paste(names(measures), collapse = " + "), length(labels))
  list(table = vctrs::new_data_frame(c(list(option = labels), limits, list(measure = kinds))),
       chosen = chosen)
}

# Every size limit of every option, as the core takes them.
size_limits <- function(measures, options) {
  limits <- list(min_in = 0, max_in = Inf, lower_in = Inf, upper_in = Inf, second_max_in = Inf,
                 highgrading = measures$reverse_slot$highgrading %||% 1,
                 second_hybrid = identical(measures$second_fish_max_size$method, "hybrid"))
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

#' @export
format.halibut_measure <- function(x, ...) {
  count <- count_options(x)
  varied <- intersect(varied_limits, names(x))
  x[varied] <- lapply(unclass(x)[varied], utils::head, 4)
  labels <- utils::head(measure_options(x)$label, 4)
  if (count == 1) return(labels)
  paste0(format_number(count, 9), " options: ", paste(labels, collapse = "; "),
         if (count > 4) "; ...")
}
