# The rules that set bycatch (PSC) limits.

psc_indices <- c("setline", "setline_coastwide", "trawl")

#' Rules for bycatch (PSC) limits
#'
#' How [policy_abm()] sets a bycatch fleet's limit. It also takes a number, a table by year or a
#' function in their place. Limits are in the model's unit; convert tonnes
#' with [round_tonnes_to_net_mlb()].
#'
#' * `psc_static()`: the same limit every year.
#' * `psc_index()`: the rule of the North Pacific Fishery Management Council (April 2017),
#'   `start * prod(1 - (1 - x) * slope)` over standardised indices `x`, between a floor and a
#'   ceiling. A negative factor counts as zero.
#' * `psc_table()`: a look-up on one or two indices. [psc_amendment_123()] is the one in force.
#'
#' The indices are `setline` (in the rule's area, or in its pool's areas together),
#' `setline_coastwide` and `trawl`; see [survey_design()].
#'
#' @param limit,start The limit, and the limit when every index is 1. The default is the fleet's
#'   `limit` in the policy's `bycatch`. A rule that gives one must be for one named fleet.
#' @param scale A multiplier on `limit` or `start`, such as 0.8 for a cut of a fifth.
#' @param slopes Slopes, named by index. At 1 the limit is in proportion to the index.
#' @param floor,ceiling The lowest and highest limits, as multiples of `start`.
#' @param data A data frame with a column for each index, holding the lower edges of its bins, and
#'   either `limit` or `scale` for every combination. The lowest bin has no lower edge.
#' @param today For a table in the surveys' own units, the value of each of its indices in the run's
#'   first year, named by index. Without it, the table is in standardised indices.
#' @return A `halibut_psc_rule`.
#' @examples
#' psc_static(scale = 0.8)
#' policy_abm(psc = list(
#'   psc_trawl = psc_index(c(trawl = 1), start = round_tonnes_to_net_mlb(2500)),
#'   psc_longline = psc_index(c(setline = 1), floor = 0.5, ceiling = 1)
#' ))
#'
#' # A made-up table.
#' steps <- expand.grid(setline = c(0, 0.8, 1.2), trawl = c(0, 1))
#' steps$scale <- c(0.65, 0.8, 0.9, 0.75, 0.9, 1)
#' psc_table(steps)
#' @export
psc_static <- function(limit = NULL, scale = 1) {
  new_psc_rule("static", limit = check_optional_amount(limit),
               scale = check_number(scale, min = 0, max = 1e6))
}

#' @rdname psc_static
#' @export
psc_index <- function(slopes, start = NULL, floor = 2 / 3, ceiling = 4 / 3, scale = 1) {
  slopes <- check_named(check_numbers(slopes, min = -1e6, max = 1e6), "slopes")
  for (index in names(slopes)) check_choice(index, psc_indices, "names(slopes)")
  floor <- check_number(floor, min = 0)
  if (floor > 1) abort("{.arg floor} is a multiple of {.arg start}, so at most 1, not {floor}.")
  new_psc_rule("index", slopes = slopes, start = check_optional_amount(start), floor = floor,
               ceiling = check_number(ceiling, min = 1, infinite = TRUE),
               scale = check_number(scale, min = 0, max = 1e6))
}

