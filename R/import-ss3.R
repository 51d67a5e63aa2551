# Importing a Stock Synthesis assessment.

#' Import a Stock Synthesis assessment
#'
#' Reads the report of a Stock Synthesis (SS3) run and returns a model with its past, ready for
#' [simulate()][simulate.halibut_model] and [reference_points()]. Every import replays the history
#' and stops if it does not match the report.
#'
#' The reader has been checked on reports of SS3 3.24 to 3.30.25 for hake, sablefish, cod, lingcod,
#' sole, snappers, herring, vendace, dogfish and swordfish. No report for Pacific halibut was
#' available to try.
#'
#' @section What the model holds:
#' * **The past:** the first year's numbers, and each year's fishing rates and recruits.
#'   Projections start in the year after it.
#' * **Schedules by year:** weight, fecundity, natural mortality, selectivity and retention. The
#'   forecast years are included, and the last carries forward.
#' * **The benchmark:** the averages and the relative F that SS3 uses for reference points. They
#'   are the rows of `benchmark_year`, three years before the history. The unfished state has the
#'   rows of the year after that.
#' * **The forecast's relative F,** where it differs from the benchmark's. It is the column
#'   `forecast` of `relative_f`, which [policy_control_rule()] follows and [reference_points()] does
#'   not.
#' * **Recruitment:** the Beverton-Holt curve (in steepness, or in alpha and beta), the Ricker or
#'   hockey-stick curve, or a constant, with SS3's `sigmaR` and autocorrelation.
#' * **The unfished twin,** which gives the dynamic unfished biomass. It starts without the fishing
#'   of the initial equilibrium, but keeps any regime in it.
#'
#' Biomass is in tonnes and numbers are in thousands. "Spawning biomass" is SS3's spawning output,
#' which may count eggs or pups. A single area is called `all`, and several are `area_1` and so on.
#' Surveys are left out. The main fleet is the one that landed the most in the last five years.
#'
#' A fleet's `selectivity` counts the fish that it kills, and its `retention` is the share of those
#' that is landed. Dead and landed catch are then exact, but fish that are released alive do not
#' appear, so the model cannot show the effect of another discard mortality.
#'
#' SS3 can fish a year class from January although it is spawned later that year. Where that takes
#' more than a trace of age 0, projected recruits come from the spawners of the year before, and you
#' are told. The past stock and the reference points are not affected.
#'
#' The harvest control rule, fixed catches, allocations and any adjustment to recruitment in SS3's
#' forecast are not imported. State the rule with [policy_control_rule()].
#'
#' SS3 can hold a bycatch fleet's F fixed while it scales the others, and its report does not say
#' whether it did. The import finds out from the catch at the report's targets, or from the
#' forecast. If neither tells, the fleet scales with the others, and you get a warning.
#'
#' @section Recruitment in projections:
#' `SR_regime` multiplies projected recruits, as a lasting regime; see [recruitment_regimes()]. A
#' regime that varies by year is kept if it holds from the last past year through the forecast, and
#' otherwise returns to its base value. SS3's constant recruitment (curve 4) has no bias correction,
#' so a lasting regime of `exp(sigmaR^2 / 2)` keeps R0 as the median. As in SS3, neither changes the
#' static unfished state or the reference points.
#'
#' You are told when projections will not look like the past. That is when past recruits average
#' more than 20% above or below the curve, or when the standard deviation of their log deviations is
#' less than 0.4 of `sigmaR`.
#'
#' @section Where the model differs from SS3:
#' A message names each of these when it applies.
#'
#' * **The unfished level.** The model has `SSB_Virgin`, at the first year's biology. By default SS3
#'   uses `SSB_unfished`, at the benchmark's biology, in the curve of its reference points and as
#'   the anchor of its control rule. To match that rule, multiply `trigger` and `limit` by
#'   `SSB_unfished / SSB_Virgin`.
#' * **Stock-recruit parameters that vary by year.** The model keeps their base values.
#' * **Deviation methods 3 and 4.** SS3's past recruits then ignore the curve, even in its stock
#'   that is never fished. The model's twin follows the curve.
#' * **Spawning output at age 0.** SS3 counts it in some years, and the model never does.
#' * **The shape of the curve.** SS3 adds 0.1 to the spawning output in its curve, which matters
#'   only where the output is a small number. Its curves 1 and 6 are level above the unfished
#'   output, where the model's go on rising.
#'
#' @section The check:
#' The history is replayed from the fishing rates. Each year's spawning output, numbers at age, and
#' dead and landed catch by fleet must be within `tolerance` of the report. Values below a millionth
#' of the largest are not compared. SS3 prints six digits, so a sound import is within 0.01%.
#'
#' The unfished spawning output, its dynamic counterpart, total biomass, the equilibrium at SS3's
#' MSY, and the forecast at SS3's rates and recruits are compared too, unless you give
#' `recruitment`. A difference of more than 1% gives a warning.
#'
#' @section What is refused:
#' * Seasons, several growth patterns, platoons or several settlement times.
#' * Fish that change sex, males in the spawning output, predator fleets, and movement that varies
#'   by year.
#' * A report that is cut off, or lacks a table because the starter file switched it off.
#' * Any other stock-recruit curve, unless you give `recruitment`.
#' * An archive, such as a zip or tar file. Unpack it first.
#' * A file of more than 250 MB when unpacked, 2 million lines, or 10 million cells in a table.
#'   These limits rise together with `options(halibut.file_limit_mb = )`.
#'
#' @section Files beside the report:
#' Versions 3.30.14 to 3.30.16 print no forecast fecundity when weights are empirical, so it is read
#' from `wtatage.ss_new`. You are told if that file is needed and absent, or if a file beside the
#' report cannot be read.
#'
#' Older reports print no relative F for the benchmark. It is then read from `Forecast-report.sso`,
#' or worked out from `forecast.ss` or from the report's yield curve. The forecast's relative F
#' comes from the same two files. Without them it is taken from the forecast's last years, if the
#' fleets' rates keep the same proportions there. Otherwise it is the benchmark's, and you are told.
#' Rates that the forecast was given as inputs can pass for its relative F, unless two other fleets
#' keep the benchmark's proportions. So keep those two files beside the report if you have them.
#'
#' @param path The folder of an SS3 run, or its `Report.sso`, plain or gzipped, in UTF-8, UTF-16 or
#'   Latin-1. A list from `r4ss::SS_output()` stands for the folder that it was read from.
#' @param recruitment Recruitment in place of the report's curve, such as [beverton_holt()]. It
#'   governs projections, reference points and the dynamic unfished biomass. The past recruits, and
#'   the shares of recruits by sex and area, are still the report's.
#' @param tolerance The largest relative error that the replay may show. Raise it only to accept an
#'   error that you have seen and understood.
#' @return A `halibut_model`; see [operating_model()].
#' @seealso [replay()] for the past as a run, and `vignette("stock-synthesis")`.
#' @examples
#' # A made-up stock, in the layout of an SS3 report
#' model <- read_ss3(system.file("extdata", "example_ss3", package = "halibut"))
#' model
#' reference_points(model, spr = 0.4)
#' @export
read_ss3 <- function(path, recruitment = NULL, tolerance = 1e-3) {
  check_given(path, "path")
  tolerance <- check_number(tolerance, above = 0)
  if (!is.null(recruitment)) recruitment <- check_recruitment(recruitment)
  file <- find_ss3_report(path)
  run <- ss3_assessment(read_ss3_report(file))
  run$mortality <- ss3_natural_mortality(run)
  fecundity <- ss3_fecundity(run)
  run$spawning <- ss3_spawning(run, fecundity, run$mortality)
  run$fecundity <- fecundity * run$spawning$female_share
  run$weight <- ss3_stock_weight(run)
  run$recruits <- ss3_table(run, "SPAWN_RECRUIT(\\s|$)", c("yr", "exp_recr", "pred_recr"),
                            rows = "^\\s*(\\d|Init )", notes = 200)
  run$derived <- ss3_derived(run)
  model <- ss3_model(run, recruitment)
  history <- replay(model)
  check_ss3_history(run, history, tolerance)
  if (is.null(recruitment)) compare_ss3_results(run, model, history)
  note_ss3_conventions(run, model, own_curve = is.null(recruitment))
  model
}

