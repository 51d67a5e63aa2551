# States of nature.

#' States of nature
#'
#' Builds variants of a model, one for each hypothesis. [simulate()][simulate.halibut_model] takes
#' the result in place of a model, and runs every policy in every state on the same random numbers.
#' Its results then have a `state` column.
#'
#' Each argument is a named list of alternatives. All states keep the model's `initial` numbers, if
#' it has them, so the stock today is the same and its future differs.
#'
#' In a model with a past, `regimes` and `growth` act from the first projected year. So do
#' alternatives for `movement`, `share`, `biology` and `fleets` that have no `year` column: the past
#' keeps the model's own values. A fleet that such an alternative lacks catches nothing from then
#' on. The static unfished level and the target rates of [policy_control_rule()] also stay the
#' model's, unless `unfished_year` or `benchmark_year` is after the past.
#'
#' An alternative with a `year` column replaces the whole table. That, or an alternative for another
#' argument such as `recruitment`, applies to the past too. A message names the states in which
#' projections then start from a different stock.
#'
#' @param model A model from [operating_model()], or an ensemble from [model_ensemble()].
#' @param regimes Alternatives from [recruitment_regimes()], or `NULL` for none.
#' @param growth Alternatives from [weight_scenario()], or `NULL` for none.
#' @param movement Alternative movement tables.
#' @param share Alternative shares of recruitment by area.
#' @param ... Alternatives for any other argument of [operating_model()].
#' @param cross If `TRUE`, every combination. If `FALSE`, the model itself as `base`, then one
#'   alternative at a time.
#' @return A `halibut_states`. Its `table` has a row for each `state`, with the alternatives taken,
#'   and its `models` are named by state.
#' @examples
#' states <- states_of_nature(
#'   iphc_model(),
#'   regimes = list(low = recruitment_regimes(0.7), high = recruitment_regimes(1.3)),
#'   growth = list(today = NULL, lighter = weight_scenario(0.8, over = 10))
#' )
#' states
#' summary(simulate(states, nsim = 20, seed = 1, years = 20, policy = policy_iphc()))
#' @export
states_of_nature <- function(model, regimes = NULL, growth = NULL, movement = NULL, share = NULL,
                             ..., cross = TRUE) {
  model <- check_models(model)
  factors <- list(regimes = regimes, growth = growth, movement = movement, share = share, ...)
  factors <- check_named(factors, "...")[!vapply(factors, is.null, TRUE)]
  if (length(factors) == 0) abort("Give at least one list of alternatives, such as {.arg growth}.")
  for (name in names(factors)) {
    if (!rlang::is_bare_list(factors[[name]]) || length(factors[[name]]) == 0) {
      abort("{.arg {name}} must be a named list of alternatives, not {describe(factors[[name]])}.")
    }
    check_named(factors[[name]], name)
  }
  table <- state_table(lapply(factors, names), check_flag(cross))
  models <- lapply(seq_len(nrow(table)), function(row) {
    taken <- unlist(table[row, names(factors)])
    taken <- taken[!is.na(taken)]
    change_models(model, vary_model, Map(`[[`, factors[names(taken)], taken))
  })
  names(models) <- table$state
  # Regimes cannot change the past, and a user who varies its own tables means to.
  if (any(names(factors) != "regimes") &&
        !any(names(factors) %in% c("initial", "past_fishing", "past_recruits"))) {
    note_changed_pasts(model, models)
  }
  new_states(table, models)
}

state_table <- function(alternatives, cross) {
  count <- prod(lengths(alternatives))
  if (cross && count > 10000) abort("That makes {count} states: cross at most 10,000.")
  table <- if (cross) {
    rev(key_grid(rev(alternatives)))
  } else {
    owner <- c("", rep(names(alternatives), lengths(alternatives)))
    values <- c(NA, unlist(alternatives, use.names = FALSE))
    lapply(rlang::set_names(names(alternatives)), function(name) replace(values, owner != name, NA))
  }
  table <- tibble::as_tibble(table)
  state <- vapply(seq_len(nrow(table)), function(row) {
    taken <- unlist(table[row, ])
    if (all(is.na(taken))) "base" else toString(paste(names(taken), taken)[!is.na(taken)])
  }, "")
  tibble::tibble(state, table)
}

vary_model <- function(model, changes) {
  changes <- after_past(model, changes)
  of_recruitment <- names(changes) %in% c("regimes", "share")
  arguments <- changes[!of_recruitment]
  recruitment <- arguments[["recruitment"]] %||% model$recruitment
  if (!is.null(changes[["regimes"]]) && recruits_are_known(check_recruitment(recruitment))) {
    abort("{.arg regimes} cannot apply to {.fn known_recruits}.")
  }
  arguments$recruitment <- do.call(check_recruitment, c(list(recruitment), changes[of_recruitment]),
                                   quote = TRUE)
  do.call(update, c(list(model), arguments), quote = TRUE)
}

#' @export
print.halibut_states <- function(x, ...) {
  models <- check_states(x, "x")$models
  lines <- lapply(utils::head(models, 12), function(model) aligned_lines(stock_facts(model)))
  common <- if (length(lines) > 1) Reduce(intersect, lines)
  own <- lapply(seq_along(models), function(state) {
    c(x$table$state[state], if (state <= length(lines)) setdiff(lines[[state]], common))
  })
  writeLines(c("<halibut_states>", paste0("  ", c(
    unlist(own), if (length(common) > 0) c("In each state described above:", common),
    if (length(models) > length(lines)) fact_lines(fingerprint_fact(models))
  ))))
  invisible(x)
}

