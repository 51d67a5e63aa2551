#' Trade-offs between two measures
#'
#' Draws each policy on two measures, with a panel for each state of nature. A policy is *efficient*
#' if no other is as good on both and better on one; the efficient ones are filled and joined. That
#' is judged on the means. The bars are two standard errors of the paired difference from the
#' baseline, and show whether noise could change it.
#'
#' @param scores The result of [performance()], or some of its rows.
#' @param x,y Measures of [performance()]. For one area or fleet, write
#'   `c("catch", area = "bsai", fleet = "directed")`.
#' @param better For `x` and for `y`, whether `"more"` or `"less"` is better. By default less is
#'   better for risks, variation and effort forgone, and more for the rest. That counts more PSC as
#'   better, as it is for the groundfish fleets.
#' @return A ggplot. Its `data` has `x`, `y` and `efficient` for each policy and state.
#' @examples
#' rates <- c(low = 0.1, middle = 0.2, high = 0.3, highest = 0.4)
#' policies <- lapply(rates, function(rate) policy_abm(tcey_harvest_rate(rate)))
#' run <- simulate(halibut_model(), nsim = 50, seed = 1, years = 30, policy = policies)
#' plot_tradeoff(performance(run), x = "below_30", y = c("directed_catch", area = "bsai"))
#' @export
plot_tradeoff <- function(scores, x = "relative_biomass", y = "directed_catch", better = NULL) {
  rows <- check_performance(scores)
  about <- attr(scores, "about")
  axes <- vctrs::vec_rbind(check_measure(x), check_measure(y))
  better <- better %||% ifelse(describe_measures(axes$measure)$better < 0, "less", "more")
  if (!is.character(better) || length(better) != 2 || !all(better %in% c("more", "less"))) {
    abort("{.arg better} must be {.val more} or {.val less} for each of {.arg x} and {.arg y}, not
           {describe(better)}.")
  }
  if (setequal(names(better), c("x", "y"))) better <- better[c("x", "y")]
  data <- tradeoff_data(rows, axes, unname(c(more = 1, less = -1)[better]))
  titles <- paste0(measure_titles(axes, about), ": ", better, " is better")
  front <- data[data$efficient, ]
  front <- front[order(front$x), ]
  panel <- front[["state"]] %||% rep(1, nrow(front))

  ggplot2::ggplot(data, ggplot2::aes(.data$x, .data$y, colour = .data$policy)) +
    ggplot2::geom_path(data = front[panel %in% panel[duplicated(panel)], ], colour = "grey50",
                       linetype = "dashed") +
    ggplot2::geom_linerange(ggplot2::aes(xmin = .data$x - error_bar(.data$x_se),
                                         xmax = .data$x + error_bar(.data$x_se)),
                            orientation = "y", show.legend = FALSE) +
    ggplot2::geom_linerange(ggplot2::aes(ymin = .data$y - error_bar(.data$y_se),
                                         ymax = .data$y + error_bar(.data$y_se)),
                            orientation = "x", show.legend = FALSE) +
    ggplot2::geom_point(ggplot2::aes(shape = .data$efficient), size = 2.5, stroke = 0.9) +
    (if (!is.null(data[["state"]])) ggplot2::facet_wrap("state", scales = "free")) +
    ggplot2::scale_x_continuous(n.breaks = 4, expand = ggplot2::expansion(0.08)) +
    ggplot2::scale_shape_manual(values = c("TRUE" = 19, "FALSE" = 1), guide = "none") +
    plot_scale(nlevels(data$policy)) +
    ggplot2::labs(x = titles[1], y = sub(": (\\w+ is better)$", ":\n\\1", titles[2]), colour = NULL,
                  caption = "Filled and joined: efficient. Bars: two paired standard errors.") +
    plot_theme()
}

tradeoff_data <- function(rows, axes, signs) {
  keys <- intersect(c("policy", "state"), names(rows))
  data <- vctrs::vec_unique(rows[keys])
  for (axis in 1:2) {
    name <- c("x", "y")[axis]
    found <- rows[locate_measure(rows, axes[axis, ], name), ]
    found <- found[vctrs::vec_match(data[keys], found[keys]), ]
    data[paste0(name, c("", "_se"))] <- found[c("value", "difference_se")]
  }
  known <- !is.na(data$x + data$y)
  if (!any(known)) abort("No policy has a value for both {.arg x} and {.arg y}: choose others.")
  if (!all(known)) {
    warn("Left out for want of a value: {.val {unique(data$policy[!known])}}.")
  }
  data <- data[known, ]
  data[keys] <- lapply(data[keys], in_order)
  state <- data[["state"]] %||% rep(1, nrow(data))
  data$efficient <- vapply(seq_len(nrow(data)), function(row) {
    # Policies that differ by less than the catch solver's precision are level.
    lead <- function(values, sign) {
      gap <- sign * (values[state == state[row]] - values[row])
      gap * (abs(gap) > 1e-8 * abs(values[row]))
    }
    on_x <- lead(data$x, signs[1])
    on_y <- lead(data$y, signs[2])
    !any(on_x >= 0 & on_y >= 0 & on_x + on_y > 0)
  }, TRUE)
  data
}
