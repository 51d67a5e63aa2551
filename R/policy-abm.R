#' Abundance-based management of bycatch
#'
#' The yearly management loop, compiled. With its defaults it is the IPHC's harvest rate policy
#' with the static bycatch (PSC) limits of 2016, for [halibut_model()].
#'
#' @section The loop:
#' 1. Surveys and an assessment observe the stock, with the `error` given.
#' 2. The `tcey` rule sets the coastwide total of removals (TCEY).
#' 3. Areas share it in proportion to their share of the setline survey, or `shares`, times their
#'    `relative_rate`.
#' 4. The `psc` rules set the bycatch limits.
#' 5. An area's directed limit (FCEY) is its TCEY less bycatch and other removals, and at least 0.
#'    Bycatch of every size is deducted, unless `bycatch` gives a smaller `deducted` share.
#' 6. The directed fleet takes its limit, with implementation error. A bycatch fleet takes its
#'    demand or its limit, whichever is less; see [halibut_bycatch()].
#'
#' [management_series()] gives each year's TCEY, indices and effort forgone.
#'
#' @param tcey The rule for the TCEY; see [tcey_harvest_rate()].
#' @param psc The rule for the limits in `psc_area`, or a list of rules named by fleet; see
#'   [psc_static()]. Fleets without a rule, and other areas, keep the limits of `bycatch`.
#' @param smoothing From [smooth_changes()] or [cap_changes()], or `NULL`.
#' @param error From [management_error()] or [perfect_information()].
#' @param bycatch The bycatch fleets: a data frame like [halibut_bycatch()], or `NULL` for none.
#'   The default is set aside for a model with only one fleet.
#' @param psc_area The area where `psc` applies.
#' @param other_removals Fixed catches that are deducted and taken: a data frame of `fleet`, `catch`
#'   and optionally `area`. Each needs a fleet of its own, as from `halibut_model(sport = TRUE)`.
#' @param shares Fixed shares of the stock by area, named, in place of the survey's.
#' @param relative_rate Multipliers on the harvest rate, named by area; other areas have 1. The
#'   default is 0.75 for an area named `bsai`: 0.16125 against 0.215 in Hare (2011).
#' @param deduct Whether the FCEY makes room for the expected `"use"` of bycatch, which is last
#'   year's up to this year's limit, or for the whole `"limit"`.
#' @param surveys From [survey_design()].
#' @param directed The name of the directed fleet. The default is the model's main fleet; see
#'   [operating_model()].
#' @return A `halibut_policy`, for [simulate()][simulate.halibut_model].
#' @examples
#' policies <- list(
#'   static = policy_abm(),
#'   indexed = policy_abm(psc = psc_index(slopes = c(setline = 1, trawl = 0.5)))
#' )
#' policies$indexed
#' summary(simulate(halibut_model(), nsim = 100, seed = 1, years = 30, policy = policies))
#' @export
policy_abm <- function(tcey = tcey_harvest_rate(), psc = psc_static(), smoothing = NULL,
                       error = management_error(), bycatch = halibut_bycatch(), psc_area = "bsai",
                       other_removals = NULL, shares = NULL, relative_rate = NULL,
                       deduct = c("use", "limit"), surveys = survey_design(), directed = NULL) {
  if (!is.null(relative_rate)) {
    relative_rate <- check_named(check_numbers(relative_rate, min = 0, max = 100), "relative_rate")
  }
  new_policy(
    "abm", tcey = check_tcey_rule(tcey), psc = check_psc_rules(psc),
    smoothing = check_smoothing(smoothing), error = check_management_error(error),
    bycatch = check_bycatch(bycatch), psc_area = check_string(psc_area),
    other_removals = check_other_removals(other_removals),
    shares = if (!is.null(shares)) check_share(shares, "shares"), relative_rate = relative_rate,
    deduct = check_choice(deduct, c("use", "limit")), surveys = check_survey_design(surveys),
    directed = if (!is.null(directed)) check_string(directed)
  )
}

check_other_removals <- function(removals) {
  if (!is.null(removals)) check_fixed_table(removals, "catch", "other_removals", c("area", "fleet"))
}

abm_spec <- function(policy, spec) {
  if (length(spec$fleets) == 1 && identical(policy$bycatch, check_bycatch(halibut_bycatch()))) {
    policy["bycatch"] <- list(NULL)
  }
  relative_rate <- policy$relative_rate %||% c(bsai = 0.75)[intersect("bsai", spec$areas)]
  loop <- loop_spec(policy, spec, tcey_spec(policy$tcey, spec))
  loop$relative_rate <- by_area(relative_rate, spec$areas, "relative_rate", default = 1)
  if (!is.null(policy$shares)) loop$fixed_shares <- by_area(policy$shares, spec$areas, "shares")
  loop$deduct_limit <- policy$deduct == "limit"
  loop
}

# What policy_abm() and policy_ccc() share.
loop_spec <- function(policy, spec, tcey) {
  monitoring <- monitoring_spec(policy, spec)
  bycatch <- bycatch_spec(policy, spec, monitoring)
  removals <- removals_spec(policy$other_removals, spec)
  directed <- lapply(seq_along(spec$areas), function(area) {
    list(area = area, fleet = monitoring$directed_fleet)
  })
  slots <- vapply(c(directed, bycatch, removals), function(role) {
    sprintf("fleet %s in area %s", spec$fleets[role$fleet], spec$areas[role$area])
  }, "")
  if (anyDuplicated(slots)) {
    abort(c("The policy gives {slots[anyDuplicated(slots)]} two roles.",
            i = "A fleet is the directed one, or in {.arg bycatch}, or in {.arg other_removals}."))
  }
  list(kind = "harvest", monitoring = monitoring, tcey = tcey, fixed_shares = double(),
       relative_rate = rep(1, length(spec$areas)),
       smoothing = smoothing_spec(policy$smoothing, spec$areas), bycatch = bycatch,
       deduct_limit = FALSE, other_removals = removals,
       implementation = error_spec(policy$error$implementation),
       bycatch_error = error_spec(policy$error$psc_use))
}

removals_spec <- function(removals, spec) {
  if (is.null(removals)) return(list())
  catch <- fixed_values(removals, "catch", spec, years = 1, name = "other_removals")
  slots <- key_grid(list(fleet = seq_along(spec$fleets), area = seq_along(spec$areas)))
  lapply(which(!is.na(catch)), function(slot) c(slots[slot, ], catch = catch[slot]))
}

# A vector named by area, in the model's order. Without a `default` it must name every area.
by_area <- function(values, areas, name, default = NULL) {
  unknown <- setdiff(names(values), areas)
  if (length(unknown) > 0) {
    abort("{.arg {name}} names the unknown area {.val {unknown[1]}}; the model has {.val {areas}}.")
  }
  absent <- !areas %in% names(values)
  if (any(absent) && is.null(default)) abort("{.arg {name}} lacks area {.val {areas[absent]}}.")
  replace(unname(values[areas]), absent, default %||% double())
}
