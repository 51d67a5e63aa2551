# Minimum size and the best age of entry (Myhre 1974).

#' The stock of Myhre (1974)
#'
#' A model of halibut in the 1960s. Both sexes have the lengths (cm) and net weights (kg) of Myhre's
#' Table 1, and his setline selectivity. One recruit a year enters at age 4, and ages 4 to 21 are
#' fished by the fleet `setline`, which has no size limit.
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

#' Yield by age of entry, after Myhre (1974)
#'
#' `myhre_yield()` computes Ricker's yield per recruit for each fishing mortality and age of entry.
#' Fish younger than the age of entry are released. Fish grow within the year, so the catch is taken
#' from the mean of a cohort's biomass at the start and the end of the year:
#'
#' `Y = F * selectivity * N * (W[age] + exp(-Z) * W[age + 1]) / 2`
#'
#' `W` is the stock's weight, and the oldest age does not grow. `best_entry_age()` finds the top of
#' a parabola through the best whole age and its two neighbours, and interpolates the length there.
#'
#' @param model A model with `timing = "continuous"`. Its main fleet fishes, in all areas alike.
#' @param f Instantaneous fishing mortalities of fully selected fish.
#' @param entry_age Whole ages of entry. The default is the model's first eleven ages.
#' @param release_mortality Shares of released fish that die. The default is the fleet's own.
#' @inheritParams per_recruit
#' @return A tibble with `f`, `entry_age`, `yield` per recruit, `relative_sbr`, `status`, and
#'   `release_mortality` if it was given.
#'
#'   `myhre_yield()` has a row for each combination. Its `autoplot()` is the yield surface, relative
#'   to its highest point, with a line through the best ages.
#'
#'   `best_entry_age()` has a row for each `f` and `release_mortality`, and `entry_length`, the mean
#'   over sexes and areas. A best age that is the model's first or last has the status `at_bound`.
#' @seealso [best_size_limit()] for the same question by length, under any timing.
#' @examples
#' autoplot(myhre_yield(myhre_model(), release_mortality = 0.25))
#' best <- best_entry_age(myhre_model(), f = 1:6 / 10, release_mortality = c(0, 0.25, 0.5))
#' best
#' autoplot(best)
#' @export
myhre_yield <- function(model, f = seq(0.05, 0.7, by = 0.05), entry_age = NULL,
                        release_mortality = NULL, year = NULL) {
  setting <- ricker_setting(model, year)
  ages <- setting$spec$ages
  entry_age <- check_numbers(entry_age %||% utils::head(ages, 11), "entry_age", min = min(ages),
                             max = max(ages), whole = TRUE)
  f <- check_numbers(f, min = 0)
  new_analysis(ricker_surface(setting, f, unname(entry_age), release_mortality),
               "halibut_entry_yield", ricker_heading("Ricker's yield per recruit", setting))
}

#' @rdname myhre_yield
#' @export
best_entry_age <- function(model, f = seq(0.05, 0.7, by = 0.05), release_mortality = NULL,
                           year = NULL) {
  setting <- ricker_setting(model, year)
  ages <- setting$spec$ages
  surface <- ricker_surface(setting, check_numbers(f, above = 0), ages, release_mortality)
  yields <- matrix(surface$yield, ncol = length(ages))
  reached <- !is.na(rowSums(yields))
  whole <- ifelse(reached, max.col(yields, ties.method = "first"), NA)
  inside <- whole > 1 & whole < length(ages)
  beside <- function(values, step) {
    matrix(values, ncol = length(ages))[cbind(seq_along(whole), whole + step * inside)]
  }
  slope <- function(values) (beside(values, 1) - beside(values, -1)) / 2
  bend <- function(values) beside(values, 1) - 2 * beside(values, 0) + beside(values, -1)
  shift <- ifelse(inside, -slope(yields) / bend(yields), 0)
  at_top <- function(values) beside(values, 0) + shift * slope(values) + shift^2 * bend(values) / 2

  entry_age <- ages[whole] + shift
  best <- tibble::tibble(
    surface[seq_along(whole), intersect(c("release_mortality", "f"), names(surface))], entry_age,
    entry_length = mean_length_at(setting, entry_age), yield = at_top(yields),
    relative_sbr = at_top(surface$relative_sbr),
    status = ifelse(reached, ifelse(inside, "ok", "at_bound"), "unreachable")
  )
  new_analysis(best, "halibut_best_entry",
               ricker_heading("Best age of entry, by Ricker's yield per recruit", setting))
}

