#' Fan charts of a run
#'
#' The median of each year, with bands that hold 50% and 90% of the replicates. A few single
#' replicates are drawn too, since no real future is as smooth as the median; a colour is the same
#' replicate in every panel. Dashed lines mark 30% and 20% of unfished spawning biomass.
#'
#' @param object A run from [simulate()][simulate.halibut_model] that kept its series.
#' @param show What to draw, one row of panels each: any of `"spawning_biomass"`,
#'   `"relative_biomass"`, `"dynamic_relative_biomass"`, `"biomass"`, `"recruits"`, `"tcey"`,
#'   `"catch"`, `"directed_catch"`, `"psc_limit"` and `"psc_use"`. The default is spawning biomass,
#'   with directed catch and PSC use if the model has PSC fleets and total catch if not.
#' @param area One area. The default is the sum of all.
#' @param policy,state The names of the policies and states of nature to draw, one column of panels
#'   each. The default is every policy in the first state, or a lone policy in every state.
#' @param replicates How many single replicates to draw.
#' @inheritParams performance
#' @param ... Unused.
#' @return A ggplot. Its `data` has the quantiles `q05`, `q25`, `median`, `q75` and `q95` of each
#'   `variable` and `year`.
#' @examples
#' policies <- list(static = policy_abm(), indexed = policy_abm(psc = psc_index(c(setline = 1))))
#' run <- simulate(halibut_model(), nsim = 50, seed = 1, years = 2019:2038, policy = policies)
#' autoplot(run, c("directed_catch", "psc_limit"), area = "bsai")
#' @export
autoplot.halibut_run <- function(object, show = NULL, area = NULL, policy = NULL, state = NULL,
                                 replicates = 3, directed = NULL, psc = NULL, ...) {
  check_dots_empty(...)
  scenarios <- chosen_scenarios(object, policy, state, "object")
  singles <- seq_len(min(check_count(replicates, min = 0), object$nsim))
  roles_in <- function(result) fleet_roles(object$policies, result, directed, psc)
  has_psc <- length(roles_in(object$results[[scenarios$index[1]]])$psc) > 0
  show <- show %||% c("spawning_biomass", if (has_psc) c("directed_catch", "psc_use") else "catch")
  titles <- fan_titles(object$models[[1]])
  titles <- titles[check_choices(show, names(titles), "show")]

  data <- stack_scenarios(scenarios, function(index) {
    result <- object$results[[index]]
    if (!is.null(area)) position_in(area, result$areas, "area")
    vctrs::vec_rbind(!!!lapply(names(titles), function(variable) {
      values <- fan_values(result, length(object$years), variable, area, roles_in(result))
      bands <- apply(values, 1, function(year) {
        if (anyNA(year)) return(rep(NA_real_, 5))
        stats::quantile(year, c(0.05, 0.25, 0.5, 0.75, 0.95), names = FALSE)
      })
      unfished <- switch(variable, spawning_biomass = if (is.null(area)) result$unfished,
                         relative_biomass = 1, dynamic_relative_biomass = 1)
      tibble::tibble(variable, year = object$years, q05 = bands[1, ], q25 = bands[2, ],
                     median = bands[3, ], q75 = bands[4, ], q95 = bands[5, ],
                     unfished = unfished %||% NA_real_, singles = values[, singles, drop = FALSE])
    }))
  })
  data <- data[!is.na(data$median), ]
  lacking <- setdiff(names(titles), data$variable)
  if (length(lacking) > 0) {
    abort("{.arg show} asks for {.val {lacking}}, which these policies and fleets do not have.")
  }
  data$title <- factor(titles[data$variable], titles)
  draw_fans(data) + ggplot2::labs(subtitle = if (!is.null(area)) paste("Area:", area))
}

fan_titles <- function(model) {
  unit <- function(quantity) unit_label(model, quantity, "\n(%s)")
  amounts <- c(spawning_biomass = "Spawning biomass", biomass = "Biomass", tcey = "TCEY",
               catch = "Catch", directed_catch = "Directed catch", psc_limit = "PSC limit",
               psc_use = "PSC use")
  c(stats::setNames(paste0(amounts, unit("biomass")), names(amounts)),
    relative_biomass = "Spawning biomass\n/ unfished",
    dynamic_relative_biomass = "Spawning biomass\n/ dynamic unfished",
    recruits = paste0("Recruits", unit("numbers")))
}

# By year and replicate.
fan_values <- function(result, years, variable, area, roles) {
  if (!is.null(area) && endsWith(variable, "relative_biomass")) {
    abort("{.val {variable}} is for the whole stock: leave out {.arg area}.")
  }
  total <- function(name, fleet = NULL) recorded_total(result, years, name, area, fleet)
  switch(variable,
         relative_biomass = total("spawning_biomass") / result$unfished,
         dynamic_relative_biomass = total("spawning_biomass") / total("dynamic_unfished"),
         directed_catch = total("catch", roles$directed), psc_limit = total("limit", roles$psc),
         psc_use = total("catch", roles$psc), total(variable))
}

draw_fans <- function(data) {
  count <- ncol(data$singles)
  singles <- vctrs::vec_rep(data[c("panel", "title", "year")], count)
  singles$replicate <- factor(rep(seq_len(count), each = nrow(data)))
  singles$value <- as.vector(data$singles)
  levels <- vctrs::vec_unique(data[!is.na(data$unfished), c("panel", "title", "unfished")])
  levels <- tibble::tibble(vctrs::vec_rep_each(levels, 2), share = rep(c(0.3, 0.2), nrow(levels)))
  blue <- plot_colours[["blue"]]
  colours <- unname(plot_colours[c("red", "green", "purple", "orange", "grey")])
  # One year makes no line.
  trace <- if (length(unique(data$year)) > 1) ggplot2::geom_line else ggplot2::geom_point

  ggplot2::ggplot(data[!names(data) %in% c("singles", "unfished")], ggplot2::aes(.data$year)) +
    ggplot2::geom_ribbon(ggplot2::aes(ymin = .data$q05, ymax = .data$q95), fill = blue,
                         alpha = 0.15) +
    ggplot2::geom_ribbon(ggplot2::aes(ymin = .data$q25, ymax = .data$q75), fill = blue,
                         alpha = 0.3) +
    ggplot2::geom_hline(ggplot2::aes(yintercept = .data$share * .data$unfished), levels,
                        linetype = "dashed", linewidth = 0.3) +
    ggplot2::geom_path(ggplot2::aes(y = .data$value, colour = .data$replicate),
                       singles[length(unique(data$year)) > 1, ], linewidth = 0.3, alpha = 0.8) +
    trace(ggplot2::aes(y = .data$median), colour = "#003A5C") +
    ggplot2::facet_grid(title ~ panel, scales = "free_y", switch = "y") +
    ggplot2::expand_limits(y = 0) +
    ggplot2::scale_x_continuous(expand = c(0, 0), breaks = function(range) {
      unique(round(pretty(range, if (nlevels(data$panel) > 2) 3 else 5)))
    }) +
    ggplot2::scale_colour_manual(values = rep_len(colours, max(count, 1)), guide = "none") +
    ggplot2::labs(x = "Year", y = NULL, caption = paste0(
      "Median, with 50% and 90% of replicates.", if (count > 0) " Thin lines: single replicates."
    )) +
    plot_theme() +
    ggplot2::theme(strip.placement = "outside", strip.background.y = ggplot2::element_blank(),
                   panel.spacing.x = ggplot2::unit(1.2, "lines"),
                   plot.margin = ggplot2::margin(6, 14, 6, 6))
}
