# The control rule of federal stocks.

#' The harvest control rules of federal stocks
#'
#' Sets a catch limit by fishing at `buffer` times the rate that leaves a spawning potential ratio
#' (SPR) of `spr`, and at less than that when the estimated spawning biomass is below `trigger`.
#' With `ramp = "catch"` it is the West Coast's 40-10 rule, and with `ramp = "f"` it is Alaska's
#' Tier 3. `vignette("model")` has the equations.
#'
#' @section The limit, the ABC and the overfishing level:
#' Each fleet's limit is the dead catch that its rate would take from the estimated stock.
#' [management_series()] gives their total, `catch_limit`, beside the overfishing level `ofl`. That
#' is the catch at the rate for `ofl_spr`, with no buffer. It follows the ramp under `"f"`, as in
#' Tier 3, and not under `"catch"`. So does the acceptable biological catch `abc`, which is the
#' catch at `spr` and `buffer`, times `catch_buffer`. The limit is therefore below the ABC where the
#' 40-10 rule cuts it, and otherwise equal to it, unless a catch is fixed.
#'
#' The rates for `spr` and `ofl_spr` are found once, on the inputs of the model's `benchmark_year`.
#' A model without one uses its last past year, or else the run's first year. They do not follow
#' `growth` within the run. With an `assessment`, they are found again on each fit.
#'
#' If `relative_f` has a column `forecast`, the sum of those rates is divided anew in its
#' proportions, as in a Stock Synthesis forecast. The SPR that results can then differ a little from
#' `spr`. [read_ss3()] adds that column when the assessment's forecast has its own relative F.
#'
#' @section A buffer on the catch:
#' `catch_buffer` multiplies the total limit after either ramp, and leaves the overfishing level as
#' it is.
#'
#' * Between assessments, or after one that failed, the last advice stands and each year applies its
#'   own buffer to it. A table's years are those of the run, so the buffer does not start again with
#'   each assessment. Until there is any advice, last year's catch stands with no buffer.
#' * Fixed catches are not buffered, though the fleets that follow the rule in that year are. The
#'   ABC is always the rule's own.
#' * The fleets' limits change in proportion. Fleets whose `relative_f` is `fixed` keep theirs and
#'   the others bear the whole cut, unless they have too little to give.
#' * Implementation error falls on the buffered limit.
#'
#' A P-star buffer is `exp(sigma * qnorm(p_star))`, where `sigma` is the standard deviation of the
#' log of the estimated overfishing level. It gives a chance `p_star` of overfishing only if that
#' estimate is too high as often as too low. The error of [error_source()] has a mean of 1, so the
#' chance is only `pnorm(qnorm(p_star) - sigma / 2)`. `vignette("council-advice")` shows how to give
#' the error a median of 1, and how to measure the chance that results.
#'
#' @param spr The target SPR.
#' @param trigger,limit The shares of unfished spawning biomass below which fishing is reduced, and
#'   below which it stops. Set both to 0 for no ramp.
#' @param ramp Whether the `"catch"` or the fishing rate, `"f"`, falls in a straight line.
#' @param buffer The share of the fishing rate that is kept, for scientific uncertainty: 0.95 cuts
#'   the rate by 5%.
#' @param relative_f The proportions in which the fleets fish, as in [operating_model()]. The
#'   default is the model's `relative_f`, or else the rates of its last past year.
#' @param error From [management_error()] or [perfect_information()]. The default has no error, so
#'   it understates every risk. Implementation error falls on all the fleets of an area alike, and
#'   not on fixed catches.
#' @param every The years from one assessment to the next. In between, the last limits, ABC and
#'   overfishing level stand, apart from any change in `catch_buffer`.
#' @param ofl_spr The SPR of the overfishing level.
#' @param fixed_catch Dead catches that replace the rule's in some years, such as those already
#'   adopted. It is a data frame of `year`, `catch`, and optionally `fleet` and `area`; or a vector
#'   of totals for the run's first years. Each row is for its own year only. Fleets that are not
#'   listed follow the rule, and a total is divided by `relative_f`.
#' @param catch_buffer A multiplier on the catch limit, such as a P-star buffer: one number, or a
#'   data frame of `year` and `buffer`. Each year of the table holds until the next one given, and
#'   the first must be no later than the run's.
#' @inheritParams policy_abm
#' @inheritParams tcey_harvest_rate
#' @return A `halibut_policy`, for [simulate()][simulate.halibut_model].
#' @examples
#' model <- read_ss3(system.file("extdata", "example_ss3", package = "halibut"))
#' forty_ten <- policy_control_rule(0.45, catch_buffer = 0.956, error = management_error())
#'
#' # Tier 3 has its hinge at B40%, which is 40% of the unfished spawning output per recruit times
#' # mean recruits, here taken to be 90% of `r0`. Fishing stops at 5% of the hinge.
#' hinge <- 0.4 * 0.9
#' tier_3 <- policy_control_rule(0.4, trigger = hinge, limit = 0.05 * hinge, ramp = "f",
#'                               ofl_spr = 0.35, error = management_error())
#'
#' run <- simulate(model, nsim = 100, seed = 1, years = 20,
#'                 policy = list(forty_ten = forty_ten, tier_3 = tier_3))
#' subset(management_series(run), variable %in% c("catch_limit", "abc", "ofl"))
#' @export
policy_control_rule <- function(spr, trigger = 0.4, limit = 0.1, ramp = c("catch", "f"), buffer = 1,
                                relative_f = NULL, unfished = c("static", "dynamic"),
                                error = perfect_information(), every = 1, surveys = survey_design(),
                                assessment = NULL, ofl_spr = spr, fixed_catch = NULL,
                                globals = NULL, catch_buffer = 1) {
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
    globals = check_globals(globals), catch_buffer = check_catch_buffer(catch_buffer)
  )
}

