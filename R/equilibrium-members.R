# Equilibria of an ensemble: the rows of every member, and their spread.

# `analyse` is given a `model`, and a `spec` with the draws of some of its members. Its analysis has
# as many rows for each of them, one member after another. Unless `together`, it gets one member at
# a time. A lone model's analysis is given as it is.
over_members <- function(model, analyse, together = TRUE) {
  model <- check_models(model)
  if (!is_ensemble(model)) return(analyse(list(model = model, spec = member_specs(model)[[1]])))
  owners <- member_models(model)
  together <- together && is.null(model$histories$selectivity_scale)
  groups <- if (together) vctrs::vec_group_loc(owners)$loc else as.list(seq_along(owners))
  start_job("Finding equilibria", length(groups))
  analyse_groups <- function(groups) {
    Map(function(members, spec) {
      # The first solution takes the group's whole step, and any later ones add nothing.
      start_job("Finding equilibria", 1)
      analyse(list(model = model$models[[owners[members[1]]]], spec = spec))
    }, groups, member_specs(model, groups))
  }
  results <- analyse_groups(groups)
  alone <- function(members) {
    if (all(lengths(groups) == 1)) results[members] else analyse_groups(members)
  }
  stack_members(results, groups, model, alone)
}

count_drawn <- function(spec) max(1, length(spec$draw$model))

# The member of a function that takes only one model.
lone_member <- function(model) {
  check_given(model, "model")
  if (is_ensemble(model)) {
    abort(c("{.arg model} is an ensemble, and this function takes one model.",
            i = "Give one model, such as {.code model$models[[1]]}. {.fn per_recruit},
                 {.fn reference_points} and {.fn best_size_limit} take a whole ensemble."))
  }
  over_members(model, identity)
}

# The curves for the figure are kept for a few members, whose analyses `alone(members)` gives.
stack_members <- function(results, groups, ensemble, alone) {
  count <- count_members(ensemble)
  weights <- proportions(unname(ensemble$weights %||% rep(1, count)))
  stack <- function(parts, groups) {
    members <- rep(unlist(groups), rep(vapply(parts, NROW, 0L) / lengths(groups), lengths(groups)))
    data <- vctrs::vec_rbind(!!!lapply(unname(parts), tibble::as_tibble))
    keys <- tibble::tibble(member = member_names(ensemble)[members], weight = weights[members])
    vctrs::vec_slice(vctrs::vec_cbind(keys, data), order(members))
  }
  first <- alone(1L)[[1]]
  drawn <- unique(as.integer(round(seq(1, count, length.out = min(count, 50)))))
  kept <- attributes(first)[setdiff(names(attributes(first)), c("names", "row.names", "class"))]
  for (name in intersect(c("curve", "surface"), names(kept))) {
    kept[[name]] <- stack(lapply(alone(drawn), attr, name), drawn)
  }
  headings <- lapply(results, attr, "heading")
  shared <- Reduce(intersect, headings)
  kept$heading <- c(union(kept$heading[1], shared), if (any(lengths(headings) > length(shared))) {
    "The members differ in their fishing or in the year of their inputs"
  }, sprintf("Each of %d ensemble members has its own rows", count))
  rlang::exec(new_analysis, stack(results, groups), class(first)[1], !!!kept)
}

#' @rdname reference_points
#' @param level The share of the members' weight that lies between `lower` and `upper`.
#' @export
summary.halibut_reference_points <- function(object, level = 0.9, ...) {
  if (!all(c("member", "weight", "reference") %in% names(object))) {
    return(summary(tibble::as_tibble(object), ...))
  }
  check_dots_empty(...)
  level <- check_number(level, above = 0, max = 1)
  measures <- setdiff(names(Filter(is.numeric, object)), c("member", "weight"))
  cases <- key_grid(list(measure = measures, reference = unique(object$reference)))
  total <- sum(object$weight[!duplicated(object$member)])
  spreads <- Map(function(reference, measure) {
    rows <- which(object$reference == reference & !is.na(object[[measure]]) & object$weight > 0)
    rows <- rows[!duplicated(object$member[rows])]
    weighted_spread(object[[measure]][rows], object$weight[rows] / total, level)
  }, cases$reference, cases$measure, USE.NAMES = FALSE)
  tibble::tibble(rev(cases), vctrs::vec_rbind(!!!spreads))
}

#' @export
print.halibut_reference_points <- function(x, ...) {
  print.halibut_analysis(x, ...)
  shown <- c("f", "relative_sbr", "total_yield", "total_spawning_biomass")
  if (all(c("member", "weight", "reference", shown) %in% names(x)) && nrow(x) > 0) {
    cat("Weighted spread over the members, with 90% between lower and upper:\n")
    print(summary(x[c("member", "weight", "reference", shown)]), n = Inf)
  }
  invisible(x)
}
