# Figures of a policy's control rules.

#' Draw a policy's control rule
#'
#' What a policy would do at each level of abundance, before any error, smoothing or fixed catches.
#' The values come from the code that a run uses.
#'
#' * `"tcey"`: the total catch limit, and its share of the exploitable biomass, against the
#'   estimated spawning biomass. The stock has the ages and areas of the model's first projected
#'   year throughout. A rule that ramps on dynamic unfished biomass is drawn against that. If any
#'   policy is from [policy_control_rule()], the share is of the biomass of all ages, and a thin
#'   line is the overfishing level. A `catch_buffer` by year has its value in force in that year,
#'   or else its first.
#' * `"psc"`: each bycatch limit of the policy's `psc_area` against each index. The other indices
#'   stay at 1, or for a look-up table at the `first_index` of the policy's [survey_design()].
#'
#' @param policy A policy from [policy_abm()], [policy_ccc()] or [policy_control_rule()], or a named
#'   list of them.
#' @param model The model that the policy is for. For an ensemble, its first model is used.
#' @param rule `"tcey"` or `"psc"`. The default is `"psc"` if any bycatch limit follows an index.
#' @return A ggplot. For `"tcey"` its `data` has `spawning_biomass`, `relative_biomass`, and the
#'   `value` of each `variable`; for `"psc"`, the `limit` of each `fleet` and `area` at each `level`
#'   of each `index`.
#' @examples
#' plot_control_rule(list(ramp = policy_abm(), ceiling = policy_ccc(0.25, 60, limit = 100)))
#' autoplot(psc_index(c(setline = 1, trawl = 0.5)))
#' @export
plot_control_rule <- function(policy, model = halibut_model(), rule = NULL) {
  policies <- check_policies(policy)
  models <- check_models(model)
  model <- leading_model(models)
  drawn <- names(Filter(function(kind) !is.null(kind$total), policy_kinds()))
  for (name in names(Filter(function(policy) !policy$kind %in% drawn, policies))) {
    abort(paste0("{.arg policy} {.val {name}} has no control rule to draw: give one from ",
                 join_words(paste0("{.fn policy_", drawn, "}"), "or"), "."))
  }
  scenarios <- lapply(policies, function(policy) {
    policy$error <- perfect_information()
    policy[intersect(c("smoothing", "assessment", "fixed_catch"), names(policy))] <- list(NULL)
    year <- first_trial_year(model)
    buffers <- policy[["catch_buffer"]]
    if (is.data.frame(buffers)) {
      policy$catch_buffer <- buffers$buffer[buffers$year == year_in_force(year, buffers$year)]
    }
    trial_scenario(model, policy, year)
  })
  terms <- unlist(lapply(scenarios, function(scenario) {
    lapply(scenario$policy$bycatch, function(limit) lapply(limit$terms, `[[`, "index"))
  }))
  rule <- check_choice(rule %||% if (length(terms) > 0) "psc" else "tcey", c("tcey", "psc"), "rule")
  figure <- if (rule == "tcey") {
    draw_tcey_rules(scenarios, lapply(policies, kind_of), model)
  } else {
    draw_psc_rules(scenarios, policies, intersect(psc_indices, terms %||% "setline"), model)
  }
  figure +
    expand_limits(y = 0) +
    labs(subtitle = if (is_ensemble(models)) "For the ensemble's first model") +
    plot_theme() +
    group_scales(names(policies), guide = if (length(policies) > 1) "legend" else "none") +
    theme(strip.placement = "outside")
}

#' @rdname plot_control_rule
#' @param object A policy, or a TCEY or PSC rule by itself.
#' @param ... Unused.
#' @export
autoplot.halibut_policy <- function(object, model = halibut_model(), rule = NULL, ...) {
  check_dots_empty(...)
  plot_control_rule(object, model, rule)
}

#' @rdname plot_control_rule
#' @export
autoplot.halibut_tcey_rule <- function(object, model = halibut_model(), ...) {
  check_dots_empty(...)
  levels <- model_levels(leading_model(check_models(model)))
  bycatch <- halibut_bycatch()
  fits <- all(bycatch$fleet %in% levels$fleet, bycatch$area %in% levels$area)
  plot_control_rule(policy_abm(object, bycatch = if (fits) bycatch), model, "tcey")
}

#' @rdname plot_control_rule
#' @export
autoplot.halibut_psc_rule <- function(object, ...) {
  check_dots_empty(...)
  # A rule with a limit of its own is for one fleet.
  bycatch <- halibut_bycatch()
  has_limit <- !is.null(own_limits(object))
  figure <- plot_control_rule(policy_abm(psc = object, bycatch = bycatch[1:(2 - has_limit), ]),
                              rule = "psc")
  if (!has_limit) return(figure)
  figure + labs(y = "Bycatch limit") +
    theme(strip.text.y = element_blank())
}

stack_policies <- function(parts) {
  data <- tibble::as_tibble(vctrs::vec_rbind(!!!parts, .names_to = "policy"))
  data$policy <- factor(data$policy, names(parts))
  data
}

rule_lines <- function(linewidth = 0.8, ...) {
  geom_line(aes(colour = .data$policy, linetype = .data$policy), ..., linewidth = linewidth)
}

