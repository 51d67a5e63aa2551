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
