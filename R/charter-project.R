# Projecting a charter season: its yield, and the lengths and weights of its fish.

#' Project charter yield under management measures
#'
#' Projects next season's harvest, mean weight, yield and forced releases for each option of a
#' measure, subarea by subarea, by the methods of Meyer (2012). Weights are net lb.
#'
#' # Seasons under a size limit
#'
#' Size limits are projected from `lengths`, sampled in a reference year that had none. In Area 2C
#' that is 2010, and its projections ran 19% to 32% above the mean weights sampled in 2011 to 2015.
#' Give the lengths of the latest season as `recent`, and its size limit as `recent_rule`. Each
#' subarea's mean weight is then multiplied by the mean weight observed in that season over the one
#' projected for its rule. This works best for options that are close to `recent_rule`. Releases are
#' not scaled. `measure` must still name every size limit of the coming season, so `status_quo()`
#' means the rules of the reference year. `vignette("charter-yield")` reports a hindcast.
#'
#' # Measures together
#'
#' A list of measures gives every combination of their options. Size limits change only mean weight,
#' and the other measures only the number of fish. No measure changes demand. A limit on the second
#' fish applies within any limit on all fish, and a one-fish bag leaves no second fish.
#'
#' Measures on the number of fish overlap: an angler held to one fish a day is less likely to reach
#' an annual limit. Give `logbook`, and they are applied together to each angler's days, so that no
#' saving counts twice. Without it, the shares that they leave are multiplied, and you are told so.
#'
#' # Releases
#'
#' Where a share `p` of the reference fish is illegal, anglers release `harvest * p / (1 - p)` to
#' keep the same harvest. Fish released by choice are not counted. Lengths sampled under a size
#' limit lack the fish that it forbade, so the releases projected from them are too low, and a
#' message says so. Use lengths from a year with no limit, and give the later ones as `recent`.
#'
#' # Uncertainty
#'
#' Each bootstrap draw resamples the fish of each port, in `lengths` and in `recent`. A small sample
#' often lacks the rare large fish that decide the yield under a slot, so each draw also adds one
#' fish to the area, on average, that is longer than any measured at its port.
#'
#' Each draw then adds an error to the harvest, with the standard error `harvest_se`. With
#' `harvest_df`, as [forecast_harvest()] gives it, the errors follow Student's t, which allows for a
#' short history. Without it, the standard error is taken as known and the errors are lognormal.
#' `harvest_mean_error` moves the draws, but not the projected yield, by the amount that past
#' forecasts fell short. Setting every `harvest_se` to 0 leaves out both.
#' All options see the same draws, whatever `threads`.
#'
#' No draw of a harvest is below 0. A known standard error of more than twice the forecast gives
#' normal errors, since lognormal draws would nearly all be close to 0. A subarea that is forecast
#' at 0 adds its error to the draws, so it needs a sample and shares as the others do. If it lacks
#' them, it is left out with a warning. Where several subareas are all close to 0, the lower limit
#' tends to be too high.
#'
#' The intervals cover sampling and forecast error. They do not cover the methods' assumptions, a
#' change in the size of fish since the samples, or the likeness of fish from one trip.
#'
#' @param lengths Fish sampled in the reference year, as from [read_lengths()]: `subarea`,
#'   `length_cm` and optionally `count` (fish measured, not expanded to the harvest) and `port`.
#'   Names match whatever their case and spacing. Fish filed under a port are counted for its
#'   subarea by [subarea_of_port()], if that has none under its own name. Without `subarea`, the
#'   one sample serves every subarea.
#'
#'   `NULL` takes `mean_weight_lb` from `harvest`, with any `mean_weight_lb_se`,
#'   `mean_weight_lb_df`, `mean_weight_lb_mean_error` and `mean_weight_lb_correlation`. That serves
#'   for measures on the number of fish, and for [second_fish_max_size()], whose releases are then
#'   `NA`.
#' @param harvest The forecast under today's rules, as from [forecast_harvest()]: `subarea` and
#'   `harvest` in fish. Optional columns are the shares `second_fish`, `crew` and `later_trips`,
#'   and, for the bootstrap, `harvest_se`, `harvest_df`, `harvest_mean_error` and
#'   `error_correlation` (between subareas).
#' @param measure A measure, such as [reverse_slot()] or [no_crew_harvest()], or a list of measures
#'   that apply together.
#' @param release_mortality The share of released fish that die.
#' @param releases `"pooled"` takes `p` over the whole area, as published. `"subarea"` takes it in
#'   each subarea, which follows better from the assumptions and gives more releases.
#' @param ports Weights for ports as strata: `subarea`, `port` and logbook `harvest`. The ports of a
#'   subarea that is not listed are pooled.
#' @param borrow Subareas that use another's sample, as `c("Haines/Skagway" = "Juneau")`.
#' @param reference_rule The size limit under which `lengths` were sampled, as a measure. An option
#'   that allows sizes which it forbade brings a warning. `NULL` looks in the lengths for the sharp
#'   edge that a maximum or a slot leaves; `status_quo()` says that there was no limit.
#' @param draws The number of bootstrap draws; 0 for none.
#' @param level The coverage of the interval.
#' @param seed A whole number, or `NULL` to draw one from R's generator.
#' @param threads Threads for the bootstrap. `NULL` means the option `halibut.threads`, or else the
#'   cores that this R session is allowed by [parallelly::availableCores()].
#' @param by_subarea Whether to give a row for each option and subarea, without a bootstrap.
#' @param recent Fish sampled in a later season, in the same form as `lengths`. `ports` and `borrow`
#'   apply to them too.
#' @param recent_rule The size limit of that season, such as `reverse_slot(45, 68)`.
#' @param logbook A row for each angler on each trip, as for [logbook_shares()]. All measures on the
#'   number of fish are applied to it together, in place of their own shares and tables. An annual
#'   limit needs its columns `angler` and `date`, and takes each angler's days in order. The
#'   logbook also gives the share of second fish for a `recent_rule` that limits their size.
#' @param count_releases Whether release mortality counts against the allocation. `TRUE` adds a
#'   column of this name, which [best_measures()], [allocation_risk()], [charter_table()], the plot
#'   and the report all follow. `yield_lb` and its interval stay those of the fish kept.
#' @return A `halibut_projection`: a tibble with a row for each option. It has the `option`'s label,
#'   its limits under their argument names, `harvest`, `mean_weight_lb`, `yield_lb`, `released`
#'   (fish), `release_mortality_lb` and the kind of `measure`. With [max_size()] in the list, the
#'   second fish's limit is `second_max_in`. [closed_days()] adds the `closed_share` of the harvest,
#'   and a bootstrap adds `yield_lb_se`, `yield_lower_lb` and `yield_upper_lb`. By subarea, `recent`
#'   adds the factor `recent_scale`. Any cautions are printed above the table.
#' @seealso [best_measures()] to choose, [autoplot.halibut_projection()] and [charter_table()] to
#'   show, [write_report()] for a page to send, [project_lengths()] for the sizes kept and released,
#'   and `vignette("charter-yield")`.
#' @inherit max_size references
#' @examples
#' lengths <- meyer_lengths()
#' harvest <- meyer_harvest()
#' project_charter(lengths, harvest, reverse_slot(44:45, c(64, 68)))
#'
#' harvest$harvest_se <- 0.1 * harvest$harvest
#' project_charter(lengths, harvest, reverse_slot(42:44, 76), draws = 500, seed = 1,
#'                 recent = meyer_lengths(2012), recent_rule = reverse_slot(45, 68))
#' @export
project_charter <- function(lengths, harvest, measure = status_quo(), release_mortality = 0.06,
                            releases = c("pooled", "subarea"), ports = NULL, borrow = NULL,
                            reference_rule = NULL, draws = 0, level = 0.95, seed = NULL,
                            threads = NULL, by_subarea = FALSE, recent = NULL, recent_rule = NULL,
                            logbook = NULL, count_releases = FALSE) {
  count_releases <- check_flag(count_releases)
  release_mortality <- check_number(release_mortality, min = 0, max = 1)
  draws <- check_count(draws, min = 0)
  level <- check_level(level)
  threads <- check_threads(threads)
  if (draws > 0 || !is.null(seed)) seed <- check_seed(seed)
  if (check_flag(by_subarea) && draws > 0) {
    abort("The bootstrap is of the whole area: give {.arg draws} or {.arg by_subarea}, not both.")
  }
  check_given(lengths, "lengths")
  recent_rule <- check_recent_rule(recent, recent_rule)
  project <- function(uncertain) {
    season <- charter_season(lengths, harvest, measure, releases, ports, borrow, reference_rule,
                             logbook, recent_rule, uncertain)
    season <- add_recent_season(season, recent, recent_rule, ports, borrow)
    c(season, list(values = project_season(season)))
  }
  season <- if (draws > 0) with_uncertain_subareas(harvest, project) else project(FALSE)
  values <- season$values
  note_raised_yield(season, values$yield)
  scale <- values$recent_scale
  notes <- c(season$notes, note_scaling(season, scale[, 1]))
  options <- as.list(season$options)
  if (by_subarea) {
    options <- lapply(options, rep, each = nrow(season$forecast))
    options <- append(options, list(subarea = rep(season$forecast$subarea, ncol(values$yield))), 1)
  }
  values <- lapply(values, if (by_subarea) as.vector else colSums)
  columns <- c(options[names(options) != "measure"], list(
    harvest = values$harvest,
    mean_weight_lb = ifelse(values$harvest > 0, values$yield / values$harvest, NA_real_),
    yield_lb = values$yield, released = values$released,
    release_mortality_lb = release_mortality * values$released_weight
  ))
  if (by_subarea && !is.null(recent)) columns$recent_scale <- as.vector(scale)
  drawn <- if (draws > 0) bootstrap_season(season, draws, seed, level, threads)
  projection <- tibble::new_tibble(c(columns, drawn$columns, options["measure"]),
                                   nrow = length(values$yield), class = "halibut_projection")
  if (count_releases) projection$count_releases <- TRUE
  attr(projection, "basis") <- list(subareas = season$forecast$subarea,
                                    harvest = sum(season$forecast$harvest),
                                    release_mortality = release_mortality)
  attr(projection, "notes") <- notes
  if (draws > 0) {
    attr(projection, "draws") <- list(
      options = draw_keys(projection), level = level, seed = seed, yield = drawn$yield,
      released_weight = drawn$released_weight, release_mortality = release_mortality
    )
  }
  projection
}

