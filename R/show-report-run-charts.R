# The figures in the report of a run. `each_view(make)` repeats `make(state, area)` for every view.

time_section <- function(run, about, view, each_view) {
  if (run$keep == "summary") {
    return(html_note("This run kept only a summary of each replicate, so it has no years to draw."))
  }
  has_psc <- length(about$roles$psc) > 0
  fisheries <- if (has_psc) c("directed_catch", "psc_use") else "catch"
  scenarios <- chosen_scenarios(run, NULL, run$states$state, "x")
  pasts <- run_pasts(run, scenarios)
  place <- arrayInd(match(scenarios$index, about$results), dim(about$results))
  scenarios[c("option", "condition")] <- list(place[, 1], place[, 2])
  baseline <- match(about$baseline, about$policies)
  compared <- scenarios[scenarios$option != baseline, ]
  compared$baseline <- about$results[baseline, compared$condition]
  bands_of <- function(scenarios, pasts, show, area) {
    data <- fan_data(run, scenarios, pasts, show, areas_of(area, about$groups),
                     about$roles$directed,
                     about$roles$psc)
    data[!names(data) %in% c("singles", "panel", "unfished")]
  }
  levels <- lapply(about$areas, function(area) {
    stock <- if (is.na(area)) about$status else "spawning_biomass"
    bands_of(scenarios, pasts, c(stock, fisheries, if (has_psc) "psc_limit"), area)
  })
  titles <- fan_titles(run$models[[1]])
  charts_of <- function(bands, titles, is_difference = FALSE) {
    each_view(class = "charts", function(state, area) {
      data <- bands[[match(area, about$areas)]]
      lapply(unname(split(data, in_order(data$variable))), function(rows) {
        time_chart(rows[rows$condition == state, ], rows, titles[[rows$variable[1]]], about,
                   is_difference)
      })
    })
  }
  numbers <- vctrs::vec_rbind(!!!Map(function(data, area) {
    tibble::add_column(data[!names(data) %in% c("option", "condition")],
                       label = unname(titles[data$variable]), area, .after = "variable")
  }, levels, about$areas))
  list(view, html_keys(about$policies, symbols = FALSE), charts_of(levels, titles),
       html_note(band_notes(about, any(numbers$past))),
       if (nrow(compared) > 0) {
         titles[] <- paste("Difference in",
                           paste0(tolower(substr(titles, 1, 1)), substring(titles, 2)))
         differences <- lapply(about$areas, bands_of, scenarios = compared, pasts = NULL,
                               show = fisheries)
         list(htmltools::tags$h3(paste("Year by year against", about$baseline)),
              charts_of(differences, titles, TRUE),
              html_note("Each future is compared with the same future under the baseline. The",
                        "lines here are means, since a difference that is small in most futures",
                        "can be large in a few."))
       },
       html_download(numbers, "years.csv", "Download the yearly numbers"))
}

band_notes <- function(about, has_past) {
  c("Each line is the median of the simulated futures, and no single future is as smooth.",
    "A band holds 90% of them.",
    if (length(about$policies) > 2) {
      "It is that of the first line, and the bars give the same range for each in the last year."
    },
    if (has_past) "Dark grey is the model's past.",
    if (length(about$conditions) > 1) paste("All", about$words$conditions, "share their axes."))
}

# The axes cover `all` the conditions, so that switching between them shows the difference. Two
# filled bands would blend into a third colour, so only the first is filled.
time_chart <- function(rows, all, title, about, is_difference) {
  relative <- all$variable[1] == about$status
  if (is_difference) rows$median <- rows$mean
  options <- sort(unique(rows$option))
  has_bars <- length(options) > 2
  x <- chart_axis(all$year, labels = as.character, tight = TRUE)
  y <- chart_axis(c(0, all$q05, all$q95, all[["mean"]], if (relative) max(about$thresholds) + 0.05),
                  labels = if (relative) percent_axis else number_axis)
  svg_chart(title, x, y, function(at) {
    past <- rows[rows$past & rows$option == options[1], ]
    start <- if (about$compare == "policy") utils::tail(past, 1)
    futures <- vapply(seq_along(options), function(place) {
      series <- options[place]
      own <- rows[!rows$past & rows$option == series, ]
      last <- utils::tail(own, 1)
      beside <- at$box$right + 16 * place / length(options)
      svg_group(
        shown_text(policy = series),
        if (place == 1 || !has_bars) {
          svg_band(at$x(own$year), at$y(own$q05), at$y(own$q95), series_colour(series),
                   0.13 * (place == 1))
        },
        if (has_bars) {
          svg_segment(beside, at$y(last$q05), beside, at$y(last$q95),
                      sprintf("stroke=\"%s\" stroke-width=\"2\"", series_colour(series)))
        },
        # One year makes no line.
        if (nrow(own) == 1) svg_symbol(at$x(own$year), at$y(own$median), series) else
          svg_line(at$x(c(start$year, own$year)), at$y(c(start$median, own$median)), series)
      )
    }, "")
    c(svg_past(at, past), if (is_difference) svg_across(at, at$y(0)), futures,
      if (relative) {
        svg_levels(at, threshold_marks(about$thresholds, about$unfished == "dynamic", rows$year,
                                       rows$median))
      })
  })
}

tradeoff_section <- function(rows, about, view, each_view) {
  if (length(about$policies) < 2) return(NULL)
  catch <- main_catch(rows)
  variation <- c(catch = "catch_variation", directed_catch = "directed_variation")[[catch]]
  against <- c(about$status, if (length(about$roles$psc) > 0) "psc_use" else variation)
  charts <- each_view(class = "charts", function(state, area) {
    lapply(against, function(measure) {
      tradeoff_chart(score_of_area(rows, measure, area), score_of_area(rows, catch, area), state,
                     about)
    })
  })
  list(view, html_keys(about$policies, lines = FALSE), charts,
       html_note("Each symbol is a mean. Its bars are two standard errors of the",
                 paste0("difference from ", about$baseline, ", which may be smaller than the"),
                 "symbol. The axes need not start at zero.",
                 if (max(rows$state) > 1) paste0("Pale symbols are the other ",
                                                 about$words$conditions, ".")))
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
  upward <- axis(y)
  svg_chart(upward$title, axis(x), upward, function(at) {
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
