# Checking tag releases and recoveries, and fitting migration and harvest rates to them.

#' Estimate migration and harvest rates from tag recoveries
#'
#' Fits the model of Clark and Chen (2005) to one season of recoveries from tagged fish released in
#' several areas. The recoveries in area \eqn{j} of fish released in area \eqn{i} and length class
#' \eqn{l} are binomial, with probability
#' \deqn{survival_{il} \times migration_{ij} \times harvest_j \times selectivity_{jl} \times
#'   scanning_j \times detection.}{survival[i, l] * migration[i, j] * harvest[j] *
#'   selectivity[j, l] * scanning[j] * detection.}
#' Each length class has a selectivity of its own, so the curve need not be asymptotic. The rates of
#' migration from an area, staying included, sum to 1.
#'
#' @section Without scanning rates:
#' Scanning and detection scale each area's harvest rates and leave migration alone. Without
#' `scanning`, harvest rates are only relative: they compare lengths within an area, and areas only
#' if these were scanned alike. Survival that differs among areas does affect migration.
#'
#' @section Sparse recoveries:
#' A route on which no tag was recovered has a rate of exactly zero, as has the harvest rate where
#' none was found. Its standard deviation is zero too, so read its upper limit instead; see
#' [tag_fit_methods]. Where an area held no tagged fish of a length class, the harvest rate is `NA`.
#'
#' An area without any recoveries is taken to receive no fish, and to keep those of its own that
#' were not seen to leave. The data cannot test this, so the fit warns. It also warns of an area
#' that recovered none of its own fish, a harvest rate at its limit of 1, estimates that the data
#' cannot tell apart, and a search that did not converge. The warning has class `halibut_warning`,
#' and its reasons stay in `fit$problems`.
#'
#' @param releases A data frame with `area`, `length` (a class, as a number or a label) and
#'   `released`, the number of fish. Leave `length` out of both tables to fit one class.
#' @param recoveries A data frame with the `area` and `length` at release, `recovery_area` and
#'   `recovered`. Combinations that are not listed had no recoveries. Give the tags found, not
#'   numbers raised for scanning. Fractions are accepted, so that expected counts can be fitted to
#'   plan an experiment.
#' @param pool A named list of areas to treat as one, such as `list("4" = c("4A", "4B"))`. Other
#'   areas keep their names. The arguments after `drop` use the pooled names.
#' @param drop Areas to leave out. Fish from elsewhere that were found there count as not recovered.
#' @param share_selectivity A list of sets of areas that have one selectivity curve, such as
#'   `list(c("2B", "2C"))`. Every other area has its own.
#' @param survival The share of tagged fish that survive, with their tags, from release to the
#'   season of recovery: one number, a vector named by area, or a data frame with `survival` and
#'   `area`, `length` or both. Harvest rates are too low by any loss that is left out.
#' @param scanning The share of each area's landings that was scanned for tags: one number, a vector
#'   named by area, or a data frame with `area` and `scanning`. `NULL` if unknown.
#' @param detection The share of tags that are found when a fish is scanned.
#' @param bootstrap How many times to resample the released fish with replacement and refit, for
#'   standard deviations and intervals. With 0 they are `NA`.
#' @param seed The seed of the bootstrap; `NULL` draws one from R's generator. Results do not depend
#'   on `threads`.
#' @param threads The number of threads. `NULL` means the option `halibut.threads`, or else the
#'   cores that this R session is allowed by [parallelly::availableCores()].
#' @return A `halibut_tag_fit`. Read it with [migration()], [harvest_rates()] and the
#'   [usual methods][tag_fit_methods].
#' @references Clark, W. G. and Chen, D. G. (2005). Preliminary estimates based on 2004 PIT tag
#'   recoveries. *IPHC Report of Assessment and Research Activities 2004*.
#' @seealso `vignette("pit-tags")`
#' @examples
#' tags <- pit_tag_data()
#' fit <- fit_tags(tags$releases, tags$recoveries,
#'                 pool = list("4" = c("4A", "4B", "4D")), drop = "2A",
#'                 share_selectivity = list(c("2B", "2C"), c("3B", "4")), seed = 1)
#' fit
#' @export
fit_tags <- function(releases, recoveries, pool = NULL, drop = NULL, share_selectivity = NULL,
                     survival = 1, scanning = NULL, detection = 1, bootstrap = 1000, seed = NULL,
                     threads = NULL) {
  counts <- tag_counts(releases, recoveries, pool, drop)
  spec <- tag_spec(counts, share_selectivity, survival, scanning, detection)
  bootstrap <- check_count(bootstrap, min = 0)
  threads <- check_threads(threads)
  if (bootstrap > 0 || !is.null(seed)) seed <- check_seed(seed)
  check_memory(24 * bootstrap * spec$areas * (spec$areas + spec$lengths), "Lower `bootstrap`.")

  best <- call_core(core_fit_tags(spec))
  progress <- start_job("Refitting resampled tags", bootstrap)
  draws <- t(call_core(core_bootstrap_tags(spec, bootstrap, seed %||% 0, threads, progress)))
  fit <- structure(list(
    areas = counts$areas, lengths = counts$lengths, spec = spec, relative = is.null(scanning),
    estimates = best$rates, probability = best$probability,
    log_likelihood = best$kernel + sum(log_choose(as.vector(spec$released), spec$recovered)),
    converged = best$converged, bootstrap = bootstrap, seed = seed,
    draws = draws[!is.na(draws[, 1]), , drop = FALSE]
  ), class = "halibut_tag_fit")
  unseen <- unobservable_rates(fit)
  fit$estimates[unseen] <- NA
  fit$draws[, unseen] <- NA
  names(fit$estimates) <- colnames(fit$draws) <- tag_rate_names(fit)
  fit$problems <- tag_problems(fit, best$identified)
  warn_of_problems(fit$problems)
  fit
}

