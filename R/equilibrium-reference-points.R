# Reference points from equilibria.

#' Reference points
#'
#' Finds the fishing rates that meet equilibrium targets. The fleets keep either their `shares` of
#' the catch or their `relative_f`; [per_recruit()] defines both, and the rates. A model from
#' [read_ss3()] gives the assessment's own reference points by default.
#'
#' | `reference` | The fishing at which |
#' |---|---|
#' | `F35` and so on | spawning biomass per recruit is that percentage of unfished |
#' | `F0.1` | the slope of yield per recruit against the rate is a tenth of that at no fishing |
#' | `Fmax` | yield per recruit is highest |
#' | `MSY` | total yield is highest; only for a model with a stock-recruit curve |
#'
#' Spawning biomass per recruit (SBR) as a share of unfished is also called the spawning potential
#' ratio (SPR). The last three points use the catch of all fleets, landed or dead as `maximise`
#' says.
#'
#' With `shares`, the slope for `F0.1` is taken against the rate of the main fleet (see
#' [operating_model()]) among those that fish.
#'
#' A target that no fishing meets has the status `unreachable` and no values. That happens for an
#' SBR above `1 - recruitment_loss` or below what the fleets can bring it to, and for a yield that
#' is still rising at the heaviest fishing.
#'
#' @section Ensembles:
#' For a [model_ensemble()], each member has its own rows. `summary()` gives the spread of each
#' `measure` over the members, by their weights: `mean`, `lower`, `median` and `upper`. Members that
#' cannot meet a target are left out of its spread, and `reached` is the weight of the others.
#'
#' @inheritParams per_recruit
#' @param sbr Targets for spawning biomass per recruit, as shares of unfished.
#' @param maximise The catch that `F0.1`, `Fmax` and `MSY` are found on: `"landed"` or `"dead"`. The
#'   default is `"landed"` with shares, and `"dead"` with relative F, as in Stock Synthesis.
#' @param spr Another name for `sbr`. Give one or the other.
#' @return A tibble with a row for each `reference`, and these columns:
#'
#'   * `harvest_rate` and `f`.
#'   * For one recruit: `yield` (landed), `catch` (dead), `spawning_biomass`, `relative_sbr` and
#'     `exploitable_biomass`.
#'   * The equilibrium `recruits` before any loss, with their `total_yield` and
#'     `total_spawning_biomass`. With relative F or dead catch there is also `total_catch`.
#'   * `status`.
#'
#'   Recruits are without deviations or regimes, and 0 where the stock cannot replace itself. For
#'   [known_recruits()] they are the first year's. `autoplot()` marks the points on the yield and
#'   SBR curves.
#' @examples
#' points <- reference_points(iphc_model(), sbr = c(0.3, 0.46), year = 2025)
#' points
#' autoplot(points)
#'
#' reference_points(hare_model(), spr = 0.4, relative_f = c(commercial = 4, sport = 1))
#' @order 1
#' @export
reference_points <- function(model, sbr = c(0.3, 0.35, 0.4), shares = NULL, recruitment_loss = 0,
                             year = NULL, relative_f = NULL, maximise = NULL, spr = NULL) {
  check_either(!missing(sbr), spr, "sbr", "spr")
  sbr <- unname(check_numbers(spr %||% sbr %||% double(), if (is.null(spr)) "sbr" else "spr",
                              above = 0, max = 1, allow_empty = TRUE))
  over_members(model, function(member) {
    setting <- fishery_setting(member, shares, recruitment_loss, year, relative_f)
    setting$maximise <- check_choice(check_string(maximise %||% setting$maximise, "maximise"),
                                     c("landed", "dead"), "maximise")
    on_dead <- setting$maximise == "dead"
    others <- c(F0.1 = "yield_slope", Fmax = "most_yield",
                MSY = if (follows_curve(setting$model$recruitment)) "most_total_yield")
    targets <- list(kind = c(rep("relative_sbr", length(sbr)), unname(others)),
                    value = c(sbr, rep(0.1, length(others))))
    points <- solve_equilibria(setting, targets)$points
    # An SBR of 0.1% must not be taken for F0.1.
    labels <- sprintf("F%s%s", signif(100 * sbr, 6), ifelse(sbr < 0.01, "%", ""))
    data <- tibble::tibble(
      reference = rep_len(c(labels, names(others)), nrow(points)),
      points[names(points) != "status"],
      total_yield = points$recruits * points$yield,
      total_spawning_biomass = points$recruits * points$spawning_biomass,
      total_catch = if (on_dead || !is.null(setting$rates)) points$recruits * points$catch,
      status = points$status
    )
    heading <- paste0("Reference points", per_recruit_unit(setting$units, "; per recruit in %s"),
                      unit_label(setting, format = ", totals in %s"))
    regimes <- if (!is.null(setting$model$recruitment$regimes)) "Recruitment regimes are left out"
    notes <- c(if (on_dead) "Dead catch is maximised; yield is the part of it that is landed",
               if (length(setting$shares) > 1) paste("F0.1 uses the rate of", setting$main))
    new_analysis(data, "halibut_reference_points",
                 c(heading, describe_setting(setting), notes, regimes), units = setting$units,
                 curve = if (count_drawn(setting$spec) == 1) yield_curve(setting, points$f),
                 maximise = setting$maximise)
  })
}

# The equilibria from no fishing to a little beyond the highest of the rates `f`.
yield_curve <- function(setting, f) {
  highest <- if (any(f > 0, na.rm = TRUE)) 1.25 * max(f, na.rm = TRUE) else 0.1
  curve <- solve_equilibria(setting, list(kind = "f", value = highest * (0:100 / 100)^2))$points
  curve[curve$status == "ok", ]
}
