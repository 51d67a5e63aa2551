# Figures of a model: its schedules and its stock-recruit curve.

#' @rdname model_schedules
#' @export
autoplot.halibut_model <- function(object, year = NULL, ...) {
  check_dots_empty(...)
  draw_schedules(schedule_curves(object, year))
}

#' @rdname model_schedules
#' @export
autoplot.halibut_ensemble <- function(object, year = NULL, ...) {
  check_dots_empty(...)
  ensemble <- check_models(object, "object")
  curves <- stats::setNames(lapply(ensemble$models, schedule_curves, year),
                            model_names(ensemble$models))
  draw_schedules(vctrs::vec_rbind(!!!curves, .names_to = "model")) +
    labs(caption = paste0("A line for each of the ensemble's models",
                          if (!is.null(ensemble$draws)) ", before its draws", "."))
}

schedule_curves <- function(model, year) {
  schedules <- model_schedules(model, year)
  biology <- schedules$biology
  spawners <- biology[biology$sex != "male", ]
  fleets <- schedules$fleets
  weight <- paste0("Weight", per_recruit_unit(model$units))
  output <- unit_label(model, "spawning", "%s")
  fecundity <- paste0("Fecundity", if (output != "") {
    paste0(" (", output, unit_label(model, "numbers", " per %s"), ")")
  })
  vctrs::vec_rbind(
    age_curves(biology, "weight", weight),
    if (is.null(model$biology$fecundity)) age_curves(spawners, "maturity", "Share mature") else
      age_curves(spawners, "fecundity", fecundity),
    !!!lapply(unique(fleets$fleet), function(fleet) {
      age_curves(fleets[fleets$fleet == fleet, ], "selectivity", "Selectivity", fleet)
    })
  )
}

draw_schedules <- function(data) {
  data$panel <- in_order(data$panel)
  shown <- unique(data$sex)
  models <- data[["model"]]
  # Males are thin and dashed, so that females show beneath them where the two are alike.
  ggplot(data,
         aes(.data$age, .data$value, colour = .data$sex, linetype = .data$sex,
             linewidth = .data$sex, group = paste(.data$sex, .data$area, models))) +
    geom_line(show.legend = length(shown) > 1) +
    facet_wrap("panel", scales = "free_y",
               labeller = as_labeller(function(title) wrap_label(title, 28))) +
    expand_limits(y = 0) +
    scale_linewidth_manual(NULL, values = c(female = 1.2, male = 0.6, combined = 0.8),
                           labels = sex_label) +
    labs(x = "Age (years)", y = NULL) +
    plot_theme() +
    group_scales(shown, labels = sex_label)
}

# One panel for a `column` of schedules, or one for each area if the areas differ in it.
age_curves <- function(rows, column, title, fleet = NA) {
  differs <- length(unique(split(rows[[column]], rows$area))) > 1
  place <- place_label(if (differs) rows$area else NA, rep(fleet, nrow(rows)), start = FALSE)
  tibble::tibble(rows[c("area", "sex", "age")],
                 panel = paste0(title, ifelse(place == "", "", ": "), place),
                 value = rows[[column]])
}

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
#' plot_stock_recruit(iphc_model())
#' @export
plot_stock_recruit <- function(model) {
  model <- check_models(model)
  for (each in as_ensemble(model)$models) {
    if (recruits_are_known(each$recruitment)) {
      abort("{.arg model} has {.fn known_recruits}, which follow no curve.")
    }
    check_viable(each)
  }
  figure <- if (is_ensemble(model)) draw_member_curves(model) else draw_recruit_curve(model)
  titles <- fan_titles(model)
  figure +
    expand_limits(y = 0) +
    scale_x_continuous(labels = number_axis) +
    scale_y_continuous(labels = number_axis) +
    labs(x = titles[["spawning_biomass"]], y = titles[["recruits"]]) +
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

draw_recruit_curve <- function(model) {
  data <- recruit_curve(checked_model_spec(model))
  blue <- plot_colours[["blue"]]
  ggplot(data, aes(.data$spawning_biomass, .data$recruits)) +
    geom_ribbon(aes(ymin = .data$q05, ymax = .data$q95), fill = blue, alpha = 0.15) +
    geom_ribbon(aes(ymin = .data$q25, ymax = .data$q75), fill = blue, alpha = 0.3) +
    reference_lines(data.frame(at = c(0.2, 1) * max(data$spawning_biomass) / 1.2,
                               label = c("20% of unfished", "Unfished")), upright = TRUE) +
    geom_line() +
    labs(caption = "Mean, with 50% and 90% of years.")
}

draw_member_curves <- function(ensemble) {
  count <- count_members(ensemble)
  chosen <- unique(round(seq(1, count, length.out = min(count, 50))))
  curves <- lapply(member_specs(ensemble)[chosen], recruit_curve)
  data <- tibble::tibble(member = rep(member_names(ensemble)[chosen], vapply(curves, nrow, 0L)),
                         vctrs::vec_rbind(!!!curves))
  figure <- ggplot(data, aes(.data$spawning_biomass, .data$recruits)) +
    labs(caption = sprintf("The mean curves of %s.", if (length(chosen) < count) {
      paste(length(chosen), "of", count_words(count, "member"))
    } else {
      count_words(count, "member")
    }))
  if (!is.character(data$member) || count > length(plot_colours)) {
    return(figure + geom_line(aes(group = .data$member), alpha = 0.4,
                              colour = plot_colours[["blue"]]))
  }
  figure + geom_line(aes(colour = .data$member, linetype = .data$member)) +
    group_scales(unique(data$member))
}
