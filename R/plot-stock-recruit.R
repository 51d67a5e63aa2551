#' Draw a model's stock-recruit curve
#'
#' Expected recruits against spawning biomass, before any regime. The bands hold 50% and 90% of
#' years. The line is their mean, which lies above the median because deviations are lognormal.
#' An ensemble has no bands, but a line for each member, or for 50 spread evenly among more.
#'
#' @param model A model from [operating_model()] or [model_ensemble()], with any recruitment but
#'   [known_recruits()].
#' @return A ggplot. Its `data` has `spawning_biomass`, mean `recruits`, and the quantiles `q05`,
#'   `q25`, `q75` and `q95`; for an ensemble, those of each `member`.
#' @examples
#' plot_stock_recruit(halibut_model())
#' @export
plot_stock_recruit <- function(model) {
  model <- check_models(model)
  is_ensemble <- inherits(model, "halibut_ensemble")
  for (each in if (is_ensemble) model$models else list(model)) {
    if (each$recruitment$kind == "known_recruits") {
      abort("{.arg model} has {.fn known_recruits}, which follow no curve.")
    }
    check_viable(each)
  }
  figure <- if (is_ensemble) draw_member_curves(model) else draw_recruit_curve(model_spec(model))
  titles <- fan_titles(model)
  figure +
    ggplot2::expand_limits(y = 0) +
    ggplot2::scale_x_continuous(labels = number_axis) +
    ggplot2::scale_y_continuous(labels = number_axis) +
    ggplot2::labs(x = titles[["spawning_biomass"]], y = titles[["recruits"]]) +
    plot_theme()
}

# From no spawners to a fifth more than the unfished level.
recruit_curve <- function(spec) {
  unfished <- call_core(core_unfished(spec))$spawning_biomass
  data <- tibble::tibble(spawning_biomass = unfished * 0:240 / 200)
  data$recruits <- call_core(core_expected_recruits(spec, data$spawning_biomass))
  sigma <- spec$draw[["sigma"]] %||% spec$recruitment$sigma
  for (percent in c(5, 25, 75, 95)) {
    data[[sprintf("q%02d", percent)]] <-
      data$recruits * stats::qlnorm(percent / 100, -sigma^2 / 2, sigma)
  }
  data
}

draw_recruit_curve <- function(spec) {
  data <- recruit_curve(spec)
  blue <- plot_colours[["blue"]]
  ggplot2::ggplot(data, ggplot2::aes(.data$spawning_biomass, .data$recruits)) +
    ggplot2::geom_ribbon(ggplot2::aes(ymin = .data$q05, ymax = .data$q95), fill = blue,
                         alpha = 0.15) +
    ggplot2::geom_ribbon(ggplot2::aes(ymin = .data$q25, ymax = .data$q75), fill = blue,
                         alpha = 0.3) +
    reference_lines(data.frame(at = c(0.2, 1) * max(data$spawning_biomass) / 1.2,
                               label = c("20% of unfished", "Unfished")), upright = TRUE) +
    ggplot2::geom_line() +
    ggplot2::labs(caption = "Mean, with 50% and 90% of years.")
}

draw_member_curves <- function(ensemble) {
  count <- count_members(ensemble)
  chosen <- unique(round(seq(1, count, length.out = min(count, 50))))
  curves <- lapply(member_specs(ensemble)[chosen], recruit_curve)
  data <- tibble::tibble(member = rep(member_names(ensemble)[chosen], vapply(curves, nrow, 0L)),
                         vctrs::vec_rbind(!!!curves))
  figure <- ggplot2::ggplot(data, ggplot2::aes(.data$spawning_biomass, .data$recruits)) +
    ggplot2::labs(caption = sprintf("The mean curves of %s.", if (length(chosen) < count) {
      paste(length(chosen), "of", count_words(count, "member"))
    } else {
      count_words(count, "member")
    }))
  if (!is.character(data$member) || count > length(plot_colours)) {
    return(figure + ggplot2::geom_line(ggplot2::aes(group = .data$member), alpha = 0.4,
                                       colour = plot_colours[["blue"]]))
  }
  figure + ggplot2::geom_line(ggplot2::aes(colour = .data$member, linetype = .data$member)) +
    group_scales(unique(data$member))
}
