# The report of a charter projection. Its controls call a subarea an "area", and an option a
# "policy".

#' @export
report_of.halibut_projection <- function(x, allocation_lb = NULL, # nolint: object_name_linter.
                                         count_releases = FALSE, ...) {
  check_dots_empty(...)
  rows <- charter_rows(x, allocation_lb, check_flag(count_releases))
  totals <- rows[rows$area == 1, ]
  subareas <- c("All subareas", unique(as.character(x[["subarea"]])))
  drawn <- attr(x, "draws")
  quantity <- if (count_releases) "Yield and release mortality" else "Yield"
  groups <- if (!is.null(allocation_lb)) {
    c("All", "Those that fit the allocation", "The least restrictive that fit")
  }
  rows$shown <- vapply(seq_len(nrow(rows)), function(row) {
    total <- rows$position[row]
    among <- if (!is.null(groups)) which(c(TRUE, totals$fits[total], totals$best[total]))
    shown_text(area = rows$area[row], policy = total, options = among)
  }, "")
  layout <- c("area", "position", "shown", "lower", "upper")
  view <- html_view(chosen_words("area", "Subarea", subareas),
                    chosen_words("options", "Options", groups))
  list(
    title = "Projected charter yield", lead = charter_lead(totals, allocation_lb, quantity),
    controls = list(choice_control("area", "Subarea", subareas),
                    choice_control("options", "Options", groups),
                    if (nrow(totals) <= 12) policy_control("Options to compare", totals$option)),
    sections = list(
      "In brief" = charter_brief(totals, attr(x, "notes"), quantity),
      "Every option" = list(view, charter_options(rows, drawn$level),
                            if (any(totals[["best"]])) {
                              html_note("Bold on blue: the least restrictive options that fit.")
                            },
                            html_download(rows[setdiff(names(rows), layout)], "charter.csv",
                                          "Download the numbers")),
      "Trade-offs" = list(view, charter_charts(rows, allocation_lb, quantity, drawn$level)),
      "Assumptions" = charter_assumptions(x, count_releases)
    ),
    record = c(Seed = if (is.null(rows[["yield_lower_lb"]])) "None, since nothing is random" else
                 format(drawn[["seed"]] %||% "Not kept with this projection", scientific = FALSE),
               "Bootstrap draws" = if (!is.null(drawn)) format_number(nrow(drawn$yield), 10))
  )
}

# A row for each option in all subareas together (`area` 1), and then in each subarea.
charter_rows <- function(projection, allocation_lb, count_releases) {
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
  if (!is.null(allocation_lb)) {
    totals <- against_allocation(totals, allocation_lb, count_releases, needs_risk = FALSE)
    totals$fits <- totals$best <- totals$margin_lb >= 0
    totals$best[totals$fits] <- is_least_restrictive(totals[totals$fits, ])
  }
  totals <- vctrs::new_data_frame(as.list(totals)[names(totals)])
  totals[c("counted_lb", "area", "position")] <- list(counted, 1, seq_along(counted))
  rows <- vctrs::vec_rbind(totals, if (!is.null(parts)) as.data.frame(parts))
  # The interval is that of yield alone.
  rows$lower <- (if (!count_releases) rows[["yield_lower_lb"]]) %||% NA_real_
  rows$upper <- (if (!count_releases) rows[["yield_upper_lb"]]) %||% NA_real_
  rows
}

whole_number <- function(values) format_decimals(values, 0)

charter_lead <- function(totals, allocation_lb, quantity) {
  fitting <- sum(totals[["fits"]])
  c(sprintf("This report projects the charter fishery's next season under %s.",
            count_words(nrow(totals), "option")),
    sprintf("The projected %s is %s net lb%s.", tolower(quantity),
            range_words(totals$counted_lb, whole_number),
            if (nrow(totals) > 1) ", depending on the option" else ""),
    if (!is.null(allocation_lb)) {
      sprintf("%s the allocation of %s lb.", if (fitting == 0) "No option fits" else
        if (fitting == nrow(totals)) "Every option fits" else
          paste("Of these,", count_words(fitting, "fits", "fit")), whole_number(allocation_lb))
    },
    if (fitting > 0 && !is.null(totals[["risk"]])) {
      sprintf("For an option that fits, the chance of exceeding the allocation is %s.",
              range_words(totals$risk[totals$fits], function(risk) format_percent(risk, 0)))
    })
}

charter_brief <- function(totals, notes, quantity) {
  best <- which(totals[["best"]] %in% TRUE)
  chosen <- if (length(best) > 0) utils::head(best[order(totals$margin_lb[best])], 12) else
    unique(c(which.max(totals$counted_lb), which.min(totals$counted_lb)))
  rows <- totals[chosen, ]
  sentences <- paste0(
    html_name(rows$option), ": anglers keep ", whole_number(rows$harvest), " fish",
    ifelse(is.na(rows$mean_weight_lb), "",
           paste0(" that average ", format_decimals(rows$mean_weight_lb, 1), " lb")),
    ". The ", tolower(quantity), " is ", whole_number(rows$counted_lb), " lb",
    if (!is.null(rows[["margin_lb"]])) {
      paste0(", which is ", whole_number(abs(rows$margin_lb)), " lb ",
             ifelse(rows$fits, "under", "over"), " the allocation")
    }, ".",
    if (!is.null(rows[["risk"]])) {
      paste0(" The chance of exceeding it is ", escape_html(format_percent(rows$risk, 0)), ".")
    }
  )
  heading <- if (length(best) > 0) {
    paste0("These are the least restrictive options that fit",
           if (length(best) > 12) sprintf(" (the closest 12 of %d)", length(best)), ":")
  } else if (length(chosen) > 1) {
    "These options give the most and the least:"
  }
  notes <- sprintf("%s: %s.", names(notes), gsub("`recent`", "scaling to a recent season", notes))
  list(if (!is.null(heading)) htmltools::tags$p(heading), html_list(sentences),
       lapply(gsub("`", "", notes), htmltools::tags$p, class = "caution"))
}

