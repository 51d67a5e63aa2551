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
    ggplot2::labs(caption = paste0("A line for each of the ensemble's models",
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
  ggplot2::ggplot(data, ggplot2::aes(.data$age, .data$value, colour = .data$sex,
                                     linetype = .data$sex, linewidth = .data$sex,
                                     group = paste(.data$sex, .data$area, models))) +
    ggplot2::geom_line(show.legend = length(shown) > 1) +
    ggplot2::facet_wrap("panel", scales = "free_y",
                        labeller = ggplot2::as_labeller(function(title) wrap_label(title, 28))) +
    ggplot2::expand_limits(y = 0) +
    ggplot2::scale_linewidth_manual(NULL, values = c(female = 1.2, male = 0.6, combined = 0.8),
                                    labels = sex_label) +
    ggplot2::labs(x = "Age (years)", y = NULL) +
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
