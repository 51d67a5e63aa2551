# Making a model, and the record of each of its arguments.

#' Describe a stock
#'
#' Builds a model structured by sex, age, area and fleet from long tables. The same model serves
#' [simulate()][simulate.halibut_model] and the equilibrium functions. The engine has no units:
#' biomass is numbers times weight.
#'
#' @section Tables:
#' A key column (`sex`, `age`, `area`, `year`) that is left out means "the same for all". With a
#' `year` column, each year given holds until the next, and the last carries forward; each fleet
#' may have its own years. Row order does not matter. A missing or repeated combination is an
#' error. `sex` is `"female"` or `"male"`, or `F` or `M` in any case. An amount, such as `initial`
#' numbers or a catch, is repeated over a key that is left out, and a message gives its total.
#'
#' The *main fleet* is the one that functions take where none is named. Without `main_fleet`, it is
#' the fleet called `directed` or `commercial`, or else the first by name that does not start with
#' `psc` or `bycatch`. A message says so when that was a choice among several.
#'
#' Optional columns of `fleets`; a fleet may leave one wholly `NA` to take the default:
#'
#' | Column | Meaning | Default |
#' |---|---|---|
#' | `weight` | Mean weight of the fish that the fleet catches | the stock's |
#' | `retention` | Share of the fish caught that is kept | 1 |
#' | `retention_by_weight` | The same share by weight | `retention` |
#' | `discard_mortality` | Share of the released fish that die (release mortality) | 1 |
#' | `size_limit` | Minimum length; sets both retentions, by [retention_at_length()] | 0 |
#' | `length_cv` | Spread of length at age, for `size_limit` | 0 |
#'
#' @section The year:
#' Recruits enter and all fish move, at last year's rate for the age that they have now reached. The
#' policy then sets limits, which count all dead catch. Fishing and natural mortality act, and the
#' females spawn. `vignette("model")` has the equations.
#'
#' A run's series give spawning biomass at `spawning_time`. Policies and [decision_table()] use its
#' value at the start of the year. Under the timings `"start"` and `"mid"`, survival to spawning
#' spreads the pulse of fishing over the whole year. With a `spawning_time` between 0 and 1 and
#' heavy fishing, spawning biomass can then differ by a quarter from that of a stock which spawns
#' wholly before or after the pulse.
#'
#' The static unfished state is the exact equilibrium under the inputs of `unfished_year`, movement
#' included, whichever year a run starts in.
#'
#' @section The past:
#' A model with `past_fishing` has a past, which runs from the first to the last year of that table.
#' `initial` then holds the numbers of the first past year. [replay()] gives those years as a run,
#' and projections start in the year after them. The past has no random deviations, regimes or
#' [weight_scenario()]. If recruitment is autocorrelated, it goes on from the deviation of the last
#' recruits that were given.
#'
#' The dynamic unfished biomass comes from a twin of the stock that is never fished, and that lives
#' through the past too. It has the same recruitment deviations, applied to its own spawning
#' biomass.
#'
#' @param biology A data frame: `sex`, `age`, `weight`, `maturity`, `natural_mortality`, and
#'   optionally `length`, `area`, `year`. Its ages, which must be consecutive, are the model's. A
#'   column `fecundity` gives the spawning output of a female, mature or not, in place of
#'   `maturity * weight`. It may be in any unit, such as eggs.
#' @param fleets A data frame: `fleet`, `sex`, `age`, `selectivity`, and optionally `area`, `year`
#'   and the columns below. Selectivity may exceed 1.
#' @param recruitment From [beverton_holt()] or one of the other functions on its page. The areas of
#'   its `share` are the model's areas.
#' @param movement A data frame: `from`, `to`, `rate`, and optionally `age`, `sex`, `year`. `rate`
#'   is the share that moves in a year. Pairs not listed are 0; a listed pair needs every value of
#'   the keys given. Staying is the remainder, so rows with `from == to` are ignored.
#' @param initial A data frame of the first year's `numbers` by `area`, `sex` and `age`. The default
#'   is the unfished equilibrium. An optional column `unfished` gives the numbers that the unfished
#'   twin starts from, in place of that equilibrium.
#' @param timing When fishing acts: all year (`"continuous"`), or in one pulse at its `"start"` or
#'   in its middle (`"mid"`). Under a pulse, a fishing rate is a share of the year's first numbers.
#' @param plus_group Whether the oldest age accumulates. If not, its survivors leave the model.
#' @param length_selectivity Selectivity that follows the size of the fish, in place of
#'   `fleets$selectivity`: a data frame of knots with `fleet`, `length`, `selectivity`, and
#'   optionally `sex`, `area`. It is read at each age's mean length, as by [selectivity_knots()].
#' @param growth Size at age that changes within a run, from [weight_scenario()] or
#'   [density_growth()].
#' @param length_weight `c(a, b)` of `weight = a * length^b`, used by `growth` and `size_limit`. The
#'   default is Pacific halibut's, in net lb and cm.
#' @param units Labels for printing and plots, as `c(biomass = "t", numbers = "thousand fish")`.
#'   A third, `spawning`, names the unit of spawning output where `fecundity` is not a weight.
#' @param spawning_time The share of the year that has passed when the fish spawn.
#' @param combined_sexes If `TRUE`, the tables have no `sex`, `initial` counts all fish, and all
#'   mature fish count as spawners. Results give their sex as `"combined"`.
#' @param unfished_year The year whose inputs define the static unfished state. The default is each
#'   table's first year.
#' @param past_fishing A data frame: `year`, `fleet`, either `f` or `catch` in each row, and
#'   optionally `area`. They mean what they do in [policy_fixed_f()], so a fleet's value holds until
#'   its next one: give a zero for a year in which it did not fish.
#' @param past_recruits A data frame: `year`, and either the `recruits` that entered the first age
#'   or their `multiplier` on the stock-recruit curve. It needs every past year after the first.
#'   A row for the first year counts only without `initial`, which holds that year's recruits.
#'   Rows for later years fix the recruits of those projected years. The default follows the curve.
#' @param benchmark_year The year whose inputs [reference_points()] and [policy_control_rule()] use
#'   by default. Like `unfished_year`, it may lie before the past, so that a table can hold averages
#'   under a year of their own.
#' @param relative_f The proportions in which those two functions let the fleets fish by default: a
#'   vector named by fleet, or a data frame of `fleet`, `f` and optionally `area`. Where a column
#'   `fixed` is `TRUE`, `f` is a rate that stays as it is, as for a bycatch fleet. A column
#'   `forecast` gives other proportions for the control rule. The rule then finds the sum of the
#'   fleets' rates with `f`, and divides that sum by `forecast`. Fixed rates take no part in this.
#' @param main_fleet The name of the main fleet.
#' @param caution What anyone who uses the results must know of the model's limits. It is printed
#'   with the model, and stands near the top of every report.
#' @return A `halibut_model`. `update()` returns a copy with the named arguments replaced.
#' @seealso [iphc_model()] for a preset, [von_bertalanffy()] and [selectivity_ramp()] to fill the
#'   tables, [model_schedules()] to see what the engine made of them.
#' @examples
#' length <- von_bertalanffy(1:20, linf = 120, k = 0.15)
#' model <- operating_model(
#'   biology = data.frame(age = 1:20, weight = weight_at_length(length),
#'                        maturity = maturity_logistic(1:20, a50 = 7), natural_mortality = 0.2),
#'   fleets = data.frame(fleet = "longline", age = 1:20,
#'                       selectivity = selectivity_logistic(length, l50 = 70, l95 = 90)),
#'   recruitment = beverton_holt(r0 = 10, steepness = 0.75, share = c(west = 0.7, east = 0.3)),
#'   movement = data.frame(from = "west", to = "east", rate = 0.05)
#' )
#' model
#' update(model, timing = "start")
#' @export
operating_model <- function(biology, fleets, recruitment, movement = NULL, initial = NULL,
                            timing = c("continuous", "start", "mid"), plus_group = TRUE,
                            length_selectivity = NULL, growth = NULL,
                            length_weight = c(a = 6.92e-6, b = 3.24), units = NULL,
                            spawning_time = 0, combined_sexes = FALSE, unfished_year = NULL,
                            past_fishing = NULL, past_recruits = NULL, benchmark_year = NULL,
                            relative_f = NULL, main_fleet = NULL, caution = NULL) {
  check_given(biology, "biology")
  check_given(fleets, "fleets")
  check_given(recruitment, "recruitment")
  model <- check_model_inputs(mget(names(formals(operating_model))))
  spec <- checked_model_spec(model)
  check_viable(model, spec)
  note_repeated_amount(model$initial, "numbers", "initial",
                       spec_levels(spec)[c("sex", "area", "age")])
  review_past(model, spec)
  model
}

