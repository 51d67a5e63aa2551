# The figure of the chances of having rebuilt.

#' @rdname performance
#' @param object The result of `performance(by_year = TRUE)`, or some of its rows.
#' @export
autoplot.halibut_rebuilding <- function(object, ...) {
  check_dots_empty(...)
  data <- check_table(object, c("policy", "measure", "year", "value", "se"), "state", "object")
  data <- data[!is.na(data$value), ]
  if (nrow(data) == 0) abort("{.arg object} has no chance to draw: keep rows that have a value.")
  data$policy <- in_order(data$policy)
  data$level <- in_order(describe_measures(data$measure)$label)
  has_states <- !is.null(data[["state"]])
  if (has_states) data$panel <- in_order(state_label(data$state))
  ggplot(data, aes(.data$year, .data$value, colour = .data$policy, fill = .data$policy)) +
    geom_ribbon(chance_errors(), colour = NA, alpha = 0.2) +
    (if (length(unique(data$year)) > 1) rule_lines() else geom_point()) +
    facet_grid(if (has_states) panel ~ level else . ~ level, labeller = label_wrap_gen(28)) +
    scale_x_continuous(breaks = year_breaks(nlevels(data$level))) +
    scale_y_continuous(labels = percent_axis, limits = c(0, 1)) +
    labs(x = "Year", y = "Chance by that year",
         caption = if (!anyNA(data$se)) "Bands are two Monte Carlo standard errors.") +
    plot_theme() +
    group_scales(levels(data$policy), guide = if (nlevels(data$policy) > 1) "legend" else "none")
}
