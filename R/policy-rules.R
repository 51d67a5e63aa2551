# The yearly calls to rules written in R (src/r_consult.cpp is their other side).

check_rule_function <- function(rule, name) {
  check_given(rule, name)
  arguments <- if (rlang::is_closure(rule)) setdiff(names(formals(rule)), "past")
  if (length(arguments) < 2 && !"..." %in% arguments) {
    abort("{.arg {name}} must be a function of {.arg year} and {.arg observed}.")
  }
  if (identical(arguments[1:2], c("observed", "year"))) {
    abort("{.arg {name}} takes {.arg observed} before {.arg year}, but they are passed by position:
           write {.code function(year, observed)}.")
  }
  rule
}

# The functions among a policy_abm()'s parts; NULL if it has none. `bycatch` is its bycatch spec.
abm_rules_spec <- function(policy, bycatch, spec, years) {
  advised <- Filter(function(rule) rule$kind == "advised", bycatch)
  fleets <- spec$fleets[vapply(advised, `[[`, 0L, "fleet")]
  areas <- spec$areas[vapply(advised, `[[`, 0L, "area")]
  psc <- Filter(is.function, if (rlang::is_bare_list(policy$psc)) policy$psc else list(policy$psc))
  parts <- lapply(seq_along(psc), function(index) {
    own <- fleets %in% (names(psc)[index] %||% fleets)
    list(kind = "psc", rule = psc[[index]], every = 1,
         levels = list(fleet = unique(fleets[own]), area = unique(areas[own])))
  })
  if (is.function(policy$tcey)) {
    parts <- c(parts, list(list(kind = "tcey", rule = policy$tcey, every = policy$every)))
  }
  if (length(parts) == 0) return(NULL)
  list(parts = parts, fleets = spec$fleets, areas = spec$areas, years = years)
}

# A policy's spec with the functions that the core calls back, which hold the state of one run.
with_consultations <- function(policy, seed) {
  if (!is.null(policy$rules)) policy$consult <- rule_caller(policy$rules, seed)
  outside <- policy$monitoring$assessment$outside
  if (!is.null(outside)) policy$monitoring$assessment$consult <- fit_consultation(outside, seed)
  policy
}

# `step` counts the run's years, `first` is the first of the replicates, and `columns` are those of
# `observed` but for its keys.
rule_caller <- function(rules, seed) {
  history <- list()
  function(step, first, columns) {
    rows <- length(columns[[1]])
    replicates <- as.integer(first - 1 + seq_len(rows / length(rules$areas)))
    keys <- rev(key_grid(list(area = rules$areas, replicate = replicates)))
    observed <- tibble::new_tibble(c(keys, columns), nrow = rows)
    year <- rules$years[step]
    earlier <- if (step > 1) history
    if (any(vapply(rules$parts, function(part) wants_past(part$rule), TRUE))) {
      history <<- c(earlier, list(observed))
    }
    delayedAssign("past", stack_years(earlier, observed, rules$years))

    advice <- list()
    for (index in seq_along(rules$parts)) {
      part <- rules$parts[[index]]
      if ((step - 1) %% part$every != 0) next
      answer <- with_rule_seed(seed, first, step, index, ask_rule(part, year, observed, past))
      call <- list(part = part, year = year, replicates = replicates, known = names(observed),
                   is_first = step == 1 && first == 1)
      advice <- add_advice(advice, read_answer(answer, call), part, rules)
    }
    advice
  }
}

wants_past <- function(rule) "past" %in% names(formals(rule))

stack_years <- function(earlier, observed, years) {
  past <- vctrs::vec_rbind(observed[0, ], !!!earlier)
  year <- rep(years[seq_along(earlier)], each = nrow(observed))
  tibble::new_tibble(c(list(year = year), past), nrow = length(year))
}

rule_titles <- c(orders = "the custom rule", tcey = "the `tcey` rule", psc = "the `psc` rule")

ask_rule <- function(part, year, observed, past) {
  withCallingHandlers(
    if (wants_past(part$rule)) {
      part$rule(year, observed, past = past)
    } else {
      part$rule(year, observed)
    },
    error = function(error) {
      abort("{capitalise(rule_titles[[part$kind]])} failed in year {year}.", parent = error)
    }
  )
}

# The core takes `tcey` by replicate, and `catch` and `f` by fleet, area and replicate.
add_advice <- function(advice, values, part, rules) {
  if (part$kind != "psc") return(c(advice, values))
  count <- ncol(values$limit)
  advice$f <- matrix(NA_real_, length(rules$fleets) * length(rules$areas), count)
  advice$catch <- advice$catch %||% advice$f
  slots <- outer(match(part$levels$fleet, rules$fleets),
                 length(rules$fleets) * (match(part$levels$area, rules$areas) - 1), "+")
  advice$catch[slots, ] <- values$limit
  advice
}
