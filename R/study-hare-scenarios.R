# The harvest rates that give a spawning biomass per recruit, in the scenarios of Hare (2011).

#' Harvest rates that conserve the same spawning biomass
#'
#' A scenario says how the catch is shared among fleets, and what share of recruits is lost to
#' bycatch. This finds, for each scenario, the harvest rate that leaves the same spawning biomass
#' per recruit (SBR) as the baseline scenario leaves at its own rate (Hare 2011). The western areas
#' are fished more lightly, and their rate changes in the same proportion.
#'
#' @inheritParams per_recruit
#' @param scenarios A data frame like [hare_scenarios()]: `scenario`, `fleet`, `share`, and
#'   optionally `recruitment_loss`.
#' @param exploitable The fleet that defines exploitable biomass for all scenarios; it need not
#'   fish. The default is the main fleet (see [operating_model()]) among those in `scenarios`.
#' @param baseline The name of the baseline scenario.
#' @param harvest_rate,western_rate The baseline's harvest rate, and that of the western areas.
#' @param sbr The SBR to meet, as a share of unfished, in place of the baseline's.
#' @return A tibble with a row for each `scenario`: `harvest_rate`, `western_rate`, `relative_sbr`,
#'   the total dead `catch` at the model's equilibrium recruitment, a column `catch_<fleet>` for
#'   each fleet, and `status` as in [per_recruit()]. `autoplot()` draws SBR against catch, with
#'   dots at even steps of harvest rate, a square at the baseline's `harvest_rate`, and a ring where
#'   each scenario meets the target.
#' @seealso [catch_limits()] to apply the rates.
#' @examples
#' matched <- sbr_scenarios(hare_model())
#' matched
#' autoplot(matched)
#' @export
sbr_scenarios <- function(model, scenarios = hare_scenarios(), baseline = "3", harvest_rate = 0.2,
                          western_rate = 0.15, sbr = NULL, year = NULL, exploitable = NULL) {
  settings <- scenario_settings(model_setting(lone_member(model), year), scenarios, exploitable)
  harvest_rate <- check_number(harvest_rate, above = 0, max = 1)
  western_rate <- check_number(western_rate, min = 0, max = 1)
  if (is.null(sbr)) {
    if (is.numeric(baseline)) baseline <- as.character(baseline)
    baseline <- check_choice(check_string(baseline, "baseline"), names(settings), "baseline")
    sbr <- baseline_sbr(settings[[baseline]], harvest_rate)
    source <- sprintf(", that of scenario %s at %s", baseline, harvest_rate)
  } else {
    sbr <- check_number(sbr, above = 0, max = 1)
    source <- ""
  }
  matched <- scenario_points(settings, "relative_sbr", sbr)
  matched <- tibble::add_column(matched, .after = "harvest_rate",
                                western_rate = western_rate * matched$harvest_rate / harvest_rate)
  highest <- min(1, max(0.4, 1.2 * matched$harvest_rate, na.rm = TRUE))
  rates <- sort(union(0:round(100 * highest) / 100, harvest_rate))
  curves <- scenario_points(settings, "harvest_rate", rates)
  heading <- paste0("Harvest rates for an SBR of ", format_percent_share(sbr), source,
                    unit_label(model, format = "; catch in %s"))
  new_analysis(matched, "halibut_sbr_scenarios", heading, units = model$units,
               curves = curves[curves$status == "ok", ], harvest_rate = harvest_rate)
}

