# The grid of harvest rates and ceilings of the conditional constant catch analysis, the change
# between two grids, and the choice of a ceiling.

# The paper's six statistics, with their titles.
ccc_statistics <- c(
  mean_yield = "Mean yield", sd_yield = "Standard deviation of yield",
  rel_spawning_biomass = "Spawning biomass over unfished",
  pct_below_threshold = "Years below the threshold", pct_near_ceiling = "Years near the ceiling",
  pct_female = "Females in the yield"
)

#' Compare harvest rates and catch ceilings
#'
#' `ccc_grid()` runs [policy_ccc()] for every pair of a harvest rate and a ceiling, on any model.
#' All pairs use the same random numbers, and so do two grids with the same `seed`.
#'
#' `ccc_study()` runs the grids of Hare and Clark (2005) on [ccc_model()], with each area's
#' published ceilings, limit and threshold. It gives their Tables 1 to 4, or Tables 5 to 8 with
#' `size_limit = FALSE`.
#'
#' Statistics are means over replicates, of the years after the burn-in. Yield is the dead catch of
#' all fleets, which is what a ceiling counts.
#'
#' | Column | Meaning |
#' |---|---|
#' | `mean_yield`, `sd_yield` | Mean of yield, and its standard deviation among years |
#' | `rel_spawning_biomass` | Mean spawning biomass over `unfished_spawning_biomass` |
#' | `pct_below_threshold` | Percent of years with spawning biomass below the threshold |
#' | `pct_near_ceiling` | Percent of years with at least 90% of the ceiling; 0 without a ceiling |
#' | `pct_female` | Percent of the yield, by weight, that is female; `NA` without yield |
#' | `mean_landed` | Mean yield less the released fish that die |
#' | `unfished_spawning_biomass` | Mean spawning biomass with no fishing, in the same years |
#'
#' With a management `error`, `pct_below_threshold` and `pct_near_ceiling` refer to the biomass that
#' managers estimate and the catch that they intend, not to the true values.
#'
#' @param model A model from [ccc_model()] or [operating_model()].
#' @param harvest_rate,ceiling The harvest rates and the ceilings to cross. `Inf` is no ceiling.
#' @param limit,threshold Levels of female spawning biomass. The harvest rate is reduced below
#'   `threshold`, and is zero at `limit`.
#' @param safeguards If `FALSE`, the rate is never cut. Years below `threshold` are still counted.
#' @param nsim,seed,threads As for [simulate()][simulate.halibut_model].
#' @param years The number of years in a replicate, or consecutive calendar years.
#' @param burn_in How many of the first years the statistics leave out.
#' @param ... For `ccc_grid()`, other arguments of [policy_ccc()], such as `smoothing`. For
#'   `ccc_study()`, other arguments of [ccc_model()], such as `parameters` and `size_limit`.
#' @return A `halibut_ccc_grid`: a tibble with a row for each `harvest_rate` and `ceiling`, and from
#'   `ccc_study()` each `area`. Its attribute `seed` holds the seed that was used.
#' @seealso [ccc_change()] compares two grids, [ccc_choose_ceiling()] applies the paper's rule to
#'   one, and [autoplot()][autoplot.halibut_ccc_grid] draws it.
#' @examples
#' model <- ccc_model("2C")
#' ccc_grid(model, harvest_rate = c(0.2, 0.3), ceiling = c(15, Inf), limit = 15, seed = 1)
#'
#' ccc_study("2C", parameters = "calibrated", growth = "low", nsim = 2, seed = 1)
#' @export
ccc_grid <- function(model, harvest_rate, ceiling = Inf, limit = 0, threshold = 1.5 * limit, ...,
                     safeguards = TRUE, nsim = 100, seed = NULL, years = 500, burn_in = 100,
                     threads = NULL) {
  model <- check_model(model)
  rates <- unique(check_numbers(harvest_rate, min = 0, max = 1))
  ceilings <- unique(check_numbers(ceiling, min = 0, infinite = TRUE))
  size <- as.double(length(rates)) * length(ceilings)
  if (size > 1e4) {
    abort("{.arg harvest_rate} and {.arg ceiling} make {format_number(size, 10)} pairs: give at
           most 10,000.")
  }
  check_dots_for(policy_ccc, list(...))
  template <- policy_ccc(0, Inf, limit, threshold, ...)
  threshold <- template$threshold
  if (!check_flag(safeguards)) template <- check_policy(template, limit = 0, threshold = 0)
  years <- check_years(years)
  counted <- years[seq_along(years) > check_count(burn_in, min = 0)]
  if (length(counted) < 2) {
    abort("A {.arg burn_in} of {burn_in} leaves fewer than 2 of the {length(years)} {.arg years}:
           shorten it, or run more years.")
  }
  seed <- check_seed(seed)
  run <- function(policies, keep = "summary") {
    simulate(model, nsim, seed, years, policies, threads, keep, summary_years = counted)
  }

  pairs <- key_grid(list(ceiling = ceilings, harvest_rate = rates))[2:1]
  policies <- Map(function(rate, most) check_policy(template, harvest_rate = rate, ceiling = most),
                  pairs$harvest_rate, pairs$ceiling)
  names(policies) <- make.unique(paste("rate", pairs$harvest_rate, "and ceiling", pairs$ceiling))
  each_message_once({
    unfished <- ccc_means(run(policy_ccc(0)))$spawning_biomass
    means <- if (safeguards) {
      ccc_means(run(policies))
    } else {
      vctrs::vec_rbind(!!!lapply(names(policies), function(name) {
        ccc_means_unguarded(run(policies[name], "series"), threshold)
      }))
    }
  })
  # A constant catch still varies by the solver's 1e-9, which would give percent changes of noise.
  means$catch_sd[means$catch_sd < 1e-8 * means$catch] <- 0
  tibble::new_tibble(c(pairs, list(
    mean_yield = means$catch, sd_yield = means$catch_sd,
    rel_spawning_biomass = nan_as_na(means$spawning_biomass / unfished),
    pct_below_threshold = 100 * means$below_trigger, pct_near_ceiling = 100 * means$near_ceiling,
    pct_female = 100 * means$female_share, mean_landed = means$landed,
    unfished_spawning_biomass = rep(unfished, size)
  )), class = "halibut_ccc_grid", units = model$units, seed = seed)
}

#' @rdname ccc_grid
#' @param area Any of `"2B"`, `"2C"`, `"3A"` and `"Combined"`.
#' @export
ccc_study <- function(area = c("Combined", "2B", "2C", "3A"), ..., safeguards = TRUE, nsim = 100,
                      seed = NULL, years = 500, burn_in = 100, threads = NULL) {
  if (length(area) == 0 || !is.atomic(area)) {
    abort("{.arg area} must be one or more of {.val {ccc_areas}}, not {describe(area)}.")
  }
  areas <- unique(vapply(unname(area), check_choice, "", ccc_areas, "area"))
  check_dots_for(ccc_model, list(...))
  seed <- check_seed(seed)
  grids <- lapply(areas, function(area) {
    inputs <- ccc_policy_inputs(area)
    ccc_grid(ccc_model(area, ...), (0:8) / 20, inputs$ceilings, inputs$limit, inputs$threshold,
             safeguards = safeguards, nsim = nsim, seed = seed, years = years, burn_in = burn_in,
             threads = threads)
  })
  area <- rep(areas, vapply(grids, nrow, 0L))
  tibble::new_tibble(c(list(area = area), vctrs::vec_rbind(!!!grids)), class = "halibut_ccc_grid",
                     units = attr(grids[[1]], "units"), seed = seed)
}

# Refuses an argument in `dots` whose full name `receiver` does not have.
check_dots_for <- function(receiver, dots) replace_arguments(as.list(formals(receiver)), dots)

ccc_policy_inputs <- function(area) {
  printed <- read_published("ccc_inputs_policy")
  printed <- printed[printed$area == area, ]
  list(ceilings = c(unlist(printed[startsWith(names(printed), "ceiling")], use.names = FALSE), Inf),
       limit = printed$limit_mlb, threshold = printed$threshold_mlb)
}

# A row of coastwide measures for each policy of a run. One that a policy lacks is 0.
ccc_means <- function(run) {
  by_scenario(run, function(result) {
    labels <- label_table(result$measure_labels, result, "measure")
    means <- nan_as_na(colMeans(replicate_measures(run, result), na.rm = TRUE))
    wanted <- (is.na(labels$area) & is.na(labels$fleet)) | labels$measure == "landed"
    measures <- c("spawning_biomass", "catch", "catch_sd", "female_share", "below_trigger",
                  "near_ceiling", "landed")
    lapply(rlang::set_names(measures), function(name) sum(means[wanted & labels$measure == name]))
  })
}

# A rule without safeguards knows no threshold, so the years below it are counted from its series.
ccc_means_unguarded <- function(run, threshold) {
  means <- ccc_means(run)
  biomass <- run_values(run$results[[1]], "estimated_spawning_biomass")
  means$below_trigger <- mean(biomass[run$years >= run$summary_years[1]] < threshold)
  means
}

#' @export
print.halibut_ccc_grid <- function(x, ...) {
  seed <- attr(x, "seed")
  cat("<halibut_ccc_grid> Means after the burn-in",
      unit_label(attributes(x), format = "; yield and biomass in %s"),
      if (!is.null(seed)) c("; seed ", format(seed, scientific = FALSE)), "\n", sep = "")
  NextMethod()
}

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

ccc_values <- c(names(ccc_statistics), "mean_landed", "unfished_spawning_biomass")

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
