# Laws that every combination of options must obey. Each takes the seed of a random_case(), and
# stops with the worst difference if the law is broken. helper-laws-arguments.R has two more.

# The same seeded call gives the same result, whatever ran before it and with or without the cache.
law_of_repeats <- function(seed) {
  case <- random_case(seed)
  first <- case_results(case)
  case_results(case, case$model, years = case$stock$years[1:2], nsim = 1)
  require_same(case_results(case), first, "A second call", tolerance = 0)
  local_replacement(recall = function(shelf, inputs, make, copy) make(inputs))
  require_same(case_results(case), first, "A call without the cache", tolerance = 0)
}

# So does a call that is shared among workers. The caller sets the plan.
law_of_workers <- function(seed) {
  case <- random_case(seed)
  withr::local_options(halibut.blocks = 2)
  there <- case_results(case)
  local_replacement(has_workers = function() FALSE)
  require_same(there, case_results(case), "A call on workers", tolerance = 0)
}

# A member, a state and a policy each give what they give alone.
law_of_members <- function(seed) {
  case <- random_case(seed)
  ensemble <- case$ensemble
  together <- case_results(case, ensemble)
  members <- replicate_members(ensemble, 4)
  for (member in unique(members)) {
    alone <- if (is.null(ensemble$draws)) {
      ensemble$models[[member]]
    } else {
      model_ensemble(ensemble$models[ensemble$draws$model[member]], ensemble$draws[member, , drop = FALSE])
    }
    own <- function(results) results[results$replicate %in% which(members == member), ]
    require_same(own(together), own(case_results(case, alone)), paste("Member", member))
  }
  together <- case_results(case, case$states)
  state <- utils::tail(names(case$states$models), 1)
  require_same(together[together$state == state & together$policy == "second", -1],
               case_results(case, case$states$models[[state]], case$policies["second"]),
               "The last policy in the last state")
}

# Without a past, a draw gives what the same change gives when it is made by hand. After a past it
# acts once, from the first projected year.
law_of_draws <- function(seed) {
  case <- random_case(seed, noise = !random_case(seed)$stock$has_past)
  model <- case$model
  draws <- withr::with_seed(seed, random_parameter_draws(case$stock, list(one = model)))
  draw <- draws[1, , drop = FALSE]
  if (!case$stock$has_past) {
    return(require_same(case_results(case, model_ensemble(list(one = model), draw)),
                        case_results(case, drawn_by_hand(case, model, draw)), "A draw"))
  }
  # Recruits are worked out in plain R, which is simpler without their autocorrelation.
  if (!recruits_are_known(model$recruitment)) model$recruitment$rho <- 0
  draw$rho <- NULL
  run <- run_at_rates(case, model_ensemble(list(one = model), draw))
  changed <- drawn_by_hand(case, model, draw)
  recruits <- recruits_by_hand(model, changed, draw, run)
  require_same(stock_totals(run, "recruits"), recruits, "A draw's recruits")

  expected <- first_numbers(run_at_rates(case, model))
  is_recruit <- expected$age == min(expected$age)
  expected$numbers <- ifelse(is_recruit, recruits[1] / sum(expected$numbers[is_recruit]),
                             draw$numbers_scale %||% 1) * expected$numbers
  require_same(first_numbers(run)$numbers, expected$numbers, "A draw's first numbers")
  require_goes_on_as(case, run, changed, "A draw's later years")
}

