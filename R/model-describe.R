# Models and ensembles in words.

#' @export
print.halibut_model <- function(x, ...) {
  cat("<halibut_model>\n", paste0("  ", describe_model(x), "\n"), sep = "")
  invisible(x)
}

describe_model <- function(model) {
  model <- check_model(model, "x")
  spec <- model_spec(model)
  past <- past_years(model)
  start <- if (is.null(model$initial)) "unfished" else "given numbers"
  lines <- c(
    Ages = paste0(min(spec$ages), " to ", max(spec$ages), if (model$plus_group) "+",
                  if (model$combined_sexes) ", sexes combined" else ", two sexes"),
    Areas = paste0(toString(spec$areas), if (length(spec$movement$from) > 0) ", with movement"),
    Fleets = paste0(toString(spec$fleets), " (timing: ", model$timing, ")"),
    Recruitment = format(model$recruitment),
    Spawning = if (model$spawning_time > 0) {
      paste("after", format_number(model$spawning_time), "of the year")
    },
    Growth = if (!is.null(model$growth)) format(model$growth),
    Unfished = paste0("spawning ", if (is.null(model$biology$fecundity)) "biomass " else "output ",
                      format_number(check_viable(model, spec)$spawning_biomass),
                      unit_label(model, "spawning", " %s")),
    `Starts from` = start,
    Past = if (!is.null(past)) {
      sprintf("%d to %d; projections start in %d", min(past), max(past), max(past) + 1L)
    }
  )
  paste0(formatC(paste0(names(lines), ":"), width = -14), lines)
}

#' @export
print.halibut_ensemble <- function(x, ...) {
  ensemble <- check_models(x, "x")
  count <- count_members(ensemble)
  models <- length(ensemble$models)
  cat("<halibut_ensemble> ", format_number(count, 10), if (count == 1) " member" else " members",
      if (!is.null(ensemble$weights)) ", weighted", "\n", sep = "")
  if (models > 1) {
    cat("  Models: ", toString(model_names(ensemble$models), width = 70), "\n", sep = "")
  }
  for (column in setdiff(names(ensemble$draws), "model")) {
    spread <- weighted_spread(ensemble$draws[[column]], ensemble$weights %||% rep(1, count), 0.9)
    values <- format_number(spread[c("median", "lower", "upper")], 3)
    cat(sprintf("  %s: median %s, with 90%% of draws from %s to %s\n", column, values[1], values[2],
                values[3]))
  }
  cat(if (models > 1) "The first model:\n" else "The model:\n",
      paste0("  ", describe_model(ensemble$models[[1]]), "\n"), sep = "")
  invisible(x)
}