ricker_setting <- function(model, year) {
  setting <- equilibrium_setting(lone_member(model), year = year)
  if (setting$spec$timing != "continuous") {
    abort(c("Ricker's yield needs a {.arg model} with continuous fishing.",
            i = "Use {.code update(model, timing = \"continuous\")}, or {.fn best_size_limit}."))
  }
  setting
}

ricker_heading <- function(title, setting) {
  c(paste0(title, per_recruit_unit(setting$units)), describe_setting(setting))
}

# Rows run over f, then release mortality, then the age of entry.
ricker_surface <- function(setting, f, entry_age, release_mortality) {
  first_age <- setting$spec$ages[1]
  cases <- check_variants(setting, release_mortality = release_mortality)
  variants <- variant_grid(c(cases, list(entry_age = entry_age - first_age)))
  core <- solve_equilibria(setting, list(kind = "f", value = unname(f)), variants, "ricker")
  points <- core$points
  tibble::tibble(points[c(names(cases), "f")], entry_age = points$entry_age + first_age,
                 yield = core$ricker_yield, points[c("relative_sbr", "status")])
}

# NA where length is not given, or changes with the fishing.
mean_length_at <- function(setting, age) {
  spec <- setting$spec
  if (!setting$has_length || spec$growth$kind == "density") return(NA_real_)
  biology <- spec_schedules(spec, setting$period)$biology
  lengths <- tapply(biology$length, biology$age, mean) * length_stretch(setting)
  known <- !is.na(age)
  replace(age, known, core_knots(age[known], spec$ages, lengths))
}

#' @rdname myhre_yield
#' @param object A result of either function.
#' @param ... Unused.
#' @export
autoplot.halibut_entry_yield <- function(object, ...) {
  check_dots_empty(...)
  data <- plotted_rows(object, c("f", "entry_age", "yield"))
  data$panel <- in_order(release_titles(data))
  if (length(unique(data$f)) < 2 || length(unique(data$entry_age)) < 2 || max(data$yield) == 0) {
    abort("To draw a yield surface, give two or more values of both {.arg f} and {.arg entry_age},
           with a yield above zero.")
  }
  data$relative <- data$yield / max(data$yield)
  ridge <- data[order(-data$yield), ]
  ridge <- ridge[!duplicated(ridge[c("panel", "f")]) & ridge$yield > 0, ]
  ggplot(data, aes(.data$f, .data$entry_age)) +
    geom_contour_filled(
      aes(z = .data$relative, fill = after_stat(.data$level_mid)),
      breaks = seq(0, 1.05, by = 0.05), colour = "white", linewidth = 0.1
    ) +
    geom_step(aes(linetype = "Best whole age of entry"), ridge, direction = "mid",
              colour = plot_colours[["red"]]) +
    facet_wrap("panel") +
    scale_fill_viridis_c(breaks = 0:5 / 5) +
    coord_cartesian(expand = FALSE) +
    labs(x = "Fishing mortality (per year)", y = "Age of entry (years)",
         fill = "Share of the highest yield", linetype = NULL) +
    plot_theme()
}

release_titles <- function(data) {
  if (is.null(data[["release_mortality"]])) return(rep("Yield per recruit", nrow(data)))
  paste("Release mortality", signif(data$release_mortality, 4))
}

#' @rdname myhre_yield
#' @export
autoplot.halibut_best_entry <- function(object, ...) {
  check_dots_empty(...)
  data <- plotted_rows(object, c("f", "entry_age"))
  panels <- c(entry_age = "Best age of entry (years)")
  if (!all(is.na(data[["entry_length"]]))) panels["entry_length"] <- "Mean length at that age"
  cases <- label_cases(stack_panels(data, panels), intersect("release_mortality", names(data)))
  ggplot(cases$data, aes(.data$f, .data$value, colour = .data$case)) +
    curve_layer(data$f) +
    facet_wrap("panel", scales = "free_y") +
    case_scale(cases) +
    labs(x = "Fishing mortality (per year)", y = NULL) +
    plot_theme()
}