charter_options <- function(rows, level) {
  cells <- list("Yield (lb)" = whole_number(rows$yield_lb))
  if (!is.null(rows[["yield_lower_lb"]])) {
    cells[[paste0(if (!is.null(level)) paste0(100 * level, "% "), "interval (lb)")]] <-
      ifelse(is.na(rows$yield_lower_lb), missing_label,
             paste(whole_number(rows$yield_lower_lb), "to", whole_number(rows$yield_upper_lb)))
  }
  cells <- c(cells, list(
    "Fish kept" = whole_number(rows$harvest),
    "Mean weight (lb)" = format_decimals(rows$mean_weight_lb, 2),
    "Fish released" = whole_number(rows$released),
    "Release mortality (lb)" = whole_number(rows$release_mortality_lb)
  ))
  if (!is.null(rows[["fits"]])) {
    cells[["Against the allocation (lb)"]] <- ifelse(
      is.na(rows$fits), missing_label,
      paste(whole_number(abs(rows$margin_lb)), ifelse(rows$fits, "under", "over"))
    )
  }
  if (!is.null(rows[["risk"]])) cells[["Chance of exceeding it"]] <- format_percent(rows$risk, 0)
  html_table("Option", names(cells), rows$option, do.call(cbind, cells), rows$shown,
             marked = outer((rows[["best"]] %||% logical(nrow(rows))) %in% TRUE,
                            startsWith(names(cells), "Against"), `&`))
}

charter_charts <- function(rows, allocation_lb, quantity, level) {
  charts <- lapply(unname(split(rows, rows$area)), function(rows) {
    allocation <- if (rows$area[1] == 1) allocation_lb
    thousands <- function(pounds) number_axis(pounds / 1000)
    title <- paste(quantity, "(thousand net lb)")
    yield <- chart_axis(c(rows$counted_lb, rows$lower, rows$upper, allocation), title, thousands)
    mark <- function(x, y) {
      svg_symbol(x, y, 1 + (rows[["fits"]] %||% TRUE) %in% FALSE,
                 paste0(rows$option, ": ", whole_number(rows$counted_lb), " lb"))
    }
    # A few options are named on the axis. Many make a cloud.
    names <- shorten_label(rows$option, 28)
    htmltools::tags$div(
      class = "charts", !!!shown_for(area = rows$area[1]),
      if (nrow(rows) <= 30) {
        svg_chart(paste(quantity, "of each option"), yield, chart_rows(names), function(at) {
          y <- at$y(seq_len(nrow(rows)))
          c(svg_group(rows$shown,
                      svg_segment(at$x(rows$lower), y, at$x(rows$upper), y, "stroke=\"#444\""),
                      mark(at$x(rows$counted_lb), y)),
            if (!is.null(allocation)) svg_upright(at, allocation, "Allocation"))
        }, height = max(140, 50 + 18 * nrow(rows)))
      },
      if (nrow(rows) > 30 || any(rows$released > 0, na.rm = TRUE)) {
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
    html_keys(c("Fits the allocation", "Exceeds the allocation"), "", lines = FALSE)
  }, charts, html_note(
    "Each symbol is an option. The axis of yield need not start at zero.",
    if (!is.null(level) && !all(is.na(rows$lower)) && max(rows$position) <= 30) {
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

charter_assumptions <- function(projection, count_releases) {
  drawn <- attr(projection, "draws")
  html_list(escape_html(c(
    "The methods are those of Meyer (2012). Weights are net lb, headed and gutted.",
    paste("Size limits change only the mean weight of the fish kept, and other measures only their",
          "number. No measure changes the demand for charter trips."),
    paste("Next season's fish have the sizes of those that were sampled, unless the projection was",
          "scaled to a recent season."),
    paste("The fish released are those that a size limit forces anglers to put back. Fish released",
          "by choice are not counted."),
    if (!is.null(drawn)) {
      sprintf("Of the fish released, %s die.", percent_axis(drawn$release_mortality))
    },
    if (any(grepl("U[0-9.]+O[0-9]", projection$option))) {
      paste("An option such as U45O68 is a reverse slot: anglers may keep fish under 45 inches or",
            "over 68 inches.")
    },
    sprintf("Release mortality %s counted with the yield.", if (count_releases) "is" else "is not"),
    if (is.null(projection[["yield_lower_lb"]])) {
      "The projection has no bootstrap, so the report gives no intervals or chances."
    } else {
      paste("Intervals and chances allow for sampling and forecast error, and not for these",
            "assumptions being wrong.")
    }
  )))
}
