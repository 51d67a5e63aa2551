# The recent season, whose samples correct the mean weights projected from the reference year.

check_recent_rule <- function(recent, recent_rule) {
  if (is.null(recent) != is.null(recent_rule)) {
    abort(c("{.arg recent} and {.arg recent_rule} go together, but only one was given.",
            i = "Give the lengths of a later season and its size limit, such as
                 {.code reverse_slot(45, 68)}, or {.code status_quo()} if it had none."))
  }
  if (!is.null(recent)) stated_limit(recent_rule, "recent_rule")
}

add_recent_season <- function(season, recent, rule, ports, borrow) {
  if (is.null(recent)) return(season)
  if (!season$sampled) abort("{.arg recent} needs {.arg lengths} to scale, but that is NULL.")
  check_reference(season$reference, rule$limits, paste("recent_rule", rule$label))
  harvest <- season$forecast
  recent <- check_lengths(recent, !is.null(ports), "recent")
  if (all(recent$subarea == "all") && max(season$strata$sample) > 1) {
    abort("{.arg recent} lacks the column {.field subarea}, which {.arg lengths} has. Each subarea
           is scaled by its own sample.")
  }
  samples <- match_samples(recent, harvest$subarea, ports, borrow, "recent")
  check_recent_fish(samples, rule, harvest$subarea)
  strata <- core_strata(samples, harvest$harvest, TRUE, rule)
  # The core holds both seasons in one table, the recent one last.
  season$subareas$recent_sample <- samples$sample + max(season$strata$sample)
  strata$sample <- strata$sample + max(season$strata$sample)
  strata$stratum <- strata$stratum + max(season$strata$stratum)
  season$strata <- vctrs::vec_rbind(season$strata, strata)
  season$recent_limits <- rule$limits
  season$recent_label <- rule$label
  season
}

# A wrong rule, or a sample with private fish in it, would scale every option wrongly.
check_recent_fish <- function(samples, rule, subareas) {
  strata <- samples$strata
  inches <- strata$length_cm / cm_per_unit[["in"]]
  # An inch is allowed for errors of measurement.
  illegal <- inches < rule$min - 1 | inches > rule$top + 1 & inches < rule$upper - 1
  share <- sum(strata$count[illegal]) / sum(strata$count)
  if (share > 0.05) {
    warn(c("{round(100 * share)}% of the fish in {.arg recent} are illegal under {.arg recent_rule}
            ({rule$label}).",
           i = "Check the rule, and keep only that season's charter fish, without leased quota."))
  }
  seen <- detect_size_limit(strata$length_cm, strata$count)
  if (!is.null(seen) && seen$top < rule$top - 2) {
    warn(c("{.arg recent} looks cut by a tighter size limit ({seen$label}) than {.arg recent_rule}
            ({rule$label}).", i = "Give the rule of that season, such as {.code {seen$guess}}."))
  }
  few <- too_few_fish(strata)[samples$sample]
  if (any(few)) {
    warn(c("{.arg recent} has under {fewest_fish} fish for {.val {subareas[few]}}, allowing for the
            weights of ports, so the scaling is rough there.",
           i = "Use another subarea's samples with {.arg borrow}."))
  }
}

# Says how mean weights were scaled, or that they carry the bias of the unscaled methods.
note_scaling <- function(season, scale) {
  limits <- season$limits
  if (!is.null(season$recent_limits)) {
    if (has_size_limit(season$recent_limits) && !any(has_size_limit(limits))) {
      inform(c("{.arg measure} has no size limit, so the projection lifts that of {.arg recent_rule}
                ({season$recent_label}).", i = "To keep that limit, add it to {.arg measure}."))
    }
    changes <- unique(sprintf("%+.0f%%", round(100 * (range(scale) - 1)) + 0))
    return(c("Mean weights" = paste0(
      "adjusted", if (length(scale) > 1) " in each subarea", ", by ",
      paste(changes, collapse = " to "), ", to match the fish sampled under ", season$recent_label
    )))
  }
  if (!is.null(season$reference) || !any(is.finite(pmin(limits$max_in, limits$lower_in)))) {
    return(NULL)
  }
  # This is plain text, because cli takes longer to format it than the projection takes to run.
  rlang::inform(class = c("halibut_charter_bias", "halibut_message"), paste0(
    "Size limits projected from a year without one are biased: in Area 2C, mean\n",
    "weights ran 19% to 32% above the samples of 2011 to 2015. Give `recent` and\n",
    "`recent_rule` to correct for this."
  ))
  c(Bias = "without `recent`, such projections ran 19% to 32% too high in Area 2C")
}
