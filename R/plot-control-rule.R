#' Draw a policy's control rule
#'
#' What a policy would do at each level of abundance, before any error, smoothing or fixed catches.
#' The values come from the code that a run uses.
#'
#' * `"tcey"`: the total catch limit, and its share of the exploitable biomass, against the
#'   estimated spawning biomass. The stock has the ages and areas of the model's first projected
#'   year throughout. A rule that ramps on dynamic unfished biomass is drawn against that. If any
#'   policy is from [policy_control_rule()], the share is of the biomass of all ages, and a thin
#'   line is the overfishing level.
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
  for (name in names(policies)) {
    if (!policies[[name]]$kind %in% c("abm", "ccc", "control_rule")) {
      abort("{.arg policy} {.val {name}} has no control rule to draw: give one from
             {.fn policy_abm}, {.fn policy_ccc} or {.fn policy_control_rule}.")
    }
  }
  scenarios <- lapply(policies, function(policy) {
    policy$error <- perfect_information()
    policy[intersect(c("smoothing", "assessment", "fixed_catch"), names(policy))] <- list(NULL)
    trial_scenario(model, policy, first_trial_year(model))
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
    ggplot2::expand_limits(y = 0) +
    ggplot2::labs(subtitle = if (inherits(models, "halibut_ensemble")) {
      "For the ensemble's first model"
    }) +
    plot_theme() +
    group_scales(names(policies), guide = if (length(policies) > 1) "legend" else "none") +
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
  has_limit <- !is.null(object[["start"]] %||% object[["limit"]] %||% object$data$limit)
  figure <- plot_control_rule(policy_abm(psc = object, bycatch = bycatch[1:(2 - has_limit), ]),
                              rule = "psc")
  if (!has_limit) return(figure)
  figure + ggplot2::labs(y = "Bycatch limit") +
    ggplot2::theme(strip.text.y = ggplot2::element_blank())
}
