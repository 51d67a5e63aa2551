# What a report says about the model and policies behind its numbers.

run_assumptions <- function(run, about) {
  tags <- htmltools::tags
  policies <- run$policies
  has_bycatch <- any(lengths(lapply(policies, `[[`, "bycatch")) > 0)
  controls <- if (identical(about$compare, "state")) c("policy", "state") else c("state", "policy")
  shown <- function(control, position) do.call(shown_for, stats::setNames(list(position), control))
  facts <- lapply(policies,
                  function(policy) if (is.null(kind_of(policy)$table)) policy_facts(policy))
  common <- if (length(policies) > 1) Reduce(intersect, lapply(facts, report_lines))
  shared <- facts[[1]][report_lines(facts[[1]]) %in% common, ]
  list(
    tags$p("The results follow from the model and policies below. They allow for the chance",
           "variation that these describe, and not for the model being wrong.",
           if (about$nsim > 1) "Every policy meets the same random futures."),
    stock_assumptions(run$models, run$states$state, function(state) shown(controls[1], state)),
    if (has_bycatch) list(tags$h3("Bycatch"), tags$p(demand_words)),
    if (length(common) > 0) {
      list(tags$h3("Every policy"),
           fact_list(shared, !is.na(shared$plain), about$units, "Their settings in detail"))
    },
    lapply(seq_along(policies), function(policy) {
      tags$div(class = "together", !!!shown(controls[2], policy),
               tags$h3(paste("Policy:", names(policies)[policy])),
               policy_description(policies[[policy]], facts[[policy]], common, about$units))
    }),
    tags$h3("Terms"),
    html_terms(run_terms(about, any(vapply(policies, sets_tcey, NA))))
  )
}

run_terms <- function(about, has_tcey) {
  directed <- about$roles$directed
  c(report_terms[c("Spawning biomass", "Unfished", "Dynamic unfished")],
    "Directed catch" = paste0("The landings and dead discards of the ",
                              if (directed == "directed") "directed fishery" else "fleet ",
                              if (directed != "directed") directed, "."),
    if (length(about$roles$psc) > 0) {
      c("Bycatch mortality" = paste0(
        "The fish that die as prohibited species catch (PSC), which here is ",
        join_words(fleet_label(about$roles$psc, start = FALSE)), "."
      ))
    },
    report_terms[c("SPR", "Yearly change", if (has_tcey) "TCEY",
                   if (length(about$policies) > 1) "Clear difference", "Fingerprint")])
}

demand_words <- paste(
  "A bycatch fleet's demand is what it would catch with no limit. The fleet takes its demand or",
  "its limit, whichever is less, so a limit that stays above demand changes nothing. Demand is",
  "assumed and not measured. A higher one would make both the gains and the costs of a lower limit",
  "larger. A fleet that reaches its limit is taken to stop fishing. That overstates the effort",
  "that it forgoes, if it can learn to avoid the fish."
)

# Each state's stock in sentences, and what sets it apart from the others. Its inputs are folded
# away. `shown(position)` gives the attributes that tie a state to its control.
stock_assumptions <- function(models, states, shown) {
  tags <- htmltools::tags
  models <- lapply(models, check_models)
  terms <- lapply(models, function(x) {
    facts <- stock_facts(x)
    stats::setNames(with_labels(facts$text), with_labels(facts$title))
  })
  lines <- lapply(terms, function(own) paste0(names(own), ": ", own))
  common <- Reduce(intersect, lines)
  lapply(seq_along(models), function(state) {
    own <- lines[[state]][!lines[[state]] %in% common & names(terms[[state]]) != "Fingerprint"]
    tags$div(!!!shown(state),
             tags$h3(paste0("The stock", sprintf(": %s", state_label(states[state])))),
             html_list(escape_html(with_labels(stock_sentences(models[[state]])))),
             if (length(own) > 0) list(tags$p("It differs from the other states in these inputs:"),
                                       html_list(escape_html(own))),
             tags$details(tags$summary("Its inputs in detail"), html_terms(terms[[state]])))
  })
}

