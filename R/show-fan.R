# Fan charts of a run.

#' Fan charts of a run
#'
#' Draws the median of each year, with a band that holds 90% of the replicates. Policies are
#' overlaid, each with its own colour and dashes, and only the first has its band filled. A second
#' has thin lines for the edges of its band. With three or more, bars beside the last year give each
#' policy's range then. A policy that has a panel to itself also gets a darker band that holds 50%,
#' and a few single replicates, since no real future is as smooth as the median.
#'
#' Policies meet the same random futures, so they can differ surely even where their bands overlap.
#' `difference = TRUE` shows that: it draws each replicate's value less its value under `baseline`.
#' The line is then the `mean`, since a difference that is 0 in most replicates can be large in a
#' few.
#'
#' A model's past, from [replay()], is drawn in dark grey before the projection. Labelled lines mark
#' the run's `thresholds`. Where the members of an ensemble differ in their unfished level, the
#' lines on spawning biomass use the median.
#'
#' @param object A run from [simulate()][simulate.halibut_model] that kept its series.
#' @param show What to draw, one row of panels each: any of `"spawning_biomass"`,
#'   `"relative_biomass"`, `"dynamic_relative_biomass"`, `"biomass"`, `"recruits"`, `"tcey"`,
#'   `"catch"`, `"directed_catch"`, `"psc_limit"` and `"psc_use"`. The default is spawning biomass,
#'   with directed catch and bycatch if the model has bycatch (PSC) fleets and total catch if not.
#'   Spawning biomass is then relative to the dynamic unfished level if any policy's rule uses that.
#' @param area The name of an area or of one of `groups`, or several, which then have a panel each.
#'   The default is each of `groups`, or else the sum of all areas. For several, `show` defaults to
#'   the directed catch.
#' @param policy,state The names of the policies and states of nature to draw. The default is every
#'   policy in the first state, or a lone policy in every state.
#' @param replicates How many single replicates to draw for each policy. The default is 3 where a
#'   policy has a panel to itself, and otherwise none.
#' @inheritParams performance
#' @param overlay Whether the policies share their panels. With `FALSE` each has its own column.
#' @param from The first year to draw. The default is the start of the model's past; the run's first
#'   year leaves the past out.
#' @param ... Unused.
#' @param difference Whether to draw paired differences from `baseline`, which is the name of a
#'   policy.
#' @return A ggplot. Its `data` has the quantiles `q05`, `q25`, `median`, `q75` and `q95` of each
#'   `variable` and `year`, and whether the year is in the `past`. With several areas it has `area`.
#' @examples
#' policies <- list(static = policy_iphc(), halved = policy_iphc(psc = psc_static(scale = 0.5)))
#' run <- simulate(iphc_model(), nsim = 50, seed = 1, years = 20, policy = policies)
#' autoplot(run)
#' autoplot(run, c("directed_catch", "psc_use"), area = "bsai", difference = TRUE)
#' @export
autoplot.halibut_run <- function(object, show = NULL, area = NULL, policy = NULL, state = NULL,
                                 replicates = NULL, directed = NULL, psc = NULL, overlay = TRUE,
                                 from = NULL, ..., difference = FALSE, baseline = NULL,
                                 groups = NULL) {
  check_dots_empty(...)
  run <- check_run(object, "object")
  scenarios <- chosen_scenarios(run, policy, state, "object")
  from <- if (is.null(from)) -Inf else check_number(from, max = max(run$years), whole = TRUE)
  baseline <- check_fan_baseline(difference, baseline, run)
  if (!is.null(baseline)) scenarios <- against_baseline(scenarios, baseline, run)
  shared <- check_flag(overlay) && length(unique(scenarios$policy)) > 1
  replicates <- replicates %||% if (shared || !is.null(baseline)) 0 else 3
  replicates <- min(check_count(replicates, "replicates", min = 0), run$nsim)
  first <- run$results[[scenarios$index[1]]]
  groups <- check_groups(groups, run)
  places <- if (!is.null(area %||% groups)) {
    check_choices(as.character(area %||% names(groups)), c(first$areas, names(groups)), "area")
  }
  show <- show %||% default_series(run, fleet_roles(run$policies, first, directed, psc), places)
  titles <- fan_titles(run$models[[1]])
  titles <- titles[check_choices(show, names(titles), "show")]

  pasts <- run_pasts(run, scenarios[from < run$years[1] && is.null(baseline), ])
  data <- vctrs::vec_rbind(!!!lapply(places %||% NA, function(place) {
    vctrs::vec_cbind(area = if (length(places) > 1) place, fan_data(
      run, scenarios, pasts, names(titles), areas_of(place, groups), directed, psc, replicates
    ))
  }))
  data <- data[data$year >= from, ]
  lacking <- setdiff(names(titles), data$variable)
  if (length(lacking) > 0) {
    abort("{.arg show} asks for {.val {lacking}}, which these policies and fleets do not have.")
  }
  data$column <- if (shared) in_order(state_title(data[["state"]] %||% "")) else data$panel
  draw <- if (length(places) > 1) draw_area_fans else draw_series_fans
  draw(data, titles, shared, run) + labs(subtitle = fan_subtitle(baseline, places))
}