# lchoose() would round a fractional `k`.
log_choose <- function(n, k) {
  -log1p(n) - lbeta(n - k + 1, k + 1)
}

tag_spec <- function(counts, share_selectivity, survival, scanning, detection) {
  areas <- counts$areas
  sets <- check_area_sets(share_selectivity, areas, "share_selectivity", "list(c(\"2B\", \"2C\"))")
  group <- seq_along(areas)
  for (set in sets) group[areas %in% set] <- min(match(set, areas))
  scanning <- values_by_area(scanning %||% 1, "scanning", data.frame(area = areas),
                             min = 0, max = 1)
  unscanned <- areas[scanning == 0 & colSums(counts$recovered, dims = 2) > 0]
  if (length(unscanned) > 0) {
    abort("{.arg scanning} is 0 in {.val {unscanned}}, but tags were recovered there.")
  }
  releases <- key_grid(list(area = areas, length = counts$lengths))
  list(areas = length(areas), lengths = length(counts$lengths),
       group = match(group, unique(group)) - 1L,
       survival = values_by_area(survival, "survival", releases, above = 0, max = 1),
       reporting = scanning * check_number(detection, above = 0, max = 1),
       released = counts$released, recovered = counts$recovered)
}

# The estimates are the routes and then the harvest rates, each in the order of these keys.
tag_routes <- function(fit) {
  vctrs::vec_expand_grid(from = fit$areas, to = fit$areas)
}

tag_classes <- function(fit) {
  vctrs::vec_expand_grid(area = fit$areas, length = fit$lengths)
}

route_positions <- function(fit) {
  seq_len(length(fit$areas)^2)
}

tag_rate_names <- function(fit) {
  routes <- tag_routes(fit)
  classes <- tag_classes(fit)
  c(sprintf("migration[%s,%s]", routes$from, routes$to),
    sprintf("harvest_rate[%s,%s]", classes$area, classes$length))
}

# The recoveries to expect per unit of each rate, with the other rates as estimated: `routes` is
# [from, to] and `classes` [area, length].
tag_exposure <- function(fit) {
  spec <- fit$spec
  rates <- replace(fit$estimates, is.na(fit$estimates), 0)
  moving <- matrix(rates[route_positions(fit)], spec$areas, byrow = TRUE)
  harvest <- matrix(rates[-route_positions(fit)], spec$areas, byrow = TRUE)
  alive <- spec$released * spec$survival
  list(routes = alive %*% t(harvest * spec$reporting),
       classes = crossprod(moving, alive) * spec$reporting)
}

# Positions of the harvest rates that the tags say nothing about. A length class can borrow its
# selectivity from another area of its group, if that area has recoveries.
unobservable_rates <- function(fit) {
  exposed <- tag_exposure(fit)$classes > 0
  found <- colSums(fit$spec$recovered, dims = 2) > 0
  lent <- rowsum(1 * (exposed & found), fit$spec$group)[fit$spec$group + 1, , drop = FALSE] > 0
  length(fit$areas)^2 + which(t(!exposed & !(lent & found)))
}

