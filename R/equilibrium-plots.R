# Figures of per_recruit(), reference_points() and best_size_limit().

analysis_labels <- c(
  harvest_rate = "Harvest rate", f = "Fishing rate, f", relative_sbr = "Relative SBR",
  size_limit = "Size limit", release_mortality = "Release mortality", length_cv = "Length CV",
  weight_multiplier = "Weight multiplier"
)

# Adds `case`, a factor of the `keys` that vary, and gives the title of its legend.
label_cases <- function(data, keys) {
  keys <- Filter(function(key) length(unique(data[[key]])) > 1, keys)
  values <- lapply(data[keys], signif, 4)
  # Values of several keys are each named, since a title could not tell them apart.
  if (length(keys) > 1) values <- Map(paste, analysis_labels[keys], values)
  labels <- do.call(paste, c(unname(values), sep = "; "))
  data$case <- in_order(if (length(keys) > 0) labels else rep("", nrow(data)))
  list(data = data, title = if (length(keys) == 1) analysis_labels[[keys]])
}

# Among many cases, the legend shows a few, evenly spaced.
case_scale <- function(cases) {
  labels <- levels(cases$data$case)
  count <- length(labels)
  shown <- if (count > 16) labels[round(seq(1, count, length.out = 6))] else labels
  columns <- if (is.null(cases$title)) max(1, 100 %/% (max(nchar(shown)) + 5))
  plot_scale(count, name = cases$title, breaks = shown,
             guide = if (count > 1) guide_legend(ncol = columns) else "none")
}

#' @rdname per_recruit
#' @param object A result of `per_recruit()`.
#' @param ... Unused.
#' @export
autoplot.halibut_per_recruit <- function(object, ...) {
  check_dots_empty(...)
  has <- function(column) column %in% names(object)
  rate <- if (has("fleet")) "harvest_rate" else attr(object, "rate") %||% "harvest_rate"
  keys <- Filter(has, c("size_limit", "release_mortality", "weight_multiplier", "length_cv"))
  yield <- paste0("Yield per recruit", per_recruit_unit(attr(object, "units")))
  x <- rate
  panels <- c(yield = yield, relative_sbr = "Relative spawning biomass per recruit")
  if (has("age")) {
    x <- "age"
    keys <- c(rate, keys)
    panels <- c(yield = yield, proportion_female = "Proportion female")
    if (has("numbers")) panels <- c(panels[1], numbers = "Numbers per recruit")
  } else if (has("fleet") || has("sex")) {
    panels <- panels["yield"]
  }
  data <- plotted_rows(object, c(x, keys, names(panels)))
  if (x == rate && length(unique(data[[x]])) == 1 && length(keys) > 0) {
    x <- keys[which.max(vapply(data[keys], vctrs::vec_unique_count, 0L))]
    keys <- setdiff(keys, x)
  }
  cases <- label_cases(stack_panels(data, panels), keys)
  part <- Filter(has, c("fleet", "sex"))
  if (length(part) > 0) cases$data$panel <- in_order(cases$data[[part]])
  ggplot(cases$data, aes(.data[[x]], .data$value, colour = .data$case)) +
    curve_layer(data[[x]], data[["member"]]) +
    facet_wrap("panel", scales = if (length(part) > 0) "fixed" else "free_y") +
    expand_limits(y = 0) +
    case_scale(cases) +
    labs(x = c(analysis_labels, age = "Age")[[x]], y = if (length(part) > 0) yield) +
    plot_theme()
}

#' @rdname reference_points
#' @param object A result of `reference_points()`.
#' @param ... Unused.
#' @export
autoplot.halibut_reference_points <- function(object, ...) {
  check_dots_empty(...)
  points <- plotted_rows(object, c("reference", "harvest_rate", "yield", "relative_sbr"))
  points$reference <- in_order(points$reference)
  curve <- attr(object, "curve") %||% points
  curve$total_yield <- curve$yield * curve$recruits
  panels <- c(yield = "Yield per recruit", relative_sbr = "Relative SBR",
              total_yield = "Total yield")
  # The curves show the catch that was maximised, so that MSY lies at the peak.
  if (identical(attr(object, "maximise"), "dead") && "catch" %in% names(points)) {
    curve$total_catch <- curve$catch * curve$recruits
    panels <- c(catch = "Dead catch per recruit", panels[2], total_catch = "Total dead catch")
  }
  panels[3] <- paste0(panels[3], unit_label(attributes(object)))
  if (!"MSY" %in% points$reference || !names(panels)[3] %in% names(points)) panels <- panels[1:2]
  several <- "member" %in% names(curve)
  if (!several) curve$member <- 1
  far_out <- max(curve$harvest_rate, na.rm = TRUE) > 1.5 # Fmax would crowd the other points
  ggplot(stack_panels(curve, panels), aes(.data$harvest_rate, .data$value)) +
    geom_path(aes(group = .data$member), colour = plot_colours[["grey"]],
              alpha = if (several) 0.3 else 1, na.rm = TRUE) +
    geom_point(aes(colour = .data$reference), stack_panels(points, panels),
               size = if (several) 1.2 else 2.5) +
    facet_wrap("panel", scales = "free_y") +
    expand_limits(y = 0) +
    plot_scale(nlevels(points$reference)) +
    (if (far_out) scale_x_sqrt(breaks = c(0.2, 1, 4, 16), labels = as.character)) +
    labs(x = paste0("Harvest rate", if (far_out) " (square-root scale)"), y = NULL, colour = NULL) +
    plot_theme()
}

#' @rdname best_size_limit
#' @param object A result of `best_size_limit()`.
#' @param ... Unused.
#' @export
autoplot.halibut_size_limits <- function(object, ...) {
  check_dots_empty(...)
  keys <- attr(object, "keys")
  panels <- c(yield_change = "Yield per recruit",
              spawning_biomass_change = "Spawning biomass per recruit")
  if ("relative_sbr" %in% keys) panels <- panels[1]
  best <- plotted_rows(object, c(keys, "size_limit", names(panels)))
  surface <- as.data.frame(attr(object, "surface") %||% best)
  surface <- surface[vctrs::vec_in(surface[keys], best[keys]), ]
  # Limits far above the best, where the yield has collapsed, would flatten the rest.
  surface <- surface[surface$yield_change >= min(best$yield_change) - 0.3, ]
  shown <- c(intersect("member", names(best)), keys, "size_limit", names(panels))
  data <- rbind(cbind(best[shown], best = TRUE), cbind(surface[shown], best = FALSE))
  cases <- label_cases(stack_panels(data, panels), keys)
  ggplot(cases$data, aes(.data$size_limit, 100 * .data$value, colour = .data$case)) +
    geom_hline(yintercept = 0, colour = plot_colours[["grey"]]) +
    curve_layer(data$size_limit, data[["member"]]) +
    geom_point(data = cases$data[cases$data$best, ], size = 2.5) +
    facet_wrap("panel", scales = "free_y") +
    case_scale(cases) +
    labs(x = "Size limit", y = "Change from the\ncurrent limit (%)") +
    plot_theme()
}
