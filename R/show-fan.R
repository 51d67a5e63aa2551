# Fan charts of a run.

#' Fan charts of a run
#'
#' Draws the median of each year, with a band that holds 90% of the replicates. Policies are
#' overlaid, each with its own colour and dashes. A policy that has a panel to itself also gets a
#' darker band that holds 50%, and a few single replicates, since no real future is as smooth as the
#' median. Labelled lines mark the run's `thresholds` of spawning biomass.
#'
#' A model's past, from [replay()], is drawn in grey before the projection. Where the members of an
#' ensemble differ in their unfished level, the labelled lines use the median; draw
#' `"relative_biomass"` to compare each replicate with its own.
#'
#' @param object A run from [simulate()][simulate.halibut_model] that kept its series.
#' @param show What to draw, one row of panels each: any of `"spawning_biomass"`,
#'   `"relative_biomass"`, `"dynamic_relative_biomass"`, `"biomass"`, `"recruits"`, `"tcey"`,
#'   `"catch"`, `"directed_catch"`, `"psc_limit"` and `"psc_use"`. The default is spawning biomass,
#'   with directed catch and bycatch if the model has bycatch (PSC) fleets and total catch if not.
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
#' @return A ggplot. Its `data` has the quantiles `q05`, `q25`, `median`, `q75` and `q95` of each
#'   `variable` and `year`, and whether the year is in the `past`. With several areas it has `area`.
#' @examples
#' policies <- list(static = policy_abm(), indexed = policy_abm(psc = psc_index(c(setline = 1))))
#' run <- simulate(halibut_model(), nsim = 50, seed = 1, years = 2019:2038, policy = policies)
#' autoplot(run, c("directed_catch", "psc_limit"), area = "bsai")
#' @export
autoplot.halibut_run <- function(object, show = NULL, area = NULL, policy = NULL, state = NULL,
                                 replicates = NULL, directed = NULL, psc = NULL, overlay = TRUE,
                                 from = NULL, ..., groups = NULL) {
  check_dots_empty(...)
  run <- check_run(object, "object")
  scenarios <- chosen_scenarios(run, policy, state, "object")
  shared <- check_flag(overlay) && length(unique(scenarios$policy)) > 1
  replicates <- min(check_count(replicates %||% if (shared) 0 else 3, "replicates", min = 0),
                    run$nsim)
  from <- if (is.null(from)) -Inf else check_number(from, max = max(run$years), whole = TRUE)
  first <- run$results[[scenarios$index[1]]]
  has_psc <- length(fleet_roles(run$policies, first, directed, psc)$psc) > 0
  groups <- check_groups(groups, run)
  places <- if (!is.null(area %||% groups)) {
    check_choices(as.character(area %||% names(groups)), c(first$areas, names(groups)), "area")
  }
  is_mapped <- length(places) > 1
  show <- show %||% if (is_mapped) "directed_catch" else
    c("spawning_biomass", if (has_psc) c("directed_catch", "psc_use") else "catch")
  titles <- fan_titles(run$models[[1]])
  titles <- titles[check_choices(show, names(titles), "show")]

  pasts <- run_pasts(run, scenarios[from < run$years[1], ])
  data <- vctrs::vec_rbind(!!!lapply(places %||% NA, function(place) {
    vctrs::vec_cbind(area = if (is_mapped) place, fan_data(
      run, scenarios, pasts, names(titles), areas_of(place, groups), directed, psc, replicates
    ))
  }))
  data <- data[data$year >= from, ]
  lacking <- setdiff(names(titles), data$variable)
  if (length(lacking) > 0) {
    abort("{.arg show} asks for {.val {lacking}}, which these policies and fleets do not have.")
  }
  data$column <- if (shared) in_order(state_title(data[["state"]] %||% "")) else data$panel
  if (is_mapped) return(draw_area_fans(data, titles, shared, run))
  titles[] <- wrap_label(titles, 20)
  data$title <- factor(titles[data$variable], titles)
  figure <- draw_fans(data, shared, names(run$policies), run$thresholds) +
    labs(subtitle = if (!is.null(places)) paste("Area:", area_label(places)))
  if (is.null(run$states) && (shared || length(run$policies) == 1)) {
    figure <- figure + theme(strip.text.x = element_blank())
  }
  figure
}