# The model that a row of draws describes, from its first year on.
drawn_by_hand <- function(case, model, draw) {
  times <- function(table, columns, name) {
    columns <- intersect(columns, names(table))
    if (length(columns) > 0) table[columns] <- lapply(table[columns], `*`, draw[[name]] %||% 1)
    table
  }
  spawners_per_recruit <- function(model) {
    model$recruitment$ssb0 <- NULL
    check_viable(model)$spawning_biomass / model$recruitment$r0
  }
  changed <- model
  changed$biology <- times(model$biology, "natural_mortality", "natural_mortality_scale")
  changed$biology <- times(changed$biology, c("weight", "fecundity"), "weight_scale")
  changed$fleets <- times(model$fleets, "weight", "weight_scale")
  changed["movement"] <- list(times(model$movement, "rate", "movement_scale"))
  replaced <- intersect(names(draw), c("steepness", "sigma", "rho"))
  changed$recruitment[replaced] <- as.list(draw[replaced])
  for (name in c("r0", "mean", "ssb0")) {
    if (is.null(model$recruitment[[name]])) next
    changed$recruitment <- times(changed$recruitment, name, "r0_scale")
  }
  changed$recruitment$data <- times(model$recruitment[["data"]], "recruits", "r0_scale")
  if (!is.null(model$recruitment[["ssb0"]])) {
    changed$recruitment$ssb0 <- changed$recruitment$ssb0 * spawners_per_recruit(changed) /
      spawners_per_recruit(model)
  }
  if (!is.null(model$past_fishing)) return(changed)
  # The stock and its twin start from the model's own numbers, as ?model_ensemble says.
  initial <- model$initial
  if (is.null(initial)) {
    initial <- first_numbers(run_at_rates(case, model))
    initial$unfished <- initial$numbers
  }
  if (is.null(initial$unfished)) initial <- merge(initial, unfished_numbers(case, model))
  changed$initial <- times(initial, "numbers", "numbers_scale")
  changed
}

unfished_numbers <- function(case, model) {
  model["initial"] <- list(NULL)
  given <- model$recruitment
  if (recruits_are_known(given)) {
    model$recruitment <- mean_recruits(check_viable(model)$recruits, share = given$share,
                                       female_share = given$female_share)
  }
  numbers <- first_numbers(run_at_rates(case, model))
  data.frame(numbers[c("area", "sex", "age")], unfished = numbers$numbers)
}

# The recruits of a run of one draw after a past, from ?beverton_holt and ?model_ensemble.
recruits_by_hand <- function(model, changed, draw, run) {
  recruitment <- changed$recruitment
  years <- run$years
  expected <- recruitment[["mean"]] %||%
    recruitment$data$recruits[findInterval(years, recruitment$data$year)]
  if (follows_curve(recruitment)) {
    lag <- recruitment$lag %||% min(model$biology$age)
    past <- status_series(replay(model))$spawning_biomass * (draw$weight_scale %||% 1)
    spawners <- status_series(run)$spawning_biomass
    # The first year's recruits are multiplied with all other ages, and so not by their parents too.
    if (lag == 0) spawners[1] <- spawners[1] / (draw$numbers_scale %||% 1)
    parents <- c(past, spawners)[pmax(1, length(past) + seq_along(years) - lag)]
    d <- parents / (recruitment[["ssb0"]] %||% check_viable(changed)$spawning_biomass)
    h <- recruitment$steepness
    expected <- recruitment$r0 * switch(recruitment$kind, hockey_stick = pmin(1, 5 * h * d),
                                        beverton_holt = 4 * h * d / (1 - h + (5 * h - 1) * d),
                                        ricker = d * (5 * h)^(1.25 * (1 - d)))
  }
  given <- function(column) (model$past_recruits[[column]] %||% NA)[match(years,
                                                                          model$past_recruits$year)]
  recruits <- ifelse(is.na(given("recruits")), given("multiplier") * expected, given("recruits"))
  ifelse(is.na(recruits), expected, recruits) * c(draw$numbers_scale %||% 1, years[-1] * 0 + 1)
}

# A run without random error, cut at any year into a past and a future, goes on as if it had not
# been cut.
law_of_joins <- function(seed) {
  case <- random_case(seed, noise = FALSE)
  model <- case$model
  years <- case$stock$years
  # Without these, a control rule would take its benchmark and its rates from the last past year.
  model$benchmark_year <- model$benchmark_year %||% years[1]
  model$relative_f <- model$relative_f %||% data.frame(fleet = case$stock$fleets, f = 1)
  for (policy in case$policies) {
    run <- simulate(model, 1, 1, years, list(whole = policy), threads = 1)
    every <- policy[["every"]] %||% 1
    # A cut between assessments starts a new cycle, which changes no catch that is fixed as a total.
    totals <- years[!is.na(fixed_catch_spec(policy$fixed_catch, model_spec(model), years)[[1]])]
    starts <- union(years[(years - years[1]) %% every == 0], totals)[-1]
    start <- starts[1 + seed %% length(starts)]
    joined <- simulate(with_years_as_past(model, run, start), 1, 1, sum(years >= start),
                       list(whole = with_memory(policy, run, start)), threads = 1)
    compared <- function(results) {
      # One first index serves all areas, so each area's own starts again.
      results <- results[results$year >= start & results$variable != "setline_index", ]
      if ((start - years[1]) %% every == 0) return(results)
      results[results$year %in% totals & results$variable == "catch", ]
    }
    require_same(compared(run_results(joined)), compared(run_results(run)),
                 paste("A run cut before", start))
  }
}

