# The IPHC's objectives.

#' Whether a run meets the IPHC's objectives
#'
#' The Commission's two objectives for the stock, both on spawning biomass as a share of the dynamic
#' unfished level. It is to be below 20% at most 5% of the time (IPHC 2017), and below 36% at most
#' half the time. The second is **unverified**. The Commission applies them to the long term, so
#' leave out the first decades with `years`.
#'
#' A run that keeps only a summary must have been made with `thresholds = 0.36`.
#'
#' @inheritParams performance
#' @return A tibble with a row for each `policy` (and `state`) and `objective`: the share of years
#'   below the threshold as `value`, its standard error `se`, the `tolerance`, and `pass`.
#'   `is_close` marks a value within two standard errors of the tolerance, which more replicates
#'   could move to the other side.
#' @examples
#' policies <- list(spr_43 = policy_iphc(), spr_35 = policy_iphc(0.35))
#' run <- simulate(iphc_model(), nsim = 100, seed = 1, years = 50, policy = policies)
#' iphc_objectives(run, years = 2055:2074)
#' @export
iphc_objectives <- function(run, years = NULL) {
  objectives <- data.frame(threshold = c(20, 36), tolerance = c(0.05, 0.5))
  scores <- tibble::as_tibble(performance(run, years, thresholds = objectives$threshold / 100))
  row <- match(scores$measure, paste0("dynamic_below_", objectives$threshold))
  order <- order(vctrs::vec_group_id(scores[intersect(c("policy", "state"), names(scores))]), row)
  order <- order[!is.na(row[order])]
  scores <- scores[order, ]
  objectives <- objectives[row[order], ]
  tibble::tibble(
    scores[intersect(c("policy", "state"), names(scores))],
    objective = sprintf("Below %d%% of dynamic unfished in at most %d%% of years",
                        objectives$threshold, 100 * objectives$tolerance),
    scores[c("value", "se")], tolerance = objectives$tolerance,
    pass = scores$value <= objectives$tolerance,
    is_close = abs(scores$value - objectives$tolerance) < 2 * scores$se
  )
}
