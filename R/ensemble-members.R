# The members of an ensemble: their names, their weights, and the replicates that take them.

model_names <- function(models) names(models) %||% seq_along(models)

# The `member` column's value for each member.
member_names <- function(ensemble) {
  if (is.null(ensemble$draws)) model_names(ensemble$models) else seq_len(nrow(ensemble$draws))
}

count_members <- function(x) if (inherits(x, "halibut_ensemble")) length(member_names(x)) else 1L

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

# Tells the user if the replicates misstate the ensemble. They can if they leave members out or take
# some more often than others, above all where the draws are sorted.
note_unused_members <- function(ensemble, nsim) {
  count <- count_members(ensemble)
  if (count == 1) return(invisible())
  weights <- ensemble$weights
  taken <- tabulate(members_of(count, weights, seq_len(min(nsim, 1e6))), count)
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