tag_problems <- function(fit, identified) {
  routes <- apply(fit$spec$recovered, c(1, 3), sum)
  empty <- fit$areas[colSums(routes) == 0]
  foreign <- setdiff(fit$areas[diag(routes) == 0], empty)
  capped <- unique(tag_classes(fit)$area[which(fit$estimates[-route_positions(fit)] > 1 - 1e-9)])
  failed <- fit$bootstrap - nrow(fit$draws)
  c(
    not_converged = if (!fit$converged) "The fit did not converge: do not use its estimates.",
    not_identified = if (fit$converged && !identified) {
      paste("Other migration and harvest rates fit these recoveries just as well.",
            "Pool areas, or share selectivity among them.")
    },
    no_recoveries = if (length(empty) > 0) {
      paste0("No tag was recovered in ", toString(empty), ". The fit assumes that no fish move ",
             "there, and that those released there stay unless seen elsewhere. Consider `pool`.")
    },
    no_home_recoveries = if (length(foreign) > 0) {
      paste0("No fish released in ", toString(foreign), " was recovered in its own area, so ",
             "movement to and from there is poorly determined. Consider `pool`.")
    },
    at_bound = if (length(capped) > 0) {
      paste0("A harvest rate in ", toString(capped), " is at its limit of 1, which also distorts ",
             "the migration rates. Check `scanning`, `survival` and `detection`, or pool areas or ",
             "lengths.")
    },
    bootstrap_failed = if (failed > 0.01 * fit$bootstrap) {
      sprintf("%d of %d bootstrap refits did not converge and are left out of the intervals.",
              failed, fit$bootstrap)
    }
  )
}

# Checks tag releases and recoveries, and lays them out as arrays by area and length.

#' Releases and recoveries of PIT-tagged halibut
#'
#' Legal-sized halibut tagged on the 2003 setline survey, and those found in commercial landings in
#' 2004: Table 2 of Clark and Chen (2005), in the form that [fit_tags()] takes.
#'
#' @return A list of two tibbles. `releases` has `area`, `length` and `released`; `recoveries` has
#'   `area`, `length`, `recovery_area` and `recovered`. `length` is the lower end of a 10 cm class
#'   at release, and the last class is open.
#' @inherit fit_tags references
#' @examples
#' pit_tag_data()
#' @export
pit_tag_data <- function() {
  table <- read_published("pit_table2_recoveries_by_length")
  keys <- tibble::tibble(area = table$release_area, length = table$length_class_lower_cm)
  columns <- grep("^recovered_", names(table), value = TRUE)
  recoveries <- tibble::tibble(
    keys[rep(seq_len(nrow(keys)), each = length(columns)), ],
    recovery_area = rep(toupper(gsub("^recovered_|_n$", "", columns)), nrow(keys)),
    recovered = as.vector(t(table[columns]))
  )
  list(releases = tibble::tibble(keys, released = table$releases_n),
       recoveries = recoveries[recoveries$recovered > 0, ])
}

check_tag_table <- function(data, areas, count, name) {
  data <- check_table(data, c(areas, count), "length", name)
  for (column in areas) data[[column]] <- check_labels(data, column, name)
  if (is.numeric(data[["length"]])) {
    data$length <- check_column(data, "length", name)
  } else if ("length" %in% names(data)) {
    data$length <- check_labels(data, "length", name)
  }
  # Recoveries may be fractions, as the expected counts of a planned experiment are.
  data[[count]] <- check_column(data, count, name, min = 0, max = 1e12, whole = count == "released")
  check_unique(data, c(areas, "length"), name)
  data[intersect(c(areas, "length", count), names(data))]
}

# A list of sets of areas, with no area in two of them.
check_area_sets <- function(sets, known, name, example) {
  is_set <- function(set) is.atomic(set) && length(set) > 0
  if (!is.null(sets) && (!is.list(sets) || is.data.frame(sets) || !all(vapply(sets, is_set, NA)))) {
    abort("{.arg {name}} must be a list such as {.code {example}}, not {describe(sets)}.")
  }
  sets <- lapply(sets, as.character)
  members <- unlist(sets, use.names = FALSE)
  unknown <- setdiff(members, known)
  if (length(unknown) > 0) {
    abort(c("{.arg {name}} has the unknown area {.val {unknown[1]}}.", i = "Use {.val {known}}."))
  }
  if (anyDuplicated(members)) {
    abort("{.arg {name}} has the area {.val {members[anyDuplicated(members)]}} twice.")
  }
  sets
}

# The new name of each of `areas`, named by the old. Areas that `pool` leaves out keep their names.
pooled_names <- function(pool, areas) {
  example <- "list(west = c(\"4A\", \"4B\"))"
  pool <- check_area_sets(pool, areas, "pool", example)
  if (length(pool) > 0 && !rlang::is_dictionaryish(pool)) {
    abort("Each element of {.arg pool} needs a name of its own, as in {.code {example}}.")
  }
  members <- unlist(pool, use.names = FALSE)
  taken <- intersect(names(pool), setdiff(areas, members))
  if (length(taken) > 0) {
    abort(c("{.arg pool} names a pool {.val {taken[1]}}, but the area of that name is not in it.",
            i = "Add the area to the pool, or choose another name."))
  }
  renamed <- stats::setNames(areas, areas)
  renamed[members] <- as.character(rep(names(pool), lengths(pool)))
  renamed
}

