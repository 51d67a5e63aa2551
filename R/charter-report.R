# The report of a charter projection. Its controls call a subarea an "area", and an option a
# "policy".

#' @export
report_of.halibut_projection <- function(x, allocation_lb = NULL, # nolint: object_name_linter.
                                         count_releases = NULL, ..., risk = NULL, buffer = 0,
                                         area = NULL, season = NULL) {
  check_dots_empty(...)
  count_releases <- releases_count(x, count_releases)
  rows <- charter_rows(x, allocation_lb, buffer, risk, count_releases)
  totals <- rows[rows$area == 1, ]
  subareas <- c("All subareas", unique(as.character(x[["subarea"]])))
  drawn <- attr(x, "draws")
  # What an option is judged by.
  terms <- list(allocation_lb = allocation_lb, buffer = buffer, risk = risk,
                count_releases = count_releases, quantity = counted_title(count_releases))
  setting <- charter_setting(area, season, attr(x, "basis")$subareas %||% subareas[-1])
  groups <- if (!is.null(allocation_lb)) {
    c("All", "Those that fit the allocation", "The least restrictive that fit")
  }
  rows$shown <- vapply(seq_len(nrow(rows)), function(row) {
    total <- rows$position[row]
    among <- if (!is.null(groups)) which(c(TRUE, totals$fits[total], totals$best[total]))
    shown_text(area = rows$area[row], policy = total, options = among)
  }, "")
  layout <- c("area", "position", "shown", "lower", "upper", "verdict")
  view <- html_view(chosen_words("area", "Subarea", subareas),
                    chosen_words("options", "Options", groups))
  list(
    title = setting$title, lead = charter_lead(totals, terms, setting$fishery),
    style = "charter.css", subjects = unique(as.character(totals$option)),
    controls = list(choice_control("area", "Subarea", subareas),
                    choice_control("options", "Options", groups),
                    if (nrow(totals) <= 12) policy_control("Options to compare", totals$option)),
    sections = list(
      "In brief" = charter_brief(totals, terms, attr(x, "notes")),
      "The grid of options" = charter_grids(totals, terms),
      "Trade-offs" = list(view, charter_charts(rows, allocation_lb, terms$quantity, drawn$level)),
      "Assumptions" = charter_assumptions(x, count_releases),
      "Every option" = list(view, charter_options(rows, terms, drawn$level),
                            if (any(totals[["best"]])) {
                              html_note("Bold on blue: the least restrictive options that fit.")
                            },
                            html_download(rows[setdiff(names(rows), layout)], "charter.csv",
                                          "Download the numbers"))
    ),
    record = c(Seed = if (is.null(rows[["yield_lower_lb"]])) "None, since nothing is random" else
                 format(drawn[["seed"]] %||% "Not kept with this projection", scientific = FALSE),
               "Bootstrap draws" = if (!is.null(drawn)) format_number(nrow(drawn$yield), 10))
  )
}

# A row for each option in all subareas together (`area` 1), and then in each subarea.
charter_rows <- function(projection, allocation_lb, buffer, risk, count_releases) {
  amounts <- c("harvest", "yield_lb", "released", "release_mortality_lb")
  rows <- check_table(projection, c("option", "mean_weight_lb", amounts), name = "x")
  totals <- projection
  parts <- NULL
  if ("subarea" %in% names(rows)) {
    keys <- intersect(c("option", option_columns(rows), "measure"), names(rows))
    check_unique(rows, c(keys, "subarea"), "x")
    parts <- rows
    parts$position <- as.vector(vctrs::vec_group_id(rows[keys]))
    if (length(unique(tabulate(parts$position))) > 1) {
      abort("{.arg x} lacks some subareas of some options, so their totals cannot be compared.")
    }
    parts$area <- 1 + match(rows$subarea, unique(rows$subarea))
    parts$counted_lb <- rows$yield_lb + if (count_releases) rows$release_mortality_lb else 0
    totals <- rows[!duplicated(parts$position), c(keys, intersect("closed_share", names(rows)))]
    totals[amounts] <- rowsum(as.data.frame(rows[amounts]), parts$position)
    totals$mean_weight_lb <- nan_as_na(totals$yield_lb / totals$harvest)
    attr(totals, "notes") <- attr(projection, "notes")
  }
  counted <- check_projection(totals, count_releases, "x")
  totals <- judge_options(totals, allocation_lb, buffer, risk, count_releases)
  if (!is.null(allocation_lb)) {
    totals$fits <- totals$verdict %in% c("best", "fits")
    totals$best <- totals$verdict == "best"
  }
  totals <- vctrs::new_data_frame(as.list(totals)[names(totals)])
  totals[c("counted_lb", "area", "position")] <- list(counted, 1, seq_along(counted))
  rows <- vctrs::vec_rbind(totals, if (!is.null(parts)) as.data.frame(parts))
  # The interval is that of yield alone.
  rows$lower <- (if (!count_releases) rows[["yield_lower_lb"]]) %||% NA_real_
  rows$upper <- (if (!count_releases) rows[["yield_upper_lb"]]) %||% NA_real_
  rows
}

