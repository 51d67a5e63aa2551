# Ensembles of models, and the lists that the core reads of them.

ensemble_format <- 2L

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
#' their proportions and is the same for any `nsim`. A message says so if `nsim` gives an unfair
#' sample. Replicate 7 has the same random numbers whether its model runs alone or in an ensemble.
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
#' | `female_mortality_scale` | Multiplies that of females alone |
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
#' of it: the same fish are less depleted under a higher natural mortality. For members that each
#' start from their own unfished state, give a list of models instead.
#'
#' The members of a fit's ensemble, and of [iphc_model()]'s, instead have pasts of their own. The
#' draws that they come with act from the start of those pasts, and cannot be changed. A column that
#' you add to `$draws` acts from the first projected year.
#'
#' After a past, the parents of the year classes still to come are counted at the member's weights.
#' `r0_scale` does not change recruits whose number `past_recruits` fixes.
#'
#' @param x A list of models, such as those of an assessment ensemble; one model, with `draws`; or
#'   a fit from [fit_assessment()].
#' @param draws A data frame of parameter draws. For a fit, the number of members to draw.
#' @param weights A weight for each member, which is each row of `draws` if there are draws. The
#'   default is equal weights.
#' @return A `halibut_ensemble`, which holds its `models`, `draws` and `weights`. Store it with
#'   [saveRDS()]. `update()` replaces arguments of [operating_model()] in each of its models.
#' @examples
#' models <- list(central = iphc_model(), slow = iphc_model("slow"))
#' model_ensemble(models, weights = c(2, 1))
#'
#' set.seed(1)
#' draws <- data.frame(natural_mortality_scale = rlnorm(100, 0, 0.1),
#'                     numbers_scale = rlnorm(100, 0, 0.15))
#' ensemble <- model_ensemble(iphc_model(), draws)
#' stock_series(simulate(ensemble, nsim = 100, seed = 1, years = 10, policy = policy_iphc()))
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

# R/model-histories.R explains `histories`.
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
                 histories = check_histories(histories, models, draws),
                 format_version = ensemble_format),
            class = "halibut_ensemble")
}

# A model or an ensemble.
check_models <- function(x, name = "model") {
  check_given(x, name)
  if (!is_ensemble(x)) return(check_model(x, name))
  check_format(x, ensemble_format, "ensemble")
  recall("ensembles", x, copy = TRUE, function(x) {
    x <- migrate_ensemble(x)
    ensemble <- new_ensemble(x$models, x$draws, x$weights, x$histories)
    check_draws_feasible(ensemble)
    ensemble
  })
}

# Inside the package a model is an ensemble of one. Only the form of a result depends on which it
# is: an ensemble's has a `member` column.
is_ensemble <- function(x) inherits(x, "halibut_ensemble")

as_ensemble <- function(x) if (is_ensemble(x)) x else list(models = list(x))

leading_model <- function(x) as_ensemble(x)$models[[1]]

# `x` with `change(model, ...)` in place of each of its models.
change_models <- function(x, change, ...) {
  if (!is_ensemble(x)) return(change(x, ...))
  before <- leading_model(x)
  x$models <- lapply(x$models, change, ...)
  x <- check_models(x)
  if (!is.null(x$histories) &&
        !isTRUE(all.equal(lived_past(before), lived_past(leading_model(x))))) {
    warn_if_members_short(x)
  }
  x
}

#' @rdname model_ensemble
#' @param object An ensemble.
#' @param ... Arguments of [operating_model()] to replace, by name.
#' @export
update.halibut_ensemble <- function(object, ...) {
  change_models(check_models(object, "object"), function(model) update(model, ...))
}

# The list that the core reads (src/r_ensemble.cpp), for a checked model or ensemble.
# `complete(spec, model)` adds a calendar to each model's spec.
ensemble_spec <- function(x, complete) {
  count <- count_members(x)
  x <- as_ensemble(x)
  fleets <- unique(x$models[[1]]$fleets$fleet)
  specs <- Map(function(model, name) {
    spec <- checked_model_spec(model, fleets)
    spec$scaled_curves <- scaled_curves(spec, x$histories)
    complete(spec, with_member_fishing(model, name, x$histories))
  }, unname(x$models), model_names(x$models))
  histories <- x$histories
  histories$draws <- draws_spec(list(models = x$models, draws = histories$draws))
  list(models = with_own_rates(specs), draws = draws_spec(x), histories = histories,
       count = count, weights = x$weights)
}

# A policy is fitted to the first model, so it can supply a lone fleet's rates only if every model
# lacks them. Otherwise each model that lacks them is given its own.
with_own_rates <- function(specs) {
  lacking <- vapply(specs, lacks_lone_rates, TRUE)
  if (all(lacking)) return(specs)
  specs[lacking] <- lapply(specs[lacking], function(spec) {
    spec$relative_f <- relative_f_spec(lone_rates(spec), spec)
    spec
  })
  specs
}

