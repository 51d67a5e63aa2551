# A model holds only its arguments, and they are checked again at every use. So an edit in place
# takes effect or is refused, and a model from an earlier release is brought up to date.

model_format <- 2L

check_model <- function(model, name = "model") {
  check_given(model, name)
  model <- as_model(model, name)
  if (is_ensemble(model)) {
    abort(c("{.arg {name}} is an ensemble, and this needs a single model.",
            i = "The models that it was made from are in {.code {name}$models}."))
  }
  check_class(model, "halibut_model", "operating_model", name)
  check_format(model, model_format, "model")
  recall("models", model, copy = TRUE, function(model) {
    checked <- check_model_inputs(model)
    if (model$format_version == 1) note_corrected_lag(checked)
    checked
  })
}

# The model that another kind of object stands for, as a fit does. `for_risks` says that the caller
# reports risks, which are too small if the object's own uncertainty is lost.
as_model <- function(x, name, for_risks = FALSE) UseMethod("as_model")

#' @export
as_model.default <- function(x, name, for_risks = FALSE) x

note_corrected_lag <- function(model) {
  first_age <- min(model$biology$age)
  takes_default <- follows_curve(model$recruitment) && is.null(model$recruitment$lag)
  if (first_age == 1 || !takes_default) return(invisible())
  parents <- if (first_age == 0) "the same year." else "{first_age} years before."
  inform(c(paste("This model was stored when recruits always came from last year's spawners. Its",
                 "first age is {first_age}, so they now come from the spawners of", parents),
           i = "For the earlier results, set {.code model$recruitment$lag <- 1}."))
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
