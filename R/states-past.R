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
    later <- check_movement(later, model_levels(model))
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
  vctrs::vec_rbind(earlier[earlier$year <= max(past), ], check_keys(later, name, levels))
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
    run <- suppressWarnings(replay_run(model, model))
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
