# The figures of a fit.

#' @rdname assessment_methods
#' @export
autoplot.halibut_assessment <- function(object, type = "stock", level = 0.95, ...) {
  check_dots_empty(...)
  fit <- check_assessment_fit(object, "object")
  type <- check_choice(type, c("stock", "index", "ages", "residuals", "selectivity"))
  level <- check_level(level)
  if (type %in% c("ages", "residuals") && nrow(fit$data$ages) == 0) {
    abort("This fit has no age samples to draw.")
  }
  plot <- switch(type, stock = plot_fitted_stock(fit, level), index = plot_fitted_index(fit, level),
                 ages = plot_fitted_ages(fit), residuals = plot_age_residuals(fit),
                 selectivity = plot_fitted_selectivity(fit))
  cautions <- c(not_converged = "The fit did not converge.",
                no_scale = "The data cannot fix the scale of the stock.")
  cautions <- cautions[names(cautions) %in% names(fit$problems)]
  plot + plot_theme() +
    labs(caption = if (length(cautions) > 0) paste(cautions, collapse = " "))
}

stock_panel_names <- function(fit) {
  c(spawning_biomass = paste0("Spawning biomass", unit_label(fit, "spawning")),
    recruits = paste0("Recruits", unit_label(fit, "numbers")),
    harvest_rate = "Harvest rate of the most selected age")
}

plot_fitted_stock <- function(fit, level) {
  series <- stats::predict(fit, level = level)
  panel <- function(name, label) {
    limit <- function(side) series[[paste0(name, side)]] %||% NA_real_
    data.frame(year = series$year, panel = label, value = series[[name]], lower = limit("_lower"),
               upper = limit("_upper"))
  }
  labels <- stock_panel_names(fit)
  data <- do.call(rbind, Map(panel, names(labels), labels))
  data$panel <- in_order(data$panel)
  ggplot(data, aes(.data$year, .data$value)) +
    geom_ribbon(aes(ymin = .data$lower, ymax = .data$upper), data[is.finite(data$upper), ],
                fill = plot_colours[["blue"]], alpha = 0.2) +
    geom_line(colour = plot_colours[["blue"]]) +
    facet_wrap("panel", ncol = 1, scales = "free_y") +
    expand_limits(y = 0) +
    labs(x = "Year", y = NULL,
         title = sprintf("The estimated stock, with %g%% limits", 100 * level))
}

plot_fitted_index <- function(fit, level) {
  data <- stats::residuals(fit, "index")
  data$factor <- exp(stats::qnorm((1 + level) / 2) * sqrt(log1p(data$cv^2)))
  ggplot(data, aes(.data$year, .data$observed)) +
    geom_linerange(aes(ymin = .data$observed / .data$factor, ymax = .data$observed * .data$factor),
                   colour = "grey60") +
    geom_point() +
    geom_line(aes(y = .data$expected), colour = plot_colours[["blue"]]) +
    facet_wrap("survey", scales = "free_y") +
    expand_limits(y = 0) +
    labs(x = "Year", y = "Index",
         title = sprintf("Observed indices, with %g%% limits, and the fit", 100 * level))
}

sample_panels <- function(data) {
  ifelse(data$sex == "combined", data$source, paste0(data$source, ", ", data$sex))
}

plot_fitted_ages <- function(fit) {
  bins <- stats::residuals(fit, "ages")
  bins$panel <- sample_panels(bins)
  groups <- vctrs::vec_group_id(bins[c("panel", "age")])
  data <- bins[!duplicated(groups), c("panel", "age")]
  samples <- bins[!duplicated(bins[c("panel", "year")]), ]
  fish <- rowsum(samples$sample_size, samples$panel)[data$panel, 1]
  data$observed <- rowsum(bins$observed * bins$sample_size, groups)[, 1] / fish
  data$expected <- rowsum(bins$expected * bins$sample_size, groups)[, 1] / fish
  ggplot(data, aes(.data$age)) +
    geom_col(aes(y = .data$observed), fill = "grey75") +
    geom_line(aes(y = .data$expected), colour = plot_colours[["blue"]]) +
    facet_wrap("panel") +
    labs(x = "Age", y = "Proportion of the fish aged",
         title = "Observed ages (bars) and the fit, over all years")
}

plot_age_residuals <- function(fit) {
  data <- stats::residuals(fit, "ages")
  data$panel <- sample_panels(data)
  data$sign <- ifelse(data$residual > 0, "More than expected", "Fewer than expected")
  ggplot(data, aes(.data$year, .data$age, size = abs(.data$residual), colour = .data$sign)) +
    geom_point(alpha = 0.6, stroke = 0) +
    scale_size_area(max_size = 6) +
    facet_wrap("panel") +
    plot_scale(2) +
    labs(x = "Year", y = "Age", size = "Size", colour = NULL,
         title = "Pearson residuals of the age samples")
}

plot_fitted_selectivity <- function(fit) {
  data <- fit$selectivity
  by_sex <- fit$problem$design$sexes == 2
  ggplot(data, aes(.data$age, .data$selectivity, colour = .data$sex)) +
    geom_line(show.legend = by_sex) +
    facet_wrap("source") +
    expand_limits(y = 0) +
    plot_scale(2) +
    labs(x = "Age", y = "Selectivity", colour = NULL,
         title = paste("Selectivity in", max(assessment_years(fit))))
}