check_catch_buffer <- function(buffer) {
  name <- "catch_buffer"
  if (is.data.frame(buffer)) {
    return(keyed_table(buffer, name, c("year", "buffer"), "year", list(buffer = up_to(2))))
  }
  if (length(buffer) != 1 || !is.null(names(buffer))) {
    abort("{.arg {name}} must be one number without a name, or a data frame of {.field year} and
           {.field buffer}, not {describe(buffer)}.")
  }
  check_number(buffer, name, min = 0, max = 2)
}

catch_buffer_spec <- function(buffer, years) {
  if (!is.data.frame(buffer)) return(rep(buffer, length(years)))
  values_by_year(buffer, "buffer", years, "catch_buffer")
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
         buffer = policy$buffer, catch_buffer = catch_buffer_spec(policy$catch_buffer, years),
         relative_f = relative_f_spec(rates, spec)),
    fixed_catch_spec(policy$fixed_catch, spec, years))
}

control_rule_facts <- function(policy) {
  shape <- c(catch = ", straight in catch", f = ", straight in F")[[policy$ramp]]
  vctrs::vec_rbind(
    fact("rule", paste0("SPR ", format_number(policy$spr), format_ramp(policy),
                        if (policy$trigger > 0) shape), "Control rule",
         plain = paste0("The catch limit is set to leave an SPR of ",
                        format_percent_share(policy$spr), ".",
                        ramp_sentence(policy))),
    fact("buffer", if (policy$buffer != 1) format_number(policy$buffer), "Buffer on F"),
    fact("catch_buffer", catch_buffer_words(policy[["catch_buffer"]] %||% 1),
         "Buffer on the catch"),
    fact("ofl", paste("SPR", format_number(policy$ofl_spr)), "Overfishing level"),
    fact("fixed_catch", fixed_catch_words(policy$fixed_catch), "Fixed catches")
  )
}

catch_buffer_words <- function(buffer) {
  if (is.data.frame(buffer)) row_words(buffer, "buffer") else if (buffer != 1) format_number(buffer)
}

control_rule_kind <- list(
  maker = policy_control_rule, spec = control_rule_spec, facts = control_rule_facts,
  total = "catch_limit", has_ofl = TRUE, by_year = "catch_buffer",
  with_catch = function(policy, catch, model, years) {
    check_policy(policy, fixed_catch = catch, catch_buffer = 1)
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
