# A policy that is one function written in R.

#' A policy written in R
#'
#' Your `rule` sets every fleet's catch or fishing rate. It is called once a year for many
#' replicates at once, so write it with vector arithmetic. To write only the rule for the TCEY or a
#' bycatch limit, and keep the rest of the management loop, give a function to [policy_abm()].
#'
#' @section What a rule sees:
#' `observed` has a row for each `replicate` and `area`, and these columns:
#'
#' | Column | For | Meaning |
#' |---|---|---|
#' | `spawning_biomass`, `exploitable_biomass` | The area | The latest estimates |
#' | `setline_index`, `stock_share` | The area | Its setline index, and its share of that survey |
#' | `last_catch` | The area | Last year's dead catch, of all fleets |
#' | `last_limit` | The area | Last year's limits added up, or under [policy_abm()] its TCEY |
#' | `setline_coastwide`, `trawl_index` | The stock | The other indices |
#' | `unfished`, `dynamic_unfished` | The stock | The unfished levels of spawning biomass |
#'
#' An index is `NA` where there is no such survey. In the run's first year `last_limit` is `NA`, and
#' so is `last_catch` unless the model has a past.
#'
#' A rule with an argument called `past` is also given the `observed` of the run's earlier years,
#' with a column `year`. In the first year it has no rows.
#'
#' @section What a rule returns:
#' A data frame of `replicate`, `area`, `fleet`, and in each row either `catch`, a limit on dead
#' catch, or `f`, a fishing rate as in [policy_fixed_f()]. Without `replicate` or `area`, a row
#' applies to each. A fleet that is not listed in an area does not fish there; one that is listed
#' needs a row for every replicate. A bad value stops the run with an error that names the year,
#' replicate and fleet.
#'
#' @section Large runs:
#' Replicates come in blocks of up to 5,000, each taken through all its years, so a rule should
#' treat each replicate by itself. Random numbers that it draws are set by the run's seed.
#'
#' Functions and values that a rule takes from the workspace are sent to \pkg{future} workers, but
#' are not saved with the policy by [saveRDS()]. If its code does not show that it needs one, the
#' worker's block starts again with that object. Workers do not get your [options()], environment
#' variables or methods registered with `.S3method()`, so a rule that uses these can give other
#' results there. Read such a value into a variable first.
#'
#' A rule that must remember something from year to year should keep it in a list of `globals`.
#' Each block starts from a copy of the values given there, environments included. Anything that a
#' rule changes elsewhere carries over into later blocks and runs, but not from a worker. That goes
#' too for the variables of a function that made the rule, or made a function in the list.
#'
#' @param rule A function of `year`, `observed` and optionally `past`.
#' @param error From [management_error()] or [perfect_information()]. Implementation error falls on
#'   the directed fleet; other fleets take their limits in full.
#' @param globals Extra objects that your rules in R need. You will seldom need this. Give the names
#'   of objects in the workspace, to send them to \pkg{future} workers from the start. Or give a
#'   named list of values, which the rules and the list's functions see with or without workers.
#' @param every The years from one assessment to the next. The rule is called every year, and sees
#'   the last estimates in between.
#' @inheritParams policy_abm
#' @return A `halibut_policy`, for [simulate()][simulate.halibut_model].
#' @examples
#' cod <- read_model(system.file("extdata", "example_stock.xlsx", package = "halibut"))
#' fifth <- policy_custom(function(year, observed) {
#'   data.frame(observed[c("replicate", "area")], fleet = "trawl",
#'              catch = 0.2 * observed$exploitable_biomass)
#' }, directed = "trawl")
#' summary(simulate(cod, nsim = 50, seed = 1, years = 20, policy = fifth))
#' @export
policy_custom <- function(rule, error = perfect_information(), surveys = survey_design(),
                          directed = NULL, every = 1, assessment = NULL, globals = NULL) {
  new_policy("custom", rule = check_rule_function(rule, "rule"),
             error = check_management_error(error), surveys = check_survey_design(surveys),
             directed = if (!is.null(directed)) check_string(directed), every = check_every(every),
             assessment = check_assessment(assessment), globals = check_globals(globals))
}

custom_spec <- function(policy, spec, years) {
  part <- list(kind = "orders", rule = policy$rule, every = 1,
               levels = list(fleet = spec$fleets, area = spec$areas))
  list(kind = "custom", monitoring = monitoring_spec(policy, spec),
       rules = list(parts = list(part), fleets = spec$fleets, areas = spec$areas, years = years))
}

custom_kind <- list(maker = policy_custom, spec = custom_spec,
                    facts = function(policy) fact("rule", function_words(policy$rule, "A rule")))
