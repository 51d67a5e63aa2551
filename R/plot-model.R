#' @rdname model_schedules
#' @export
autoplot.halibut_model <- function(object, year = NULL, ...) {
  check_dots_empty(...)
  schedules <- model_schedules(object, year)
  curve <- function(data, panel, value) {
    tibble::tibble(data[c("area", "sex", "age")], panel, value)
  }
  biology <- schedules$biology
  females <- biology[biology$sex == "female", ]
  fleets <- schedules$fleets
  data <- rbind(curve(biology, "Weight", biology$weight),
                curve(females, "Maturity", females$maturity),
                curve(fleets, paste("Selectivity:", fleets$fleet), fleets$selectivity))
  data$panel <- in_order(data$panel)
  ggplot2::ggplot(data, ggplot2::aes(.data$age, .data$value, colour = .data$sex,
                                     group = paste(.data$sex, .data$area))) +
    ggplot2::geom_line() +
    ggplot2::facet_wrap("panel", scales = "free_y") +
    ggplot2::expand_limits(y = 0) +
    plot_scale(2) +
    ggplot2::labs(x = "Age", y = NULL, colour = NULL) +
    plot_theme()
}
