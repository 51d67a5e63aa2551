# The data that a plot draws with one kind of geom, such as "GeomLine"; `nth` picks among several.
drawn_by <- function(plot, geom, nth = 1) {
  layers <- which(vapply(plot$layers, function(layer) class(layer$geom)[1] == geom, NA))
  testthat::expect_no_warning(built <- ggplot2::ggplot_build(plot))
  built$data[[layers[nth]]]
}

# The plot's values are these, in any order.
expect_same_values <- function(drawn, expected, ...) {
  testthat::expect_equal(sort(unname(drawn)), sort(unname(c(expected))), ...)
}
