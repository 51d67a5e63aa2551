# Yield and spawning biomass per recruit.

#' Yield and spawning biomass per recruit
#'
#' The exact equilibrium of a model under constant fishing, for one recruit of both sexes together.
#' It is where a long [simulate()][simulate.halibut_model] at constant recruitment comes to rest,
#' under any timing, with areas, movement and the plus group.
#'
#' @section Rates and shares:
#' The **harvest rate** is the dead catch of all fleets over the exploitable biomass: start-of-year
#' numbers times the first fleet's selectivity times its own weight. **`f`** is that fleet's rate as
#' [policy_fixed_f()] takes it, instantaneous under `timing = "continuous"`. Give either, and the
#' result has both. They are equal for one fleet that kills all it catches, under a discrete timing.
#'
#' Each fleet has one rate in all areas, set so that the fleets hold their `shares` of the dead
#' catch of the whole stock. If the first fleet's share is 0, `f` is that of the next with a share.
#'
#' @section Relative F:
#' With `relative_f`, the fleets keep their fishing rates in proportion, as in Stock Synthesis, and
#' their shares of the catch change with the fishing. `f` is then the sum of the fleets' rates,
#' counting each fleet in the area where its rate is highest. Rates marked `fixed` come on top of
#' `f`, so they fish even where it is 0. The first fleet is the model's `main_fleet`, or the one
#' called `directed` or `commercial`, or else the one with the highest relative F.
#'
#' @section Rates that cannot be reached:
#' A rate is `unreachable` if it needs more fish of some age than there are, or an instantaneous
#' rate above 100 on any. The row then holds `NA`.
#'
#' @section Growth:
#' A [weight_scenario()] is taken at its lasting multiplier, without deviations. Under
#' [density_growth()], each rate has the growth that its own number of adults leads to, at the
#' model's mean recruitment without regimes; so `relative_sbr` includes the faster growth of a
#' thinned stock.
#'
#' @param model A model from [operating_model()] or [read_ss3()]. With a [model_ensemble()], the
#'   result has rows for each member, under the columns `member` and `weight`.
#' @param harvest_rate Harvest rates, from 0 to 1.
#' @param shares Each fleet's share of the dead catch: a named vector that sums to 1. The first
#'   named is the "first fleet", and those left out do not fish. By default the fleets keep the
#'   model's `relative_f`. If it has none, its main fleet (see [operating_model()]) fishes alone.
#' @param recruitment_loss The share of recruits lost, as to bycatch, before the first age. Results
#'   are per recruit before the loss, so `relative_sbr` without fishing is `1 - recruitment_loss`.
#' @param f Fishing rates, in place of `harvest_rate`.
#' @param size_limit,release_mortality,length_cv Minimum lengths, shares of released fish that die,
#'   and coefficients of variation of length at age, to try in place of the first fleet's own. A
#'   `size_limit` replaces its retention. See [best_size_limit()] on which selectivity to use.
#' @param weight_multiplier Multipliers on all weights, as in [weight_scenario()].
#' @param by Whether a row is for the whole stock, a fleet, a sex or an age.
#' @param year The year whose inputs to use. The default is the model's `benchmark_year`. A model
#'   without one needs `year` if its inputs vary by year.
#' @param relative_f Fishing rates to hold in proportion, in place of `shares`: a vector named by
#'   fleet, or a data frame of `fleet`, `f` and optionally `area` and `fixed`. See
#'   [operating_model()].
#' @return A tibble with rows for every combination of the rates and the cases given. Each has those
#'   cases, `harvest_rate`, `f`, and `status`: `ok`, `unreachable`, `unreachable_share` or
#'   `unsolved`. `catch` is all dead catch, and `yield` the part that is landed.
#'
#'   | `by` | Other columns |
#'   |---|---|
#'   | `"stock"` | `yield`, `spawning_biomass`, `relative_sbr`, `catch`, `exploitable_biomass` |
#'   | `"fleet"` | `fleet`, `yield`, `catch`; here `f` is each fleet's own |
#'   | `"sex"` | `sex`, `numbers`, `yield`, `catch` |
#'   | `"age"` | `age`, `females`, `males`, `proportion_female`, `yield`, `catch` |
#'
#'   `relative_sbr` is spawning biomass per recruit (SBR) over that with no fishing and no loss.
#'   With combined sexes, `by = "age"` gives `numbers` in place of the three columns on sex.
#' @seealso [reference_points()], [best_size_limit()], [sbr_scenarios()].
#' @examples
#' model <- hare_model()
#' shares <- c(commercial = 0.78, sport = 0.16, bycatch = 0.06)
#' per_recruit(model, c(0.15, 0.2), shares, recruitment_loss = 0.1)
#' per_recruit(model, 0.2, shares, by = "fleet")
#' per_recruit(model, f = 0.2, by = "fleet", relative_f = c(commercial = 4, sport = 1))
#' autoplot(per_recruit(model, seq(0, 0.5, by = 0.02), shares))
#'
#' surface <- per_recruit(myhre_model(), f = 1:14 / 20, size_limit = 5:12 * 10, length_cv = 0.1)
#' autoplot(surface)
#' @export
per_recruit <- function(model, harvest_rate = NULL, shares = NULL, recruitment_loss = 0, f = NULL,
                        size_limit = NULL, release_mortality = NULL, length_cv = NULL,
                        weight_multiplier = NULL, by = c("stock", "fleet", "sex", "age"),
                        year = NULL, relative_f = NULL) {
  over_members(model, function(member) {
    setting <- fishery_setting(member, shares, recruitment_loss, year, relative_f)
    targets <- check_targets(list(harvest_rate = harvest_rate, f = f))
    variants <- check_variants(setting, size_limit, release_mortality, weight_multiplier, length_cv)
    by <- check_choice(by, c("stock", "fleet", "sex", "age"))
    core <- solve_equilibria(setting, targets, variants,
                             switch(by, stock = "none", fleet = "fleets", "cells"))
    keys <- core$points[c(names(variants), "harvest_rate", "f", "status")]
    data <- switch(by,
                   stock = core$points[names(core$points) != "recruits"],
                   fleet = expand_points(keys, fleet_columns(core, setting$fleets)),
                   sex = expand_points(keys, sex_columns(core, setting$spec)),
                   age = expand_points(keys, age_columns(core, setting$spec)))
    heading <- paste0("Equilibrium per recruit", per_recruit_unit(setting$units))
    new_analysis(data, "halibut_per_recruit", c(heading, describe_setting(setting)),
                 units = setting$units, rate = targets$kind)
  })
}

