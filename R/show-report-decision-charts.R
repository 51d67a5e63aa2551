# The figures in the report of a decision table. `each_state(make)` repeats `make(rows, state)`.

# The past, and each option's median. The axes cover all the states of nature. A table that was
# stored without its `paths` has only its means.
decision_time_section <- function(rows, about, view, each_state) {
  years <- about$first_year + 0:max(about$years)
  paths <- about[["paths"]]
  pasts <- lapply(seq_along(about$models), decision_past, about, max(15, length(years)))
  means <- rows[rows$measure == "relative_biomass", ]
  x <- chart_axis(c(years, unlist(lapply(pasts, `[[`, "year"))), "Start of year", as.character,
                  tight = TRUE)
  y <- chart_axis(c(0, about$thresholds, about$today$relative_biomass, means$value, unlist(paths),
                    unlist(lapply(pasts, `[[`, "q95"))), labels = percent_axis)
  charts <- each_state(class = "charts", function(own, state) {
    position <- if (is.na(state)) 1 else match(state, about$states$state)
    past <- pasts[[position]]
    today <- about$today$relative_biomass[position]
    marks <- threshold_marks(about$thresholds, about$unfished == "dynamic",
                             c(past$year, years[1], years[1] + means$years),
                             c(past$median, today, means$value))
    svg_chart(paste("Spawning biomass relative to", unfished_words(about)), x, y, function(at) {
      futures <- if (is.null(paths)) {
        option_marks(own[own$measure == "relative_biomass", ], at, about, today)
      } else {
        option_paths(at, years, paths[[position]][option_names(rows, about)])
      }
      c(svg_past(at, past), futures, svg_levels(at, marks))
    })
  })
  list(view, html_keys(option_words(rows, about), symbols = is.null(paths)), charts,
       html_note(if (is.null(paths)) "Symbols are means." else c(
         "Each line is a median. The bands hold 90% of the futures, for the options that end",
         "lowest and highest."
       ), if (any(lengths(pasts) > 0)) "Dark grey is the model's past."))
}

# A table of levels may have lost its column of options.
option_names <- function(rows, about) {
  if (has_named_options(about)) return(unique(rows$option))
  names(about$options)[match(unique(rows$catch), about$catch)]
}

# The quantiles of a state's last `count` past years, and of today; NULL if it has no past.
decision_past <- function(state, about, count) {
  model <- about$models[[state]]
  if (is.null(past_years(leading_model(model)))) return(NULL)
  past <- past_quantiles(past_of(model, about$nsim), relative_series[[about$unfished]], NULL, NULL,
                         at_start = TRUE)
  today <- about[["paths"]][[state]][[1]][1, ]
  vctrs::vec_rbind(utils::tail(past, count), if (!is.null(today)) {
    data.frame(year = about$first_year, q05 = today[1], median = today[2], q95 = today[3])
  })
}

# Only the options that end lowest and highest have bands.
option_paths <- function(at, years, paths) {
  ends <- vapply(paths, function(path) path[length(years), 2], 0)
  vapply(seq_along(paths), function(series) {
    path <- at$y(paths[[series]])
    band <- if (series %in% c(which.min(ends), which.max(ends))) {
      svg_band(at$x(years), path[, 1], path[, 3], series_colour(series), 0.1)
    }
    svg_group(shown_text(policy = series), band, svg_line(at$x(years), path[, 2], series))
  }, "")
}

risk_section <- function(rows, about, view, each_state) {
  risks <- unique(rows$measure[is_risk(rows$measure)])
  if (length(risks) == 0) return(NULL)
  x <- chart_axis(rows$catch, catch_title(about))
  y <- chart_axis(0:1, labels = percent_axis)
  shown <- policy_text(max(rows$position))
  charts <- each_state(class = "charts", function(rows, state) {
    rows <- rows[rows$measure %in% risks, ]
    rows <- rows[order(rows$catch), ]
    lapply(unname(split(rows, rows$years)), function(rows) {
      svg_chart(paste("Chance at the", horizon_words(rows$years[1], about)), x, y, function(at) {
        unlist(lapply(seq_along(risks), function(series) {
          own <- rows[rows$measure == risks[series], ]
          if (nrow(own) == 0) return(NULL)
          c(svg_line(at$x(own$catch), at$y(own$value), series),
            svg_group(shown[own$position], svg_symbol(at$x(own$catch), at$y(own$value), series,
                                                      format_chance(own$value, about))))
        }))
      })
    })
  })
  list(view, html_keys(capitalise(risk_words(risks, about)), ""), charts,
       html_note("Each line is one risk to spawning biomass, at each level of catch."))
}

# Named options may begin with the same catch, so each risk is drawn against the year.
option_risk_section <- function(rows, about, view, each_state) {
  risks <- unique(rows$measure[is_risk(rows$measure)])
  if (length(risks) == 0) return(NULL)
  x <- chart_axis(about$first_year + c(0, rows$years), "Start of year", as.character, tight = TRUE)
  y <- chart_axis(0:1, labels = percent_axis)
  charts <- each_state(class = "charts", function(rows, state) {
    rows <- rows[order(rows$years), ]
    lapply(intersect(risks, rows$measure), function(risk) {
      own <- rows[rows$measure == risk, ]
      svg_chart(paste("Chance that spawning biomass is", risk_words(risk, about)), x, y,
                function(at) option_marks(own, at, about))
    })
  })
  list(view, html_keys(option_words(rows, about)), charts,
       html_note("Each line is one option, after each number of years of catch."))
}

# A line for each option through its values, which begins at the value of `today` if there is one.
option_marks <- function(rows, at, about, today = NA) {
  rows <- rows[order(rows$years), ]
  vapply(split(rows, rows$position), function(rows) {
    series <- rows$position[1]
    x <- at$x(about$first_year + c(0, rows$years))
    y <- at$y(c(today, rows$value))
    svg_group(shown_text(policy = series), svg_line(x, y, series),
              paste(svg_symbol(x[-1], y[-1], series, format_percent(rows$value, 0)), collapse = ""))
  }, "")
}
