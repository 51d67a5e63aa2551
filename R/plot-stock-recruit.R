#' Draw a model's stock-recruit curve
#'
#' Expected recruits against spawning biomass, before any regime. The bands hold 50% and 90% of
#' years. The line is their mean, which lies above the median because deviations are lognormal.
#'
#' @param model A model from [operating_model()], with [beverton_holt()] or [mean_recruits()].
#' @return A ggplot. Its `data` has `spawning_biomass`, mean `recruits`, and the quantiles `q05`,
#'   `q25`, `q75` and `q95`.
#' @examples
#' plot_stock_recruit(halibut_model())
#' @export
plot_stock_recruit <- function(model) {
  spec <- model_spec(model)
  if (model$recruitment$kind == "known_recruits") {
    abort("{.arg model} has {.fn known_recruits}, which follow no curve.")
  }
  unfished <- check_viable(model, spec)
  data <- tibble::tibble(spawning_biomass = unfished$spawning_biomass * 0:240 / 200)
  data$recruits <- call_core(core_expected_recruits(spec, data$spawning_biomass))
  sigma <- spec$recruitment$sigma
  for (percent in c(5, 25, 75, 95)) {
    data[[sprintf("q%02d", percent)]] <-
      data$recruits * stats::qlnorm(percent / 100, -sigma^2 / 2, sigma)
  }
  blue <- plot_colours[["blue"]]
  ggplot2::ggplot(data, ggplot2::aes(.data$spawning_biomass, .data$recruits)) +
    ggplot2::geom_ribbon(ggplot2::aes(ymin = .data$q05, ymax = .data$q95), fill = blue,
                         alpha = 0.15) +
    ggplot2::geom_ribbon(ggplot2::aes(ymin = .data$q25, ymax = .data$q75), fill = blue,
                         alpha = 0.3) +
    reference_lines(data.frame(at = c(0.2, 1) * unfished$spawning_biomass,
                               label = c("20% of unfished", "Unfished")), upright = TRUE) +
    ggplot2::geom_line() +
    ggplot2::expand_limits(y = 0) +
    ggplot2::scale_x_continuous(labels = number_axis) +
    ggplot2::scale_y_continuous(labels = number_axis) +
    ggplot2::labs(x = paste0("Spawning biomass", unit_label(model)),
                  y = paste0("Recruits", unit_label(model, "numbers")),
                  caption = "Mean, with 50% and 90% of years.") +
    plot_theme()
}
