# The rules that set the TCEY.

#' Rules for the total constant exploitation yield (TCEY)
#'
#' How [policy_abm()] sets the coastwide TCEY from the estimated stock. The TCEY is the limit on all
#' removals but bycatch under 26 inches. `vignette("model")` has the equations.
#'
#' * `tcey_harvest_rate()`: a share of the directed fleet's exploitable biomass. That counts all
#'   the fish that the fleet selects, including any that it must release.
#' * `tcey_line()`: a straight line, fitted by least squares to past biomass and TCEY.
#' * `tcey_spr()`: the TCEY whose fishing rates, of all fleets together, would leave the target
#'   spawning potential ratio (SPR) if they lasted. It is solved each year, with the true sizes and
#'   age structure scaled to the estimated spawning biomass. If bycatch and other removals alone
#'   bring the SPR below the target, the TCEY is 0.
#'
#' Below `trigger`, each rule falls in a straight line to zero at `limit`. For `tcey_spr()` it is
#' the fishing intensity, 1 - SPR, that falls. The defaults of 0.3 and 0.2 are the IPHC's 30:20
#' rule, and 0.215 is its target rate (Hare 2011).
#'
#' @param rate The harvest rate.
#' @param trigger,limit Estimated spawning biomass as shares of the unfished level. Set both to 0
#'   for no ramp.
#' @param unfished Whether that level is the `"static"` one, or the `"dynamic"` one that the stock
#'   would have had this year without fishing. Managers are taken to know the level itself, so the
#'   assessment's error falls on the stock's status too.
#' @return A `halibut_tcey_rule`. For `tcey_line()`, `coef()` gives the intercept and slope.
#' @examples
#' tcey_harvest_rate(0.2)
#' tcey_spr(0.46)
#'
#' # Made-up figures, in Mlb.
#' history <- data.frame(spawning_biomass = c(190, 200, 230, 280), tcey = c(38, 42, 55, 71))
#' tcey_line(history)
#' @export
tcey_harvest_rate <- function(rate = 0.215, trigger = 0.3, limit = 0.2,
                              unfished = c("static", "dynamic")) {
  new_tcey_rule("harvest_rate", trigger, limit, unfished,
                rate = check_number(rate, min = 0, max = 1))
}

