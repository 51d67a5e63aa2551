# The conditional constant catch policy.

#' The conditional constant catch policy
#'
#' The policy of Hare and Clark (2005): take a harvest rate of the exploitable biomass, but no more
#' than a ceiling. The rate falls in a straight line from its full value at the `threshold` of
#' spawning biomass to zero at the `limit`.
#'
#' Exploitable biomass is start-of-year numbers times the directed fleet's selectivity and weight.
#' Areas share the catch in proportion to it. Other fleets do not fish unless they are in `bycatch`
#' or `other_removals`, and then their catch comes out of the total.
#'
#' @param harvest_rate The ceiling harvest rate.
#' @param ceiling The largest catch, over all areas and fleets. It is exceeded only through
#'   implementation error or smoothing, or when the other fleets alone take more.
#' @param limit,threshold Female spawning biomass over all areas, in the model's unit. They are not
#'   shares of unfished, as the `limit` and `trigger` of the other rules are.
#' @inheritParams policy_abm
#' @return A `halibut_policy`, for [simulate()][simulate.halibut_model].
#' @examples
#' cod <- read_model(system.file("extdata", "example_stock.xlsx", package = "halibut"))
#' policy <- policy_ccc(harvest_rate = 0.2, ceiling = 7000, limit = 10000, directed = "trawl")
#' summary(simulate(cod, nsim = 50, seed = 1, years = 20, policy = policy))
#' @export
policy_ccc <- function(harvest_rate, ceiling = Inf, limit = 0, threshold = 1.5 * limit,
                       smoothing = NULL, error = perfect_information(), bycatch = NULL,
                       other_removals = NULL, directed = NULL) {
  limit <- check_number(limit, min = 0)
  new_policy(
    "ccc", harvest_rate = check_number(harvest_rate, min = 0, max = 1),
    ceiling = check_number(ceiling, min = 0, infinite = TRUE), limit = limit,
    threshold = check_number(threshold, min = limit), smoothing = check_smoothing(smoothing),
    error = check_management_error(error), bycatch = check_bycatch(bycatch),
    other_removals = check_other_removals(other_removals),
    directed = if (!is.null(directed)) check_string(directed)
  )
}

ccc_policy_spec <- function(policy, spec, years) {
  warn_if_levels_are_shares(policy, spec)
  loop_spec(policy, spec, years, list(
    tcey = tcey_rule_spec(tcey_harvest_rate(policy$harvest_rate), spec),
    ramp = list(unfished = "none", limit = policy$limit, trigger = policy$threshold)
  ))
}

# The levels of every other rule are shares of the unfished stock.
warn_if_levels_are_shares <- function(policy, spec) {
  if (policy$threshold == 0 || policy$limit > 1 || policy$threshold > 1.5) return(invisible())
  unfished <- call_core(core_unfished(spec))$start_spawning_biomass
  if (policy$threshold > 0.05 * unfished) return(invisible())
  warn(c("The {.arg limit} and {.arg threshold} of {.fn policy_ccc}, {policy$limit} and
          {policy$threshold}, look like shares. They are spawning biomasses, and the unfished one is
          {format_number(unfished)}, so they hardly guard the stock.",
         i = "For those shares of it, give {.code limit = {signif(policy$limit * unfished, 4)}} and
              {.code threshold = {signif(policy$threshold * unfished, 4)}}."))
}

ccc_facts <- function(policy) {
  vctrs::vec_rbind(
    fact("tcey", sprintf("harvest rate %s, ceiling %s", policy$harvest_rate, policy$ceiling),
         "Conditional constant catch"),
    fact("ramp", sprintf("Spawning biomass limit %s, threshold %s", policy$limit, policy$threshold))
  )
}

ccc_kind <- list(maker = policy_ccc, spec = ccc_policy_spec, facts = ccc_facts, total = "tcey")