# What ties a row to its draws, after rows were dropped, sorted or joined to another projection's.
draw_keys <- function(projection) {
  keys <- c("option", "yield_lb", "release_mortality_lb", "yield_lb_se")
  vctrs::new_data_frame(as.list(projection)[keys], n = nrow(projection))
}

#' @importFrom tibble tbl_sum
#' @export
tbl_sum.halibut_projection <- function(x, ...) {
  level <- attr(x, "draws")$level
  c("Charter projection" = paste(nrow(x), if (nrow(x) == 1) "row" else "rows"),
    Units = "fish, net lb and inches",
    Interval = if (!is.null(level)) paste0(100 * level, "%, by bootstrap"),
    attr(x, "notes"))
}

# Joined projections keep the cautions of both. They keep draws, and the basis that a report
# states, only if both have the same.
#' @importFrom vctrs vec_ptype2
#' @export
vec_ptype2.halibut_projection.halibut_projection <- function(x, y, ...) {
  notes <- c(attr(x, "notes"), attr(y, "notes"))
  shared <- function(name) if (identical(attr(x, name), attr(y, name))) attr(x, name)
  tibble::new_tibble(vctrs::tib_ptype2(x, y, ...), notes = notes[!duplicated(notes)],
                     draws = shared("draws"), basis = shared("basis"), class = "halibut_projection")
}

