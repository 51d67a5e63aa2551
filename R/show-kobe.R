# The Kobe plot.

#' Phase plot of stock status and fishing
#'
#' A Kobe-style plot of spawning biomass against fishing. The line follows the yearly medians from a
#' white dot to a black one, and the blue points are single replicates in the last year. Each corner
#' gives the share of all replicates that end there.
#'
#' Fishing is by default the exploitation rate: all dead catch over the biomass of all ages. With
#' `fishing = "spr"` it is the fishing intensity that managers use, 1 - SPR, where SPR is the
#' spawning potential ratio of [status_series()].
#'
#' The vertical line is `reference_biomass`. The horizontal line is by default the fishing that
#' would in the long run hold spawning biomass at that share of its dynamic unfished level. It is
#' found by projecting each panel's mean fishing rates, scaled up or down together, under the inputs
#' of the run's last year and without recruitment deviations. For an ensemble, it holds the mean of
#' up to 40 members there. A panel has no corners if nothing was fished, or if no fishing could
#' bring the stock that low; the second brings a warning.
#'
#' @param run A run from [simulate()][simulate.halibut_model] that kept its series.
#' @param reference_biomass Spawning biomass as a share of unfished. If left out, it is the first of
#'   the run's `thresholds`.
#' @param reference_rate An exploitation rate to use in place of the default.
#' @param unfished Whether biomass is a share of the `"static"` or the `"dynamic"` unfished level;
#'   see [status_series()]. If left out, it is dynamic if any policy's rule uses that.
#' @param replicates How many replicates to draw as points.
#' @inheritParams autoplot.halibut_run
#' @param fishing What the y axis shows: `"exploitation_rate"` or `"spr"`.
#' @param reference_spr With `fishing = "spr"`, an SPR to use in place of the default, such as a
#'   policy's target.
#' @return A ggplot. Its `data` has each `year`'s median `relative_biomass` and `exploitation_rate`,
#'   and the `reference_rate`. With `fishing = "spr"` the last two are `spr` and `reference_spr`.
#' @examples
#' run <- simulate(iphc_model(), nsim = 100, seed = 1, years = 30, policy = policy_iphc())
#' plot_kobe(run, fishing = "spr", reference_spr = 0.43)
#' @export
plot_kobe <- function(run, reference_biomass = 0.3, reference_rate = NULL,
                      unfished = c("static", "dynamic"), policy = NULL, state = NULL,
                      replicates = 300, fishing = c("exploitation_rate", "spr"),
                      reference_spr = NULL) {
  run <- check_run(run)
  scenarios <- chosen_scenarios(run, policy, state, "run")
  if (missing(reference_biomass)) reference_biomass <- c(run$thresholds[run$thresholds < 1], 0.3)[1]
  reference_biomass <- check_number(reference_biomass, above = 0, below = 1)
  if (missing(unfished)) unfished <- leading_unfished(run)
  relative <- relative_series[[check_unfished(unfished)]]
  replicates <- check_count(replicates, min = 0)
  fishing <- check_choice(fishing, c("exploitation_rate", "spr"))
  axis <- kobe_axis(fishing, reference_rate, reference_spr, run)
  years <- length(run$years)

  phases <- list()
  phases[scenarios$index] <- lapply(run$results[scenarios$index], kobe_phases, years, relative,
                                    fishing)
  median_known <- function(values) stats::median(values, na.rm = TRUE)
  path <- stack_scenarios(scenarios, function(index) {
    reference <- axis$given %||% fishing_for_biomass(run, index, reference_biomass)[[fishing]]
    tibble::tibble(year = run$years, !!!lapply(phases[[index]], apply, 1, median_known),
                   !!!stats::setNames(list(reference), axis$reference))
  })
  last <- stack_scenarios(scenarios, function(index) {
    tibble::tibble(replicate = seq_len(run$nsim), !!!lapply(phases[[index]], `[`, years, TRUE))
  })
  corners <- kobe_corners(path, last, reference_biomass, axis)
  level <- gsub("_", " ", named_series[[relative]]$over)
  lines <- vctrs::vec_unique(corners[c("panel", "reference")])
  draw_kobe(path, last[last$replicate <= replicates, ], corners, reference_biomass, axis) +
    reference_lines(tibble::tibble(panel = lines$panel, at = axis$height(lines$reference),
                                   label = axis$label(lines$reference))) +
    reference_lines(data.frame(at = reference_biomass, before = TRUE,
                               label = paste(percent_axis(reference_biomass), "of", level)),
                    upright = TRUE) +
    labs(x = paste("Spawning biomass relative to", level), y = axis$title) +
    labs(caption = paste0(
      sprintf("Line: medians from year %d (white) to %d (black). Points and corners: year %2$d.",
              run$years[1], run$years[years]),
      if (anyNA(lapply(phases, `[[`, "relative_biomass"), recursive = TRUE)) {
        "\nReplicates are left out of years in which they have no unfished level."
      },
      if (anyNA(path[[axis$reference]])) {
        "\nNo corners where nothing is fished, or where no fishing gives the reference biomass."
      }
    ))
}

