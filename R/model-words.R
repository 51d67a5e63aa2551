# What results rest on in a model or ensemble, in sentences for readers who do not know the package.

stock_sentences <- function(x) {
  model <- leading_model(x)
  spec <- checked_model_spec(model)
  c(uncertainty_sentence(x),
    if (length(as_ensemble(x)$models) > 1) "The lines that follow describe its first model.",
    start_sentence(model),
    sprintf("Natural causes kill %s of the fish each year.",
            percent_span(1 - exp(-last_rows(model$biology)$natural_mortality))),
    recruitment_sentences(model$recruitment),
    if (is.null(model$growth)) {
      paste0("Weight at age does not change", if (length(unique(model$biology[["year"]])) > 1) {
        sprintf(" after %d", max(model$biology$year))
      }, ".")
    } else {
      paste0("Weight at age changes: ", format(model$growth), ".")
    },
    if (length(spec$areas) > 1) {
      if (length(spec$movement$from) == 0) "Fish do not move between areas." else
        sprintf("Up to %s of an area's fish move to another each year.",
                percent_span(spec$movement$most_leaving))
    },
    size_limit_sentences(model))
}

percent_span <- function(shares) {
  paste(unique(paste0(format_number(100 * range(shares), 2), "%")), collapse = " to ")
}

uncertainty_sentence <- function(x) {
  count <- count_members(x)
  if (count == 1) {
    return("Today's stock and its parameters are taken as known, so the risks may be too low.")
  }
  titles <- vapply(draw_columns[setdiff(names(x$draws), "model")], `[[`, "", "varies")
  ways <- c(titles, if (!is.null(x$histories)) "their pasts",
            if (length(x$models) > 1) paste("which of", length(x$models), "models they follow"))
  sprintf("Uncertainty about the stock is given by %s of it, which differ in %s.",
          count_words(count, "version"), join_words(ways))
}

start_sentence <- function(model) {
  past <- past_years(model)
  if (!is.null(past)) {
    return(sprintf("The stock starts from where its past fishing left it, at the end of %d.",
                   max(past)))
  }
  if (is.null(model$initial)) "The stock starts unfished." else
    "The stock starts from numbers that the analyst gave."
}

recruitment_sentences <- function(recruitment) {
  if (recruits_are_known(recruitment)) {
    return("The number of young fish (recruits) is given for each year.")
  }
  c(if (follows_curve(recruitment)) {
    sprintf("A stock at 20%% of its unfished level would produce %s as many young fish (recruits).",
            percent_span(recruitment$steepness))
  } else {
    "The number of young fish (recruits) does not depend on the size of the stock."
  }, if (recruitment$sigma > 0) {
    paste0("Recruits vary at random by ", percent_span(sqrt(expm1(recruitment$sigma^2))),
           " from year to year", if (recruitment$rho > 0) ", with runs of good and poor years", ".")
  }, if (!is.null(recruitment$regimes)) paste0("They are multiplied by ",
                                               format(recruitment$regimes), "."),
  if (recruitment$share_sigma > 0) "Each area's share of them varies at random.")
}

size_limit_sentences <- function(model) {
  unlist(lapply(unname(split(model$fleets, in_order(model$fleets$fleet))), function(rows) {
    rows <- last_rows(rows)
    rows <- rows[which(rows[["size_limit"]] > 0), ]
    if (nrow(rows) == 0) return(NULL)
    # Only the default relation of weight to length says what lengths are in.
    is_in_cm <- identical(model$length_weight, eval(formals(operating_model)$length_weight)) &&
      identical(mlb_in_unit(model$units), 1)
    sprintf("The fleet %s releases fish under a size limit of %s%s, and %s of them die.",
            rows$fleet[1],
            span_words(rows$size_limit),
            if (is_in_cm) sprintf(" cm (%s inches)",
                                  span_words(signif(rows$size_limit / 2.54, 3))) else "",
            percent_span(values_at(rows, "discard_mortality", seq_len(nrow(rows)), 1)))
  }))
}
