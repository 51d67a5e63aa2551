# Migration and harvest rates from a tag fit, with their uncertainty.

#' Migration and harvest rates from a tag fit
#'
#' `migration()` gives the share of the fish in each area at release that were in each area in the
#' season of recovery. When that is a year later, the table goes straight into
#' `operating_model(movement = )`. It describes fish of the sizes tagged: add an `age` column if
#' it should not apply to younger fish.
#'
#' `harvest_rates()` gives the harvest rate of each area and length class.
#'
#' The rate from one pool to another is the mean, weighted by `biomass`, of the rates from each of
#' its areas to the other pool. It holds for as long as biomass is spread that way within the pool.
#' The weights are taken as known.
#'
#' @param fit A fit from [fit_tags()].
#' @param pool A named list of areas to treat as one, such as `list(west = c("3B", "4"))`. Other
#'   areas keep their names.
#' @param biomass The biomass, or share of biomass, of every area that is pooled with another: a
#'   vector named by area, or a data frame with `area` and `biomass`.
#' @param reference_length The length class whose selectivity is 1. `NULL` means each area's most
#'   heavily fished class.
#' @param level The confidence level of `lower` and `upper`; see [tag_fit_methods].
#' @return A tibble. `migration()` has `from`, `to`, `rate`, `sd`, `lower` and `upper`, for every
#'   pair of areas, staying included. `harvest_rates()` has `area`, `length`, `harvest_rate`, `sd`,
#'   `lower`, `upper`, `selectivity` and `relative`, which is `TRUE` if the fit had no scanning
#'   rates, so that the harvest rates are known only up to a multiplier.
#' @examples
#' tags <- pit_tag_data()
#' fit <- fit_tags(tags$releases, tags$recoveries, pool = list("4" = c("4A", "4B", "4D")),
#'                 drop = "2A", seed = 1)
#' migration(fit)
#' harvest_rates(fit, reference_length = 100)
#'
#' # Two areas, with example weights
#' migration(fit, pool = list(bsai = "4", other = c("2B", "2C", "3A", "3B")),
#'           biomass = c("2B" = 1, "2C" = 1, "3A" = 3, "3B" = 2))
#' @export
migration <- function(fit, pool = NULL, biomass = NULL, level = 0.95) {
  check_class(fit, "halibut_tag_fit", "fit_tags")
  level <- check_level(level)
  renamed <- pooled_names(pool, fit$areas)
  pools <- unique(c(names(pool), renamed))
  member <- 1 * outer(unname(renamed), pools, "==")
  weighted <- member * pool_weights(fit$areas, renamed, biomass)
  pooling <- kronecker(weighted, member)
  routes <- route_positions(fit)
  rate <- pmin(drop(fit$estimates[routes] %*% pooling), 1)
  # Rounding keeps the error of summation out of the spread of a rate that is always 1.
  spread <- bootstrap_spread(round(fit$draws[, routes, drop = FALSE] %*% pooling, 13), level)

  # The upper limit of unseen movement between two pools comes from their least sampled route.
  exposure <- as.vector(t(tag_exposure(fit)$routes))
  unseen <- zero_count_limit(exposure, level) * (fit$estimates[routes] == 0)
  hidden <- function(limits) apply(pooling * limits, 2, max)
  table <- vctrs::vec_expand_grid(from = pools, to = pools)
  staying <- table$from == table$to
  leaving <- tapply(hidden(unseen * (exposure > 0)) * !staying, match(table$from, pools), max)
  spread$upper <- pmax(spread$upper, hidden(unseen))
  spread$lower[staying] <- pmin(spread$lower[staying], 1 - as.vector(leaving))
  tibble::tibble(table, rate, spread)
}

#' @rdname migration
#' @export
harvest_rates <- function(fit, reference_length = NULL, level = 0.95) {
  check_class(fit, "halibut_tag_fit", "fit_tags")
  level <- check_level(level)
  routes <- route_positions(fit)
  rate <- unname(fit$estimates[-routes])
  spread <- bootstrap_spread(fit$draws[, -routes, drop = FALSE], level)
  zero <- which(rate == 0)
  limit <- zero_count_limit(as.vector(t(tag_exposure(fit)$classes)), level)
  spread$upper[zero] <- pmax(spread$upper[zero], limit[zero])

  by_area <- matrix(rate, ncol = length(fit$areas))
  scale <- if (is.null(reference_length)) {
    apply(by_area, 2, max, 0, na.rm = TRUE)
  } else {
    if (is.numeric(reference_length)) reference_length <- as.character(reference_length)
    classes <- as.character(fit$lengths)
    by_area[match(check_choice(reference_length, classes), classes), ]
  }
  scale[scale %in% 0] <- NA
  tibble::tibble(tag_classes(fit), harvest_rate = rate, spread,
                 selectivity = rate / rep(scale, each = nrow(by_area)), relative = fit$relative)
}

# Each area's share of the biomass of its pool.
pool_weights <- function(areas, renamed, biomass) {
  joined <- renamed %in% renamed[duplicated(renamed)]
  if (!any(joined)) {
    if (!is.null(biomass) && identical(unname(renamed), areas)) {
      abort("{.arg biomass} weights the areas of a pool, so it needs {.arg pool}.")
    }
    return(rep(1, length(areas)))
  }
  if (is.null(biomass)) {
    abort(c("{.arg biomass} is needed to pool {.val {areas[joined]}}.",
            i = "Give each area's biomass or share of biomass, named by area."))
  }
  weights <- rep(1, length(areas))
  weights[joined] <- values_by_area(biomass, "biomass", data.frame(area = areas[joined]),
                                    min = 0, max = 1e300)
  totals <- stats::ave(weights, renamed, FUN = sum)
  if (any(totals == 0)) {
    abort("{.arg biomass} is 0 in every area of the pool {.val {renamed[totals == 0][[1]]}}.")
  }
  weights / totals
}

# Standard deviations and percentile limits of each column.
bootstrap_spread <- function(draws, level) {
  spread <- vapply(seq_len(ncol(draws)), function(column) {
    values <- draws[, column]
    if (length(values) < 2 || anyNA(values)) return(rep(NA_real_, 3))
    c(stats::sd(values), stats::quantile(values, c(1 - level, 1 + level) / 2, names = FALSE))
  }, numeric(3))
  tibble::tibble(sd = spread[1, ], lower = spread[2, ], upper = spread[3, ])
}

# No resample holds a recovery that the data lack, so the bootstrap cannot bound a zero. This is the
# rate at which the chance of no recovery, exp(-rate * exposure), falls to 1 - level.
zero_count_limit <- function(exposure, level) {
  pmin(1, -log1p(-level) / exposure)
}
