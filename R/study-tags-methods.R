# The usual methods of a tag fit.

#' Methods for a tag fit
#'
#' The coefficients are the migration rates, named `migration[from,to]`, and the harvest rates,
#' named `harvest_rate[area,length]`. Covariances and intervals come from the bootstrap, and are
#' `NA` without one.
#'
#' Intervals are bootstrap percentiles. Resampling cannot bound a rate estimated at zero, so its
#' upper limit is the rate at which recovering no tag would have the probability `1 - level`, and
#' the lower limit for staying allows for it. The other intervals take those zeros as true, and are
#' somewhat too short when they rest on only a few recoveries. None allows for error in `survival`,
#' `scanning` or `detection`.
#'
#' @param object A fit from [fit_tags()].
#' @param parm Names or positions of coefficients; all by default.
#' @param level The confidence level.
#' @param type What to draw: the matrix of migration rates, harvest rates at length with their
#'   intervals, or observed and expected recovery rates at length by area of release.
#' @param ... Must be empty.
#' @return
#' * `coef()`, `vcov()`, `confint()` and `logLik()`: as for other models. The degrees of freedom
#'   count the rates estimated at zero.
#' * `predict()`: a tibble with `area`, `length`, `recovery_area`, `released`, `recovered` and
#'   `expected`.
#' * `summary()`: a list with the tibbles `migration` and `harvest_rates`, and `problems`.
#' * `autoplot()`: a ggplot.
#' @examples
#' tags <- pit_tag_data()
#' fit <- fit_tags(tags$releases, tags$recoveries, pool = list("4" = c("4A", "4B", "4D")),
#'                 drop = "2A", seed = 1)
#' confint(fit, c("migration[3A,3B]", "migration[3A,4]"))
#' AIC(fit)
#' predict(fit)
#' autoplot(fit)
#' @name tag_fit_methods
NULL

#' @rdname tag_fit_methods
#' @export
coef.halibut_tag_fit <- function(object, ...) {
  object$estimates
}

#' @rdname tag_fit_methods
#' @export
vcov.halibut_tag_fit <- function(object, ...) {
  stats::cov(object$draws)
}

#' @rdname tag_fit_methods
#' @export
confint.halibut_tag_fit <- function(object, parm, level = 0.95, ...) {
  check_dots_empty(...)
  parm <- check_parm(parm, names(object$estimates))
  rates <- vctrs::vec_rbind(migration(object, level = level)[c("lower", "upper")],
                            harvest_rates(object, level = level)[c("lower", "upper")])
  interval_matrix(rates$lower, rates$upper, names(object$estimates), level)[parm, , drop = FALSE]
}

#' @rdname tag_fit_methods
#' @export
logLik.halibut_tag_fit <- function(object, ...) {
  spec <- object$spec
  # Each area has a harvest rate and a rate to every other area; each curve is scaled by one class.
  parameters <- spec$areas^2 + length(unique(spec$group)) * (spec$lengths - 1)
  new_log_lik(object$log_likelihood, parameters, sum(spec$released))
}

#' @rdname tag_fit_methods
#' @export
predict.halibut_tag_fit <- function(object, ...) {
  check_dots_empty(...)
  cells <- vctrs::vec_expand_grid(area = object$areas, length = object$lengths,
                                  recovery_area = object$areas, .vary = "fastest")
  released <- rep(as.vector(object$spec$released), length(object$areas))
  cells <- tibble::tibble(cells, released, recovered = as.vector(object$spec$recovered),
                          expected = released * object$probability)
  cells <- cells[released > 0, ]
  cells[order(match(cells$area, object$areas)), ]
}

#' @rdname tag_fit_methods
#' @export
summary.halibut_tag_fit <- function(object, level = 0.95, ...) {
  check_dots_empty(...)
  structure(list(heading = tag_heading(object), migration = migration(object, level = level),
                 harvest_rates = harvest_rates(object, level = level), problems = object$problems),
            class = "halibut_tag_summary")
}

#' @export
print.halibut_tag_summary <- function(x, ...) {
  writeLines(c(x$heading, "", "Migration (standard deviation)"))
  print_rates(x$migration[c("from", "to", "rate", "sd")], 2)
  relative <- x$harvest_rates$relative[1]
  writeLines(c("", paste(if (relative) "Relative harvest" else "Harvest",
                         "rate (standard deviation)")))
  print_rates(x$harvest_rates[c("length", "area", "harvest_rate", "sd")], 3)
  print_tag_notes(relative, x$problems)
  invisible(x)
}