# States of nature for a model with a past, which they leave as it was where they can.

# Alternatives without years follow the model's own rows for the years of its past.
after_past <- function(model, changes) {
  past <- past_years(model)
  if (is.null(past)) return(changes)
  by_year <- function(share) {
    if (is.numeric(share)) data.frame(area = names(share), share = unname(share)) else share
  }
  for (name in intersect(names(changes), c("biology", "fleets", "movement", "share"))) {
    later <- changes[[name]]
    if (name == "share") later <- by_year(check_recruit_share(later))
    if (is.data.frame(later) && "year" %in% names(later)) next
    earlier <- if (name == "share") by_year(model$recruitment$share) else model[[name]]
    changes[[name]] <- join_years(earlier, later, model, name)
  }
  changes
}

# One table that holds `earlier` through the model's past and `later` from then on.
join_years <- function(earlier, later, model, name) {
  past <- past_years(model)
  if (name == "movement") {
    later <- check_movement(later, model)
    if (NROW(earlier) + NROW(later) == 0) return(earlier)
    routes <- vctrs::vec_unique(vctrs::vec_rbind(earlier[c("from", "to")], later[c("from", "to")]))
    earlier <- with_routes(earlier, routes)
    later <- with_routes(later, routes)
  }
  earlier$year <- earlier$year %||% min(past, model$unfished_year, model$benchmark_year)
  later <- check_table(later, character(), name = name)
  later$year <- max(past) + 1
  levels <- model_levels(model)
  for (key in intersect(setdiff(names(levels), "fleet"), c(names(earlier), names(later)))) {
    earlier <- with_key(earlier, key, levels[[key]])
    later <- with_key(later, key, levels[[key]])
  }
  if (!setequal(names(earlier), names(later))) {
    abort(c("An alternative {.arg {name}} for a model with a past needs the same columns as the
             model's own, {.field {setdiff(names(earlier), 'year')}}.",
            i = "Or give it a {.field year} column, with rows for the past too."))
  }
  earlier <- earlier[earlier$year <= max(past), ]
  later <- check_keys(later, name, levels)
  vctrs::vec_rbind(earlier, later, if (name == "fleets") departed_fleets(earlier, later, model))
}

# Rows with no selectivity for the fleets that `later` lacks, which would otherwise carry forward.
departed_fleets <- function(earlier, later, model) {
  rows <- earlier[!earlier$fleet %in% later$fleet, ]
  if (nrow(rows) == 0) return(NULL)
  main <- model$main_fleet %||% main_fleet(unique(earlier$fleet), quiet = TRUE)
  needed <- intersect(rows$fleet, c(main, model$length_selectivity$fleet))
  if (length(needed) > 0) {
    abort(c("An alternative {.arg fleets} lacks {.val {needed}}. The main fleet, or one with
             {.arg length_selectivity}, cannot leave the fishery after the model's past.",
            i = "Keep the fleet and leave it out of the policy, or name another
                 {.arg main_fleet}."))
  }
  rows <- rows[rows$year == stats::ave(rows$year, rows$fleet, FUN = max), ]
  rows$year <- later$year[1]
  rows$selectivity <- 0
  rows
}

# Adds the routes that a movement table lacks, at a rate of 0.
with_routes <- function(movement, routes) {
  if (NROW(movement) == 0) return(data.frame(routes, rate = 0))
  absent <- routes[!vctrs::vec_in(routes, movement[c("from", "to")]), ]
  keys <- vctrs::vec_unique(movement[intersect(c("year", "sex", "age"), names(movement))])
  vctrs::vec_rbind(movement, vctrs::vec_cbind(vctrs::vec_rep_each(absent, nrow(keys)),
                                              vctrs::vec_rep(keys, nrow(absent)), rate = 0))
}

# Tells the user of the states whose past ends with another stock than the model's does.
note_changed_pasts <- function(model, states) {
  past <- past_years(leading_model(model))
  if (is.null(past)) return(invisible())
  ending <- function(model) {
    model <- leading_model(model)
    if (!identical(past_years(model), past)) return(NULL)
    run <- suppressWarnings(replay_run(model))
    numbers <- numbers_at_age(run)
    catches <- catch_series(run)
    c(sort(numbers$numbers[numbers$year == max(past)]),
      sum(catches$catch[catches$year == max(past)]))
  }
  own <- ending(model)
  changed <- names(Filter(function(state) !isTRUE(all.equal(ending(state), own, 1e-6)), states))
  if (length(changed) == 0) return(invisible())
  inform(c("The past is run again in {cli::qty(length(changed))}state{?s} {.val {changed}}, so
            projections start from another stock than the model's.",
           i = "Compare the pasts with {.fn replay}. To vary steepness from the first projected year
                only, use the {.arg draws} of {.fn model_ensemble}."))
}

# Whatever can be simulated, as states of nature. A lone model or ensemble is the only state, and
# has no `table`.
check_states <- function(x, name = "model") {
  check_given(x, name)
  if (!inherits(x, "halibut_states")) x <- list(models = list(as_model(x, name, for_risks = TRUE)))
  if (!is.list(x$models) || length(x$models) == 0) abort("{.arg {name}} holds no model.")
  new_states(x$table, lapply(x$models, check_models, name))
}

new_states <- function(table, models) {
  structure(list(table = table, models = models), class = "halibut_states")
}
