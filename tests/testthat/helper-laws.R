# Laws that every combination of options must obey. Each takes the seed of a random_case(), and
# stops with the worst difference if the law is broken. The other helper-laws-*.R have more.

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
      draw <- ensemble$draws[member, , drop = FALSE]
      model_ensemble(ensemble$models[draw$model], draw)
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

# A group of every area scores as the whole stock does, and a group of one as that area does.
law_of_groups <- function(seed) {
  case <- random_case(seed)
  run <- simulate(case$world, 4, seed, case$stock$years, case$policies, threads = 1)
  scores <- tibble::as_tibble(performance(run, groups = case$groups))
  scores$variable <- scores$measure
  keys <- intersect(c("state", "policy", "variable", "fleet"), names(scores))
  of_area <- function(area) scores[scores$area %in% area, c(keys, "value")]
  require_same(of_area("lone"), of_area(case$groups$lone), "A group of one area")
  shared <- function(rows, other) rows[vctrs::vec_in(rows[keys], other[keys]), ]
  require_same(shared(of_area("whole"), of_area(NA)), shared(of_area(NA), of_area("whole")),
               "A group of every area")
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
  results <- lapply(cases, results_to_rounding)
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
  results <- results_to_rounding(other)
  results$year <- results$year + 2005
  results$area <- case$stock$areas[match(results$area, other$stock$areas)]
  results$fleet <- case$stock$fleets[match(results$fleet, other$stock$fleets)]
  in_biomass <- grepl("biomass$|unfished$|^(female_)?catch|^limit$|landed|tcey|abc|ofl$",
                      results$variable)
  results$value <- results$value / ifelse(in_biomass, other$stock$biomass,
                                          ifelse(results$variable == "recruits", 1000, 1))
  require_same(results, results_to_rounding(case), "Other names, years and units")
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
    output <- intersect(c("maturity", "fecundity"), names(biology))
    biology[biology$age == min(biology$age), output] <- 0
  }
  recruits <- data.frame(year = run$years, recruits = stock_totals(run, "recruits"))
  recruitment <- known_recruits(recruits, model$recruitment$share, model$recruitment$female_share)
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
