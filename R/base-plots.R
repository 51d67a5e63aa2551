# The look that every figure shares.

# Okabe and Ito's colours, which stay apart under colour blindness.
plot_colours <- c(blue = "#0072B2", red = "#D55E00", green = "#009E73", orange = "#E69F00",
                  purple = "#CC79A7", sky = "#56B4E9", black = "#000000", grey = "#999999")

plot_theme <- function() {
  ggplot2::theme_bw(base_size = 11) +
    ggplot2::theme(panel.grid.minor = ggplot2::element_blank(),
                   strip.background = ggplot2::element_rect(fill = "grey95"),
                   legend.position = "bottom", plot.title.position = "plot")
}

# Colour and fill for `count` groups.
plot_scale <- function(count, ...) {
  aesthetics <- c("colour", "fill")
  if (count > length(plot_colours)) {
    return(ggplot2::scale_colour_viridis_d(..., end = 0.9, aesthetics = aesthetics))
  }
  ggplot2::scale_colour_manual(..., values = unname(plot_colours), aesthetics = aesthetics)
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
  list(ggplot2::scale_colour_manual(NULL, ..., values = look(plot_colours), limits = shown,
                                    aesthetics = c("colour", "fill")),
       ggplot2::scale_linetype_manual(NULL, ..., values = look(plot_dashes), limits = shown),
       ggplot2::scale_shape_manual(NULL, ..., values = look(plot_shapes), limits = shown),
       ggplot2::theme(legend.key.width = ggplot2::unit(2, "lines")))
}

# Lines across or up the panels at `lines$at`, each with its `label` at the panel's edge. A label
# lies above or right of its line, or on the other side where `lines$before` is TRUE.
reference_lines <- function(lines, upright = FALSE) {
  if (nrow(lines) == 0) return(NULL)
  lines$vjust <- ifelse((lines[["before"]] %||% FALSE) == upright, -0.4, 1.3)
  line <- function(geom, mapping) geom(mapping, lines, colour = "grey25", linewidth = 0.3)
  label <- function(mapping, ...) {
    ggplot2::geom_text(mapping, lines, colour = "grey15", size = 2.8, inherit.aes = FALSE, ...)
  }
  if (upright) {
    list(line(ggplot2::geom_vline, ggplot2::aes(xintercept = .data$at)),
         label(ggplot2::aes(.data$at, -Inf, label = paste0("  ", .data$label), vjust = .data$vjust),
               angle = 90, hjust = 0))
  } else {
    list(line(ggplot2::geom_hline, ggplot2::aes(yintercept = .data$at)),
         label(ggplot2::aes(-Inf, .data$at, label = paste0("  ", .data$label), vjust = .data$vjust),
               hjust = 0))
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
  if (length(unique(x)) <= 1) return(ggplot2::geom_point())
  if (is.null(members)) return(ggplot2::geom_line())
  ggplot2::geom_line(ggplot2::aes(group = interaction(.data$case, .data$member)), alpha = 0.4)
}
