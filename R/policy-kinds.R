# What all policies share. A policy holds only its maker's arguments; policy_spec() fits it to a
# model and gives the plain list that the core reads (src/r_policy.cpp).
#
# All else that the package knows of a kind of policy is in its record, which is a list of these.
# Only the first three are needed.
#
# * `maker` is the exported function, which is called `policy_<kind>`.
# * `spec(policy, spec, years)` gives the list for the core.
# * `facts(policy)` describes what is the kind's own, as rows from fact().
# * `table` names an argument that is shown as a table.
# * `by_year` names the arguments that may hold tables whose last year carries forward.
# * `total` is the channel of the total limit that its rule sets from the size of the stock. Its
#   spec then has a `ramp`, and plot_control_rule() can draw it. A policy whose total is the "tcey"
#   gives the FCEY to its `directed` fleet.
# * `has_ofl` is TRUE if it records an overfishing level.
# * `with_catch(policy, catch, model, years)` gives the policy that shares out a decision table's
#   catch, of which each year has one. Then `set_aside(policy)` names the settings that this drops,
#   and `sharing(policy)` says how the catch is shared, as facts.

policy_format <- 2L

# Each kind's record is in the file of its maker.
policy_kinds <- function() {
  list(fixed_f = fixed_f_kind, fixed_catch = fixed_catch_kind, abm = abm_kind, ccc = ccc_kind,
       custom = custom_kind, control_rule = control_rule_kind)
}

kind_of <- function(policy) kind_record(policy, policy_kinds())

sets_tcey <- function(policy) identical(kind_of(policy)$total, "tcey")

new_policy <- function(kind, ...) {
  structure(list(kind = kind, ..., format_version = policy_format),
            class = c("halibut_policy", "halibut_part"))
}

# `...` replaces arguments of the policy's maker. A policy of format 1 lacks the later arguments,
# which take their defaults.
check_policy <- function(policy, name = "policy", ...) {
  check_class(policy, "halibut_policy", "policy_fixed_f", name)
  check_format(policy, policy_format, "policy")
  remake_kind(policy, policy_kinds(), ...)
}

# One policy or a named list, as a named list. A lone policy is named by its kind.
check_policies <- function(policy) {
  check_given(policy, "policy")
  recall("policies", policy, name_policies, copy = TRUE)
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
  c(kind_of(policy)$spec(policy, spec, years), restart = attr(policy, "restart"))
}

# A table's last year carries forward, which would hide years counted from 1 in a model whose past
# has calendar years.
warn_if_tables_outdated <- function(policy, spec, years) {
  if (is.null(spec$past)) return(invisible())
  start <- years[1] - length(spec$past$calendar$periods)
  parts <- lapply(unclass(policy)[kind_of(policy)$by_year], as_parts)
  for (table in Filter(is.data.frame, unlist(parts, recursive = FALSE))) {
    given <- unique(table[["year"]])
    if (length(given) < 2 || max(given) >= start) next
    warn(c("A table of the policy has the years {min(given)} to {max(given)}, which end before the
            model's past begins. Only its last values are used.",
           i = "Give the years as the model counts them: this run starts in {years[1]}."))
  }
}

# An argument that holds one part or a list of them, as a list.
as_parts <- function(x) if (rlang::is_bare_list(x)) x else list(x)

# The fleet that takes the FCEY.
directed_fleet <- function(directed, fleets) {
  position_in(directed %||% main_fleet(fleets), fleets, "directed")
}

uses_dynamic_unfished <- function(policy) {
  rule <- if (is.list(policy[["tcey"]])) policy[["tcey"]] else policy
  identical(rule[["unfished"]], "dynamic")
}
