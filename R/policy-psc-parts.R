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
    keys <- c("year", "area", "fleet")
    limits <- keyed_table(part, "psc", c("year", "limit"), keys, "limit")
    limits$limit <- check_column(limits, "limit", "psc", min = 0, max = largest_amount)
    check_unique(limits, keys, "psc")
    return(limits)
  }
  remake_kind(check_class(part, "halibut_psc_rule", "psc_static", "psc"),
              list(static = psc_static, index = psc_index, table = psc_table))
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
  parts <- if (rlang::is_bare_list(psc)) psc else list(psc)
  for (name in names(parts)) check_choice(name, fleets, "names(psc)")
  for (index in seq_along(parts)) {
    own <- which(ruled & slots$fleet %in% (names(parts)[index] %||% fleets))
    rules[own] <- rules_of_part(parts[[index]], slots$fleet[own], slots$area[own])
  }
  rules
}

rules_of_part <- function(part, fleets, areas) {
  if (is.function(part)) return(list(new_psc_rule("advised")))
  limits <- if (is.data.frame(part)) part else own_limits(part)
  if (length(unique(fleets)) > 1 && !is.null(limits) && is.null(limits[["fleet"]])) {
    abort(c("{.arg psc} gives one limit for the fleets {.val {unique(fleets)}}.",
            i = "Give a list named by fleet, or scale their own limits."))
  }
  note_repeated_amount(limits, "limit", "psc", list(area = unique(areas)))
  if (!is.data.frame(part)) return(list(part))
  if (!is.null(part[["fleet"]])) check_labels(part, "fleet", "psc", unique(fleets))
  if (!is.null(part[["area"]])) check_labels(part, "area", "psc", unique(areas))
  unname(Map(function(fleet, area) {
    rows <- (part[["fleet"]] %||% fleet) == fleet & (part[["area"]] %||% area) == area
    if (any(rows)) new_psc_rule("by_year", data = part[rows, ]) else psc_static()
  }, fleets, areas))
}

# The limit that a compiled rule gives in place of the fleet's own, as a table; NULL if none.
own_limits <- function(rule) {
  limit <- rule[["start"]] %||% rule[["limit"]] %||% rule$data$limit
  if (!is.null(limit)) data.frame(limit = max(limit) * (rule[["scale"]] %||% 1))
}

format_psc_rules <- function(policy) {
  if (is.null(policy$bycatch)) return("PSC: none")
  rules <- if (rlang::is_bare_list(policy$psc)) policy$psc else list(PSC = policy$psc)
  sprintf("%s in %s: %s", names(rules), toString(policy$psc_area), vapply(rules, format_part, ""))
}
