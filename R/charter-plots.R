# The figures of charter projections and forecasts.

#' Plot a charter projection
#'
#' Draws a grid of reverse slots, or of closures and annual limits that include "no annual limit",
#' as a table of yields. Other measures are drawn as yield against the limit, with any bootstrap
#' interval of the yield. Further limits that vary become panels or colours.
#'
#' @param object A result of [project_charter()].
#' @param allocation_lb An allocation to mark. In a grid, the options that fit are shaded, and the
#'   least restrictive of them outlined. Those that are under the allocation, but fail `buffer` or
#'   `risk`, are marked as too close.
#' @inheritParams best_measures
#' @param ... Not used.
#' @return A ggplot.
#' @examples
#' lengths <- meyer_lengths()
#' autoplot(project_charter(lengths, meyer_harvest(), reverse_slot(40:45, seq(60, 70, 2))), 931000)
#' autoplot(project_charter(lengths, meyer_harvest(), max_size(37:58)), 931000)
#' @export
autoplot.halibut_projection <- function(object, allocation_lb = NULL, count_releases = NULL, ...,
                                        buffer = 0, risk = NULL) {
  check_dots_empty(...)
  count_releases <- releases_count(object, count_releases)
  if (!is.null(allocation_lb)) allocation_lb <- check_number(allocation_lb, above = 0)
  counted <- check_projection(object, count_releases, "object")
  rows <- check_table(object, "option")
  rows$mlb <- counted / 1e6
  rows$verdict <- judge_options(object, allocation_lb, buffer, risk, count_releases)[["verdict"]]
  varying <- varying_columns(rows, option_columns(rows))
  if (anyNA(rows[varying])) varying <- character()
  quantity <- paste(counted_title(count_releases), "(net Mlb)")
  along <- Find(function(limit) is.numeric(rows[[limit]]) && all(is.finite(rows[[limit]])), varying)
  axes <- c("lower_in", "upper_in")
  if (!all(axes %in% varying)) {
    axes <- if (is.null(along) && length(varying) > 1) varying[order(varying == "closed_days")]
    axes <- axes[c(1, length(axes))]
  }
  plot <- if (length(axes) == 2) {
    plot_option_grid(rows, axes, setdiff(varying, axes), quantity)
  } else {
    if (count_releases) rows$yield_lower_lb <- NULL
    plot_yield_curve(rows, along, varying, allocation_lb, quantity)
  }
  plot + labs(subtitle = if (!is.null(allocation_lb)) {
    paste0("Allocation: ", format_number(allocation_lb / 1e6), " Mlb",
           if (length(axes) < 2) " (dashed line)")
  })
}

limit_title <- function(column) limit_field("title")[[column]]

# A limit's values as a factor: numbers in order with "none" for no limit, and closures as listed.
limit_factor <- function(values) {
  if (!is.numeric(values)) return(in_order(values))
  levels <- sort(unique(values))
  factor(match(values, levels), labels = replace(levels, is.infinite(levels), "none"))
}

limit_labels <- function(rows, columns) {
  parts <- lapply(columns, function(column) {
    paste0(limit_title(column), ": ", limit_factor(rows[[column]]))
  })
  in_order(do.call(paste, c(parts, sep = "\n")))
}

plot_option_grid <- function(rows, axes, others, quantity) {
  if (length(others) > 0) rows$panel <- limit_labels(rows, others)
  rows$across <- limit_factor(rows[[axes[1]]])
  rows$down <- limit_factor(rows[[axes[2]]])
  plot <- ggplot(rows, aes(.data$across, .data$down))
  if (is.null(rows[["verdict"]])) {
    plot <- plot + geom_tile(aes(fill = .data$mlb), colour = "white") +
      scale_fill_gradient(low = "grey97", high = plot_colours[["sky"]], guide = "none")
  } else {
    words <- c(best = "Fits", fits = "Fits", close = "Too close", over = "Over the allocation")
    plot <- plot + geom_tile(aes(fill = unname(words[.data$verdict])), colour = "white") +
      geom_tile(aes(colour = "Least restrictive"), fill = NA, linewidth = 0.7,
                data = rows[rows$verdict == "best", ], width = 1, height = 1) +
      scale_fill_manual(NULL, values = c(Fits = "#BBE1F6", "Too close" = "#FCEFC7",
                                         "Over the allocation" = "grey94")) +
      scale_colour_manual(NULL, values = plot_colours[["blue"]])
  }
  plot + geom_text(aes(label = sprintf("%.3f", .data$mlb)), size = 2.8) +
    scale_y_discrete(limits = rev) +
    (if (length(others) > 0) facet_wrap("panel")) +
    labs(x = limit_title(axes[1]), y = limit_title(axes[2]), title = quantity) +
    plot_theme() + theme(panel.grid.major = element_blank())
}

