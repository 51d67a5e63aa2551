# The size limit with the highest yield per recruit.

#' The best minimum size
#'
#' Which size limit gives a fleet the most yield per recruit, for each release mortality and growth
#' given, and what it does to spawning biomass.
#'
#' Limits are compared with one thing held fixed:
#'
#' * `f`, the fleet's effort, as in Myhre (1974). This is the default, at 0.2.
#' * `harvest_rate`, the dead catch over exploitable biomass. Undersized fish count in that biomass,
#'   so a higher limit brings more effort on the legal ones.
#' * `sbr`, the spawning biomass per recruit, so that the best limit costs none.
#'
#' @section Selectivity of capture:
#' The answer depends on how many small fish the gear catches, landed or not. A selectivity
#' estimated from landings under a size limit leaves them out, and so hides both the yield that a
#' lower limit would add and the deaths on release. The `directed` fleet of [halibut_model()], the
#' `commercial` fleet of [hare_model()], and [ypr_model()] and [ccc_model()] with their limit, all
#' have such a selectivity. Give these a `capture_selectivity`; Hare and Clark (2005) used the
#' setline survey's.
#' Fleet weights should likewise be those of all fish caught.
#'
#' @inheritParams per_recruit
#' @param size_limit The limits to try, in the model's unit of length. The default is no limit and
#'   about 150 steps up to the greatest mean length.
#' @param release_mortality Shares of released fish that die. The default is the fleet's
#'   `discard_mortality`, which is 1 unless the model gives it.
#' @param weight_multiplier Growth to try: multipliers on all weights, as in [weight_scenario()].
#' @param f,harvest_rate,sbr What to hold fixed: values for one of them.
#' @param current_limit The limit to compare with, under `capture_selectivity` if that is given. The
#'   default is the model's own selectivity and retention. Either is taken at each row's release
#'   mortality, growth and `length_cv`.
#' @param capture_selectivity Knots that replace the fleet's selectivity: a data frame of `length`
#'   and `selectivity`.
#' @param length_cv Coefficients of variation of length at age; the default is the fleet's. At 0 a
#'   whole age is kept or released, so limits between two ages tie. A tie goes to the lowest.
#' @param shares Each fleet's share of the dead catch, as in [per_recruit()]. By default the main
#'   fleet fishes alone. The limit is for the first fleet named, and `yield` is its own.
#' @param max_f Limits that need a higher `f` to hold `harvest_rate` or `sbr` are passed over.
#' @return A tibble with a row for each case: the best `size_limit`; its `harvest_rate`, `f`,
#'   `yield`, `spawning_biomass` and `relative_sbr`; `yield_change` and `spawning_biomass_change`
#'   from the current limit (-0.1 is a loss of a tenth); and `status`. That is `at_bound` where a
#'   limit beyond those that could be tried may be better, and otherwise as in [per_recruit()].
#'   `autoplot()` draws both changes against the limit.
#' @examples
#' best <- best_size_limit(
#'   iphc_model(), release_mortality = c(0.16, 0.32), weight_multiplier = c(1, 2),
#'   size_limit = seq(50, 110, by = 2), current_limit = 81.3, year = 2025
#' )
#' best
#' autoplot(best)
#' @order 1
#' @export
best_size_limit <- function(model, size_limit = NULL, release_mortality = NULL,
                            weight_multiplier = NULL, f = NULL, harvest_rate = NULL, sbr = NULL,
                            current_limit = NULL, capture_selectivity = NULL, length_cv = NULL,
                            shares = NULL, recruitment_loss = 0, max_f = 3, year = NULL) {
  over_members(model, together = FALSE, function(member) {
    setting <- equilibrium_setting(member, shares, recruitment_loss, year)
    if (!setting$lead %in% names(setting$shares)) {
      abort("The size limit is for the first fleet of {.arg shares}, so it needs a share above 0.")
    }
    if (is.null(c(f, harvest_rate, sbr))) f <- 0.2
    targets <- check_targets(list(f = f, harvest_rate = harvest_rate, sbr = sbr))
    max_f <- check_number(max_f, above = 0, infinite = TRUE)
    if (!is.null(current_limit)) current_limit <- check_number(current_limit, min = 0)
    cases <- check_variants(setting, NULL, release_mortality, weight_multiplier, length_cv)
    varied <- names(cases)
    schedules <- spec_schedules(setting$spec, setting$period)
    size_limit <- size_limit %||% default_limits(schedules, setting, cases[["weight_multiplier"]])
    limits <- sort(unique(check_variants(setting, size_limit)$size_limit))
    gear <- schedules$fleets[schedules$fleets$fleet == setting$lead, ]
    if (is.null(release_mortality) && length(unique(gear$discard_mortality)) == 1) {
      cases$release_mortality <- gear$discard_mortality[1]
    }
    as_given <- setting
    setting$spec <- replace_selectivity(setting$spec, setting$lead, capture_selectivity)

    surface <- limit_surface(setting, targets, cases, limits)
    # A model's own limit may lie in the selectivity that capture_selectivity replaces.
    current <- limit_surface(if (is.null(current_limit)) as_given else setting, targets, cases,
                             current_limit %||% NA_real_)
    if (targets$kind != "f") surface$status[which(surface$f > max_f)] <- "unreachable"
    for (measure in c("yield", "spawning_biomass")) {
      change <- surface[[measure]] / current[[measure]] - 1
      surface[[paste0(measure, "_change")]] <- ifelse(is.finite(change), change, NA_real_)
    }
    keys <- c(names(cases), targets$kind)
    values <- setdiff(c("size_limit", "yield_change", "spawning_biomass_change", "yield",
                        "spawning_biomass", "relative_sbr", "harvest_rate", "f"), keys)
    surface <- surface[c(keys, values, "status")]
    best <- pick_best_limits(surface, limits)
    best[!best$status %in% c("ok", "at_bound"), values] <- NA

    new_analysis(best, "halibut_size_limits",
                 size_limit_heading(setting, current_limit, capture_selectivity, varied),
                 keys = keys, surface = surface[surface$status == "ok", ])
  })
}