charter_brief <- function(totals, terms, notes) {
  best <- which(totals[["best"]] %in% TRUE)
  chosen <- if (length(best) > 0) utils::head(best[order(totals$margin_lb[best])], 12) else
    unique(c(which.max(totals$counted_lb), which.min(totals$counted_lb)))
  heading <- if (length(best) > 0) {
    paste0("These options fit, and no looser one among those tried does",
           if (length(best) > 12) sprintf(" (the closest 12 of %d)", length(best)), ":")
  } else if (length(chosen) > 1) {
    "These options give the most and the least:"
  }
  cells <- option_cells(totals[chosen, ], terms)
  cells <- cells[setdiff(names(cells), c("Fits", if (terms$count_releases) "Yield (lb)"))]
  list(if (!is.null(heading)) htmltools::tags$p(heading),
       html_table("Option", names(cells), totals$option[chosen], do.call(cbind, cells)),
       lapply(charter_cautions(totals, terms, notes), htmltools::tags$p, class = "caution"))
}

# The columns of a table of options. Those that decide come first, so that a phone shows them.
option_cells <- function(rows, terms) {
  cells <- stats::setNames(list(whole_number(rows$counted_lb)), paste(terms$quantity, "(lb)"))
  if (!is.null(terms$allocation_lb)) {
    unless_subarea <- function(text) replace(text, is.na(rows$verdict), missing_label)
    cells[["Against the allocation (lb)"]] <- unless_subarea(
      paste(whole_number(abs(rows$margin_lb)), ifelse(rows$margin_lb >= 0, "under", "over"))
    )
    if (!is.null(rows[["risk"]])) {
      cells[["Chance of exceeding it"]] <- overage_risk_text(rows$risk, terms$risk)
    }
    cells$Fits <- unless_subarea(ifelse(rows$fits, "Yes", "No"))
  }
  cells[["Yield (lb)"]] <- whole_number(rows$yield_lb)
  c(cells, list("Release mortality (lb)" = whole_number(rows$release_mortality_lb),
                "Fish kept" = whole_number(rows$harvest),
                "Mean weight (lb)" = format_decimals(rows$mean_weight_lb, 1),
                "Fish released" = whole_number(rows$released)))
}

charter_options <- function(rows, terms, level) {
  cells <- option_cells(rows, terms)
  if (!is.null(rows[["yield_lower_lb"]])) {
    title <- paste0("Yield's ", if (!is.null(level)) paste0(100 * level, "% "), "interval (lb)")
    interval <- paste0(whole_number(rows$yield_lower_lb), "\u00a0to ",
                       whole_number(rows$yield_upper_lb))
    cells[[title]] <- replace(interval, is.na(rows$yield_lower_lb), missing_label)
  }
  html_table("Option", names(cells), rows$option, do.call(cbind, cells), rows$shown,
             marked = outer((rows[["best"]] %||% logical(nrow(rows))) %in% TRUE,
                            startsWith(names(cells), "Against"), `&`))
}

charter_charts <- function(rows, allocation_lb, quantity, level) {
  # A few options are named on the axis, if their names can be told apart. Others make a cloud.
  names <- shorten_label(rows$option[rows$area == 1], 28)
  named <- length(names) <= 30 && !anyDuplicated(names)
  charts <- lapply(unname(split(rows, rows$area)), function(rows) {
    allocation <- if (rows$area[1] == 1) allocation_lb
    thousands <- function(pounds) number_axis(pounds / 1000)
    title <- paste(quantity, "(thousand net lb)")
    yield <- chart_axis(c(rows$counted_lb, rows$lower, rows$upper, allocation), title, thousands)
    mark <- function(x, y) {
      svg_symbol(x, y, 1 + (rows[["fits"]] %||% TRUE) %in% FALSE,
                 paste0(rows$option, ": ", whole_number(rows$counted_lb), " lb"))
    }
    htmltools::tags$div(
      class = "charts", !!!shown_for(area = rows$area[1]),
      if (named) {
        svg_chart(paste(quantity, "of each option"), yield, chart_rows(names), function(at) {
          y <- at$y(rows$position)
          c(svg_group(rows$shown,
                      svg_segment(at$x(rows$lower), y, at$x(rows$upper), y, "stroke=\"#444\""),
                      mark(at$x(rows$counted_lb), y)),
            if (!is.null(allocation)) svg_upright(at, allocation, "Allocation"))
        }, height = max(140, 50 + 18 * nrow(rows)))
      },
      if (!named || any(rows$released > 0, na.rm = TRUE)) {
        column <- if (any(rows$released > 0, na.rm = TRUE)) "released" else "harvest"
        fish <- chart_axis(c(0, rows[[column]]))
        caption <- c(released = "Fish that must be released", harvest = "Fish kept")[[column]]
        svg_chart(caption, yield, fish, function(at) {
          c(svg_group(rows$shown, mark(at$x(rows$counted_lb), at$y(rows[[column]]))),
            if (!is.null(allocation)) svg_upright(at, allocation, "Allocation"))
        })
      }
    )
  })
  list(if (!is.null(allocation_lb)) {
    html_keys(c("Fits", "Does not fit"), "", lines = FALSE)
  }, charts, html_note(
    "Each symbol is an option. The axis of yield need not start at zero.",
    if (!is.null(level) && !all(is.na(rows$lower)) && named) {
      sprintf("Bars are %s%% intervals.", 100 * level)
    }
  ))
}

# Long options differ at both ends, so the middle gives way.
shorten_label <- function(text, width) {
  long <- nchar(text) > width
  replace(text, long, paste0(substr(text[long], 1, width / 2), "\u2026",
                             substring(text[long], nchar(text[long]) - width / 2 + 2)))
}
