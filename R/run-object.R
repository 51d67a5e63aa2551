# A stored run: its format, its scenarios and its members.

run_format <- 2L

check_run <- function(run, name = "run") {
  check_class(run, "halibut_run", "simulate", name)
  check_format(run, run_format, "run")
  if (run$format_version == 1) run <- migrate_run(run)
  # Runs of format 1 and replays of a past name no levels.
  run$thresholds <- run[["thresholds"]] %||% default_thresholds
  run$spr_limit <- run[["spr_limit"]] %||% default_spr_limit
  run
}

# Format 1 told a policy's values from the stock's by their place, after the fleets'. It had two
# sexes, and one unfished level that was not among the series.
migrate_run <- function(run) {
  run$results <- lapply(run$results, function(result) {
    fields <- result$fields
    of_policy <- seq_along(fields$name) > max(which(fields$name == "capped"))
    role <- ifelse(of_policy, ifelse(fields$summarised, "measure", "management"), "stock")
    result$fields <- list(name = c(fields$name, "unfished"), area = c(fields$area, 0L),
                          fleet = c(fields$fleet, 0L), role = c(role, "stock"))
    result$sexes <- sexes
    if (!is.null(result$series)) result$series <- rbind(result$series, result$unfished)
    result
  })
  run$format_version <- run_format
  run
}

# Each replicate's member, which is the same in every state; NULL unless the run is of an ensemble.
run_members <- function(run) {
  x <- run$models[[1]]
  if (is_ensemble(x)) member_names(x)[replicate_members(x, run$nsim)]
}

# The unfished level that results give first, which is the one that the run's rules steer by.
leading_unfished <- function(run) {
  if (any(vapply(run$policies, uses_dynamic_unfished, NA))) "dynamic" else "static"
}

# The policy, and the state if there are several, of each result.
run_scenarios <- function(run) {
  key_grid(c(list(policy = names(run$policies)),
             if (!is.null(run$states)) list(state = run$states$state)))
}

# The position among a run's models of each of its results. Policies vary fastest.
state_of <- function(run, index) 1 + (index - 1) %/% length(run$policies)

# Stacks the columns that `columns_of` gives for each result, behind those of its scenario.
by_scenario <- function(run, columns_of) {
  parts <- lapply(run$results, function(result) vctrs::new_data_frame(as.list(columns_of(result))))
  scenarios <- vctrs::vec_rep_each(run_scenarios(run), vapply(parts, nrow, 0L))
  stacked <- if (length(parts) == 1) parts[[1]] else vctrs::vec_rbind(!!!parts)
  tibble::new_tibble(c(scenarios, stacked), nrow = nrow(scenarios))
}

# Counts of replicate-years by scenario, area and fleet; NULL if nothing was capped.
capped_years <- function(run) {
  if (all(unlist(lapply(run$results, `[[`, "capped")) == 0)) return(NULL)
  counts <- by_scenario(run, function(result) {
    c(rev(key_grid(list(fleet = result$fleets, area = result$areas))), list(years = result$capped))
  })
  counts[counts$years > 0, ]
}
