# Stored runs, and the way from each earlier format to today's.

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
