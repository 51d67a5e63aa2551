# The table of parameter draws of an ensemble.

draw_scales <- c("natural_mortality_scale", "r0_scale", "weight_scale", "movement_scale",
                 "numbers_scale")
draw_columns <- c("steepness", "sigma", "rho", draw_scales)

check_draws <- function(draws, models) {
  if (is.null(draws)) return(NULL)
  draws <- check_table(draws, character(), c("model", draw_columns), "draws")
  unknown <- setdiff(names(draws), c("model", draw_columns))
  if (length(unknown) > 0 || ncol(draws) == 0) {
    abort(c(if (length(unknown) > 0) "{.arg draws} has {?a column/columns} that cannot be used:
                                      {.field {unknown}}." else "{.arg draws} has no columns.",
            i = "Its columns can be {.field {draw_columns}}."))
  }
  if (!is.null(draws[["model"]])) {
    labels <- check_labels(draws, "model", "draws")
    known <- if (is.numeric(draws$model)) seq_along(models) else model_names(models)
    check_labels(draws, "model", "draws", as.character(known))
    draws$model <- model_names(models)[match(labels, known)]
  } else if (length(models) > 1) {
    abort("With several models, {.arg draws} needs a column {.field model} to say which each row
           varies.")
  }
  bounds <- list(steepness = list(min = 0.2, max = 100), sigma = list(min = 0, max = 5),
                 rho = list(above = -1, below = 1), movement_scale = list(min = 0, max = 1e6))
  for (column in intersect(draw_columns, names(draws))) {
    draws[[column]] <- do.call(check_column, c(list(draws, column, "draws"),
                                               bounds[[column]] %||% list(min = 1e-6, max = 1e6)))
  }
  draws
}

draws_spec <- function(ensemble) {
  draws <- ensemble$draws
  if (is.null(draws)) return(NULL)
  known <- model_names(ensemble$models)
  draws$model <- match(draws[["model"]] %||% rep(known, nrow(draws)), known)
  as.list(draws)
}

# Refuses a draw that its model cannot use, or that takes a value past its bound.
check_draws_feasible <- function(ensemble) {
  draws <- draws_spec(ensemble)
  for (index in unique(draws$model)) {
    model <- ensemble$models[[index]]
    spec <- checked_model_spec(model)
    check_draws_usable(names(draws), model, spec)
    refuse <- function(column, wrong, reason) {
      row <- which(draws$model == index & wrong(draws[[column]]))[1]
      if (is.na(row)) return(invisible())
      abort("{.arg draws${column}} is {draws[[column]][row]} in row {row}, {reason}.")
    }
    mortality <- spec$biology$natural_mortality
    oldest <- if (model$plus_group) mortality[spec$ages == max(spec$ages)] else Inf
    refuse("steepness", function(value) value > highest_steepness[model$recruitment$kind],
           "but a Beverton-Holt curve allows at most 1")
    refuse("natural_mortality_scale",
           function(scale) scale * max(mortality) > largest_rate | scale * min(oldest) < 1e-6,
           "which takes natural mortality above 100, or to nearly 0 in the plus group")
    refuse("movement_scale", function(scale) scale * spec$movement$most_leaving > 1 + 1e-12,
           "which would move more fish out of an area than it holds")
  }
}

check_draws_usable <- function(columns, model, spec) {
  kind <- model$recruitment$kind
  reasons <- c(
    steepness = if (!kind %in% curve_kinds) "its recruits follow no stock-recruit curve",
    sigma = if (kind == "known_recruits") "its recruits are known",
    rho = if (kind == "known_recruits") "its recruits are known",
    weight_scale = if (spec$growth$kind == "density") "its weights come from density_growth()",
    movement_scale = if (length(spec$movement$from) == 0) "its fish do not move"
  )
  for (unusable in intersect(columns, names(reasons))) {
    abort("The model cannot use {.arg draws${unusable}}, because {reasons[[unusable]]}.")
  }
}

warn_if_models_undrawn <- function(ensemble) {
  drawn <- ensemble$draws[["model"]]
  unused <- setdiff(model_names(ensemble$models), drawn)
  if (is.null(drawn) || length(unused) == 0) return(invisible())
  warn(c("{.arg draws} has no row for model {.val {unused}}, so no replicate will use it.",
         i = "Give each model at least one row, or leave it out of {.arg x}."))
}