ss3_model <- function(run, recruitment) {
  inputs <- ss3_inputs(run)
  inputs$recruitment <- ss3_recruitment(run, recruitment)
  ss3_checking(run, {
    model <- do.call(operating_model, ss3_late_spawning(run, inputs))
    # These two rest on the model's own curve and equilibria.
    model[c("initial", "relative_f")] <- list(ss3_twin_recruits(run, model),
                                              ss3_relative_f(run, model))
    check_model(model)
  })
}

# The model's own checks speak of arguments that the user never gave, so the report is named first.
ss3_checking <- function(run, code) {
  tryCatch(code, halibut_error = function(error) {
    abort(c("The values in {.file {run$file}} do not make a model.",
            i = "Check that the run finished and converged."), parent = error)
  })
}

ss3_inputs <- function(run) {
  # The youngest fish cannot be the parents of their own year class.
  fecundity <- array(0, dim(run$weight))
  fecundity[run$ages > 0, 1, ] <- run$fecundity[run$ages > 0, ]
  list(
    biology = ss3_long(run, list(weight = run$weight, fecundity = fecundity,
                                 natural_mortality = run$mortality)),
    fleets = ss3_fleets(run), movement = ss3_movement(run), initial = ss3_initial(run),
    timing = if (run$pope) "mid" else "continuous",
    units = c(biomass = "t", numbers = "thousand fish",
              spawning = if (ss3_output_is_weight(run)) "t" else "output units"),
    spawning_time = run$spawning$time,
    combined_sexes = length(run$sexes) == 1, unfished_year = run$virgin,
    past_fishing = ss3_fishing(run, run$past), past_recruits = ss3_past_recruits(run),
    benchmark_year = run$benchmark, main_fleet = ss3_main_fleet(run)
  )
}

# SS3 lets a year class be fished from January even if it is spawned later in that year, and the
# model cannot. A negligible catch of age 0 is dropped. Otherwise recruits take the year before's
# spawners as parents, which changes neither the past stock nor any equilibrium.
ss3_late_spawning <- function(run, inputs) {
  youngest <- inputs$fleets$age == 0
  if (run$spawning$time == 0 || !any(youngest)) return(inputs)
  selectivity <- tapply(inputs$fleets$selectivity[youngest], inputs$fleets$fleet[youngest], max)
  heaviest <- max(ss3_rates(run) %*% selectivity[run$fleets$name])
  if (isTRUE(heaviest > 1e-5) && follows_curve(inputs$recruitment)) {
    lag <- max(1, inputs$recruitment$lag)
    inputs$recruitment <- check_recruitment(inputs$recruitment, lag = lag)
  } else {
    inputs$fleets$selectivity[youngest] <- 0
  }
  inputs
}