draw_tcey_rules <- function(scenarios, kinds, model) {
  has_ofl <- any(unlist(lapply(kinds, `[[`, "has_ofl")))
  are_tceys <- all(vapply(kinds, `[[`, "", "total") == "tcey")
  data <- stack_policies(Map(tcey_curve, scenarios, kinds, list(model), of_all_ages = !are_tceys))
  total <- paste0(if (are_tceys) "TCEY" else "Catch limit", unit_label(model))
  titles <- c(tcey = total, ofl = total, harvest_rate = paste(
    "As a share of", if (are_tceys) "exploitable biomass" else "the biomass of all ages"
  ))
  data$title <- factor(titles[data$variable], unique(titles))
  dynamic <- vapply(scenarios, function(each) each$policy$ramp$unfished == "dynamic", TRUE)
  level <- if (all(dynamic)) "dynamic unfished" else if (any(dynamic))
    "unfished (static or dynamic, as each rule has it)" else "unfished"
  ggplot(data, aes(.data$relative_biomass, .data$value)) +
    rule_lines(data = data[data$variable != "ofl", ]) +
    rule_lines(0.3, data = data[data$variable == "ofl", ], show.legend = FALSE) +
    facet_wrap("title", scales = "free_y") +
    scale_x_continuous(labels = percent_axis, breaks = 0:5 / 5) +
    scale_y_continuous(labels = number_axis) +
    labs(x = paste("Estimated spawning biomass relative to", level), y = NULL,
         caption = if (has_ofl) "Thin lines: the overfishing level.")
}

# A biased assessment shows the rule a stock of any size.
tcey_curve <- function(scenario, kind, model, of_all_ages) {
  # The TCEY at a harvest rate of 1 is the exploitable biomass.
  spec <- scenario$model
  today <- run_trial(trial_scenario(model, policy_abm(
    tcey_harvest_rate(1, 0, 0), error = perfect_information(), bycatch = NULL,
    relative_rate = stats::setNames(rep(1, length(spec$areas)), spec$areas),
    directed = spec$fleets[scenario$policy$monitoring$directed_fleet]
  ), first_trial_year(model)))
  # Managers see the start of the year.
  at_start <- function(name) c(today(name, at_start = TRUE))
  ramp <- scenario$policy$ramp
  unfished <- at_start(if (ramp$unfished == "dynamic") "dynamic_unfished" else "unfished")
  whole <- c(today(if (of_all_ages) "biomass" else "tcey"))
  if (!(at_start("spawning_biomass") > 0 && whole > 0 && unfished > 0)) {
    abort("{.arg model} must start with some spawning and exploitable biomass.")
  }
  corners <- c(ramp$limit, ramp$trigger) * if (ramp$unfished == "none") 1 else unfished
  biomass <- sort(unique(c(unfished * c(0.001, 1:100 / 100), corners[corners > 0])))
  scale <- biomass / at_start("spawning_biomass")
  advice <- vapply(scale, function(scale) {
    scenario$policy$monitoring$assessment$bias <- scale - 1
    total <- run_trial(scenario)
    c(total(kind$total), total("ofl"))
  }, double(2))
  values <- c(list(tcey = advice[1, ], harvest_rate = advice[1, ] / (scale * whole)),
              if (isTRUE(kind$has_ofl)) list(ofl = advice[2, ]))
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
  ggplot(data, aes(.data$level, .data$limit)) +
    rule_lines() +
    facet_grid(place ~ title, scales = "free", switch = "x") +
    scale_x_continuous(labels = number_axis) +
    labs(x = NULL, y = paste0("Bycatch limit", unit_label(model)),
         caption = if (length(indices) > 1) "The other indices stay fixed.") +
    theme(panel.spacing.x = unit(1, "lines"),
          strip.text.y = element_text(angle = if (nlevels(data$place) > 3) 0 else -90))
}

psc_curves <- function(scenario, policy, indices, reach = NULL) {
  spec <- scenario$model
  rules <- Filter(function(rule) spec$areas[rule$area] %in% policy[["psc_area"]],
                  scenario$policy$bycatch)
  # A fleet's rows in one pool have one rule, and their limits add up.
  pools <- split(rules, in_order(vapply(rules, function(rule) paste(rule$pool, rule$fleet), "")))
  vctrs::vec_rbind(!!!lapply(unname(pools), function(pool) {
    rule <- pool[[1]]
    if (!rule$kind %in% names(made_psc_kinds)) {
      abort(c("The bycatch limit of {.val {spec$fleets[rule$fleet]}} is set by year or by a
               function, so it has no curve against an index.",
              i = "Draw it from a run, with {.code autoplot(run, \"psc_limit\")}."))
    }
    held <- function(index) {
      if (!isTRUE(psc_kinds[[rule$kind]]$is_absolute)) return(1)
      policy$surveys$first_index[[sub("_coastwide", "", index)]]
    }
    grid <- vctrs::vec_rbind(!!!lapply(indices, function(index) {
      edges <- unlist(lapply(rule$terms, function(term) if (term$index == index) term$edges))
      # Both sides of each edge of a look-up, so that its steps stand upright.
      highest <- max(2 * held(index), 1.25 * edges, reach[[index]])
      data.frame(index, level = sort(unique(c(0:200 / 200 * highest, edges, edges * (1 - 1e-9)))))
    }))
    seen <- function(index) ifelse(grid$index == index, grid$level, held(index))
    limits <- lapply(pool, function(rule) {
      call_core(core_psc_limits(rule, seen("setline"), seen("setline_coastwide"), seen("trawl")))
    })
    tibble::tibble(fleet = spec$fleets[rule$fleet], grid, limit = Reduce(`+`, limits),
                   area = join_words(spec$areas[vapply(pool, `[[`, 0L, "area")]))
  }))
}
