#' @rdname tune_policy
#' @param object The result of `tune_policy()`.
#' @param ... Unused.
#' @export
autoplot.halibut_tuning <- function(object, ...) {
  check_dots_empty(...)
  ggplot2::ggplot(object$trials, ggplot2::aes(.data$parameter, .data$value)) +
    ggplot2::geom_ribbon(ggplot2::aes(ymin = .data$value - error_bar(.data$se),
                                      ymax = .data$value + error_bar(.data$se)),
                         fill = plot_colours[["blue"]], alpha = 0.2) +
    reference_lines(data.frame(at = object$target, label = "Target")) +
    ggplot2::geom_line(colour = plot_colours[["blue"]]) +
    ggplot2::annotate("point", object$parameter, object$value, size = 3,
                      colour = plot_colours[["red"]]) +
    ggplot2::scale_y_continuous(labels = measure_axis(object$measure$measure)) +
    ggplot2::labs(x = object$name, y = wrap_label(measure_titles(object$measure, object), 40),
                  caption = "Point: the tuned value. Band: two standard errors.") +
    plot_theme()
}
