# A run in plain words, as markup. `rows` and `about` are from R/show-report-run.R.

run_lead <- function(run, rows, about) {
  count <- length(about$policies)
  conditions <- length(about$conditions)
  compared <- c(catch_words[main_catch(rows)], psc_use = "bycatch mortality",
                spawning_biomass = tolower(measure_label("spawning_biomass", about)))
  compared <- compared[names(compared) %in% rows$measure & count > 1]
  c(sprintf("This report %s over years %d to %d, in %s%s.",
            if (count > 1) paste("compares", count, about$words$options) else
              paste("follows", if (about$policies == "The policy") "one policy" else
                      html_name(about$policies)),
            about$years[1], about$years[2], count_words(about$nsim, "simulated future"),
            if (conditions > 1) paste(" for each of", conditions, about$words$conditions) else ""),
    if (count == 2) unlist(Map(pair_sentence, names(compared), compared, list(rows), list(about))),
    if (count > 2) leader_sentences(run, compared, about),
    if ("directed_catch" %in% names(compared)) other_fleets_sentence(run, about$roles),
    "<span class=\"break\"></span>", if (count > 1) cost_sentences(rows, about),
    if (about$nsim == 1) "One future cannot show what is due to chance.",
    "<span class=\"break\"></span>", risk_sentences(rows, about),
    if (differ_in_bycatch(run$policies)) {
      paste("The comparison rests on the bycatch fleets' <em>demand</em>, which is what they would",
            "catch with no limit. That is assumed; see Assumptions.")
    })
}

catch_words <- c(catch = "total catch", directed_catch = "directed catch")

# A policy may only move catch between the directed fleet and these.
other_fleets_sentence <- function(run, roles) {
  others <- setdiff(unlist(lapply(run$results, `[[`, "fleets")), c(roles$directed, roles$psc))
  if (length(others) == 0) return(NULL)
  sprintf("Directed catch leaves out the catch of %s.", join_words(html_name(others)))
}

differ_in_bycatch <- function(policies) {
  rules <- lapply(policies, function(policy) unclass(policy)[c("psc", "bycatch")])
  all(lengths(lapply(policies, `[[`, "bycatch")) > 0) && length(unique(rules)) > 1
}

# How the one option that is not the baseline differs from it, over the whole coast.
pair_sentence <- function(measure, words, rows, about) {
  rows <- score_of_area(rows[rows$policy != about$baseline, ], measure, NA)
  verdicts <- verdict(rows)
  if (length(verdicts) == 0 || anyNA(verdicts)) return(NULL)
  if (all(verdicts == "same")) return(sprintf("%s is the same under both.", capitalise(words)))
  if (!any(is_clear(rows))) {
    return(sprintf("The %s do not clearly differ in %s.", about$words$options, words))
  }
  sides <- c(more = "higher", less = "lower")
  sides <- sides[names(sides) %in% verdicts]
  changes <- vapply(names(sides), function(side) {
    own <- verdicts == side
    paste0(size_words(rows[own, ], about), " ", sides[[side]],
           if (!all(own)) sprintf(" for %d of the %d %s", sum(own), nrow(rows),
                                  about$words$conditions))
  }, "")
  sprintf("%s is %s under %s than under %s%s.", capitalise(words),
          paste(changes, collapse = ", and "),
          html_name(rows$policy[1]), html_name(about$baseline),
          if (nrow(rows) > 1 && all(verdicts == verdicts[1])) paste0(", ", about$words$every) else
            "")
}

# Of three or more options, which has the most catch and spawning biomass, and the least bycatch.
leader_sentences <- function(run, compared, about) {
  years <- seq(about$years[1], about$years[2])
  measures <- lapply(run$results, function(result) {
    scenario_measures(run, result, fleet_roles(run$policies, result, about$roles$directed,
                                               intersect(about$roles$psc, result$fleets)), years)
  })
  unlist(Map(function(measure, words) {
    sign <- if (measure == "psc_use") -1 else 1
    key <- data.frame(measure, area = NA_character_, fleet = NA_character_)
    values <- lapply(measures, function(own) own$values(vctrs::vec_match(key, own$keys)))
    if (anyNA(values, recursive = TRUE)) return(NULL)
    gaps <- apply(about$results, 2,
                  function(results) gaps_to_leader(values[results], measure, sign),
                  simplify = FALSE)
    leader_sentence(gaps, sign, words, about)
  }, names(compared), compared))
}

# Scores of the leader against each option in turn, paired by replicate.
gaps_to_leader <- function(values, measure, sign) {
  best <- values[[which.max(sign * vapply(values, mean, 0))]]
  gaps <- vapply(values, function(own) mean_and_error(best - own), double(2))
  data.frame(measure, value = mean(best), difference = gaps[1, ], difference_se = gaps[2, ])
}

