# How a decision table shares each level of catch among fleets and areas.

# The user's policy, without the settings that would move the catch from the table's level.
check_sharing_policy <- function(policy) {
  policy <- check_policy(policy)
  if (!policy$kind %in% c("abm", "control_rule", "fixed_catch")) {
    abort(c("{.arg policy} comes from {.fn policy_{policy$kind}}, which cannot share out a catch.",
            i = "Use {.fn policy_abm}, {.fn policy_fixed_catch} for fixed shares of the catch, or
                 {.fn policy_control_rule} with {.arg relative_f} for fixed ratios of the rates."))
  }
  unused <- c(if (!is.null(policy[["smoothing"]])) "smoothing",
              if (!is.null(policy[["fixed_catch"]])) "fixed_catch",
              if (policy$kind == "abm" && policy$every > 1) "every")
  if (length(unused) > 0) {
    inform("The table holds each catch every year, so it sets aside the policy's {.arg {unused}}.")
  }
  policy
}

# The runs that give one state's replicates: each is a `model`, its sharing `policy` and the
# `replicates` to take from it. There is one run, unless the models of an ensemble shared their last
# catch differently.
sharing_plans <- function(model, policy, nsim) {
  policy <- policy %||% halibut_sharing(leading_model(model))
  is_ensemble <- inherits(model, "halibut_ensemble")
  policies <- if (!is.null(policy)) {
    list(policy)
  } else {
    lapply(if (is_ensemble) model$models else list(model), own_sharing)
  }
  # Past catches are solved to 1e-9, so smaller differences than this are rounding.
  alike <- vapply(policies, function(own) {
    isTRUE(all.equal(own, policies[[1]], tolerance = 1e-8))
  }, NA)
  if (all(alike)) return(list(list(model = model, policy = policies[[1]])))

  note_unused_members(model, nsim)
  members <- members_of(count_members(model), model$weights, seq_len(nsim))
  owners <- if (is.null(model$draws)) members else draws_spec(model)$model[members]
  lapply(sort(unique(owners)), function(owner) {
    list(model = if (is.null(model$draws)) model$models[[owner]] else model,
         policy = policies[[owner]], replicates = which(owners == owner))
  })
}

# The halibut policy whose fleets and areas the model has, or NULL.
halibut_sharing <- function(model) {
  levels <- model_levels(model)
  if (!all(c("bsai", "other") %in% levels$area)) return(NULL)
  fleets <- c("directed", "psc_trawl", "psc_longline")
  if (!all(fleets %in% levels$fleet)) return(NULL)
  idle <- setdiff(levels$fleet, fleets)
  if (setequal(idle, c("sport", "psc_amendment_80"))) return(policy_iphc())
  if (length(idle) > 0) {
    inform(c("The catch is shared by {.fn policy_abm}, which gives none to {.val {idle}}.",
             i = "To share it otherwise, give a {.arg policy}."))
  }
  policy_abm()
}

# The shares of the model's last past year, or else its relative rates.
own_sharing <- function(model) {
  if (!is.null(past_years(model))) {
    lived <- lived_past(model)
    last <- lived[lived$year == max(lived$year), c("fleet", "area", "catch")]
    if (sum(last$catch) > 0) {
      last$catch <- last$catch / sum(last$catch)
      return(policy_fixed_catch(last[order(last$fleet, last$area, method = "radix"), ]))
    }
  }
  levels <- model_levels(model)
  if (length(levels$fleet) == 1 && length(levels$area) == 1) {
    return(policy_fixed_catch(data.frame(fleet = levels$fleet, catch = 1)))
  }
  # Every catch will be fixed, so the rule's target plays no part.
  if (!is.null(model$relative_f)) return(policy_control_rule(1, trigger = 0, limit = 0))
  if (length(levels$fleet) == 1) {
    return(policy_abm(error = perfect_information(),
                      relative_rate = stats::setNames(rep(1, length(levels$area)), levels$area)))
  }
  abort(c("The table cannot tell how {.val {levels$fleet}} share the catch, since {.arg model} has
           no {.arg relative_f} and no catch in the last year of a past.",
          i = "Give the shares as {.code policy = policy_fixed_catch(data.frame(fleet, catch))}."))
}

# The sharing `policy`, made to take `catch` in each of `years`.
with_catch <- function(policy, catch, model, years) {
  switch(
    policy$kind,
    abm = {
      has_rule <- any(rapply(list(policy$psc, policy$assessment), is.function, how = "unlist"))
      check_policy(policy, tcey = catch, smoothing = NULL, every = 1,
                   globals = if (has_rule) policy$globals)
    },
    control_rule = check_policy(policy, fixed_catch = rep(catch, length(years))),
    fixed_catch = scale_catches(policy$data, catch, leading_model(model), years)
  )
}

scale_catches <- function(data, catch, model, years) {
  spec <- checked_model_spec(model)
  shares <- fixed_values(data, "catch", spec, years)
  totals <- colSums(shares, na.rm = TRUE)
  # The run's last year only gives the stock at its start.
  empty <- which(utils::head(totals, -1) == 0)
  if (length(empty) > 0) {
    abort("{.arg policy} has no catch in year {years[empty[1]]}, so it gives no shares: give some
           fleet a catch.")
  }
  scaled <- key_grid(list(fleet = spec$fleets, area = spec$areas, year = years))
  totals[totals == 0] <- 1
  scaled$catch <- catch * as.vector(shares) / rep(totals, each = nrow(shares))
  policy_fixed_catch(scaled[!is.na(scaled$catch), ])
}
