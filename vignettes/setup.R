# The knitr settings that every vignette shares. Each starts with source("setup.R", local = TRUE).
local({
  # Rewrites a PNG file with a small palette, which halves its size: the vignettes' figures are most
  # of the installed package. Each kept colour is the commonest among those that look alike.
  shrink_png <- function(path) {
    if (!endsWith(path, ".png") || !requireNamespace("png", quietly = TRUE)) return(path)
    image <- png::readPNG(path)
    if (length(dim(image)) < 3 || dim(image)[3] < 3) return(path)
    pixels <- round(255 * c(65536 * image[, , 1] + 256 * image[, , 2] + image[, , 3]))
    colours <- unique(pixels)
    colours <- colours[order(-tabulate(match(pixels, colours)))]
    channels <- cbind(colours %/% 65536, colours %/% 256 %% 256, colours %% 256)
    distance <- rep(Inf, length(colours))
    nearest <- integer(length(colours))
    for (step in 1:250) {
      # The dozen commonest colours are backgrounds and fills, and stay exact.
      kept <- which(distance > if (step <= 12) 0 else 24^2)[1]
      if (is.na(kept)) break
      to_kept <- colSums((t(channels) - channels[kept, ])^2)
      nearest[to_kept < distance] <- kept
      distance <- pmin(distance, to_kept)
    }
    palette <- grDevices::rgb(channels[nearest, , drop = FALSE], maxColorValue = 255)
    # R's own device writes a palette when a picture has at most 256 colours.
    grDevices::png(path, width = ncol(image), height = nrow(image))
    on.exit(grDevices::dev.off())
    grid::grid.raster(matrix(palette[match(pixels, colours)], nrow(image)), interpolate = FALSE)
    path
  }

  knitr::opts_chunk$set(collapse = TRUE, comment = "#>", dpi = 96, fig.width = 7, fig.height = 3.6,
                        out.width = "100%", fig.process = shrink_png)
  options(width = 90, knitr.kable.NA = "", cli.progress_show_after = Inf)
  ggplot2::theme_set(
    ggplot2::theme_bw(base_size = 11) +
      ggplot2::theme(panel.grid.minor = ggplot2::element_blank(), legend.position = "bottom",
                     strip.background = ggplot2::element_rect(fill = "grey95"),
                     plot.title.position = "plot")
  )
})
