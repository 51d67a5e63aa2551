# Today's harvest policy and bycatch limits for Pacific halibut.

#' The IPHC's harvest policy, and the bycatch limits of Amendment 123
#'
#' `policy_iphc()` is [policy_abm()] with the settings of the International Pacific Halibut
#' Commission (IPHC) in 2025, for [iphc_model()]. `psc_amendment_123()` gives the bycatch limit that
#' has applied to the Amendment 80 trawl sector since 2024.
#'
#' @section The reference rule:
#' * The TCEY is the limit on all removals but bycatch under 26 inches. It leaves a spawning
#'   potential ratio (SPR) of 43%, counting all fleets and all sizes. Fishing falls to zero between
#'   30% and 20% of the dynamic unfished biomass, which is the spawning biomass that there would be
#'   now without fishing.
#' * Areas share the TCEY by the setline survey, with the BSAI at 75% of the harvest rate elsewhere.
#' * Last year's bycatch over 26 inches comes off the TCEY.
#' * Outside the BSAI, the sport fishery takes 26% of what is left.
#' * Bycatch limits are the static ones, with Amendment 80 at 1,745 t.
#'
#' @section Recent practice:
#' The Commission may adopt other limits than the rule's. Its TCEY for 2025 was a quarter below the
#' rule's. In 2018-2021 and 2024 it gave the BSAI 18 to 19% of the TCEY, where the rule gives about
#' 22%. `adopted = TRUE` follows that practice:
#'
#' * The TCEY of 2025 is the adopted 29.7 Mlb. Later years follow the rule. To add another adopted
#'   year, give both as `fixed_catch`.
#' * The areas keep their shares of 2024, which give the BSAI 18.6%.
#' * The directed fleet takes the share of its limit that it took in the model's 2024. That is about
#'   72% in the BSAI and 93% elsewhere. Both rest on assumed catches: see [iphc_model()].
#'
#' @section Amendment 123:
#' With `psc = psc_amendment_123()`, two surveys set the Amendment 80 sector's limit, in round
#' tonnes:
#'
#' | IPHC setline index in the BSAI | Shelf trawl index under 150,000 t | 150,000 t or more |
#' |---|---|---|
#' | 11,000 or more | 1,745 | 1,745 |
#' | 8,000 to 10,999 | 1,396 | 1,571 |
#' | 6,000 to 7,999 | 1,309 | 1,396 |
#' | Under 6,000 | 1,134 | 1,134 |
#'
#' The setline thresholds and the second row are **unverified**, and the regulation's own table was
#' not seen. [iphc_model()] gives the status of every input, and says why its trawl index is not to
#' be trusted for thresholds.
#'
#' @section Eight regulatory areas:
#' With `areas = "regulatory"`, the policy is for the [iphc_model()] of that name.
#'
#' * Areas 3B, 4A, 4B and 4CDE are fished at 75% of the harvest rate elsewhere.
#' * In Alaska, unguided sport and subsistence catches stay as in 2024, and come off the TCEY.
#' * The charter fleets of 2C and 3A follow the tiers of [charter_allocation()]. Sport fleets take
#'   45% of the directed limit in 2A and 21% in 2B.
#' * Each of the BSAI's three bycatch limits spans 4A, 4B and 4CDE, and Amendment 123 follows their
#'   setline index together. The trawl survey covers 4A and 4CDE. The Gulf of Alaska's two limits
#'   span 2C, 3A and 3B. Bycatch in 2A and 2B is **assumed** to stay as in 2024.
#' * With `adopted = TRUE`, all eight areas keep their shares of 2024, and each directed fleet takes
#'   76% to 92% of its limit. That is calibrated to the model's derived removals.
#' * With `agreements = TRUE`, the survey rule is amended as it was for 2019-2022. Area 2A has a
#'   fixed 1.65 Mlb. Area 2B has 0.7 of a 20% share, plus 0.3 of its share under the rule.
#'
#' @param spr The target SPR.
#' @param ... Arguments of [policy_abm()] to replace, by name.
#' @param adopted Whether to follow the Commission's recent practice, and not only its rule.
#' @param areas The areas of the model: `"two"`, or the eight `"regulatory"` ones.
#' @param agreements Whether Areas 2A and 2B have their agreed shares under the survey rule.
#' @return `policy_iphc()` gives a `halibut_policy`, and `psc_amendment_123()` a `psc` for it.
#' @examples
#' policies <- list(static = policy_iphc(adopted = TRUE),
#'                  amendment_123 = policy_iphc(psc = psc_amendment_123(), adopted = TRUE))
#' policies$amendment_123
#' summary(simulate(iphc_model(), nsim = 50, seed = 1, years = 20, policy = policies))
#'
#' # Bycatch fleets that always use their whole limits.
#' policy_iphc(bycatch = transform(policy_iphc()$bycatch, demand = Inf))
#' @export
policy_iphc <- function(spr = 0.43, ..., adopted = FALSE, areas = c("two", "regulatory"),
                        agreements = FALSE) {
  changes <- list(...)
  if (!missing(spr) && "tcey" %in% names(changes)) {
    abort("Give {.arg spr} or {.arg tcey}, not both.")
  }
  is_regulatory <- check_choice(areas, c("two", "regulatory")) == "regulatory"
  adopted <- check_flag(adopted)
  if (check_flag(agreements) && (!is_regulatory || adopted || "tcey_shares" %in% names(changes))) {
    abort(c("The {.arg agreements} for Areas 2A and 2B amend the survey rule on eight areas.",
            i = "Give {.code areas = \"regulatory\"}, and neither {.arg adopted} nor
                 {.arg tcey_shares}. The adopted shares already hold what those areas were given."))
  }
  defaults <- c(
    list(tcey = tcey_spr(spr, unfished = "dynamic"),
         error = management_error(assessment = error_source(cv = 0.15, rho = 0.4)),
         fixed_catch = if (adopted) data.frame(year = 2025, catch = 29.7)),
    if (is_regulatory) regulatory_sharing(adopted, agreements) else two_area_sharing(adopted)
  )
  arguments <- replace_arguments(defaults, changes, names(formals(policy_abm)))
  do.call(policy_abm, arguments, quote = TRUE)
}

#' @rdname policy_iphc
#' @param setline,trawl The two indices in the run's first year, in the units of the table. The
#'   trawl index was about 127,000 t in 2024. The setline index is **assumed** to be 6,500.
#' @export
psc_amendment_123 <- function(setline = 6500, trawl = 127000) {
  table <- key_grid(list(setline = c(0, 6000, 8000, 11000), trawl = c(0, 150000)))
  table$limit <- round_tonnes_to_net_mlb(c(1134, 1309, 1396, 1745, 1134, 1396, 1571, 1745))
  today <- c(setline = check_number(setline, above = 0), trawl = check_number(trawl, above = 0))
  list(psc_amendment_80 = psc_table(table, today))
}
