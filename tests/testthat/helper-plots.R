# Draws a figure, and gives the numbers that its layers of one `geom` put on the page.
plotted <- function(figure, geom) {
  withr::local_pdf(NULL)
  testthat::expect_no_warning(built <- ggplot2::ggplot_build(figure))
  testthat::expect_silent(ggplot2::ggplot_gtable(built))
  built$data[vapply(figure$layers, function(layer) class(layer$geom)[1] == geom, TRUE)]
}

# The plot's values are these, in any order.
expect_same_values <- function(drawn, expected, ...) {
  testthat::expect_equal(sort(unname(drawn)), sort(unname(c(expected))), ...)
}

# A stock with ten years of past, combined sexes and a fecundity.
stock_with_past <- function(f = 0.2, years = 2001:2010, ...) {
  small_stock(
    biology = data.frame(age = 1:8, weight = 1:8, fecundity = c(0, 0, 1:6 * 30),
                         natural_mortality = 0.2),
    past_fishing = data.frame(year = years, fleet = "line", f), combined_sexes = TRUE,
    units = c(biomass = "t", numbers = "thousand fish", spawning = "eggs"), ...
  )
}
