# The figures in the report of a run. `each_view(make)` repeats `make(state, area)` for every view.

time_section <- function(run, about, thresholds, areas, view, each_view) {
  if (run$keep == "summary") {
    return(html_note("This run kept only a summary of each replicate, so it has no years to draw."))
  }
  fisheries <- if (length(about$roles$psc) > 0) c("directed_catch", "psc_use", "psc_limit") else
    "catch"
  scenarios <- chosen_scenarios(run, NULL, run$states$state, "x")
  pasts <- run_pasts(run, scenarios)
  bands <- lapply(areas, function(area) {
    show <- c(if (is.na(area)) "relative_biomass" else "spawning_biomass", fisheries)
    data <- fan_data(run, scenarios, pasts, show, areas_of(area, about$groups),
                     about$roles$directed, about$roles$psc)
    data[!names(data) %in% c("singles", "panel", "unfished")]
  })
  titles <- fan_titles(run$models[[1]])
  charts <- each_view(class = "charts", function(state, area) {
    data <- bands[[match(area, areas)]]
    lapply(unname(split(data, in_order(data$variable))), function(rows) {
      here <- if (is.null(run$states)) rows else rows[rows$state == run$states$state[state], ]
      time_chart(here, rows, titles[[rows$variable[1]]], about$policies, thresholds)
    })
  })
  numbers <- vctrs::vec_rbind(!!!Map(function(data, area) {
    tibble::add_column(data, label = unname(titles[data$variable]), area, .after = "variable")
  }, bands, areas))
  list(view, html_keys(about$policies, symbols = FALSE), charts,
       html_note("Each line is the median of the simulated futures. Its band holds 90% of them.",
                 "No single future is as smooth as the median.",
                 if (any(numbers$past)) "The dark grey line is the model's past.",
                 if (!is.null(run$states)) "All states of nature share their axes."),
       html_download(numbers, "years.csv", "Download the yearly numbers"))
}

# The axes cover `all` the states of nature, so that switching between them shows the difference.
time_chart <- function(rows, all, title, policies, thresholds) {
  marks <- threshold_marks(thresholds)
  relative <- all$variable[1] == "relative_biomass"
  x <- chart_axis(all$year, labels = as.character, tight = TRUE)
  y <- chart_axis(c(0, all$q95, if (relative) max(thresholds) + 0.05),
                  labels = if (relative) percent_axis else number_axis)
  svg_chart(title, x, y, function(at) {
    band <- function(rows, colour, opacity) {
      svg_band(at$x(rows$year), at$y(rows$q05), at$y(rows$q95), colour, opacity)
    }
    futures <- split(rows[!rows$past, ], factor(rows$policy[!rows$past], policies))
    past <- rows[rows$past & rows$policy == rows$policy[1], ]
    start <- utils::tail(past, 1)
    shown <- policy_text(length(policies))
    series <- seq_along(policies)
    c(svg_group(shown, mapply(band, futures, series_colour(series),
                              min(0.2, 0.3 / length(policies)))),
      if (nrow(past) > 0) {
        c(band(past, "#444", 0.15), svg_line(at$x(past$year), at$y(past$median), 1, "#444"),
          svg_upright(at, start$year, "Projection"))
      },
      svg_group(shown, mapply(function(rows, series) {
        # One year makes no line.
        if (nrow(rows) == 1) return(svg_symbol(at$x(rows$year), at$y(rows$median), series))
        svg_line(at$x(c(start$year, rows$year)), at$y(c(start$median, rows$median)), series)
      }, futures, series)),
      if (relative) svg_level(at, marks$at, marks$label, marks$below))
  })
}

tradeoff_section <- function(rows, about, view, each_view) {
  if (length(about$policies) < 2) return(NULL)
  catch <- main_catch(rows)
  variation <- c(catch = "catch_variation", directed_catch = "directed_variation")[[catch]]
  against <- c("relative_biomass", if (length(about$roles$psc) > 0) "psc_use" else variation)
  charts <- each_view(class = "charts", function(state, area) {
    lapply(against, function(measure) {
      tradeoff_chart(score_of_area(rows, measure, area), score_of_area(rows, catch, area), state,
                     about)
    })
  })
  list(view, html_keys(about$policies, lines = FALSE), charts,
       html_note("Each symbol is a policy's mean. Its bars are two standard errors of the",
                 paste0("difference from ", about$baseline, ", which may be smaller than the"),
                 "symbol. The axes need not start at zero.",
                 if (max(rows$state) > 1) "Pale symbols are the other states of nature."))
}

# One measure in an area, or for the whole stock if it is not given by area.
score_of_area <- function(rows, measure, area) {
  rows <- rows[rows$measure == measure & is.na(rows$fleet), ]
  rows[rows$area %in% if (all(is.na(rows$area))) NA else area, ]
}

tradeoff_chart <- function(x, y, state, about) {
  ends <- function(rows) rows$value + outer(error_bar(rows$difference_se), c(-1, 1))
  # An axis spans at least a tenth of the mean, so that a trifling difference looks trifling.
  axis <- function(rows) {
    chart_axis(c(ends(rows), c(0.95, 1.05) * mean(rows$value)), measure_titles(rows[1, ], about),
               measure_axis(rows$measure[1]))
  }
  here <- function(rows) {
    rows <- rows[rows$state == state, ]
    rows[match(about$policies, rows$policy), ]
  }
  svg_chart(axis(y)$title, axis(x), axis(y), function(at) {
    tips <- paste0(about$policies, ": ", format_scores(here(y)$value, y$measure[1]), " against ",
                   format_scores(here(x)$value, x$measure[1]))
    series <- seq_along(about$policies)
    elsewhere <- vapply(series, function(each) {
      rows <- function(all) all$value[all$state != state & all$policy == about$policies[each]]
      paste(svg_symbol(at$x(rows(x)), at$y(rows(y)), each), collapse = "")
    }, "")
    x <- here(x)
    y <- here(y)
    stroke <- sprintf("stroke=\"%s\"", series_colour(series))
    svg_group(
      policy_text(length(series)), svg_group(" opacity=\"0.25\"", elsewhere),
      svg_segment(at$x(ends(x)[, 1]), at$y(y$value), at$x(ends(x)[, 2]), at$y(y$value), stroke),
      svg_segment(at$x(x$value), at$y(ends(y)[, 1]), at$x(x$value), at$y(ends(y)[, 2]), stroke),
      svg_symbol(at$x(x$value), at$y(y$value), series, tips)
    )
  })
}
