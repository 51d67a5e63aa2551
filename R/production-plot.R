#' @rdname production_fit_methods
#' @export
autoplot.halibut_production_fit <- function(object, type = NULL, catch = NULL, ...) {
  check_dots_empty(...)
  type <- check_choice(type %||% if (object$method == "equilibrium") "effort" else "cpue",
                       c("cpue", "effort", "yield"), "type")
  if (type != "cpue" && !is.null(catch)) {
    abort("{.arg catch} is only drawn with {.code type = \"cpue\"}.")
  }
  plot <- if (type == "cpue") plot_cpue_series(object, catch) else plot_by_effort(object, type)
  cautions <- production_cautions[names(object$problems)]
  plot + plot_theme() +
    ggplot2::labs(caption = if (length(cautions) > 0) paste("Caution:", toString(cautions)))
}

production_cautions <- c(
  one_way_trip = "one-way trip", not_converged = "did not converge",
  at_bound = "an estimate is at a bound", not_identified = "stock size is not identified",
  poorly_determined = "MSY is poorly determined", poor_fit = "poor fit",
  autocorrelated = "autocorrelated residuals", implausible = "implausible estimates"
)

plot_cpue_series <- function(fit, catch) {
  series <- stats::predict(fit, catch = catch)
  past <- series[!series$projected, ]
  future <- series[series$year >= max(past$year), ]
  line <- function(data, ...) {
    ggplot2::geom_line(ggplot2::aes(y = .data$predicted_cpue), data, na.rm = TRUE,
                       colour = plot_colours[["blue"]], ...)
  }
  ggplot2::ggplot(series, ggplot2::aes(.data$year)) +
    line(past) +
    (if (nrow(future) > 1) line(future, linetype = "dashed")) +
    ggplot2::geom_point(ggplot2::aes(y = .data$cpue), na.rm = TRUE) +
    ggplot2::expand_limits(y = 0) +
    ggplot2::labs(x = "Year", y = "CPUE",
                  title = paste0("Observed CPUE (points) and the fit (line)",
                                 if (nrow(future) > 1) ", projected (dashed)"))
}

# The curve follows from MSY and its effort, whatever the method that gave them.
equilibrium_cpue <- function(fit, effort) {
  relative <- effort / fit$estimates[["effort_msy"]]
  at_msy <- fit$estimates[["msy"]] / fit$estimates[["effort_msy"]]
  at_msy * if (fit$model == "fox") exp(1 - relative) else pmax(0, 2 - relative)
}

plot_by_effort <- function(fit, type) {
  data <- fit$data[!is.na(fit$data$cpue), ]
  data$value <- if (type == "yield") data$catch else data$cpue
  curve <- data.frame(effort = seq(0, 1.1 * max(data$effort), length.out = 200))
  curve$value <- equilibrium_cpue(fit, curve$effort) * if (type == "yield") curve$effort else 1
  ggplot2::ggplot(data, ggplot2::aes(.data$effort, .data$value)) +
    ggplot2::geom_path(colour = "grey80") +
    ggplot2::geom_line(data = curve[!is.na(curve$value), ], colour = plot_colours[["blue"]]) +
    ggplot2::geom_text(ggplot2::aes(label = sprintf("%02d", .data$year %% 100)), size = 3.2) +
    ggplot2::expand_limits(y = 0) +
    ggplot2::labs(x = "Effort (catch / CPUE)", y = if (type == "yield") "Catch" else "CPUE",
                  title = "Observed years (last two digits) and the fitted equilibrium (line)")
}
