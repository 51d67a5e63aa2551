#' The stock of Myhre (1974)
#'
#' A model of halibut in the 1960s. Both sexes have the lengths (cm) and net weights (kg) of Myhre's
#' Table 1, and his setline selectivity.
#'
#' One recruit a year enters at age 4, and ages 4 to 21 are fished by
#' the fleet `setline`, which has no size limit.
#'
#' Age 22 is not fished; it only gives the weight at the end of age 21. The fleet's weight at an age
#' is the mean of those at its start and end, so that [per_recruit()] comes close to
#' [myhre_yield()]. Myhre gives no maturity, so the curve of [maturity_logistic()] is **assumed**.
#' It affects only spawning biomass.
#'
#' @param natural_mortality The instantaneous rate of natural mortality, per year.
#' @param release_mortality The share of released fish that die.
#' @return A `halibut_model`.
#' @seealso `vignette("myhre-1974")`.
#' @examples
#' myhre_model()
#' best_size_limit(myhre_model(), f = 0.3, length_cv = 0.1)
#' @export
myhre_model <- function(natural_mortality = 0.175, release_mortality = 0.32) {
  growth <- read_published("myhre_table1_growth")
  age <- growth$age_yr
  weight <- growth$weight_net_kg
  operating_model(
    biology = data.frame(
      age, weight, length = growth$length_cm, maturity = maturity_logistic(age),
      natural_mortality = check_number(natural_mortality, min = 0, max = largest_rate)
    ),
    fleets = data.frame(
      fleet = "setline", age, selectivity = c(0.084, 0.266, 0.526, 0.83, rep(1, 14), 0),
      weight = (weight + c(weight[-1], weight[length(weight)])) / 2,
      discard_mortality = check_number(release_mortality, min = 0, max = 1)
    ),
    recruitment = mean_recruits(1), plus_group = FALSE,
    length_weight = c(a = 6.92e-6 * 0.45359237, b = 3.24), # halibut's, from lb to kg
    units = c(biomass = "kg", numbers = "fish")
  )
}

#' Release mortality from the condition of the fish caught
#'
#' The mean mortality of a sample sorted by condition, as in Myhre (1974). Each condition's
#' mortality is given, or follows from tag returns: fish that are recovered half as often as those
#' in the best condition are taken to have survived half as well. That is,
#' `mortality = 1 - (1 - baseline) * recovery_rate / max(recovery_rate)`.
#'
#' @param conditions A data frame with a row for each condition: `count`, and either `mortality` or
#'   `recovery_rate` (0 for dead fish).
#' @param baseline With `recovery_rate`, the mortality of fish in the best condition. The default is
#'   the 4% that Myhre took from a holding experiment.
#' @return One number: the share of released fish that die.
#' @examples
#' chelsea <- data.frame(condition = c("dead", "poor", "good"), count = c(471, 233, 1338),
#'                       recovery_rate = c(0, 0.12, 0.25))
#' release_mortality_rate(chelsea)
#' release_mortality_rate(chelsea, baseline = 0.2)
#' @export
release_mortality_rate <- function(conditions, baseline = 0.04) {
  sources <- c("mortality", "recovery_rate")
  conditions <- check_table(conditions, "count", sources)
  source <- intersect(sources, names(conditions))
  if (length(source) != 1) {
    abort("{.arg conditions} needs one of the columns {.field mortality} and
           {.field recovery_rate}; it has {length(source)}.")
  }
  count <- check_column(conditions, "count", "conditions", min = 0, max = largest_amount)
  if (sum(count) == 0) abort("{.arg conditions$count} is 0 in every row: give the fish counted.")
  values <- check_column(conditions, source, "conditions", min = 0, max = 1)
  if (source == "mortality") {
    if (!missing(baseline)) {
      abort("{.arg baseline} is for a {.field recovery_rate}; with {.field mortality}, drop it.")
    }
    return(stats::weighted.mean(values, count))
  }
  if (max(values) == 0) {
    abort("{.arg conditions$recovery_rate} is 0 in every row: give {.field mortality} instead.")
  }
  survival <- (1 - check_number(baseline, min = 0, max = 1)) * values / max(values)
  1 - stats::weighted.mean(survival, count)
}