# A setting for each scenario, by name.
scenario_settings <- function(setting, scenarios, exploitable = NULL) {
  name <- "scenarios"
  scenarios <- check_table(scenarios, c("scenario", "fleet", "share"), "recruitment_loss")
  scenarios$scenario <- check_labels(scenarios, "scenario", name)
  scenarios$fleet <- check_labels(scenarios, "fleet", name, setting$spec$fleets)
  check_unique(scenarios, c("scenario", "fleet"), name)
  scenarios$share <- check_column(scenarios, "share", name, min = 0, max = 1)
  scenarios$recruitment_loss <- scenarios[["recruitment_loss"]] %||% 0
  check_column(scenarios, "recruitment_loss", name, min = 0, below = 1)
  exploitable <- check_string(exploitable %||% main_fleet(unique(scenarios$fleet)), "exploitable")
  fleets <- union(check_choice(exploitable, setting$spec$fleets), scenarios$fleet)
  lapply(split(scenarios, in_order(scenarios$scenario)), function(own) {
    if (length(unique(own$recruitment_loss)) > 1) {
      abort("{.arg scenarios} has several values of {.field recruitment_loss} for scenario
             {.val {own$scenario[1]}}: give one.")
    }
    shares <- stats::setNames(double(length(fleets)), fleets)
    shares[own$fleet] <- own$share
    allocate_catch(setting, shares, own$recruitment_loss[1],
                   paste("scenarios$share of scenario", own$scenario[1]))
  })
}

baseline_sbr <- function(setting, harvest_rate) {
  point <- solve_equilibria(setting, list(kind = "harvest_rate", value = harvest_rate))$points
  if (!isTRUE(point$relative_sbr > 0)) {
    abort(c("The baseline has no SBR at a {.arg harvest_rate} of {harvest_rate}:
             {c(status_notes, ok = 'it leaves no spawning biomass')[[point$status]]}.",
            i = "Lower the rate, or check the baseline's shares."), class = "halibut_unreachable")
  }
  point$relative_sbr
}

# Every scenario at the same targets, with catches for the whole stock.
scenario_points <- function(settings, kind, value) {
  fleets <- intersect(settings[[1]]$spec$fleets,
                      unlist(lapply(settings, function(setting) names(setting$shares))))
  rows <- Map(function(scenario, setting) {
    points <- solve_equilibria(setting, list(kind = kind, value = value))$points
    catch <- points$catch * points$recruits
    shares <- replace(setting$shares[fleets], !fleets %in% names(setting$shares), 0)
    by_fleet <- stats::setNames(lapply(shares, `*`, catch), paste0("catch_", fleets))
    tibble::tibble(scenario, points[c("harvest_rate", "relative_sbr")], catch, !!!by_fleet,
                   status = points$status)
  }, names(settings), settings)
  vctrs::vec_rbind(!!!unname(rows))
}

#' @rdname sbr_scenarios
#' @param object A result of `sbr_scenarios()`.
#' @param ... Unused.
#' @export
autoplot.halibut_sbr_scenarios <- function(object, ...) {
  check_dots_empty(...)
  matched <- plotted_rows(object, c("scenario", "harvest_rate", "catch", "relative_sbr"))
  curves <- attr(object, "curves") %||% matched
  # Every scenario gets a colour, so that it keeps the same one when only some are drawn.
  scenarios <- unique(c(curves$scenario, matched$scenario))
  colours <- plot_scale(length(scenarios))$palette(length(scenarios))[seq_along(scenarios)]
  names(colours) <- scenarios
  curves <- curves[curves$scenario %in% matched$scenario, ]
  rate <- attr(object, "harvest_rate")
  marked <- curves[curves$harvest_rate %in% rate, ]
  marks <- c(if (nrow(marked) > 0) stats::setNames(15, paste("Harvest rate of", rate)),
             "Rate that meets the target" = 1)
  # Many curves lie close together, and would be lost under a dot for every 0.01.
  step <- if (nrow(matched) > 3) 0.05 else 0.01
  steps <- curves$harvest_rate / step
  target <- 100 * matched$relative_sbr[1]
  ggplot(curves,
         aes(.data$catch, 100 * .data$relative_sbr, colour = factor(.data$scenario, scenarios))) +
    geom_hline(aes(yintercept = target, linetype = "Target SBR"), data.frame(target),
               colour = plot_colours[["grey"]]) +
    geom_path(linewidth = 0.3) +
    geom_point(data = curves[abs(steps - round(steps)) < 1e-9, ],
               aes(size = round(100 * .data$harvest_rate) %% 5 == 0)) +
    geom_point(aes(shape = names(marks)[length(marks)]), matched, size = 4) +
    geom_point(aes(shape = names(marks)[1]), marked, size = 2.6) +
    scale_size_manual(values = c("FALSE" = 0.6, "TRUE" = 1.5), guide = "none") +
    scale_shape_manual(values = marks) +
    scale_colour_manual(values = colours[scenarios %in% matched$scenario]) +
    guides(colour = guide_legend(order = 1, override.aes = list(size = 1.5)),
           shape = guide_legend(order = 2, override.aes = list(size = 3))) +
    labs(x = paste0("Average catch", unit_label(attributes(object))),
         y = "Spawning biomass per recruit\n(SBR, % of unfished)", colour = "Scenario",
         shape = NULL, linetype = NULL,
         caption = paste0("Dots mark every ", step, " of harvest rate",
                          if (step < 0.05) ", and larger dots every 0.05", ".")) +
    plot_theme() +
    theme(legend.position = "right")
}
