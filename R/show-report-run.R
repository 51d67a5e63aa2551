# The report of a run. A view is one state of nature and one area, where NA stands for all.

#' @export
report_of.halibut_run <- function(x, years = NULL, baseline = NULL, # nolint: object_name_linter.
                                  directed = NULL, psc = NULL, ..., thresholds = NULL,
                                  groups = NULL) {
  check_dots_empty(...)
  run <- check_run(x, "x")
  thresholds <- check_thresholds(thresholds %||% run$thresholds)
  scores <- performance(run, years, baseline, directed, psc, thresholds, groups = groups)
  about <- attr(scores, "about")
  rows <- tibble::as_tibble(scores)
  rows$state <- match(rows[["state"]] %||% 1, run$states$state %||% 1)
  areas <- unique(unlist(lapply(run$results, `[[`, "areas")))
  if (length(areas) == 1) rows <- without_lone_area(rows, areas)
  rows <- without_lone_fleet(rows)
  areas <- c(NA_character_, if (length(areas) > 1) c(areas, names(about$groups)))
  states <- state_label(run$states$state)
  area_labels <- c("All areas", area_label(areas[-1]))
  view <- html_view(chosen_words("state", "State of nature", states),
                    chosen_words("area", "Area", area_labels))
  each_view <- function(make, class = NULL) {
    views <- key_grid(list(area = seq_along(areas), state = seq_along(run$models)))
    unname(Map(function(state, area) {
      htmltools::tags$div(class = class, !!!shown_for(state = state, area = area),
                          make(state, areas[area]))
    }, views$state, views$area))
  }
  list(
    title = if (length(about$policies) > 1) "Comparison of harvest policies" else
      "Projection under a harvest policy",
    lead = run_lead(rows, about, run$policies),
    controls = list(choice_control("state", "State of nature", states),
                    choice_control("area", "Area", area_labels),
                    policy_control("Policies", about$policies)),
    sections = list(
      "In brief" = list(view, each_view(function(state, area) {
        html_list(policy_sentences(rows[rows$state == state, ], area, about),
                  policy_text(length(about$policies)))
      }), capped_caution(run), model_cautions(run$models)),
      "Performance" = list(view, run_tables(rows, about, areas), html_download(
        labelled_scores(scores), "performance.csv", "Download every measure and its standard error"
      )),
      "Who gets what" = allocation_section(rows, about, areas, states),
      "Through time" = time_section(run, about, thresholds, areas, view, each_view),
      "Trade-offs" = tradeoff_section(rows, about, view, each_view),
      "Assumptions" = run_assumptions(run, about)
    ),
    record = c(Seed = format(run$seed, scientific = FALSE),
               Replicates = format_number(run$nsim, 10),
               "Years projected" = paste(range(run$years), collapse = " to "),
               "Simulated by" = paste("halibut", run$package_version))
  )
}

# The main measures, and the others folded away. An area's view keeps the state of the whole stock.
run_tables <- function(rows, about, areas) {
  catches <- rows[rows$measure == "catch", ]
  is_fished <- vctrs::vec_in(rows[c("area", "fleet")], catches[which(catches$value > 0), c("area", "fleet")])
  rows <- rows[is_fished | is.na(rows$fleet) | is.na(rows$area) | !is.na(rows$value) & rows$value > 0, ]
  lines <- table_lines(rows)
  cells <- format_lines(score_matrix(rows, lines, about$policies, "value"), is_share(lines$measure))
  titles <- measure_titles(lines, about)
  whole <- is.na(lines$area) & !lines$measure %in% lines$measure[!is.na(lines$area)]
  shown <- vapply(seq_len(nrow(lines)), function(line) {
    own <- match(lines$area[line], areas)
    views <- if (whole[line]) seq_along(areas) else union(if (length(areas) <= 1 + few_areas) 1, own)
    shown_text(state = lines$state[line], area = views)
  }, "")
  main <- is_main_score(lines, "report")
  table <- function(chosen) {
    html_table("Measure", about$policies, titles[chosen], cells[chosen, , drop = FALSE],
               shown[chosen], policy_text(length(about$policies)))
  }
  list(table(main),
       html_note(paste0(describe_coverage(about), "."),
                 if (any(cells[main, ] == missing_label)) "n/a: the policy has no such value."),
       htmltools::tags$details(htmltools::tags$summary("More measures, and each fleet"),
                               table(!main)))
}

# With many areas the view of all has only their totals, and this sets the areas side by side.
allocation_section <- function(rows, about, areas, states) {
  if (length(areas) <= 1 + few_areas) return(NULL)
  is_sector <- rows$measure == "catch" & !rows$fleet %in% c(NA, about$roles$psc)
  rows <- rows[!is.na(rows$area) & (is_sector | rows$measure %in% c("tcey", "psc_use")), ]
  lines <- vctrs::vec_unique(rows[which(rows$value > 0), measure_keys])
  lines <- lines[order(match(lines$measure, c("tcey", "catch", "psc_use")), in_order(lines$fleet),
                       match(lines$area, areas)), ]
  if (nrow(lines) == 0) return(NULL)
  headings <- measure_titles(replace(lines, "area", NA_character_), about)
  list(html_view(chosen_words("state", "State of nature", states)),
       lapply(seq_len(max(rows$state)), function(state) {
         cells <- score_matrix(rows[rows$state == state, ], lines, about$policies, "value")
         htmltools::tags$div(!!!shown_for(state = state), html_table(
           "Area", about$policies, area_label(lines$area), format_lines(cells, logical(nrow(lines))),
           columns = policy_text(length(about$policies)), headings = headings
         ))
       }),
       html_note(paste0(describe_coverage(about), "."), sprintf(
         "%s is the sum of %s.", area_label(names(about$groups)),
         vapply(about$groups, function(areas) join_words(area_label(areas, FALSE)), "")
       )))
}

labelled_scores <- function(scores) {
  rows <- tibble::as_tibble(scores)
  unit <- ifelse(is_share(rows$measure), "share, from 0 to 1",
                 measure_units(rows$measure, attr(scores, "about"), "%s"))
  tibble::add_column(rows, label = measure_titles(rows, NULL), unit, .before = "value")
}

capped_caution <- function(run) {
  capped <- capped_years(run)
  if (is.null(capped)) return(NULL)
  worst <- capped[which.max(capped$years), ]
  htmltools::tags$p(class = "caution", htmltools::HTML(paste0(
    "In some years a fleet could not take its full limit or rate, under ",
    join_words(html_name(unique(capped$policy))), ". That happened most often for ",
    escape_html(place_label(worst$area, worst$fleet, start = FALSE)), " under ",
    html_name(worst$policy),
    if (!is.null(worst[["state"]])) paste0(" (", escape_html(state_label(worst$state)), ")"),
    ": in ", format_percent(worst$years / run$nsim / length(run$years)),
    " of years. The results count what was caught."
  )))
}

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

catch_words <- c(catch = "total catch", directed_catch = "directed catch")

risk_measure <- function(rows) utils::head(grep("^below_[0-9]", rows$measure, value = TRUE), 1)

threshold_words <- function(measure) paste0(sub("^below_", "", measure), "%")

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
