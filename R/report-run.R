# The report of a run. A view is one state of nature and one area, where NA stands for all.

run_report <- function(run, years = NULL, baseline = NULL, directed = NULL, psc = NULL, ...,
                       thresholds = NULL) {
  check_dots_empty(...)
  run <- check_run(run, "x")
  scores <- do.call(performance, c(list(quote(run), years, baseline, directed, psc),
                                   if (!is.null(thresholds)) list(thresholds = thresholds)))
  about <- attr(scores, "about")
  rows <- tibble::as_tibble(scores)
  rows$state <- match(rows[["state"]] %||% 1, run$states$state %||% 1)
  areas <- unique(unlist(lapply(run$results, `[[`, "areas")))
  if (length(areas) == 1) rows <- without_lone_area(rows, areas)
  rows <- without_lone_fleet(rows)
  areas <- c(NA_character_, if (length(areas) > 1) areas)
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
      }), capped_caution(run), stand_in_caution(run$models)),
      "Performance" = list(view, run_tables(rows, about, areas), html_download(
        labelled_scores(scores), "performance.csv", "Download every measure and its standard error"
      )),
      "Through time" = time_section(run, about, areas, view, each_view),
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
  lines <- table_lines(rows)
  cells <- format_lines(score_matrix(rows, lines, about$policies, "value"), is_share(lines$measure))
  titles <- measure_titles(lines, about)
  whole <- is.na(lines$area) & !lines$measure %in% lines$measure[!is.na(lines$area)]
  shown <- vapply(seq_len(nrow(lines)), function(line) {
    views <- if (whole[line]) seq_along(areas) else union(1, which(areas == lines$area[line]))
    shown_text(state = lines$state[line], area = views)
  }, "")
  main <- is_main_score(lines) & is.na(lines$fleet) |
    lines$measure %in% c(main_catch(rows), "psc_use") & is.na(lines$area) & is.na(lines$fleet) |
    lines$measure == "spawning_biomass" & length(areas) > 1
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
