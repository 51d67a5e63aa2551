# A fit as an ensemble, whose members each have a past of their own.

#' Draw an ensemble from an assessment's uncertainty
#'
#' Gives an ensemble whose members each have their own unfished recruitment, selectivity, first
#' year's numbers and past recruits. Every member takes the same past catches. If the fit has its
#' yearly rates as parameters, each member has its own, and its catches differ by a few percent.
#'
#' The parameters are drawn from the normal distribution with the fit's estimates and covariance.
#' Each deviation is first lowered by half its variance, so that the members' recruits have the
#' fitted ones as their mean. When the catches are fixed, a small error in that approximation grows
#' from year to year. So each draw's `r0` is then adjusted, which gives the last year's spawning
#' biomass the lognormal distribution that [predict()][assessment_methods] reports. The spread of
#' earlier years can be wider than it reports. A draw whose stock could not have given the catches
#' is replaced, with a warning if over a tenth are.
#'
#' To bring the ensemble forward without a new fit, `update()` its `past_fishing` and
#' `past_recruits` with the later years. A `multiplier` of 1 gives each member the recruits of its
#' own curve. A selectivity that you give later, as in a state of nature, is the same for all
#' members.
#'
#' The members share the natural mortality, steepness and everything else that the fit took as
#' known. To allow for doubt about those, fit a model for each value and compare the results.
#'
#' The draws use R's random numbers, so call [set.seed()] first to repeat them.
#'
#' @param x A converged fit from [fit_assessment()].
#' @param draws The number of members. `NULL` means 1,000.
#' @param weights Must be `NULL`, since the draws are equally likely.
#' @return A `halibut_ensemble`, as from [model_ensemble()].
#' @examples
#' # Made-up data
#' example <- function(name) {
#'   read.csv(system.file("extdata", "example-assessment", name, package = "halibut"))
#' }
#' model <- operating_model(
#'   biology = example("biology.csv"), fleets = data.frame(fleet = "trawl", selectivity = 1),
#'   recruitment = beverton_holt(r0 = 1, steepness = 0.75, sigma = 0.5), combined_sexes = TRUE
#' )
#' fit <- fit_assessment(model, example("catch.csv"), example("index.csv"), example("ages.csv"))
#' set.seed(1)
#' model_ensemble(fit, 200)
#' @export
model_ensemble.halibut_assessment <- function(x, draws = NULL, # nolint: object_name_linter.
                                              weights = NULL) {
  fit <- check_converged_fit(x, "x")
  count <- check_count(draws %||% 1000, "draws", max = 1e6)
  if (!is.null(weights)) abort("Draws from a fit are equally likely: leave {.arg weights} out.")
  if ("no_scale" %in% names(fit$problems)) warn_of_problems(fit$problems["no_scale"])
  check_memory(200 * count * (length(fit$estimates) + nrow(fit$selectivity)), "Use fewer draws.")
  ensemble_at(fit, draw_estimates(fit, count))
}

# `points` has a column of parameters for each member.
ensemble_at <- function(fit, points) {
  drawn <- assessment_histories(fit$problem, points)
  fitted <- assessment_histories(fit$problem, fit$estimates)
  scale <- function(name, rows = TRUE) {
    scale_over(drawn[[name]][rows, , drop = FALSE], fitted[[name]][rows, 1])
  }
  of_fleets <- seq_len(nrow(drawn$initial) * fit$problem$design$fleets)
  histories <- list(
    years = assessment_years(fit), fleets = unique(fit$model$fleets$fleet),
    initial_scale = scale("initial"), recruit_scale = scale("recruits"),
    twin_scale = if (!is.null(fit$model$initial[["unfished"]])) scale("twin"),
    selectivity_scale = scale("selectivity", of_fleets),
    curves = curve_marks(model_spec(fit$model)),
    rate_scale = if (has_free_rates(fit)) scale("rates")
  )
  new_ensemble(list(fit$model), data.frame(r0_scale = exp(points[1, ] - fit$estimates[[1]])),
               histories = histories)
}

