# The control rule of federal stocks.

#' The harvest control rules of federal stocks
#'
#' Sets a catch limit by fishing at `buffer` times the rate that leaves a spawning potential ratio
#' (SPR) of `spr`, and at less than that when the estimated spawning biomass is below `trigger`.
#' With `d` for that biomass as a share of unfished, the rate between `limit` and `trigger` is
#' multiplied by:
#'
#' | `ramp` | Multiplier | Used by |
#' |---|---|---|
#' | `"catch"` | `(d - limit) / (trigger - limit) * trigger / d` | The West Coast's 40-10 rule |
#' | `"f"` | `(d - limit) / (trigger - limit)` | Alaska's Tier 3 |
#'
#' Each fleet's limit is the dead catch that its rate would take from the estimated stock.
#' [management_series()] gives their total, `catch_limit`, beside the overfishing level `ofl`. That
#' is the catch at the rate for `ofl_spr`, with no buffer. It follows the ramp under `"f"`, as in
#' Tier 3, and not under `"catch"`.
#'
#' The rates for `spr` and `ofl_spr` are found once, on the inputs of the model's `benchmark_year`.
#' A model without one uses its last past year, or else the run's first year. They do not follow
#' `growth` within the run. With an `assessment`, they are found again on each fit.
#'
#' If `relative_f` has a column `forecast`, the sum of those rates is divided anew in its
#' proportions, as in a Stock Synthesis forecast. The SPR that results can then differ a little from
#' `spr`. [read_ss3()] adds that column when the assessment's forecast has its own relative F.
#'
#' @param spr The target SPR.
#' @param trigger,limit The shares of unfished spawning biomass below which fishing is reduced, and
#'   below which it stops. Set both to 0 for no ramp.
#' @param ramp Whether the `"catch"` or the fishing rate, `"f"`, falls in a straight line.
#' @param buffer A multiplier on the fishing rate, for scientific uncertainty.
#' @param relative_f The proportions in which the fleets fish, as in [operating_model()]. The
#'   default is the model's `relative_f`, or else the rates of its last past year.
#' @param error From [management_error()] or [perfect_information()]. Implementation error falls on
#'   all the fleets of an area alike, and not on fixed catches.
#' @param every The years from one assessment to the next. In between, the last limits and
#'   overfishing level stand.
#' @param ofl_spr The SPR of the overfishing level.
#' @param fixed_catch Dead catches that replace the rule's in some years, such as those already
#'   adopted. It is a data frame of `year`, `catch`, and optionally `fleet` and `area`; or a vector
#'   of totals for the run's first years. Each row is for its own year only. Fleets that are not
#'   listed follow the rule, and a total is divided by `relative_f`.
#' @inheritParams policy_abm
#' @inheritParams tcey_harvest_rate
#' @return A `halibut_policy`, for [simulate()][simulate.halibut_model].
#' @examples
#' model <- update(halibut_model(), relative_f = c(directed = 1, psc_trawl = 0.05))
#' forty_ten <- policy_control_rule(0.45, buffer = 0.956, fixed_catch = c(40, 38))
#'
#' # Tier 3 has its hinge at B40%, which is 40% of the unfished spawning output per recruit times
#' # mean recruits, here a made-up 20 million. Fishing stops at 5% of the hinge.
#' hinge <- 0.4 * 20 / model$recruitment$r0
#' tier_3 <- policy_control_rule(0.4, trigger = hinge, limit = 0.05 * hinge, ramp = "f",
#'                               ofl_spr = 0.35)
#'
#' run <- simulate(model, nsim = 100, seed = 1, years = 20,
#'                 policy = list(forty_ten = forty_ten, tier_3 = tier_3))
#' subset(management_series(run), variable %in% c("catch_limit", "ofl"))
#' @export
policy_control_rule <- function(spr, trigger = 0.4, limit = 0.1, ramp = c("catch", "f"), buffer = 1,
                                relative_f = NULL, unfished = c("static", "dynamic"),
                                error = perfect_information(), every = 1, surveys = survey_design(),
                                assessment = NULL, ofl_spr = spr, fixed_catch = NULL,
                                globals = NULL) {
  limit <- check_number(limit, min = 0, max = 1)
  new_policy(
    "control_rule", spr = check_number(spr, above = 0, max = 1),
    trigger = check_number(trigger, min = limit, max = 2), limit = limit,
    ramp = check_choice(ramp, c("catch", "f")), buffer = check_number(buffer, min = 0, max = 2),
    relative_f = check_relative_f(relative_f), unfished = check_unfished(unfished),
    error = check_management_error(error), every = check_every(every),
    surveys = check_survey_design(surveys), assessment = check_assessment(assessment),
    ofl_spr = check_number(ofl_spr, above = 0, max = 1),
    fixed_catch = check_fixed_catch(fixed_catch, c("area", "fleet")),
    globals = check_globals(globals)
  )
}

control_rule_spec <- function(policy, spec, years) {
  check_has_spawners(spec, "policy_control_rule")
  rates <- policy$relative_f
  if (is.null(rates) && lacks_lone_rates(spec)) rates <- lone_rates(spec)
  ramp <- unclass(policy)[c("unfished", "limit", "trigger")]
  note_known_recruits_ramp(spec, ramp)
  # No limit rests on the main fleet, which here only lends the setline survey a selectivity.
  policy$directed <- spec$main_fleet %||% main_fleet(spec$fleets, quiet = TRUE)
  c(list(kind = "control_rule", monitoring = monitoring_spec(policy, spec), spr = policy$spr,
         ofl_spr = policy$ofl_spr, ramp = ramp, ramps_catch = policy$ramp == "catch",
         buffer = policy$buffer, relative_f = relative_f_spec(rates, spec)),
    fixed_catch_spec(policy$fixed_catch, spec, years))
}

control_rule_facts <- function(policy) {
  shape <- c(catch = ", straight in catch", f = ", straight in F")[[policy$ramp]]
  vctrs::vec_rbind(
    fact("rule", paste0("SPR ", format_number(policy$spr), format_ramp(policy),
                        if (policy$trigger > 0) shape), "Control rule"),
    fact("buffer", if (policy$buffer != 1) format_number(policy$buffer), "Buffer on F"),
    fact("ofl", paste("SPR", format_number(policy$ofl_spr)), "Overfishing level"),
    fact("fixed_catch", fixed_catch_words(policy$fixed_catch), "Fixed catches")
  )
}

control_rule_kind <- list(
  maker = policy_control_rule, spec = control_rule_spec, facts = control_rule_facts,
  total = "catch_limit", has_ofl = TRUE,
  with_catch = function(policy, catch, model, years) {
    check_policy(policy, fixed_catch = rep(catch, length(years)))
  },
  set_aside = function(policy) if (!is.null(policy$fixed_catch)) "fixed_catch",
  sharing = function(policy) {
    facts <- policy_facts(policy)
    vctrs::vec_rbind(
      fact("rule", "The fleets take the catch while their fishing rates stay in fixed ratios."),
      facts[facts$name %in% c("relative_f", "fingerprint"), ]
    )
  }
)
