# Checks of what a rule written in R returns. `call` holds the rule's `part`, the `year`, the
# `replicates` asked about, the `known` columns that it was shown, and whether it `is_first`.

answer_columns <- list(orders = c("catch", "f"), tcey = "tcey", psc = "limit")

# A matrix for each value column, with a row for each fleet and area and a column for each
# replicate. It is NA where the rule gave no value.
read_answer <- function(answer, call) {
  levels <- c(call$part$levels, list(replicate = call$replicates))
  columns <- answer_columns[[call$part$kind]]
  answer <- check_answer_table(answer, levels, columns, call)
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
    values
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
                         levels[names(levels) == "area"])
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