fan_subtitle <- function(baseline, places) {
  notes <- c(if (!is.null(baseline)) paste("Difference from", baseline),
             if (length(places) == 1) paste("Area:", area_label(places)),
             if (length(places) > 1) "Each panel has its own scale")
  if (length(notes) > 0) paste(notes, collapse = ". ")
}

# The baseline's name, or NULL for a figure of the values themselves.
check_fan_baseline <- function(difference, baseline, run) {
  if (!check_flag(difference)) {
    if (!is.null(baseline)) abort("{.arg baseline} needs {.code difference = TRUE}.")
    return(NULL)
  }
  names(run$policies)[position_in(baseline %||% names(run$policies)[1], names(run$policies),
                                  "baseline")]
}

against_baseline <- function(scenarios, baseline, run) {
  scenarios <- scenarios[scenarios$policy != baseline, ]
  if (nrow(scenarios) == 0) {
    abort("{.arg difference} needs a policy other than the baseline, {.val {baseline}}.")
  }
  positions <- match(c(baseline, scenarios$policy), names(run$policies))
  scenarios$baseline <- scenarios$index - positions[-1] + positions[1]
  scenarios$panel <- droplevels(scenarios$panel)
  scenarios
}

default_series <- function(run, roles, places) {
  if (length(places) > 1) return("directed_catch")
  is_relative <- is.null(places) && leading_unfished(run) == "dynamic"
  c(if (is_relative) "dynamic_relative_biomass" else "spawning_biomass",
    if (length(roles$psc) > 0) c("directed_catch", "psc_use") else "catch")
}

# A row of panels for each series.
draw_series_fans <- function(data, titles, shared, run) {
  titles[] <- wrap_label(titles, 17)
  data$title <- factor(titles[data$variable], titles)
  has_no_heads <- is.null(run$states) && (shared || length(run$policies) == 1)
  draw_fans(data, shared, names(run$policies), run$thresholds) +
    (if (has_no_heads) theme(strip.text.x = element_blank()))
}

# A panel for each area, with its own scale. With several series or columns, an area has a row.
draw_area_fans <- function(data, titles, shared, run) {
  is_lone <- length(titles) == 1
  data <- data[order(in_order(data$area), match(data$variable, names(titles)), data$column), ]
  has_columns <- nlevels(data$column) > 1
  if (is_lone && has_columns) {
    data$title <- in_order(area_label(data$area))
    return(draw_fans(data, shared, names(run$policies), run$thresholds) + labs(y = titles) +
             theme(strip.text.y.left = element_text(angle = 0)))
  }
  data$title <- in_order(paste0(area_label(data$area),
                                if (!is_lone) paste(":", titles[data$variable]),
                                if (has_columns) paste0("\n", data$column)))
  across <- if (is_lone) min(4, nlevels(data$title)) else length(titles) * nlevels(data$column)
  draw_fans(data, shared, names(run$policies), run$thresholds, across) +
    facet_wrap("title", ncol = across, scales = "free_y") +
    labs(y = if (is_lone) titles)
}

draw_fans <- function(data, shared, policies, thresholds, across = nlevels(data$column)) {
  shown <- intersect(policies, data$policy)
  plotted <- data[!names(data) %in% c("singles", "unfished")]
  # Later policies are dashed and drawn on top, so that each shows where they coincide.
  rows <- plotted
  rows$median <- rows[["mean"]] %||% rows$median
  rows$policy <- factor(rows$policy, shown)
  future <- rows[!rows$past, ]
  past <- rows[rows$past, ]
  past <- past[!duplicated(past[c("column", "title", "year")]), ]
  # Each policy's line sets out from the end of the past.
  joined <- rows[rows$year >= max(past$year, -Inf), ]
  trace <- if (length(unique(joined$year)) > 1) {
    geom_line(aes(y = .data$median, colour = .data$policy, linetype = .data$policy), joined,
              linewidth = 0.8)
  } else {
    geom_point(aes(y = .data$median, colour = .data$policy), joined)
  }
  has_bars <- shared && length(shown) > 2
  ggplot(plotted, aes(.data$year)) +
    band_layers(future, shared, diff(range(rows$year))) +
    (if (!is.null(data[["mean"]])) geom_hline(yintercept = 0, colour = "grey25", linewidth = 0.3)) +
    reference_lines(unfished_lines(data, thresholds)) +
    single_replicates(data[!data$past, ], shared) +
    past_layers(past) +
    trace +
    facet_grid(title ~ column, scales = "free_y", switch = "y") +
    expand_limits(y = 0) +
    scale_x_continuous(expand = expansion(c(0, 0.015 * has_bars)), breaks = year_breaks(across)) +
    scale_y_continuous(labels = fan_axis(data)) +
    labs(x = "Year", y = NULL, caption = fan_caption(data, shared, shown)) +
    plot_theme() +
    group_scales(policies, shown, guide = if (shared) "legend" else "none") +
    theme(strip.placement = "outside", strip.background.y = element_blank(),
          panel.spacing.x = unit(1.2, "lines"), plot.margin = margin(6, 14, 6, 6))
}