#' @export
print.halibut_tag_fit <- function(x, ...) {
  writeLines(c(tag_heading(x), "", "Migration (standard deviation)"))
  print_rates(migration(x)[c("from", "to", "rate", "sd")], 2)
  print_tag_notes(x$relative, x$problems)
  invisible(x)
}

tag_heading <- function(fit) {
  count <- function(x) format(x, big.mark = ",", scientific = FALSE)
  c(sprintf("Tag recovery fit: %s released, %s recovered", count(sum(fit$spec$released)),
            count(sum(fit$spec$recovered))),
    sprintf("Areas: %d. Length classes: %d. Bootstrap refits: %s. Log-likelihood: %.2f.",
            length(fit$areas), length(fit$lengths), count(nrow(fit$draws)), fit$log_likelihood),
    if (any(fit$spec$recovered %% 1 != 0)) {
      "Some recoveries are fractions; intervals treat them as counts of fish."
    })
}

# Prints a table of row, column, estimate and standard deviation as a matrix.
print_rates <- function(rates, digits) {
  text <- sprintf("%.*f", digits, rates[[3]])
  text <- ifelse(is.na(rates$sd), text, sprintf("%s (%.*f)", text, digits, rates$sd))
  print(tapply(text, lapply(rates[1:2], in_order), identity), quote = FALSE, right = TRUE)
}

print_tag_notes <- function(relative, problems) {
  if (relative) print_notes("without scanning rates, harvest rates are only relative.", "Note:")
  print_notes(problems)
}

#' @rdname tag_fit_methods
#' @export
autoplot.halibut_tag_fit <- function(object, type = c("migration", "harvest_rates", "recoveries"),
                                     ...) {
  check_dots_empty(...)
  plot <- switch(check_choice(type, c("migration", "harvest_rates", "recoveries")),
                 migration = plot_migration(object),
                 harvest_rates = plot_tag_harvest(object),
                 recoveries = plot_tag_recoveries(object))
  plot + plot_theme()
}

plot_migration <- function(fit) {
  rates <- migration(fit)
  rates$label <- paste0(sprintf("%.2f", rates$rate),
                        ifelse(is.na(rates$sd), "", sprintf("\n(%.2f)", rates$sd)))
  ggplot(rates, aes(.data$to, .data$from)) +
    geom_tile(aes(fill = .data$rate), colour = "grey85") +
    geom_text(aes(label = .data$label), size = 3.2, lineheight = 0.9) +
    scale_fill_gradient(low = "white", high = plot_colours[["sky"]], limits = c(0, 1),
                        guide = "none") +
    scale_x_discrete(limits = fit$areas, expand = c(0, 0)) +
    scale_y_discrete(limits = rev(fit$areas), expand = c(0, 0)) +
    labs(x = "Area in the season of recovery", y = "Area of release",
         title = "Migration rate (standard deviation)")
}

# The frame of a figure by length, with a panel for each area.
plot_by_length <- function(data, fit) {
  if (!is.numeric(data$length)) data$length <- factor(data$length, fit$lengths)
  ggplot(data, aes(.data$length, group = .data$area)) +
    facet_wrap(vars(.data$area)) +
    expand_limits(y = 0) +
    labs(x = "Length class at release")
}

plot_tag_harvest <- function(fit) {
  plot_by_length(harvest_rates(fit), fit) +
    geom_linerange(aes(ymin = .data$lower, ymax = .data$upper), na.rm = TRUE,
                   colour = plot_colours[["blue"]]) +
    geom_point(aes(y = .data$harvest_rate), na.rm = TRUE, colour = plot_colours[["blue"]]) +
    labs(y = if (fit$relative) "Relative harvest rate" else "Harvest rate",
         caption = paste("Bars are 95% intervals.",
                         if (fit$relative) "Without scanning rates the scale is unknown."))
}

plot_tag_recoveries <- function(fit) {
  rates <- stats::aggregate(cbind(recovered, expected) ~ area + length + released,
                            stats::predict(fit), sum)
  plot_by_length(rates, fit) +
    geom_point(aes(y = 100 * .data$expected / .data$released, shape = "Expected"), size = 3) +
    geom_point(aes(y = 100 * .data$recovered / .data$released, shape = "Observed")) +
    scale_shape_manual(NULL, values = c(Expected = 1, Observed = 20)) +
    guides(shape = guide_legend(override.aes = list(size = 3))) +
    labs(y = "Recovered anywhere (%)")
}
