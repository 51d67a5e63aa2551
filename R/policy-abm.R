# The policy that sets a TCEY, takes bycatch off it and shares out the rest.

#' Abundance-based management of bycatch
#'
#' Sets each year's catch limits from a stock assessment as the International Pacific Halibut
#' Commission (IPHC) does, and limits the bycatch (prohibited species catch, PSC) of the groundfish
#' fleets. With its defaults it is the harvest rate policy and the static bycatch limits of 2016,
#' for [halibut_model()]. For today's rules, see [policy_iphc()].
#'
#' @section The loop:
#' 1. Surveys and an assessment observe the stock, with the `error` given.
#' 2. The `psc` rules set the bycatch limits.
#' 3. The `tcey` rule sets the coastwide TCEY, the limit on all removals but bycatch under 26
#'    inches.
#' 4. Areas share the TCEY in proportion to their share of the setline survey times their
#'    `relative_rate`.
#' 5. An area's directed limit (FCEY) is its TCEY less other removals and the `deducted` share of
#'    bycatch, and at least 0.
#' 6. The directed fleets take their limits, or the share `directed_use`, with implementation error.
#'    A bycatch fleet takes its demand or its limit, whichever is less; see [halibut_bycatch()].
#'
#' [management_series()] gives each year's TCEY, indices and effort forgone. `vignette("model")` has
#' the equations.
#'
#' @section Sharing plans:
#' A table of `tcey_shares` has a row for each `area` that does not simply follow step 4. That area
#' has a `fixed` TCEY, or else a part of the coastwide one that is `weight * share`, plus
#' `1 - weight` times its share in step 4. `weight` defaults to 1. The other areas divide the rest
#' as in step 4. If every area has a row, those with shares divide what the fixed amounts leave.
#'
#' A table of `directed_shares` has a row for each tier of each `fleet`, and optionally `area`. A
#' tier holds from an FCEY of `from` (by default 0) up to the fleet's next, and gives a `share` of
#' the whole FCEY or a `fixed` amount. Below its first tier a fleet has nothing. The directed fleet
#' keeps the rest.
#'
#' Where a total is too small for all, fixed amounts are met first and shares next. Claims of one
#' kind give way in proportion, so the parts always add up to the total. [tcey_spr()] allows for
#' both tables when it finds the TCEY. Smoothing comes after the sharing, so it also holds back an
#' area whose TCEY is `fixed`.
#'
#' @section Adopted limits:
#' In the years of `fixed_catch`, every replicate has exactly that TCEY, whatever the rule, its
#' ramp, the smoothing or the assessment. A coastwide total is shared among areas as in step 4, or
#' by `tcey_shares`. In a table by area, an area that is not listed keeps its share of the rule's
#' total.
#'
#' An adopted TCEY is for its own year only, and the next year's smoothing starts from it. If that
#' year has no new assessment, the rule's last advice applies. If there has been no advice yet, the
#' adopted TCEY stands.
#'
#' Rows for years of the model's past are left out with a message, so the same policy serves after
#' the model is brought forward. A [decision_table()] sets `fixed_catch` aside, also with a message.
#'
#' @section Rules written in R:
#' `tcey` and `psc` may be functions of `year`, `observed` and optionally `past`, which are
#' described in [policy_custom()]. The rest of the loop stays as it is.
#'
#' * A `tcey` function returns a data frame of `replicate` and `tcey`, the coastwide total. It is
#'   called only in assessment years.
#' * A `psc` function returns a data frame of `replicate`, `fleet` and `limit`, and `area` if
#'   `psc_area` has several. A fleet that it does not list keeps its limit in `bycatch`.
#'
#' @param tcey A rule such as [tcey_harvest_rate()]; one number; a data frame of `year` and `tcey`,
#'   in which each year holds until the next one given; or a function.
#' @param psc What sets the bycatch limits in `psc_area`: a rule such as [psc_static()]; one number;
#'   a data frame of `year`, `limit` and optionally `fleet` and `area`; or a function. It may also
#'   be a list of these, named by fleet. Other fleets and areas keep the limits of `bycatch`.
#' @param smoothing From [smooth_changes()] or [cap_changes()], or `NULL`.
#' @param error From [management_error()] or [perfect_information()].
#' @param bycatch The bycatch fleets: a data frame like [halibut_bycatch()], or `NULL` for none.
#'   The default is set aside for a model with only one fleet.
#' @param psc_area The area or areas where `psc` applies.
#' @param other_removals Fixed catches that are deducted and taken: a data frame of `fleet`, `catch`
#'   and optionally `area`. Each needs a fleet of its own, as from `halibut_model(sport = TRUE)`.
#' @param shares Fixed shares of the stock, named by area, in place of the survey's. The survey
#'   divides the rest among any areas that are not named. `relative_rate` still applies. To fix
#'   shares of the catch, use `tcey_shares` for areas and `directed_shares` for fleets.
#' @param relative_rate Multipliers on the harvest rate, named by area; other areas have 1. The
#'   default is 0.75 for an area named `bsai`: 0.16125 against 0.215 in Hare (2011).
#' @param deduct Whether the FCEY makes room for the expected `"use"` of bycatch, which is last
#'   year's up to this year's limit, or for the whole `"limit"`. In the first year of a model
#'   without a past, the `demand` of `bycatch` stands in for last year's.
#' @param surveys From [survey_design()].
#' @param directed The name of the directed fleet. The default is the model's main fleet; see
#'   [operating_model()].
#' @param every The years from one assessment to the next, starting with the run's first year. In
#'   between, each area's last TCEY stands, while surveys and bycatch limits go on yearly.
#' @param assessment From [simulated_assessment()], to fit a model to simulated data in place of the
#'   assessment error in `error`.
#' @param tcey_shares Fixed shares of the TCEY itself, named by area; or a data frame of `area` and
#'   any of `fixed`, `share` and `weight`. See "Sharing plans".
#' @param directed_shares The parts of an area's FCEY that go to fleets other than the directed one:
#'   shares named by fleet, or a data frame of `fleet` and any of `area`, `from`, `share` and
#'   `fixed`.
#' @param fixed_catch Adopted TCEYs, which replace the rule's: a vector of coastwide totals for the
#'   run's first years, or a data frame of `year`, `catch` and optionally `area`.
#' @param directed_use The share of its limit that the directed fleet takes, from 0 to 1: one
#'   number, or a vector named by area in which other areas have 1. The fleets of `directed_shares`
#'   still take all of theirs. Limits are set and recorded as if they would be taken in full, so the
#'   SPR that results is above the target of [tcey_spr()].
#' @inheritParams policy_custom
#' @return A `halibut_policy`, for [simulate()][simulate.halibut_model].
#' @examples
#' policies <- list(
#'   static = policy_abm(),
#'   indexed = policy_abm(psc = psc_index(slopes = c(setline = 1, trawl = 0.5))),
#'   every_second_year = policy_abm(every = 2),
#'   constant = policy_abm(tcey = 25),
#'   adopted = policy_abm(fixed_catch = c(35, 30), directed_use = c(bsai = 0.8))
#' )
#' policies$indexed
#' summary(simulate(halibut_model(), nsim = 100, seed = 1, years = 30, policy = policies))
#'
#' # Last year's catch, moved by the setline index against its mean over three years.
#' index_rule <- function(year, observed, past) {
#'   recent <- rbind(past[past$year >= year - 2, names(observed)], observed)
#'   by_replicate <- function(data, column, f) c(tapply(data[[column]], data$replicate, f))
#'   change <- by_replicate(observed, "setline_coastwide", mean) /
#'     by_replicate(recent, "setline_coastwide", mean)
#'   last <- if (year == 1) 38 else by_replicate(observed, "last_catch", sum)
#'   data.frame(replicate = unique(observed$replicate), tcey = last * change) }
#' simulate(halibut_model(), nsim = 20, seed = 1, years = 10, policy = policy_abm(index_rule))
#' @export
policy_abm <- function(tcey = tcey_harvest_rate(), psc = psc_static(), smoothing = NULL,
                       error = management_error(), bycatch = halibut_bycatch(), psc_area = "bsai",
                       other_removals = NULL, shares = NULL, relative_rate = NULL,
                       deduct = c("use", "limit"), surveys = survey_design(), directed = NULL,
                       every = 1, assessment = NULL, tcey_shares = NULL, directed_shares = NULL,
                       globals = NULL, fixed_catch = NULL, directed_use = NULL) {
  if (!is.null(relative_rate)) {
    relative_rate <- check_named(check_numbers(relative_rate, min = 0, max = 100), "relative_rate")
  }
  policy <- new_policy(
    "abm", tcey = check_tcey(tcey), psc = check_psc_rules(psc),
    smoothing = check_smoothing(smoothing), error = check_management_error(error),
    bycatch = check_bycatch(bycatch), psc_area = check_area_names(psc_area, "psc_area"),
    other_removals = check_other_removals(other_removals),
    shares = check_area_shares(shares, "shares"), relative_rate = relative_rate,
    deduct = check_choice(deduct, c("use", "limit")), surveys = check_survey_design(surveys),
    directed = if (!is.null(directed)) check_string(directed), every = check_every(every),
    assessment = check_assessment(assessment),
    tcey_shares = check_tcey_shares(tcey_shares),
    directed_shares = check_directed_shares(directed_shares), globals = check_globals(globals),
    fixed_catch = check_fixed_catch(fixed_catch, "area"),
    directed_use = check_directed_use(directed_use)
  )
  if (policy$every > 1 && (is.numeric(policy$tcey) || is.data.frame(policy$tcey))) {
    abort("A {.arg tcey} that is set in advance does not wait for an assessment: leave
           {.arg every} at 1.")
  }
  policy
}

check_every <- function(every) check_number(every, "every", min = 1, max = most_years, whole = TRUE)

check_other_removals <- function(removals) {
  if (!is.null(removals)) check_fixed_table(removals, "catch", "other_removals", c("area", "fleet"))
}

abm_spec <- function(policy, spec, years) {
  if (length(spec$fleets) == 1 && is_default_bycatch(policy$bycatch)) {
    policy["bycatch"] <- list(NULL)
  }
  policy$relative_rate <- policy$relative_rate %||% c(bsai = 0.75)[intersect("bsai", spec$areas)]
  loop <- loop_spec(policy, spec, years, tcey_spec(policy$tcey, spec, years))
  loop$deduct_limit <- policy$deduct == "limit"
  loop$rules <- abm_rules_spec(policy, loop$bycatch, spec, years)
  loop
}

abm_kind <- list(
  maker = policy_abm, spec = abm_spec, total = "tcey", by_year = c("tcey", "psc"),
  facts = function(policy) {
    deducted <- c(use = "last year's bycatch, up to this year's limit",
                  limit = "the whole bycatch limit")[[policy$deduct]]
    rates <- policy$relative_rate
    shares <- policy[["tcey_shares"]]
    # Fixed shares of the TCEY leave the rates nothing to do, unless the total is a harvest rate.
    has_default_rate <- !is.numeric(shares) ||
      !("bsai" %in% names(shares) || sum(shares) > 1 - 1e-8) ||
      is.list(policy$tcey) && identical(policy$tcey[["kind"]], "harvest_rate")
    vctrs::vec_rbind(
      fact("tcey", format_part(policy$tcey, "tcey"), "TCEY", plain = tcey_sentences(policy$tcey)),
      fact("fixed_catch", fixed_catch_words(policy[["fixed_catch"]]), "Adopted TCEY",
           plain = paste0("The TCEY is adopted in advance, at ", gsub(
             "(^|; )([0-9][0-9.,]*)", "\\1\\2{unit}", fixed_catch_words(policy[["fixed_catch"]])
           ), ".")),
      fact("relative_rate", if (!is.null(rates)) named_words(rates) else if (has_default_rate) {
        "0.75 in bsai, if the model has that area"
      }, "Relative harvest rate"),
      psc_facts(policy),
      fact("deduct", if (!is.null(policy$bycatch)) deducted, "The directed limit makes room for",
           plain = paste0("Areas share the TCEY by the setline survey, where no shares are fixed. ",
                          "Each area's directed limit makes room for ", deducted, "."))
    )
  },
  with_catch = function(policy, catch, model, years) {
    has_rule <- holds_function(list(policy$psc, policy$assessment))
    # Every year is fixed, so the rule plays no part.
    check_policy(policy, tcey = 0, fixed_catch = catch, smoothing = NULL, every = 1,
                 globals = if (has_rule) policy$globals)
  },
  set_aside = function(policy) {
    c(if (!is.null(policy$smoothing)) "smoothing", if (policy$every > 1) "every",
      if (!is.null(policy$fixed_catch)) "fixed_catch")
  },
  sharing = function(policy) {
    facts <- policy_facts(policy)
    facts[!grepl("^(tcey|fixed_catch|smoothing|every|assessment.*)$", facts$name), ]
  }
)

# What policy_abm() and policy_ccc() share. `total` holds the `tcey` rule and its `ramp`.
loop_spec <- function(policy, spec, years, total) {
  monitoring <- monitoring_spec(policy, spec)
  bycatch <- bycatch_spec(policy, spec, years, monitoring)
  removals <- removals_spec(policy$other_removals, spec)
  sharing <- sharing_spec(policy, spec, monitoring$directed_fleet)
  slots <- vapply(c(sharing$directed, bycatch, removals), function(role) {
    sprintf("fleet %s in area %s", spec$fleets[role$fleet], spec$areas[role$area])
  }, "")
  if (anyDuplicated(slots)) {
    abort(c("The policy gives {slots[anyDuplicated(slots)]} two roles.",
            i = "A fleet is the directed one, or in one of {.arg directed_shares}, {.arg bycatch}
                 and {.arg other_removals}."))
  }
  if (identical(total$tcey[["on"]], "exploitable_biomass")) {
    note_released_fish(spec, monitoring$directed_fleet)
  }
  note_known_recruits_ramp(spec, total$ramp)
  adopted <- fixed_catch_spec(without_lived_years(policy[["fixed_catch"]], spec, years), spec,
                              years, list(area = spec$areas))
  c(total, list(kind = "harvest", monitoring = monitoring, ceiling = policy[["ceiling"]] %||% Inf,
                sharing = sharing, smoothing = smoothing_spec(policy$smoothing, spec$areas),
                bycatch = bycatch, deduct_limit = FALSE, other_removals = removals,
                bycatch_error = error_spec(policy$error$psc_use)), adopted)
}

removals_spec <- function(removals, spec) {
  if (is.null(removals)) return(list())
  note_repeated_amount(removals, "catch", "other_removals", list(area = spec$areas))
  catch <- fixed_values(removals, "catch", spec, years = 1, name = "other_removals")
  slots <- key_grid(list(fleet = seq_along(spec$fleets), area = seq_along(spec$areas)))
  lapply(which(!is.na(catch)), function(slot) c(slots[slot, ], catch = catch[slot]))
}

note_released_fish <- function(spec, fleet) {
  own <- rep(seq_along(spec$fleets) == fleet, each = length(spec$ages) * length(spec$sexes))
  if (!any(own & (spec$gear$size_limit > 0 | spec$gear$retention_by_weight < 1))) {
    return(invisible())
  }
  inform(c("Fleet {.val {spec$fleets[fleet]}} releases fish, and its exploitable biomass counts all
            that it selects. So the policy's harvest rate also applies to fish that cannot be
            kept.",
           i = "To compare size limits at the same fishing intensity, use {.fn tcey_spr}."),
         class = "halibut_released_fish")
}

note_known_recruits_ramp <- function(spec, ramp) {
  if (!spec$recruitment$is_scaled_by_one_year || ramp$trigger == 0 || ramp$unfished == "none") {
    return(invisible())
  }
  if (ramp$unfished == "dynamic" && !is.null(spec$initial_unfished)) return(invisible())
  inform(c("The policy's trigger is a share of the unfished biomass, which rests on the first year
            of {.fn known_recruits} alone: {format_number(spec$recruitment$r0)} recruits.",
           i = "Choose a typical year with the model's {.arg unfished_year}, or use
                {.fn mean_recruits} with {.arg past_recruits}."))
}
