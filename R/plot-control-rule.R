#' Draw a policy's control rule
#'
#' What [policy_abm()] or [policy_ccc()] would do at each level of abundance, before any smoothing.
#' The values come from the compiled code that a run uses.
#'
#' * `"tcey"`: the total catch, and its share of the exploitable biomass, against the estimated
#'   spawning biomass. The stock has the ages and areas of the model's first year throughout.
#' * `"psc"`: each bycatch limit of the policy's `psc_area` against each index, with the other
#'   indices at 1.
#'
#' @param policy A policy from [policy_abm()] or [policy_ccc()], or a named list of them.
#' @param model The model that the policy is for.
#' @param rule `"tcey"` or `"psc"`. The default is `"psc"` if any PSC limit follows an index.
#' @return A ggplot. For `"tcey"` its `data` has `spawning_biomass`, `relative_biomass`, and the
#'   `value` of each `variable`; for `"psc"`, the `limit` of each `fleet` at each `level` of each
#'   `index`.
#' @examples
#' plot_control_rule(list(ramp = policy_abm(), ceiling = policy_ccc(0.25, 60, limit = 100)))
#' autoplot(psc_index(c(setline = 1, trawl = 0.5)))
#' @export
plot_control_rule <- function(policy, model = halibut_model(), rule = NULL) {
  policies <- check_policies(policy)
  model <- check_model(model)
  for (name in names(policies)) {
    if (!policies[[name]]$kind %in% c("abm", "ccc")) {
      abort("{.arg policy} {.val {name}} has no control rule to draw: give one from {.fn policy_abm}
             or {.fn policy_ccc}.")
    }
  }
  scenarios <- lapply(policies, function(policy) {
    policy$error <- perfect_information()
    policy$smoothing <- NULL
    trial_scenario(model, policy, years = 1)
  })
  terms <- unlist(lapply(scenarios, function(scenario) {
    lapply(scenario$policy$bycatch, function(limit) lapply(limit$terms, `[[`, "index"))
  }))
  rule <- check_choice(rule %||% if (length(terms) > 0) "psc" else "tcey", c("tcey", "psc"), "rule")
  figure <- if (rule == "tcey") {
    draw_tcey_rules(scenarios, model)
  } else {
    draw_psc_rules(scenarios, policies, intersect(psc_indices, terms %||% "setline"), model)
  }
  figure +
    ggplot2::geom_line(ggplot2::aes(colour = .data$policy, linetype = .data$policy),
                       linewidth = 0.7, show.legend = length(policies) > 1) +
    ggplot2::expand_limits(y = 0) +
    plot_scale(length(policies)) +
    ggplot2::scale_linetype_manual(values = rep_len(c("solid", "42", "11"), length(policies))) +
    ggplot2::labs(colour = NULL, linetype = NULL) +
    plot_theme() +
    ggplot2::theme(strip.placement = "outside")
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
  levels <- model_levels(check_model(model))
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
  has_limit <- !is.null(object[["start"]] %||% object[["limit"]] %||% object$data$limit)
  figure <- plot_control_rule(policy_abm(psc = object, bycatch = bycatch[1:(2 - has_limit), ]),
                              rule = "psc")
  if (!has_limit) return(figure)
  figure + ggplot2::labs(y = "PSC limit") + ggplot2::theme(strip.text.y = ggplot2::element_blank())
}

stack_policies <- function(parts) {
  data <- tibble::as_tibble(vctrs::vec_rbind(!!!parts, .names_to = "policy"))
  data$policy <- factor(data$policy, names(parts))
  data
}

draw_tcey_rules <- function(scenarios, model) {
  data <- stack_policies(lapply(scenarios, tcey_curve))
  titles <- c(tcey = paste0("TCEY", unit_label(model)), harvest_rate = "TCEY / exploitable biomass")
  data$title <- factor(titles[data$variable], titles)
  ggplot2::ggplot(data, ggplot2::aes(.data$relative_biomass, .data$value)) +
    ggplot2::facet_wrap("title", scales = "free_y") +
    ggplot2::labs(x = "Estimated spawning biomass / unfished", y = NULL)
}

# A biased assessment shows the rule a stock of any size.
tcey_curve <- function(scenario) {
  unfished <- scenario$description$unfished
  ramp <- scenario$policy$ramp
  rule <- lapply(ramp[c("limit", "trigger")], `*`, if (ramp$unfished == "none") 1 else unfished)
  # The TCEY at a harvest rate of 1 is the exploitable biomass.
  everything <- scenario
  everything$policy$tcey <- list(kind = "harvest_rate", rate = 1)
  everything$policy$ramp[c("limit", "trigger")] <- 0
  everything$policy$ceiling <- Inf
  everything$policy$sharing$relative_rate[] <- 1
  everything$description <- call_core(core_describe_run(everything$ensemble, everything$policy))
  today <- run_trial(everything)
  if (!(today("spawning_biomass") > 0 && today("tcey") > 0 && unfished > 0)) {
    abort("{.arg model} must start with some spawning and exploitable biomass.")
  }
  biomass <- sort(unique(c(unfished * c(0.001, 1:100 / 100), rule$limit, rule$trigger)))
  biomass <- biomass[biomass > 0]
  scale <- biomass / today("spawning_biomass")
  tcey <- vapply(scale, function(scale) {
    scenario$policy$monitoring$assessment$bias <- scale - 1
    run_trial(scenario)("tcey")
  }, 0)
  tibble::tibble(spawning_biomass = rep(biomass, 2), relative_biomass = rep(biomass, 2) / unfished,
                 variable = rep(c("tcey", "harvest_rate"), each = length(biomass)),
                 value = c(tcey, tcey / (scale * today("tcey"))))
}

draw_psc_rules <- function(scenarios, policies, indices, model) {
  data <- stack_policies(Map(psc_curves, scenarios, policies, list(indices)))
  if (nrow(data) == 0) abort("{.arg policy} has no PSC limits: use {.code rule = \"tcey\"}.")
  data$fleet <- in_order(data$fleet)
  titles <- c(setline = "Setline index", setline_coastwide = "Coastwide setline index",
              trawl = "Trawl index")
  data$title <- factor(titles[data$index], titles)
  ggplot2::ggplot(data, ggplot2::aes(.data$level, .data$limit)) +
    ggplot2::facet_grid(fleet ~ title, scales = "free_y", switch = "x") +
    ggplot2::labs(x = NULL, y = paste0("PSC limit", unit_label(model)))
}

psc_curves <- function(scenario, policy, indices) {
  spec <- scenario$model
  rules <- Filter(function(rule) identical(spec$areas[rule$area], policy[["psc_area"]]),
                  scenario$policy$bycatch)
  vctrs::vec_rbind(!!!lapply(rules, function(rule) {
    # Both sides of each edge of a look-up, so that its steps stand upright.
    edges <- unlist(lapply(rule$terms, `[[`, "edges"))
    levels <- sort(unique(c(0:200 / 200 * max(2, 1.25 * edges), edges, edges * (1 - 1e-9))))
    grid <- key_grid(list(level = levels, index = indices))
    seen <- function(index) ifelse(grid$index == index, grid$level, 1)
    limit <- call_core(core_psc_limits(rule, seen("setline"), seen("setline_coastwide"),
                                       seen("trawl")))
    tibble::tibble(fleet = spec$fleets[rule$fleet], rev(grid), limit)
  }))
}
