# Limits on how fast a catch limit may change.

#' Damp the yearly changes in a limit
#'
#' For the `smoothing` of [policy_abm()] and [policy_ccc()]. Both act area by area, and after the
#' control rule, so they can keep a fishery open that the rule would close.
#'
#' * `smooth_changes()` moves a share of the way from last year's limit to this year's. The defaults
#'   are the IPHC's Slow Up Fast Down (Hare 2011); `down = 1` gives Slow Up Full Down.
#' * `cap_changes()` holds the change to a share of last year's limit. After a limit of zero there
#'   is no cap, or the fishery could never open again.
#'
#' @param up,down The shares of a rise and of a fall that are taken.
#' @param largest The largest yearly change, up or down, as a share.
#' @param on Whether it acts on the directed limit, as the IPHC's did, or on the TCEY.
#' @param previous The values of the year before the run, named by area. Without them the first year
#'   is not smoothed.
#' @return A `halibut_smoothing`.
#' @examples
#' smooth_changes()
#' smooth_changes(down = 1, previous = c(bsai = 4, other = 27))
#' cap_changes(0.15, on = "tcey")
#' @export
smooth_changes <- function(up = 1 / 3, down = 1 / 2, on = c("fcey", "tcey"), previous = NULL) {
  new_smoothing("smooth", on, previous, up = check_number(up, min = 0, max = 1),
                down = check_number(down, min = 0, max = 1))
}

#' @rdname smooth_changes
#' @export
cap_changes <- function(largest, on = c("fcey", "tcey"), previous = NULL) {
  new_smoothing("cap", on, previous, largest = check_number(largest, min = 0, max = 1))
}

smoothing_kinds <- list(
  smooth = list(maker = smooth_changes, describe = function(x) {
    paste("takes", format_percent_share(x$up), "of a rise and", format_percent_share(x$down),
          "of a fall")
  }),
  cap = list(maker = cap_changes,
             describe = function(x) paste("changes by at most", format_percent_share(x$largest)))
)

new_smoothing <- function(kind, on, previous, ...) {
  if (!is.null(previous)) previous <- check_named(check_numbers(previous, min = 0), "previous")
  structure(list(kind = kind, ..., on = check_choice(on, c("fcey", "tcey")), previous = previous),
            class = c("halibut_smoothing", "halibut_part"))
}

check_smoothing <- function(smoothing) {
  if (is.null(smoothing)) return(NULL)
  remake_kind(check_class(smoothing, "halibut_smoothing", "smooth_changes"), smoothing_kinds)
}

smoothing_spec <- function(smoothing, areas) {
  previous <- rep(NA_real_, length(areas))
  if (!is.null(smoothing$previous)) previous <- by_area(smoothing$previous, areas, "previous")
  list(active = !is.null(smoothing), on_tcey = identical(smoothing$on, "tcey"),
       up = smoothing$up %||% 1, down = smoothing$down %||% 1,
       largest_change = smoothing$largest %||% Inf, previous = previous)
}

#' @export
format.halibut_smoothing <- function(x, ...) {
  paste0(toupper(x$on), " ", kind_record(x, smoothing_kinds)$describe(x),
         if (!is.null(x$previous)) paste(", starting from", named_words(x$previous)))
}
