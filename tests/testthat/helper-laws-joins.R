# The law of joins, and what a model and a policy need in order to go on.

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
  managed_in <- function(year, variable) {
    managed[managed$year == year & managed$variable == variable, ]
  }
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
    slots <- rows_like(catches[catches$year == start, ], policy$bycatch, c("area", "fleet"))
    forgone <- rows_like(managed_in(start, "effort_forgone"), slots, c("area", "fleet"))$value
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
                     managed_in(start, "setline_index")$value,
                     managed_in(start, "trawl_index")$value)
}

with_first_indices <- function(policy, coastwide, by_area, trawl) {
  rule <- as_parts(policy[["psc"]])[[1]]
  if (!is.list(rule)) rule <- list()
  reads_areas <- "setline" %in% c(names(rule[["slopes"]]), names(rule[["data"]])) ||
    identical(body(policy[["rule"]] %||% sum), body(rule_on_last_catch))
  # One first index serves all areas, and a table in the surveys' own units allows none.
  if (reads_areas && length(by_area) > 1 || !is.null(rule[["today"]])) {
    rlang::abort("", class = "case_unsuited")
  }
  policy$surveys$first_index[] <- c(coastwide, c(trawl, 1)[1]) /
    (1 + c(policy$error$setline$bias, policy$error$trawl$bias))
  policy
}