#' @rdname psc_static
#' @export
psc_table <- function(data, today = NULL) {
  data <- keyed_table(data, "data", character(), NULL, c(psc_indices, "limit", "scale"))
  indices <- intersect(psc_indices, names(data))
  if (length(indices) == 0 || ncol(data) != length(indices) + 1) {
    abort("{.arg data} needs columns for some of the indices {.field {psc_indices}}, and one of
           {.field limit} and {.field scale}.")
  }
  data <- check_columns(data, "data", same_rule(names(data), up_to(largest_amount)))
  rows <- locate_rows(data, lapply(data[indices], function(edges) sort(unique(edges))), "data")
  if (!is.null(today)) {
    today <- check_named(check_numbers(today, min = 1e-30, max = largest_amount), "today")
    if (!setequal(names(today), indices)) abort("{.arg today} must be named {.val {indices}}.")
  }
  new_psc_rule("table", data = vctrs::vec_slice(data, rows), today = today)
}

new_psc_rule <- function(kind, ...) {
  structure(list(kind = kind, ...), class = c("halibut_psc_rule", "halibut_part"))
}

check_optional_amount <- function(x, name = deparse(substitute(x))) {
  if (!is.null(x)) check_number(x, name, min = 0, max = largest_amount)
}

# The record of each kind of rule:
# * `maker` is absent where a table or a function stands for the rule.
# * `spec(rule, start, years)` gives the fields of src/r_policy.cpp that it sets.
# * `describe(rule, start)` gives it in words, from its starting limit as text.
# * `plain(rule, start)` says what the limit does, for a report.
# * `is_absolute` is TRUE if it reads indices on their own scale, and not against the first year's.
psc_kinds <- list(
  static = list(maker = psc_static, spec = function(rule, start, years) list(),
                describe = function(rule, start) paste("static at", start),
                plain = function(rule, start) paste("is fixed at", start)),
  index = list(maker = psc_index, spec = function(rule, start, years) {
    list(floor = start * rule$floor, ceiling = if (start > 0) start * rule$ceiling else 0,
         terms = unname(Map(psc_term, names(rule$slopes), rule$slopes)))
  }, describe = function(rule, start) {
    sprintf("from %s with slopes %s, between %s and %s times that", start,
            named_words(rule$slopes),
            format_number(rule$floor, 3), format_number(rule$ceiling, 3))
  }, plain = function(rule, start) {
    sprintf("starts at %s, and follows the %s, between %s and %s times that", start,
            survey_words(names(rule$slopes)),
            format_number(rule$floor, 3), format_number(rule$ceiling, 3))
  }),
  table = list(maker = psc_table, is_absolute = TRUE, spec = function(rule, start, years) {
    limits <- rule$data[["limit"]] %||% (start * rule$data$scale)
    terms <- lapply(intersect(psc_indices, names(rule$data)), function(index) {
      psc_term(index, edges = sort(unique(rule$data[[index]])) / (rule$today[[index]] %||% 1))
    })
    list(table = limits, floor = min(limits), ceiling = max(limits), terms = terms)
  }, describe = function(rule, start) {
    indices <- intersect(psc_indices, names(rule$data))
    column <- setdiff(names(rule$data), indices)
    paste0(sprintf("a look-up of %d cells on %s, giving %s", nrow(rule$data), join_words(indices),
                   column_words(rule$data, column)),
           if (column == "scale") paste(" times", start),
           if (!is.null(rule$today)) paste(", with today's", named_words(rule$today)))
  }, plain = function(rule, start) {
    sprintf("is read each year from a table of the %s, and runs from %s%s",
            survey_words(names(rule$data)),
            span_words(rule$data[["limit"]] %||% rule$data$scale),
            if (is.null(rule$data[["limit"]])) paste(" times", start) else "{unit}")
  }),
  by_year = list(spec = function(rule, start, years) {
    list(table = values_by_year(rule$data, "limit", years, "psc"))
  }),
  advised = list(spec = function(rule, start, years) list())
)

made_psc_kinds <- Filter(function(kind) !is.null(kind$maker), psc_kinds)

psc_term <- function(index, slope = 0, edges = double()) {
  list(index = index, slope = slope, edges = edges)
}

survey_words <- function(indices) {
  surveys <- unique(sub("_coastwide", "", intersect(psc_indices, indices)))
  paste(join_words(surveys), if (length(surveys) > 1) "surveys" else "survey")
}

# `slot` holds the area, fleet, limit and other values of one row of a bycatch table. A
# rule's `part` is the share that this row has of the limits that it gives.
psc_rule_spec <- function(rule, slot, years) {
  start <- (rule[["start"]] %||% rule[["limit"]] %||% slot$limit) * (rule[["scale"]] %||% 1)
  spec <- list(kind = rule$kind, start = start, floor = 0, ceiling = 0, table = double(),
               terms = list(), stream = 0)
  own <- psc_kinds[[rule$kind]]$spec(rule, start, years)
  spec[names(own)] <- own
  spec$part <- rule[["part"]] %||% 1
  amounts <- if (rule$kind != "advised") c("start", "floor", "ceiling", "table")
  spec[amounts] <- lapply(spec[amounts], function(limits) {
    limits * ifelse(is.finite(limits), spec$part, 1)
  })
  c(spec, slot[c("area", "fleet", "pool", "demand", "elasticity", "deducted")])
}

#' @export
format.halibut_psc_rule <- function(x, ...) {
  base <- x[["start"]] %||% x[["limit"]]
  base <- if (is.null(base)) "the fleet's limit" else format_number(base)
  if (isTRUE(x[["scale"]] != 1)) base <- paste(format_number(x$scale), "x", base)
  kind_record(x, made_psc_kinds)$describe(x, base)
}

# From a policy's `psc`, in any of its forms, to a rule for each bycatch fleet and area.

# One part for every fleet, or a list of them named by fleet.
check_psc_rules <- function(psc) {
  if (is.numeric(psc) && !is.null(names(psc))) psc <- as.list(psc)
  if (!rlang::is_bare_list(psc)) return(check_psc_part(psc))
  lapply(check_named(psc, "psc"), check_psc_part)
}

check_psc_part <- function(part) {
  if (is.function(part)) return(check_rule_function(part, "psc"))
  if (is.numeric(part)) return(psc_static(check_number(part, "psc", min = 0, max = largest_amount)))
  if (is.data.frame(part)) {
    return(keyed_table(part, "psc", c("year", "limit"), c("year", "area", "fleet"),
                       list(limit = up_to(largest_amount))))
  }
  remake_kind(check_class(part, "halibut_psc_rule", "psc_static", "psc"), made_psc_kinds)
}

# A rule for each of `slots`, the fleets and areas of the bycatch table.
assign_psc_rules <- function(policy, slots) {
  static <- psc_static()
  rules <- rep(list(static), length(slots$fleet))
  psc <- policy[["psc"]] %||% static
  if (identical(psc, static)) return(rules)
  idle <- setdiff(policy$psc_area, slots$area)
  if (length(idle) > 0) {
    abort("{.arg psc} has no fleet to apply to: {.arg bycatch} has no row for the {.arg psc_area},
           {.val {idle}}.")
  }
  ruled <- slots$area %in% policy$psc_area
  fleets <- unique(slots$fleet[ruled])
  parts <- as_parts(psc)
  for (name in names(parts)) check_choice(name, fleets, "names(psc)")
  for (index in seq_along(parts)) {
    own <- which(ruled & slots$fleet %in% (names(parts)[index] %||% fleets))
    rows <- vctrs::data_frame(!!!slots[c("fleet", "area", "limit")], pool = pool_numbers(slots))
    outside <- which(rows$pool %in% rows$pool[own] & !ruled)[1]
    if (!is.na(outside)) {
      abort(c("The pool {.val {slots$pool[outside]}} is only partly in {.arg psc_area}, which lacks
               {.val {slots$area[outside]}}.", i = "A rule sets the limit of a whole pool."))
    }
    rules[own] <- rules_of_part(parts[[index]], rows[own, ])
  }
  rules
}

# `rows` has the `fleet`, `area`, base `limit` and `pool` of each row that the part is for.
rules_of_part <- function(part, rows) {
  if (is.function(part)) return(with_parts(list(new_psc_rule("advised")), rows, "fleet"))
  limits <- if (is.data.frame(part)) part else own_limits(part)
  if (is.null(limits)) return(list(part))
  first <- rows[!duplicated(rows$pool), ]
  if (length(unique(rows$fleet)) > 1 && nrow(first) > 1 && is.null(limits[["fleet"]])) {
    abort(c("{.arg psc} gives one limit for the fleets {.val {unique(rows$fleet)}}.",
            i = "Give a list named by fleet, or scale their own limits."))
  }
  note_repeated_amount(limits, "limit", "psc", list(area = unique(first$area)))
  if (!is.data.frame(part)) return(with_parts(list(part), rows))
  keys <- intersect(c("fleet", "area"), names(part))
  for (key in keys) check_labels(part, key, "psc", unique(rows[[key]]))
  rules <- unname(Map(function(fleet, area) {
    own <- (part[["fleet"]] %||% fleet) == fleet & (part[["area"]] %||% area) == area
    if (any(own)) new_psc_rule("by_year", data = part[own, ])
  }, rows$fleet, rows$area))
  replace(with_parts(rules, rows, keys), lengths(rules) == 0, list(psc_static()))
}

# A limit counts once in a pool. So the rows that its `keys` do not tell apart divide it, as they
# divide the base limit.
with_parts <- function(rules, rows, keys = NULL) {
  parts <- stats::ave(rows$limit, vctrs::vec_group_id(rows[c("pool", keys)]),
                      FUN = function(limits) proportions(limits + all(limits == 0)))
  Map(function(rule, part) replace(rule, "part", list(part)), rules, parts)
}

# The limit that a compiled rule gives in place of the fleet's own, as a table; NULL if none.
own_limits <- function(rule) {
  limit <- rule[["start"]] %||% rule[["limit"]] %||% rule$data$limit
  if (!is.null(limit)) data.frame(limit = max(limit) * (rule[["scale"]] %||% 1))
}

psc_facts <- function(policy) {
  if (is.null(policy$bycatch)) return(fact("psc", "none", "PSC"))
  rules <- as_parts(policy$psc)
  limits <- if (is.null(names(rules))) "Each bycatch limit" else paste("The limit on", names(rules))
  plain <- unlist(Map(psc_sentence, rules, paste(limits, "in", join_words(policy$psc_area))))
  fact("psc", vapply(rules, format_part, "", "limit"),
       paste(names(rules) %||% "PSC", "in", toString(policy$psc_area)), plain = plain)
}

psc_sentence <- function(rule, limit) {
  if (!inherits(rule, "halibut_psc_rule")) return(NA_character_)
  start <- rule[["start"]] %||% rule[["limit"]]
  scale <- rule[["scale"]] %||% 1
  start <- if (!is.null(start)) paste0(format_number(scale * start), "{unit}") else
    paste0(if (scale != 1) paste(format_percent_share(scale), "of "), "its base")
  paste0(limit, " ", psc_kinds[[rule$kind]]$plain(rule, start), ".")
}
