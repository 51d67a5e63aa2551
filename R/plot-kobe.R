#' Phase plot of stock status and fishing
#'
#' A Kobe-style plot of spawning biomass against the exploitation rate: all dead catch over the
#' biomass of all ages. The line follows the yearly medians from a white dot to a black one, and the
#' blue points are single replicates in the last year. Each corner gives the share of all replicates
#' that end there.
#'
#' The vertical line is `reference_biomass`. The horizontal line is by default the exploitation rate
#' that would in the long run hold spawning biomass at that share of its dynamic unfished level. It
#' is found by projecting each panel's mean fishing rates, scaled up or down together, without
#' recruitment deviations. Where no such rate exists, the panel has no corners.
#'
#' @param run A run from [simulate()][simulate.halibut_model] that kept its series.
#' @param reference_biomass Spawning biomass as a share of unfished.
#' @param reference_rate An exploitation rate to use in place of the default.
#' @param unfished Whether biomass is a share of the `"static"` or the `"dynamic"` unfished level;
#'   see [status_series()].
#' @param replicates How many replicates to draw as points.
#' @inheritParams autoplot.halibut_run
#' @return A ggplot. Its `data` has each `year`'s median `relative_biomass` and `exploitation_rate`,
#'   and the `reference_rate`.
#' @examples
#' plot_kobe(simulate(halibut_model(), nsim = 100, seed = 1, years = 30, policy = policy_abm()))
#' @export
plot_kobe <- function(run, reference_biomass = 0.3, reference_rate = NULL,
                      unfished = c("static", "dynamic"), policy = NULL, state = NULL,
                      replicates = 300) {
  scenarios <- chosen_scenarios(run, policy, state, "run")
  reference_biomass <- check_number(reference_biomass, above = 0, below = 1)
  if (!is.null(reference_rate)) reference_rate <- check_number(reference_rate, above = 0, max = 1)
  dynamic <- check_choice(unfished, c("static", "dynamic")) == "dynamic"
  replicates <- check_count(replicates, min = 0)
  years <- length(run$years)

  phases <- function(index) {
    result <- run$results[[index]]
    total <- function(name) recorded_total(result, years, name)
    share <- function(part, whole) replace(part / whole, whole == 0, 0)
    list(relative_biomass = share(total("spawning_biomass"),
                                  if (dynamic) total("dynamic_unfished") else result$unfished),
         exploitation_rate = share(total("catch"), total("biomass")))
  }
  path <- stack_scenarios(scenarios, function(index) {
    model <- run$models[[1 + (index - 1) %/% length(run$policies)]]
    tibble::tibble(
      year = run$years, !!!lapply(phases(index), apply, 1, stats::median),
      reference_rate = reference_rate %||%
        rate_for_biomass(model, run$results[[index]], reference_biomass)
    )
  })
  last <- stack_scenarios(scenarios, function(index) {
    tibble::tibble(replicate = seq_len(run$nsim), !!!lapply(phases(index), `[`, years, TRUE))
  })
  corners <- kobe_corners(path, last, reference_biomass)
  draw_kobe(path, last[last$replicate <= replicates, ], corners, reference_biomass) +
    ggplot2::labs(
      x = paste0("Spawning biomass / ", if (dynamic) "dynamic ", "unfished"), y = "Catch / biomass",
      caption = sprintf("Line: medians from year %d (white). Points and shares: year %d.",
                        run$years[1], run$years[years])
    )
}

# A projection serves every model, where an equilibrium would need fixed sizes and no regimes.
rate_for_biomass <- function(model, result, reference_biomass) {
  rows <- result$fields$name == "fishing_mortality"
  rates <- label_table(result$fields, result, "name")[rows, c("area", "fleet")]
  rates$f <- rowMeans(result$series[rows, , drop = FALSE])
  if (max(rates$f) == 0) return(NA_real_)
  rates$f <- rates$f / max(rates$f)
  scenario <- trial_scenario(model, policy_fixed_f(rates), years = 600)
  scenario$model$recruitment$sigma <- 0
  settled <- function(highest) {
    scenario$policy$values <- highest * scenario$policy$values
    total <- run_trial(scenario)
    ratio <- function(part, whole) sum(total(part)[301:600]) / sum(total(whole)[301:600])
    c(excess = ratio("spawning_biomass", "dynamic_unfished") - reference_biomass,
      rate = ratio("catch", "biomass"))
  }
  excess <- function(highest) settled(highest)[["excess"]]
  if (!isTRUE(excess(0) > 0 && excess(3) < 0)) return(NA_real_)
  settled(stats::uniroot(excess, c(0, 3), tol = 1e-7)$root)[["rate"]]
}

kobe_corners <- function(path, last, reference_biomass) {
  panels <- vctrs::vec_unique(path[!is.na(path$reference_rate), c("panel", "reference_rate")])
  corners <- vctrs::vec_rep_each(panels, 4)
  corners$low <- rep(c(FALSE, TRUE, FALSE, TRUE), nrow(panels))
  corners$hard <- rep(c(FALSE, FALSE, TRUE, TRUE), nrow(panels))
  corners$share <- vapply(vctrs::vec_chop(corners), function(corner) {
    here <- last$panel == corner$panel
    mean((last$relative_biomass[here] < reference_biomass) == corner$low &
           (last$exploitation_rate[here] > corner$reference_rate) == corner$hard)
  }, 0)
  corners$x <- c(Inf, -Inf)[1 + corners$low]
  corners$y <- c(-Inf, Inf)[1 + corners$hard]
  corners$fill <- unname(plot_colours[c("green", "orange", "red")])[1 + corners$low + corners$hard]
  corners
}

draw_kobe <- function(path, points, corners, reference_biomass) {
  ggplot2::ggplot(path, ggplot2::aes(.data$relative_biomass, .data$exploitation_rate)) +
    ggplot2::geom_rect(ggplot2::aes(xmin = reference_biomass, xmax = .data$x,
                                    ymin = .data$reference_rate, ymax = .data$y, fill = .data$fill),
                       corners, alpha = 0.25, inherit.aes = FALSE) +
    ggplot2::geom_vline(xintercept = reference_biomass, linewidth = 0.3) +
    ggplot2::geom_hline(ggplot2::aes(yintercept = .data$reference_rate), corners, linewidth = 0.3) +
    ggplot2::geom_point(data = points, colour = plot_colours[["blue"]], alpha = 0.3, size = 0.8) +
    (if (length(unique(path$year)) > 1) ggplot2::geom_path()) +
    ggplot2::geom_point(data = path[path$year == max(path$year), ], size = 2) +
    ggplot2::geom_point(data = path[path$year == min(path$year), ], shape = 21, fill = "white") +
    ggplot2::geom_text(ggplot2::aes(.data$x, .data$y, label = sprintf("%.0f%%", 100 * .data$share),
                                    hjust = 1.2 - 1.4 * .data$low, vjust = 2 * .data$hard - 0.5),
                       corners, size = 3.2) +
    ggplot2::facet_wrap("panel") +
    ggplot2::expand_limits(x = 0, y = 0) +
    ggplot2::scale_y_continuous(expand = ggplot2::expansion(c(0.05, 0.15))) +
    ggplot2::scale_fill_identity() +
    plot_theme()
}
