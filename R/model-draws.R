# The table of parameter draws of an ensemble.

# Each column that `draws` may have: its `rule`, its `title` in a report, what it `varies` in
# a sentence, and the reason, if any, why it is `unusable` with a model.
draw_column <- function(title, rule = bounded(min = 1e-6, max = 1e6),
                        unusable = function(model, spec) NULL,
                        varies = tolower(sub("Multiplier on ", "", title))) {
  list(title = title, varies = varies, rule = rule, unusable = unusable)
}

if_recruits_known <- function(model, spec) {
  if (recruits_are_known(model$recruitment)) "its recruits are known"
}

draw_columns <- list(
  steepness = draw_column("Steepness", bounded(min = 0.2, max = 100), function(model, spec) {
    if (!follows_curve(model$recruitment)) "its recruits follow no stock-recruit curve"
  }),
  sigma = draw_column("Sigma", up_to(5), if_recruits_known, "how much recruitment varies"),
  rho = draw_column("Rho", bounded(above = -1, below = 1), if_recruits_known,
                    "how long good and poor years last"),
  natural_mortality_scale = draw_column("Multiplier on natural mortality"),
  female_mortality_scale = draw_column(
    "Multiplier on female natural mortality",
    unusable = function(model, spec) if (model$combined_sexes) "its sexes are combined"
  ),
  r0_scale = draw_column("Multiplier on r0", varies = "average recruitment"),
  weight_scale = draw_column("Multiplier on weight", unusable = function(model, spec) {
    if (spec$growth$kind == "density") "its weights come from density_growth()"
  }),
  movement_scale = draw_column("Multiplier on movement", up_to(1e6), function(model, spec) {
    if (length(spec$movement$from) == 0) "its fish do not move"
  }),
  numbers_scale = draw_column("Multiplier on today's stock")
)

check_draws <- function(draws, models) {
  if (is.null(draws)) return(NULL)
  draws <- check_table(draws, character(), c("model", names(draw_columns)), "draws")
  unknown <- setdiff(names(draws), c("model", names(draw_columns)))
  if (length(unknown) > 0 || ncol(draws) == 0) {
    abort(c(if (length(unknown) > 0) "{.arg draws} has {?a column/columns} that cannot be used:
                                      {.field {unknown}}." else "{.arg draws} has no columns.",
            i = "Its columns can be {.field {names(draw_columns)}}."))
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
  check_columns(draws, "draws", lapply(draw_columns, `[[`, "rule"))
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
    for (column in intersect(names(draws), names(draw_columns))) {
      reason <- draw_columns[[column]]$unusable(model, spec)
      if (!is.null(reason)) abort("The model cannot use {.arg draws${column}}, because {reason}.")
    }
    refuse <- function(column, wrong, reason) {
      row <- which(draws$model == index & wrong(draws[[column]]))[1]
      if (is.na(row)) return(invisible())
      abort("{.arg draws${column}} is {draws[[column]][row]} in row {row}, {reason}.")
    }
    mortality <- spec$biology$natural_mortality
    oldest <- if (model$plus_group) mortality[spec$ages == max(spec$ages)] else Inf
    refuse("steepness", function(value) value > recruitment_kind(model$recruitment)$steepest,
           "but a Beverton-Holt curve allows at most 1")
    is_extreme <- function(scale) scale * max(mortality) > largest_rate | scale * min(oldest) < 1e-6
    extreme <- "which takes natural mortality above 100, or to nearly 0 in the plus group"
    refuse("natural_mortality_scale", is_extreme, extreme)
    refuse("female_mortality_scale",
           function(scale) is_extreme(scale * (draws$natural_mortality_scale %||% 1)), extreme)
    refuse("movement_scale", function(scale) scale * spec$movement$most_leaving > 1 + 1e-12,
           "which would move more fish out of an area than it holds")
  }
}

warn_if_models_undrawn <- function(ensemble) {
  drawn <- ensemble$draws[["model"]]
  unused <- setdiff(model_names(ensemble$models), drawn)
  if (is.null(drawn) || length(unused) == 0) return(invisible())
  warn(c("{.arg draws} has no row for model {.val {unused}}, so no replicate will use it.",
         i = "Give each model at least one row, or leave it out of {.arg x}."))
}
