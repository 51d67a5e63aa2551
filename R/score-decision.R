# The risks of holding each of several catches.

#' A decision table: the risks of each level of catch
#'
#' Follows each option of `catch` for some years, and gives the chance that the stock then is
#' smaller than today or below a threshold. The International Pacific Halibut Commission chooses
#' each year's TCEY from such a table.
#'
#' Use a [model_ensemble()] if you can. With a single model, today's stock is known exactly, so the
#' risks of the first years jump from 0% to 100% as the catch rises.
#'
#' @section Measures:
#' "Today" is the start of the first projected year, and `years = 3` is the start of the year that
#' follows three years of catch. Spawning biomass and its unfished level are both taken at the start
#' of the year, whatever the model's `spawning_time`. Each replicate is compared with its own stock
#' today and its own unfished level.
#'
#' | `measure` | Meaning |
#' |---|---|
#' | `removals` | The mean dead catch of all fleets in the last year of catch |
#' | `spr` | The mean spawning potential ratio (SPR) of the fishing in that year |
#' | `fishing_intensity` | 1 - SPR |
#' | `shortfall` | The chance that some fleet cannot take its part in at least one of the years |
#' | `spawning_biomass` | Mean spawning biomass after those years |
#' | `relative_biomass` | The same as a share of the `unfished` level |
#' | `decline` | The chance that spawning biomass is lower than today |
#' | `decline_5` | The chance that it is more than 5% lower than today |
#' | `below_30`, `below_20` | The chance that it is below each of `thresholds` |
#'
#' A catch that cannot be taken raises a warning. The fleets then take what they can at `max_f`, and
#' the risks are those of that smaller catch.
#'
#' @section Sharing out the catch:
#' | `policy` | How the catch is shared |
#' |---|---|
#' | [policy_abm()] | The catch is the coastwide TCEY. Bycatch and errors are the policy's. |
#' | [policy_control_rule()] | The fleets take it while fishing in the ratios of `relative_f`. |
#' | [policy_fixed_catch()] | The policy's catches are scaled to add up to the catch. |
#'
#' The default is [policy_iphc()] or [policy_abm()] for a model with their fleets and areas, with
#' their bycatch limits converted to the model's `units` as net weight. Any other model shares the
#' catch as it was shared in the last year of its past, and each model of an ensemble follows its
#' own past. A model without a past uses its `relative_f`. If it has one fleet, the areas share the
#' catch by their biomass.
#'
#' The table sets every year's catch, so a policy's `fixed_catch` is set aside with a message. To
#' begin with a catch that is already adopted, put it first in each stream.
#'
#' Removals can exceed a TCEY. Part of the bycatch is not deducted from it, and bycatch goes on even
#' when the TCEY is too small to cover it. So a TCEY of 0 closes only the directed fisheries.
#'
#' @section Standard errors:
#' `se` measures the noise from a limited number of replicates. It assumes that each replicate has
#' its own randomly drawn member of the ensemble. If a few members are each used many times, `se`
#' overstates that noise. It never includes the error from leaving other plausible models out of the
#' ensemble. A chance that came up in no replicate, or in all, is printed as less than 1% or more
#' than 99%, since a simulation cannot show more than that. Every level of catch is tried with the
#' same random numbers.
#'
#' @param model A model from [operating_model()], an ensemble from [model_ensemble()], or several of
#'   either from [states_of_nature()].
#' @param catch The options to compare, in the model's unit of biomass. A vector gives levels of
#'   yearly catch. A list gives streams: each has a catch for the first year, the second and so on,
#'   and its last value carries forward. Names label the options.
#' @param years The numbers of years of catch after which to report.
#' @param nsim,seed,threads,max_f See [simulate()][simulate.halibut_model].
#' @param ... Unused. The later arguments must be named.
#' @param policy The policy that shares the catch among fleets and areas; see below.
#' @param thresholds Levels of spawning biomass, as shares of the unfished level.
#' @param unfished Whether that level is the `"static"` one, or the `"dynamic"` one that the stock
#'   would have had in the same year without fishing.
#' @param first_year The calendar year of the first catch, for a model without a past. The default
#'   is 1. A model with a past always starts in the year after it.
#' @return A `halibut_decision_table`: a tibble of the first year's `catch`, `years`, `measure`,
#'   `value`, its Monte Carlo standard error `se`, and the `option`, with `state` first if the model
#'   has states of nature. An option without a name is called by its catches. The table prints with
#'   a column for each option, and `autoplot()` draws the risks. `summary()` gives the printed
#'   layout as a tibble, for [write_results()] or `knitr::kable()`.
#' @examples
#' ensemble <- iphc_model("ensemble")
#' table <- decision_table(ensemble, c(30, 40, 50), nsim = 200, seed = 1, unfished = "dynamic")
#' table
#' autoplot(table)
#' write_results(summary(table), tempfile(fileext = ".csv"))
#'
#' options <- list(`Status quo` = 40, `Step down` = c(40, 35, 30))
#' decision_table(ensemble, options, years = 3, nsim = 200, seed = 1)
#' @export
decision_table <- function(model, catch, years = c(1, 3), nsim = 1000, seed = NULL, ...,
                           policy = NULL, thresholds = c(0.3, 0.2),
                           unfished = c("static", "dynamic"), threads = NULL, max_f = 3,
                           first_year = NULL) {
  check_dots_empty(...)
  states <- check_states(model)
  models <- states$models
  years <- check_horizons(years)
  options <- check_options(catch, max(years))
  about <- list(
    catch = first_catches(options), options = options, by_name = needs_names(options),
    years = years, nsim = check_count(nsim),
    thresholds = check_thresholds(thresholds), unfished = check_unfished(unfished),
    max_f = check_number(max_f, above = 0, max = largest_rate),
    first_year = check_first_year(first_year, models), units = model_units(models[[1]]),
    models = models, states = states$table
  )
  if (!is.null(policy)) policy <- check_sharing_policy(policy)
  about$seed <- check_seed(seed)
  start_job("Trying each catch", length(models) * length(options))
  parts <- each_message_once(lapply(unname(models), decide_state, policy, about, threads))

  rows <- lapply(parts, `[[`, "rows")
  state <- rep(states$table$state, vapply(rows, nrow, 0L))
  rows <- vctrs::vec_rbind(!!!rows)
  about$policy <- parts[[1]]$policy
  about$today <- vctrs::vec_rbind(!!!lapply(parts, `[[`, "today"))
  about$paths <- lapply(parts, `[[`, "paths")
  about$package_version <- unname(getNamespaceVersion("halibut"))
  table <- tibble::new_tibble(vctrs::df_list(state = state, rows), about = about,
                              class = "halibut_decision_table")
  shortfall <- describe_shortfall(table)
  if (!is.null(shortfall)) warn("{shortfall}", class = "halibut_capped")
  table
}

