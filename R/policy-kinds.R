# What all policies share. A policy holds only its maker's arguments; policy_spec() fits it to a
# model and gives the plain list that the core reads (src/r_policy.cpp).

policy_format <- 2L

new_policy <- function(kind, ...) {
  structure(list(kind = kind, ..., format_version = policy_format),
            class = c("halibut_policy", "halibut_part"))
}

# `...` replaces arguments of the policy's maker. A policy of format 1 lacks the later arguments,
# which take their defaults.
check_policy <- function(policy, name = "policy", ...) {
  check_class(policy, "halibut_policy", "policy_fixed_f", name)
  check_format(policy, policy_format, "policy")
  remake_kind(policy, list(fixed_f = policy_fixed_f, fixed_catch = policy_fixed_catch,
                           abm = policy_abm, ccc = policy_ccc, custom = policy_custom,
                           control_rule = policy_control_rule), ...)
}

# One policy or a named list, as a named list. A lone policy is named by its kind.
check_policies <- function(policy) {
  check_given(policy, "policy")
  recall_copy("policies", policy, name_policies)
}

name_policies <- function(policy) {
  if (inherits(policy, "halibut_policy") || !rlang::is_bare_list(policy)) {
    policy <- check_policy(policy)
    return(stats::setNames(list(policy), policy$kind))
  }
  if (length(policy) == 0) abort("{.arg policy} is an empty list: give at least one policy.")
  Map(check_policy, check_named(policy, "policy"), paste0("policy$", names(policy)))
}

policy_spec <- function(policy, spec, years) {
  policy <- bind_globals(policy)
  warn_if_tables_outdated(policy, spec, years)
  switch(
    policy$kind,
    fixed_f = fixed_spec(policy$data, "f", spec, years),
    fixed_catch = fixed_spec(policy$data, "catch", spec, years),
    abm = abm_spec(policy, spec, years),
    ccc = ccc_policy_spec(policy, spec, years),
    control_rule = control_rule_spec(policy, spec, years),
    custom = custom_spec(policy, spec, years)
  )
}

# A table's last year carries forward, which would hide years counted from 1 in a model whose past
# has calendar years.
warn_if_tables_outdated <- function(policy, spec, years) {
  if (is.null(spec$past)) return(invisible())
  start <- years[1] - length(spec$past$calendar$periods)
  psc <- if (rlang::is_bare_list(policy[["psc"]])) policy$psc else list(policy[["psc"]])
  for (table in Filter(is.data.frame, c(list(policy[["data"]], policy[["tcey"]]), psc))) {
    given <- unique(table[["year"]])
    if (length(given) < 2 || max(given) >= start) next
    warn(c("A table of the policy has the years {min(given)} to {max(given)}, which end before the
            model's past begins. Only its last values are used.",
           i = "Give the years as the model counts them: this run starts in {years[1]}."))
  }
}

# The fleet that takes the FCEY.
directed_fleet <- function(directed, fleets) {
  position_in(directed %||% main_fleet(fleets), fleets, "directed")
}

#' @export
format.halibut_policy <- function(x, ...) {
  switch(
    x$kind,
    fixed_f = c("Fixed fishing rates", utils::capture.output(tibble::as_tibble(x$data))[-1]),
    fixed_catch = c("Fixed catches", utils::capture.output(tibble::as_tibble(x$data))[-1]),
    abm = c(paste("TCEY:", format_part(x$tcey)), format_psc_rules(x), format_loop(x)),
    ccc = c(sprintf("Conditional constant catch: harvest rate %s, ceiling %s", x$harvest_rate,
                    x$ceiling),
            sprintf("Spawning biomass limit %s, threshold %s", x$limit, x$threshold),
            format_loop(x)),
    control_rule = c(format_control_rule(x), format_loop(x)),
    custom = c("A rule written in R", format_loop(x))
  )
}

format_loop <- function(policy) {
  c(if (!is.null(policy$smoothing)) paste("Smoothing:", format(policy$smoothing)),
    if (isTRUE(policy$every > 1)) paste("Assessed every", policy$every, "years"),
    if (!is.null(policy$assessment)) format(policy$assessment), format(policy$error))
}

# A part of a policy that may be a rule, a number, a table by year or a function.
format_part <- function(part) {
  if (is.function(part)) return("a rule written in R")
  if (is.numeric(part)) return(paste("fixed at", format_number(part)))
  if (is.data.frame(part)) sprintf("a table of %d rows", nrow(part)) else format(part)
}

uses_dynamic_unfished <- function(policy) {
  rule <- if (is.list(policy[["tcey"]])) policy[["tcey"]] else policy
  identical(rule[["unfished"]], "dynamic")
}
