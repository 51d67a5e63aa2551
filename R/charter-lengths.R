#' Project the sizes of charter fish kept and released
#'
#' Splits a projection into one-inch classes of length, under the same assumptions as
#' [project_charter()]. The classes sum to the harvest, yield and releases that it gives without
#' `recent` or `logbook`.
#'
#' @inheritParams project_charter
#' @param lengths Fish sampled in the reference year, as for [project_charter()].
#' @param object A result of `project_lengths()`.
#' @param ... Not used.
#' @return A `halibut_projected_lengths`: a tibble with `option`, `fate` (`"kept"` or `"released"`),
#'   `length_in` (the top of the class), `fish` and `weight_lb`. Released fish are all of them, not
#'   only those that die. `autoplot()` draws both numbers and weight. A spike at a size limit is cut
#'   short and labelled with its height, so that the other bars can be read.
#' @examples
#' sizes <- project_lengths(meyer_lengths(), meyer_harvest(), reverse_slot(45, 68))
#' autoplot(sizes)
#' @export
project_lengths <- function(lengths, harvest, measure = status_quo(),
                            releases = c("pooled", "subarea"), ports = NULL, borrow = NULL,
                            reference_rule = NULL) {
  check_table(lengths, "length_cm")
  season <- charter_season(lengths, harvest, measure, releases, ports, borrow, reference_rule)
  options <- season$options$option
  check_memory(5e4 * length(options), "Give the measures fewer limits.")
  unknown <- is.na(colSums(project_season(season)$released))
  limits <- c(season$limits$max_in, season$limits$second_max_in, season$limits$lower_in)
  spanned <- range(season$strata$length_cm / cm_per_unit[["in"]], limits[is.finite(limits)])
  classes <- seq(floor(spanned[1]), ceiling(spanned[2]))
  # Counting only one class's fish, by a curve of 1 or by weight, gives that class's part.
  by_class <- function(curve) {
    as.vector(t(vapply(classes, function(top) {
      season$weighing <- weighing(curve, top - 1, top)
      parts <- core_charter_project(season)
      total <- function(row) colSums(matrix(parts[row, ], ncol = length(options)))
      c(total("yield"), replace(total("released_weight"), unknown, NA))
    }, numeric(2 * length(options)))))
  }
  sizes <- tibble::tibble(
    option = rep(rep(options, each = length(classes)), 2),
    fate = rep(c("kept", "released"), each = length(classes) * length(options)),
    length_in = rep(as.double(classes), 2 * length(options)),
    fish = by_class(c(1, 0)), weight_lb = pmax(by_class(charter_curve), 0)
  )
  # What is left of a class by subtraction is rounding, not fish.
  sizes <- sizes[is.na(sizes$fish) | sizes$fish > 1e-12 * max(season$harvest), ]
  tibble::new_tibble(sizes[order(match(sizes$option, options)), ],
                     class = "halibut_projected_lengths")
}
