# The assessment without its last years.

#' Refit an assessment without its last years
#'
#' Drops the last year of data, then the last two, and so on, and fits each of these *peels* afresh.
#' Mohn's (1999) rho is the mean, over the peels, of the relative difference between a peel's
#' estimate for its last year and the full fit's estimate for that year. A positive rho means that
#' the assessment tends to revise its estimates down as data come in.
#'
#' Each peel has the full fit's settings, and its weights if it was reweighted. A peel that does not
#' converge, or that cannot fix the scale of the stock, is left out of rho with a warning. A year
#' without catch is left out of the harvest rate's rho.
#'
#' @param fit A converged fit from [fit_assessment()].
#' @param peels The largest number of years to drop.
#' @param object A result of `retrospective()`.
#' @param ... Must be empty.
#' @return A `halibut_retrospective`, a list of:
#' * `rho`: Mohn's rho for `spawning_biomass`, `recruits` and `harvest_rate`.
#' * `peels`: a tibble of `peel`, its last `year`, and the relative differences in those three.
#'   `converged` is `FALSE` for a peel that is left out.
#' * `series`: a tibble of `peel`, `year` and those three. Peel 0 is the full fit.
#'
#' `autoplot()` draws the series.
#' @examples
#' # Made-up data
#' example <- function(name) {
#'   read.csv(system.file("extdata", "example-assessment", name, package = "halibut"))
#' }
#' model <- operating_model(
#'   biology = example("biology.csv"), fleets = data.frame(fleet = "trawl", selectivity = 1),
#'   recruitment = beverton_holt(r0 = 1, steepness = 0.75, sigma = 0.5), combined_sexes = TRUE
#' )
#' fit <- fit_assessment(model, example("catch.csv"), example("index.csv"), example("ages.csv"))
#' retrospective(fit, peels = 3)
#' @export
retrospective <- function(fit, peels = 5) {
  fit <- check_converged_fit(fit)
  peels <- check_count(peels)
  years <- assessment_years(fit)
  second_years <- tapply(fit$data$index$year, fit$data$index$survey, `[`, 2)
  most <- max(years) - max(min(second_years), years[3], fit$data$catch$year[fit$taken > 0][1])
  if (peels > most) {
    abort(c("{.arg peels} is {peels}, but this fit allows at most {most}.",
            i = "Each peel needs three years, some catch, and two years of an index."))
  }
  progress <- start_job("Refitting", peels)
  refits <- lapply(seq_len(peels), function(peel) {
    refit <- fit_peel(peel, fit)
    progress()
    refit
  })
  converged <- vapply(refits, `[[`, TRUE, "converged")
  runaway <- converged & vapply(refits, has_lost_scale, TRUE, fit)
  warn_of_peels(!converged, "did not converge", "halibut_not_converged")
  warn_of_peels(runaway, "cannot fix the scale of the stock", "halibut_no_scale")
  converged <- converged & !runaway
  table <- tibble::tibble(peel = seq_len(peels), year = max(years) - seq_len(peels), converged)
  quantities <- c("spawning_biomass", "recruits", "harvest_rate")
  for (name in quantities) {
    last <- vapply(refits, function(refit) utils::tail(refit$series[[name]], 1), 0)
    full <- fit$series[[name]][length(years) - table$peel]
    table[[name]] <- ifelse(converged & full > 0, last / full - 1, NA_real_)
  }
  series <- Map(function(peel, refit) tibble::tibble(peel, refit$series[c("year", quantities)]),
                c(0L, which(converged)), c(list(fit), refits[converged]))
  structure(list(rho = colMeans(as.matrix(table[quantities]), na.rm = TRUE), peels = table,
                 series = do.call(rbind, series), units = fit$units),
            class = "halibut_retrospective")
}

fit_peel <- function(peel, fit) {
  problem <- fit$problem
  problem$years <- problem$years - peel
  data <- fit$data
  data$catch <- data$catch[data$catch$year <= max(data$catch$year) - peel, ]
  new_assessment(problem, data, fit$units)
}

# Where the full fit is itself unsure of the scale, a peel must be much more so.
has_lost_scale <- function(peel, fit) {
  last <- utils::tail(fit$series, 1)
  error <- fit$scale_error %||% (last$spawning_biomass_se / last$spawning_biomass)
  limit <- if (error > largest_scale_error) 2 * error else largest_scale_error
  has_drifted(peel) || !isTRUE(peel$scale_error <= limit)
}

warn_of_peels <- function(wrong, fault, class) {
  if (!any(wrong)) return(invisible())
  warn("{cli::qty(sum(wrong))}Peel{?s} {as.character(which(wrong))} {fault}, and
        {cli::qty(sum(wrong))}{?is/are} left out of rho.", class = class)
}

#' @export
print.halibut_retrospective <- function(x, ...) {
  of <- c(spawning_biomass = "spawning biomass", recruits = "recruits",
          harvest_rate = "the harvest rate")
  values <- sprintf("%.3f for %s", x$rho, of[names(x$rho)])
  writeLines(c(sprintf("Retrospective analysis: %d of %d peels could be used.",
                       sum(x$peels$converged), nrow(x$peels)),
               strwrap(sprintf("Mohn's rho is %s and %s.", toString(utils::head(values, -1)),
                               utils::tail(values, 1)), 80)))
  invisible(x)
}

#' @rdname retrospective
#' @export
autoplot.halibut_retrospective <- function(object, ...) {
  check_dots_empty(...)
  series <- object$series
  labels <- stock_panel_names(object)[names(object$rho)]
  data <- do.call(rbind, lapply(names(labels), function(name) {
    data.frame(year = series$year, last = max(series$year) - series$peel, value = series[[name]],
               panel = sprintf("%s: Mohn's rho %.2f", labels[[name]], object$rho[[name]]))
  }))
  data$panel <- in_order(data$panel)
  ggplot(data, aes(.data$year, .data$value, colour = factor(.data$last))) +
    geom_line() +
    geom_point(data = data[data$year == data$last, ]) +
    facet_wrap("panel", ncol = 1, scales = "free_y") +
    expand_limits(y = 0) +
    scale_colour_viridis_d(end = 0.9, direction = -1) +
    labs(x = "Year", y = NULL, colour = "Last year of data",
         title = "The assessment without its last years") +
    plot_theme()
}
