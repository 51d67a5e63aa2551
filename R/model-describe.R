# Models and ensembles in words. The facts of each argument are in R/model-facts.R.

#' @export
print.halibut_model <- function(x, ...) {
  writeLines(c("<halibut_model>", aligned_lines(model_facts(check_model(x, "x")))))
  invisible(x)
}

#' @export
print.halibut_ensemble <- function(x, ...) {
  facts <- stock_facts(check_models(x, "x"))
  writeLines(c(paste("<halibut_ensemble>", facts$text[1]), aligned_lines(facts[-1, ])))
  invisible(x)
}

# A caution is prose, so it is wrapped.
aligned_lines <- function(facts) {
  is_prose <- facts$name == "caution"
  facts$text[is_prose] <- vapply(strwrap(facts$text[is_prose], 64, simplify = FALSE), paste, "",
                                 collapse = paste0("\n", strrep(" ", 16)))
  sprintf("  %-13s %s", paste0(facts$heading, ":"), facts$text)
}

# The facts of a checked model or ensemble. After an ensemble's first model come the facts in which
# the next few differ from it.
stock_facts <- function(x) {
  if (!is_ensemble(x)) return(model_facts(x))
  described <- lapply(utils::head(x$models, 6), function(model) {
    facts <- model_facts(model)
    facts[facts$name != "fingerprint", ]
  })
  first <- described[[1]]
  names <- model_names(x$models)
  differences <- lapply(seq_along(described)[-1], function(index) {
    own <- described[[index]]
    absent <- first[!first$heading %in% own$heading, ]
    absent$text[] <- "none"
    facts <- vctrs::vec_rbind(own[!fact_lines(own) %in% fact_lines(first), ], absent)
    facts[c("heading", "title")] <- lapply(facts[c("heading", "title")], sprintf,
                                           fmt = "%s (model %s)", names[index])
    facts
  })
  note <- if (length(names) > 1) {
    paste0("the lines that follow describe the first model, and then how ",
           if (length(names) > 6) "the next five" else "the others", " differ")
  }
  vctrs::vec_rbind(ensemble_facts(x), fact("note", note, "Note"), first, !!!differences,
                   fingerprint_fact(list(unname(x$models), names, as.list(x$draws), x$weights,
                                         x$histories)))
}

# What an ensemble adds to the facts of its models.
ensemble_facts <- function(ensemble) {
  count <- count_members(ensemble)
  weights <- ensemble$weights %||% rep(1, count)
  draws <- lapply(setdiff(names(ensemble$draws), "model"), function(column) {
    spread <- weighted_spread(ensemble$draws[[column]], weights, 0.9)
    values <- format_number(spread[c("median", "lower", "upper")], 3)
    text <- sprintf("median %s, with 90%% of draws from %s to %s", values[1], values[2], values[3])
    fact(column, text, column, draw_columns[[column]]$title)
  })
  members <- toString(c(count_words(count, "member"), if (!is.null(ensemble$weights)) "weighted",
                        if (!is.null(ensemble$histories)) "each with a past of its own"))
  models <- model_names(ensemble$models)
  owners <- factor(member_models(ensemble), seq_along(models))
  shares <- format_percent_share(proportions(tapply(weights, owners, sum, default = 0)))
  if (length(unique(shares)) > 1) models <- sprintf("%s (%s)", models, shares)
  vctrs::vec_rbind(fact("members", members, "Ensemble"),
                   fact("models", if (length(models) > 1) toString(models, width = 70), "Models"),
                   !!!draws)
}

# The facts of every argument. Those that are not among the `leading` ones come last.
model_facts <- function(model) {
  spec <- checked_model_spec(model)
  leading <- c("biology", "movement", "fleets", "main_fleet", "recruitment", "spawning_time",
               "growth", "length_weight", "unfished_year", "initial", "past_fishing",
               "past_recruits")
  arguments <- model_arguments()
  vctrs::vec_rbind(!!!lapply(union(leading, names(arguments)), function(name) {
    said <- arguments[[name]]$facts(model, spec)
    fact(name, said, names(said))
  }), fingerprint_fact(model))
}
