# Comparing the policies of a conditional constant catch grid.

#' Percent change between two grids
#'
#' How each statistic of [ccc_grid()] changes from a base case to an alternative, policy by policy,
#' as in Tables 9 to 12 of Hare and Clark (2005). Give both grids the same `seed`, so that the
#' change is not blurred by chance.
#'
#' @param base,alternative Grids from [ccc_grid()] or [ccc_study()] that hold the same policies, in
#'   any order. Data frames with `harvest_rate`, `ceiling` and some of the statistics will also do.
#' @return A `halibut_ccc_change`: a tibble with the rows of `base`, in which each statistic is
#'   `100 * (alternative / base - 1)`, or `NA` where the base is zero. That holds for the statistics
#'   that are themselves percents too: from 80% to 60% is -25.
#' @examples
#' grid <- function(model) ccc_grid(model, c(0.2, 0.3), c(15, Inf), limit = 15, nsim = 10, seed = 1)
#' ccc_change(grid(ccc_model("2C")), grid(ccc_model("2C", size_limit = FALSE)))
#' @export
ccc_change <- function(base, alternative) {
  base <- check_ccc_grid(base, "base")
  alternative <- check_ccc_grid(alternative, "alternative")
  keys <- intersect(ccc_keys(base), names(alternative))
  statistics <- intersect(intersect(ccc_values, names(base)), names(alternative))
  if (length(statistics) == 0) {
    abort("{.arg base} and {.arg alternative} share none of the columns {.field {ccc_values}}.")
  }
  # Rounded, since seq(0, 0.4, 0.05) does not hold exactly 0.15.
  tables <- lapply(list(base = base, alternative = alternative), function(grid) {
    grid[c("harvest_rate", "ceiling")] <- signif(grid[c("harvest_rate", "ceiling")], 12)
    grid[keys]
  })
  for (name in names(tables)) {
    check_unique(tables[[name]], keys, name)
    other <- tables[[setdiff(names(tables), name)]]
    absent <- which(!vctrs::vec_in(other, tables[[name]]))
    if (length(absent) > 0) {
      abort(c("{.arg {name}} has no row for {describe_keys(other[absent[1], ])}.",
              i = "Give both grids the same policies."))
    }
  }
  rows <- vctrs::vec_match(tables$base, tables$alternative)
  changes <- Map(percent_change, base[statistics], alternative[rows, statistics, drop = FALSE])
  tibble::new_tibble(c(base[ccc_keys(base)], changes), class = "halibut_ccc_change")
}

percent_change <- function(from, to) 100 * (to / replace(from, from == 0, NA) - 1)

#' @export
print.halibut_ccc_change <- function(x, ...) {
  cat("<halibut_ccc_change> Percent change from the base\n")
  NextMethod()
}

#' Choose a catch ceiling
#'
#' The rule of Hare and Clark (2005): at each harvest rate, take the highest ceiling of which 90% is
#' caught in at least 60% of years, and that keeps mean spawning biomass at 30% or more of unfished.
#'
#' Only the grid's finite ceilings can be chosen, so space them closely for a precise answer.
#'
#' @param grid From [ccc_grid()] or [ccc_study()], or a data frame with `harvest_rate`, `ceiling`,
#'   `pct_near_ceiling` and `rel_spawning_biomass`.
#' @param pct_near_ceiling The lowest acceptable percent of years in which 90% of the ceiling is
#'   caught.
#' @param rel_spawning_biomass The lowest acceptable mean spawning biomass, as a share of unfished.
#' @return A tibble with a row for each `harvest_rate` (and `area`): the chosen `ceiling`, its
#'   statistics, and what it is `limited_by`. That is the test which the next ceiling up fails,
#'   `"stability"`, `"biomass"` or `"both"`, or `"grid"` if there is no higher one to try. Where no
#'   ceiling passes, `ceiling` is `NA` and `limited_by` is the test that the lowest fails.
#' @examples
#' grid <- ccc_grid(ccc_model("2C"), c(0.2, 0.25), ceiling = 14:20, limit = 15, nsim = 10, seed = 1)
#' ccc_choose_ceiling(grid)
#' ccc_choose_ceiling(grid, rel_spawning_biomass = 0)
#' @export
ccc_choose_ceiling <- function(grid, pct_near_ceiling = 60, rel_spawning_biomass = 0.3) {
  tested <- c("pct_near_ceiling", "rel_spawning_biomass")
  grid <- check_ccc_grid(grid, "grid", tested)
  least_years <- check_number(pct_near_ceiling, min = 0, max = 100)
  least_biomass <- check_number(rel_spawning_biomass, min = 0, max = 1)
  if (least_years > 0 && least_years < 1) {
    abort("{.arg pct_near_ceiling} is a percent, and is {least_years}: for that share of years give
           {100 * least_years}.")
  }
  for (column in tested) check_column(grid, column, "grid")
  grid <- vctrs::vec_slice(grid, is.finite(grid$ceiling))
  if (nrow(grid) == 0) abort("{.arg grid} has no finite {.field ceiling}: run it with some.")

  # The slack is for binary rounding alone.
  failed <- (grid$pct_near_ceiling < least_years - 1e-9) +
    2 * (grid$rel_spawning_biomass < least_biomass - 1e-12)
  groups <- vctrs::vec_group_loc(grid[setdiff(ccc_keys(grid), "ceiling")])
  # For each group, the row chosen and the one above it.
  rows <- vapply(groups$loc, function(rows) {
    rows <- rows[order(grid$ceiling[rows])]
    c(NA, rows, NA)[max(0, which(failed[rows] == 0)) + 1:2]
  }, integer(2))
  limited_by <- c("stability", "biomass", "both")[failed[rows[2, ]]]
  tibble::tibble(groups$key, ceiling = grid$ceiling[rows[1, ]],
                 limited_by = ifelse(is.na(limited_by), "grid", limited_by),
                 vctrs::vec_slice(grid[intersect(ccc_values, names(grid))], rows[1, ]))
}

ccc_keys <- function(grid) intersect(c("area", "harvest_rate", "ceiling"), names(grid))

check_ccc_grid <- function(grid, name, required = NULL, allow_change = FALSE) {
  check_given(grid, name)
  if (!allow_change && inherits(grid, "halibut_ccc_change")) {
    abort("{.arg {name}} holds percent changes: give a grid from {.fn ccc_grid}.")
  }
  grid <- check_table(grid, c("harvest_rate", "ceiling", required), c("area", ccc_values), name)
  grid$harvest_rate <- check_column(grid, "harvest_rate", name, min = 0, max = 1)
  grid$ceiling <- check_column(grid, "ceiling", name, min = 0, infinite = TRUE)
  if ("area" %in% names(grid)) grid$area <- check_labels(grid, "area", name)
  grid <- check_columns(grid, name, same_rule(ccc_values, bounded(allow_na = TRUE)))
  check_unique(grid, ccc_keys(grid), name)
  grid
}