with_years_as_past <- function(model, run, start) {
  runs <- c(if (!is.null(model$past_fishing)) list(replay(model)), list(run))
  fishing <- vctrs::vec_rbind(!!!lapply(runs, catch_series))
  fishing <- fishing[fishing$year < start, c("year", "area", "fleet", "fishing_mortality")]
  names(fishing)[4] <- "f"
  given <- model$past_recruits
  if (!is.null(given)) {
    lived <- data.frame(year = run$years, recruits = stock_totals(run, "recruits"))
    given <- vctrs::vec_rbind(given, lived[lived$year < start & !lived$year %in% given$year, ])
  }
  update(model, past_fishing = fishing, past_recruits = given)
}

# The policy with the memory and the anchors that it had in the year `start` of a run.
with_memory <- function(policy, run, start) {
  managed <- management_series(run)
  managed_in <- function(year, variable) managed[managed$year == year & managed$variable == variable, ]
  catches <- catch_series(run)
  if (!is.null(policy$smoothing)) {
    others <- c(policy$bycatch$fleet, policy$other_removals$fleet)
    limits <- catches[catches$year == start - 1 & !catches$fleet %in% others, ]
    totals <- managed_in(start - 1, "tcey")
    policy$smoothing$previous <- c(switch(
      policy$smoothing$on, fcey = tapply(limits$limit, limits$area, sum, na.rm = TRUE),
      tcey = tapply(totals$value, totals$area, sum)
    ))
  }
  if (!is.null(policy$bycatch)) {
    slots <- catches[catches$year == start, ]
    slots <- slots[vctrs::vec_match(policy$bycatch[c("area", "fleet")], slots[c("area", "fleet")]), ]
    forgone <- managed_in(start, "effort_forgone")
    forgone <- forgone$value[match(paste(slots$area, slots$fleet), paste(forgone$area, forgone$fleet))]
    demand <- ifelse(forgone > 0, slots$limit / (1 - forgone), slots$catch)
    policy$bycatch$demand <- ifelse(is.na(forgone), Inf, demand / (1 + policy$error$psc_use$bias))
    # A limit of 0, or a catch that was capped, hides the demand.
    if (any(forgone %in% 1 | slots$capped)) rlang::abort("", class = "case_unsuited")
  }
  if (is.data.frame(policy$fixed_catch)) {
    policy$fixed_catch <- policy$fixed_catch[policy$fixed_catch$year >= start, ]
  } else {
    policy$fixed_catch <- policy$fixed_catch[-seq_len(start - run$years[1])]
  }
  if (NROW(policy$fixed_catch) == 0) policy$fixed_catch <- NULL
  if (is.null(policy$surveys)) return(policy)
  with_first_indices(policy, managed_in(start, "setline_coastwide")$value,
                     managed_in(start, "setline_index")$value, managed_in(start, "trawl_index")$value)
}

with_first_indices <- function(policy, coastwide, by_area, trawl) {
  rule <- as_parts(policy[["psc"]])[[1]]
  reads_areas <- is.list(rule) && "setline" %in% c(names(rule[["slopes"]]), names(rule[["data"]])) ||
    identical(body(policy[["rule"]] %||% sum), body(rule_on_last_catch))
  # One first index serves all areas, and a table in the surveys' own units allows none.
  if (reads_areas && length(by_area) > 1 || is.list(rule) && !is.null(rule[["today"]])) {
    rlang::abort("", class = "case_unsuited")
  }
  policy$surveys$first_index[] <- c(coastwide, c(trawl, 1)[1]) /
    (1 + c(policy$error$setline$bias, policy$error$trawl$bias))
  policy
}

# A longer or larger run begins exactly as a shorter one does.
law_of_prefixes <- function(seed) {
  case <- random_case(seed)
  years <- case$stock$years[1:(2 + seed %% 4)]
  long <- case_results(case)
  require_same(case_results(case, years = years, nsim = 3),
               long[long$year %in% years & long$replicate <= 3, ], "A shorter run", tolerance = 0)
}