#' @importFrom vctrs vec_cast
#' @export
vec_cast.halibut_projection.halibut_projection <- function(x, to, ...) {
  tibble::new_tibble(vctrs::tib_cast(x, to, ...), notes = attr(to, "notes"),
                     draws = attr(to, "draws"), basis = attr(to, "basis"),
                     class = "halibut_projection")
}

#' Project the sizes of charter fish kept and released
#'
#' Splits a projection into one-inch classes of length, under the same assumptions as
#' [project_charter()]. The classes sum to the harvest, yield and releases that it gives without
#' `recent`.
#'
#' @inheritParams project_charter
#' @param lengths Fish sampled in the reference year, as for [project_charter()].
#' @param object A result of `project_lengths()`.
#' @param ... Not used.
#' @return A `halibut_projected_lengths`: a tibble with `option`, `fate` (`"kept"` or `"released"`),
#'   `length_in` (the top of the class), `fish` and `weight_lb`. Released fish are all of them, not
#'   only those that die. `autoplot()` draws both numbers and weight. A spike at a size limit is cut
#'   short, so that the other bars can be read, and a label gives its height.
#' @examples
#' sizes <- project_lengths(meyer_lengths(), meyer_harvest(), reverse_slot(45, 68))
#' autoplot(sizes)
#' @export
project_lengths <- function(lengths, harvest, measure = status_quo(),
                            releases = c("pooled", "subarea"), ports = NULL, borrow = NULL,
                            reference_rule = NULL, logbook = NULL) {
  check_table(lengths, "length_cm")
  season <- charter_season(lengths, harvest, measure, releases, ports, borrow, reference_rule,
                           logbook)
  options <- season$options$option
  check_memory(5e4 * length(options), "Give the measures fewer limits.")
  unknown <- is.na(colSums(project_season(season)$released))
  limits <- c(season$limits$max_in, season$limits$second_max_in, season$limits$lower_in)
  spanned <- range(season$strata$length_cm / cm_per_unit[["in"]], limits[is.finite(limits)])
  classes <- seq(floor(spanned[1]), ceiling(spanned[2]))
  # Counting only one class's fish, by a curve of 1 or by weight, gives that class's part.
  by_class <- function(curve) {
    as.vector(t(vapply(classes, function(top) {
      season$weighing <- weighing(curve, top - 1, top)
      parts <- core_charter_project(season)
      total <- function(row) colSums(matrix(parts[row, ], ncol = length(options)))
      c(total("yield"), replace(total("released_weight"), unknown, NA))
    }, numeric(2 * length(options)))))
  }
  sizes <- tibble::tibble(
    option = rep(rep(options, each = length(classes)), 2),
    fate = rep(c("kept", "released"), each = length(classes) * length(options)),
    length_in = rep(as.double(classes), 2 * length(options)),
    fish = by_class(c(1, 0)), weight_lb = pmax(by_class(charter_curve), 0)
  )
  # What is left of a class by subtraction is rounding, not fish.
  sizes <- sizes[is.na(sizes$fish) | sizes$fish > 1e-12 * max(season$forecast$harvest), ]
  tibble::new_tibble(sizes[order(match(sizes$option, options)), ],
                     class = "halibut_projected_lengths")
}