# Both axes, by year and replicate. A replicate with no unfished level has a place on neither.
kobe_phases <- function(result, years, relative, fishing) {
  total <- function(name) matrix(run_values(result, name), years)
  biomass <- total("biomass")
  pressure <- if (fishing == "spr") total("spr") else
    replace(total("catch") / biomass, biomass == 0, 0)
  status <- total(relative)
  stats::setNames(list(status, replace(pressure, is.na(status), NA)),
                  c("relative_biomass", fishing))
}

# What the y axis shows. `height` turns its column into a value that rises with fishing.
kobe_axis <- function(fishing, reference_rate, reference_spr, run) {
  if (fishing == "exploitation_rate") {
    if (!is.null(reference_spr)) abort("{.arg reference_spr} needs {.code fishing = \"spr\"}.")
    if (!is.null(reference_rate)) reference_rate <- check_number(reference_rate, above = 0, max = 1)
    return(list(column = fishing, reference = "reference_rate", given = reference_rate,
                height = identity, title = "Catch as a share of biomass",
                label = function(rate) sprintf("Reference: %s%%", format_number(100 * rate, 2))))
  }
  if (!is.null(reference_rate)) {
    abort("With {.code fishing = \"spr\"}, give {.arg reference_spr} for {.arg reference_rate}.")
  }
  if (!has_channel(run$results[[1]], "spr")) {
    abort("This run was stored before SPR was recorded: simulate it again for {.val spr}.")
  }
  if (!is.null(reference_spr)) reference_spr <- check_number(reference_spr, above = 0, below = 1)
  list(column = fishing, reference = "reference_spr", given = reference_spr,
       height = function(spr) 1 - spr, title = "Fishing intensity (1 - SPR)",
       label = function(spr) sprintf("SPR %s%%", format_number(100 * spr, 2)))
}

kobe_corners <- function(path, last, reference_biomass, axis) {
  panels <- unique(tibble::tibble(panel = path$panel, reference = path[[axis$reference]]))
  corners <- vctrs::vec_rep_each(panels[!is.na(panels$reference), ], 4)
  corners$low <- rep_len(c(FALSE, TRUE), nrow(corners))
  corners$hard <- rep_len(c(FALSE, FALSE, TRUE, TRUE), nrow(corners))
  corners$height <- axis$height(corners$reference)
  corners$share <- vapply(vctrs::vec_chop(corners), function(corner) {
    here <- last[last$panel == corner$panel & !is.na(last$relative_biomass), ]
    mean((here$relative_biomass < reference_biomass) == corner$low &
           (axis$height(here[[axis$column]]) > corner$height) == corner$hard)
  }, 0)
  corners$x <- c(Inf, -Inf)[1 + corners$low]
  corners$y <- c(-Inf, Inf)[1 + corners$hard]
  # They darken as they worsen, which shows without colour too.
  corners$fill <- c("#E3F4EE", "#FBEBC0", "#EFB896")[1 + corners$low + corners$hard]
  corners
}

draw_kobe <- function(path, points, corners, reference_biomass, axis) {
  known <- function(rows) rows[!is.na(rows$relative_biomass), ]
  ends <- function(year) known(path[path$year == year, ])
  ggplot(path, aes(.data$relative_biomass, axis$height(.data[[axis$column]]))) +
    geom_rect(aes(xmin = reference_biomass, xmax = .data$x, ymin = .data$height, ymax = .data$y,
                  fill = .data$fill),
              corners, alpha = 0.8, inherit.aes = FALSE) +
    geom_point(data = known(points), colour = plot_colours[["blue"]], alpha = 0.3, size = 0.8) +
    (if (length(unique(path$year)) > 1) geom_path(data = known)) +
    geom_point(data = ends(max(path$year)), size = 2) +
    geom_point(data = ends(min(path$year)), shape = 21, fill = "white") +
    geom_text(aes(.data$x, .data$y, label = format_percent(.data$share, 0),
                  hjust = 1.2 - 1.4 * .data$low, vjust = 2 * .data$hard - 0.5),
              corners, size = 3.2, fontface = "bold") +
    facet_wrap("panel") +
    expand_limits(x = 0, y = 0) +
    scale_x_continuous(labels = percent_axis) +
    scale_y_continuous(labels = percent_axis, expand = expansion(c(0.05, 0.15))) +
    scale_fill_identity() +
    plot_theme() +
    theme(panel.spacing.x = unit(1, "lines"))
}
