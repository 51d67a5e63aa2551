# A season of the charter fishery: checked, paired with its samples and handed to the core.

# `notes` are the cautions that stay with the projection. `recent_rule` comes from stated_limit().
charter_season <- function(lengths, harvest, measure, releases, ports, borrow, reference_rule,
                           logbook, recent_rule = NULL, uncertain = FALSE) {
  releases <- check_choice(releases, c("pooled", "subarea"))
  measures <- check_measures(measure)
  sampled <- !is.null(lengths)
  if (sampled) lengths <- check_lengths(lengths, !is.null(ports))
  harvest <- check_harvest(harvest, if (!sampled) "mean_weight_lb", uncertain)
  note_unusable(harvest, sampled, list(ports = ports, borrow = borrow,
                                       reference_rule = reference_rule))
  count <- prod(vapply(measures, count_options, 0))
  check_memory(count * (1000 + 300 * nrow(harvest)), "Give the measures fewer limits.")
  combined <- combine_measures(measures)
  options <- combined$table
  limits <- size_limits(measures, options)
  samples <- if (sampled) {
    match_samples(lengths, harvest$subarea, ports, borrow)
  } else {
    mean_weight_samples(harvest, measures)
  }
  reference <- if (sampled) reference_limit(samples$strata, reference_rule)
  check_reference(reference, limits, options$option)

  recent_second <- isTRUE(recent_rule$limits_second)
  left <- if (is.null(logbook)) {
    apply_shares(measures, combined$chosen, harvest, recent_second)
  } else {
    apply_to_logbook(logbook, measures, combined$chosen, harvest, recent_second)
  }
  # Where every forecast is 0, the subareas count alike.
  weights <- harvest$harvest + all(harvest$harvest == 0)
  if (!is.null(left$closed)) options$closed_share <- colSums(left$closed * weights) / sum(weights)
  if (is.null(measures$max_size)) names(options)[names(options) == "second_max_in"] <- "max_in"
  list(options = options, forecast = harvest, sampled = sampled, reference = reference,
       strata = core_strata(samples, harvest$harvest, sampled, reference),
       subareas = list(harvest = harvest$harvest, sample = samples$sample,
                       recent_sample = samples$sample, recent_second_share = left$recent_second),
       limits = limits, share_left = as.vector(left$kept), second_share = as.vector(left$second),
       weighing = weighing(charter_curve), pool_releases = releases == "pooled",
       notes = c(note_cut_releases(reference, limits), left$notes))
}

note_unusable <- function(harvest, sampled, about_samples) {
  given <- names(Filter(Negate(is.null), about_samples))
  if (!sampled && length(given) > 0) inform("Ignored {.arg {given}}, as {.arg lengths} is NULL.")
  if (sampled && "mean_weight_lb" %in% names(harvest)) {
    inform(c("Mean weights come from {.arg lengths}, so {.arg harvest$mean_weight_lb} is not used.",
             i = "To use that column, give {.code lengths = NULL}."))
  }
}

# What a fish counts for in the core: the value of `curve` within a range of lengths, or else 0.
weighing <- function(curve, from_in = -Inf, to_in = Inf) {
  list(coefficient = curve[1], exponent = curve[2], from_in = from_in, to_in = to_in)
}

# Adds where the bootstrap may put an unseen large fish. The area gets one on average, most likely
# at the ports that add most to the variance: those with the most harvest for each fish measured.
# Under a slot, the `rule` of the sample, it comes from above the slot.
core_strata <- function(samples, harvest, sampled, rule) {
  strata <- as.list(samples$strata)
  first <- !duplicated(strata$stratum)
  represented <- rowsum(harvest, samples$sample)[strata$sample] * strata$share
  leverage <- (represented / pmax(rowsum(strata$count, strata$stratum)[strata$stratum], 1))^2
  strata$unseen_chance <- sampled * leverage / max(sum(leverage[first]), .Machine$double.xmin)
  upper_in <- if (!is.null(rule) && is.finite(rule$upper)) rule$upper else 0
  strata$unseen_from_cm <- rep(min(upper_in * cm_per_unit[["in"]], plausible_cm[2]), length(first))
  vctrs::new_data_frame(strata[c("sample", "stratum", "share", "length_cm", "count",
                                 "unseen_chance", "unseen_from_cm")])
}

# Matrices by subarea (rows) and option (columns).
project_season <- function(season) {
  results <- call_core(core_charter_project(season))
  subareas <- season$forecast$subarea
  row <- function(name) matrix(results[name, ], length(subareas))
  unscalable <- !is.finite(row("recent_scale")[, 1])
  if (any(unscalable)) {
    abort(c("{.arg lengths} has no fish in {.val {subareas[unscalable]}} that is legal under
             {.arg recent_rule}.", i = "Check the rule, or use {.arg borrow}."))
  }
  barren <- row("has_legal_fish") == 0
  if (any(barren)) {
    barren[, -which.max(colSums(barren) > 0)] <- FALSE
    abort(c("The sample for {.val {subareas[rowSums(barren) > 0]}} has no legal fish under the
             option {.val {season$options$option[colSums(barren) > 0]}}.",
            i = "Drop that option, or use another subarea's sample with {.arg borrow}."))
  }
  unknown <- !is.finite(row("released"))
  if (!season$sampled) {
    unknown[] <- season$second_share > 0
  } else if (any(unknown)) {
    warn("No fish sampled in {.val {subareas[rowSums(unknown) > 0]}} is legal as a second fish under
          {.val {season$options$option[colSums(unknown) > 0]}}, so releases are NA there.")
  }
  list(harvest = season$forecast$harvest * matrix(season$share_left, length(subareas)),
       yield = row("yield"), released = replace(row("released"), unknown, NA),
       released_weight = replace(row("released_weight"), unknown, NA),
       recent_scale = row("recent_scale"))
}

# Equation 4 puts every second fish at the limit, so a high limit makes them heavier than they were.
note_raised_yield <- function(season, yield) {
  if (!any(season$second_share > 0)) return(invisible())
  season$second_share[] <- 0
  without <- matrix(call_core(core_charter_project(season))["yield", ], nrow(yield))
  raised <- season$options$option[colSums(yield) > colSums(without) * (1 + 1e-9)]
  if (length(raised) > 0) {
    inform(c("The limit on the second fish projects more yield than no such limit, in
              {length(raised)} option{?s} from {.val {raised[1]}}.",
             i = "The method puts every second fish at the limit. {.code method = \"hybrid\"} does
                  not."))
  }
}
