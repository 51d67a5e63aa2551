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
#' error. `sex` is `"female"` or `"male"`, or `F` or `M` in any case.
#'
#' The *main fleet* is the one that functions take where none is named. It is the fleet called
#' `directed` or `commercial`, or else the first by name that does not start with `psc` or
#' `bycatch`. A message says so when that was a choice among several.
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
#' 1. Spawning biomass is taken from the females of all areas.
#' 2. The policy sets limits, and fishing and natural mortality act. A fleet's vulnerability `v` is
#'    `selectivity * (retention + (1 - retention) * discard_mortality)`. A limit counts all dead
#'    catch.
#' 3. Survivors age, and the plus group accumulates. Recruits from step 1's spawning biomass enter
#'    the first age, half of each sex, split among areas by `share`.
#' 4. All fish move at once, at the rate for the age they have now reached.
#'
#' | `timing` | Survival | A fleet's catch in numbers |
#' |---|---|---|
#' | `continuous` | `exp(-Z)`, `Z = M + sum(v F)` | `v F / Z * N * (1 - exp(-Z))` |
#' | `start` | `(1 - sum(v u)) * exp(-M)` | `v u N` |
#' | `mid` | `(exp(-M/2) - sum(v u)) * exp(-M/2)` | `v u N` |
#'
#' `F` is an instantaneous rate and `u` a harvest rate. The unfished state is the exact equilibrium
#' under each table's first year, movement included, whichever year a run starts in.
#'
#' @param biology A data frame: `sex`, `age`, `weight`, `maturity`, `natural_mortality`, and
#'   optionally `length`, `area`, `year`. Its ages, which must be consecutive, are the model's.
#' @param fleets A data frame: `fleet`, `sex`, `age`, `selectivity`, and optionally `area`, `year`
#'   and the columns below. Selectivity may exceed 1.
#' @param recruitment From [beverton_holt()], [known_recruits()] or [mean_recruits()]. The names of
#'   its `share` are the model's areas.
#' @param movement A data frame: `from`, `to`, `rate`, and optionally `age`, `sex`, `year`. `rate`
#'   is the share that moves in a year. Pairs not listed are 0; a listed pair needs every value of
#'   the keys given. Staying is the remainder, so rows with `from == to` are ignored.
#' @param initial A data frame of the first year's `numbers` by `area`, `sex` and `age`. The default
#'   is the unfished equilibrium.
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
                            length_weight = c(a = 6.92e-6, b = 3.24), units = NULL) {
  check_given(biology, "biology")
  check_given(fleets, "fleets")
  check_given(recruitment, "recruitment")
  model <- check_model_inputs(list(
    biology = biology, fleets = fleets, recruitment = recruitment, movement = movement,
    initial = initial, timing = timing, plus_group = plus_group,
    length_selectivity = length_selectivity, growth = growth, length_weight = length_weight,
    units = units
  ))
  check_viable(model)
  model
}

check_model_inputs <- function(inputs) {
  recruitment <- check_recruitment(inputs[["recruitment"]])
  growth <- check_growth(inputs[["growth"]])
  sized_by_growth <- inherits(growth, "halibut_density_growth")
  areas <- names(recruitment$share)
  biology <- check_biology(inputs[["biology"]], areas, sized_by_growth)
  levels <- list(age = unique(biology$age), area = areas)
  curves <- check_length_selectivity(inputs[["length_selectivity"]], areas)
  fleets <- check_fleets(inputs[["fleets"]], levels, unique(curves$fleet))
  if (!is.null(curves)) check_labels(curves, "fleet", "length_selectivity", unique(fleets$fleet))

  uses_length <- !is.null(curves) || any(fleets$size_limit > 0, na.rm = TRUE)
  if (sized_by_growth) {
    check_density_model(fleets, recruitment)
  } else if (uses_length && is.null(biology$length)) {
    abort("{.arg biology} needs a {.field length} column for a size limit or selectivity at
           length.")
  }
  structure(list(
    biology = biology, fleets = fleets, recruitment = recruitment,
    movement = check_movement(inputs[["movement"]], levels),
    initial = check_initial(inputs[["initial"]], levels),
    timing = check_choice(inputs[["timing"]], c("continuous", "start", "mid"), "timing"),
    plus_group = check_flag(inputs[["plus_group"]], "plus_group"), length_selectivity = curves,
    growth = growth, length_weight = check_length_weight(inputs[["length_weight"]]),
    units = check_units(inputs[["units"]]), format_version = model_format
  ), class = "halibut_model")
}

# The unfished recruits and spawning biomass, which a stock-recruit curve needs to be positive.
check_viable <- function(model, spec = model_spec(model)) {
  unfished <- call_core(core_unfished(spec))
  if (spec$recruitment$follows_spawners && !(unfished$spawning_biomass > 0)) {
    abort(c("The unfished stock has no spawning biomass, so it cannot replace itself.",
            i = if (is.null(model$recruitment$ssb0)) {
              "Give females some {.field maturity} and {.field weight} in {.arg biology}."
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

# " (Mlb)" for an axis title, or " Mlb" after a number; nothing where the model has no units.
unit_label <- function(model, quantity = "biomass", format = " (%s)") {
  if (is.null(model$units)) "" else sprintf(format, model$units[[quantity]])
}

format_number <- function(x, digits = 4) {
  vapply(signif(x, digits), format, "", big.mark = ",", scientific = 6)
}

#' @export
print.halibut_model <- function(x, ...) {
  spec <- model_spec(x)
  start <- if (is.null(x$initial)) "unfished" else "given numbers"
  cat("<halibut_model>\n",
      "  Ages:         ", min(spec$ages), " to ", max(spec$ages), if (x$plus_group) "+",
      ", two sexes\n",
      "  Areas:        ", toString(spec$areas),
      if (length(spec$movement$from) > 0) ", with movement", "\n",
      "  Fleets:       ", toString(spec$fleets), " (timing: ", x$timing, ")\n",
      "  Recruitment:  ", format(x$recruitment), "\n",
      if (!is.null(x$growth)) c("  Growth:       ", format(x$growth), "\n"),
      "  Unfished:     spawning biomass ", format_number(check_viable(x, spec)$spawning_biomass),
      unit_label(x, format = " %s"), "\n",
      "  Starts from:  ", start, "\n", sep = "")
  invisible(x)
}
