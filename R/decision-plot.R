#' @rdname decision_table
#' @export
autoplot.halibut_decision_table <- function(object, ...) {
  check_dots_empty(...)
  about <- attr(object, "about")
  data <- check_decision_table(object)
  data <- data[is_risk(data$measure) & !is.na(data$value), ]
  if (nrow(data) == 0) {
    abort("{.arg object} has no risk to draw: keep rows such as those of {.val decline}.")
  }
  data$risk <- in_order(capitalise(risk_words(data$measure, about)))
  data$horizon <- in_order(capitalise(horizon_words(data$years, about)))
  has_states <- !is.null(data[["state"]])
  if (has_states) data$panel <- in_order(state_label(data$state))
  has_lines <- length(unique(data$catch)) > 1
  count <- nlevels(data$risk)
  legend <- "Spawning biomass is"

  ggplot2::ggplot(data, ggplot2::aes(.data$catch, .data$value, colour = .data$risk)) +
    (if (has_lines) list(
      ggplot2::geom_ribbon(ggplot2::aes(ymin = pmax(0, .data$value - error_bar(.data$se)),
                                        ymax = pmin(1, .data$value + error_bar(.data$se)),
                                        fill = .data$risk), colour = NA, alpha = 0.2),
      ggplot2::geom_line(), ggplot2::labs(fill = legend)
    )) +
    ggplot2::geom_point(ggplot2::aes(shape = .data$risk), size = 2) +
    ggplot2::facet_grid(if (has_states) panel ~ horizon else . ~ horizon,
                        labeller = ggplot2::label_wrap_gen(24)) +
    ggplot2::scale_x_continuous(labels = number_axis) +
    ggplot2::scale_y_continuous(labels = percent_axis, limits = c(0, 1)) +
    plot_scale(count) +
    ggplot2::scale_shape_manual(values = rep_len(c(16, 17, 15, 18, 1, 2, 0, 5), count)) +
    ggplot2::guides(colour = ggplot2::guide_legend(ncol = 2)) +
    ggplot2::labs(x = catch_title(about), y = "Chance", colour = legend, shape = legend,
                  caption = paste(c(
                    if (has_lines && about$nsim > 1) "Bands are two Monte Carlo standard errors.",
                    if (!is.null(describe_shortfall(object))) "Some catches cannot be taken."
                  ), collapse = " ")) +
    plot_theme()
}