# Two filled bands would blend into a third colour, so of several policies only the first has one.
band_layers <- function(future, shared, span) {
  band <- function(rows, lower, upper, alpha) {
    geom_ribbon(aes(ymin = .data[[lower]], ymax = .data[[upper]], fill = .data$policy), rows,
                show.legend = FALSE, alpha = alpha)
  }
  if (!shared) return(list(band(future, "q05", "q95", 0.18), band(future, "q25", "q75", 0.3)))
  is_first <- as.integer(future$policy) == 1
  list(band(future[is_first, ], "q05", "q95", 0.13),
       if (nlevels(future$policy) > 2) last_ranges(future, span) else
         band_edges(future[!is_first, ]))
}

fan_caption <- function(data, shared, shown) {
  bands <- if (!shared) {
    "50% and 90% of replicates."
  } else if (length(shown) == 2) {
    paste0("90% of replicates (between thin lines for ", shown[2], ").")
  } else {
    paste0("90% of replicates for ", shown[1], ".\nBars: 90% of replicates in the last year.")
  }
  paste0(if (is.null(data[["mean"]])) "Median" else "Mean", ", with ", bands,
         if (ncol(data$singles) > 0) " Thin lines: single replicates.",
         if (any(data$past)) " Dark grey: the model's past.")
}

# The panels share one scale, so they can be in percent only if all are shares.
fan_axis <- function(data) if (all(is_share(unique(data$variable)))) percent_axis else number_axis

band_edges <- function(future) {
  if (length(unique(future$year)) < 2) return(NULL)
  lapply(c("q05", "q95"), function(edge) {
    geom_line(aes(y = .data[[edge]], colour = .data$policy, linetype = .data$policy), future,
              linewidth = 0.25, show.legend = FALSE)
  })
}

# Side by side, after the last of a `span` of years.
last_ranges <- function(future, span) {
  last <- future[future$year == max(future$year), ]
  last$year <- last$year + as.integer(last$policy) * 0.015 * max(span, 1)
  geom_linerange(aes(ymin = .data$q05, ymax = .data$q95, colour = .data$policy), last,
                 linewidth = 0.9, show.legend = FALSE)
}

unfished_lines <- function(data, thresholds) {
  data <- data[!is.na(data$unfished), ]
  panels <- vctrs::vec_split(data, data[c("column", "title")])$val
  vctrs::vec_rbind(!!!lapply(panels, function(rows) {
    marks <- threshold_marks(thresholds, startsWith(rows$variable[1], "dynamic"), rows$year,
                             rows$median / rows$unfished)
    data.frame(rows[1, c("column", "title")], marks[c("label", "at_end")], before = marks$below,
               at = marks$at * rows$unfished[1])
  }))
}

# They are thin and faint, so as to leave the bands in view.
single_replicates <- function(data, shared) {
  count <- ncol(data$singles)
  if (count == 0 || length(unique(data$year)) < 2) return(NULL)
  singles <- vctrs::vec_rep(data[c("policy", "panel", "column", "title", "year")], count)
  singles$replicate <- factor(rep(seq_len(count), each = nrow(data)))
  singles$value <- as.vector(data$singles)
  mapping <- aes(y = .data$value, colour = .data$policy,
                 group = paste(.data$replicate, .data$policy))
  rlang::inject(geom_path(mapping, singles, linewidth = 0.15, alpha = 0.5, show.legend = FALSE,
                          !!!if (!shared) list(colour = "grey20")))
}

past_layers <- function(past) {
  if (nrow(past) == 0) return(NULL)
  trace <- if (length(unique(past$year)) > 1) geom_line else geom_point
  list(geom_ribbon(aes(ymin = .data$q05, ymax = .data$q95), past, fill = "grey50", alpha = 0.25),
       trace(aes(y = .data$median), past, colour = "grey30"))
}
