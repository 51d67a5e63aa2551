# Slow Up Fast Down, and the stock with which Hare (2011) showed what it does.

#' Slow Up Fast Down
#'
#' Smooths a catch limit by moving only part of the way from last year's limit to this year's
#' fishery constant exploitation yield (FCEY): a third of the way for a rise, and half for a fall
#' (Hare 2011). With `down = 1` the rule is Slow Up Full Down. [smooth_changes()] applies the same
#' rule within a simulation.
#'
#' @param fcey This year's FCEY, as from [catch_limits()].
#' @param previous Last year's adopted limits. If both have names, they are matched by name.
#' @param up,down The share of a rise, and of a fall, that is taken.
#' @return A numeric vector of limits. Every argument has length one or a common length.
#' @seealso [hare_biomass_example()] for what the rule does in a long decline.
#' @examples
#' slow_up_fast_down(fcey = c("3A" = 18.279, "4B" = 2.75), previous = c("3A" = 21.7, "4B" = 1.87))
#' @export
slow_up_fast_down <- function(fcey, previous, up = 1 / 3, down = 1 / 2) {
  fcey <- check_numbers(fcey, min = 0, allow_empty = TRUE)
  previous <- check_numbers(previous, min = 0, allow_empty = length(fcey) == 0)
  areas <- names(fcey)
  if (!is.null(areas) && !is.null(names(previous)) && !identical(areas, names(previous))) {
    absent <- setdiff(areas, names(check_named(previous, "previous")))
    if (length(absent) > 0) {
      abort("{.arg previous} has no limit named {.val {absent[1]}}. Give it the names of
             {.arg fcey}, or none.")
    }
    previous <- previous[areas]
  }
  limits <- build_schedule(core_slow_up_fast_down, list(
    fcey = fcey, previous = previous, up = check_numbers(up, min = 0, max = 1),
    down = check_numbers(down, min = 0, max = 1)
  ))
  if (length(areas) == length(limits)) names(limits) <- areas
  limits
}

#' Hare's simple example of Slow Up Fast Down
#'
#' The stock of Figure 1 in Hare (2011): `B[t + 1] = B[t] + R[t] + G[t] - M[t] - C[t]`, where
#' recruitment, growth and natural mortality are shares of the biomass. It starts from 100 in year
#' 0, and its growth changes by the same factor each year. It is fished either at the harvest rate
#' (FCEY) or with that catch smoothed by [slow_up_fast_down()] (SUFD).
#'
#' The defaults give Figure 1a, `initial_rate = 0.3` Figure 1b, and `growth_change = 0.05` Figure
#' 1c. The paper does not print the rate of increase for 1c; we assume 5%, the same as the
#' rate of decline in 1a.
#'
#' @param growth_change The yearly change in the growth rate, as a share of it.
#' @param initial_rate The harvest rate in year 0, under both policies.
#' @param harvest_rate The target rate from year 1.
#' @param years The number of years after year 0.
#' @param recruitment,growth,natural_mortality Yearly shares of the biomass.
#' @inheritParams slow_up_fast_down
#' @return A tibble of `policy`, `year`, `biomass`, `catch` and the realised `harvest_rate`. A catch
#'   is cut if it would leave a negative biomass.
#' @examples
#' decline <- hare_biomass_example(initial_rate = 0.3)
#' decline
#' autoplot(decline)
#' @export
hare_biomass_example <- function(growth_change = -0.05, initial_rate = harvest_rate,
                                 harvest_rate = 0.2, years = 10, recruitment = 0.2, growth = 0.15,
                                 natural_mortality = 0.15, up = 1 / 3, down = 1 / 2) {
  shares <- list(harvest_rate = harvest_rate, initial_rate = initial_rate,
                 recruitment = recruitment, growth = growth, natural_mortality = natural_mortality,
                 up = up, down = down)
  rates <- Map(check_number, shares, names(shares), min = 0, max = 1)
  rates$growth_change <- check_number(growth_change, min = -1, max = 1)
  years <- 0:check_count(years, max = 1000)
  project <- function(policy, rates) {
    tibble::tibble(policy, year = years, !!!core_biomass_example(rates, length(years)))
  }
  data <- rbind(project("FCEY", replace(rates, c("up", "down"), 1)), project("SUFD", rates))
  if (!all(is.finite(data$biomass))) {
    abort("The biomass grows too large to compute. Lower {.arg growth_change} or {.arg years}.")
  }
  data$harvest_rate <- ifelse(data$biomass > 0, data$catch / data$biomass, NA_real_)
  new_analysis(data, "halibut_biomass_example", "Biomass and catch, from a biomass of 100")
}

#' @rdname hare_biomass_example
#' @param object A result of `hare_biomass_example()`.
#' @param ... Unused.
#' @export
autoplot.halibut_biomass_example <- function(object, ...) {
  check_dots_empty(...)
  panels <- c(biomass = "Biomass", catch = "Catch")
  data <- stack_panels(plotted_rows(object, c("policy", "year", names(panels))), panels)
  ggplot(data, aes(.data$year, .data$value, colour = .data$policy)) +
    geom_hline(aes(yintercept = .data$value, linetype = "Level in year 0"), data[data$year == 0, ],
               colour = plot_colours[["grey"]]) +
    scale_linetype_manual(values = "dashed") +
    curve_layer(data$year) +
    facet_wrap("panel", scales = "free_y") +
    scale_x_continuous(breaks = year_breaks()) +
    plot_scale(2, labels = c(FCEY = "Not smoothed (FCEY)", SUFD = "Slow Up Fast Down")) +
    labs(x = "Year", y = "% of starting biomass", colour = NULL, linetype = NULL) +
    plot_theme()
}
