ensemble_format <- 1L

#' An ensemble of models
#'
#' Describes uncertainty about the stock. Each replicate of a run uses one *member* of the ensemble,
#' so the run's risks and intervals include what is not known about today's stock and its
#' parameters. An ensemble stands in for a model in [simulate()][simulate.halibut_model],
#' [states_of_nature()], [decision_table()], [tune_policy()], [reference_points()] and [replay()].
#' The series of its runs have a `member` column.
#'
#' @section Members:
#' Without `weights`, replicate `i` takes member `i`, and starts again from the first when they run
#' out. With `weights`, members are dealt to the replicates in an even sequence that soon meets
#' their proportions and is the same for any `nsim`. Either way a replicate gives what the same
#' replicate of its member would give alone. A message says so if `nsim` gives an unfair sample.
#'
#' Models must agree in their areas, ages, sexes, fleets, main fleet and units, and in the last year
#' of their past. Everything else may differ.
#'
#' @section Draws:
#' `draws` has a row for each member, and any of these columns:
#'
#' | Column | Effect |
#' |---|---|
#' | `steepness`, `sigma`, `rho` | Replace those of the recruitment |
#' | `natural_mortality_scale` | Multiplies natural mortality |
#' | `r0_scale` | Multiplies unfished or mean recruits |
#' | `weight_scale` | Multiplies all weights and fecundity, but not lengths |
#' | `movement_scale` | Multiplies the movement rates |
#' | `numbers_scale` | Multiplies the stock's numbers in the first projected year |
#' | `model` | Names or numbers the model that the row varies, where `x` is a list |
#'
#' Draws act from the first projected year. The members of one model share its past, and the numbers
#' from which the stock and its unfished twin start; `numbers_scale` acts on the stock alone. Each
#' member's unfished level and stock-recruit curve are worked out again, and a given `ssb0` changes
#' in proportion. So a draw that changes the unfished level also changes today's biomass as a share
#' of it: the same fish are less depleted under a higher natural mortality.
#'
#' @param x A list of models, such as those of an assessment ensemble; one model, with `draws`; or
#'   a fit from [fit_assessment()].
#' @param draws A data frame of parameter draws. For a fit, the number of members to draw.
#' @param weights A weight for each member, which is each row of `draws` if there are draws. The
#'   default is equal weights.
#' @return A `halibut_ensemble`, which holds its `models`, `draws` and `weights`. Store it with
#'   [saveRDS()]. `update()` replaces arguments of [operating_model()] in each of its models.
#' @examples
#' models <- list(low = halibut_model(depletion = 0.3), high = halibut_model(depletion = 0.5))
#' model_ensemble(models, weights = c(2, 1))
#'
#' set.seed(1)
#' draws <- data.frame(natural_mortality_scale = rlnorm(100, 0, 0.1),
#'                     numbers_scale = rlnorm(100, 0, 0.15))
#' ensemble <- model_ensemble(halibut_model(), draws)
#' stock_series(simulate(ensemble, nsim = 100, seed = 1, years = 10, policy = policy_abm()))
#' @export
model_ensemble <- function(x, draws = NULL, weights = NULL) {
  check_given(x, "x")
  UseMethod("model_ensemble")
}

#' @export
model_ensemble.default <- function(x, draws = NULL, weights = NULL) {
  if (inherits(x, "halibut_model") && is.null(draws)) {
    abort("One model needs {.arg draws} to become an ensemble. Or give a list of models.")
  }
  ensemble <- new_ensemble(if (inherits(x, "halibut_model")) list(x) else x, draws, weights)
  check_draws_feasible(ensemble)
  warn_if_models_undrawn(ensemble)
  ensemble
}

# `histories` gives each draw of one model a past of its own. It holds matrices with a column for
# each draw: `initial` numbers by age, sex and area; `recruits` by past year; and
# `selectivity_scale` by age, sex and fleet. The draws then act from the first past year.
new_ensemble <- function(models, draws = NULL, weights = NULL, histories = NULL) {
  if (!rlang::is_bare_list(models) || length(models) == 0) {
    abort("{.arg x} must be a model, a list of models or a fit, not {describe(models)}.")
  }
  if (!is.null(names(models))) check_named(models, "x")
  labels <- model_names(models)
  models[] <- Map(function(model, label) {
    withCallingHandlers(check_model(model, "member"), halibut_error = function(error) {
      abort("Member {.val {label}} of the ensemble cannot be used.", parent = error)
    })
  }, models, labels)
  check_members_agree(models)
  draws <- check_draws(draws, models)
  if (!is.null(draws) && any(names(weights) %in% names(models))) {
    abort(c("{.arg weights} is named by model, but with {.arg draws} each row is a member.",
            i = "Give a weight for each row of {.arg draws}, in their order and without names."))
  }
  members <- if (is.null(draws)) labels else seq_len(nrow(draws))
  structure(list(models = models, draws = draws, weights = check_weights(weights, members),
                 histories = histories, format_version = ensemble_format),
            class = "halibut_ensemble")
}

# A model or an ensemble.
check_models <- function(x, name = "model") {
  check_given(x, name)
  if (!inherits(x, "halibut_ensemble")) return(check_model(x, name))
  check_format(x, ensemble_format, "ensemble")
  recall("ensembles", x, {
    ensemble <- new_ensemble(x$models, x$draws, x$weights, x$histories)
    check_draws_feasible(ensemble)
    ensemble
  })
}

leading_model <- function(x) if (inherits(x, "halibut_ensemble")) x$models[[1]] else x

#' @rdname model_ensemble
#' @param object An ensemble.
#' @param ... Arguments of [operating_model()] to replace, by name.
#' @export
update.halibut_ensemble <- function(object, ...) {
  object <- check_models(object, "object")
  object$models <- lapply(object$models, update, ...)
  check_models(object)
}

#' @export
print.halibut_ensemble <- function(x, ...) {
  ensemble <- check_models(x, "x")
  count <- count_members(ensemble)
  models <- length(ensemble$models)
  cat("<halibut_ensemble> ", format_number(count, 10), if (count == 1) " member" else " members",
      if (!is.null(ensemble$weights)) ", weighted", "\n", sep = "")
  if (models > 1) {
    cat("  Models: ", toString(model_names(ensemble$models), width = 70), "\n", sep = "")
  }
  for (column in setdiff(names(ensemble$draws), "model")) {
    spread <- weighted_spread(ensemble$draws[[column]], ensemble$weights %||% rep(1, count), 0.9)
    values <- format_number(spread[c("median", "lower", "upper")], 3)
    cat(sprintf("  %s: median %s, with 90%% of draws from %s to %s\n", column, values[1], values[2],
                values[3]))
  }
  cat(if (models > 1) "The first model:\n" else "The model:\n",
      paste0("  ", describe_model(ensemble$models[[1]]), "\n"), sep = "")
  invisible(x)
}
