# What a report says about the model and policies behind its numbers.

run_assumptions <- function(run, about) {
  tags <- htmltools::tags
  has_tcey <- any(vapply(run$policies, sets_tcey, NA))
  common <- if (length(run$policies) > 1) Reduce(intersect, lapply(run$policies, policy_lines))
  list(
    tags$p("The results follow from the model and policies below. They allow for the chance",
           "variation that these describe, and not for the model being wrong.",
           if (about$nsim > 1) "Every policy meets the same random futures."),
    tags$h3("The stock"),
    html_view(chosen_words("state", "State of nature", state_label(run$states$state))),
    lapply(seq_along(run$models), function(state) {
      tags$div(!!!shown_for(state = state), html_terms(model_terms(run$models[[state]])))
    }),
    if (length(common) > 0) {
      tags$div(class = "together", tags$h3("Every policy"), html_list(escape_html(common)))
    },
    lapply(seq_along(run$policies), function(policy) {
      tags$div(class = "together", !!!shown_for(policy = policy),
               tags$h3(paste("Policy:", about$policies[policy])),
               policy_description(run$policies[[policy]], run$models[[1]], common))
    }),
    tags$h3("Terms"),
    html_terms(c(
      report_terms[c("Spawning biomass", "Unfished", "Dynamic unfished")],
      "Directed catch" = paste0("The fish killed by this fleet, whether landed or discarded: ",
                                fleet_label(about$roles$directed, start = FALSE), "."),
      if (length(about$roles$psc) > 0) {
        c("Bycatch mortality" = paste0(
          "The fish killed as prohibited species catch (PSC) by these fleets: ",
          join_words(fleet_label(about$roles$psc, start = FALSE)), "."
        ))
      },
      report_terms[c("SPR", "Yearly change", if (has_tcey) "TCEY",
                     if (length(about$policies) > 1) "Clear difference", "Fingerprint")]
    ))
  )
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
  "TCEY" = "Total constant exploitation yield: the limit on what the fleets together may remove.",
  "Clear difference" = paste("One of more than 0.5% that is also more than two standard errors, so",
                             "that the limited number of simulated futures is unlikely to explain",
                             "it."),
  "Fingerprint" = paste("A code worked out from the inputs of a model or policy. It changes with",
                        "details that are not shown here, but not with values that a rule written",
                        "in R takes from the analyst's workspace.")
)

# A report travels without the help page of iphc_model(), so it repeats that page's warning beside
# the models' own. The fitted sport selectivity identifies that model in every release, whatever
# else a user has changed.
model_cautions <- function(models) {
  sport <- iphc_selectivity("sport")$selectivity
  is_stand_in <- function(model) {
    all(signif(sport, 10) %in% signif(as.double(model$fleets[["selectivity"]]), 10))
  }
  models <- unlist(lapply(models, function(x) as_ensemble(x)$models), recursive = FALSE)
  stand_in <- if (any(vapply(models, is_stand_in, NA))) {
    paste("The model is a stand-in, fitted to results that the International Pacific Halibut",
          "Commission has published. It is not the Commission's assessment, and some of its inputs",
          "are unverified.")
  }
  lapply(unique(c(stand_in, unlist(lapply(models, `[[`, "caution")))), htmltools::tags$p,
         class = "caution")
}

# The facts of a model or ensemble, by title.
model_terms <- function(x) {
  facts <- stock_facts(check_models(x))
  stats::setNames(with_labels(facts$text), with_labels(facts$title))
}

# Puts labels in place of those of the package's names that are not words already.
with_labels <- function(text) {
  words <- c(area_words, fleet_words, index_words)
  for (name in grep("_|bsai", names(words), value = TRUE)) {
    text <- gsub(paste0("\\b", name, "\\b"), words[[name]], text, perl = TRUE)
  }
  text
}

report_lines <- function(facts) with_labels(fact_lines(facts, facts$title))

# Fixed rates and catches are a table instead.
policy_lines <- function(policy) {
  if (is.null(kind_of(policy)$table)) report_lines(policy_facts(policy))
}

policy_description <- function(policy, model, common) {
  if (!is.null(policy_lines(policy))) {
    own <- setdiff(policy_lines(policy), common)
    return(if (length(own) > 0) html_list(escape_html(own)) else htmltools::tags$p("As above."))
  }
  data <- policy[[kind_of(policy)$table]]
  if (nrow(data) == 0) return(htmltools::tags$p("No fishing."))
  titles <- c(year = "From year", f = "Fixed fishing rate",
              catch = paste0("Fixed catch", unit_label(model)))
  titles <- titles[names(titles) %in% names(data)]
  cells <- lapply(names(titles), function(column) {
    if (column == "year") as.character(data$year) else format_number(data[[column]])
  })
  list(html_table(if (is.null(data[["area"]])) "Fleet, in each area" else "Fleet and area", titles,
                  place_label(data[["area"]] %||% rep(NA, nrow(data)), data$fleet),
                  do.call(cbind, cells)),
       html_note(fact_lines(fingerprint_fact(policy))))
}
