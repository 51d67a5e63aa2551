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
    key = c(if (sets_tcey(about$policy)) "The TCEY is the limit on all removals but some bycatch.",
            unit_key(about$units, NULL)),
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
  html_table(option_title(about), layout$heads, layout$lines$label,
             format_decision_cells(layout, about),
             shades = shade(plot_colours[["orange"]],
                            0.8 * layout$cells * is_risk(layout$lines$measure)),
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

decision_assumptions <- function(about, states) {
  kept <- if (is.null(states)) 1 else match(states, about$states$state)
  tags <- htmltools::tags
  sharing <- kind_of(about$policy)$sharing(about$policy)
  said <- c("rule", "shares", "tcey_shares", "relative_f", "relative_rate", "directed_shares")
  list(
    tags$p(if (any(lengths(about[["options"]]) > 1)) "Each year's catch is set in advance," else
             "The catch stays the same in every year,",
           "whatever happens to the stock. The chances",
           "allow for the uncertainty that the model describes, and not for its being wrong."),
    stock_assumptions(about$models[kept], about$states$state[kept],
                      function(state) shown_for(state = state)),
    if (!is.null(about$policy[["bycatch"]])) list(tags$h3("Bycatch"), tags$p(demand_words)),
    tags$h3("How the catch is shared"),
    fact_list(sharing, !is.na(sharing$plain) | sharing$name %in% said, about$units),
    tags$h3("Terms"),
    html_terms(report_terms[c("Spawning biomass", capitalise(unfished_words(about)), "SPR",
                              if (sets_tcey(about$policy)) "TCEY", "Fingerprint")])
  )
}