plot_yield_curve <- function(rows, along, varying, allocation_lb, quantity) {
  others <- if (!is.null(along)) setdiff(varying, along)
  rows$position <- if (is.null(along)) factor(rows$option, rev(unique(rows$option))) else
    rows[[along]]
  rows$series <- if (length(others) > 0) limit_labels(rows, others) else factor("all")
  plot <- ggplot(rows, aes(.data$position, .data$mlb, colour = .data$series, fill = .data$series))
  if (all(c("yield_lower_lb", "yield_upper_lb") %in% names(rows))) {
    bounds <- aes(ymin = .data$yield_lower_lb / 1e6, ymax = .data$yield_upper_lb / 1e6)
    plot <- plot + if (is.null(along)) geom_linerange(bounds) else
      geom_ribbon(bounds, alpha = 0.15, colour = NA)
  }
  if (!is.null(allocation_lb)) {
    plot <- plot + geom_hline(yintercept = allocation_lb / 1e6, linetype = "dashed")
  }
  plot + (if (is.null(along)) coord_flip() else geom_line()) +
    geom_point() +
    plot_scale(nlevels(rows$series), name = NULL,
               guide = if (length(others) > 0) guide_legend(ncol = 3) else "none") +
    labs(x = if (!is.null(along)) limit_title(along), y = quantity) + plot_theme()
}

#' @rdname project_lengths
#' @export
autoplot.halibut_projected_lengths <- function(object, ...) {
  check_dots_empty(...)
  rows <- check_table(object, c("option", "fate", "length_in", "fish", "weight_lb"))
  bars <- data.frame(option = in_order(rows$option), fate = rows$fate, length_in = rows$length_in,
                     quantity = rep(c("Number of fish", "Weight (net lb)"), each = nrow(rows)),
                     amount = c(rows$fish, rows$weight_lb))
  bars$height <- cut_spikes(bars)
  spikes <- bars[which(bars$height < bars$amount), ]
  spikes$label <- sprintf("  Rises to %s", number_axis(signif(spikes$amount, 3)))
  ggplot(bars, aes(.data$length_in - 0.5, .data$height)) +
    geom_col(aes(fill = .data$fate), width = 1, na.rm = TRUE,
             position = position_stack(reverse = TRUE)) +
    geom_text(aes(label = .data$label), spikes, hjust = 0, vjust = 1, size = 2.8) +
    facet_grid(quantity ~ option, scales = "free_y", switch = "y") +
    scale_y_continuous(labels = number_axis) +
    plot_scale(2, name = NULL, labels = c(kept = "Kept", released = "Released")) +
    labs(x = "Length (in)", y = NULL) + plot_theme() +
    theme(strip.placement = "outside")
}

# The hybrid method piles fish at the limit. A bar over twice as tall as any other of its option is
# drawn a little above the tallest ordinary bar on its axis.
cut_spikes <- function(bars) {
  amount <- replace(bars$amount, is.na(bars$amount), 0)
  runner_up <- stats::ave(amount, bars$option, bars$quantity, FUN = function(own) {
    if (length(own) < 10) Inf else sort(own, decreasing = TRUE)[2]
  })
  tallest <- stats::ave(amount * (amount <= 2 * runner_up), bars$quantity, FUN = max)
  pmin(bars$amount, 1.3 * tallest)
}

#' @rdname forecast_harvest
#' @export
autoplot.halibut_forecast <- function(object, methods = NULL, ...) {
  check_dots_empty(...)
  past <- past_forecasts(object)
  value <- attr(object, "value")
  ahead <- check_table(object, c("subarea", "year", "method", "lower", "upper", value))
  history <- attr(object, "past")
  history <- history[history$chosen & history$subarea %in% ahead$subarea, ]
  shown <- if (is.null(methods)) {
    past$method == "naive" | past$method == ahead$method[match(past$subarea, ahead$subarea)]
  } else {
    past$method %in% check_methods(methods)
  }
  past <- past[shown, ]
  past$method <- factor(past$method, intersect(names(years_needed), past$method))
  lines <- past[vctrs::vec_duplicate_detect(past[c("subarea", "method")]), ]
  titles <- c(harvest = "Harvest (fish)", mean_weight_lb = "Mean weight (net lb)")
  ggplot(mapping = aes(.data$year)) +
    geom_line(aes(y = .data$forecast, colour = .data$method), lines) +
    geom_point(aes(y = .data$observed), history, size = 1.2, na.rm = TRUE) +
    geom_linerange(aes(ymin = .data$lower, ymax = .data$upper), ahead, na.rm = TRUE) +
    geom_point(aes(y = .data[[value]]), ahead, shape = 21, fill = "white") +
    facet_wrap("subarea", scales = "free_y") +
    scale_x_continuous(breaks = year_breaks(panels = 3)) +
    scale_y_continuous(labels = number_axis) +
    plot_scale(nlevels(past$method), name = NULL, labels = method_labels) +
    labs(x = NULL, y = if (value %in% names(titles)) titles[[value]] else value,
         subtitle = "Observed (points), past forecasts (lines) and next year (circle)") +
    plot_theme()
}

method_labels <- function(methods) {
  words <- c(naive = "Last year's value", single_exponential = "Single exponential smoothing",
             double_exponential = "Double exponential smoothing")
  ifelse(methods %in% names(words), words[methods], sub("(.*)_(.)", "\\2-year \\1", methods))
}
