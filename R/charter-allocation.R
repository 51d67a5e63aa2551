# The charter sector's share of an area's catch limit.

#' The charter allocation under the catch sharing plan
#'
#' Gives the charter fishery's part of the combined commercial and charter catch limit, by the tiers
#' of the catch sharing plan for Areas 2C and 3A (50 CFR 300, subpart E). The charter share falls as
#' the combined limit rises, and a fixed allocation bridges each step.
#'
#' | Area | Combined limit (net Mlb) | Allocation | Status |
#' |---|---|---|---|
#' | 2C | Under 5 | 18.3% | Agrees with published allocations |
#' | 2C | 5 to 5.755 | 0.915 Mlb | The same, but its upper edge is unverified |
#' | 2C | Over 5.755 | 15.9% | Unverified |
#' | 3A | Under 10 | 18.9% | Sourced |
#' | 3A | 10 to 10.8 | 1.89 Mlb | Sourced |
#' | 3A | Over 10.8 to 20 | 17.5% | Sourced |
#' | 3A | Over 20 to 25 | 3.5 Mlb | Sourced |
#' | 3A | Over 25 | 14% | Sourced |
#'
#' The tiers of Area 3A agree with Tables 2 and 4 of the regulation. Its tables for Area 2C were not
#' seen, and **that area's third tier is unverified**. Check the regulation in force before you rely
#' on either area's tiers for a decision.
#'
#' @param combined_limit_lb The combined commercial and charter catch limit in net lb. It may be a
#'   vector.
#' @param area `"2C"` or `"3A"`: one for all the limits, or one for each.
#' @return The allocation in net lb, for [best_measures()] and [allocation_risk()].
#' @examples
#' charter_allocation(c(4.45e6, 5.25e6), "2C")
#' charter_allocation(9.45e6, "3A")
#' @export
charter_allocation <- function(combined_limit_lb, area) {
  limit <- check_numbers(combined_limit_lb, min = 0)
  if (any(limit > 0 & limit < 1000)) {
    abort(c("{.arg combined_limit_lb} is in lb, but it has {limit[limit > 0 & limit < 1000][1]}.",
            i = "If that is millions of lb, multiply it by 1e6."))
  }
  check_given(area, "area")
  if (!(is.character(area) || is.factor(area)) || length(area) == 0) {
    abort("{.arg area} must be {.val 2C} or {.val 3A}, not {describe(area)}.")
  }
  area <- vapply(toupper(area), check_choice, "", unique(charter_tiers$area), "area")
  if (length(limit) == 1 && length(area) > 1) limit <- rep(unname(limit), length(area))
  if (!length(area) %in% c(1, length(limit))) {
    abort("{.arg area} has {length(area)} values for {length(limit)} limits. Give one area, or
           one for each limit.")
  }
  for (name in unique(area)) {
    tiers <- charter_tiers[charter_tiers$area == name, ]
    own <- limit[area == name]
    tier <- 1 + rowSums(outer(own, tiers$from_lb[-1], ">"))
    limit[area == name] <- values_at(tiers, "fixed_lb", tier, tiers$share[tier] * own)
  }
  limit
}
