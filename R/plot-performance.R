#' A coloured table of performance
#'
#' Policies side by side, with blue where one does better than the baseline and orange where it does
#' worse. The depth of colour is the size of the difference: in percent for biomass and catch, and
#' in percentage points for shares. A cell stays white if the difference is within two standard
#' errors, or if the measure has no better side, as with bycatch and its limit.
#'
#' @param object The result of [performance()]. Subset its rows to choose the measures.
#' @inheritParams performance
#' @param ... Unused.
#' @return A ggplot. Its `data` is the rows drawn, with the `advantage` that colours each.
#' @examples
#' policies <- list(static = policy_abm(), halved = policy_abm(psc = psc_static(scale = 0.5)))
#' autoplot(performance(simulate(halibut_model(), 50, seed = 1, years = 30, policy = policies)))
#' @export
autoplot.halibut_performance <- function(object, n = NULL, ...) {
  check_dots_empty(...)
  data <- main_scores(check_performance(object), n)
  about <- attr(object, "about")
  data$policy <- in_order(data$policy)
  states <- unique(data[["state"]])
  data <- data[measure_order(data), ]
  data$title <- in_order(measure_titles(data, about))
  data$text <- unsplit(lapply(split(data, data$title), function(rows) {
    format_scores(rows$value, rows$measure[1])
  }), data$title)
  data$advantage <- advantage_over_baseline(data, about$roles$psc)
  by_state <- length(states) > 1
  data$line <- if (by_state) factor(data$state, states) else data$title
  deepest <- 25

  ggplot2::ggplot(data, ggplot2::aes(.data$policy, .data$line)) +
    ggplot2::geom_tile(ggplot2::aes(fill = pmin(pmax(.data$advantage, -deepest), deepest)),
                       colour = "grey85") +
    ggplot2::geom_text(ggplot2::aes(label = .data$text), size = 3.2) +
    (if (by_state) {
      ggplot2::facet_wrap("title", ncol = 2,
                          labeller = ggplot2::as_labeller(function(title) wrap_label(title, 36)))
    }) +
    ggplot2::scale_x_discrete(position = "top", expand = c(0, 0),
                              labels = function(names) wrap_label(names, 12),
                              guide = ggplot2::guide_axis(n.dodge = 1 + is_crowded(data$policy))) +
    ggplot2::scale_y_discrete(limits = rev, expand = c(0, 0), labels = function(lines) {
      if (by_state) state_label(lines) else wrap_label(lines, 70)
    }) +
    ggplot2::scale_fill_gradient2(
      low = plot_colours[["orange"]], high = plot_colours[["sky"]], limits = c(-1, 1) * deepest,
      breaks = c(-1, 0, 1) * deepest,
      labels = c(paste(deepest, "worse"), 0, paste(deepest, "better"))
    ) +
    ggplot2::labs(x = NULL, y = NULL, fill = paste0("Against ", about$baseline, "\n(% or points)"),
                  subtitle = if (length(states) == 1) paste("State:", state_label(states)),
                  caption = describe_coverage(about)) +
    plot_theme() +
    ggplot2::theme(panel.grid.major = ggplot2::element_blank(), strip.placement = "outside",
                   axis.ticks = ggplot2::element_blank(),
                   axis.text.y = ggplot2::element_text(size = 8),
                   legend.title = ggplot2::element_text(margin = ggplot2::margin(r = 25)))
}

# Whether the names of the columns would run into each other.
is_crowded <- function(names) {
  nlevels(names) * max(nchar(unlist(strsplit(levels(names), " ", fixed = TRUE))), 0) > 40
}

advantage_over_baseline <- function(scores, psc) {
  described <- describe_measures(scores$measure)
  described$better[scores$fleet %in% psc & described$unit == "biomass"] <- 0
  base <- ifelse(described$unit == "share", 1, abs(scores$value - scores$difference))
  clear <- abs(scores$difference) > error_bar(scores$difference_se) & described$better != 0
  ifelse(clear %in% TRUE, 100 * described$better * scores$difference / base, 0)
}
