# The report of a decision table. Its controls call an option a "policy".

#' @export
report_of.halibut_decision_table <- function(x, ...) { # nolint: object_name_linter.
  check_dots_empty(...)
  rows <- check_decision_table(x, "x")
  about <- attr(x, "about")
  rows$position <- match(rows[[option_key(about)]], unique(rows[[option_key(about)]]))
  catches <- option_words(rows, about)
  states <- unique(rows[["state"]])
  view <- html_view(chosen_words("state", "State of nature", state_label(states)))
  each_state <- function(make, class = NULL) {
    lapply(seq_along(states %||% NA), function(position) {
      state <- (states %||% NA)[position]
      htmltools::tags$div(class = class, !!!shown_for(state = position),
                          make(if (is.na(state)) rows else rows[rows$state == state, ], state))
    })
  }
  notes <- decision_notes(x, in_r = FALSE)
  list(
    title = "Decision table", lead = decision_lead(rows, about, catches),
    key = c(if (sets_tcey(about$policy)) "The TCEY is the limit on all removals but some bycatch.", unit_key(about$units, NULL)),
    subjects = c(unique(rows[["option"]]), states),
    controls = list(choice_control("state", "State of nature", state_label(states)),
                    if (length(catches) <= 30) policy_control(option_title(about), catches)),
    sections = list(
      "In brief" = list(view, each_state(function(rows, state) {
        list(htmltools::tags$p(describe_today(about, state)),
             decision_sentences(rows, about, catches))
      }), html_cautions(notes)),
      "The table" = list(view, each_state(function(rows, state) decision_cells(rows, about)),
                         html_note("The deeper the colour, the higher the chance."),
                         html_download(labelled_decisions(x), "decisions.csv",
                                       "Download the numbers and their standard errors")),
      "Through time" = if ("relative_biomass" %in% rows$measure) {
        decision_time_section(rows, about, view, each_state)
      },
      "Trade-offs" = if (has_named_options(about)) {
        option_risk_section(rows, about, view, each_state)
      } else {
        risk_section(rows, about, view, each_state)
      },
      "Assumptions" = decision_assumptions(about, states)
    ),
    record = c(Seed = format(about$seed, scientific = FALSE),
               Replicates = format_number(about$nsim, 10),
               "Simulated by" = paste("halibut", about$package_version))
  )
}

decision_lead <- function(rows, about, catches) {
  last <- rows[rows$years == max(rows$years) & rows$measure == "decline", ]
  is_named <- has_named_options(about)
  total <- if (sets_tcey(about$policy)) "TCEY" else "catch"
  subject <- if (is_named) {
    paste(count_words(length(catches), "option"), "for the", total)
  } else {
    paste0("holding the ", total, " at ",
           range_words(rows$catch, function(x) format_number(x, 7)),
           escape_html(unit_label(about, format = " %s")), " a year")
  }
  c(sprintf("This report gives the risks of %s, from %s on, in %s.", subject,
            year_words(about$first_year, about), count_words(about$nsim, "simulated future")),
    if (nrow(last) > 0) {
      # The lowest and highest catch, or the named options with the least and most risk.
      ranked <- last$position[order(if (is_named) stats::ave(last$value, last$position) else
        last$catch)]
      ends <- vapply(unique(ranked[c(1, length(ranked))]), function(position) {
        paste(range_words(last$value[last$position == position],
                          function(chance) format_chance(chance, about)),
              if (is_named) paste("under", html_name(catches[position])) else
                paste("at", escape_html(catches[position])))
      }, "")
      sprintf("The chance that spawning biomass is lower than today after %s is %s%s.",
              count_words(last$years[1], "year"), join_words(ends),
              if (any(grepl("% to ", ends))) ", depending on the state of nature" else "")
    })
}

# Each option's risk of a decline and of the first threshold, at the longest horizon.
decision_sentences <- function(rows, about, catches) {
  rows <- rows[rows$years == max(rows$years) & is_risk(rows$measure) & !is.na(rows$value), ]
  if (nrow(rows) == 0) return(NULL)
  rows <- rows[!duplicated(data.frame(rows$position, startsWith(rows$measure, "decline"))), ]
  parts <- split(rows, rows$position)
  items <- vapply(parts, function(rows) {
    paste0("With ", html_name(catches[rows$position[1]]), if (!has_named_options(about)) " a year",
           ", the chance is ",
           escape_html(paste(format_chance(rows$value, about), "that it is",
                             risk_words(rows$measure, about), collapse = ", and ")), ".")
  }, "")
  list(htmltools::tags$p(paste0("For spawning biomass at the ",
                                horizon_words(rows$years[1], about), ":")),
       html_list(items, policy_text(length(catches))[as.integer(names(parts))]))
}