# A panel for each area, with its own scale. With several series or columns, an area has a row.
draw_area_fans <- function(data, titles, shared, run) {
  is_lone <- length(titles) == 1
  data <- data[order(in_order(data$area), match(data$variable, names(titles)), data$column), ]
  has_columns <- nlevels(data$column) > 1
  data$title <- in_order(paste0(area_label(data$area),
                                if (!is_lone) paste(":", titles[data$variable]),
                                if (has_columns) paste0("\n", data$column)))
  across <- length(titles) * nlevels(data$column)
  if (across == 1) across <- min(4, nlevels(data$title))
  draw_fans(data, shared, names(run$policies), run$thresholds, across) +
    facet_wrap("title", ncol = across, scales = "free_y") +
    labs(y = if (is_lone) titles, subtitle = "Each panel has its own scale.")
}

draw_fans <- function(data, shared, policies, thresholds, across = nlevels(data$column)) {
  shown <- intersect(policies, data$policy)
  plotted <- data[!names(data) %in% c("singles", "unfished")]
  # Later policies are dashed and drawn on top, so that each shows where they coincide.
  rows <- plotted
  rows$policy <- factor(rows$policy, shown)
  future <- rows[!rows$past, ]
  past <- rows[rows$past, ]
  past <- past[!duplicated(past[c("column", "title", "year")]), ]
  # Each policy's line sets out from the end of the past.
  joined <- rows[rows$year >= max(past$year, -Inf), ]
  band <- function(rows, lower, upper, ...) {
    geom_ribbon(aes(ymin = .data[[lower]], ymax = .data[[upper]], fill = .data$policy), rows,
                show.legend = FALSE, ...)
  }
  trace <- if (length(unique(joined$year)) > 1) {
    geom_line(aes(y = .data$median, colour = .data$policy, linetype = .data$policy), joined,
              linewidth = 0.8)
  } else {
    geom_point(aes(y = .data$median, colour = .data$policy), joined)
  }
  ggplot(plotted, aes(.data$year)) +
    band(future, "q05", "q95", alpha = if (shared) 0.27 / max(3, length(shown)) else 0.18) +
    (if (shared) band_edges(future) else band(future, "q25", "q75", alpha = 0.3)) +
    reference_lines(unfished_lines(data, thresholds)) +
    single_replicates(data[!data$past, ], shared) +
    past_layers(past) +
    trace +
    facet_grid(title ~ column, scales = "free_y", switch = "y") +
    expand_limits(y = 0) +
    scale_x_continuous(expand = c(0, 0), breaks = year_breaks(across)) +
    scale_y_continuous(labels = fan_axis(data)) +
    labs(x = "Year", y = NULL, caption = paste0(
      "Median, with ", if (!shared) "50% and ", "90% of replicates.",
      if (ncol(data$singles) > 0) " Thin lines: single replicates.",
      if (nrow(past) > 0) " Grey: the model's past."
    )) +
    plot_theme() +
    group_scales(policies, shown, guide = if (shared) "legend" else "none") +
    theme(strip.placement = "outside", strip.background.y = element_blank(),
          panel.spacing.x = unit(1.2, "lines"), plot.margin = margin(6, 14, 6, 6))
}

# The panels share one scale, so they can be in percent only if all are shares.
fan_axis <- function(data) if (all(is_share(unique(data$variable)))) percent_axis else number_axis

# Where bands overlap, their edges tell them apart.
band_edges <- function(future) {
  if (length(unique(future$year)) < 2) return(NULL)
  lapply(c("q05", "q95"), function(edge) {
    geom_line(aes(y = .data[[edge]], colour = .data$policy, linetype = .data$policy), future,
              linewidth = 0.25, show.legend = FALSE)
  })
}

