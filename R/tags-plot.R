#' @rdname tag_fit_methods
#' @export
autoplot.halibut_tag_fit <- function(object, type = c("migration", "harvest_rates", "recoveries"),
                                     ...) {
  check_dots_empty(...)
  plot <- switch(check_choice(type, c("migration", "harvest_rates", "recoveries")),
                 migration = plot_migration(object),
                 harvest_rates = plot_tag_harvest(object),
                 recoveries = plot_tag_recoveries(object))
  plot + plot_theme()
}

plot_migration <- function(fit) {
  rates <- migration(fit)
  rates$label <- paste0(sprintf("%.2f", rates$rate),
                        ifelse(is.na(rates$sd), "", sprintf("\n(%.2f)", rates$sd)))
  ggplot2::ggplot(rates, ggplot2::aes(.data$to, .data$from)) +
    ggplot2::geom_tile(ggplot2::aes(fill = .data$rate), colour = "grey85") +
    ggplot2::geom_text(ggplot2::aes(label = .data$label), size = 3.2, lineheight = 0.9) +
    ggplot2::scale_fill_gradient(low = "white", high = plot_colours[["sky"]], limits = c(0, 1),
                                 guide = "none") +
    ggplot2::scale_x_discrete(limits = fit$areas, expand = c(0, 0)) +
    ggplot2::scale_y_discrete(limits = rev(fit$areas), expand = c(0, 0)) +
    ggplot2::labs(x = "Area in the season of recovery", y = "Area of release",
                  title = "Migration rate (standard deviation)")
}

# The frame of a figure by length, with a panel for each area.
plot_by_length <- function(data, fit) {
  if (!is.numeric(data$length)) data$length <- factor(data$length, fit$lengths)
  ggplot2::ggplot(data, ggplot2::aes(.data$length, group = .data$area)) +
    ggplot2::facet_wrap(ggplot2::vars(.data$area)) +
    ggplot2::expand_limits(y = 0) +
    ggplot2::labs(x = "Length class at release")
}

plot_tag_harvest <- function(fit) {
  plot_by_length(harvest_rates(fit), fit) +
    ggplot2::geom_linerange(ggplot2::aes(ymin = .data$lower, ymax = .data$upper), na.rm = TRUE,
                            colour = plot_colours[["blue"]]) +
    ggplot2::geom_point(ggplot2::aes(y = .data$harvest_rate), na.rm = TRUE,
                        colour = plot_colours[["blue"]]) +
    ggplot2::labs(y = if (fit$relative) "Relative harvest rate" else "Harvest rate",
                  caption = paste("Bars are 95% intervals.",
                                  if (fit$relative) "Without scanning rates the scale is unknown."))
}

plot_tag_recoveries <- function(fit) {
  rates <- stats::aggregate(cbind(recovered, expected) ~ area + length + released,
                            stats::predict(fit), sum)
  plot_by_length(rates, fit) +
    ggplot2::geom_point(ggplot2::aes(y = 100 * .data$expected / .data$released, shape = "Expected"),
                        size = 3) +
    ggplot2::geom_point(ggplot2::aes(y = 100 * .data$recovered / .data$released,
                                     shape = "Observed")) +
    ggplot2::scale_shape_manual(NULL, values = c(Expected = 1, Observed = 20)) +
    ggplot2::guides(shape = ggplot2::guide_legend(override.aes = list(size = 3))) +
    ggplot2::labs(y = "Recovered anywhere (%)")
}
