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

# The lines that mark a run's thresholds. Labels between close lines would be misread. So the lowest
# of several has its label `below` it, and the others are named together above the highest.
threshold_marks <- function(thresholds, is_dynamic = FALSE) {
  levels <- sort(unique(thresholds))
  upper <- join_words(percent_axis(utils::tail(levels, max(1, length(levels) - 1))))
  is_highest <- thresholds == max(levels, 0)
  below <- thresholds == levels[1] & !is_highest
  label <- ifelse(is_highest, paste0(upper, " of ", ifelse(is_dynamic, "dynamic ", ""), "unfished"),
                  ifelse(below, percent_axis(thresholds), ""))
  list(at = thresholds, below = below, label = label)
}