unfished_lines <- function(data, thresholds) {
  levels <- data[!is.na(data$unfished), c("column", "title", "variable", "unfished")]
  levels <- levels[!duplicated(levels[c("column", "title")]), ]
  lines <- vctrs::vec_rep_each(levels, length(thresholds))
  marks <- threshold_marks(rep(thresholds, nrow(levels)), startsWith(lines$variable, "dynamic"))
  vctrs::vec_cbind(lines, before = marks$below, at = marks$at * lines$unfished, label = marks$label)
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

# The numbers behind a fan chart, which reports draw too.

fan_titles <- function(model) {
  measures <- intersect(names(named_series), measure_kinds$measure)
  titles <- paste0(measure_label(measures, model), measure_units(measures, model))
  c(stats::setNames(titles, measures), biomass = paste0("Biomass of all ages", unit_label(model)),
    recruits = paste0("Recruits", unit_label(model, "numbers")))
}

# The replayed past of each state among `scenarios`; NULL for a model without one.
run_pasts <- function(run, scenarios) {
  lapply(seq_along(run$models), function(state) {
    model <- run$models[[state]]
    if (state %in% state_of(run, scenarios$index) && !is.null(past_years(leading_model(model)))) {
      past_of(check_models(model), run$nsim)
    }
  })
}

# The runs that replay a model's past, and which of all their replicates lies behind each of the
# `nsim` projected ones, so that the past has the weights of the future. Members replay one by one,
# since their pasts may start in different years.
past_of <- function(model, nsim) {
  # Every replicate of a lone model has the same past.
  members <- replicate_members(model, if (count_members(model) > 1) nsim else 1)
  quietly <- function(model) without_notices(replay(model))
  ensemble <- as_ensemble(model)
  if (!is.null(ensemble$histories)) {
    ensemble["weights"] <- list(NULL)
    run <- without_notices(replay_run(ensemble, max(members), "series"))
    return(list(runs = list(run), behind = members))
  }
  list(runs = lapply(ensemble$models, quietly), behind = member_models(model)[members])
}

# The quantiles of the years that every past covers.
past_quantiles <- function(past, variable, area, roles) {
  years <- Reduce(intersect, lapply(past$runs, `[[`, "years"))
  values <- do.call(cbind, lapply(past$runs, function(run) {
    values <- run_values(run$results[[1]], variable, area, roles = roles)
    matrix(values, length(run$years))[match(years, run$years), , drop = FALSE]
  }))
  tibble::tibble(year = years, fan_quantiles(values[, past$behind, drop = FALSE]), past = TRUE)
}

# The quantiles of each scenario, variable and year, after those of the model's past. `singles`
# holds the first replicates. Years without a value are left out.
fan_data <- function(run, scenarios, pasts, show, area, directed, psc, replicates = 0) {
  data <- stack_scenarios(scenarios, function(index) {
    result <- run$results[[index]]
    for (each in area) position_in(each, result$areas, "area")
    roles <- fleet_roles(run$policies, result, directed, psc)
    past <- pasts[[state_of(run, index)]]
    vctrs::vec_rbind(!!!lapply(show, function(variable) {
      values <- matrix(run_values(result, variable, area, roles = roles), length(run$years))
      future <- vctrs::data_frame(year = run$years, fan_quantiles(values), past = FALSE,
                                  singles = values[, seq_len(replicates), drop = FALSE])
      before <- if (!is.null(past) && is.null(named_series[[variable]]$is_limit)) {
        past_quantiles(past, variable, area, roles)
      }
      unfished <- if (!is.null(named_series[[variable]]$over)) 1
      if (variable == "spawning_biomass" && is.null(area)) {
        unfished <- run_values(result, "unfished")
      }
      vctrs::data_frame(variable = variable, vctrs::vec_rbind(before, future),
                        unfished = stats::median(unfished %||% NA_real_))
    }))
  })
  data[!is.na(data$median), ]
}

# `values` is by year and replicate.
fan_quantiles <- function(values) {
  bands <- apply(values, 1, function(year) {
    if (anyNA(year)) return(rep(NA_real_, 5))
    stats::quantile(year, c(0.05, 0.25, 0.5, 0.75, 0.95), names = FALSE)
  })
  vctrs::data_frame(q05 = bands[1, ], q25 = bands[2, ], median = bands[3, ], q75 = bands[4, ],
                    q95 = bands[5, ])
}
