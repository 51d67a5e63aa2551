# The reasons to doubt a fit.

# Finished text, named by kind, for warn_of_problems().
assessment_cautions <- function(fit) {
  sources <- fit$data$sources
  aged <- sources$owner[sources$source %in% fit$data$ages$source]
  unaged <- sources$source[sources$selectivity %in% c("logistic", "domed") &
                             !seq_len(nrow(sources)) %in% aged]
  c(not_converged = if (!fit$converged) convergence_caution(fit),
    no_scale = scale_caution(fit),
    all_domed = if (all(sources$form == "domed") && all(is.na(sources$catchability))) {
      paste("Every source has a domed selectivity, so the data cannot fix the scale of the stock:",
            "it may hold any number of old fish that nothing catches. Keep one source logistic.")
    },
    no_ages = if (length(unaged) > 0) {
      sprintf("The selectivity of %s is estimated without age samples, so it rests on its prior.",
              toString(unaged))
    },
    harvest_cap = cap_caution(fit),
    large_residuals = if (fit$converged) residual_caution(fit),
    fished_start = if (fit$converged) start_caution(fit))
}

convergence_caution <- function(fit) {
  sprintf(paste("The fit did not converge from any of %d starting points, even with the yearly",
                "fishing rates as parameters: the largest gradient is %.3g, for %s. Do not use its",
                "estimates. Try fewer estimated curves, or another choice of initial."),
          fit$starts[["tried"]], max(abs(fit$gradient)), names(which.max(abs(fit$gradient))))
}

# Whether the search has run off to a stock so large that the catches have no effect.
has_drifted <- function(fit) max(fit$series$harvest_rate) < 1e-4

largest_scale_error <- 0.5

scale_caution <- function(fit) {
  error <- fit$scale_error
  drifted <- has_drifted(fit)
  if (!drifted && !isTRUE(error > largest_scale_error)) return(NULL)
  paste("The data cannot fix the scale of the stock:",
        if (drifted || error > 3) {
          "they are fitted about as well by a stock so large that the catches have no effect."
        } else {
          sprintf("its biomass could be %.1f times as large or as small (95%% limits).",
                  exp(1.96 * error))
        },
        "A prior on catchability in sources can fix it, or data from years of heavier fishing.")
}

cap_caution <- function(fit) {
  catch <- fit$data$catch
  short <- 1 - rowsum(fit$taken, catch$year)[, 1] / rowsum(catch$catch, catch$year)[, 1]
  if (!any(short > 0.05, na.rm = TRUE)) return(NULL)
  sprintf(paste("The fitted stock is too small to give the whole catch: it falls short by",
                "%.0f%% in %s. Check the catch, its units and the fleets' weights."),
          100 * max(short, na.rm = TRUE), names(which.max(short)))
}

residual_caution <- function(fit) {
  weights <- fit$reweighting
  if (!is.null(weights)) {
    if (attr(weights, "settled")) return(NULL)
    return(paste("The weights of the data were still changing when reweighting stopped, so the",
                 "intervals are uncertain. Look for a source that conflicts with the others."))
  }
  table <- data_fit_table(fit)
  table <- table[table$rms_residual > 2, ]
  if (nrow(table) == 0) return(NULL)
  sprintf(paste("Some residuals are, in root mean square, over twice their stated errors: %s. So",
                "the intervals are too narrow. Set reweight = TRUE, or find what the model",
                "misses."),
          toString(sprintf("the %s of %s (%.2f times)", table$data, table$source,
                           table$rms_residual)))
}

# Deviations can stand in for earlier fishing, but then the unfished stock comes out too small. A
# gain of 3 for one parameter comes by chance in about 1% of fits.
start_caution <- function(fit) {
  problem <- fit$problem
  if (problem$design$initial != "deviations") return(NULL)
  problem$design$initial <- "fished"
  search <- search_assessment(problem)
  gain <- fit$objective - search$objective
  if (!search$converged || !isTRUE(gain >= 3)) return(NULL)
  fished <- new_assessment(problem, fit$data, fit$units, search)
  status <- function(fit) 100 * utils::tail(fit$series$relative_biomass, 1)
  sprintf(paste("The stock seems to have been fished before %s. With initial = \"fished\" the",
                "objective is %.1f lower, and the last year's spawning biomass is %.0f%% of",
                "unfished in place of %.0f%%."),
          assessment_years(fit)[1], gain, status(fished), status(fit))
}