# All that the package knows of one argument of operating_model().
# * `check(value, model)` gives its plain form. `model` holds the arguments checked before it.
# * `stored` is how model files hold it: as a "table", as a setting that is a "text", "choice",
#   "flag" or "number", or as a "part" that R/import-model-*.R take apart and put together.
# * `numbers` and `flags` name the columns of its tables that are not text.
# * `facts(model, spec)` describes it, as text that is named by its headings.
# * `in_spec` hands it to the core as it stands. Otherwise build_model_spec() must lay it out.
# * `in_fit` says whether the model that a fit makes keeps it, unless the fit has its own.
model_argument <- function(stored, check, numbers = NULL, flags = NULL, in_spec = FALSE,
                           in_fit = TRUE, facts = function(model, spec) NULL) {
  as.list(environment())
}

# The arguments, in the order in which they are checked.
model_arguments <- function() {
  argument <- model_argument
  list(
    recruitment = argument("part", function(x, model) check_recruitment(x),
                           c("share", "recruits", "multiplier"), facts = recruitment_facts),
    growth = argument("part", function(x, model) check_growth(x), c("adults", "increment"),
                      facts = growth_facts),
    combined_sexes = argument("flag", function(x, model) check_flag(x, "combined_sexes")),
    biology = argument("table", check_biology, names(biology_columns), facts = biology_facts),
    length_selectivity = argument("table", check_length_selectivity, names(curve_columns),
                                  in_fit = FALSE),
    fleets = argument("table", check_fleets, names(fleet_value_columns), facts = fleet_facts),
    past_fishing = argument("table", check_past_fishing, names(past_fishing_limits),
                            facts = past_facts),
    movement = argument("table", check_movement, "rate", facts = area_facts, in_fit = FALSE),
    initial = argument("table", check_initial, names(initial_columns), facts = start_facts),
    timing = argument("choice", function(x, model) {
      check_choice(x, eval(formals(operating_model)$timing), "timing")
    }, in_spec = TRUE),
    plus_group = argument("flag", function(x, model) check_flag(x, "plus_group"), in_spec = TRUE),
    length_weight = argument("part", function(x, model) check_length_weight(x),
                             facts = length_weight_facts),
    units = argument("part", function(x, model) check_units(x), in_spec = TRUE, facts = unit_facts),
    spawning_time = argument("number", function(x, model) {
      check_number(x, "spawning_time", min = 0, max = 1)
    }, facts = spawning_facts, in_spec = TRUE),
    unfished_year = argument("number", function(x, model) check_year(x, "unfished_year"),
                             facts = unfished_facts),
    past_recruits = argument("table", check_past_recruits, names(past_recruit_limits),
                             facts = past_recruit_facts),
    benchmark_year = argument("number", function(x, model) check_year(x, "benchmark_year"),
                              facts = benchmark_facts),
    relative_f = argument("table", function(x, model) check_relative_f(x, model_levels(model)),
                          c("f", "forecast"), flags = "fixed", facts = relative_f_facts),
    main_fleet = argument("text", function(x, model) {
      fleets <- model_levels(model)$fleet
      if (!is.null(x)) fleets[position_in(x, fleets, "main_fleet")]
    }, in_spec = TRUE, facts = main_fleet_facts),
    caution = argument("text", function(x, model) {
      if (!is.null(x)) trimws(gsub("\\s+", " ", check_string(x, "caution")))
    }, facts = function(model, spec) c(Caution = model$caution))
  )
}

# The names of the arguments whose `field` is among `values`, in the order of operating_model().
arguments_with <- function(field, values = TRUE) {
  arguments <- model_arguments()[names(formals(operating_model))]
  names(Filter(function(argument) argument[[field]] %in% values, arguments))
}

# An argument that `inputs` lacks takes its default, so that a model stored before it opens.
check_model_inputs <- function(inputs) {
  defaults <- formals(operating_model)
  arguments <- model_arguments()
  model <- list()
  for (name in names(arguments)) {
    is_absent <- !name %in% names(inputs) && !is.name(defaults[[name]])
    value <- if (is_absent) eval(defaults[[name]]) else inputs[[name]]
    model[name] <- list(arguments[[name]]$check(value, model))
  }
  structure(c(model[names(defaults)], format_version = model_format), class = "halibut_model")
}

#' @rdname operating_model
#' @param object A model.
#' @param ... Arguments of `operating_model()` to replace, by name.
#' @importFrom stats update
#' @export
update.halibut_model <- function(object, ...) {
  inputs <- unclass(check_model(object, "object"))[names(formals(operating_model))]
  do.call(operating_model, replace_arguments(inputs, list(...)), quote = TRUE)
}