# The order of rows, fleets, areas and policies changes nothing.
law_of_order <- function(seed) {
  cases <- list(random_case(seed, shuffled = TRUE), random_case(seed))
  results <- lapply(cases, case_results)
  require_same(results[[1]], results[[2]], "Another order")
  require_same(case_advice(cases[[1]]), case_advice(cases[[2]]), "Advice in another order")
}

# Other names, calendar years or units change nothing but labels and scale. Seeded draws may follow
# a name, so a case that is renamed has none.
law_of_names <- function(seed) {
  renamed <- seed %% 2 == 0
  case <- random_case(seed, noise = !renamed)
  # The halibut policies are in Mlb, which is 453.6 t.
  other <- random_case(seed, renamed, shift = -2005, weight = 0.45359237, numbers = 1000,
                       noise = !renamed)
  results <- case_results(other)
  results$year <- results$year + 2005
  results$area <- case$stock$areas[match(results$area, other$stock$areas)]
  results$fleet <- case$stock$fleets[match(results$fleet, other$stock$fleets)]
  in_biomass <- grepl("biomass$|unfished$|^(female_)?catch|^limit$|landed|tcey|ofl$", results$variable)
  results$value <- results$value / ifelse(in_biomass, other$stock$biomass,
                                          ifelse(results$variable == "recruits", 1000, 1))
  require_same(results, case_results(case), "Other names, years and units")
  require_same(case_advice(other), case_advice(case), "Advice in other names, years and units")
}

# A model gives the same results after a file, and a state gives those of its alternatives.
law_of_routes <- function(seed) {
  case <- random_case(seed)
  path <- withr::local_tempfile(fileext = if (seed %% 10 == 0) ".xlsx" else "")
  write_model(case$model, path)
  require_same(case_results(case, read_model(path)), case_results(case, case$model),
               "A model that was read back")

  case <- random_case(seed, noise = FALSE)
  model <- case$model
  alternatives <- withr::with_seed(seed, random_alternatives(case$stock, list(model)))
  changes <- lapply(alternatives, `[[`, "b")
  state <- do.call(states_of_nature, c(list(model), lapply(alternatives, `[`, "b")))$models[[1]]
  changed <- model
  changed[setdiff(names(changes), c("share", "regimes"))] <-
    changes[setdiff(names(changes), c("share", "regimes"))]
  changed$recruitment$share <- changes$share %||% model$recruitment$share
  if (!case$stock$has_past) {
    return(require_same(case_results(case, state), case_results(case, changed), "A state"))
  }
  if (is.null(changes$timing) && !isTRUE(model$unfished_year >= case$stock$years[1])) {
    require_same(run_results(replay(state)), run_results(replay(model)), "A state's past")
  }
  require_goes_on_as(case, run_at_rates(case, state), changed, "A state's future")
}

# A run at fixed rates must go on from its first numbers and its own recruits as `model` would. A
# fleet that the model lacks must catch nothing.
require_goes_on_as <- function(case, run, model, what) {
  if (is_density_growth(model$growth)) return(invisible()) # No argument gives a cohort's weight.
  biology <- model$biology
  if (lacks_lag(case$stock, model$recruitment)) {
    biology[biology$age == min(biology$age), intersect(c("maturity", "fecundity"), names(biology))] <- 0
  }
  recruitment <- known_recruits(data.frame(year = run$years, recruits = stock_totals(run, "recruits")),
                                model$recruitment$share, model$recruitment$female_share)
  model[c("past_fishing", "past_recruits", "relative_f", "unfished_year")] <- list(NULL)
  model <- update(model, biology = biology, recruitment = recruitment, initial = first_numbers(run))
  again <- run_at_rates(case, model)
  for (column in c("spawning_biomass", "biomass")) {
    require_same(stock_totals(run, column), stock_totals(again, column), paste0(what, ", ", column))
  }
  require_same(status_series(run)$catch, status_series(again)$catch, paste0(what, ", catch"))
}

run_at_rates <- function(case, x) {
  simulate(x, 1, 1, case$stock$years, fixed_rate(0.07, unique(leading_model(x)$fleets$fleet)),
           threads = 1, keep = "ages")
}

first_numbers <- function(run) {
  numbers <- numbers_at_age(run)
  numbers[numbers$year == run$years[1], c("area", "sex", "age", "numbers")]
}

stock_totals <- function(run, column) {
  series <- stock_series(run)
  as.vector(rowsum(series[[column]], series$year))
}