# A spec for each of `groups`, for the equilibrium functions. A group holds the positions of members
# of one model, and its spec's `draw` has a value for each. A member whose selectivity is scaled
# must be alone in its group.
member_specs <- function(x, groups = seq_len(count_members(x))) {
  specs <- ensemble_spec(x, function(spec, model) spec)
  if (is.null(specs$draws)) return(specs$models[unlist(groups)])
  lapply(groups, function(rows) {
    spec <- specs$models[[specs$draws$model[rows[1]]]]
    spec$draw <- lapply(specs$draws, `[`, rows)
    if (!is.null(spec$scaled_curves)) {
      is_scaled <- rep(spec$scaled_curves, each = length(spec$ages) * length(spec$sexes))
      spec$gear$selectivity <- spec$gear$selectivity *
        specs$histories$selectivity_scale[, rows]^is_scaled
    }
    spec
  })
}

# The members of an ensemble: their names, their weights, and the replicates that take them.

model_names <- function(models) names(models) %||% seq_along(models)

# The `member` column's value for each member.
member_names <- function(x) {
  x <- as_ensemble(x)
  if (is.null(x$draws)) model_names(x$models) else seq_len(nrow(x$draws))
}

count_members <- function(x) length(member_names(x))

# The position among the models of each member's own.
member_models <- function(x) draws_spec(as_ensemble(x))$model %||% seq_len(count_members(x))

check_members_agree <- function(models) {
  traits <- function(model) {
    levels <- model_levels(model)
    list(areas = levels$area, ages = range(levels$age), sexes = levels$sex,
         fleets = sort(levels$fleet, method = "radix"), units = model_units(model),
         `main fleet` = model$main_fleet,
         `last past year` = utils::tail(past_years(model), 1))
  }
  first <- traits(models[[1]])
  for (index in seq_along(models)[-1]) {
    own <- traits(models[[index]])
    differing <- names(first)[!mapply(identical, own, first)][1]
    if (is.na(differing)) next
    show <- function(value) { # nolint: object_usage_linter.
      paste(value %||% "none", collapse = if (differing == "ages") " to " else ", ")
    }
    abort(c(paste0("Member {.val {model_names(models)[index]}} differs from the first in its ",
                   "{differing}: {show(own[[differing]])}, against {show(first[[differing]])}."),
            i = "Members need the same areas in the same order, and the same ages, sexes, fleets,
                 main fleet, units and last past year."))
  }
}

check_weights <- function(weights, members) {
  if (is.null(weights)) return(NULL)
  weights <- check_numbers(weights, "weights", min = 0, max = largest_amount)
  if (length(weights) != length(members)) {
    abort("{.arg weights} has {length(weights)} value{?s}, for {length(members)} member{?s}.")
  }
  if (is.character(members) && !is.null(names(weights))) {
    if (!setequal(names(weights), members)) {
      abort("The names of {.arg weights} must be those of the members, {.val {members}}.")
    }
    weights <- weights[members]
  }
  if (sum(weights) == 0) abort("{.arg weights} are all 0: give some member a weight.")
  unname(weights)
}

# The position of each replicate's member. Multiples of the golden ratio spread evenly over (0, 1)
# however many are taken.
members_of <- function(count, weights, replicates) {
  if (is.null(weights)) return(as.integer((replicates - 1) %% count + 1))
  spread <- ((replicates - 0.5) * (sqrt(5) - 1) / 2) %% 1
  findInterval(spread, c(0, cumsum(weights)[-count]) / sum(weights))
}

# The member of each of a run's `nsim` replicates.
replicate_members <- function(x, nsim) {
  members_of(count_members(x), as_ensemble(x)$weights, seq_len(nsim))
}

# Tells the user if the replicates misstate the ensemble. They can if they leave members out or take
# some more often than others, above all where the draws are sorted.
note_unused_members <- function(ensemble, nsim) {
  count <- count_members(ensemble)
  if (count == 1) return(invisible())
  weights <- ensemble$weights
  taken <- tabulate(replicate_members(ensemble, min(nsim, 1e6)), count)
  excess <- proportions(taken) - proportions(weights %||% rep(1, count))
  is_unfair <- if (is.null(ensemble$draws)) {
    max(abs(excess)) > 0.05 + 1e-9 || (is.null(weights) && nsim < count)
  } else {
    any(vapply(draws_spec(ensemble), function(values) {
      abs(sum(excess * (values - values[1]))) > 4 * stats::sd(values) / sqrt(nsim)
    }, TRUE))
  }
  if (!is_unfair) return(invisible())
  if (!is.null(weights)) {
    return(inform(c("With {nsim} replicate{?s}, the run cannot meet the ensemble's weights.",
                    i = "Raise {.arg nsim}.")))
  }
  inform(c(if (nsim < count) {
    "The run uses only the first {nsim} of the ensemble's {count} members, and they are not a fair
     sample of it."
  } else {
    "The run takes the first {nsim %% count} of the ensemble's {count} members more often than the
     rest, so it is not a fair sample of them."
  }, i = "Set {.arg nsim} to a multiple of {count}."))
}
