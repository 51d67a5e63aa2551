# The look that every figure shares.

#' @importFrom ggplot2 aes after_stat annotate arrow as_labeller coord_cartesian coord_flip
#' @importFrom ggplot2 element_blank element_rect element_text expand_limits expansion facet_grid
#' @importFrom ggplot2 facet_wrap geom_col geom_contour_filled geom_errorbar geom_hline geom_line
#' @importFrom ggplot2 geom_linerange geom_path geom_point geom_rect geom_ribbon geom_segment
#' @importFrom ggplot2 geom_step geom_text geom_tile geom_vline ggplot guide_axis guide_legend
#' @importFrom ggplot2 guides label_wrap_gen labs margin position_jitter position_stack
#' @importFrom ggplot2 scale_colour_manual scale_colour_viridis_d scale_fill_gradient
#' @importFrom ggplot2 scale_fill_gradient2 scale_fill_identity scale_fill_manual
#' @importFrom ggplot2 scale_fill_viridis_c scale_linetype scale_linetype_manual
#' @importFrom ggplot2 scale_linewidth_manual scale_shape_manual scale_size_area scale_size_manual
#' @importFrom ggplot2 scale_x_continuous scale_x_discrete scale_x_sqrt scale_y_continuous
#' @importFrom ggplot2 scale_y_discrete theme theme_bw unit vars
NULL

# Okabe and Ito's colours, which stay apart under colour blindness. Orange is near red, so it is
# late.
plot_colours <- c(blue = "#0072B2", red = "#D55E00", green = "#009E73", purple = "#CC79A7",
                  black = "#000000", sky = "#56B4E9", orange = "#E69F00", grey = "#999999")

plot_theme <- function() {
  theme_bw(base_size = 11) +
    theme(panel.grid.minor = element_blank(), strip.background = element_rect(fill = "grey95"),
          legend.position = "bottom", plot.title.position = "plot")
}

# Colour and fill for `count` groups.
plot_scale <- function(count, ...) {
  aesthetics <- c("colour", "fill")
  if (count > length(plot_colours)) {
    return(scale_colour_viridis_d(..., end = 0.9, aesthetics = aesthetics))
  }
  scale_colour_manual(..., values = unname(plot_colours), aesthetics = aesthetics)
}

# A factor whose levels keep the order of first appearance.
in_order <- function(x) factor(x, unique(x))

# Groups also differ in their dashes or symbols, so that colour is never the only clue.
plot_dashes <- c("solid", "42", "12", "4212", "82")

plot_shapes <- c(21, 24, 22, 23, 25)

# Colour, fill, dashes and symbols for the `shown` among `all` groups. A group keeps its look when
# others are left out.
group_scales <- function(all, shown = all, ...) {
  look <- function(values) stats::setNames(rep_len(values, length(all)), all)[all %in% shown]
  list(scale_colour_manual(NULL, ..., values = look(plot_colours), limits = shown,
                           aesthetics = c("colour", "fill")),
       scale_linetype_manual(NULL, ..., values = look(plot_dashes), limits = shown),
       scale_shape_manual(NULL, ..., values = look(plot_shapes), limits = shown),
       theme(legend.key.width = unit(2, "lines")))
}

# Lines across or up the panels at `lines$at`, each with its `label` at the panel's edge. A label
# lies above or right of its line, or on the other side where `lines$before` is TRUE. That of a
# line across is at its right end where `lines$at_end` is TRUE.
reference_lines <- function(lines, upright = FALSE) {
  if (nrow(lines) == 0) return(NULL)
  lines$vjust <- ifelse((lines[["before"]] %||% FALSE) == upright, -0.4, 1.3)
  lines$at_end <- lines[["at_end"]] %||% FALSE
  line <- function(geom, mapping) geom(mapping, lines, colour = "grey25", linewidth = 0.3)
  label <- function(mapping, ...) {
    geom_text(mapping, lines, colour = "grey15", size = 2.8, inherit.aes = FALSE, ...)
  }
  if (upright) {
    list(line(geom_vline, aes(xintercept = .data$at)),
         label(aes(.data$at, -Inf, label = paste0("  ", .data$label), vjust = .data$vjust),
               angle = 90, hjust = 0))
  } else {
    list(line(geom_hline, aes(yintercept = .data$at)),
         label(aes(ifelse(.data$at_end, Inf, -Inf), .data$at, vjust = .data$vjust,
                   label = paste0("  ", .data$label, "  "), hjust = as.double(.data$at_end))))
  }
}

# Whole years, and fewer of them where panels are narrow.
year_breaks <- function(panels = 1) {
  function(range) unique(round(pretty(range, if (panels > 2) 3 else 5)))
}

# The rows that have values, as a plain data frame.
plotted_rows <- function(object, required) {
  data <- check_table(object, required, "member", name = "object")
  data <- data[stats::complete.cases(data[required]), , drop = FALSE]
  if (nrow(data) == 0) abort("{.arg object} has no row that was reached, so nothing to draw.")
  data
}

# One copy of `data` for each of `columns`, a vector of panel titles named by column.
stack_panels <- function(data, columns) {
  stacked <- vctrs::vec_rep(data, length(columns))
  stacked$panel <- in_order(rep(unname(columns), each = nrow(data)))
  stacked$value <- unlist(data[names(columns)], use.names = FALSE)
  stacked
}

# Lines need two points. Each member of an ensemble has its own, drawn faintly.
curve_layer <- function(x, members = NULL) {
  if (length(unique(x)) <= 1) return(geom_point())
  if (is.null(members)) return(geom_line())
  geom_line(aes(group = interaction(.data$case, .data$member)), alpha = 0.4)
}

# Two standard errors on each side of a chance.
chance_errors <- function() {
  aes(ymin = pmax(0, .data$value - error_bar(.data$se)),
      ymax = pmin(1, .data$value + error_bar(.data$se)))
}