# `gaps` has a table for each condition. An option shares the lead if it is not clearly behind.
leader_sentence <- function(gaps, sign, words, about) {
  leaders <- lapply(gaps, function(rows) about$policies[!is_clear(rows)])
  always <- Reduce(intersect, leaders)
  every <- if (length(gaps) > 1) paste0(", ", about$words$every) else ""
  extreme <- if (sign > 0) "highest" else "lowest"
  if (length(always) == length(about$policies)) {
    return(sprintf("The %s do not clearly differ in %s.", about$words$options, words))
  }
  if (length(always) == 0) {
    return(sprintf("Which %s has the %s %s depends on the %s.", about$words$option, extreme, words,
                   about$words$condition))
  }
  if (any(lengths(leaders) > 1)) {
    return(sprintf("No %s has clearly %s %s than %s%s.", about$words$option,
                   if (sign > 0) "more" else "less", words, join_words(html_name(always), "or"),
                   sub("every", "any", every)))
  }
  margins <- lapply(gaps, function(rows) rows[order(abs(rows$difference))[2], ])
  sprintf("%s is %s under %s%s, by %s against the next.", capitalise(words), extreme,
          html_name(always), every, size_words(vctrs::vec_rbind(!!!margins), about))
}

# The largest change in a bycatch fleet's effort, and the largest loss of any fishery's catch.
cost_sentences <- function(rows, about) {
  stakes <- fishery_stakes(rows[!rows$area %in% names(about$groups), ], about)
  effort <- with_pools_joined(stakes[stakes$measure == "effort_forgone", ])
  loss <- stakes[stakes$measure == "catch" & stakes$gain < 0, ]
  up_to <- if (length(about$conditions) > 1) "up to " else ""
  c(if (nrow(effort) > 0) {
    row <- effort[which.max(abs(effort$gain)), ]
    shares <- format_percent(c(row$value, row$value - row$difference), 1)
    sprintf("Under %s%s, %s forgoes %s of its fishing effort, against %s under %s.",
            html_name(row$policy),
            if (nzchar(up_to)) paste0(" (", escape_html(about$conditions[row$state]), ")") else "",
            fishery_words(row$area, row$fleet), shares[1], shares[2], html_name(about$baseline))
  }, if (nrow(loss) > 0) {
    row <- loss[which.min(loss$gain), ]
    sprintf("The largest loss of catch falls on %s, which has %s%s less under %s than under %s.",
            fishery_words(row$area, row$fleet), up_to, size_words(row, about),
            html_name(row$policy),
            html_name(about$baseline))
  })
}

related_measure <- function(about, name) sub("below", name, about$risk, fixed = TRUE)

# Whether the stock starts below the first threshold in most futures.
is_rebuilding <- function(rows, about) {
  any(rows$median[rows$measure == related_measure(about, "years_to_rebuild")] > 0, na.rm = TRUE)
}

risk_sentences <- function(rows, about) {
  span <- function(name) {
    range_words(rows$value[rows$measure == related_measure(about, name)], format_percent)
  }
  years <- rows$value[rows$measure == about$risk]
  if (length(years) == 0 || anyNA(years)) return(NULL)
  level <- paste0(threshold_percent(about$thresholds[1]), "% of ", unfished_phrase(about))
  if (all(years == 0)) return(sprintf("In no simulated year is the stock below %s.", level))
  varies <- c(about$words$option,
              about$words$condition)[lengths(about[c("policies", "conditions")]) > 1]
  c(sprintf("In %s of simulated years, the stock is below %s%s.", span("below"), level,
            if (grepl(" to ", span("below"))) paste(", depending on the", join_words(varies)) else
              ""),
    if (is_rebuilding(rows, about)) {
      sprintf("The chance that it reaches that level by year %d is %s.", about$years[2],
              span("rebuilt"))
    } else if (related_measure(about, "ever_below") %in% rows$measure) {
      sprintf("The chance that this happens at least once is %s.", span("ever_below"))
    })
}

# What each policy gives in one state and area, and how that differs from the baseline.
policy_sentences <- function(rows, area, about) {
  phrase <- function(measure, template, ...) {
    found <- score_of_area(rows, measure, area)
    found <- found[match(about$policies, found$policy), ]
    value <- escape_html(paste0(format_scores(found$value, measure),
                                measure_units(measure, about, " %s")))
    ifelse(is.na(found$value), "", sprintf(template, ..., value, difference_words(found, about)))
  }
  stakes <- fishery_stakes(rows[if (is.na(area)) !rows$area %in% names(about$groups) else
    rows$area %in% area, ], about)
  paste0(
    html_name(about$policies),
    ifelse(about$policies == about$baseline & length(about$policies) > 1, " (the baseline)", ""),
    ":", if (main_catch(rows) == "catch") {
      phrase("catch", " Total catch%s averages %s a year%s.",
             if (is.na(area)) "" else " in all areas")
    } else {
      phrase("directed_catch", " Directed catch%s averages %s a year%s.", area_phrase(area))
    },
    phrase("psc_use", " Bycatch mortality%s averages %s a year%s.", area_phrase(area)),
    phrase(about$status, paste0(" %s averages %s of ", unfished_phrase(about), "%s."),
           if (is.na(area)) "Spawning biomass" else "The whole stock's spawning biomass"),
    phrase(about$risk, " It is below %s%% of that in %s of years%s.",
           threshold_percent(about$thresholds[1])),
    vapply(about$policies,
           function(policy) stake_sentences(stakes[stakes$policy == policy, ], about), "")
  )
}
