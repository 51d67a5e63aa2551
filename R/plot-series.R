# What the figures of a run share.

# Two standard errors; nothing where there is no estimate of them.
error_bar <- function(se) ifelse(is.na(se), 0, 2 * se)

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

# The position among a run's models of each of its results. Policies vary fastest.
state_of <- function(run, index) 1 + (index - 1) %/% length(run$policies)

check_choices <- function(x, choices, name) {
  if (!is.character(x) || length(x) == 0) {
    abort("{.arg {name}} must be some of {.val {choices}}, not {describe(x)}.")
  }
  unique(choices[vapply(x, position_in, 0L, known = choices, name = name)])
}

# Stacks the data frames that `rows_of(index)` gives, each behind its scenario.
stack_scenarios <- function(scenarios, rows_of) {
  parts <- lapply(scenarios$index, rows_of)
  keys <- vctrs::vec_rep_each(scenarios[names(scenarios) != "index"], vapply(parts, nrow, 0L))
  tibble::as_tibble(vctrs::vec_cbind(keys, vctrs::vec_rbind(!!!parts)))
}

# A recorded value added up over areas and fleets (NULL for all), by year and replicate. As in
# performance(), a fleet with no limit adds nothing to the total limit if it does not fish.
yearly_total <- function(result, years, name, area = NULL, fleet = NULL) {
  fields <- label_table(result$fields, result, "name")
  rows_of <- function(name) {
    which(fields$name == name & fields$area %in% (area %||% fields$area) &
            fields$fleet %in% (fleet %||% fields$fleet))
  }
  values <- result$series[rows_of(name), , drop = FALSE]
  if (name == "limit") values[is.na(values) & result$series[rows_of("catch"), ] == 0] <- 0
  matrix(if (nrow(values) > 0) colSums(values) else rep(NA_real_, ncol(values)), years)
}
