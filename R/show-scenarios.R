# What the figures of a run share.

# The scenarios to draw, with their `index` in the run's results and the title of their `panel`.
# Several policies are drawn in one state unless more are asked for.
chosen_scenarios <- function(run, policy, state, name) {
  check_run(run, name)
  if (run$keep == "summary") {
    abort(c("This run was made with {.code keep = \"summary\"}, so it has no years to draw.",
            i = "Draw its {.fn performance}, or simulate again with {.code keep = \"series\"}."))
  }
  scenarios <- run_scenarios(run)
  scenarios$index <- seq_len(nrow(scenarios))
  policy <- check_choices(policy %||% names(run$policies), names(run$policies), "policy")
  scenarios <- scenarios[scenarios$policy %in% policy, ]
  panel <- scenarios$policy
  if (is.null(run$states)) {
    if (!is.null(state)) abort("This run has no states of nature: leave out {.arg state}.")
  } else {
    states <- run$states$state
    state <- check_choices(state %||% if (length(policy) > 1) states[1] else states, states,
                           "state")
    scenarios <- scenarios[scenarios$state %in% state, ]
    panel <- paste0(scenarios$policy, "\n", state_title(scenarios$state))
  }
  scenarios$panel <- in_order(panel)
  scenarios
}

state_title <- function(state) gsub(", ", "\n", state_label(state), fixed = TRUE)

# Stacks the data frames that `rows_of(index)` gives, each behind its scenario.
stack_scenarios <- function(scenarios, rows_of) {
  parts <- lapply(scenarios$index, rows_of)
  keys <- vctrs::vec_rep_each(scenarios[names(scenarios) != "index"], vapply(parts, nrow, 0L))
  tibble::as_tibble(vctrs::vec_cbind(keys, vctrs::vec_rbind(!!!parts)))
}

# The lines that mark a run's thresholds. Labels between close lines would be misread, so one
# `label` names them all. It goes `below` the lowest or above the highest, and `at_end` or at the
# start, wherever the `shares` that are drawn for `years` leave it most room.
threshold_marks <- function(thresholds, is_dynamic, years, shares) {
  place <- (years - min(years)) / max(1, diff(range(years)))
  height <- 0.07 * max(shares, thresholds, na.rm = TRUE)
  spots <- key_grid(list(at_end = c(FALSE, TRUE), below = c(TRUE, FALSE)))
  spots$level <- ifelse(spots$below, min(thresholds), max(thresholds))
  room <- mapply(function(at_end, middle) {
    min(abs(shares - middle)[if (at_end) place > 0.5 else place < 0.5], middle, 1.5 * height,
        na.rm = TRUE)
  }, spots$at_end, spots$level + ifelse(spots$below, -height, height))
  spot <- spots[which.max(room), ]
  label <- paste0(join_words(percent_axis(sort(thresholds, TRUE))), " of ",
                  if (is_dynamic) "dynamic ", "unfished")
  data.frame(at = thresholds, label = ifelse(thresholds == spot$level, label, ""),
             below = spot$below,
             at_end = spot$at_end)
}