# Classes given as text, such as "80-89", go in the order of their first number.
sort_lengths <- function(lengths) {
  lengths <- sort_labels(lengths)
  if (is.numeric(lengths)) return(lengths)
  lengths[order(suppressWarnings(as.double(sub("^\\D*([0-9.]+).*", "\\1", lengths))))]
}

check_recovered_within_released <- function(releases, recoveries) {
  keys <- intersect(c("area", "length"), names(releases))
  rows <- match_keys(recoveries, releases, keys, "releases")
  recovered <- tally(recoveries$recovered, rows, nrow(releases))
  row <- which(recovered > releases$released)[1]
  if (!is.na(row)) {
    abort("{.arg recoveries} has {recovered[row]} fish from
           {describe_keys(releases[row, keys, drop = FALSE])}, more than the
           {releases$released[row]} in row {row} of {.arg releases}.")
  }
}

# Gives `areas`, `lengths`, `released` [area, length] and `recovered` [area, length, area].
tag_counts <- function(releases, recoveries, pool, drop) {
  releases <- check_tag_table(releases, "area", "released", "releases")
  recoveries <- check_tag_table(recoveries, c("area", "recovery_area"), "recovered", "recoveries")
  if (is.null(releases$length) != is.null(recoveries$length)) {
    abort("Give {.field length} in both {.arg releases} and {.arg recoveries}, or in neither.")
  }
  named <- sort_labels(c(releases$area, recoveries$area, recoveries$recovery_area))
  if (!is.null(drop) && !is.atomic(drop)) {
    abort("{.arg drop} must be a vector of areas, not {describe(drop)}.")
  }
  drop <- unlist(check_area_sets(as.list(unique(drop)), named, "drop", "\"2A\""))
  renamed <- pooled_names(pool, setdiff(named, drop))
  recoveries <- recoveries[recoveries$recovered > 0 & !recoveries$area %in% drop, ]
  check_recovered_within_released(releases, recoveries)
  recoveries <- recoveries[!recoveries$recovery_area %in% drop, ]
  releases <- releases[releases$released > 0 & !releases$area %in% drop, ]
  if (nrow(recoveries) == 0) {
    abort("{.arg recoveries} has no recovered fish in the areas fitted. Give at least one.")
  }

  areas <- sort_labels(unname(renamed[releases$area]))
  untagged <- setdiff(renamed[recoveries$recovery_area], areas)
  if (length(untagged) > 0) {
    abort(c("{.arg recoveries} has fish found in {.val {untagged}}, where none were released.",
            i = "Without releases, movement into an area cannot be told from its harvest rate.",
            i = "Join it to a neighbour with {.arg pool}, or leave it out with {.arg drop}."))
  }
  lengths <- sort_lengths(releases$length %||% "all")
  shape <- c(length(areas), length(lengths), length(areas))
  if (shape[1] * (shape[1] + shape[2]) > 2500) {
    abort(c("{.arg releases} has {shape[1]} area{?s} and {shape[2]} length class{?es}: too many.",
            i = "Group the lengths into wider classes, or {.arg pool} the areas."))
  }
  area_of <- function(area) match(renamed[area], areas)
  release_of <- function(data) {
    area_of(data$area) + shape[1] * (match(data$length %||% "all", lengths) - 1)
  }
  cell <- release_of(recoveries) + prod(shape[1:2]) * (area_of(recoveries$recovery_area) - 1)
  list(areas = areas, lengths = lengths,
       released = matrix(tally(releases$released, release_of(releases), prod(shape[1:2])),
                         shape[1]),
       recovered = array(tally(recoveries$recovered, cell, prod(shape)), shape))
}

# A value for each row of `wanted`, from one number, a vector named by area, or a table that has a
# column called `name`. `...` are the bounds of check_numbers().
values_by_area <- function(x, name, wanted, ...) {
  if (!is.data.frame(x)) {
    values <- check_numbers(x, name, ...)
    if (is.null(names(values))) {
      if (length(values) == 1) return(rep(values, nrow(wanted)))
      abort("{.arg {name}} has {length(values)} values without names. Name them by area.")
    }
    x <- stats::setNames(data.frame(names(values), unname(values)), c("area", name))
  }
  x <- check_table(x, name, names(wanted), name)
  check_unique(x, names(wanted), name)
  check_column(x, name, name, ...)[match_keys(wanted, x, names(wanted), name)]
}