# A column for each draw. It is the fitted recruits that give the catches and indices, and the stock
# is a sum of year classes. So each drawn deviation is lowered by half its variance, which keeps the
# mean of its recruits at the fitted number.
draw_estimates <- function(fit, count) {
  root <- covariance_root(fit)
  is_deviation <- grepl("^(initial_)?deviation:", names(fit$estimates))
  centre <- fit$estimates - is_deviation * diag(fit$covariance) / 2
  slope <- log_history_slopes(fit, root)$spawning_biomass[fit$problem$years, ]
  last <- fit$series$spawning_biomass[fit$problem$years]
  progress <- start_job("Drawing from the fit", count)
  batches <- list()
  kept <- 0
  tried <- 0
  while ((wanted <- min(count - kept, 2000)) > 0) {
    if (tried > 20 * count + 200) {
      abort("Nearly every draw from this fit gives a stock too small for the catches, so its
             uncertainty is far from normal. Use {.code fit$model} alone, or fit fewer years.")
    }
    normals <- matrix(stats::rnorm(nrow(root) * wanted), nrow(root))
    target <- last * exp(drop(slope %*% normals))
    drawn <- rescale_draws(fit$problem, centre + root %*% normals, target)
    drawn <- drawn[, can_give_catches(fit, drawn), drop = FALSE]
    batches <- c(batches, list(drawn))
    kept <- kept + ncol(drawn)
    progress(ncol(drawn))
    tried <- tried + wanted
  }
  if (tried - count > 0.1 * tried && tried - count > 5) {
    warn("{round(100 * (1 - count / tried))}% of the draws gave a stock too small for the catches,
          and were replaced. The ensemble may lean to the larger stocks.")
  }
  do.call(cbind, batches)
}

# Baranov's equation has no cap, so a draw that needs a far higher F than the fit is dropped. Nor
# has the engine. So a draw in which Pope's cap binds is kept only if its member's past follows it.
can_give_catches <- function(fit, points) {
  histories <- assessment_histories(fit$problem, points)
  is_sound <- is.finite(histories$objective) &
    histories$harvest_cap <= 2 * fit$parts[["harvest_cap"]] + 1
  if (is_baranov(fit)) {
    most <- max(3, -1.5 * log1p(-fit$series$harvest_rate))
    is_sound <- is_sound & colSums(histories$highest > most) == 0
  }
  capped <- which(is_sound & histories$harvest_cap + fit$parts[["harvest_cap"]] > 0)
  if (length(capped) == 0) return(is_sound)
  run <- without_capped(replay(ensemble_at(fit, points[, capped, drop = FALSE])))
  wanted <- histories$spawning_biomass[, capped, drop = FALSE]
  error <- stock_series(run)$spawning_biomass / wanted - 1
  is_sound[capped] <- colSums(!(abs(error) < 0.05) | is.na(error)) == 0
  is_sound
}

# Moves each column's log R0 until the last spawning biomass is its target, by Newton's method
# within a bracket.
rescale_draws <- function(problem, points, target) {
  start <- points[1, ]
  miss <- function(shift, columns) {
    trial <- points[, columns, drop = FALSE]
    trial[1, ] <- start[columns] + shift
    biomass <- assessment_histories(problem, trial)$spawning_biomass[problem$years, ]
    pmax(-1, biomass / target[columns] - 1, na.rm = TRUE)
  }
  open <- seq_along(start)
  shift <- numeric(length(open))
  low <- shift - 3
  high <- shift + 3
  for (step in 1:40) {
    here <- miss(shift[open], open)
    high[open[here > 0]] <- shift[open[here > 0]]
    low[open[here < 0]] <- shift[open[here < 0]]
    is_off <- abs(here) > 1e-4
    open <- open[is_off]
    if (length(open) == 0) break
    newton <- shift[open] - 1e-7 * here[is_off] / (miss(shift[open] + 1e-7, open) - here[is_off])
    inside <- (newton > low[open] & newton < high[open]) %in% TRUE
    shift[open] <- ifelse(inside, newton, (low[open] + high[open]) / 2)
  }
  points[1, ] <- start + shift
  points
}
