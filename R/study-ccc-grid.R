# The grid of harvest rates and ceilings of the conditional constant catch analysis.

# The paper's six statistics, with their titles.
ccc_statistics <- c(
  mean_yield = "Mean yield", sd_yield = "Standard deviation of yield",
  rel_spawning_biomass = "Spawning biomass over unfished",
  pct_below_threshold = "Years below the threshold", pct_near_ceiling = "Years near the ceiling",
  pct_female = "Females in the yield"
)

ccc_values <- c(names(ccc_statistics), "mean_landed", "unfished_spawning_biomass")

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
  start_job("Simulating the grid", 1)
  run <- function(policies, keep = "summary") {
    # A run counts for its share of all the policies, of which no fishing is one.
    start_job("Simulating policies", (size + 1) / length(policies))
    simulate(model, nsim, seed, years, policies, threads, keep, summary_years = counted)
  }

  pairs <- key_grid(list(ceiling = ceilings, harvest_rate = rates))[2:1]
  policies <- Map(function(rate, most) check_policy(template, harvest_rate = rate, ceiling = most),
                  pairs$harvest_rate, pairs$ceiling)
  names(policies) <- make.unique(paste("rate", pairs$harvest_rate, "and ceiling", pairs$ceiling))
  each_message_once({
    unfished <- ccc_means(run(list(unfished = policy_ccc(0))))$spawning_biomass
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
  start_job("Simulating the areas", length(areas))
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
    lapply(rlang::set_names(measures), function(name) {
      sum(means[wanted & labels$measure == name], na.rm = name == "below_trigger")
    })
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