#' @rdname tcey_harvest_rate
#' @param history A data frame with `tcey` and either `spawning_biomass` or `exploitable_biomass`,
#'   in the model's unit.
#' @export
tcey_line <- function(history, trigger = 0, limit = 0, unfished = c("static", "dynamic")) {
  history <- check_table(history, "tcey")
  biomass <- intersect(c("spawning_biomass", "exploitable_biomass"), names(history))
  if (length(biomass) != 1) {
    abort("{.arg history} needs one of the columns {.field spawning_biomass} and
           {.field exploitable_biomass}, to say what the line is on.")
  }
  rules <- same_rule(c(biomass, "tcey"), up_to(largest_amount))
  history <- check_columns(history[names(rules)], "history", rules)
  rule <- new_tcey_rule("line", trigger, limit, unfished, history = history)
  if (anyNA(stats::coef(rule))) abort("{.arg history} needs at least two different biomasses.")
  rule
}

#' @rdname tcey_harvest_rate
#' @param spr The target SPR.
#' @export
tcey_spr <- function(spr, trigger = 0.3, limit = 0.2, unfished = c("static", "dynamic")) {
  new_tcey_rule("spr", trigger, limit, unfished, spr = check_number(spr, above = 0, max = 1))
}

# The record of each kind of rule:
# * `coef(rule)` gives its numbers, under the names that src/r_policy.cpp reads.
# * `describe(rule, values)` gives it in words, from those numbers as text.
# * `plain(rule)` ends the sentence "The TCEY is", for a report.
# * `on(rule)` names the biomass that it multiplies, if there is one.
# * `needs_spawners` is TRUE if it has no meaning for a stock that never spawns.
tcey_kinds <- list(
  harvest_rate = list(maker = tcey_harvest_rate, coef = function(rule) c(rate = rule$rate),
                      describe = function(rule, values) paste("harvest rate", values),
                      plain = function(rule) {
                        paste(format_percent_share(rule$rate), "of the exploitable biomass")
                      },
                      on = function(rule) "exploitable_biomass"),
  line = list(maker = tcey_line, on = function(rule) names(rule$history)[1], coef = function(rule) {
    stats::lm.fit(cbind(intercept = 1, slope = rule$history[[1]]), rule$history$tcey)$coefficients
  }, describe = function(rule, values) {
    sprintf("%s + %s x %s", values[1], values[2], sub("_", " ", names(rule$history)[1]))
  }, plain = function(rule) {
    paste("read from a line fitted to past TCEYs against", sub("_", " ", names(rule$history)[1]))
  }),
  spr = list(maker = tcey_spr, coef = function(rule) c(spr = rule$spr),
             describe = function(rule, values) paste("SPR", values), needs_spawners = TRUE,
             plain = function(rule) paste("set to leave an SPR of", format_percent_share(rule$spr)))
)

new_tcey_rule <- function(kind, trigger, limit, unfished, ...) {
  limit <- check_number(limit, min = 0, max = 1)
  structure(list(kind = kind, ..., trigger = check_number(trigger, min = limit, max = 1),
                 limit = limit, unfished = check_unfished(unfished)),
            class = c("halibut_tcey_rule", "halibut_part"))
}

check_unfished <- function(unfished) check_choice(unfished, c("static", "dynamic"), "unfished")

# A rule, a number, a table by year or a function.
check_tcey <- function(tcey) {
  if (is.function(tcey)) return(check_rule_function(tcey, "tcey"))
  if (is.numeric(tcey)) return(check_number(tcey, min = 0, max = largest_amount))
  if (is.data.frame(tcey)) {
    return(keyed_table(tcey, "tcey", c("year", "tcey"), "year", list(tcey = up_to(largest_amount))))
  }
  remake_kind(check_class(tcey, "halibut_tcey_rule", "tcey_harvest_rate"), tcey_kinds)
}

#' @importFrom stats coef
#' @export
coef.halibut_tcey_rule <- function(object, ...) kind_record(object, tcey_kinds)$coef(object)

# The `tcey` and `ramp` that the core reads.
tcey_spec <- function(rule, spec, years) {
  if (!inherits(rule, "halibut_tcey_rule")) {
    values <- if (is.data.frame(rule)) values_by_year(rule, "tcey", years, "tcey") else rule
    tcey <- if (is.function(rule)) {
      list(kind = "advised")
    } else {
      list(kind = "by_year", values = rep_len(values, length(years)))
    }
    return(list(tcey = tcey, ramp = list(unfished = "none", limit = 0, trigger = 0)))
  }
  list(tcey = tcey_rule_spec(rule, spec), ramp = unclass(rule)[c("unfished", "limit", "trigger")])
}

tcey_rule_spec <- function(rule, spec) {
  kind <- tcey_kinds[[rule$kind]]
  if (isTRUE(kind$needs_spawners)) check_has_spawners(spec, paste0("tcey_", rule$kind))
  c(list(kind = rule$kind, on = if (!is.null(kind$on)) kind$on(rule)), as.list(kind$coef(rule)))
}

check_has_spawners <- function(spec, caller) {
  if (call_core(core_unfished(spec))$spawning_biomass == 0) {
    abort("{.fn {caller}} needs a stock with spawning biomass when unfished.")
  }
}

#' @export
format.halibut_tcey_rule <- function(x, ...) {
  paste0(kind_record(x, tcey_kinds)$describe(x, format_number(stats::coef(x))), format_ramp(x))
}

format_ramp <- function(rule) {
  if (rule$trigger == 0) return("")
  paste0(", with a ", format_number(100 * rule$trigger), ":", format_number(100 * rule$limit),
         " ramp", if (identical(rule$unfished, "dynamic")) " on dynamic unfished biomass")
}

tcey_sentences <- function(rule) {
  if (!inherits(rule, "halibut_tcey_rule")) return(NA_character_)
  paste0("The TCEY is ", kind_record(rule, tcey_kinds)$plain(rule), ".", ramp_sentence(rule))
}

ramp_sentence <- function(rule) {
  if (rule$trigger == 0) return("")
  sprintf(" Fishing is cut when the stock is judged to be below %s of %s, and stops at %s.",
          format_percent_share(rule$trigger),
          unfished_phrase(rule), format_percent_share(rule$limit))
}
