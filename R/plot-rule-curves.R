# The curves of plot_control_rule().

stack_policies <- function(parts) {
  data <- tibble::as_tibble(vctrs::vec_rbind(!!!parts, .names_to = "policy"))
  data$policy <- factor(data$policy, names(parts))
  data
}

rule_lines <- function(linewidth = 0.8, ...) {
  ggplot2::geom_line(ggplot2::aes(colour = .data$policy, linetype = .data$policy), ...,
                     linewidth = linewidth)
}

draw_tcey_rules <- function(scenarios, model) {
  has_ofl <- any(vapply(scenarios, function(each) each$policy$kind == "control_rule", TRUE))
  data <- stack_policies(lapply(scenarios, tcey_curve, model, of_all_ages = has_ofl))
  total <- paste0(if (has_ofl) "Catch limit" else "TCEY", unit_label(model))
  titles <- c(tcey = total, ofl = total, harvest_rate = paste(
    "As a share of", if (has_ofl) "the biomass of all ages" else "exploitable biomass"
  ))
  data$title <- factor(titles[data$variable], unique(titles))
  dynamic <- vapply(scenarios, function(each) each$policy$ramp$unfished == "dynamic", TRUE)
  level <- if (all(dynamic)) "dynamic unfished" else if (any(dynamic))
    "unfished (static or dynamic, as each rule has it)" else "unfished"
  ggplot2::ggplot(data, ggplot2::aes(.data$relative_biomass, .data$value)) +
    rule_lines(data = data[data$variable != "ofl", ]) +
    rule_lines(0.3, data = data[data$variable == "ofl", ], show.legend = FALSE) +
    ggplot2::facet_wrap("title", scales = "free_y") +
    ggplot2::scale_x_continuous(labels = percent_axis, breaks = 0:5 / 5) +
    ggplot2::scale_y_continuous(labels = number_axis) +
    ggplot2::labs(x = paste("Estimated spawning biomass relative to", level), y = NULL,
                  caption = if (has_ofl) "Thin lines: the overfishing level.")
}

# A biased assessment shows the rule a stock of any size.
tcey_curve <- function(scenario, model, of_all_ages) {
  # The TCEY at a harvest rate of 1 is the exploitable biomass.
  spec <- scenario$model
  today <- run_trial(trial_scenario(model, policy_abm(
    tcey_harvest_rate(1, 0, 0), error = perfect_information(), bycatch = NULL,
    relative_rate = stats::setNames(rep(1, length(spec$areas)), spec$areas),
    directed = spec$fleets[scenario$policy$monitoring$directed_fleet]
  ), first_trial_year(model)))
  # Managers see the start of the year.
  at_start <- function(name) c(today(paste0(if (spec$spawning_time > 0) "start_", name)))
  ramp <- scenario$policy$ramp
  unfished <- at_start(if (ramp$unfished == "dynamic") "dynamic_unfished" else "unfished")
  whole <- c(today(if (of_all_ages) "biomass" else "tcey"))
  if (!(at_start("spawning_biomass") > 0 && whole > 0 && unfished > 0)) {
    abort("{.arg model} must start with some spawning and exploitable biomass.")
  }
  corners <- c(ramp$limit, ramp$trigger) * if (ramp$unfished == "none") 1 else unfished
  biomass <- sort(unique(c(unfished * c(0.001, 1:100 / 100), corners[corners > 0])))
  scale <- biomass / at_start("spawning_biomass")
  has_ofl <- scenario$policy$kind == "control_rule"
  advice <- vapply(scale, function(scale) {
    scenario$policy$monitoring$assessment$bias <- scale - 1
    total <- run_trial(scenario)
    c(total(if (has_ofl) "catch_limit" else "tcey"), if (has_ofl) total("ofl") else NA)
  }, double(2))
  values <- c(list(tcey = advice[1, ], harvest_rate = advice[1, ] / (scale * whole)),
              if (has_ofl) list(ofl = advice[2, ]))
  biomass <- rep(biomass, length(values))
  tibble::tibble(spawning_biomass = biomass, relative_biomass = biomass / unfished,
                 variable = rep(names(values), lengths(values)),
                 value = unlist(values, use.names = FALSE))
}

draw_psc_rules <- function(scenarios, policies, indices, model) {
  data <- stack_policies(Map(psc_curves, scenarios, policies, list(indices)))
  if (nrow(data) == 0) abort("{.arg policy} has no PSC limits: use {.code rule = \"tcey\"}.")
  # Every curve then goes as far as the longest, whatever the units of its index.
  reach <- tapply(data$level, data$index, max)
  data <- stack_policies(Map(psc_curves, scenarios, policies, list(indices), list(reach)))
  data$fleet <- in_order(data$fleet)
  data$place <- in_order(wrap_label(place_label(data$area, as.character(data$fleet)), 16))
  data$title <- factor(index_label(data$index), index_label(indices))
  ggplot2::ggplot(data, ggplot2::aes(.data$level, .data$limit)) +
    rule_lines() +
    ggplot2::facet_grid(place ~ title, scales = "free", switch = "x") +
    ggplot2::scale_x_continuous(labels = number_axis) +
    ggplot2::labs(x = NULL, y = paste0("Bycatch limit", unit_label(model)),
                  caption = if (length(indices) > 1) "The other indices stay fixed.") +
    ggplot2::theme(panel.spacing.x = ggplot2::unit(1, "lines"))
}

psc_curves <- function(scenario, policy, indices, reach = NULL) {
  spec <- scenario$model
  rules <- Filter(function(rule) spec$areas[rule$area] %in% policy[["psc_area"]],
                  scenario$policy$bycatch)
  vctrs::vec_rbind(!!!lapply(rules, function(rule) {
    if (!rule$kind %in% c("static", "index", "table")) {
      abort(c("The bycatch limit of {.val {spec$fleets[rule$fleet]}} is set by year or by a
               function, so it has no curve against an index.",
              i = "Draw it from a run, with {.code autoplot(run, \"psc_limit\")}."))
    }
    held <- function(index) {
      if (rule$kind == "table") policy$surveys$first_index[[sub("_coastwide", "", index)]] else 1
    }
    grid <- vctrs::vec_rbind(!!!lapply(indices, function(index) {
      edges <- unlist(lapply(rule$terms, function(term) if (term$index == index) term$edges))
      # Both sides of each edge of a look-up, so that its steps stand upright.
      highest <- max(2 * held(index), 1.25 * edges, reach[[index]])
      data.frame(index, level = sort(unique(c(0:200 / 200 * highest, edges, edges * (1 - 1e-9)))))
    }))
    seen <- function(index) ifelse(grid$index == index, grid$level, held(index))
    limit <- call_core(core_psc_limits(rule, seen("setline"), seen("setline_coastwide"),
                                       seen("trawl")))
    tibble::tibble(fleet = spec$fleets[rule$fleet], grid, limit, area = spec$areas[rule$area])
  }))
}