decision_cells <- function(rows, about) {
  layout <- decision_layout(rows, about)
  positions <- rows$position[match(layout$options, rows[[option_key(about)]])]
  html_table(option_title(about), layout$heads, layout$lines$label, format_decision_cells(layout, about),
             shades = shade(plot_colours[["orange"]], 0.8 * layout$cells * is_risk(layout$lines$measure)),
             columns = policy_text(max(positions))[positions], headings = layout$lines$heading)
}

labelled_decisions <- function(table) {
  rows <- tibble::as_tibble(table)
  lines <- decision_layout(rows, attr(table, "about"))$lines
  keys <- intersect(names(rows), names(lines))
  lines <- lines[vctrs::vec_match(rows[keys], lines[keys]), ]
  label <- ifelse(is.na(lines$label), rows$measure, paste0(lines$heading, ": ", lines$label))
  tibble::add_column(rows, label, .before = "value")
}

# The past, and each option's median. The bands are those of the options that end lowest and
# highest. The axes cover all the states of nature. A stored table may have only its means.
decision_time_section <- function(rows, about, view, each_state) {
  series <- relative_series[[about$unfished]]
  years <- about$first_year + 0:max(about$years)
  pasts <- lapply(about$models, function(model) {
    if (is.null(past_years(leading_model(model)))) return(NULL)
    past <- past_quantiles(past_of(model, about$nsim), series, NULL, NULL, at_start = TRUE)
    utils::tail(past, max(15, length(years)))
  })
  means <- rows[rows$measure == "relative_biomass", ]
  x <- chart_axis(c(years, unlist(lapply(pasts, `[[`, "year"))), "Start of year", as.character, tight = TRUE)
  y <- chart_axis(c(0, about$thresholds, about$today$relative_biomass, means$value,
                    unlist(about[["paths"]]), unlist(lapply(pasts, `[[`, "q95"))), labels = percent_axis)
  charts <- each_state(class = "charts", function(own, state) {
    position <- if (is.na(state)) 1 else match(state, about$states$state)
    paths <- about[["paths"]][[position]][unique(rows[["option"]])]
    svg_chart(paste("Spawning biomass relative to", unfished_words(about)), x, y, function(at) {
      past <- pasts[[position]]
      c(svg_past(at, vctrs::vec_rbind(past, if (!is.null(past) && !is.null(paths)) {
        data.frame(year = years[1], q05 = paths[[1]][1, 1], median = paths[[1]][1, 2], q95 = paths[[1]][1, 3])
      })), if (length(paths) > 0) option_paths(at, years, paths) else
          option_marks(own[own$measure == "relative_biomass", ], at, about, about$today$relative_biomass[position]),
        svg_levels(at, threshold_marks(about$thresholds, about$unfished == "dynamic",
                                       c(past$year, years[1], about$first_year + means$years),
                                       c(past$median, about$today$relative_biomass[position], means$value))))
    })
  })
  list(view, html_keys(option_words(rows, about), symbols = is.null(about[["paths"]])), charts,
       html_note(if (is.null(about[["paths"]])) "Symbols are means." else
         "Each line is a median. The bands hold 90% of the futures, for the options that end lowest and highest.",
         if (any(lengths(pasts) > 0)) "Dark grey is the model's past."))
}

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

decision_assumptions <- function(about, states) {
  kept <- if (is.null(states)) 1 else match(states, about$states$state)
  tags <- htmltools::tags
  sharing <- kind_of(about$policy)$sharing(about$policy)
  list(
    tags$p(if (any(lengths(about[["options"]]) > 1)) "Each year's catch is set in advance," else
             "The catch stays the same in every year,",
           "whatever happens to the stock. The chances",
           "allow for the uncertainty that the model describes, and not for its being wrong."),
    stock_assumptions(about$models[kept], about$states$state[kept], function(state) shown_for(state = state)),
    if (!is.null(about$policy[["bycatch"]])) list(tags$h3("Bycatch"), tags$p(demand_words)),
    tags$h3("How the catch is shared"),
    fact_list(sharing, !is.na(sharing$plain) | sharing$name %in% c("rule", "shares", "tcey_shares", "relative_f", "relative_rate", "directed_shares"),
              about$units),
    tags$h3("Terms"),
    html_terms(report_terms[c("Spawning biomass", capitalise(unfished_words(about)), "SPR",
                              if (sets_tcey(about$policy)) "TCEY", "Fingerprint")])
  )
}
