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
    controls = list(choice_control("state", "State of nature", state_label(states)),
                    if (length(catches) <= 30) policy_control(option_title(about), catches)),
    sections = list(
      "In brief" = list(view, each_state(function(rows, state) {
        list(htmltools::tags$p(describe_today(about, state)),
             decision_sentences(rows, about, catches))
      }), lapply(notes, htmltools::tags$p, class = "caution"), model_cautions(about$models)),
      "The table" = list(view, each_state(function(rows, state) decision_cells(rows, about)),
                         html_download(labelled_decisions(x), "decisions.csv",
                                       "Download the numbers and their standard errors")),
      "Through time" = if ("relative_biomass" %in% rows$measure) {
        list(view, html_keys(catches),
             each_state(function(own, state) stock_chart(own, rows, state, about), "charts"),
             html_note("Symbols are means, today and after each number of years of catch."))
      },
      "Trade-offs" = if (has_named_options(about)) {
        option_risk_section(rows, about, view, each_state)
      } else {
        risk_section(rows, about, view, each_state)
      },
      "Assumptions" = decision_assumptions(about, view, each_state)
    ),
    record = c(Seed = format(about$seed, scientific = FALSE),
               Replicates = format_number(about$nsim, 10),
               "Simulated by" = paste("halibut", about$package_version))
  )
}

decision_lead <- function(rows, about, catches) {
  last <- rows[rows$years == max(rows$years) & rows$measure == "decline", ]
  is_named <- has_named_options(about)
  total <- if (sets_tcey(about$policy)) "TCEY, the limit on total removals" else "catch"
  subject <- if (is_named) {
    paste(count_words(length(catches), "option"), "for the", total)
  } else {
    paste0("holding the ", total, if (sets_tcey(about$policy)) ",", " at ",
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
                          function(chance) format_percent(chance, 0)),
              if (is_named) paste("under", html_name(catches[position])) else
                paste("at", escape_html(catches[position])))
      }, "")
      sprintf("The chance that spawning biomass is lower than today after %s is %s%s.",
              count_words(last$years[1], "year"), join_words(ends),
              if (anyDuplicated(last$position)) ", depending on the state of nature" else "")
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
           escape_html(paste(format_percent(rows$value, 0), "that it is",
                             risk_words(rows$measure, about), collapse = ", and ")), ".")
  }, "")
  list(htmltools::tags$p(paste0("For spawning biomass at the ",
                                horizon_words(rows$years[1], about), ":")),
       html_list(items, policy_text(length(catches))[as.integer(names(parts))]))
}

decision_cells <- function(rows, about) {
  layout <- decision_layout(rows, about)
  positions <- rows$position[match(layout$options, rows[[option_key(about)]])]
  html_table(option_title(about), layout$heads, layout$lines$label, format_decision_cells(layout),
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

# The axes cover `all` the states of nature.
stock_chart <- function(rows, all, state, about) {
  rows <- rows[rows$measure == "relative_biomass", ]
  rows <- rows[order(rows$years), ]
  today <- about$today$relative_biomass
  x <- chart_axis(about$first_year + c(0, all$years), "Start of year", as.character, tight = TRUE)
  y <- chart_axis(c(0, today, all$value[all$measure == "relative_biomass"], about$thresholds),
                  labels = percent_axis)
  today <- today[if (is.na(state)) 1 else match(state, about$states$state)]
  svg_chart(paste("Spawning biomass relative to", unfished_words(about)), x, y, function(at) {
    c(svg_level(at, about$thresholds, percent_axis(about$thresholds)),
      option_marks(rows, at, about, today))
  })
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
                                                      format_percent(own$value, 0))))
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
  vapply(split(rows, rows$position), function(rows) {
    series <- rows$position[1]
    x <- at$x(about$first_year + c(0, rows$years))
    y <- at$y(c(today, rows$value))
    svg_group(shown_text(policy = series), svg_line(x, y, series),
              paste(svg_symbol(x[-1], y[-1], series, format_percent(rows$value, 0)), collapse = ""))
  }, "")
}

decision_assumptions <- function(about, view, each_state) {
  tags <- htmltools::tags
  sharing <- kind_of(about$policy)$sharing(about$policy)
  list(
    tags$p(if (any(lengths(about[["options"]]) > 1)) "Each year's catch is set in advance," else
             "The catch stays the same in every year,",
           "whatever happens to the stock. The chances",
           "allow for the uncertainty that the model describes, and not for its being wrong."),
    tags$h3("The stock"), view,
    each_state(function(rows, state) {
      html_terms(model_terms(about$models[[if (is.na(state)) 1 else
        match(state, about$states$state)]]))
    }),
    tags$h3("How the catch is shared"),
    html_list(escape_html(report_lines(sharing))),
    tags$h3("Terms"),
    html_terms(report_terms[c("Spawning biomass", capitalise(unfished_words(about)), "SPR",
                              if (sets_tcey(about$policy)) "TCEY", "Fingerprint")])
  )
}
