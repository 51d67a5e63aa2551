# The tables in the report of a run. `rows` and `about` are from R/show-report-run.R.

# The main measures with their spread and their differences, and the others folded away.
run_tables <- function(rows, about) {
  if (!is_rebuilding(rows, about)) rows <- rows[!grepl("rebuil[dt]_", rows$measure), ]
  is_main <- is_in_main_table(rows, about)
  main <- report_lines_of(rows[is_main, ], about)
  more <- report_lines_of(rows[!is_main, ], about)
  list(
    main$table(main$text("value"), notes = spread_cells(main)),
    html_note(paste0(describe_coverage(about), "."),
              if (about$nsim > 1) "The range under a mean holds 90% of the futures' own means.",
              if (anyNA(main$values("value"))) paste("n/a: the", about$words$option,
                                                     "has no such value.")),
    if (length(about$policies) > 1) {
      difference_table(report_lines_of(rows[is_main & rows$measure != "yield_gain", ], about),
                       about)
    },
    htmltools::tags$details(htmltools::tags$summary("More measures, and each fleet"),
                            more$table(more$text("value")))
  )
}

# The stock is given against the one unfished level that leads.
is_in_main_table <- function(rows, about) {
  of_status <- grepl("relative_biomass$|(?<!spr_)below_[0-9]|rebuil[dt]_", rows$measure,
                     perl = TRUE)
  leading <- c(about$status,
               paste0(unfished_prefix(about), "below_", threshold_percent(about$thresholds)),
               vapply(c("ever_below", "rebuilt", "years_to_rebuild"), related_measure, "",
                      about = about))
  line <- vctrs::vec_group_id(rows[measure_keys])
  is_cost <- rows$measure == "effort_forgone" & line %in% line[which(rows$value >= 0.001)]
  is_limit <- rows$measure %in% c("tcey", "tcey_variation", "catch_limit")
  ifelse(of_status, rows$measure %in% leading, is_main_score(rows, "report") | is_cost | is_limit)
}

# The lines of a table of `rows`, and functions that give one column of the scores as a matrix of
# `values` or as `text`, and the `table` of any cells. Each line is shown in its own area's view.
# The view of all has every line, unless there are many areas. An area's view keeps the whole
# stock's.
report_lines_of <- function(rows, about) {
  is_many <- length(about$areas) > 1 + few_areas
  rows$view <- match(rows$area, about$areas)
  is_cost <- rows$measure == "effort_forgone" & !rows$area %in% names(about$groups)
  if (is_many && any(is_cost)) {
    rows <- vctrs::vec_rbind(rows, replace(with_pools_joined(rows[is_cost, ]), "view", 1L))
  }
  lines <- vctrs::vec_unique(rows[c("state", measure_keys, "view")])
  lines <- lines[measure_order(lines), ]
  views <- if (is_many) as.character(lines$view) else
    ifelse(lines$view == 1, "1", paste(1, lines$view))
  is_whole <- !lines$measure %in% lines$measure[!is.na(lines$area)]
  views[is_whole] <- paste(seq_along(about$areas), collapse = " ")
  shown <- sprintf(" data-state=\"%d\" data-area=\"%s\"%s", lines$state, views,
                   ifelse(lines$state == 1 & grepl("^1( |$)", views), "", " hidden=\"\""))
  titles <- measure_titles(lines, about)
  values <- function(column) score_matrix(rows, lines, about$policies, column)
  list(lines = lines, values = values,
       text = function(column) format_lines(values(column), is_share(lines$measure)),
       table = function(cells, corner = "Measure", chosen = TRUE, ...) {
         html_table(corner, about$policies[chosen], titles, cells, shown,
                    policy_text(length(about$policies))[chosen], ...)
       })
}

# "21.0 to 38.5". A chance is 0 or 1 in each future, so it has no range.
spread_cells <- function(main) {
  measures <- main$lines$measure
  ends <- lapply(c("q05", "q95"), function(column) {
    format_lines(main$values(column), is_share(measures), like = main$values("value"))
  })
  has_range <- ends[[1]] != ends[[2]] & !is.na(main$values("q05")) &
    !grepl("ever_below|rebuilt", measures)
  ifelse(has_range, paste(ends[[1]], "to", ends[[2]]), "")
}

difference_table <- function(main, about) {
  others <- about$policies != about$baseline
  values <- main$values("value")
  line <- c(row(values)[, others])
  cells <- data.frame(main$lines[line, c("measure", "fleet")], lapply(
    rlang::set_names(c("value", "difference", "difference_se")),
    function(column) c(main$values(column)[, others])
  ))
  shares <- is_share(cells$measure)
  verdicts <- verdict(cells)
  sized <- function(sizes) {
    unlist(Map(function(size, line, is_share) format_difference(size, values[line, ], is_share),
               sizes, line, shares))
  }
  sizes <- sized(abs(cells$difference))
  errors <- sized(error_bar(cells$difference_se))
  is_seen <- !startsWith(sizes, "under")
  text <- paste0(ifelse(is_seen, ifelse(cells$difference > 0, "+", "-"), ""), sizes,
                 ifelse(shares, " points", ""))
  text <- ifelse(is.na(verdicts), missing_label, ifelse(verdicts == "same", "same", text))
  has_error <- is_seen & grepl("^[0-9]", errors) & !is.na(cells$difference_se)
  errors <- trimws(paste(ifelse(verdicts %in% "unclear", "not clear", ""),
                         ifelse(has_error, paste0("\u00b1", errors), "")))
  advantage <- advantage_over_baseline(cells, about$roles$psc) * (is_clear(cells) & is_seen)
  list(htmltools::tags$h3(paste("Differences from", about$baseline)),
       main$table(text, "Difference in", others, notes = errors,
                  shades = shade(plot_colours[ifelse(advantage > 0, "sky", "orange")],
                                 (advantage != 0) * (0.2 + pmin(abs(advantage), 25) / 50))),
       html_note("Under each difference are two of its standard errors, which measure simulation",
                 "noise. Blue is better than the baseline and orange is worse, the more so the",
                 "deeper it is. A cell is white if its difference is tiny or not clear, or if no",
                 "side is plainly better."))
}

# With many areas the view of all has only their totals, and this sets the areas side by side.
allocation_section <- function(rows, about) {
  if (length(about$areas) <= 1 + few_areas) return(NULL)
  is_sector <- rows$measure == "catch" & !rows$fleet %in% c(NA, about$roles$psc)
  rows <- rows[!is.na(rows$area) & (is_sector | rows$measure %in% c("tcey", "psc_use")), ]
  lines <- vctrs::vec_unique(rows[which(rows$value > 0), measure_keys])
  lines <- lines[order(match(lines$measure, c("tcey", "catch", "psc_use")), in_order(lines$fleet),
                       match(lines$area, about$areas)), ]
  if (nrow(lines) == 0) return(NULL)
  headings <- measure_titles(replace(lines, "area", NA_character_), about)
  list(html_view(chosen_words("state", about$words$condition_title, about$conditions)),
       lapply(seq_along(about$conditions), function(state) {
         cells <- score_matrix(rows[rows$state == state, ], lines, about$policies, "value")
         htmltools::tags$div(!!!shown_for(state = state), html_table(
           "Area", about$policies, area_label(lines$area),
           format_lines(cells, logical(nrow(lines))),
           columns = policy_text(length(about$policies)), headings = headings
         ))
       }),
       html_note(paste0(describe_coverage(about), "."), sprintf(
         "%s is the sum of %s.", capitalise(area_label(names(about$groups))),
         vapply(about$groups, function(areas) join_words(area_label(areas, FALSE)), "")
       )))
}