check_horizons <- function(years) {
  years <- check_numbers(years, "years", min = 1, whole = TRUE)
  if (max(years) > 1000) {
    abort(c("{.arg years} holds {max(years)}, but it counts years of catch, up to 1,000.",
            i = "For the stock after three years of catch, give {.code years = 3}."))
  }
  sort(unique(as.integer(years)))
}

check_first_year <- function(first_year, models) {
  after_past <- check_years(1, models)
  if (is.null(first_year)) return(after_past)
  first_year <- check_count(first_year, "first_year", min = -1e8, max = 1e8)
  if (!is.null(past_years(leading_model(models[[1]]))) && first_year != after_past) {
    abort("{.arg first_year} is {first_year}, but the model's past ends in {after_past - 1}: leave
           it out.")
  }
  first_year
}

# One state's rows of the table, its stock `today`, the `policy` that shared its catch, and the
# `paths` of each option: the 5%, 50% and 95% quantiles of relative biomass, by year.
decide_state <- function(model, policy, about, threads) {
  plans <- sharing_plans(model, policy, about$nsim)
  levels <- model_levels(leading_model(model))
  # About as many values as a replicate records in a year.
  recorded <- 16 + length(levels$area) * (5 + 8 * length(levels$fleet))
  check_memory(8 * recorded * about$nsim * (max(about$years) + 1),
               "Use fewer replicates or years.")
  rows <- vector("list", length(about$catch))
  spreads <- list()
  for (level in seq_along(rows)) {
    paths <- hold_catch(plans, about$options[[level]], about, threads)
    spreads[[names(about$options)[level]]] <- core_row_quantiles(paths$status, c(0.05, 0.5, 0.95))
    rows[[level]] <- vctrs::vec_rbind(!!!lapply(about$years, function(years) {
      scores <- vapply(decision_outcomes(paths, years, about$thresholds), mean_and_error, double(2))
      tibble::tibble(catch = about$catch[level], years, measure = colnames(scores),
                     value = unname(scores[1, ]), se = unname(scores[2, ]),
                     option = names(about$options)[level])
    }))
  }
  list(rows = vctrs::vec_rbind(!!!rows), policy = plans[[1]]$policy, paths = spreads,
       today = tibble::tibble(spawning_biomass = mean(paths$biomass[1, ]),
                              relative_biomass = mean(paths$status[1, ])))
}

# The paths of every replicate under one option, each as a matrix by year and replicate. The run has
# one year more than the table, since that year's start follows the last catch.
hold_catch <- function(plans, stream, about, threads) {
  years <- about$first_year + 0:max(about$years)
  catch <- carry_forward(stream, length(years))
  paths <- NULL
  start_job("One catch", length(plans))
  for (plan in plans) {
    policy <- kind_of(plan$policy)$with_catch(plan$policy, catch, plan$model, years)
    run <- without_capped(simulate(plan$model, about$nsim, about$seed, years, policy, threads,
                                   max_f = about$max_f))
    own <- decision_paths(run$results[[1]], length(years), about$unfished)
    paths <- if (is.null(paths)) own else Map(function(all, some) {
      all[, plan$replicates] <- some[, plan$replicates]
      all
    }, paths, own)
  }
  paths
}

decision_paths <- function(result, years, unfished) {
  path <- function(name) matrix(run_values(result, name, at_start = TRUE), years)
  list(biomass = path("spawning_biomass"), status = path(relative_series[[unfished]]),
       spr = path("spr"), removals = path("catch"), capped = path("capped"))
}

# Each replicate's value of each measure after `years` of catch. The slack keeps a stock that stays
# exactly on a level from counting as below it.
decision_outcomes <- function(paths, years, thresholds) {
  slack <- 1e-9
  biomass <- paths$biomass[years + 1, ]
  status <- paths$status[years + 1, ]
  below <- lapply(thresholds, function(threshold) status < threshold * (1 - slack))
  c(list(removals = paths$removals[years, ], spr = paths$spr[years, ],
         fishing_intensity = 1 - paths$spr[years, ],
         shortfall = colSums(paths$capped[seq_len(years), , drop = FALSE]) > 0,
         spawning_biomass = biomass, relative_biomass = status,
         decline = biomass < (1 - slack) * paths$biomass[1, ],
         decline_5 = biomass < 0.95 * (1 - slack) * paths$biomass[1, ]),
    stats::setNames(below, paste0("below_", threshold_percent(thresholds))))
}

# How a decision table shares each level of catch among fleets and areas.

# The user's policy, without the settings that would move the catch from the table's level.
check_sharing_policy <- function(policy) {
  policy <- check_policy(policy)
  if (is.null(kind_of(policy)$with_catch)) {
    abort(c("{.arg policy} comes from {.fn policy_{policy$kind}}, which cannot share out a catch.",
            i = "Use {.fn policy_abm}, {.fn policy_fixed_catch} for fixed shares of the catch, or
                 {.fn policy_control_rule} with {.arg relative_f} for fixed ratios of the rates."))
  }
  unused <- kind_of(policy)$set_aside(policy)
  if (length(unused) > 0) {
    inform("The table sets every year's catch, so it sets aside the policy's {.arg {unused}}.")
  }
  policy
}

# The runs that give one state's replicates: each is a `model`, its sharing `policy` and the
# `replicates` to take from it. There is one run, unless the models of an ensemble shared their last
# catch differently.
sharing_plans <- function(model, policy, nsim) {
  policy <- policy %||% halibut_sharing(leading_model(model))
  policies <- if (is.null(policy)) lapply(as_ensemble(model)$models, own_sharing) else list(policy)
  # Past catches are solved to 1e-9, so smaller differences than this are rounding.
  alike <- vapply(policies, function(own) {
    isTRUE(all.equal(own, policies[[1]], tolerance = 1e-8))
  }, NA)
  if (all(alike)) return(list(list(model = model, policy = policies[[1]])))

  note_unused_members(model, nsim)
  owners <- member_models(model)[replicate_members(model, nsim)]
  lapply(sort(unique(owners)), function(owner) {
    list(model = if (is.null(model$draws)) model$models[[owner]] else model,
         policy = policies[[owner]], replicates = which(owners == owner))
  })
}

# The halibut policy whose fleets and areas the model has, or NULL.
halibut_sharing <- function(model) {
  levels <- model_levels(model)
  if (setequal(levels$area, regulatory_areas) && setequal(levels$fleet, regulatory_fleets)) {
    return(in_model_unit(policy_iphc(areas = "regulatory"), model))
  }
  fleets <- c("directed", "psc_trawl", "psc_longline")
  if (!all(c("bsai", "other") %in% levels$area) || !all(fleets %in% levels$fleet)) return(NULL)
  idle <- setdiff(levels$fleet, fleets)
  if (setequal(idle, c("sport", "psc_amendment_80"))) return(in_model_unit(policy_iphc(), model))
  if (length(idle) > 0) {
    inform(c("The catch is shared by {.fn policy_abm}, which gives none to {.val {idle}}.",
             i = "To share it otherwise, give a {.arg policy}."))
  }
  in_model_unit(policy_abm(), model)
}

# The bycatch of a halibut policy is in net Mlb. If the model's unit is not known it stays so, and
# the run warns of that.
in_model_unit <- function(policy, model) {
  scale <- mlb_in_unit(model$units)
  if (is.null(model$units) || isTRUE(scale != 1)) {
    unit <- model$units[["biomass"]] %||% "Mlb" # nolint: object_usage_linter.
    inform(c("The model has the fleets and areas of Pacific halibut, so the table takes that stock's
              bycatch limits, in {unit} of net weight.",
             i = "To share the catch otherwise, give a {.arg policy}."))
  }
  if (is.na(scale)) return(policy)
  in_unit <- function(table, columns) {
    columns <- intersect(columns, names(table))
    if (!is.null(table)) replace(table, columns, scale * table[columns])
  }
  check_policy(policy, bycatch = in_unit(policy$bycatch, c("limit", "demand")),
               other_removals = in_unit(policy$other_removals, "catch"),
               directed_shares = in_unit(policy$directed_shares, c("from", "fixed")))
}

# The shares of the model's last past year among the fleets that remain, or else its relative rates.
own_sharing <- function(model) {
  if (!is.null(past_years(model))) {
    lived <- lived_past(model)
    last <- lived[lived$year == max(lived$year), c("fleet", "area", "catch")]
    last$catch[!last$fleet %in% fleets_able_to_fish(model, max(lived$year) + 1)] <- 0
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

fleets_able_to_fish <- function(model, year) {
  spec <- checked_model_spec(model)
  unique(rep(spec$fleets, length(spec$areas))[is_able_to_fish(spec, year)])
}