#' Mean weight and yield of a charter season
#'
#' Estimates what was landed (Meyer 2012, equations 1 and 2). A fish's net weight is
#' `6.921e-6 * length_cm^3.24` lb, and yield is harvest times mean weight, subarea by subarea.
#'
#' Standard errors take each port's fish as a simple random sample. Fish from one trip are alike, so
#' the true errors are larger. The standard error of yield includes that of the harvest, by
#' Goodman's estimate of the variance of a product. A port or subarea with one fish has no standard
#' error.
#'
#' @inheritParams project_charter
#' @param lengths Sampled fish: `subarea`, `length_cm`, and optionally `count` and `port`.
#' @param harvest Fish kept: `subarea`, `harvest`, and optionally `harvest_se` and
#'   `error_correlation`.
#' @param by_subarea `FALSE` gives the total for the area.
#' @return A tibble with `subarea`, `sampled` (fish measured), `mean_weight_lb` and
#'   `mean_weight_lb_se`. `charter_yield()` adds `harvest`, `yield_lb` and `yield_lb_se`, and leaves
#'   out subareas without harvest. Their `harvest_se` still counts in the error of the total.
#' @examples
#' charter_mean_weight(meyer_lengths())
#' charter_yield(meyer_lengths(), meyer_harvest(), by_subarea = FALSE)
#' @export
charter_yield <- function(lengths, harvest, ports = NULL, borrow = NULL, by_subarea = TRUE) {
  by_subarea <- check_flag(by_subarea)
  lengths <- check_lengths(lengths, !is.null(ports))
  estimate <- function(uncertain) {
    landed_yield(lengths, check_harvest(harvest, uncertain = uncertain), ports, borrow, by_subarea)
  }
  if (by_subarea) estimate(FALSE) else with_uncertain_subareas(harvest, estimate)
}

