# A run in plain words, as markup. `rows` are its scores, with states of nature by position.

run_lead <- function(rows, about, policies) {
  count <- length(about$policies)
  states <- max(rows$state)
  risk <- risk_measure(rows)
  years_below <- function(measure) {
    range_words(score_of_area(rows, measure, NA)$value, format_percent)
  }
  # A rule that steers by the dynamic unfished level is also judged by it.
  dynamic <- intersect(paste0("dynamic_", risk), rows$measure)
  is_dynamic <- length(dynamic) > 0 && any(vapply(policies, uses_dynamic_unfished, NA))
  c(sprintf("This report %s over years %d to %d, in %s%s.",
            if (count > 1) paste("compares", count, "policies") else
              paste("follows the policy", html_name(about$policies)),
            about$years[1], about$years[2], count_words(about$nsim, "simulated future"),
            if (states > 1) paste(" for each of", states, "states of nature") else ""),
    if (count > 1) {
      c(leader_sentence(rows, main_catch(rows), 1, catch_words[[main_catch(rows)]]),
        leader_sentence(rows, "psc_use", -1, "bycatch mortality"),
        leader_sentence(rows, "relative_biomass", 1, "spawning biomass"))
    },
    if (about$nsim == 1) "One future cannot show what is due to chance.",
    if (length(risk) > 0) {
      sprintf("Spawning biomass is below %s of unfished in %s of years.", threshold_words(risk),
              years_below(risk))
    },
    if (is_dynamic) {
      sprintf(paste("It is below %s of dynamic unfished, the size that it would have had in the",
                    "same year without fishing, in %s of years."),
              threshold_words(risk), years_below(dynamic))
    })
}

uses_dynamic_unfished <- function(policy) {
  rule <- if (is.list(policy[["tcey"]])) policy[["tcey"]] else policy
  identical(rule[["unfished"]], "dynamic")
}

catch_words <- c(catch = "total catch", directed_catch = "directed catch")

risk_measure <- function(rows) utils::head(grep("^below_[0-9]", rows$measure, value = TRUE), 1)

threshold_words <- function(measure) paste0(sub("^below_", "", measure), "%")

range_words <- function(values, format) {
  escape_html(paste(unique(format(range(values))), collapse = " to "))
}

# Common random numbers make even trifling differences certain, and those are not worth words.
is_slight <- function(rows, difference = rows$difference) abs(difference) <= 0.005 * abs(rows$value)

is_clear <- function(rows, difference = rows$difference, se = rows$difference_se) {
  (abs(difference) > error_bar(se) & !is_slight(rows, difference)) %in% TRUE
}

# Names the policy with the highest (`sign` 1) or lowest coastwide value, if it is clearly ahead in
# every state. The errors are those against the baseline, so their sum bounds that of a pair.
leader_sentence <- function(rows, measure, sign, words) {
  rows <- score_of_area(rows, measure, NA)
  if (nrow(rows) == 0 || anyNA(rows$value)) return(NULL)
  leaders <- lapply(split(rows, rows$state), function(rows) {
    best <- which.max(sign * rows$value)
    rows$policy[!is_clear(rows, rows$value - rows$value[best],
                          rows$difference_se + rows$difference_se[best])]
  })
  extreme <- if (sign > 0) "highest" else "lowest"
  always <- Reduce(intersect, leaders)
  everywhere <- if (length(leaders) > 1) ", in every state of nature" else ""
  if (length(always) == length(unique(rows$policy))) {
    sprintf("The policies do not clearly differ in %s.", words)
  } else if (length(always) == 0) {
    sprintf("Which policy has the %s %s depends on the state of nature.", extreme, words)
  } else {
    sprintf("%s is %s%s under %s%s.", capitalise(words), extreme,
            if (any(lengths(leaders) > length(always))) ", or tied for that," else "",
            join_words(html_name(always)), everywhere)
  }
}

# What each policy gives in one state and area, and how that differs from the baseline.
policy_sentences <- function(rows, area, about) {
  place <- if (is.na(area)) "" else
    paste0(" in ", if (area %in% names(area_words)) "the ", escape_html(area_label(area, FALSE)))
  phrase <- function(measure, template, ...) {
    found <- score_of_area(rows, measure, area)
    found <- found[match(about$policies, found$policy), ]
    unit <- escape_html(measure_units(measure, about, " %s"))
    value <- paste0(escape_html(format_scores(found$value, measure)), unit)
    ifelse(is.na(found$value), "",
           sprintf(template, ..., value, difference_words(found, unit, about$baseline)))
  }
  risk <- risk_measure(rows)
  paste0(
    html_name(about$policies),
    ifelse(about$policies == about$baseline & length(about$policies) > 1, " (the baseline)", ""),
    ":", if (main_catch(rows) == "catch") {
      phrase("catch", " Total catch%s averages %s a year%s.",
             if (is.na(area)) "" else " in all areas")
    } else {
      phrase("directed_catch", " Directed catch%s averages %s a year%s.", place)
    },
    phrase("psc_use", " Bycatch mortality%s averages %s a year%s.", place),
    phrase("relative_biomass", " %s averages %s of unfished%s.",
           if (is.na(area)) "Spawning biomass" else "The whole stock's spawning biomass"),
    if (length(risk) > 0) {
      phrase(risk, " It is below %s of unfished in %s of years%s.", threshold_words(risk))
    }
  )
}

difference_words <- function(rows, unit, baseline) {
  shares <- is_share(rows$measure) %in% TRUE
  size <- format_number(abs(rows$difference) * ifelse(shares, 100, 1), 2)
  unit <- ifelse(shares, ifelse(size == "1", " percentage point", " percentage points"), unit)
  words <- ifelse(is_clear(rows),
                  paste0(size, unit, ifelse(rows$difference > 0, " more", " less"), " than"),
                  ifelse(is_slight(rows), "about the same as", "no clear difference from"))
  ifelse(rows$policy == baseline | is.na(rows$difference), "",
         paste0(" (", words, " ", escape_html(baseline), ")"))
}