default_limits <- function(schedules, setting, multipliers) {
  longest <- max(schedules$biology$length) * length_stretch(setting, max(multipliers %||% 1))
  unique(c(0, pmax(0, pretty(c(0, longest), n = 150))))
}

# Length goes with the b-th root of a multiplier on weight.
length_stretch <- function(setting, multiplier = 1) {
  (setting$weight_multiplier * multiplier)^(1 / setting$spec$growth$length_weight[["b"]])
}

replace_selectivity <- function(spec, fleet, capture_selectivity) {
  if (is.null(capture_selectivity)) return(spec)
  knots <- fleet_curve(fleet, capture_selectivity)
  check_column(knots, "selectivity", "capture_selectivity", max = largest_selectivity)
  knots <- knots[order(knots$length), ]
  own <- key_grid(spec_levels(spec)[c("sex", "fleet", "area")])$fleet == fleet
  spec$curves[own] <- list(list(x = knots$length, y = knots$selectivity))
  spec
}

# Rows run over targets, then cases, then limits. `yield` is the first fleet's.
limit_surface <- function(setting, targets, cases, limits) {
  grid <- variant_grid(list(case = seq_len(nrow(cases)), size_limit = limits))
  variants <- vctrs::vec_cbind(vctrs::vec_slice(cases, grid$case), size_limit = grid$size_limit)
  core <- solve_equilibria(setting, targets, variants, "fleets")
  core$points$yield <- matrix(core$fleet_yield, nrow = length(setting$shares))[1, ]
  core$points
}

pick_best_limits <- function(surface, limits) {
  yields <- matrix(ifelse(surface$status == "ok", surface$yield, NA), ncol = length(limits))
  picks <- apply(yields, 1, function(yield) {
    tied <- which(yield >= max(0, yield, na.rm = TRUE) * (1 - 1e-9))
    if (length(tied) == 0) return(c(1, FALSE))
    lowest <- tied[1]
    open_below <- limits[lowest] > 0 && is.na(c(NA, yield)[lowest])
    c(lowest, open_below || is.na(yield[max(tied) + 1]))
  })
  best <- surface[(picks[1, ] - 1) * nrow(yields) + seq_len(nrow(yields)), ]
  best$status[picks[2, ] == 1] <- "at_bound"
  best
}

# `varied` names the cases, which apply to both sides of each comparison.
size_limit_heading <- function(setting, current_limit, capture_selectivity, varied) {
  current <- if (is.null(current_limit)) "the model as given" else
    paste("a limit of", current_limit)
  c(paste0("Best size limit for ", setting$lead, ", by yield per recruit",
           per_recruit_unit(setting$units)),
    paste0("Changes are from ", current,
           if (length(varied) > 0) paste(", with each row's", toString(varied))),
    describe_setting(setting),
    if (is.null(capture_selectivity)) {
      "The fleet's selectivity is taken as that of capture. If it is that of landed fish, give
       `capture_selectivity`."
    })
}
