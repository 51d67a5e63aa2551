# The figures of the conditional constant catch analysis.

#' Draw a grid of harvest rates and ceilings
#'
#' Draws each of the six statistics against the harvest rate, with a line for each catch ceiling.
#' Several areas are drawn side by side. Their ceilings differ, so the legend then ranks them.
#'
#' @param object From [ccc_grid()], [ccc_study()] or [ccc_change()].
#' @param ... Unused.
#' @return A ggplot.
#' @examples
#' autoplot(ccc_study("2C", nsim = 2, seed = 1))
#' @export
autoplot.halibut_ccc_grid <- function(object, ...) {
  check_dots_empty(...)
  biomass <- unit_label(attributes(object))
  plot_ccc_table(object, paste0(ccc_statistics, c(biomass, biomass, "", " (%)", " (%)", " (%)")))
}

#' @rdname autoplot.halibut_ccc_grid
#' @export
autoplot.halibut_ccc_change <- function(object, ...) {
  check_dots_empty(...)
  plot_ccc_table(object, ccc_statistics) +
    geom_hline(yintercept = 0, colour = plot_colours[["grey"]], linewidth = 0.3) +
    labs(y = "Change from the base (%)")
}

plot_ccc_table <- function(object, titles) {
  legend <- paste0("Catch ceiling", unit_label(attributes(object)))
  grid <- check_ccc_grid(object, "object", allow_change = TRUE)
  data <- ccc_long(grid)
  if (!any(is.finite(data$value))) {
    abort("{.arg object} has no values to draw: keep some of {.field {names(ccc_statistics)}}.")
  }
  data$statistic <- factor(data$statistic, names(ccc_statistics), titles)
  by_area <- length(unique(grid[["area"]])) > 1
  level <- data$ceiling
  if (by_area) {
    data$area <- in_order(data$area)
    rank <- stats::ave(level, data$area, FUN = function(x) match(x, sort(unique(x))))
    level <- ifelse(is.finite(level), rank, Inf)
  }
  levels <- sort(unique(level))
  data$level <- factor(match(level, levels), seq_along(levels),
                       ifelse(is.finite(levels), format_number(levels, 7), "None"))
  data <- data[!is.na(data$value), ]
  # A line needs two points.
  lines <- vctrs::vec_duplicate_detect(data[c(if (by_area) "area", "statistic", "level")])
  ggplot(data, aes(.data$harvest_rate, .data$value, colour = .data$level)) +
    geom_line(data = data[lines, ]) +
    geom_point(size = 0.8) +
    (if (by_area) {
      facet_grid(statistic ~ area, scales = "free_y", labeller = label_wrap_gen(16))
    } else {
      facet_wrap("statistic", scales = "free_y", labeller = label_wrap_gen(22))
    }) +
    plot_scale(length(levels)) +
    guides(colour = guide_legend(nrow = ceiling(length(levels) / 8))) +
    labs(x = "Ceiling harvest rate", y = NULL,
         colour = if (by_area) "Catch ceiling (1 is the lowest)" else legend) +
    plot_theme() +
    theme(panel.spacing.x = unit(0.9, "lines"))
}

# A row for each policy and statistic.
ccc_long <- function(grid, statistics = intersect(names(ccc_statistics), names(grid))) {
  grid <- vctrs::new_data_frame(as.list(grid))
  tibble::tibble(vctrs::vec_rep(grid[ccc_keys(grid)], length(statistics)),
                 statistic = rep(statistics, each = nrow(grid)),
                 value = as.double(unlist(grid[statistics], use.names = FALSE)))
}
