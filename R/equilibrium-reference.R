#' Reference points
#'
#' The fishing that meets the common equilibrium targets. Rates, shares and growth are as in
#' [per_recruit()].
#'
#' | `reference` | The fishing at which |
#' |---|---|
#' | `F35` and so on | spawning biomass per recruit is that percentage of unfished |
#' | `F0.1` | the slope of yield per recruit against `f` is a tenth of that at no fishing |
#' | `Fmax` | yield per recruit is highest |
#' | `MSY` | total yield is highest; only for a model with [beverton_holt()] recruitment |
#'
#' Yield is the landed catch of all fleets. A target that no fishing meets has the status
#' `unreachable` and no values: an SBR above `1 - recruitment_loss`, or below what the fleets can
#' bring it to, or a yield that is still rising at the heaviest fishing.
#'
#' @inheritParams per_recruit
#' @param sbr Targets for spawning biomass per recruit, as shares of unfished.
#' @return A tibble with a row for each `reference`: `harvest_rate`, `f`, and per recruit `yield`,
#'   `spawning_biomass`, `relative_sbr`, `catch` and `exploitable_biomass`; the equilibrium
#'   `recruits` before any loss, with their `total_yield` and `total_spawning_biomass`; and
#'   `status`. Recruits are without deviations or regimes, and 0 where the stock cannot replace
#'   itself; for [known_recruits()] they are the first year's. `autoplot()` marks the points on the
#'   yield and SBR curves.
#' @examples
#' points <- reference_points(halibut_model(), sbr = c(0.3, 0.46))
#' points
#' autoplot(points)
#' @order 1
#' @export
reference_points <- function(model, sbr = c(0.3, 0.35, 0.4), shares = NULL, recruitment_loss = 0,
                             year = NULL) {
  setting <- equilibrium_setting(model, shares, recruitment_loss, year)
  sbr <- unname(check_numbers(sbr %||% double(), "sbr", above = 0, max = 1, allow_empty = TRUE))
  others <- c(F0.1 = "yield_slope", Fmax = "most_yield",
              MSY = if (setting$spec$recruitment$follows_spawners) "most_total_yield")
  targets <- list(kind = c(rep("relative_sbr", length(sbr)), unname(others)),
                  value = c(sbr, rep(0.1, length(others))))
  points <- solve_equilibria(setting, targets)$points
  # An SBR of 0.1% must not be taken for F0.1.
  labels <- sprintf("F%s%s", signif(100 * sbr, 6), ifelse(sbr < 0.01, "%", ""))
  data <- tibble::tibble(
    reference = c(labels, names(others)), points[names(points) != "status"],
    total_yield = points$recruits * points$yield,
    total_spawning_biomass = points$recruits * points$spawning_biomass, status = points$status
  )
  highest <- max(0.1, 1.25 * points$f, na.rm = TRUE)
  curve <- solve_equilibria(setting, list(kind = "f", value = highest * (0:100 / 100)^2))$points
  heading <- paste0("Reference points", per_recruit_unit(setting$units, "; per recruit in %s"),
                    unit_label(setting, format = ", totals in %s"))
  regimes <- if (!is.null(model$recruitment$regimes)) "Recruitment regimes are left out"
  new_analysis(data, "halibut_reference_points", c(heading, describe_setting(setting), regimes),
               units = setting$units, curve = curve[curve$status == "ok", ])
}
