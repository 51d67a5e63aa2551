# A model's schedules by age, as the engine sees them.

#' The schedules that a model uses
#'
#' Every sex, age, area and fleet of one year, with defaults filled in and selectivity and retention
#' worked out from length. Sizes are those before any [weight_scenario()]; under [density_growth()]
#' they are those of the unfished stock.
#'
#' @param model,object A model from [operating_model()].
#' @param year A year, for a model whose inputs vary by year. The default is that of the
#'   unfished state.
#' @param ... Unused.
#' @return A list of two tibbles, `biology` and `fleets`, in the form that [operating_model()]
#'   takes. `autoplot()` draws weight, maturity and each fleet's selectivity at age.
#' @examples
#' model_schedules(iphc_model())
#' autoplot(iphc_model())
#' @export
model_schedules <- function(model, year = NULL) {
  spec <- model_spec(model)
  period <- spec$unfished_period
  if (!is.null(year)) {
    check_years_covered(spec$first_years, check_number(year, whole = TRUE))
    period <- findInterval(year, spec$period_starts)
  }
  schedules <- spec_schedules(spec, period)
  if (is.null(model$biology$length) && spec$growth$kind != "density") {
    schedules$biology$length <- NULL
  }
  unused <- setdiff(c("maturity", "fecundity"), names(model$biology))
  schedules$biology <- schedules$biology[!names(schedules$biology) %in% unused]
  schedules
}

spec_schedules <- function(spec, period = spec$unfished_period) {
  areas <- call_core(core_schedules(spec, period))
  table <- function(part, keys) {
    values <- do.call(Map, c(list(c), lapply(areas, `[[`, part)))
    tibble::as_tibble(c(rev(key_grid(spec_levels(spec)[keys])), values))
  }
  list(biology = table("biology", c("age", "sex", "area")),
       fleets = table("fleets", c("age", "sex", "fleet", "area")))
}