# The facts that are `said` go in a list, in plain words where they have them. All are folded away
# below it as they print.
fact_list <- function(facts, said, units, summary = "Its settings in detail") {
  unit <- unit_label(list(units = units), format = " %s")
  plain <- gsub("{unit}", unit, with_labels(facts$plain), fixed = TRUE)
  lines <- report_lines(facts)
  list(if (any(said)) html_list(escape_html(unique(ifelse(is.na(plain), lines, plain)[said]))),
       htmltools::tags$details(htmltools::tags$summary(summary), html_list(escape_html(lines))))
}

# What a reader needs in order to read the opening.
unit_key <- function(units, areas) {
  c(if (isTRUE(units[["biomass"]] == "Mlb")) {
    "Mlb is million pounds. Halibut weights are net, which is without head or gut."
  }, if ("bsai" %in% areas) "BSAI is the Bering Sea and Aleutian Islands.")
}

report_terms <- c(
  "Spawning biomass" = paste("The weight of the fish that spawn, which in most models counts only",
                             "mature females, or their output of eggs."),
  "Unfished" = "The long-run average spawning biomass with no fishing.",
  "Dynamic unfished" = paste("The spawning biomass that there would have been in the same year,",
                             "with the same good and poor years, had there been no fishing."),
  "Yearly change" = "The average change from one year to the next, as a share of the catch.",
  "SPR" = paste("Spawning potential ratio: how much a young fish would spawn over its life under",
                "this fishing, as a share of what it would with none."),
  "TCEY" = paste("Total constant exploitation yield: the limit on all removals but the bycatch",
                 "that is not deducted from it. For Pacific halibut, that is bycatch under 26",
                 "inches."),
  "Clear difference" = paste("One of more than two standard errors, which the limited number of",
                             "simulated futures is unlikely to explain. It may still be small. The",
                             "lists of who gains and loses leave out changes of under 0.1%."),
  "Fingerprint" = paste("A code worked out from the inputs of a model or policy. It changes with",
                        "details that are not shown here, but not with values that a rule written",
                        "in R takes from the analyst's workspace.")
)

# Puts labels in place of those of the package's names that are not words already.
with_labels <- function(text) {
  text <- gsub("\\bThe fleet (directed|sport|charter)\\b", "The \\1 fishery", text, perl = TRUE)
  text <- gsub("\\bin bsai and other\\b", "in bsai and elsewhere", text, perl = TRUE)
  text <- gsub("\\bin (bsai\\b|other(?=[ .:;]|$))", "in the \\1", text, perl = TRUE)
  text <- gsub("\\bin the other\\b(?! areas)", "in the other areas", text, perl = TRUE)
  words <- c(area_words, fleet_words, index_words)
  for (name in grep("_|bsai", names(words), value = TRUE)) {
    text <- gsub(paste0("\\b", name, "\\b"), words[[name]], text, perl = TRUE)
  }
  sub("^The fleet (.*? bycatch) ", "The \\1 fleet ", text, perl = TRUE)
}

report_lines <- function(facts) if (!is.null(facts)) with_labels(fact_lines(facts, facts$title))

# Fixed rates and catches have no `facts`, and are a table instead.
policy_description <- function(policy, facts, common, units) {
  if (!is.null(facts)) {
    own <- facts[!report_lines(facts) %in% common, ]
    if (nrow(own) == 0) return(htmltools::tags$p("As above."))
    said <- if (is.null(common)) !is.na(own$plain) | seq_len(nrow(own)) == 1 else
      own$name != "fingerprint" | nrow(own) == 1
    return(fact_list(own, said, units))
  }
  data <- policy[[kind_of(policy)$table]]
  if (nrow(data) == 0) return(htmltools::tags$p("No fishing."))
  titles <- c(year = "From year", f = "Fixed fishing rate",
              catch = paste0("Fixed catch", unit_label(list(units = units))))
  titles <- titles[names(titles) %in% names(data)]
  cells <- lapply(names(titles), function(column) {
    if (column == "year") as.character(data$year) else format_number(data[[column]])
  })
  list(html_table(if (is.null(data[["area"]])) "Fleet, in each area" else "Fleet and area", titles,
                  place_label(data[["area"]] %||% rep(NA, nrow(data)), data$fleet),
                  do.call(cbind, cells)),
       html_note(fact_lines(fingerprint_fact(policy))))
}
