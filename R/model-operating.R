# Making a model, and checking it again at each use.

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
#' | `discard_mortality` | Share of the released fish that die | 1 |
#' | `size_limit` | Minimum length; sets both retentions, by [retention_at_length()] | 0 |
#' | `length_cv` | Spread of length at age, for `size_limit` | 0 |
#'
#' @section The year:
#' 1. Last year's survivors age, and the plus group accumulates. Recruits enter the first age, split
#'    among areas by `share`. All fish then move at once, at last year's rate for the age they have
#'    now reached.
#' 2. The policy sees the stock and sets limits.
#' 3. Fishing and natural mortality act, and the females spawn. A fleet's vulnerability `v` is
#'    `selectivity * (retention + (1 - retention) * discard_mortality)`. A limit counts all dead
#'    catch.
#'
#' | `timing` | Survival | A fleet's catch in numbers |
#' |---|---|---|
#' | `continuous` | `exp(-Z)`, `Z = M + sum(v F)` | `v F / Z * N * (1 - exp(-Z))` |
#' | `start` | `(1 - sum(v u)) * exp(-M)` | `v u N` |
#' | `mid` | `(exp(-M/2) - sum(v u)) * exp(-M/2)` | `v u N` |
#'
#' `F` is an instantaneous rate and `u` a harvest rate.
#'
#' Spawning biomass is the sum over females of `N * survival^spawning_time * fecundity`, and the
#' series of a run report that. Policies and [decision_table()] use its value at the start of the
#' year, which does not depend on the catch being set, against an unfished level at the same time.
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
#' through the past too. Its recruits are the stock's times the ratio of the stock-recruit curve at
#' its own spawning biomass to that at the stock's.
#'
#' @section Earlier results:
#' Version 0.1.0 took recruits from last year's spawners whatever the first age, which
#' `beverton_holt(lag = 1)` still gives, and it passed over shortened column names such as
#' `discard_mort`.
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
#' @param timing When in the year fishing acts.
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
#'   `fixed` is `TRUE`, `f` is a rate that stays as it is, as for a bycatch fleet.
#' @param main_fleet The name of the main fleet.
#' @return A `halibut_model`. `update()` returns a copy with the named arguments replaced.
#' @seealso [halibut_model()] for a preset, [von_bertalanffy()] and [selectivity_ramp()] to fill the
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
                            relative_f = NULL, main_fleet = NULL) {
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

check_model_inputs <- function(inputs) {
  recruitment <- check_recruitment(inputs[["recruitment"]])
  growth <- check_growth(inputs[["growth"]])
  sized_by_growth <- inherits(growth, "halibut_density_growth")
  combined_sexes <- check_flag(inputs[["combined_sexes"]], "combined_sexes")
  levels <- list(area = share_areas(recruitment$share), sex = model_sexes(inputs))
  biology <- check_biology(inputs[["biology"]], levels, sized_by_growth)
  levels$age <- unique(biology$age)
  curves <- check_length_selectivity(inputs[["length_selectivity"]], levels)
  fleets <- check_fleets(inputs[["fleets"]], levels, unique(curves$fleet))
  levels$fleet <- unique(fleets$fleet)
  if (!is.null(curves)) check_labels(curves, "fleet", "length_selectivity", levels$fleet)

  uses_length <- !is.null(curves) || any(fleets$size_limit > 0, na.rm = TRUE)
  if (sized_by_growth) {
    check_density_model(fleets, recruitment)
  } else if (uses_length && is.null(biology$length)) {
    abort("{.arg biology} needs a {.field length} column for a size limit or selectivity at
           length.")
  }
  if (combined_sexes && recruitment$female_share != 0.5) {
    abort("With {.arg combined_sexes} all mature fish are spawners: leave {.arg female_share} out.")
  }
  past_fishing <- check_past_fishing(inputs[["past_fishing"]], levels)
  main <- inputs[["main_fleet"]]
  structure(list(
    biology = biology, fleets = fleets, recruitment = recruitment,
    movement = check_movement(inputs[["movement"]], levels),
    initial = check_initial(inputs[["initial"]], levels),
    timing = check_choice(inputs[["timing"]], c("continuous", "start", "mid"), "timing"),
    plus_group = check_flag(inputs[["plus_group"]], "plus_group"), length_selectivity = curves,
    growth = growth, length_weight = check_length_weight(inputs[["length_weight"]]),
    units = check_units(inputs[["units"]]),
    spawning_time = check_number(inputs[["spawning_time"]], "spawning_time", min = 0, max = 1),
    combined_sexes = combined_sexes,
    unfished_year = check_year(inputs[["unfished_year"]], "unfished_year"),
    past_fishing = past_fishing,
    past_recruits = check_past_recruits(inputs[["past_recruits"]], past_fishing),
    benchmark_year = check_year(inputs[["benchmark_year"]], "benchmark_year"),
    relative_f = check_relative_f(inputs[["relative_f"]], levels),
    main_fleet = if (!is.null(main)) levels$fleet[position_in(main, levels$fleet, "main_fleet")],
    format_version = model_format
  ), class = "halibut_model")
}

# The unfished recruits and spawning biomass, which a stock-recruit curve needs to be positive.
check_viable <- function(model, spec = model_spec(model)) {
  unfished <- call_core(core_unfished(spec))
  if (is.infinite(unfished$spawning_biomass)) {
    abort(c("At a steepness of 0.2 and this {.arg ssb0}, the unfished stock grows for ever.",
            i = "Leave {.arg ssb0} out, or raise the steepness."))
  }
  if (spec$recruitment$kind != "constant" && !(unfished$spawning_biomass > 0)) {
    abort(c("The unfished stock has no spawning biomass, so it cannot replace itself.",
            i = if (is.null(model$recruitment$ssb0)) {
              "Give females some {.field maturity} and {.field weight} in {.arg biology}. With a
               {.arg lag} of 0, the first age does not spawn."
            } else {
              "Check {.field maturity} and {.field weight}, or lower {.arg ssb0}."
            }))
  }
  unfished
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

model_format <- 2L

check_model <- function(model, name = "model") {
  check_given(model, name)
  model <- as_model(model, name)
  if (inherits(model, "halibut_ensemble")) {
    abort(c("{.arg {name}} is an ensemble, and this needs a single model.",
            i = "The models that it was made from are in {.code {name}$models}."))
  }
  check_class(model, "halibut_model", "operating_model", name)
  check_format(model, model_format, "model")
  recall_copy("models", model, function(model) {
    if (model$format_version == 1) migrate_model(model) else check_model_inputs(model)
  })
}

# The model that another kind of object stands for, as a fit does. `for_risks` says that the caller
# reports risks, which are too small if the object's own uncertainty is lost.
as_model <- function(x, name, for_risks = FALSE) UseMethod("as_model")

#' @export
as_model.default <- function(x, name, for_risks = FALSE) x

# Format 1 lacks the later arguments, which take their defaults.
migrate_model <- function(model) {
  model <- check_model_inputs(utils::modifyList(
    list(spawning_time = 0, combined_sexes = FALSE), unclass(model), keep.null = TRUE
  ))
  note_corrected_lag(model)
  model
}

note_corrected_lag <- function(model) {
  first_age <- min(model$biology$age)
  takes_default <- model$recruitment$kind %in% curve_kinds && is.null(model$recruitment$lag)
  if (first_age == 1 || !takes_default) return(invisible())
  parents <- if (first_age == 0) "the same year." else "{first_age} years before."
  inform(c(paste("This model was stored when recruits always came from last year's spawners. Its",
                 "first age is {first_age}, so they now come from the spawners of", parents),
           i = "For the earlier results, set {.code model$recruitment$lag <- 1}."))
}
