# Figures of scores: the shaded table and the trade-off.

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
#' policies <- list(static = policy_iphc(), halved = policy_iphc(psc = psc_static(scale = 0.5)))
#' autoplot(performance(simulate(iphc_model(), 50, seed = 1, years = 30, policy = policies)))
#' @export
autoplot.halibut_performance <- function(object, n = NULL, ...) {
  check_dots_empty(...)
  about <- attr(object, "about")
  data <- main_scores(check_performance(object), n, about)
  data$policy <- in_order(data$policy)
  states <- unique(data[["state"]])
  lines <- table_lines(data, about)[measure_keys]
  data <- data[order(vctrs::vec_match(data[measure_keys], lines)), ]
  data$title <- in_order(measure_titles(data, about))
  data$text <- unsplit(lapply(split(data, data$title), function(rows) {
    format_scores(rows$value, rows$measure[1])
  }), data$title)
  data$advantage <- advantage_over_baseline(data, about$roles$psc)
  by_state <- length(states) > 1
  data$line <- if (by_state) factor(data$state, states) else data$title
  deepest <- 25

  ggplot(data, aes(.data$policy, .data$line)) +
    geom_tile(aes(fill = pmin(pmax(.data$advantage, -deepest), deepest)), colour = "grey85") +
    geom_text(aes(label = .data$text), size = 3.2) +
    (if (by_state) {
      facet_wrap("title", ncol = 2, labeller = as_labeller(function(title) wrap_label(title, 36)))
    }) +
    scale_x_discrete(position = "top", expand = c(0, 0),
                     labels = function(names) wrap_label(names, 12),
                     guide = guide_axis(n.dodge = 1 + is_crowded(data$policy))) +
    scale_y_discrete(limits = rev, expand = c(0, 0), labels = function(lines) {
      if (by_state) state_label(lines) else wrap_label(lines, 70)
    }) +
    scale_fill_gradient2(
      low = plot_colours[["orange"]], high = plot_colours[["sky"]], limits = c(-1, 1) * deepest,
      breaks = c(-1, 0, 1) * deepest,
      labels = c(paste(deepest, "worse"), 0, paste(deepest, "better"))
    ) +
    labs(x = NULL, y = NULL, fill = paste0("Against ", about$baseline, "\n(% or points)"),
         subtitle = if (length(states) == 1) paste("State:", state_label(states)),
         caption = describe_coverage(about)) +
    plot_theme() +
    theme(panel.grid.major = element_blank(), strip.placement = "outside",
          axis.ticks = element_blank(), axis.text.y = element_text(size = 8),
          legend.title = element_text(margin = margin(r = 25)))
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

#' Trade-offs between two measures
#'
#' Draws each policy on two measures, with a panel for each state of nature. A policy is *efficient*
#' if no other is as good on both and better on one; the efficient ones are filled and joined. That
#' is judged on the means. The bars are two standard errors of the paired difference from the
#' baseline, and show whether simulation noise could change it. The caption gives the longest.
#'
#' @param scores The result of [performance()], or some of its rows.
#' @param x,y Measures of [performance()]. For one area or fleet, write
#'   `c("catch", area = "bsai", fleet = "directed")`.
#' @param better For `x` and for `y`, whether `"more"` or `"less"` is better. By default less is
#'   better for risks, variation and effort forgone, and more for the rest. That counts more PSC as
#'   better, as it is for the groundfish fleets.
#' @param scales Whether the states of nature share their axes (`"fixed"`), or each panel zooms in
#'   on its own policies (`"free"`).
#' @return A ggplot. Its `data` has `x`, `y` and `efficient` for each policy and state.
#' @examples
#' targets <- c(light = 0.5, reference = 0.43, heavy = 0.36, heaviest = 0.3)
#' policies <- lapply(targets, policy_iphc)
#' run <- simulate(iphc_model(), nsim = 50, seed = 1, years = 30, policy = policies)
#' plot_tradeoff(performance(run), x = "below_30", y = c("directed_catch", area = "bsai"))
#' @export
plot_tradeoff <- function(scores, x = "relative_biomass", y = "directed_catch", better = NULL,
                          scales = c("fixed", "free")) {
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
  scales <- check_choice(scales, c("fixed", "free"))
  titles <- paste0(wrap_label(measure_titles(axes, about), 45), c(": ", ":\n"), better,
                   ifelse(describe_measures(axes$measure)$better == 0, " counts as", " is"),
                   " better")
  front <- data[data$efficient, ]
  front <- front[order(front$x), ]
  panel <- front[["state"]] %||% rep(1, nrow(front))

  ggplot(data, aes(.data$x, .data$y, colour = .data$policy, shape = .data$policy)) +
    geom_path(aes(.data$x, .data$y), front[panel %in% panel[duplicated(panel)], ],
              colour = "grey60", linetype = "dashed", inherit.aes = FALSE) +
    geom_point(aes(fill = .data$policy), front, size = 3, alpha = 0.45) +
    geom_point(size = 3, stroke = 0.7) +
    error_crosses(data) +
    (if (!is.null(data[["state"]])) {
      facet_wrap("state", scales = scales, labeller = as_labeller(state_title))
    }) +
    scale_x_continuous(n.breaks = 4, expand = expansion(0.08),
                       labels = measure_axis(axes$measure[1])) +
    scale_y_continuous(expand = expansion(0.08), labels = measure_axis(axes$measure[2])) +
    labs(x = titles[1], y = titles[2], caption = tradeoff_caption(data, axes, about)) +
    plot_theme() +
    group_scales(about$policies, levels(data$policy)) +
    theme(panel.spacing.x = unit(1, "lines"))
}

# Bars with caps, drawn over the symbols so that short ones can be seen.
error_crosses <- function(data) {
  caps <- arrow(90, unit(2, "pt"), ends = "both")
  bar <- function(se, mapping) {
    geom_segment(mapping, data[error_bar(se) > 0, ], colour = "grey10", linewidth = 0.3,
                 arrow = caps, inherit.aes = FALSE)
  }
  list(bar(data$x_se, aes(.data$x - error_bar(.data$x_se), .data$y,
                          xend = .data$x + error_bar(.data$x_se), yend = .data$y)),
       bar(data$y_se, aes(.data$x, .data$y - error_bar(.data$y_se), xend = .data$x,
                          yend = .data$y + error_bar(.data$y_se))))
}

# Paired errors are often too small to measure by eye, so the caption gives the largest.
tradeoff_caption <- function(data, axes, about) {
  largest <- c(max(error_bar(data$x_se)), max(error_bar(data$y_se)))
  shares <- is_share(axes$measure)
  sizes <- paste0(format_number(largest * ifelse(shares, 100, 1), 2),
                  ifelse(shares, ifelse(signif(largest, 2) == 0.01, " point", " points"),
                         measure_units(axes$measure, about, " %s")))
  paste0("Filled and joined: no other policy is better on one measure and as good on the other.",
         if (any(largest > 0)) {
           paste0("\nBars: two standard errors of the difference from ", about$baseline,
                  ", at most ", sizes[1], " across and ", sizes[2], " up.")
         })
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
    warn("These policies lack a value for one of the measures, and are left out:
          {.val {unique(data$policy[!known])}}.")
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
