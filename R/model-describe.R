# Models and ensembles in words.

#' @export
print.halibut_model <- function(x, ...) {
  writeLines(c("<halibut_model>", model_lines(check_model(x, "x"))))
  invisible(x)
}

#' @export
print.halibut_ensemble <- function(x, ...) {
  ensemble <- check_models(x, "x")
  facts <- ensemble_facts(ensemble)
  writeLines(c(paste("<halibut_ensemble>", facts$text[facts$name == "members"]),
               sprintf("  %s", fact_lines(facts[facts$name != "members", ])),
               if (length(ensemble$models) > 1) "The first model:" else "The model:",
               model_lines(ensemble$models[[1]])))
  invisible(x)
}

model_lines <- function(model) {
  facts <- model_facts(model)
  paste0("  ", formatC(paste0(facts$heading, ":"), width = -14), facts$text)
}

# What an ensemble adds to the facts of its models.
ensemble_facts <- function(ensemble) {
  count <- count_members(ensemble)
  models <- model_names(ensemble$models)
  draws <- lapply(setdiff(names(ensemble$draws), "model"), function(column) {
    spread <- weighted_spread(ensemble$draws[[column]], ensemble$weights %||% rep(1, count), 0.9)
    values <- format_number(spread[c("median", "lower", "upper")], 3)
    text <- sprintf("median %s, with 90%% of draws from %s to %s", values[1], values[2], values[3])
    fact(column, text, column, draw_columns[[column]]$title)
  })
  members <- toString(c(count_words(count, "member"), if (!is.null(ensemble$weights)) "weighted"))
  vctrs::vec_rbind(fact("members", members, "Ensemble"),
                   fact("models", if (length(models) > 1) toString(models, width = 70), "Models"),
                   !!!draws)
}

# The facts of every argument. Those that are not among the `leading` ones come last.
model_facts <- function(model) {
  spec <- checked_model_spec(model)
  leading <- c("biology", "movement", "fleets", "recruitment", "spawning_time", "growth",
               "unfished_year", "initial")
  arguments <- model_arguments()
  vctrs::vec_rbind(!!!lapply(union(leading, names(arguments)), function(name) {
    said <- arguments[[name]]$facts(model, spec)
    fact(name, said, names(said))
  }))
}

age_facts <- function(model, spec) {
  c(Ages = paste0(min(spec$ages), " to ", max(spec$ages), if (model$plus_group) "+",
                  if (model$combined_sexes) ", sexes combined" else ", two sexes"))
}

area_facts <- function(model, spec) {
  c(Areas = paste0(toString(spec$areas), if (length(spec$movement$from) > 0) ", with movement"))
}

fleet_facts <- function(model, spec) {
  c(Fleets = paste0(toString(spec$fleets), " (timing: ", model$timing, ")"))
}

recruitment_facts <- function(model, spec) c(Recruitment = format(model$recruitment))

spawning_facts <- function(model, spec) {
  time <- model$spawning_time
  c(Spawning = if (time > 0) paste("after", format_number(time), "of the year"))
}

growth_facts <- function(model, spec) c(Growth = if (!is.null(model$growth)) format(model$growth))

unfished_facts <- function(model, spec) {
  c(Unfished = paste0("spawning ", if (is.null(model$biology$fecundity)) "biomass " else "output ",
                      format_number(check_viable(model, spec)$spawning_biomass),
                      unit_label(model, "spawning", " %s")))
}

start_facts <- function(model, spec) {
  c(`Starts from` = if (is.null(model$initial)) "unfished" else "given numbers")
}

past_facts <- function(model, spec) {
  past <- past_years(model)
  if (is.null(past)) return(NULL)
  c(Past = sprintf("%d to %d; projections start in %d", min(past), max(past), max(past) + 1L))
}