landed_yield <- function(lengths, harvest, ports, borrow, by_subarea) {
  samples <- match_samples(lengths, harvest$subarea, ports, borrow)
  means <- sample_means(samples$strata)
  own <- means[samples$sample, ]
  fish <- harvest$harvest
  error <- harvest[["harvest_se"]] %||% numeric(length(fish))
  common <- sqrt(harvest_column(harvest, "error_correlation"))
  check_memory(64 * length(fish)^2, "Use fewer subareas.")
  harvest_covariance <- outer(error * common, error * common)
  diag(harvest_covariance) <- error^2
  weight_covariance <- outer(samples$sample, samples$sample, "==") * own$mean_weight_lb_se^2
  weight_covariance[outer(samples$sample, samples$sample, "!=")] <- 0
  covariance <- outer(fish, fish) * weight_covariance - harvest_covariance * weight_covariance +
    outer(own$mean_weight_lb, own$mean_weight_lb) * harvest_covariance
  yield <- fish * own$mean_weight_lb
  if (by_subarea) {
    return(tibble::tibble(subarea = harvest$subarea, own, harvest = fish, yield_lb = yield,
                          yield_lb_se = sqrt(pmax(diag(covariance), 0))))
  }
  per_fish <- function(total) nan_as_na(total / sum(fish))
  tibble::tibble(sampled = sum(means$sampled), mean_weight_lb = per_fish(sum(yield)),
                 mean_weight_lb_se = per_fish(sqrt(sum(outer(fish, fish) * weight_covariance))),
                 harvest = sum(fish), yield_lb = sum(yield),
                 yield_lb_se = sqrt(max(sum(covariance), 0)))
}

#' @rdname charter_yield
#' @export
charter_mean_weight <- function(lengths, ports = NULL) {
  lengths <- check_lengths(lengths, !is.null(ports))
  if (nrow(lengths) == 0) abort("{.arg lengths$count} is 0 in every row.")
  subareas <- unique(lengths$subarea)
  subareas <- subareas[order(label_key(subareas), method = "radix")]
  tibble::tibble(subarea = subareas, sample_means(match_samples(lengths, subareas, ports)$strata))
}

# The stratified mean, sum(W w), and its variance, sum(W^2 s^2 / n).
sample_means <- function(strata) {
  weight <- net_weight_lb(strata$length_cm)
  in_stratum <- function(values) stats::ave(values, strata$stratum, FUN = sum)
  size <- in_stratum(strata$count)
  part <- strata$count / size
  squares <- part * (weight - in_stratum(part * weight))^2 / ifelse(size > 1, size - 1, NA)
  sums <- sum_by(strata["sample"], sampled = strata$count, mean = strata$share * part * weight,
                 variance = strata$share^2 * squares)
  tibble::new_tibble(list(sampled = sums$sampled, mean_weight_lb = sums$mean,
                          mean_weight_lb_se = sqrt(sums$variance)))
}
