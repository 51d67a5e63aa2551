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
  psc <- Filter(is.function, as_parts(policy$psc))
  parts <- lapply(seq_along(psc), function(index) {
    own <- fleets %in% (names(psc)[index] %||% fleets)
    levels <- list(fleet = unique(fleets[own]), area = unique(areas[own]))
    rows <- vctrs::vec_match(key_grid(levels), data.frame(fleet = fleets, area = areas))
    is_first <- !duplicated(lapply(advised, `[`, c("pool", "fleet")))
    list(kind = "psc", rule = psc[[index]], every = 1, levels = levels,
         # A limit without an area counts once in a pool.
         parts = vapply(advised, `[[`, 0, "part")[rows],
         separate_areas = unique(areas[own & is_first]))
  })
  if (is.function(policy$tcey)) {
    parts <- c(parts, list(list(kind = "tcey", rule = policy$tcey, every = policy$every)))
  }
  if (length(parts) == 0) return(NULL)
  list(parts = parts, fleets = spec$fleets, areas = spec$areas, years = years)
}

# A policy's spec with the functions that the core calls back, which hold the state of one run. Each
# group of replicates starts from the `globals` as they were given, wherever it is run.
with_consultations <- function(policy, seed) {
  is_past_start <- TRUE
  # A group's first year has a call to any assessment for each replicate, and then one to the rules.
  restarting <- function(consult, is_rule = FALSE) {
    force(consult)
    function(step, ...) {
      if (step == 1 && is_past_start && !is.null(policy$restart)) policy$restart()
      is_past_start <<- step > 1 || is_rule
      consult(step, ...)
    }
  }
  if (!is.null(policy$rules)) policy$consult <- restarting(rule_caller(policy$rules, seed), TRUE)
  outside <- policy$monitoring$assessment$outside
  if (!is.null(outside)) {
    policy$monitoring$assessment$consult <- restarting(fit_consultation(outside, seed))
  }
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

# Checks of what a rule written in R returns. `call` holds the rule's `part`, the `year`, the
# `replicates` asked about, the `known` columns that it was shown, and whether it `is_first`.

answer_columns <- list(orders = c("catch", "f"), tcey = "tcey", psc = "limit")

# A matrix for each value column, with a row for each fleet and area and a column for each
# replicate. It is NA where the rule gave no value.
read_answer <- function(answer, call) {
  levels <- c(call$part$levels, list(replicate = call$replicates))
  columns <- answer_columns[[call$part$kind]]
  answer <- check_answer_table(answer, levels, columns, call)
  parts <- if (is.null(answer[["area"]])) call$part[["parts"]]
  for (key in names(levels)) answer <- with_key(answer, key, levels[[key]])
  slot <- answer_slots(answer, levels, call)
  check_answer_values(answer, names(levels), intersect(columns, names(answer)), call)

  listed <- matrix(FALSE, prod(lengths(call$part$levels)), length(call$replicates))
  listed[slot] <- TRUE
  gaps <- which(!listed & (call$part$kind == "tcey" | rowSums(listed) > 0))
  if (length(gaps) > 0) {
    refuse_answer(call, key_grid(levels)[gaps[1], , drop = FALSE], "no row",
                  "Give a row for every replicate, with 0 to close a fishery.")
  }
  lapply(rlang::set_names(columns), function(column) {
    values <- array(NA_real_, dim(listed))
    if (!is.null(answer[[column]])) values[slot] <- as.double(answer[[column]])
    values * (parts %||% 1)
  })
}

check_answer_table <- function(answer, levels, columns, call) {
  kind <- call$part$kind
  name <- sprintf("%s(%s, observed)", if (kind == "orders") "rule" else kind, call$year)
  needs_fleet <- kind == "orders" || length(levels$fleet) > 1
  # Either value column will do, so it is the first that is asked for where both are absent.
  value <- c(intersect(columns, if (is.data.frame(answer)) names(answer)), columns)[1]
  answer <- check_table(answer, c(if (needs_fleet) "fleet", value),
                        setdiff(c(names(levels), columns), value), name, TRUE)
  if (call$is_first) review_first_answer(answer, levels, columns, name, call)
  answer
}

# What is worth saying is said once, in the run's first year.
review_first_answer <- function(answer, levels, columns, name, call) {
  unused <- setdiff(names(answer), c(names(levels), columns, call$known))
  if (length(unused) > 0) {
    warn(c("The {cli::qty(unused)}column{?s} {.field {unused}} of {.code {name}} {?has/have} no
            effect.", i = "A rule can set only {.or {.field {columns}}}."))
  }
  own <- rep_len((answer[["replicate"]] %||% 1) == 1, nrow(answer))
  if (is.numeric(answer[[columns[1]]])) {
    note_repeated_amount(answer[own, names(answer) != "year", drop = FALSE], columns[1], name,
                         list(area = call$part$separate_areas %||% levels[["area"]]))
  }
  absent <- setdiff(levels$fleet[is_bycatch_name(levels$fleet)], answer[["fleet"]])
  if (call$part$kind == "orders" && length(absent) > 0) {
    inform(c("The custom rule does not list {.val {absent}}, so that bycatch is not taken.",
             i = "List every fleet, or keep the bycatch by giving a {.arg tcey} function to
                  {.fn policy_abm}."))
  }
}

refuse_answer <- function(call, keys, problem, remedy) {
  abort(c("In year {call$year}, {rule_titles[[call$part$kind]]} gave {problem} for
           {describe_keys(rev(keys))}.", i = "{remedy}"))
}

answer_slots <- function(answer, levels, call) {
  at <- function(row) answer[row, names(levels), drop = FALSE]
  slot <- 1
  for (key in rev(names(levels))) {
    position <- match(answer[[key]], levels[[key]])
    if (anyNA(position)) {
      refuse_answer(call, at(which(is.na(position))[1]), paste("an unknown", key),
                    sprintf("Use one of %s.", toString(levels[[key]], width = 60)))
    }
    slot <- (slot - 1) * length(levels[[key]]) + position
  }
  if (anyDuplicated(slot)) {
    remedy <- switch(call$part$kind,
                     tcey = "The TCEY is coastwide: give one row for each replicate.",
                     "Give one row for each.")
    refuse_answer(call, at(anyDuplicated(slot)), "two rows", remedy)
  }
  slot
}

check_answer_values <- function(answer, keys, columns, call) {
  refuse <- function(rows, problem, remedy) {
    row <- which(rows)[1]
    if (!is.na(row)) refuse_answer(call, answer[row, keys, drop = FALSE], problem(row), remedy)
  }
  given <- if (length(columns) == 2) rowSums(!is.na(answer[columns])) else 0
  refuse(given == 2, function(row) "both a catch and an f", "Give one, and NA for the other.")
  for (column in columns) {
    values <- answer[[column]]
    highest <- if (column == "f") largest_rate else .Machine$double.xmax
    good <- if (is.numeric(values)) !is.na(values) & values >= 0 & values <= highest else FALSE
    quantity <- if (column == "f") "an f" else paste("a", column)
    bounds <- if (column == "f") "at least 0 and at most 100" else "at least 0"
    refuse(!good & !(is.na(values) & given == 1),
           function(row) paste(quantity, "of", describe(values[row])),
           sprintf("It must be a finite number, %s.", bounds))
  }
}