# `columns` has several rows for each of `keys`; its first column labels them.
expand_points <- function(keys, columns) {
  data <- vctrs::vec_rep_each(keys, length(columns[[1]]))
  columns[[1]] <- rep(columns[[1]], nrow(keys))
  data[names(columns)] <- columns
  data[c(setdiff(names(data), "status"), "status")]
}

fleet_columns <- function(core, fleets) {
  list(fleet = fleets, f = core$fleet_f, yield = core$fleet_yield, catch = core$fleet_catch)
}

sex_columns <- function(core, spec) {
  total <- function(cells) colSums(matrix(cells, nrow = length(spec$ages)))
  list(sex = spec$sexes, numbers = total(core$cell_numbers), yield = total(core$cell_yield),
       catch = total(core$cell_catch))
}

age_columns <- function(core, spec) {
  ages <- spec$ages
  if (length(spec$sexes) == 1) {
    return(list(age = ages, numbers = core$cell_numbers, yield = core$cell_yield,
                catch = core$cell_catch))
  }
  female <- rep(c(TRUE, FALSE), each = length(ages))
  both <- function(cells) cells[female] + cells[!female]
  numbers <- both(core$cell_numbers)
  females <- core$cell_numbers[female]
  list(age = ages, females = females, males = core$cell_numbers[!female],
       proportion_female = ifelse(numbers > 0, females / numbers, NA_real_),
       yield = both(core$cell_yield), catch = both(core$cell_catch))
}
